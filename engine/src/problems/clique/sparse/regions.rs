//! Large neighborhood search. It frees the vertices nearest to one that has long been left alone, holds the rest of the set
//! fixed, and [solves](super::solver) that region. Regions grow while they are solved within the work that they are
//! allowed, and shrink when they are not. A region takes time in proportion to its size, and not to that of the graph.
//!
//! `core` frees only the vertices on which the latest elites and the best set disagree, as CHILS does (Großmann, Langedal
//! and Schulz 2025). Those have few conflicts among them, so its regions can be far larger. Departure: it solves them
//! exactly, where CHILS runs its local search on them.

use std::collections::VecDeque;

use super::graph::{DynamicGraph, Weight};
use super::link::Link;
use super::solver::Solver;
use crate::contract::{Setup, Solution, Strategy, StrategyInfo};
use crate::problems::clique::CliqueProblem;
use crate::problems::clique::method::Entry;
use crate::simd::BitSet;
use crate::util::Random;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "regions",
        summary: "Solves one region of the graph after another exactly, for large sparse conflicts",
        source: "after Shaw 1998",
        params: &[],
        elites_wanted: 0,
    },
    needs_matrix: false,
    start: |problem, _, setup| start(problem, 0, setup),
    start_weighted: Some(|problem, _, setup| start(problem, 0, setup)),
};

pub const CORE: Entry = Entry {
    spec: StrategyInfo {
        name: "core",
        summary: "Solves regions of the vertices on which the elites disagree, for large sparse conflicts",
        source: "after Großmann, Langedal and Schulz 2025",
        params: &[],
        elites_wanted: 1,
    },
    needs_matrix: false,
    start: |problem, _, setup| start(problem, ELITES, setup),
    start_weighted: Some(|problem, _, setup| start(problem, ELITES, setup)),
};

// These values were chosen, not measured.
/// The vertices of the first region, and the factors on them after a success and after a failure.
const FIRST_SIZE: f64 = 100.0;
const FACTORS: [f64; 2] = [1.02, 0.9];
/// The work for each vertex of a region, and the factor on it whenever the regions have covered the graph without a gain.
const FIRST_ALLOWANCE: f64 = 1000.0;
const ALLOWANCE_GROWTH: f64 = 1.3;
/// The center is the one of so many random vertices that has been in no region for longest.
const SAMPLE: usize = 4;
/// The work between two exchanges with the team, for each vertex and worker. Each takes a few units for a vertex.
const EXCHANGE_WORK: u64 = 100;
/// The elites that `core` compares with the best set.
const ELITES: usize = 4;

fn start(problem: CliqueProblem, elites_wanted: usize, Setup { random, workers, .. }: Setup<'_>) -> Box<dyn Strategy> {
    let (order, pause) = (problem.conflicts.order(), EXCHANGE_WORK * workers as u64);
    Link::start(problem, |link| {
        let (solver, members) = (Solver::new(link.meter.clone()), BitSet::empty(order));
        let (visits, places, elites, free) = (vec![0; order], Vec::new(), VecDeque::new(), BitSet::full(order));
        Regions {
            link,
            random,
            solver,
            members,
            elites,
            elites_wanted,
            free,
            centers: Vec::new(),
            visits,
            number: 0,
            places,
        }
        .run(pause * order as u64)
    })
}

struct Regions {
    link: Link,
    random: Random,
    solver: Solver,
    members: BitSet,
    /// The latest elites, from the oldest on. Without any, all vertices are free to be in a region.
    elites: VecDeque<Solution>,
    elites_wanted: usize,
    free: BitSet,
    /// The free vertices, unless all are.
    centers: Vec<u32>,
    /// For each vertex, the number of the last region that it was in, and its place there.
    visits: Vec<u32>,
    number: u32,
    places: Vec<u32>,
}

impl Regions {
    async fn run(mut self, pause: u64) {
        let (meter, order) = (self.link.meter.clone(), self.visits.len());
        let (mut size, mut allowance, mut next_exchange) = (FIRST_SIZE, FIRST_ALLOWANCE, 0);
        // The vertices of the regions since the last gain.
        let mut fruitless = 0.0;
        loop {
            if meter.work() >= next_exchange {
                self.members = BitSet::of(order, &self.link.submit(&self.members.to_list()).solution);
                self.compare_elites();
                next_exchange = meter.work() + pause;
            }
            let region = self.region(size as usize).await;
            self.solver.deadline = meter.work() + (allowance * size.max(FIRST_SIZE)) as u64;
            let gain = self.solve(&region).await;
            size = (size * FACTORS[usize::from(gain.is_none())]).clamp(8.0_f64.min(order as f64), order as f64);
            fruitless = if gain > Some(0) { 0.0 } else { fruitless + size };
            if fruitless > order as f64 {
                (allowance, fruitless) = ((allowance * ALLOWANCE_GROWTH).min(1e9), 0.0);
            }
        }
    }

    /// Frees the vertices on which an elite and its own set disagree.
    fn compare_elites(&mut self) {
        let order = self.visits.len();
        self.elites.extend(
            self.link.mailbox.take_elite().map(|elite| elite.solution).filter(|new| !self.elites.contains(new)),
        );
        self.elites.drain(..self.elites.len().saturating_sub(self.elites_wanted));
        let (mut any, mut all) = (self.members.clone(), self.members.clone());
        for elite in &self.elites {
            let members = BitSet::of(order, elite);
            any.unite(&members);
            all.intersect(&members);
            self.link.meter.charge(3 * elite.len());
        }
        any.subtract(&all);
        self.centers = any.to_list();
        self.free = if self.centers.is_empty() { BitSet::full(order) } else { any };
    }

    /// About so many free vertices around a center, without those that a member outside rules out. Their random
    /// order decides between sets of equal weight.
    async fn region(&mut self, size: usize) -> Vec<u32> {
        let (graph, order) = (self.link.problem.conflicts.lists(), self.visits.len());
        let centers = (0..SAMPLE).map(|_| match self.centers.len() {
            0 => self.random.below(order),
            _ => self.random.pick(&self.centers) as usize,
        });
        let center = centers.min_by_key(|&vertex| self.visits[vertex]);
        self.number = self.number.checked_add(1).unwrap_or_else(|| (self.visits.fill(0), 1).1);
        let mut region = Vec::from_iter(center.map(|center| center as u32));
        self.visits[region[0] as usize] = self.number;
        let mut done = 0;
        while done < region.len() && region.len() < size {
            // Some disorder gives the regions around one center different shapes.
            let pick = done + self.random.below(region.len() - done);
            region.swap(done, pick);
            let around = graph.of(region[done] as usize);
            for &neighbor in around.iter().filter(|&&other| self.free.contains(other as usize)).take(size) {
                let is_new = std::mem::replace(&mut self.visits[neighbor as usize], self.number) != self.number;
                region.extend(is_new.then_some(neighbor));
            }
            self.link.meter.spend(30 + 4 * around.len().min(size)).await;
            done += 1;
        }
        let is_fixed =
            |&other: &u32| self.members.contains(other as usize) && self.visits[other as usize] != self.number;
        self.link.meter.spend(region.iter().map(|&vertex| 40 + 2 * graph.of(vertex as usize).len()).sum()).await;
        region.retain(|&vertex| !graph.of(vertex as usize).iter().any(is_fixed));
        self.random.shuffle(&mut region);
        region
    }

    /// Gives the region a best set, which may differ from its own and be no better. Returns the gain, unless it gives up.
    async fn solve(&mut self, region: &[u32]) -> Option<Weight> {
        let (link, lists) = (&self.link, self.link.problem.conflicts.lists());
        let vertex = |vertex: u32| (link.weight(vertex), lists.of(vertex as usize));
        self.places.resize(lists.order(), 0);
        let graph = DynamicGraph::among(region, vertex, &mut self.places, link.meter.clone()).await;
        let members = region.iter().filter(|&&vertex| self.members.contains(vertex as usize));
        let before: Weight = members.map(|&vertex| link.weight(vertex)).sum();
        let found = self.solver.solve(graph, before - 1).await.ok().flatten()?;
        region.iter().for_each(|&vertex| self.members.remove(vertex as usize));
        found.set.iter().for_each(|&place| self.members.insert(region[place as usize] as usize));
        Some(found.weight - before)
    }
}
