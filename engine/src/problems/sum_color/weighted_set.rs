//! The search for one class of a [peeling](super::peeling): a heavy independent set, where the weights are near 1.
//!
//! In a graph like a random one the largest sets are rare, so the [legal walk](Walk) looks for those, and the
//! heaviest that it passes wins. In other graphs they are countless, and annealing steers by the weights.

use crate::contract::Turn;
use crate::problems::clique::{TENURE, Walk};
use crate::simd::{BitMatrix, BitSet, Simd, bits};
use crate::util::{MetropolisTable, Random};

// These values were chosen, not measured.
/// The first and the last temperature of annealing.
const TEMPERATURES: [f32; 2] = [0.25, 0.08];
/// One of its steps in this many tries a drop.
const DROPS: u64 = 8;
/// The walk's steps between two restarts, and how many vertices a set may have less than the best and still be weighed.
const RESTART_STEPS: usize = 20_000;
const SLACK: usize = 2;

pub(super) struct WeightedSetSearch {
    graph: BitMatrix,
    weights: Vec<f32>,
    /// Annealing uses only its counters.
    walk: Walk,
    is_annealed: bool,
    weight: f32,
    steps: usize,
    length: usize,
    best: BitSet,
    best_weight: f32,
    best_size: usize,
}

impl WeightedSetSearch {
    /// The graph has a vertex, and the search takes `length` steps.
    pub fn new(graph: BitMatrix, weights: Vec<f32>, is_annealed: bool, length: usize) -> Self {
        let (walk, best) = (Walk::with_tenure(graph.order(), TENURE), BitSet::of(graph.order(), &[0]));
        Self { graph, weights, walk, is_annealed, weight: 0.0, steps: 0, length, best, best_weight: 0.0, best_size: 0 }
    }

    /// Searches until the turn or the search ends.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, random: &mut Random, turn: &mut Turn) {
        let allowances = MetropolisTable::get();
        while turn.running() && self.steps < self.length {
            if self.steps == 0 || !self.is_annealed && self.steps.is_multiple_of(RESTART_STEPS) {
                turn.charge(self.walk.restart(simd, &self.graph, &[]));
            }
            let work =
                if self.is_annealed { self.anneal(simd, allowances, random) } else { self.walk_step(simd, random) };
            turn.step(work);
            self.steps += 1;
            if self.weight > self.best_weight {
                self.best.assign(self.walk.counters.members());
                (self.best_weight, self.best_size) = (self.weight, self.walk.counters.size());
            }
        }
    }

    /// The heaviest set, once the search has ended.
    pub fn result(&self) -> Option<&BitSet> {
        (self.steps == self.length).then_some(&self.best)
    }

    /// Makes a step of the walk, and returns its work.
    #[inline(always)]
    fn walk_step<S: Simd>(&mut self, simd: S, random: &mut Random) -> u32 {
        self.walk.step(simd, &self.graph, random, usize::MAX);
        let set = &self.walk.counters;
        self.weight = 0.0;
        if set.size() + SLACK.min(self.best_size / 16) < self.best_size {
            return set.step_work();
        }
        for member in bits::iter(set.members()) {
            self.weight += self.weights[member];
        }
        set.step_work() + 10 + 2 * set.size() as u32
    }

    /// Tries to add, swap or drop a vertex, and returns the work.
    #[inline(always)]
    fn anneal<S: Simd>(&mut self, simd: S, allowances: &MetropolisTable, random: &mut Random) -> u32 {
        const REFUSED: u32 = 15;
        let (set, graph, weights, [hot, cold]) = (&mut self.walk.counters, &self.graph, &self.weights, TEMPERATURES);
        let (additions, swaps) = (set.addable().rough_count() as usize, set.swappable().rough_count() as usize);
        let draw = random.bits();
        let allowance = allowances.at(hot + (cold - hot) * self.steps as f32 / self.length as f32, draw);
        if set.size() > 0 && ((draw >> 16).is_multiple_of(DROPS) || additions + swaps == 0) {
            let leaving =
                bits::pick_common(simd, set.members(), set.members(), random.bits()).expect("there is a member");
            if weights[leaving] > allowance {
                return REFUSED;
            }
            set.release(simd, graph, leaving);
            self.weight -= weights[leaving];
        } else if random.below(additions + swaps) < additions {
            let entering = set.addable().pick(simd, random.bits());
            set.add(simd, graph, entering);
            self.weight += weights[entering];
        } else {
            let entering = set.swappable().pick(simd, random.bits());
            let leaving = set.conflicting_member(simd, graph, entering);
            if weights[leaving] - weights[entering] > allowance {
                return REFUSED;
            }
            set.exchange(simd, graph, entering, leaving);
            self.weight += weights[entering] - weights[leaving];
        }
        set.step_work() + 5
    }
}
