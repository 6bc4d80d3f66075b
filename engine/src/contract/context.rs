//! What a plan can see and do in the coordinator.

use super::{Address, Elite, Order, PlanId, Problem, Score, Share, Solution, Source, Work, WorkerId};
use crate::util::Random;

/// A worker counts as a plan's if it has at least this part of what a worker can have of that plan.
const LEAST_PART: f64 = 0.3;

/// Holds the verified best solution and the bound, and collects the plans' orders.
pub struct PlanContext<'a> {
    problem: &'a dyn Problem,
    best: Elite,
    bound: Score,
    /// The work that had been done when the bound last moved.
    pub bound_moved: Work,
    /// The work that the team can still do before its time limit, if there is one to plan for.
    pub work_left: Option<Work>,
    pub work_done: Work,
    /// The size of the team, and those of it that have fallen silent, ascending.
    pub workers: usize,
    pub absent: Vec<WorkerId>,
    /// How the effort is divided at present.
    pub shares: Vec<Share>,
    pub random: Random,
    pub orders: Vec<(Address, Order)>,
    /// The improvements that the coordinator has yet to note.
    pub improvements: Vec<Improvement>,
}

pub struct Improvement {
    pub score: Score,
    pub source: Source,
}

impl<'a> PlanContext<'a> {
    /// `best` has been verified.
    pub fn new(problem: &'a dyn Problem, best: Elite, bound: Score, workers: usize, random: Random) -> Self {
        Self {
            problem,
            best,
            workers,
            bound,
            bound_moved: 0,
            work_left: None,
            work_done: 0,
            absent: vec![],
            shares: vec![],
            random,
            orders: vec![],
            improvements: vec![],
        }
    }

    pub fn best(&self) -> &Elite {
        &self.best
    }

    pub fn bound(&self) -> Score {
        self.bound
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
        self.problem.verify(solution)
    }

    /// Verifies a solution of the whole graph, keeps it if it is the best, and returns its score.
    pub fn submit(&mut self, solution: Solution, source: Source) -> Option<Score> {
        let Some(score) = self.problem.verify(&solution) else {
            log::warn!("discarded an invalid solution from worker {}", source.worker);
            return None;
        };
        if score > self.best.score {
            self.best = Elite { solution, score, size: 0, finder: source.worker };
            self.improvements.push(Improvement { score, source });
        }
        Some(score)
    }

    /// Takes a proof that no solution scores more than `bound`.
    pub fn tighten(&mut self, bound: Score) {
        if bound < self.best.score {
            log::warn!("discarded a bound that the best solution refutes");
        } else if bound < self.bound {
            (self.bound, self.bound_moved) = (bound, self.work_done);
        }
    }

    pub fn send(&mut self, to: Address, order: Order) {
        self.orders.push((to, order));
    }
}
