//! Rounds, which make a run under a step limit the same every time: each worker does a fixed amount of
//! work and waits, and the coordinator reads the messages in the order of the workers.

use super::heartbeat::TURN;
use super::message::ReportBatch;
use engine::contract::{Command, Work, WorkerId};

/// Rounds grow by a quarter up to this, at which the waiting between them hardly counts.
const LONGEST_ROUND: Work = 25_000_000;

pub(super) struct Rounds {
    number: u64,
    work: Work,
    /// The steps that were left for the last round, and the first worker to get one of the odd ones.
    steps_left: u64,
    first: WorkerId,
    arrived: Vec<Option<ReportBatch>>,
}

impl Rounds {
    pub fn new(workers: usize) -> Self {
        Self { number: 0, work: TURN, steps_left: 0, first: 0, arrived: vec![None; workers] }
    }

    /// `longest` is the plans' own limit on the work.
    pub fn next(&mut self, steps_left: u64, longest: Option<Work>) -> Command {
        // With fewer steps than workers, those who get one may have nothing to do.
        if std::mem::replace(&mut self.steps_left, steps_left) == steps_left {
            self.first = (self.first + 1) % self.arrived.len();
        }
        let work = self.work.min(longest.unwrap_or(Work::MAX)).max(TURN);
        self.number += 1;
        self.work = (self.work + self.work / 4).min(LONGEST_ROUND);
        Command::Round { number: self.number, work, steps: steps_left, first: self.first }
    }

    /// Holds a worker's batch. A worker that was absent may be a round behind, and its earlier batch then comes back.
    pub fn hold(&mut self, worker: WorkerId, batch: ReportBatch) -> Option<ReportBatch> {
        self.arrived[worker].replace(batch)
    }

    /// Whether everybody has reported who is not `absent`.
    pub fn is_complete(&self, absent: &[WorkerId]) -> bool {
        self.arrived.iter().zip(0..).all(|(batch, worker)| batch.is_some() || absent.binary_search(&worker).is_ok())
            && self.arrived.iter().any(Option::is_some)
    }

    pub fn drain(&mut self) -> Vec<ReportBatch> {
        self.arrived.iter_mut().filter_map(Option::take).collect()
    }
}
