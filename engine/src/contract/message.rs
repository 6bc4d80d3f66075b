//! What plans and strategies tell each other.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Basis, Elite, Payload, PlanId, Score, StrategyId, Work, WorkerId};
use crate::graph::Subgraph;

/// What a plan wants done, by one worker or by all. It holds until the plan issues one with a later epoch. So a task
/// can be handed out again, and nothing waits for a worker that is slow or gone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    pub plan: PlanId,
    pub epoch: u32,
    /// The vertices that it is about, if not all.
    pub subgraph: Option<Subgraph>,
    /// What there is to beat, if the job is of that kind.
    pub best: Option<Elite>,
    pub job: Payload,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Report {
    /// A valid solution of the task's graph, better than any that the strategy was told of.
    Solution(Elite),
    /// Something for the elite pool.
    Candidate(Elite),
    /// A proof that no solution of the task's graph scores more.
    Bound(Score, Basis),
    /// One that the task's plan defines.
    Message(Payload),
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
    /// See [`Turn::merit`](super::Turn::merit).
    pub merit: u32,
    /// See [`Turn::nearest`](super::Turn::nearest).
    pub nearest: Option<(Score, u32)>,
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
        self.nearest = self.nearest.into_iter().chain(more.nearest).min_by_key(|&(aim, cost)| (-aim, cost));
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

/// From the coordinator to workers. A late or repeated command does no harm.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Command {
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
    /// One of its plan's own messages for that strategy.
    Message {
        to: Source,
        message: Payload,
    },
    /// The division of effort among the workers that are not `absent`.
    Shares {
        serial: u64,
        shares: Vec<Share>,
        absent: Vec<WorkerId>,
    },
    /// Under a step limit: work this much, or make a part of the team's `steps`, then report and wait. The steps that
    /// do not divide evenly go to the workers from `first` on.
    Round {
        number: u64,
        work: Work,
        steps: u64,
        first: WorkerId,
    },
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Address {
    Everyone,
    Worker(WorkerId),
}
