//! What plans and strategies tell each other.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Packing, PlanId, Score, SetBatch, Solution, StrategyId, Work, WorkerId};
use crate::plans::proof::{ProofProgress, Subtree};

/// A solution, or a candidate that is not one yet, in the vertices of its task's graph.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Elite {
    pub solution: Solution,
    /// For a coloring that still has conflicts, minus their number.
    pub score: Score,
    /// Only candidates of one size compare: the number of colors, or 0 where there is no such thing.
    pub size: usize,
    pub finder: WorkerId,
}

impl Elite {
    /// The worker fills in the finder.
    pub fn new(solution: impl Into<Solution>, score: Score, size: usize) -> Self {
        Self { solution: solution.into(), score, size, finder: 0 }
    }
}

/// A standing order, mostly to every worker: it holds until the plan issues one with a later epoch. So a task
/// can be handed out again, and nothing waits for a worker that is slow or gone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub plan: PlanId,
    pub epoch: u32,
    /// The vertices that it is about, if not all. Vertex i of the task is the i-th of them.
    pub subgraph: Option<Arc<[u32]>>,
    pub job: Job,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// Beat this solution, starting from the parents if there are any.
    Search {
        best: Elite,
        parents: Vec<Elite>,
    },
    /// Find many independent sets, of `size` or of the largest size below `ceiling`, and any larger. Report several
    /// times within `budget`.
    Harvest {
        size: usize,
        ceiling: usize,
        budget: Work,
    },
    Pack(Arc<Packing>),
    /// Search these subtrees to their ends, for solutions above `floor`.
    Explore {
        floor: Score,
        subtrees: Arc<[Subtree]>,
    },
    /// Estimate the work of such a search, in `budget`.
    Survey {
        floor: Score,
        root: Arc<Subtree>,
        budget: Work,
    },
}

impl Job {
    /// What there is to beat, if the job is of that kind.
    pub fn best(&self) -> Option<Elite> {
        match self {
            Self::Search { best, .. } => Some(best.clone()),
            Self::Explore { floor, .. } => Some(Elite::new([], *floor, 0)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Report {
    /// A valid solution of the task's graph, better than any that the strategy was told of.
    Solution(Elite),
    /// Something for the elite pool.
    Candidate(Elite),
    /// A proof that no solution of the task's graph scores more.
    Bound(Score),
    Sets(SetBatch),
    /// The places of disjoint sets in the task's list.
    Packed(Vec<u32>),
    Explored(ProofProgress),
    /// The sum of so many estimates of a search's work.
    Surveyed {
        probes: u64,
        total: f64,
    },
    /// The strategy has nothing more to give to this task.
    Done,
}

/// Where a report or tally comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub worker: WorkerId,
    pub plan: PlanId,
    pub epoch: u32,
    pub strategy: StrategyId,
}

/// What a strategy has done since its last tally.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub steps: u64,
    pub work: Work,
    pub merit: u32,
    pub seconds: f64,
    pub elites_sent: u64,
    pub elites_received: u64,
    pub elites_used: u64,
    /// Those of the used elites that were found on another rank.
    pub remote_elites_used: u64,
}

impl std::ops::AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, more: &Tally) {
        self.steps += more.steps;
        self.work += more.work;
        self.merit = self.merit.saturating_add(more.merit);
        self.seconds += more.seconds;
        self.elites_sent += more.elites_sent;
        self.elites_received += more.elites_received;
        self.elites_used += more.elites_used;
        self.remote_elites_used += more.remote_elites_used;
    }
}

/// A strategy's part of the team's effort.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Share {
    pub plan: PlanId,
    pub strategy: StrategyId,
    pub fraction: f64,
}

impl Share {
    /// The shares are laid end to end on a line with a unit of length for each worker. Yields each one's stretch.
    pub fn stretches(shares: &[Self], workers: usize) -> impl Iterator<Item = (&Self, Range<f64>)> {
        shares.iter().scan(0.0, move |end, share| {
            let start = std::mem::replace(end, *end + share.fraction * workers as f64);
            Some((share, start..*end))
        })
    }
}

/// From the coordinator to workers. A late or repeated order does no harm.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Order {
    Task(Task),
    /// A better solution of a task's graph.
    Best {
        plan: PlanId,
        epoch: u32,
        best: Elite,
    },
    /// Elites for the strategy whose tally came from `to`.
    Elites {
        to: Source,
        elites: Vec<Elite>,
    },
    /// The division of effort among the workers that are not `absent`.
    Shares {
        serial: u64,
        shares: Vec<Share>,
        absent: Vec<WorkerId>,
    },
    /// Under a step limit: work this much, or make this many steps, then report and wait.
    Round {
        number: u64,
        work: Work,
        steps: u64,
    },
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Address {
    Everyone,
    Worker(WorkerId),
}
