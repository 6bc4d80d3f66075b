//! The rules, the bounds and the searches against brute force.

use super::graph::{DynamicGraph, Weight};
use super::merge::merge;
use super::reducer::Reducer;
use super::relaxation::Relaxation;
use super::solver::{Solver, cover_bound};
use crate::contract::Score;
use crate::graph::{Adjacency, samples};
use crate::problems::clique::CliqueProblem;
use crate::util::{Meter, Random, Resumable};

struct Case {
    graph: Adjacency,
    weights: Vec<Weight>,
    optimum: Weight,
    random: Random,
}

impl Case {
    /// Few distinct weights make the ties on which the rules turn.
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed, 0);
        let (order, heaviest) = (1 + random.below(30), random.pick(&[1, 2, 5, 200]));
        let graph = samples::random(order, random.between([0.05, 0.6]), seed);
        let weights: Vec<Weight> = (0..order).map(|_| 1 + random.below(heaviest) as Weight).collect();
        let optimum = samples::heaviest_set(&graph, &Vec::from_iter(weights.iter().map(|&own| Score::from(own))));
        Self { graph, weights, optimum: optimum as Weight, random }
    }

    fn dynamic(&self, meter: &Meter) -> DynamicGraph {
        let mut graph = DynamicGraph::new(meter.clone());
        (0..self.graph.order())
            .for_each(|vertex| graph.push(self.weights[vertex], self.graph.lists().of(vertex).into()));
        graph
    }

    /// The weight of a set, which must be independent.
    fn weigh(&self, set: &[u32]) -> Weight {
        assert_eq!(self.graph.edge_within(set), None);
        set.iter().map(|&vertex| self.weights[vertex as usize]).sum()
    }
}

/// Runs a check on many cases, in short turns.
fn for_cases<F: Future<Output = ()> + 'static>(count: u64, check: impl Fn(Case, Meter) -> F) {
    for seed in 0..count {
        let mut run = Resumable::new(|meter| check(Case::new(seed), meter));
        while run.resume(500).1.is_none() {}
    }
}

/// A heaviest set of some vertices, by trying all.
fn heaviest(graph: &DynamicGraph, open: &[u32]) -> (Weight, Vec<u32>) {
    let Some((&first, rest)) = open.split_first() else { return (0, Vec::new()) };
    let apart: Vec<u32> = rest.iter().copied().filter(|other| !graph.neighbors(first).contains(other)).collect();
    let (weight, set) = heaviest(graph, &apart);
    let with = (weight + graph.weight(first), [set, vec![first]].concat());
    if apart.len() == rest.len() { with } else { with.max(heaviest(graph, rest)) }
}

/// Checks that a best set of what is left lifts to a best set of the case, and that the empty one lifts too.
async fn check_reduced(case: &Case, graph: &DynamicGraph) {
    let left: Vec<u32> = (0..graph.order() as u32).filter(|&vertex| graph.has(vertex)).collect();
    assert_eq!(left.len(), graph.size());
    let (weight, set) = heaviest(graph, &left);
    assert_eq!(weight + graph.offset, case.optimum);
    assert_eq!(case.weigh(&graph.lift(&set).await), case.optimum);
    assert_eq!(case.weigh(&graph.lift(&[]).await), graph.offset);
}

#[test]
fn the_rules_and_the_blow_up_keep_the_optimum_wherever_they_are_stopped() {
    for_cases(4000, async |mut case, meter| {
        let (mut graph, mut reducer) = (case.dynamic(&meter), Reducer::default());
        graph.touched.extend(0..graph.order() as u32);
        reducer.reduce(&mut graph, meter.work() + case.random.below(10_000) as u64).await;
        check_reduced(&case, &graph).await;
        let size = graph.size();
        reducer.blow_up(&mut graph, case.random.below(20), case.random.below(100_000) as u64).await;
        assert!(graph.size() <= size);
        check_reduced(&case, &graph).await;
        reducer.reduce_all(&mut graph).await;
        check_reduced(&case, &graph).await;
    });
}

#[test]
fn branch_and_reduce_finds_the_optimum_if_and_only_if_it_is_above_the_floor() {
    for_cases(2000, async |mut case, meter| {
        let (mut solver, floor) = (Solver::new(meter.clone()), case.optimum - case.random.below(4) as Weight);
        // Few of these cases outlast the rules, so half of them start with a branch.
        let found = match case.random.chance(0.5) {
            true => solver.solve(case.dynamic(&meter), floor).await,
            false => solver.branch(&case.dynamic(&meter), floor, Weight::MAX).await,
        };
        let found = found.ok().expect("it has no deadline").map(|found| (found.weight, case.weigh(&found.set)));
        assert_eq!(found, (floor < case.optimum).then_some((case.optimum, case.optimum)));
    });
}

#[test]
fn no_bound_is_below_the_optimum() {
    for_cases(1000, async |case, meter| {
        let graph = case.dynamic(&meter);
        assert!(cover_bound(&graph).await >= case.optimum);
        let mut relaxation = Relaxation::new(&graph);
        while !relaxation.is_cold() {
            assert!(relaxation.improve(&graph).await >= case.optimum);
        }
    });
}

#[test]
fn the_relaxation_of_an_odd_cycle_comes_to_half_of_its_weight() {
    for_cases(1, async |case, meter| {
        let (graph, weights) = (samples::from_rule(9, |a, b| [1, 8].contains(&a.abs_diff(b))), vec![1000; 9]);
        let graph = Case { graph, weights, ..case }.dynamic(&meter);
        let (mut relaxation, mut bound) = (Relaxation::new(&graph), Weight::MAX);
        while !relaxation.is_cold() {
            bound = relaxation.improve(&graph).await;
        }
        assert!((4500..4510).contains(&bound), "{bound}");
    });
}

#[test]
fn a_merged_set_takes_the_better_side_of_each_part_of_the_difference() {
    let mut gains = 0;
    for seed in 0..500 {
        let Case { graph, weights, mut random, .. } = Case::new(seed);
        let [a, b] = [(); 2].map(|()| {
            let mut set = Vec::from_iter(0..graph.order() as u32);
            random.shuffle(&mut set);
            set.truncate(14);
            while let Some((_, other)) = graph.edge_within(&set) {
                set.retain(|&vertex| vertex as usize != other);
            }
            set
        });
        let weights = weights.into_iter().map(Score::from).collect();
        let problem = CliqueProblem::new(graph.into(), Some(weights), None);
        let merged = merge(&problem, &a, &b).0.solution;
        assert_eq!(problem.conflicts.edge_within(&merged), None);
        // Each part is a component of the graph on the two sets.
        let both = crate::simd::BitSet::of(problem.order(), &[&a[..], &b].concat());
        let side = |part: &[u32], set: &[u32]| {
            problem.score(&Vec::from_iter(part.iter().copied().filter(|own| set.contains(own))))
        };
        let expected: Score =
            problem.conflicts.components(&both).iter().map(|part| side(part, &a).max(side(part, &b))).sum();
        assert_eq!(problem.score(&merged), expected);
        gains += usize::from(expected > problem.score(&a).max(problem.score(&b)));
    }
    assert!(gains > 20, "{gains}");
}
