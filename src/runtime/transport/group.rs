//! The workers of one thread, which take turns.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use engine::contract::{Address, Command, Interrupt, Problem, WorkerId};
use engine::simd::Level;

use crate::runtime::Settings;
use crate::runtime::message::{State, WorkerMessage};
use crate::runtime::worker::{Poll, Worker};

/// A worker keeps the thread for this many turns, about 2 ms, unless it reports sooner. Its tables then stay in the
/// cache for nearly all of its time.
const TURNS_IN_A_ROW: u32 = 8;
/// The longest sleep of a rank's main thread, and so the delay in noticing a cancellation.
pub(super) const TICK: Duration = Duration::from_millis(20);

/// What a rank needs to take part in a run.
#[derive(Clone, Copy)]
pub(crate) struct Rank<'a> {
    pub problem: &'a dyn Problem,
    pub settings: &'a Settings,
    pub level: Level,
    pub number: usize,
    /// When the run began, by this rank's clock.
    pub began: Instant,
    pub cancel: &'a Arc<AtomicBool>,
}

pub(super) struct WorkerGroup<'a> {
    rank: Rank<'a>,
    /// Those that have not stopped. The one whose turn it is, and its turns so far.
    workers: Vec<Worker<'a>>,
    current: usize,
    turns: u32,
}

impl<'a> WorkerGroup<'a> {
    pub fn new(rank: Rank<'a>, ids: impl IntoIterator<Item = WorkerId>) -> Self {
        let deadline = rank.settings.time_limit.and_then(|limit| rank.began.checked_add(limit));
        let interrupt = Interrupt { deadline, cancel: Some(rank.cancel) };
        let workers = ids.into_iter().map(|id| Worker::new(rank.problem, rank.settings, rank.level, id, interrupt));
        Self { rank, workers: workers.collect(), current: 0, turns: 0 }
    }

    pub fn has_stopped(&self) -> bool {
        self.workers.is_empty()
    }

    pub fn deliver(&mut self, commands: &[(Address, Command)]) {
        for (to, command) in commands {
            let addressees = match *to {
                Address::Everyone => 0..self.workers.len(),
                Address::Worker(id) => self.workers.binary_search_by_key(&id, Worker::id).map_or(0..0, |at| at..at + 1),
            };
            self.workers[addressees].iter_mut().for_each(|worker| worker.handle(command.clone()));
        }
    }

    /// Gives one turn to a worker that has something to do. It is idle if none has.
    pub fn work(&mut self) -> Poll {
        let elapsed = self.rank.began.elapsed();
        for _ in 0..self.workers.len() {
            self.current %= self.workers.len();
            let poll = self.workers[self.current].work(elapsed);
            self.turns += 1;
            match &poll {
                Poll::Send(message) if message.state == State::Stopped => drop(self.workers.remove(self.current)),
                Poll::Busy if self.turns < TURNS_IN_A_ROW => {}
                _ => (self.current, self.turns) = (self.current + 1, 0),
            }
            if !matches!(poll, Poll::Idle) {
                return poll;
            }
        }
        Poll::Idle
    }
}

/// Runs the code of these workers. If it panics, they have all failed, and the result is their messages that say so.
pub(super) fn guarded<R>(ids: &[WorkerId], work: impl FnOnce() -> R) -> Result<R, Vec<WorkerMessage>> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        failures(ids, text.unwrap_or("it panicked"))
    })
}

pub(super) fn failures(ids: &[WorkerId], cause: &str) -> Vec<WorkerMessage> {
    ids.iter().map(|&id| WorkerMessage::bare(id, State::Failed(cause.to_owned()))).collect()
}
