//! The load of a team that is too large to run. The coordinator and its router are real, and so are a few workers that
//! believe themselves part of the whole team. Every other rank echoes one of those with a delay.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use cpu_time::ThreadTime;

use super::link::{Link, Packet};
use super::router::Router;
use crate::runtime::heartbeat::TURN;
use crate::runtime::message::WorkerMessage;
use crate::runtime::worker::{Poll, Worker};
use crate::runtime::{Coordinator, Record, Settings};
use engine::contract::Interrupt;
use engine::contract::wire;
use engine::contract::{Problem, Report};
use engine::plans::extraction::SetBatch;
use engine::simd::Level;

/// The turns between two looks of the coordinator, as under MPI, and the most by which an echo is late.
const POLL: usize = 16;
const LATEST: usize = 400;

/// For each second of the virtual clock.
#[derive(Default)]
pub struct Load {
    busy: f64,
    /// For each rank, to rank 0 and from it.
    messages: [f64; 2],
    bytes: [f64; 2],
}

impl fmt::Display for Load {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (busy, [sent, received], [up, down]) = (100.0 * self.busy, self.messages, self.bytes);
        write!(
            f,
            "{busy:.1}% of a core; a rank sends {sent:.1} messages and {up:.0} bytes a second, and gets {received:.1} and {down:.0}"
        )
    }
}

#[derive(Default)]
struct Wires {
    inbox: VecDeque<(usize, Vec<u8>)>,
    outbox: Vec<(usize, Arc<[u8]>)>,
}

impl Link for Wires {
    fn send(&mut self, rank: usize, packet: Arc<[u8]>) {
        self.outbox.push((rank, packet));
    }

    fn poll(&mut self) -> Option<(usize, Vec<u8>)> {
        self.inbox.pop_front()
    }
}

/// An echo's sets are not new, so they must not count as finds, or every size would seem used up.
fn echo(mut message: WorkerMessage, worker: usize) -> Vec<u8> {
    let is_echo = std::mem::replace(&mut message.worker, worker) != worker;
    message.batch.tallies.iter_mut().for_each(|(source, _)| source.worker = worker);
    for (source, _, report) in &mut message.batch.reports {
        source.worker = worker;
        if is_echo
            && let Report::Message(message) = report
            && let Some(batch) = message.get::<SetBatch>()
        {
            *message = SetBatch { finds: 0, ..SetBatch::clone(&batch) }.into();
        }
    }
    wire::encode(&Packet::Messages(vec![message], 0.0))
}

/// Each rank has one worker, and `real` of them search.
pub fn run(problem: &dyn Problem, settings: &Settings, real: usize) -> (Load, Record) {
    let (ranks, level) = (settings.layout.ranks(), *Level::available().last().unwrap());
    let (group, mut coordinator) = (ranks / real, Coordinator::new(problem, settings, None, Duration::ZERO));
    // The last rank of all would run the plans with the smallest shares, for a whole group.
    let leader = |place: usize| (place + 1) * group - if place + 1 == real { group / 16 } else { 1 };
    let mut workers: BTreeMap<_, _> = (0..real)
        .map(|place| (leader(place), Worker::new(problem, settings, level, leader(place), Interrupt::default())))
        .collect();
    let (mut wires, mut load, mut in_flight) = (Wires::default(), Load::default(), BTreeMap::<usize, Vec<_>>::new());
    for now in 0.. {
        let elapsed = Duration::from_nanos(now as u64 * TURN);
        for (rank, bytes) in in_flight.remove(&now).unwrap_or_default() {
            (load.messages[0], load.bytes[0]) = (load.messages[0] + 1.0, load.bytes[0] + Vec::len(&bytes) as f64);
            wires.inbox.push_back((rank, bytes));
        }
        if now % POLL == 0 {
            let (began, mut router) = (ThreadTime::now(), Router::new(&mut wires, &settings.layout));
            std::iter::from_fn(|| router.receive()).flatten().for_each(|message| coordinator.receive(message, elapsed));
            coordinator.tick(elapsed);
            router.send(&coordinator.take_commands(), coordinator.absent(), Duration::ZERO);
            load.busy += began.elapsed().as_secs_f64();
        }
        if coordinator.stopped_by().is_some() {
            let (seconds, rank_seconds) = (elapsed.as_secs_f64(), elapsed.as_secs_f64() * ranks as f64);
            let [messages, bytes] = [load.messages, load.bytes].map(|totals| totals.map(|total| total / rank_seconds));
            return (Load { busy: load.busy / seconds, messages, bytes }, coordinator.record().clone());
        }
        for (rank, bytes) in wires.outbox.drain(..) {
            (load.messages[1], load.bytes[1]) = (load.messages[1] + 1.0, load.bytes[1] + bytes.len() as f64);
            if let Some(worker) = workers.get_mut(&rank)
                && let Ok(Packet::Commands(commands)) = wire::decode(&bytes)
            {
                commands.into_iter().for_each(|(_, command)| worker.handle(command));
            }
        }
        for (&id, worker) in &mut workers {
            if let Poll::Send(message) = worker.work(elapsed) {
                for rank in id / group * group..(id / group + 1) * group {
                    let arrival = now + 1 + id.abs_diff(rank) * LATEST / group;
                    in_flight.entry(arrival).or_default().push((rank, echo(message.clone(), rank)));
                }
            }
        }
    }
    unreachable!("the run has a time limit")
}
