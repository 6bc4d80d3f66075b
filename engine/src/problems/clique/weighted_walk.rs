//! The legal walk with weights (Wu 2013, section 3.2). A step makes the move that gains most in the union
//! of three neighborhoods: add a vertex, swap one for the only member that it conflicts with, or drop the
//! lightest member. Ties are broken at random. The vertex that leaves may not return for a few steps, unless
//! that gives a record.
//!
//! The vertices are numbered from the heaviest to the lightest. So the best addition is the first bit of a
//! mask and the best drop is the last member. The scan of the swaps can end early.

use super::method::Context;
use super::walk::CliqueWalk;
use crate::contract::Score;
use crate::simd::{BitMatrix, BitSet, Counters, Simd, TabuQueue, WalkPair, bits};
use crate::util::Random;

/// The swaps between two counts of their candidates. Chosen, not measured.
const RECOUNT: u32 = 16;

pub(super) struct WeightedWalk {
    counters: Counters,
    /// For each vertex, the last member that it was seen to conflict with. Few swaps change from step to step.
    last_conflict: Vec<u32>,
    weight: Score,
    lightest: Option<usize>,
    tabu: TabuQueue,
    tenure: usize,
    /// The swaps so far, and the candidates for one when they were last counted. The tenure grows with those.
    swaps: u32,
    swappable: usize,
    /// After a restart, random vertices are added until the clique is maximal.
    is_growing: bool,
    aspirants: BitSet,
    /// For each vertex, the first that has its weight.
    first_equals: Vec<u32>,
}

/// The best move that has been seen in a step.
struct Choice {
    gain: Score,
    /// None for a drop.
    entering: Option<usize>,
    leaving: Option<usize>,
    ties: usize,
    work: u32,
}

impl Choice {
    #[inline(always)]
    fn consider(&mut self, gain: Score, entering: usize, leaving: Option<usize>, random: &mut Random) {
        self.work += 4;
        if gain >= self.gain {
            self.ties = if gain > self.gain { 1 } else { self.ties + 1 };
            if self.ties == 1 || random.below(self.ties) == 0 {
                (self.gain, self.entering, self.leaving) = (gain, Some(entering), leaving);
            }
        }
    }
}

impl WeightedWalk {
    /// Makes one move, and returns its work. A tabu vertex may enter if that beats the weight `record`.
    #[inline(always)]
    pub fn step<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        weights: &[Score],
        random: &mut Random,
        record: Score,
    ) -> u32 {
        self.is_growing &= !self.counters.addable().is_empty();
        let choice = if self.is_growing {
            let entering = self.counters.addable().pick(simd, random.bits());
            Choice { gain: weights[entering], entering: Some(entering), leaving: None, ties: 1, work: 0 }
        } else {
            self.choose(simd, graph, weights, random, record)
        };
        self.weight += choice.gain;
        for expired in self.tabu.tick() {
            self.counters.reopen(expired as usize);
        }
        match (choice.entering, choice.leaving) {
            (Some(entering), None) => self.counters.add(simd, graph, entering),
            (Some(entering), Some(leaving)) => {
                if self.swaps.is_multiple_of(RECOUNT) {
                    self.swappable = bits::count(self.counters.swappable().set());
                }
                self.swaps = self.swaps.wrapping_add(1);
                let extra = random.below(self.swappable + 2);
                self.tabu.schedule(leaving as u32, self.tenure - 1 + extra);
                self.counters.swap(simd, graph, entering, leaving);
            }
            (None, Some(lightest)) => {
                let first_equal = self.first_equals[lightest] as usize;
                let leaving =
                    bits::next(self.counters.members(), first_equal + random.below(lightest + 1 - first_equal));
                self.tabu.schedule(leaving as u32, self.tenure - 1);
                self.counters.remove(simd, graph, leaving);
            }
            (None, None) => self.counters.refresh(simd),
        }
        self.lightest = if choice.leaving == self.lightest {
            bits::last(simd, self.counters.members())
        } else {
            self.lightest.max(choice.entering)
        };
        self.counters.step_work() + 25 + choice.work
    }

    /// Starts again from a clique of this weight, and returns the work.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, graph: &BitMatrix, clique: &[u32], weight: Score) -> usize {
        self.tabu.clear();
        (self.weight, self.is_growing) = (weight, true);
        let work = self.counters.load(simd, graph, clique);
        self.lightest = bits::last(simd, self.counters.members());
        work
    }

    #[inline(always)]
    fn choose<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        weights: &[Score],
        random: &mut Random,
        record: Score,
    ) -> Choice {
        let (counters, lightest) = (&self.counters, self.lightest);
        let least = lightest.map_or(0, |member| weights[member]);
        let mut choice = Choice { gain: -least, entering: None, leaving: lightest, ties: 1, work: 0 };
        for vertex in counters.addable().iter() {
            if weights[vertex] < choice.gain {
                break;
            }
            choice.consider(weights[vertex], vertex, None, random);
        }
        for vertex in counters.swappable().iter() {
            if weights[vertex] - least < choice.gain {
                break;
            }
            let known = &mut self.last_conflict[vertex];
            if !counters.members().contains(*known as usize) {
                *known = counters.conflicting_member(simd, graph, vertex) as u32;
                choice.work += 12;
            }
            choice.consider(weights[vertex] - weights[*known as usize], vertex, Some(*known as usize), random);
        }
        let shortfall = record - self.weight;
        if weights[0] > shortfall {
            counters.outsiders_with_at_most_one(simd, &mut self.aspirants);
            self.aspirants.subtract(counters.open());
            choice.work += counters.step_work() / 2;
            for vertex in bits::iter(&self.aspirants) {
                if weights[vertex] <= shortfall {
                    break;
                }
                let member = bits::first_common(simd, graph.row(vertex), counters.members());
                let gain = weights[vertex] - member.map_or(0, |member| weights[member]);
                choice.consider(if gain > shortfall { gain } else { Score::MIN }, vertex, member, random);
            }
        }
        choice
    }
}

impl CliqueWalk for WeightedWalk {
    const IS_WEIGHTED: bool = true;
    /// A little above the thesis's 7, since the random part counts only the candidates that are not tabu.
    const TENURE: usize = 9;

    fn new(vertices: usize, weights: &[Score], tenure: usize) -> Self {
        let first_equals = weights.iter().map(|own| weights.partition_point(|other| other > own) as u32).collect();
        let (last_conflict, aspirants) = (vec![vertices as u32; vertices], BitSet::empty(vertices));
        let (counters, tabu) = (Counters::new(vertices), TabuQueue::new(vertices as u32));
        Self {
            counters,
            last_conflict,
            weight: 0,
            lightest: None,
            tabu,
            tenure,
            swaps: 0,
            swappable: 0,
            is_growing: true,
            aspirants,
            first_equals,
        }
    }

    fn set_tenure(&mut self, tenure: usize, _: Option<&mut WalkPair>) {
        self.tenure = tenure;
    }

    #[inline(always)]
    fn members(&self) -> &BitSet {
        self.counters.members()
    }

    #[inline(always)]
    fn score(&self) -> Score {
        self.weight
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, graph: &BitMatrix, clique: &[u32], context: &mut Context<'_>) {
        context.turn.charge(self.load(simd, graph, clique, context.exchange.score(clique)));
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) -> bool {
        let work = self.step(simd, graph, context.weights, context.random, context.exchange.best_score());
        context.turn.step(work);
        if context.exchange.wants_score(self.weight) {
            debug_assert_eq!(self.weight, context.exchange.score(&self.members().to_list()));
            context.exchange.record(self.counters.members().to_list(), context.turn);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::simd::{Level, dispatch};

    /// Holds each step against every move of the three neighborhoods, and returns the weights that it passes.
    fn check<S: Simd>(simd: S, order: usize, density: f64, heaviest: usize) -> Vec<Score> {
        let (adjacency, mut random) = (samples::random(order, density, 1), Random::new(1, 0));
        let mut weights: Vec<Score> = (0..order).map(|_| 1 + random.below(heaviest) as Score).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        let (graph, mut walk, mut record) = (adjacency.matrix(), WeightedWalk::new(order, &weights, 7), 0);
        walk.counters.load(simd, graph, &[]);
        let step = |_| {
            let (members, before): (Vec<usize>, _) = (bits::iter(walk.members()).collect(), walk.weight);
            let listed: Vec<usize> = walk.counters.addable().iter().chain(walk.counters.swappable().iter()).collect();
            let is_random = walk.is_growing && !walk.counters.addable().is_empty();
            let entries = (0..order).filter(|vertex| !members.contains(vertex)).filter_map(|vertex| {
                let lost: Vec<Score> =
                    members.iter().filter(|&&own| graph.get(vertex, own)).map(|&own| weights[own]).collect();
                let gain = weights[vertex] - lost.iter().sum::<Score>();
                (lost.len() <= 1 && (listed.contains(&vertex) || before + gain > record)).then_some(gain)
            });
            let best = entries.chain(members.iter().map(|&member| -weights[member])).max();
            walk.step(simd, graph, &weights, &mut random, record);
            assert!(is_random || walk.weight == before + best.unwrap_or(0));
            assert_eq!(walk.weight, bits::iter(walk.members()).map(|member| weights[member]).sum());
            assert_eq!(adjacency.edge_within(&walk.members().vertices().collect::<Vec<_>>()), None);
            record = record.max(walk.weight);
            walk.weight
        };
        (0..400).map(step).collect()
    }

    #[test]
    fn each_step_makes_the_best_allowed_move_alike_on_every_level() {
        for (order, density, heaviest) in
            [(1, 0.5, 9), (9, 0.5, 9), (64, 0.1, 3), (130, 0.3, 200), (600, 0.1, usize::MAX), (4200, 0.5, 200)]
        {
            let runs = Level::available()
                .into_iter()
                .map(|level| dispatch!(level, |simd| check(simd, order, density, heaviest)));
            assert!(runs.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]));
        }
    }
}
