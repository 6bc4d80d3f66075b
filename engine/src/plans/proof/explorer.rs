//! A worker's side of an exact search: it works through its subtrees, or probes the whole tree for its size.

use super::Subtree;
use super::message::{Probes, ProofJob, ProofProgress};
use crate::contract::Task;
use crate::contract::{Elite, Report, Score, Setup, Strategy, Turn, Work};
use crate::util::Random;

/// The work between two reports is an eighth of that on the assignment so far, up to this, about 10 ms. It is what
/// dividing an assignment can lose.
const LONGEST_INTERVAL: Work = 10_000_000;
/// Beyond this many workers the reports slow in proportion, which bounds the coordinator's load.
const FULL_RATE_WORKERS: usize = 8;
/// The least work between two reports for each vertex that they list.
const WORK_FOR_A_VERTEX: Work = 50;

/// A depth-first branch and bound.
pub trait Tree: 'static {
    /// The score to beat.
    fn floor(&self) -> Score;

    fn raise(&mut self, floor: Score);

    /// Drops what it was searching, and begins this subtree.
    fn enter(&mut self, subtree: &Subtree, turn: &mut Turn);

    /// Searches while the turn lasts, reports each solution above the floor, and says whether nothing is left.
    fn search(&mut self, turn: &mut Turn) -> bool;

    /// Subtrees that cover all that is left, the shallowest first.
    fn remainder(&self) -> Vec<Subtree>;

    /// Follows one random path down the subtree that it has entered, while the turn lasts. At the end it returns the
    /// work of each node times the branches above it, whose mean is that of the whole search (Knuth 1975), and
    /// is ready for another path.
    fn probe(&mut self, random: &mut Random, turn: &mut Turn) -> Option<f64>;
}

pub struct Explorer<T> {
    tree: T,
    is_inside: bool,
    /// The subtrees that it has not entered, of which the last is next.
    waiting: Vec<Subtree>,
    work: Work,
    next_report: Work,
    slowdown: Work,
    serial: u64,
}

struct Prober<T> {
    tree: T,
    /// Until it has been entered.
    root: Option<Subtree>,
    random: Random,
    budget: Work,
    probes: u64,
    total: f64,
}

impl<T: Tree> Explorer<T> {
    /// Starts a job that a [`ProofPlan`](super::ProofPlan) has issued.
    pub fn start(mut tree: T, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        match &*task.job.get().expect("the task is one of a proof") {
            ProofJob::Explore { floor, subtrees } => {
                tree.raise(*floor);
                let (waiting, slowdown) = (subtrees.to_vec(), setup.workers.div_ceil(FULL_RATE_WORKERS) as Work);
                Box::new(Self { tree, is_inside: false, waiting, work: 0, next_report: 0, slowdown, serial: 0 })
            }
            &ProofJob::Probe { floor, ref root, budget } => {
                tree.raise(floor);
                Box::new(Prober { tree, root: Some(root.clone()), random: setup.random, budget, probes: 0, total: 0.0 })
            }
        }
    }
}

impl<T: Tree> Strategy for Explorer<T> {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            if self.is_inside {
                self.is_inside = !self.tree.search(turn);
            } else if let Some(subtree) = self.waiting.pop() {
                self.is_inside = subtree.ceiling > self.tree.floor();
                if self.is_inside {
                    self.tree.enter(&subtree, turn);
                }
            } else {
                break;
            }
        }
        self.work += turn.work;
        let is_done = !self.is_inside && self.waiting.is_empty();
        if is_done || self.work >= self.next_report {
            let mut left = self.waiting.clone();
            left.extend(if self.is_inside { self.tree.remainder() } else { Vec::new() });
            let size: usize = left.iter().map(Subtree::size).sum();
            let interval = (self.work / 8).min(LONGEST_INTERVAL).max(WORK_FOR_A_VERTEX * size as Work);
            (self.next_report, self.serial) = (self.work + interval * self.slowdown, self.serial + 1);
            turn.charge(size);
            turn.report(Report::Message(ProofProgress { serial: self.serial, left, floor: self.tree.floor() }.into()));
        }
        if is_done {
            turn.report(Report::Done);
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.tree.raise(best.score);
    }
}

impl<T: Tree> Strategy for Prober<T> {
    fn advance(&mut self, turn: &mut Turn) {
        if let Some(root) = self.root.take() {
            self.tree.enter(&root, turn);
            // The probes should outweigh what it takes to begin.
            self.budget = self.budget.max(2 * turn.work);
        }
        while turn.running()
            && let Some(estimate) = self.tree.probe(&mut self.random, turn)
        {
            (self.probes, self.total) = (self.probes + 1, self.total + estimate);
            turn.charge(20);
        }
        self.budget = self.budget.saturating_sub(turn.work);
        if self.budget == 0 && self.probes > 0 {
            turn.report(Report::Message(Probes { count: self.probes, total: self.total }.into()));
            turn.report(Report::Done);
        }
    }
}
