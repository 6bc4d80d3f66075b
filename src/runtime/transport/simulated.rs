//! A whole team on one thread with a virtual clock, where a seed decides how each message is delayed,
//! reordered, repeated or lost, and which workers die.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::runtime::heartbeat::TURN;
use crate::runtime::message::{State, WorkerMessage};
use crate::runtime::worker::{Poll, Worker};
use crate::runtime::{Coordinator, Record, Settings, StoppedBy};
use engine::contract::Interrupt;
use engine::contract::{Address, Command, Problem, WorkerId};
use engine::simd::Level;
use engine::util::Random;

#[derive(Clone, Copy, Default)]
pub struct FaultModel {
    pub seed: u64,
    /// The longest delay of a message, in turns.
    pub delay: usize,
    /// The chance that a message arrives once more.
    pub repeat: f64,
    /// The chance that one never does.
    pub loss: f64,
    /// If set, a worker that has died comes back after this many turns, as one on a host that was cut off does.
    pub outage: Option<usize>,
    /// The chance in each turn that a worker other than the first dies.
    pub death: f64,
}

enum Delivery {
    Commands(WorkerId, Vec<Command>),
    WorkerMessage(WorkerMessage),
}

struct Network {
    faults: FaultModel,
    random: Random,
    in_flight: BTreeMap<usize, Vec<Delivery>>,
}

impl Network {
    fn send(&mut self, now: usize, delivery: impl Fn() -> Delivery) {
        while !self.random.chance(self.faults.loss) {
            let arrival = now + 1 + self.random.below(self.faults.delay + 1);
            self.in_flight.entry(arrival).or_default().push(delivery());
            if !self.random.chance(self.faults.repeat) {
                return;
            }
        }
    }
}

pub fn run(problem: &dyn Problem, settings: &Settings, level: Level, faults: FaultModel) -> (Record, StoppedBy) {
    let mut coordinator = Coordinator::new(problem, settings, None, Duration::ZERO);
    let mut workers: Vec<_> = (0..settings.layout.workers())
        .map(|id| Some(Worker::new(problem, settings, level, id, Interrupt::default())))
        .collect();
    let mut network = Network { faults, random: Random::new(faults.seed, 0), in_flight: BTreeMap::new() };
    let mut back_at = vec![0; workers.len()];
    for now in 0.. {
        let elapsed = Duration::from_nanos(now as u64 * TURN);
        for delivery in network.in_flight.remove(&now).unwrap_or_default() {
            match delivery {
                Delivery::WorkerMessage(message) => coordinator.receive(message, elapsed),
                Delivery::Commands(id, commands) => {
                    workers[id].iter_mut().for_each(|to| commands.iter().for_each(|command| to.handle(command.clone())))
                }
            }
        }
        coordinator.tick(elapsed);
        if coordinator.has_ended(elapsed) {
            break;
        }
        let commands = coordinator.take_commands();
        for (id, slot) in workers.iter_mut().enumerate() {
            let own = commands.iter().filter(|(to, _)| [Address::Everyone, Address::Worker(id)].contains(to));
            let own: Vec<Command> = own.map(|(_, command)| command.clone()).collect();
            // As the router does, it keeps back the commands for a worker that is absent.
            if !own.is_empty() && !coordinator.absent().contains(&id) {
                network.send(now, || Delivery::Commands(id, own.clone()));
            }
            let Some(worker) = slot.as_mut().filter(|_| now >= back_at[id]) else { continue };
            let mut ended = id > 0 && network.random.chance(faults.death);
            if let Some(outage) = faults.outage.filter(|_| ended && back_at[id] == 0) {
                back_at[id] = now + outage;
            }
            ended &= faults.outage.is_none();
            if let Poll::Send(message) = worker.work(elapsed) {
                ended |= message.state == State::Stopped;
                network.send(now, || Delivery::WorkerMessage(message.clone()));
            }
            if ended {
                *slot = None;
            }
        }
    }
    (coordinator.record().clone(), coordinator.stopped_by().expect("the run has ended"))
}
