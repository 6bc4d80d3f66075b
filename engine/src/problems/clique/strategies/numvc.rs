//! NuMVC (Cai, Su, Luo and Sattar 2013), on adjacency arrays, stated for the independent set and not for
//! its complement, the cover. It holds one vertex more than the best set has. A step adds the outsider
//! whose conflicts weigh least, removes an end of a random conflict, and makes each conflict that
//! remains heavier. A vertex that has entered may not leave before one of its neighbors has moved, and
//! the weights shrink when their mean reaches half the number of vertices.
//!
//! Departure: beyond [`SCANNED`] vertices the outsider is the best of a sample, as in FastVC (Cai 2015).

use crate::contract::{Param, Score, Setup, StrategyInfo};
use crate::graph::Lists;
use crate::problems::clique::construction;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitSet, Simd};
use crate::util::Random;

// The defaults are NuMVC's usual gamma and rho.
const THRESHOLD: Param =
    Param::real("numvc.threshold", 0.5, [0.0, 100.0], "The mean weight at which weights shrink, for each vertex");
const MEMORY: Param = Param::real("numvc.memory", 0.3, [0.0, 0.99], "The part of each weight that is left after that");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "numvc",
        summary: "Exchanges at a fixed size steered by edge weights, for sparse conflicts",
        source: "Cai, Su, Luo and Sattar 2013",
        params: &[&THRESHOLD, &MEMORY],
        elites_wanted: 1,
    },
    needs_matrix: false,
    start: start::<NuMvc>,
    start_weighted: None,
};

/// Up to this many vertices, a vector scan of them all costs little more than a sample. Chosen, not measured.
const SCANNED: usize = 8192;
/// Beyond this many edges the portfolio does without it, since each worker keeps their weights, at 8 bytes each.
pub const MOST_EDGES: u64 = 10_000_000;
/// FastVC's sample size.
const SAMPLE: usize = 50;
/// Keeps the sum of a vertex's weights well within 31 bits.
const LARGEST_MEAN: f64 = 10_000.0;
/// Set in the cost of each member, so that a scan for the least passes over them.
const MEMBER: u32 = 1 << 31;
/// An elite replaces the set after this many steps for each vertex: the weights take long to learn. Chosen, not measured.
const STEPS_FOR_A_RESTART: u64 = 100;

struct NuMvc {
    /// The weight of each edge, at both of its places in the adjacency arrays.
    weights: Vec<u32>,
    total_weight: u64,
    most_weight: u64,
    memory: f64,
    /// For each vertex, the weight of its edges to members.
    costs: Vec<u32>,
    members: BitSet,
    size: usize,
    /// The edges between members: both ends, and both places.
    conflicts: Vec<([u32; 2], [usize; 2])>,
    moved_at: Vec<u64>,
    /// Whether a neighbor has moved since the vertex entered.
    may_leave: Vec<bool>,
    last_removed: usize,
    now: u64,
}

impl Method for NuMvc {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let (order, edges) = (problem.conflicts.order(), problem.conflicts.edges());
        let mean = (setup.params.real(&THRESHOLD) * order as f64).clamp(2.0, LARGEST_MEAN);
        Self {
            weights: vec![1; 2 * edges as usize],
            total_weight: edges,
            most_weight: (mean * edges as f64) as u64,
            memory: setup.params.real(&MEMORY),
            costs: vec![0; order],
            members: BitSet::empty(order),
            size: 0,
            conflicts: Vec::new(),
            moved_at: vec![0; order],
            may_leave: vec![true; order],
            last_removed: 0,
            now: 0,
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, _: S, context: &mut Context<'_>) {
        let (graph, order) = (context.conflicts.lists(), context.conflicts.order());
        let step_work = 60 + order.min(SCANNED) / 16 + 2 * context.conflicts.mean_degree() as usize;
        while context.turn.running() && self.size < order {
            if self.now.is_multiple_of(STEPS_FOR_A_RESTART * order as u64) {
                self.restart(graph, context);
            }
            self.now += 1;
            context.turn.step((step_work + 4 * self.conflicts.len()) as u32);
            let growing = self.conflicts.is_empty();
            let entering = self.lightest_outsider(context.random);
            self.add(graph, entering);
            if !growing {
                let [a, b] = context.random.pick(&self.conflicts).0.map(|end| end as usize);
                let priority = |vertex: usize| (self.may_leave[vertex], self.costs[vertex], !self.moved_at[vertex]);
                self.remove(graph, if priority(a) >= priority(b) { a } else { b });
                self.raise_weights(graph);
            }
            if self.conflicts.is_empty() && context.exchange.wants(self.size) {
                context.exchange.record(self.members.to_list(), context.turn);
            }
        }
    }
}

impl NuMvc {
    /// Starts from a greedy set, and later goes over to an elite if it is larger. The weights stay.
    fn restart(&mut self, graph: &Lists, context: &mut Context<'_>) {
        let elite = context.exchange.take_elite(self.size as Score, context.turn);
        let greedy = || (self.now == 0).then(|| construction::by_static_degree(context.conflicts).into());
        let Some(set) = elite.or_else(greedy) else { return };
        for member in self.members.clone().vertices() {
            self.remove(graph, member as usize);
        }
        set.iter().take(graph.order() - 1).for_each(|&vertex| self.add(graph, vertex as usize));
        context.turn.charge(self.weights.len());
        context.exchange.record(set.to_vec(), context.turn);
    }

    /// Of the lightest, the one that has not moved for longest. The vertex that has just left is passed over.
    #[inline(always)]
    fn lightest_outsider(&mut self, random: &mut Random) -> usize {
        let (order, excluded) = (self.costs.len(), self.last_removed);
        if order > SCANNED {
            let sample = (0..SAMPLE).map(|_| random.below(order)).filter(|&vertex| vertex != excluded);
            let lightest = sample.min_by_key(|&vertex| (self.costs[vertex], self.moved_at[vertex]));
            if let Some(outsider) = lightest.filter(|&vertex| self.costs[vertex] < MEMBER) {
                return outsider;
            }
        }
        let own = self.costs[excluded];
        self.costs[excluded] = own.max(MEMBER - 1);
        let least = self.costs.iter().copied().fold(u32::MAX, u32::min);
        let mut oldest = (u64::MAX, excluded);
        for (chunk, costs) in self.costs.chunks(64).enumerate() {
            if costs.iter().fold(false, |found, &cost| found | (cost == least)) {
                let ties =
                    costs.iter().enumerate().fold(0, |mask, (lane, &cost)| mask | u64::from(cost == least) << lane);
                let ties = crate::simd::bits::ones(ties).map(|lane| chunk * 64 + lane);
                oldest = ties.fold(oldest, |oldest, vertex| oldest.min((self.moved_at[vertex], vertex)));
            }
        }
        self.costs[excluded] = own;
        oldest.1
    }

    #[inline(always)]
    fn add(&mut self, graph: &Lists, vertex: usize) {
        debug_assert!(!self.members.contains(vertex));
        let places = graph.places(vertex);
        for ((place, &weight), &neighbor) in places.clone().zip(&self.weights[places]).zip(graph.of(vertex)) {
            let cost = &mut self.costs[neighbor as usize];
            *cost += weight;
            self.may_leave[neighbor as usize] = true;
            if *cost >= MEMBER {
                let back = graph.place_of(neighbor as usize, vertex);
                self.conflicts.push(([vertex as u32, neighbor], [place, back]));
            }
        }
        self.members.insert(vertex);
        self.size += 1;
        self.costs[vertex] |= MEMBER;
        (self.moved_at[vertex], self.may_leave[vertex]) = (self.now, false);
    }

    #[inline(always)]
    fn remove(&mut self, graph: &Lists, vertex: usize) {
        for (&weight, &neighbor) in self.weights[graph.places(vertex)].iter().zip(graph.of(vertex)) {
            self.costs[neighbor as usize] -= weight;
            self.may_leave[neighbor as usize] = true;
        }
        self.conflicts.retain(|(ends, _)| !ends.contains(&(vertex as u32)));
        self.members.remove(vertex);
        self.size -= 1;
        self.costs[vertex] &= !MEMBER;
        (self.moved_at[vertex], self.last_removed) = (self.now, vertex);
    }

    #[inline(always)]
    fn raise_weights(&mut self, graph: &Lists) {
        for (ends, places) in &self.conflicts {
            ends.iter().for_each(|&end| self.costs[end as usize] += 1);
            places.iter().for_each(|&place| self.weights[place] += 1);
        }
        self.total_weight += self.conflicts.len() as u64;
        if self.total_weight > self.most_weight {
            self.forget(graph);
        }
    }

    #[cold]
    fn forget(&mut self, graph: &Lists) {
        self.weights.iter_mut().for_each(|weight| *weight = ((f64::from(*weight) * self.memory) as u32).max(1));
        self.total_weight = self.weights.iter().map(|&weight| u64::from(weight)).sum::<u64>() / 2;
        self.costs.iter_mut().for_each(|cost| *cost &= MEMBER);
        for member in self.members.vertices().map(|member| member as usize) {
            let edges = graph.of(member).iter().zip(&self.weights[graph.places(member)]);
            edges.for_each(|(&neighbor, weight)| self.costs[neighbor as usize] += weight);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::problems::clique::method::run_alone;

    #[test]
    fn the_conflicts_that_remain_gain_weight_and_the_costs_match_a_recomputation() {
        let problem = CliqueProblem::new(samples::random(30, 0.2, 1).into(), None, None);
        let (graph, mut totals) = (problem.conflicts.lists(), Vec::new());
        run_alone(&problem, 4000, |search: &NuMvc| {
            for vertex in 0..30 {
                let edges = graph.of(vertex).iter().zip(&search.weights[graph.places(vertex)]);
                let to_members = edges.filter(|&(&other, _)| search.members.contains(other as usize));
                assert_eq!(search.costs[vertex] & !MEMBER, to_members.map(|(_, weight)| weight).sum::<u32>());
            }
            totals.push(search.weights.iter().sum::<u32>());
        });
        assert!(totals.windows(2).any(|pair| pair[0] < pair[1]) && totals.windows(2).any(|pair| pair[0] > pair[1]));
    }
}
