//! Large neighborhood search. It frees the vertices nearest to one that has long been left alone, holds the rest of the set
//! fixed, and [solves](super::solver) that region. Regions grow while they are solved within the work that they are
//! allowed, and shrink when they are not. A region takes time in proportion to its size, and not to that of the graph.

use super::background::{Background, Link};
use super::graph::{DynamicGraph, Weight};
use super::solver::Solver;
use crate::contract::{Setup, Strategy, StrategyInfo, Task};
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
    start,
    start_weighted: Some(start),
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

fn start(problem: CliqueProblem, _: &Task, Setup { random, workers, .. }: Setup<'_>) -> Box<dyn Strategy> {
    let (order, pause) = (problem.conflicts.order(), EXCHANGE_WORK * workers as u64);
    Background::start(problem, |link| {
        let (solver, members) = (Solver::new(link.meter.clone()), BitSet::empty(order));
        let (visits, places) = (vec![0; order], vec![0; order]);
        Regions { link, random, solver, members, visits, number: 0, places }.run(pause * order as u64)
    })
}

struct Regions {
    link: Link,
    random: Random,
    solver: Solver,
    members: BitSet,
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

    /// About so many vertices around a center, without those that a member outside rules out. Their random
    /// order decides between sets of equal weight.
    async fn region(&mut self, size: usize) -> Vec<u32> {
        let (graph, order) = (self.link.problem.conflicts.lists(), self.visits.len());
        let center = (0..SAMPLE).map(|_| self.random.below(order)).min_by_key(|&vertex| self.visits[vertex]);
        self.number = self.number.checked_add(1).unwrap_or_else(|| (self.visits.fill(0), 1).1);
        let mut region = Vec::from_iter(center.map(|center| center as u32));
        self.visits[region[0] as usize] = self.number;
        let mut done = 0;
        while done < region.len() && region.len() < size {
            // Some disorder gives the regions around one center different shapes.
            let pick = done + self.random.below(region.len() - done);
            region.swap(done, pick);
            let around = graph.of(region[done] as usize);
            for &neighbor in around.iter().take(size) {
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
        let (lists, mut graph) = (self.link.problem.conflicts.lists(), DynamicGraph::new(self.link.meter.clone()));
        region.iter().zip(0..).for_each(|(&vertex, place)| self.places[vertex as usize] = place);
        let mut before = 0;
        for &vertex in region {
            let place =
                |&other: &u32| Some(self.places[other as usize]).filter(|&at| region.get(at as usize) == Some(&other));
            let mut neighbors: Vec<u32> = lists.of(vertex as usize).iter().filter_map(place).collect();
            neighbors.sort_unstable();
            graph.push(self.link.weight(vertex), neighbors);
            before += self.link.weight(vertex) * Weight::from(self.members.contains(vertex as usize));
            self.link.meter.spend(40 + 6 * lists.of(vertex as usize).len()).await;
        }
        let found = self.solver.solve(graph, before - 1).await.ok().flatten()?;
        region.iter().for_each(|&vertex| self.members.remove(vertex as usize));
        found.set.iter().for_each(|&place| self.members.insert(region[place as usize] as usize));
        Some(found.weight - before)
    }
}
