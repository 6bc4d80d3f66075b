//! Rounds, which make a run under a step limit the same every time: each worker does a fixed amount of
//! work and waits, and the coordinator reads the messages in the order of the workers.

use super::message::ReportBatch;
use super::runner::TURN;
use engine::contract::{Order, Work, WorkerId};

/// Rounds grow by a quarter up to this, at which the waiting between them hardly counts.
const LONGEST_ROUND: Work = 25_000_000;

pub(super) struct Rounds {
    number: u64,
    work: Work,
    arrived: Vec<Option<ReportBatch>>,
}

impl Rounds {
    pub fn new(workers: usize) -> Self {
        Self { number: 0, work: TURN, arrived: vec![None; workers] }
    }

    pub fn next(&mut self, steps_left: u64) -> Order {
        let work = self.work;
        self.number += 1;
        self.work = (work + work / 4).min(LONGEST_ROUND);
        Order::Round { number: self.number, work, steps: steps_left }
    }

    /// Holds a worker's news. A worker that was absent may be a round behind, and its earlier news then comes back.
    pub fn hold(&mut self, worker: WorkerId, news: ReportBatch) -> Option<ReportBatch> {
        self.arrived[worker].replace(news)
    }

    /// Whether everybody has reported who is not `absent`.
    pub fn is_complete(&self, absent: &[WorkerId]) -> bool {
        self.arrived.iter().zip(0..).all(|(news, worker)| news.is_some() || absent.binary_search(&worker).is_ok())
            && self.arrived.iter().any(Option::is_some)
    }

    pub fn drain(&mut self) -> Vec<ReportBatch> {
        self.arrived.iter_mut().filter_map(Option::take).collect()
    }
}
