//! What a run has achieved so far.

use std::time::Duration;

use serde::Serialize;

use super::timeline::Timeline;
use engine::contract::{Basis, Elite, Score, StrategyId, Tally, WorkerId};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StoppedBy {
    /// The value met the bound.
    Optimal,
    /// The value reached the target.
    Target,
    /// The time limit passed.
    Time,
    /// The step limit was reached.
    Steps,
    /// The run was cancelled, as the command does on a signal.
    Signal,
    /// Every strategy had finished.
    Finished,
    /// As many cliques were listed as were asked for, and there are more.
    Limit,
    /// It has not ended: this is a snapshot.
    Running,
    /// It is proved that no coloring meets the constraints.
    Infeasible,
}

#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub best: Elite,
    pub bound: Score,
    pub basis: Basis,
    /// Every improvement, starting with the opening.
    pub history: Vec<RecordedImprovement>,
    pub steps: u64,
    /// The total for each strategy.
    pub tallies: Vec<Tally>,
    /// The time of each strategy, worker by worker.
    pub seconds: Vec<f64>,
    pub timeline: Timeline,
}

#[derive(Clone, Debug)]
pub(crate) struct RecordedImprovement {
    pub score: Score,
    pub bound: Score,
    /// None for a solution that the user supplied.
    pub strategy: Option<StrategyId>,
    pub worker: WorkerId,
    pub elapsed: Duration,
    /// The whole team's steps until then.
    pub steps: u64,
}
