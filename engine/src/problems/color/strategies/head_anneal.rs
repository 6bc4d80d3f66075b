//! HEAD's [pair](super::pair) as an annealing, which goes on from a good coloring where [`head`](super::head) starts afresh.
//!
//! The distance between the two children acts as a temperature: the classes that they share stay, and the others change.
//! Deeper tabu searches drive them apart, and the crossover draws them together. So after each generation the depth is
//! raised or lowered towards a wanted distance, which falls over a *cooling*. Each cooling starts from the best coloring
//! of the last, or from a better one of the team's pool, and is longer.
//!
//! It keeps most of the large classes that extraction has found, which a fresh pair would not find again. But a coloring may be
//! so much better than all around it that each tabu search ends with the one that it began with. The pair is then *frozen*.

use std::sync::Arc;

use super::cooling::CoolingCycle;
use super::pair::{CYCLE, Individual, Pair};
use crate::contract::{Setup, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::tabu::{self, TabuSearch};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "head-anneal",
        summary: "HEAD from the best coloring, with a tabu depth that keeps the pair at a falling distance",
        source: "after Moalic and Gondran 2018",
        params: &[&CYCLE],
        elites_wanted: 2,
    },
    needs_table: true,
    start: start::<HeadAnneal>,
};

/// The distances and depths are those for a graph of at most this many vertices. On C2000.9 and C4000.5, larger ones
/// only made the generations slower.
const SCALE: usize = 1000;
/// A cooling starts at a random distance between these parts of the vertices, and ends at the third.
const HOT: [f64; 2] = [0.15, 0.28];
const COLD: f64 = 0.06;
/// The steps of the first cooling and of the longest, in first depths, and the factor from one to the next.
const LENGTHS: [f64; 2] = [300.0, 30_000.0];
const GROWTH: f64 = 1.5;
/// In this first part of a cooling the children are still near its origin, so none counts as its best.
const LEAVING: f64 = 0.25;
/// The most that a generation changes the depth, and the depth's limits in first depths.
const STEERING: f64 = 0.02;
const DEPTHS: [f64; 2] = [0.1, 4.0];
/// So many generations in a row at the greatest depth, and below half of the wanted distance, are a failure. The portfolio
/// counts those as the strategy's merit.
const FROZEN_GENERATIONS: u32 = 200;

pub struct HeadAnneal {
    search: TabuSearch,
    pair: Pair,
    first_depth: f64,
    depth: f64,
    frozen_generations: u32,
    /// The wanted distance, and the steps of this cooling.
    cooling: CoolingCycle,
    /// What the first two children of the cooling start from, and the latest of its best children.
    origin: Vec<u32>,
    best: Option<Individual>,
}

impl Method for HeadAnneal {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self {
            search: TabuSearch::new(setup.level, setup.params),
            pair: Pair::new(setup.params),
            first_depth: 0.0,
            depth: 0.0,
            frozen_generations: 0,
            cooling: CoolingCycle::new([0.0; 2], 0.0, 1.0),
            origin: Vec::new(),
            best: None,
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.first_depth = tabu::first_depth(context.graph.order().min(SCALE), context.colors);
        if self.depth == 0.0 {
            self.depth = self.first_depth;
        }
        self.origin = context.adopt().map_or_else(|| context.squeezed_best(), |parent| parent.solution.to_vec());
        self.begin_cooling(LENGTHS[0] * self.first_depth, context);
        self.search.load(self.origin.clone(), context);
    }

    fn nearest(&self) -> Option<&[u32]> {
        Some(self.search.best())
    }

    fn cost(&self) -> Option<u32> {
        Some(self.search.fewest())
    }

    fn run(&mut self, context: &mut Context<'_>) {
        if !self.search.run(self.depth.ceil() as u64, context) {
            return;
        }
        let child = Individual { coloring: self.search.best().into(), conflicts: self.search.fewest() };
        let is_leaving = self.cooling.progress() < LEAVING;
        if is_leaving || self.best.as_ref().is_none_or(|best| child.conflicts <= best.conflicts) {
            self.best = Some(child.clone());
        }
        if self.cooling.advance(self.depth) {
            self.end_cooling(context);
        } else if let Some(generation) = self.pair.add(child, context) {
            self.steer(generation.distance, context);
        }
        let next = self.pair.cross(context).unwrap_or_else(|| self.origin.clone());
        self.search.load(next, context);
    }
}

impl HeadAnneal {
    fn steer(&mut self, distance: usize, context: &mut Context<'_>) {
        let shortfall = (1.0 - distance as f64 / self.cooling.temperature()).max(-1.0);
        let [least, most] = DEPTHS.map(|depth| depth * self.first_depth);
        let is_frozen = self.depth >= most && shortfall > 0.5;
        self.frozen_generations = if is_frozen { self.frozen_generations % FROZEN_GENERATIONS + 1 } else { 0 };
        context.turn.merit += u32::from(self.frozen_generations == FROZEN_GENERATIONS);
        self.depth = (self.depth * (1.0 + STEERING * shortfall)).clamp(least, most);
    }

    fn begin_cooling(&mut self, length: f64, context: &mut Context<'_>) {
        let distances = [context.random.between(HOT), COLD].map(|part| part * self.origin.len().min(SCALE) as f64);
        self.cooling = CoolingCycle::new(distances, length, GROWTH);
        self.pair.clear();
    }

    fn end_cooling(&mut self, context: &mut Context<'_>) {
        let best = self.best.take().expect("there has been a child");
        log::debug!(
            "head-anneal cooled at {} colors, depth {:.0}: {} generations, {} conflicts",
            context.colors,
            self.depth,
            self.pair.generations,
            best.conflicts
        );
        context.elites.retain(|elite| elite.score.unsigned_abs() < best.conflicts.into());
        context.elites.sort_by_key(|elite| elite.score);
        self.origin = context.adopt().map_or(best.coloring, |elite| elite.solution).to_vec();
        self.begin_cooling(self.cooling.length().min(LENGTHS[1] * self.first_depth), context);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{Params, Turn};
    use crate::graph::{Adjacency, samples};
    use crate::simd::{Level, Portable};
    use crate::util::Random;

    /// Its failures in a search for a coloring with this many colors, which the graph does not have.
    fn failures(graph: Adjacency, best: Vec<u32>, colors: usize) -> u32 {
        let (instance, params) = (Instance::new(Arc::new(graph)), Params::default());
        let mut method = HeadAnneal::new(&instance, &Setup::alone(Level::Portable(Portable), 1, &params));
        let (random, turn) = (&mut Random::new(1, 0), &mut Turn::new(u64::MAX, 400_000));
        let (best, elites) = (&mut best.into(), &mut Vec::new());
        let mut context = Context { graph: &instance.graph, random, turn, best, colors, elites, restrictions: None };
        method.aim(&mut context);
        while context.turn.running() {
            method.run(&mut context);
        }
        context.turn.merit
    }

    #[test]
    fn the_pair_freezes_only_where_one_coloring_is_better_than_all_around_it() {
        let three_parts_and_an_edge = samples::from_rule(60, |a, b| a % 3 != b % 3 || a + b == 3);
        let planted = (0..60).map(|vertex| if vertex == 0 { 3 } else { vertex % 3 }).collect();
        assert!(failures(three_parts_and_an_edge, planted, 3) > 0);
        // In a complete graph all colorings with classes of one size are equally good.
        assert_eq!(failures(samples::from_rule(60, |_, _| true), (0..60).collect(), 7), 0);
    }
}
