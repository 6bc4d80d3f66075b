//! What every rank must know about a run.

use std::ops::Range;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use engine::contract::{Opening, Params, Score, StrategyId, WorkerId};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub seed: u64,
    /// The user's strategies; none for the adaptive portfolio.
    pub chosen: Vec<StrategyId>,
    pub params: Params,
    pub opening: Opening,
    pub target: Option<Score>,
    /// No solution that scores less is an answer.
    pub cutoff: Score,
    pub time_limit: Option<Duration>,
    /// The time that the plans are for, where later runs will go on after the limit.
    pub horizon: Option<Duration>,
    /// With this, the team works in rounds, and its result does not depend on timing.
    pub max_steps: Option<u64>,
    pub cooperation: bool,
    pub layout: Layout,
}

/// The number of workers on each rank. Workers are numbered rank by rank.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layout(pub Vec<usize>);

impl Layout {
    pub fn ranks(&self) -> usize {
        self.0.len()
    }

    pub fn workers(&self) -> usize {
        self.0.iter().sum()
    }

    pub fn workers_of(&self, rank: usize) -> Range<WorkerId> {
        let first = self.0[..rank].iter().sum();
        first..first + self.0[rank]
    }

    /// A worker's rank, and its thread in that rank.
    pub fn locate(&self, worker: WorkerId) -> (usize, usize) {
        let (mut rank, mut thread) = (0, worker);
        while thread >= self.0[rank] {
            thread -= self.0[rank];
            rank += 1;
        }
        (rank, thread)
    }
}
