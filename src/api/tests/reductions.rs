//! The reductions with their lifting, and every bound that a run reports, against brute force.

use super::*;
use crate::{Graph, Options, Problem, Run, Solution, Value};
use engine::contract::ReductionBudget;
use engine::graph::coloring;
use engine::problems::clique::{Kernel, Rules};
use engine::problems::color::Reduction;

/// Sparse graphs with what the rules look for: twins, cliques, bipartite parts and components.
fn reducible(seed: u64, most_vertices: usize) -> Adjacency {
    let (mut random, order) = (Random::new(seed, 2), 6 + seed as usize / 5 % (most_vertices - 5));
    let plain = samples::random(order, [1.5, 2.5, 3.5, 5.0][random.below(4)] / order as f64, seed);
    let (originals, cut): (Vec<usize>, _) =
        ((0..order).map(|vertex| if random.chance(0.2) { random.below(order) } else { vertex }).collect(), order / 2);
    samples::from_rule(order, |a, b| match seed % 5 {
        0 => plain.has_edge(originals[a], originals[b]),
        1 => plain.has_edge(originals[a], originals[b]) || originals[a] == originals[b],
        2 => (a < cut) != (b < cut) && random.chance(0.35),
        3 => (a < cut) == (b < cut) && random.chance(0.45),
        _ => plain.has_edge(a, b),
    })
}

fn random_set(graph: &Adjacency, random: &mut Random) -> Vec<u32> {
    let mut set: Vec<u32> = Vec::new();
    for vertex in (0..3 * graph.order()).map(|_| random.below(graph.order())) {
        if set.iter().all(|&member| member as usize != vertex && !graph.has_edge(vertex, member as usize)) {
            set.push(vertex as u32);
        }
    }
    set
}

#[test]
fn a_kernel_keeps_the_best_set_and_any_of_its_sets_lifts_to_a_valid_one() {
    let mut sizes = Vec::new();
    for seed in 0..6000 {
        let (graph, mut random) = (Arc::new(reducible(seed, 28)), Random::new(seed, 3));
        let weights: Vec<Score> =
            (0..graph.order()).map(|_| if seed % 3 == 0 { random.below(6) as Score } else { 1 }).collect();
        let rules = if seed % 4 == 0 { Rules::Gentle } else { Rules::All };
        let (kernel, reduced) =
            Kernel::of(&graph, (seed % 3 == 0).then_some(&weights), rules, ReductionBudget::new(None, None)).unwrap();
        let inner_weights = reduced.weights.unwrap_or_else(|| vec![1; kernel.kept.len()]);
        let inner_best = samples::heaviest_set(&reduced.conflicts, &inner_weights);
        assert_eq!(kernel.offset + inner_best, samples::heaviest_set(&graph, &weights), "{seed}");
        assert!(reduced.bound >= inner_best, "{seed}");

        let weigh = |set: &[u32], weights: &[Score]| set.iter().map(|&vertex| weights[vertex as usize]).sum::<Score>();
        let inner = random_set(&reduced.conflicts, &mut random);
        let mut named: Vec<u32> = inner.iter().map(|&vertex| kernel.kept[vertex as usize]).collect();
        named.sort_unstable();
        let lifted = kernel.lift(&named);
        assert_eq!(
            (graph.edge_within(&lifted), weigh(&lifted, &weights)),
            (None, kernel.offset + weigh(&inner, &inner_weights)),
            "{seed}"
        );
        assert_eq!(kernel.lower(&lifted), named, "{seed}");

        let foreign = random_set(&graph, &mut random);
        let returned = kernel.lift(&kernel.lower(&foreign));
        assert_eq!(graph.edge_within(&returned), None, "{seed}");
        assert!(rules == Rules::All || weigh(&returned, &weights) >= weigh(&foreign, &weights), "{seed}");
        sizes.push(kernel.kept.len());
    }
    assert!(sizes.iter().filter(|&&size| size == 0).count() > 3000 && sizes.iter().any(|&size| size > 10));
}

#[test]
fn the_linear_relaxation_solves_a_bipartite_graph_that_no_local_rule_touches() {
    let torus = samples::from_rule(400, |a, b| {
        let apart = |x: usize, y: usize| x.abs_diff(y).min(20 - x.abs_diff(y));
        apart(a / 20, b / 20) + apart(a % 20, b % 20) == 1
    });
    let (kernel, _) = Kernel::of(&Arc::new(torus), None, Rules::Gentle, ReductionBudget::new(None, None)).unwrap();
    assert_eq!((kernel.kept.len(), kernel.offset), (0, 200));
}

#[test]
fn a_reduced_graph_needs_as_many_colors_and_its_colorings_lift() {
    for seed in 0..3000 {
        let graph = reducible(seed, 18);
        let fewest = samples::fewest_colors(&graph);
        let graph = Arc::new(if seed % 2 == 0 { graph } else { Adjacency::from_lists(graph.lists().clone()) });
        for least in 1..=fewest {
            let reduction = Reduction::of(&graph, least, ReductionBudget::new(None, None));
            let kernel = reduction.kernel(&graph);
            assert_eq!(samples::fewest_colors(&kernel).max(least), fewest, "{seed}");
            let inner = engine::problems::color::dsatur::color(&kernel);
            let lifted = reduction.lift(&graph, &inner);
            assert!(coloring::is_valid(&graph, &lifted), "{seed}");
            assert_eq!(coloring::count(&lifted), coloring::count(&inner).max(least), "{seed}");
        }
    }
}

#[test]
fn every_bound_of_a_run_is_true_and_the_last_is_the_optimum() {
    for seed in 0..1500 {
        let mut random = Random::new(seed, 4);
        let adjacency = match seed % 3 {
            0 => samples::random(16, 0.5, seed),
            1 if seed % 4 == 0 => samples::random(110, 0.028, seed),
            _ => reducible(seed, 18),
        };
        let problem =
            [Problem::Clique, Problem::IndependentSet, Problem::VertexCover, Problem::Color][seed as usize % 4];
        let weights: Vec<Score> =
            (0..adjacency.order()).map(|_| if seed % 5 < 2 { random.below(9) as Score } else { 1 }).collect();
        let optimum = Value::whole(match problem {
            Problem::Clique => samples::heaviest_set(&adjacency.complement(), &weights),
            Problem::IndependentSet => samples::heaviest_set(&adjacency, &weights),
            Problem::VertexCover => weights.iter().sum::<Score>() - samples::heaviest_set(&adjacency, &weights),
            _ => samples::fewest_colors(&adjacency) as Score,
        });
        let start = random_set(&adjacency, &mut random).into_iter().map(|vertex| vertex as usize).collect();
        let initial = (problem == Problem::IndependentSet).then_some(Solution::Vertices(start));
        let graph = Graph::new(adjacency, 0, Vec::new()).with_weights(weights.into_iter().map(Value::whole)).unwrap();
        let first = initial.as_ref().map(|initial| crate::verify(problem, &graph, initial).unwrap());
        let options = Options { time_limit: None, threads: Some(1), initial, team_only: true, ..Options::default() };
        let outcome = Run::new(problem, &graph, &options).solve().unwrap();
        assert_eq!((outcome.value, outcome.optimal, outcome.gap()), (optimum, true, Some(0.into())), "{seed}");
        let is_true = |bound: Value| if problem.is_minimized() { bound <= optimum } else { bound >= optimum };
        assert!(outcome.history.iter().all(|row| is_true(row.bound.unwrap()) && Some(row.value) >= first), "{seed}");
    }
}
