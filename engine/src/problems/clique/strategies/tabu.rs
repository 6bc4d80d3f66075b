//! Tabu search with add and drop moves (Wei Li 2021, section 2.4). The vertices that moved last may not
//! move again. A maximal clique loses a third of its members at once. Otherwise a random member is dropped,
//! with a chance that depends on how near the clique is to the run's best, or a random candidate added.
//!
//! The report leaves open the list's length, which is 7 here, and what to do when every move of the
//! chosen kind is tabu: here the oldest prohibition then ends.

use std::collections::VecDeque;

use crate::contract::{Param, Setup, StrategyInfo};
use crate::graph::Adjacency;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::simd::{BitSet, Counters, Simd, bits};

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

/// The chance of a drop in each quarter of the way to the best size, and beyond.
const DROP_CHANCES: [f64; 5] = [0.15, 0.3, 0.5, 0.1, 0.0];

struct Tabu {
    counters: Counters,
    list: VecDeque<usize>,
    /// The vertices that are not on the list.
    allowed: BitSet,
    length: usize,
    steps: usize,
    steps_left: usize,
    best: usize,
}

impl Method for Tabu {
    fn new(conflicts: &Adjacency, setup: &Setup<'_>) -> Self {
        Self {
            counters: Counters::new(conflicts.order()),
            list: VecDeque::new(),
            allowed: BitSet::full(conflicts.order()),
            length: setup.params.whole(&LENGTH),
            steps: setup.params.whole(&STEPS),
            steps_left: 0,
            best: 0,
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            if self.steps_left == 0 {
                self.best = context.restart(simd, &mut self.counters);
                self.steps_left = self.steps;
            }
            self.steps_left -= 1;
            let (size, candidates) = (self.counters.size(), bits::count(self.counters.addable().set()));
            let chance = if size == 0 { 0.0 } else { DROP_CHANCES[(4 * size / self.best.max(1)).min(4)] };
            let dropping = size + candidates <= self.best || context.random.chance(chance);
            for _ in 0..if candidates == 0 { (size / 3).max(1) } else { 1 } {
                let pool = if dropping { self.counters.members() } else { self.counters.addable().set() };
                let Some(vertex) = bits::pick_uniform(simd, &self.allowed, pool, context.random.bits() as u32) else {
                    self.forget_oldest();
                    break;
                };
                if dropping {
                    self.counters.release(simd, graph, vertex);
                } else {
                    self.counters.add(simd, graph, vertex);
                }
                if candidates > 0 {
                    self.list.push_back(vertex);
                    self.allowed.remove(vertex);
                }
                context.turn.charge(self.counters.step_work() as usize);
            }
            if self.list.len() > self.length {
                self.forget_oldest();
            }
            self.best = self.best.max(self.counters.size());
            context.turn.step(self.counters.step_work());
            context.notice(&self.counters);
        }
    }
}

impl Tabu {
    fn forget_oldest(&mut self) {
        self.list.pop_front().into_iter().for_each(|vertex| self.allowed.insert(vertex));
    }
}
