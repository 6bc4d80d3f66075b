//! What a search gives back.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use engine::contract::Basis;

use super::trace::Trace;
use crate::{Problem, SimdLevel, Solution, StoppedBy, Value};

/// The best answer of a run, verified against the input graph, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What was looked for.
    pub problem: Problem,
    /// The answer.
    pub solution: Solution,
    /// Its size, weight, number of colors, load, conflicts, sum of colors or sum of distances.
    pub value: Value,
    /// When the conflicts are minimized, all of them, ascending.
    pub conflicts: Vec<Conflict>,
    /// The best proved bound on the other side of the optimum.
    pub bound: Option<Value>,
    /// What the bound rests on: `clique`, `mycielski`, `fractional`, `sat`, `search`, `reductions`, `relaxation`,
    /// `partition` or `counting`, or `checkpoint` if an earlier run has not said. Later releases may add names.
    pub bound_by: &'static str,
    pub(crate) basis: Basis,
    /// The [certificate](crate::Options::certificate), if one was written.
    pub certificate: Option<PathBuf>,
    /// Whether the bound equals the value.
    pub optimal: bool,
    /// Why the run ended.
    pub stopped_by: StoppedBy,
    /// Wall time from the call to the answer.
    pub time_to_best: Duration,
    /// Wall time of the call.
    pub elapsed: Duration,
    /// The runs that the checkpoint has had, this one included; 1 without a checkpoint.
    pub runs: u64,
    /// Their wall time.
    pub total_elapsed: Duration,
    /// Processor time of the process, and of the other ranks, during the call.
    pub cpu_time: Duration,
    /// The moves of all workers.
    pub steps: u64,
    /// Their moves until the answer was found.
    pub steps_to_best: u64,
    /// The number of processes.
    pub ranks: usize,
    /// The workers in this process.
    pub threads: usize,
    /// The instruction set that this process used.
    pub simd: SimdLevel,
    /// Who found the answer.
    pub found_by: Finder,
    /// What each strategy that ran has done.
    pub strategies: Vec<StrategyTotals>,
    /// Every improvement, starting with the first answer.
    pub history: Vec<Improvement>,
    /// What the caller should know about this run.
    pub warnings: Vec<String>,
    pub(crate) trace: Trace,
}

impl Outcome {
    /// How far the value is from the bound, and so at most from the optimum.
    pub fn gap(&self) -> Option<Value> {
        self.bound?.distance(self.value)
    }
}

/// Two items that should differ, and have one color.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The lower number first.
    pub items: (usize, usize),
    /// Their color, counted from 0.
    pub color: usize,
    /// What it adds to the value.
    pub weight: Value,
}

/// A run under constraints that has no coloring to give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unsolved {
    /// Whether it is proved that there is none. Otherwise a longer run may find one.
    pub infeasible: bool,
    /// Why, in the input's labels.
    pub reason: String,
    /// No coloring has a lower value.
    pub bound: Option<Value>,
    /// Why the run ended.
    pub stopped_by: StoppedBy,
    /// For its times and totals. Its value and solution mean nothing, and its history is empty.
    pub(crate) run: Outcome,
}

impl Unsolved {
    /// As [`Outcome::warnings`].
    pub fn warnings(&self) -> &[String] {
        &self.run.warnings
    }

    /// As [`Outcome::certificate`].
    pub fn certificate(&self) -> Option<&Path> {
        self.run.certificate.as_deref()
    }
}

/// A strategy on one worker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finder {
    /// The strategy's name, or `initial` for a solution that the caller or a checkpoint supplied.
    pub strategy: String,
    /// The worker's rank.
    pub rank: usize,
    /// The worker's thread in its rank.
    pub thread: usize,
}

/// What one strategy has done on all workers.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StrategyTotals {
    /// The strategy's name.
    pub name: String,
    /// Its moves.
    pub steps: u64,
    /// Its wall time, summed over the workers.
    pub seconds: f64,
    /// How often it found a new best answer.
    pub improvements: u64,
    /// The candidates that it sent to an elite pool.
    pub elites_sent: u64,
    /// The elites that it was offered.
    #[serde(default)]
    pub elites_received: u64,
    /// Those that it went on from.
    pub elites_used: u64,
    /// Those of the used elites that were found on another rank.
    #[serde(default)]
    pub remote_elites_used: u64,
}

/// A new best answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Improvement {
    /// Wall time from the call.
    pub elapsed: Duration,
    /// The new value.
    pub value: Value,
    /// The bound at that time.
    pub bound: Option<Value>,
    /// Who found it.
    pub found_by: Finder,
}

/// What a watcher is shown.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// There is a first or better answer. Several quick improvements may come as one event.
    Improved(&'a Outcome),
    /// Sent as the search begins, and then about ten times a second.
    Progress(&'a Progress),
    /// Sent in its place while no coloring meets the constraints.
    Searching(&'a Searching),
}

/// How a run stands that has no answer yet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Searching {
    /// Wall time from the call.
    pub elapsed: Duration,
    /// The best bound.
    pub bound: Option<Value>,
    /// The moves of all workers.
    pub steps: u64,
    /// What the search is doing, in a few words for a person.
    pub status: String,
}

/// How a run stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Wall time from the call.
    pub elapsed: Duration,
    /// The best value.
    pub value: Value,
    /// The best bound.
    pub bound: Option<Value>,
    /// The moves of all workers.
    pub steps: u64,
    /// What the search is doing, in a few words for a person.
    pub status: String,
}
