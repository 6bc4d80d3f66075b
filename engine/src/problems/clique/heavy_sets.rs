//! Heavy independent sets for weights that another search keeps changing, by the [walk](super::weighted_walk) and by the
//! [exact search](super::strategies::exact). Both pause by that search's meter.

use std::sync::Arc;

use super::CliqueProblem;
use super::strategies::exact::Search;
use super::walk::CliqueWalk;
use super::weighted_walk::WeightedWalk;
use crate::contract::{Report, Score, Turn};
use crate::graph::Adjacency;
use crate::plans::proof::{Subtree, Tree};
use crate::simd::{BitSet, Level, bits, dispatch};
use crate::util::{Meter, Random};

// These values were chosen, not measured.
/// The steps between two restarts of the walk. Many different sets are wanted, and not only the heaviest.
const RESTART_STEPS: usize = 100;
/// The work of the exact search between two pauses, and the random paths that estimate its size.
const PAUSE: u64 = 20_000;
const PROBES: usize = 40;

pub struct HeavySets {
    problem: CliqueProblem,
    /// The graph's number for each vertex that weighs anything, from the heaviest down.
    vertices: Vec<u32>,
    weights: Vec<Score>,
    walk: WeightedWalk,
    search: Search,
    level: Level,
    meter: Meter,
}

impl HeavySets {
    /// Some vertex weighs something, and the graph fits a matrix.
    pub fn new(graph: Arc<Adjacency>, weights: &[u32], level: Level, meter: Meter) -> Self {
        meter.charge(graph.order() * (100 + graph.order() / 4));
        let all = Vec::from_iter(weights.iter().map(|&weight| Score::from(weight)));
        let (problem, vertices) = CliqueProblem::numbered(graph, Some(&all));
        let vertices = vertices.expect("weights number the vertices anew");
        let weights = Vec::from_iter(vertices.iter().map(|&vertex| all[vertex as usize]));
        let walk = WeightedWalk::new(vertices.len(), &weights, WeightedWalk::TENURE);
        Self { search: Search::new(problem.clone(), level), problem, vertices, weights, walk, level, meter }
    }

    fn lifted(&self, set: impl Iterator<Item = u32>) -> Vec<u32> {
        set.map(|vertex| self.vertices[vertex as usize]).collect()
    }

    /// Takes one vertex, and then the heaviest that fits until none does. Returns the set, with its weight.
    pub async fn greedy(&self, first: usize) -> (Vec<u32>, u64) {
        let (mut free, mut set, mut next) = (BitSet::full(self.parts()), Vec::new(), Some(first));
        while let Some(vertex) = next {
            set.push(vertex as u32);
            free.subtract(self.problem.conflicts.matrix().row(vertex));
            free.remove(vertex);
            next = bits::iter(&free).next();
        }
        self.meter.spend(100 + set.len() * (20 + self.parts() / 64)).await;
        let weight: Score = set.iter().map(|&vertex| self.weights[vertex as usize]).sum();
        (self.lifted(set.into_iter()), weight as u64)
    }

    /// Walks from a random vertex, and adds each set above the floor that is the heaviest so far and cannot gain by one move.
    /// Returns the weight of the heaviest.
    pub async fn walk(&mut self, floor: u64, found: &mut Vec<Vec<u32>>, random: &mut Random) -> u64 {
        let (graph, walk) = (self.problem.conflicts.matrix(), &mut self.walk);
        let (mut best, mut record, mut is_rising) = (walk.members().clone(), 0, false);
        let work = dispatch!(self.level, |simd| {
            let mut work = walk.load(simd, graph, &[], 0);
            for _ in 0..RESTART_STEPS {
                work += walk.step(simd, graph, &self.weights, random, record) as usize;
                if walk.score() > record {
                    (record, is_rising) = (walk.score(), true);
                    best.assign(walk.members());
                } else if std::mem::take(&mut is_rising) && record > floor.into() {
                    found.push(best.vertices().map(|vertex| self.vertices[vertex as usize]).collect());
                }
            }
            work
        });
        self.meter.spend(work).await;
        record as u64
    }

    /// The exact search has a part for each vertex: the sets in which that is the heaviest. The first parts are the largest.
    pub fn parts(&self) -> usize {
        self.vertices.len()
    }

    /// The weight that a set has to beat in the exact search. It rises with each set that does.
    pub fn floor(&self) -> u64 {
        self.search.floor() as u64
    }

    pub fn raise(&mut self, floor: u64) {
        self.search.raise(floor.into());
    }

    fn enter(&mut self, part: usize, turn: &mut Turn) {
        let is_apart = |&other: &u32| !self.problem.conflicts.has_edge(part, other as usize);
        let candidates = (part as u32 + 1..self.parts() as u32).filter(is_apart).collect();
        turn.charge(2 * self.parts());
        let subtree = Subtree { chosen: vec![part as u32], candidates, ceiling: Score::MAX, ..Subtree::default() };
        self.search.enter(&subtree, turn);
    }

    /// Searches one part for as long as `is_wanted`, and adds the sets that raise the floor. Says whether it got through.
    pub async fn search(&mut self, part: usize, found: &mut Vec<Vec<u32>>, is_wanted: impl Fn() -> bool) -> bool {
        let mut turn = Turn::new(PAUSE, u64::MAX);
        self.enter(part, &mut turn);
        // The search takes a vertex by itself only if nothing can join it.
        self.search.raise(self.weights[part]);
        loop {
            let is_through = self.search.search(&mut turn);
            for (_, report) in turn.reports {
                if let Report::Solution(best) = report {
                    found.push(self.lifted(best.solution.iter().copied()));
                }
            }
            self.meter.spend(turn.work as usize).await;
            if is_through || !is_wanted() {
                return is_through;
            }
            turn = Turn::new(PAUSE, u64::MAX);
        }
    }

    /// About the work that the search of all parts takes.
    pub async fn estimate(&mut self, random: &mut Random) -> f64 {
        let mut total = 0.0;
        for probe in 0..PROBES {
            let (mut turn, part) = (Turn::new(u64::MAX, u64::MAX), probe * self.parts() / PROBES);
            self.enter(part, &mut turn);
            total += turn.work as f64 + self.search.probe(random, &mut turn).unwrap_or(0.0);
            self.meter.spend(turn.work as usize).await;
        }
        total * self.parts() as f64 / PROBES as f64
    }
}
