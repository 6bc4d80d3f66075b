//! A rank's main thread, which talks for its workers. On rank 0 it is also the coordinator. It sleeps whenever it has
//! nothing to do.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use engine::contract::wire;

use super::group::{Rank, TICK};
use super::inline;
use super::link::{Link, Packet};
use super::router::Router;
use super::threads::{LARGEST_BATCH, WorkerThreads};
use crate::runtime::message::{State, WorkerMessage};
use crate::runtime::{Coordinator, StoppedBy};

/// Other ranks have to be polled. The sleep starts short after a message, and doubles up to the limit.
const POLL: [Duration; 2] = [Duration::from_micros(250), Duration::from_millis(4)];

/// A rank gives the run up when it has not heard from rank 0 for this long. A large graph can keep that busy for a minute.
const ABANDONED: Duration = Duration::from_secs(300);

#[derive(Default)]
struct Backoff(Duration);

impl Backoff {
    /// How long to sleep before polling the other ranks again.
    fn next(&mut self, reply_expected: bool) -> Duration {
        self.0 = if reply_expected { POLL[0] } else { (2 * self.0).clamp(POLL[0], POLL[1]) };
        self.0
    }
}

/// Runs rank 0 until the run has ended, and returns the processor seconds of the other ranks.
/// `watch` sees the coordinator whenever it may have changed.
pub(crate) fn lead(
    rank: Rank<'_>,
    coordinator: &mut Coordinator<'_>,
    link: Option<&mut dyn Link>,
    watch: &mut dyn FnMut(&Coordinator<'_>),
) -> f64 {
    let layout = &rank.settings.layout;
    if layout.workers() == 1 && link.is_none() {
        inline::run(rank, coordinator, watch);
        return 0.0;
    }
    let mut router = link.map(|link| Router::new(link, layout));
    let mut pause = Backoff::default();
    WorkerThreads::scope(rank, |threads| {
        loop {
            let commands: Arc<[_]> = coordinator.take_commands().into();
            threads.deliver(commands.clone());
            router.iter_mut().for_each(|router| router.send(&commands, coordinator.absent(), rank.began.elapsed()));
            watch(coordinator);
            if coordinator.has_ended(rank.began.elapsed()) {
                return;
            }
            let waiting = rank.settings.max_steps.is_some() || coordinator.stopped_by().is_some();
            let mut timeout = if router.is_some() { pause.next(waiting) } else { TICK };
            if let (Some(limit), None) = (coordinator.time_limit(), coordinator.stopped_by()) {
                timeout = timeout.min(limit.saturating_sub(rank.began.elapsed()));
            }
            let mut messages = threads.gather(timeout);
            messages.extend(
                std::iter::from_fn(|| router.as_mut()?.receive()).take(LARGEST_BATCH * layout.ranks()).flatten(),
            );
            messages.into_iter().for_each(|message| coordinator.receive(message, rank.began.elapsed()));
            coordinator.tick(rank.began.elapsed());
            if rank.cancel.load(Ordering::Relaxed) {
                coordinator.stop(StoppedBy::Signal, rank.began.elapsed());
            }
        }
    });
    router.map_or(0.0, |router| router.processor_seconds.iter().sum())
}

/// Runs another rank until its workers have ended. Says whether they did, or rank 0 was lost.
#[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only MPI has other ranks"))]
pub(crate) fn follow(rank: Rank<'_>, link: &mut dyn Link) -> bool {
    let (processor_time, workers) = (ProcessTime::now(), rank.settings.layout.workers_of(rank.number));
    let mut pause = Backoff::default();
    WorkerThreads::scope(rank, |threads| {
        let (mut running, mut interrupted, mut unheard) = (workers.len(), false, Duration::ZERO);
        while running > 0 && unheard < ABANDONED {
            let (timeout, before) = (pause.next(rank.settings.max_steps.is_some()), Instant::now());
            let mut messages = threads.gather(timeout);
            // The time for which the whole job was suspended does not count.
            unheard += before.elapsed().min(TICK);
            running -=
                messages.iter().filter(|message| matches!(message.state, State::Stopped | State::Failed(_))).count();
            if rank.cancel.load(Ordering::Relaxed) && !std::mem::replace(&mut interrupted, true) {
                messages.push(WorkerMessage::bare(workers.start, State::Interrupted));
            }
            if !messages.is_empty() {
                link.send(0, wire::encode(&Packet::Messages(messages, processor_time.elapsed().as_secs_f64())).into());
            }
            while let Some((_, bytes)) = link.poll() {
                unheard = Duration::ZERO;
                match wire::decode(&bytes) {
                    Ok(Packet::Commands(commands)) => threads.deliver(commands.into()),
                    _ => log::warn!("rank {} discarded a damaged message", rank.number),
                }
            }
        }
        running == 0
    })
}
