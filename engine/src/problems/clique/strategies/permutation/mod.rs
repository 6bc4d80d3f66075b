//! The memetic algorithm of Dang and Moukrim. An individual is an order of all the vertices, which a
//! [decoder](decoders) turns into a clique. Two parents from tournaments make a child by the MOX
//! crossover, and local search [mutates](mutation) it, less often as the run goes stale. A step is one
//! decoding or one neighborhood search.
//!
//! Departures: a stale run is followed by a new one, and elites from other islands immigrate.

mod decoders;
mod mutation;
#[cfg(test)]
mod tests;

use crate::contract::{Param, Setup, StrategyInfo};
use crate::plans::population::set_distance;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, BitSet, Simd};
use crate::util::Random;
use mutation::Mutation;

const DECODER: Param = Param::choice(
    "permutation.decoder",
    decoders::NAMES,
    "Take an edge-maximal or vertex-maximal triangulated subgraph, or a circular-arc one",
);
// These three defaults are the paper's.
const POPULATION: Param = Param::whole("permutation.population", 40, [2, 10_000], "Individuals on each island");
const SPACING: Param = Param::whole(
    "permutation.spacing",
    5,
    [0, 1_000_000],
    "Least Hamming distance from a newcomer to its neighbors in rank",
);
const PATIENCE: Param = Param::derived(
    "permutation.patience",
    "20 times the vertices, or the vertices from 1000 on",
    [1, 1 << 40],
    "Children without a larger clique that end a run",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "permutation",
        summary: "Islands of vertex orders, decoded by subgraph extraction",
        source: "Dang and Moukrim",
        params: &[&DECODER, &POPULATION, &SPACING, &PATIENCE],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Permutation>,
    start_weighted: None,
};

struct Individual {
    order: Vec<u32>,
    /// Ascending.
    clique: Vec<u32>,
}

struct Permutation {
    decoder: usize,
    capacity: usize,
    spacing: usize,
    most_stale: usize,
    stale: usize,
    /// Largest first, and of equals the youngest first.
    population: Vec<Individual>,
    mutation: Mutation,
}

impl Method for Permutation {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let order = problem.conflicts.order();
        Self {
            decoder: setup.params.whole(&DECODER),
            capacity: setup.params.whole(&POPULATION),
            spacing: setup.params.whole(&SPACING),
            most_stale: setup
                .params
                .given(&PATIENCE)
                .map_or(if order < 1000 { 20 * order } else { order }, |given| given as usize),
            stale: 0,
            population: Vec::new(),
            mutation: Mutation::new(order),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            context.turn.step(100);
            if !self.mutation.is_running() {
                self.breed(graph, context);
                continue;
            }
            self.mutation.advance(simd, graph, context);
            if !self.mutation.is_running() {
                let clique = std::mem::take(&mut self.mutation.clique);
                self.admit(order_around(&clique, graph.order(), context.random), clique, context);
            }
        }
    }
}

impl Permutation {
    fn breed(&mut self, graph: &BitMatrix, context: &mut Context<'_>) {
        if self.stale >= self.most_stale {
            (self.population, self.stale) = (Vec::new(), 0);
        }
        let is_filling = self.population.len() < self.capacity;
        if !is_filling && let Some(elite) = context.exchange.restart_from(context.turn) {
            return self.mutation.begin(elite.to_vec());
        }
        let mut order = if is_filling {
            order_around(&[], graph.order(), context.random)
        } else {
            let mut tournament =
                || &self.population[context.random.below(self.capacity).min(context.random.below(self.capacity))];
            let (mother, father) = (tournament(), tournament());
            mox(&mother.order, &father.order, mother.clique.len().max(father.clique.len()) / 2, context.random)
        };
        // The order is a circle, which the triangulated decoders open at a random place.
        order.rotate_left(context.random.below(graph.order()));
        let (clique, work) = decoders::decode(self.decoder, graph, &order);
        context.turn.charge(work + 12 * order.len());
        if !is_filling && context.random.below(self.most_stale) >= self.stale {
            self.mutation.begin(clique);
        } else {
            self.admit(order, clique, context);
        }
    }

    fn admit(&mut self, order: Vec<u32>, mut clique: Vec<u32>, context: &mut Context<'_>) {
        context.record_list(&clique);
        clique.sort_unstable();
        let rank = self.population.partition_point(|member| member.clique.len() > clique.len());
        let is_record = self.population.first().is_none_or(|best| clique.len() > best.clique.len());
        self.stale = if is_record || self.population.len() < self.capacity { 0 } else { self.stale + 1 };
        let hamming =
            |other: &Individual| 2 * set_distance(&clique, &other.clique) - clique.len().abs_diff(other.clique.len());
        let crowded =
            self.population.iter().skip(rank.saturating_sub(1)).take(2).any(|other| hamming(other) < self.spacing);
        if is_record || !crowded || self.population.len() < self.capacity {
            self.population.insert(rank, Individual { order, clique });
            self.population.truncate(self.capacity);
        }
    }
}

/// A random order that ends with the clique.
fn order_around(clique: &[u32], vertices: usize, random: &mut Random) -> Vec<u32> {
    let members = BitSet::of(vertices, clique);
    let mut order: Vec<u32> = (0..vertices as u32).filter(|&vertex| !members.contains(vertex as usize)).collect();
    random.shuffle(&mut order);
    order.extend(clique);
    order
}

/// The child has the mother's vertices at a random half of the places and at `run` places in a row, and
/// the other vertices in the father's order.
fn mox(mother: &[u32], father: &[u32], run: usize, random: &mut Random) -> Vec<u32> {
    let mut inherited = vec![false; mother.len()];
    let start = random.below(mother.len());
    for (offset, &vertex) in mother[start..].iter().chain(&mother[..start]).enumerate() {
        inherited[vertex as usize] = offset < run || random.chance(0.5);
    }
    let mut others = father.iter().filter(|&&vertex| !inherited[vertex as usize]);
    mother
        .iter()
        .map(|vertex| *if inherited[*vertex as usize] { vertex } else { others.next().expect("a vertex is left") })
        .collect()
}
