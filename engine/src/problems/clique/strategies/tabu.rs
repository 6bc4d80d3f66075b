//! Tabu search with add and drop moves (Wei Li 2021, section 2.4). The vertices that moved last may not
//! move again. A maximal clique loses a third of its members at once. Otherwise a random member is dropped,
//! with a chance that depends on how near the clique is to the run's best, or a random candidate added.
//!
//! The report leaves open the list's length, which is 7 here, and what to do when every move of the
//! chosen kind is tabu: here the oldest prohibition then ends.

use std::collections::VecDeque;

use super::restarts::Runs;
use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitSet, Simd, bits};

const LENGTH: Param = Param::whole("tabu.length", 7, [0, 10_000], "Vertices on the tabu list");
const STEPS: Param = Param::whole("tabu.steps", 50_000, [1, 1 << 40], "Steps in a run");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "tabu",
        summary: "Random additions and drops under one tabu list",
        source: "Wei Li 2021",
        params: &[&LENGTH, &STEPS],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Tabu>,
    start_weighted: None,
};

/// The report's chance of a drop in each quarter of the way to the best size, and beyond.
const DROP_CHANCES: [f64; 5] = [0.15, 0.3, 0.5, 0.1, 0.0];

struct Tabu {
    runs: Runs,
    list: VecDeque<usize>,
    /// The vertices that are not on the list.
    allowed: BitSet,
    length: usize,
}

impl Method for Tabu {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self {
            runs: Runs::new(problem.conflicts.order(), setup.params.whole(&STEPS)),
            list: VecDeque::new(),
            allowed: BitSet::full(problem.conflicts.order()),
            length: setup.params.whole(&LENGTH),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            self.runs.begin_step(simd, context);
            let (size, candidates) = (self.runs.clique.size(), bits::count(self.runs.clique.addable().set()));
            let chance = if size == 0 { 0.0 } else { DROP_CHANCES[(4 * size / self.runs.best.max(1)).min(4)] };
            let dropping = size + candidates <= self.runs.best || context.random.chance(chance);
            for _ in 0..if candidates == 0 { (size / 3).max(1) } else { 1 } {
                let pool = if dropping { self.runs.clique.members() } else { self.runs.clique.addable().set() };
                let Some(vertex) = bits::pick_uniform(simd, &self.allowed, pool, context.random.bits() as u32) else {
                    self.forget_oldest();
                    break;
                };
                if dropping {
                    self.runs.clique.release(simd, graph, vertex);
                } else {
                    self.runs.clique.add(simd, graph, vertex);
                }
                if candidates > 0 {
                    self.list.push_back(vertex);
                    self.allowed.remove(vertex);
                }
                context.turn.charge(self.runs.clique.step_work() as usize);
            }
            if self.list.len() > self.length {
                self.forget_oldest();
            }
            context.turn.step(self.runs.clique.step_work());
            context.record(&self.runs.clique);
        }
    }
}

impl Tabu {
    fn forget_oldest(&mut self) {
        self.list.pop_front().into_iter().for_each(|vertex| self.allowed.insert(vertex));
    }
}
