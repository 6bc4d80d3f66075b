//! What a plan can see and do in the coordinator.

use std::any::{Any, TypeId};
use std::collections::HashMap;

use super::{Address, Basis, Command, Elite, PlanId, Score, Share, Solution, Source, Work, WorkerId};
use crate::util::Random;

/// A worker counts as a plan's if it has at least this part of what a worker can have of that plan. It is chosen
/// so that a subtree is not left to a worker that would hardly ever get to it.
const LEAST_PART: f64 = 0.3;

/// The problem's check of a solution, which yields the score of a valid one.
type Verify<'a> = Box<dyn Fn(&[u32]) -> Option<Score> + 'a>;

/// Holds the verified best solution and the bound, and collects the plans' commands.
pub struct PlanContext<'a> {
    verify: Verify<'a>,
    best: Elite,
    bound: Score,
    /// What the bound rests on.
    pub basis: Basis,
    /// The least score that the user takes for an answer. The run ends when the bound falls below it.
    pub cutoff: Score,
    /// The score at which the run ends, if there is one.
    pub target: Option<Score>,
    /// The work that had been done when the bound last moved.
    pub bound_moved: Work,
    /// The work that the team can still do before its time limit, if there is one to plan for.
    pub work_left: Option<Work>,
    /// The steps that it can still make before its step limit, if there is one.
    pub steps_left: Option<u64>,
    pub steps_done: u64,
    pub work_done: Work,
    /// The least work that a worker does between two of a plan's own messages. It grows with the team.
    pub report_interval: Work,
    /// The size of the team, and those of it that have fallen silent, ascending.
    pub workers: usize,
    pub absent: Vec<WorkerId>,
    /// How the effort is divided at present.
    pub shares: Vec<Share>,
    pub random: Random,
    pub commands: Vec<(Address, Command)>,
    /// The improvements that the coordinator has yet to note.
    pub improvements: Vec<Improvement>,
    /// What the plans have left for each other, one value of each type.
    published: HashMap<TypeId, Box<dyn Any>>,
}

pub struct Improvement {
    pub score: Score,
    pub source: Source,
}

impl<'a> PlanContext<'a> {
    /// `best` has been verified.
    pub fn new(verify: Verify<'a>, best: Elite, bound: Score, workers: usize, random: Random) -> Self {
        Self {
            verify,
            best,
            workers,
            bound,
            basis: Basis::Counting,
            cutoff: Score::MIN,
            target: None,
            bound_moved: 0,
            work_left: None,
            steps_left: None,
            steps_done: 0,
            work_done: 0,
            report_interval: 0,
            absent: vec![],
            shares: vec![],
            random,
            commands: vec![],
            improvements: vec![],
            published: HashMap::new(),
        }
    }

    pub fn best(&self) -> &Elite {
        &self.best
    }

    pub fn bound(&self) -> Score {
        self.bound
    }

    /// The score that a solution has to beat to be of any use.
    pub fn floor(&self) -> Score {
        self.best.score.max(self.cutoff.saturating_sub(1))
    }

    /// A plan's part of the effort, once it has one.
    pub fn share_of(&self, plan: PlanId) -> Option<f64> {
        self.shares.iter().filter(|share| share.plan == plan).map(|share| share.fraction).reduce(|a, b| a + b)
    }

    /// The workers that run a plan with one strategy, ascending.
    pub fn workers_of(&self, plan: PlanId) -> Vec<WorkerId> {
        let mut stretches = Share::stretches(&self.shares, self.workers - self.absent.len());
        let Some((_, own)) = stretches.find(|(share, _)| share.plan == plan) else { return Vec::new() };
        let least = LEAST_PART * (own.end - own.start).min(1.0);
        let present = (0..self.workers).filter(|worker| self.absent.binary_search(worker).is_err());
        let has_enough = |place: f64| own.end.min(place + 1.0) - own.start.max(place) >= least;
        present.zip(0..).filter(|&(_, place)| has_enough(f64::from(place))).map(|(worker, _)| worker).collect()
    }

    /// The score of a solution of the whole graph, if it is valid.
    pub fn verify(&self, solution: &[u32]) -> Option<Score> {
        (self.verify)(solution)
    }

    /// Verifies a solution of the whole graph, keeps it if it is the best, and returns its score.
    pub fn submit(&mut self, solution: Solution, source: Source) -> Option<Score> {
        let Some(score) = (self.verify)(&solution) else {
            return Self::reject(source);
        };
        if score > self.best.score {
            self.best = Elite { solution, score, size: 0, finder: source.worker };
            self.improvements.push(Improvement { score, source });
        }
        Some(score)
    }

    /// For a solution that is not valid, which is a fault of its strategy. A test fails, and a user's run goes on.
    pub fn reject(source: Source) -> Option<Score> {
        log::warn!("discarded an invalid solution from worker {}", source.worker);
        debug_assert!(false, "an invalid solution from {source:?}");
        None
    }

    /// Takes a proof that no solution scores more than `bound`.
    pub fn tighten(&mut self, bound: Score, basis: Basis) {
        debug_assert!(bound >= self.best.score, "a solution of {} refutes the bound {bound}", self.best.score);
        if bound < self.best.score {
            log::warn!("discarded a bound that the best solution refutes");
        } else if bound < self.bound {
            (self.bound, self.basis, self.bound_moved) = (bound, basis, self.work_done);
        }
    }

    pub fn send(&mut self, to: Address, command: Command) {
        self.commands.push((to, command));
    }

    /// Leaves a value for the other plans, in the place of any earlier one of its type.
    pub fn publish<T: Any>(&mut self, value: T) {
        self.published.insert(TypeId::of::<T>(), Box::new(value));
    }

    pub fn published<T: Any>(&self) -> Option<&T> {
        self.published.get(&TypeId::of::<T>())?.downcast_ref()
    }

    /// Takes a published value away.
    pub fn claim<T: Any>(&mut self) -> Option<T> {
        Some(*self.published.remove(&TypeId::of::<T>())?.downcast().ok()?)
    }
}
