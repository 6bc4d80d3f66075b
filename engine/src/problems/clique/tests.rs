//! The parts of the clique strategies against their definitions. `api::tests` runs each strategy whole.

use super::construction::{self, Construction};
use super::strategies::k_swap;
use super::*;
use crate::contract::Turn;
use crate::graph::samples::{self, largest_clique};
use crate::simd::{Counters, Level, dispatch};

fn construct(conflicts: &Adjacency, name: &str) -> Vec<u32> {
    let mut construction =
        Construction::new(conflicts, construction::NAMES.iter().position(|&known| known == name).unwrap());
    // Short turns, so that it has to resume.
    while !dispatch!(Level::available()[0], |simd| construction.advance(
        simd,
        conflicts.matrix(),
        &mut Turn::new(50, 3)
    )) {}
    construction.clique.sort_unstable();
    construction.clique
}

/// The constructors as the paper tells them, on the input graph.
fn by_definition(graph: &Adjacency, name: &str) -> Vec<u32> {
    let adjacent = |a: u32, b: u32| graph.has_edge(a as usize, b as usize);
    let degree = |vertex: u32, among: &[u32]| among.iter().filter(|&&other| adjacent(vertex, other)).count();
    let all: Vec<u32> = (0..graph.order() as u32).collect();
    let (mut left, mut clique) = (all.clone(), Vec::new());
    if name.starts_with("sd") {
        clique = all.clone();
        while graph.gap_within(&clique).is_some() {
            let worst = *clique.iter().min_by_key(|&&vertex| degree(vertex, &clique)).unwrap();
            clique.retain(|&vertex| vertex != worst);
        }
        left.retain(|&vertex| name == "sd-ext-won" && degree(vertex, &clique) == clique.len());
    }
    while !left.is_empty() {
        let among: &[u32] = if name == "ld-bin" {
            &left
        } else if name == "ld-bio" {
            &all
        } else {
            &[]
        };
        let best = *left.iter().min_by_key(|&&vertex| std::cmp::Reverse(degree(vertex, among))).unwrap();
        clique.push(best);
        left.retain(|&vertex| adjacent(vertex, best));
    }
    clique.sort_unstable();
    clique
}

#[test]
fn each_constructor_follows_its_definition() {
    for seed in 0..30 {
        let graph = samples::random(1 + 3 * seed, [0.2, 0.5, 0.9][seed % 3], seed as u64);
        for name in construction::NAMES {
            assert_eq!(construct(&graph.complement(), name), by_definition(&graph, name), "{name}");
        }
        let mut opening = construction::by_static_degree(&graph.complement());
        opening.sort_unstable();
        assert_eq!(opening, by_definition(&graph, "ld-bio"));
    }
}

#[test]
fn the_lookup_table_is_exact_up_to_six_vertices_and_maximal_beyond() {
    for graph in samples::small_graphs().chain((0..500).map(|seed| samples::random(6, 0.6, seed))) {
        let clique = k_swap::quasi_exact(&graph.matrix().complement(), (0..graph.order() as u32).collect());
        assert_eq!(graph.gap_within(&clique), None);
        assert!(
            (0..graph.order() as u32)
                .all(|vertex| graph.gap_within(&[clique.as_slice(), &[vertex]].concat()).is_some())
        );
        assert!(graph.order() > 6 || clique.len() == largest_clique(&graph));
    }
}

#[test]
fn the_best_k_swap_is_the_one_that_exhaustive_search_finds() {
    let mut gains = Vec::new();
    for seed in 0..400 {
        let graph = samples::random(22, 0.7, seed);
        let (conflicts, clique) = (graph.complement(), by_definition(&graph, "fv-bio"));
        let replacements = |&member: &u32| -> Vec<u32> {
            let fits = |vertex: u32| {
                clique.iter().all(|&other| graph.has_edge(vertex as usize, other as usize) == (other != member))
            };
            (0..22).filter(|&vertex| vertex != member && fits(vertex)).collect()
        };
        if clique.iter().any(|member| replacements(member).len() > 6) {
            continue;
        }
        let largest = clique.iter().map(|member| largest_clique(&graph.induced(&replacements(member)))).max().unwrap();
        let mut counters = Counters::new(22);
        let swap = dispatch!(Level::available()[0], |simd| {
            counters.load(simd, conflicts.matrix(), &clique);
            k_swap::best_swap(simd, conflicts.matrix(), &counters)
        });
        assert_eq!(swap.as_ref().map_or(1, |(_, entering)| entering.len()), largest.max(1));
        if let Some((leaving, entering)) = swap {
            let result: Vec<u32> =
                clique.iter().copied().filter(|&member| member as usize != leaving).chain(entering).collect();
            assert_eq!(graph.gap_within(&result), None);
            gains.push(largest);
        }
    }
    assert!(gains.contains(&2) && gains.contains(&3), "the cases include swaps for two and for three");
}

#[test]
fn the_bound_never_cuts_off_a_largest_clique() {
    for graph in samples::small_graphs() {
        assert!(
            bounds::partition_bound(&graph.complement(), None, Default::default()) >= largest_clique(&graph) as Score
        );
        // Vertices without edges make it sparse, so that the lists are used.
        let padded = samples::from_rule(100, |a, b| b < graph.order() && graph.has_edge(a, b));
        assert!(
            bounds::partition_bound(&padded, None, Default::default()) as usize
                >= 100 - graph.order() + largest_clique(&graph.complement())
        );
    }
}

#[test]
fn the_variables_of_a_shuffled_constraint_problem_are_found_and_none_in_a_random_graph() {
    for seed in 0..20 {
        let (conflicts, variable_of) = samples::constraints(30, [15, 20, 25, 30, 64][seed % 5], seed as u64);
        let groups = groups::find(&conflicts).unwrap();
        assert_eq!((groups.len(), groups.concat().len()), (30, conflicts.order()));
        let is_one_variable =
            |group: &Vec<u32>| group.iter().all(|&own| variable_of[own as usize] == variable_of[group[0] as usize]);
        assert!(groups.iter().all(is_one_variable));
        assert_eq!(groups::find(&samples::random(300, 0.1 + 0.04 * seed as f64, 1)), None);
    }
}
