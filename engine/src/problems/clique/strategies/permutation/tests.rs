//! Each decoder against brute force on the subgraph that the paper's definition gives.

use super::*;
use crate::graph::Adjacency;
use crate::graph::samples::{self, largest_clique};

/// Random graphs, each with its conflict matrix and a random order.
fn cases() -> impl Iterator<Item = (Adjacency, BitMatrix, Vec<u32>)> {
    (0..300).map(|seed| {
        let graph = samples::random(1 + seed as usize % 11, [0.3, 0.6, 0.85][seed as usize % 3], seed);
        let order = order_around(&[], graph.order(), &mut Random::new(seed, 1));
        let conflicts = graph.matrix().complement();
        (graph, conflicts, order)
    })
}

/// Whether every place's later neighbors are all adjacent: the order eliminates perfectly.
fn is_triangulated(places: usize, edge: impl Fn(usize, usize) -> bool) -> bool {
    (0..places).all(|a| (a + 1..places).all(|b| (b + 1..places).all(|c| !(edge(a, b) && edge(a, c)) || edge(b, c))))
}

#[test]
fn vmtg_finds_the_largest_clique_of_the_vertex_maximal_subgraph() {
    for (graph, conflicts, order) in cases() {
        let mut kept: Vec<u32> = Vec::new();
        for &vertex in order.iter().rev() {
            kept.insert(0, vertex);
            if !is_triangulated(kept.len(), |a, b| graph.has_edge(kept[a] as usize, kept[b] as usize)) {
                kept.remove(0);
            }
        }
        let (clique, _) = decoders::vertex_maximal(&conflicts, &order);
        assert_eq!(graph.gap_within(&clique), None);
        assert_eq!(clique.len(), largest_clique(&graph.induced(&kept)));
    }
}

#[test]
fn emtg_finds_the_largest_clique_of_the_edge_maximal_subgraph() {
    for (graph, conflicts, order) in cases() {
        let (by_place, places) = (graph.induced(&order), order.len());
        let mut kept = vec![vec![false; places]; places];
        for (a, b) in (0..places).rev().flat_map(|a| (a + 1..places).map(move |b| (a, b))) {
            kept[a][b] = by_place.has_edge(a, b);
            kept[a][b] &= is_triangulated(places, |a, b| kept[a][b]);
        }
        let (clique, _) = decoders::edge_maximal(&conflicts, &order);
        assert_eq!(graph.gap_within(&clique), None);
        assert_eq!(clique.len(), largest_clique(&samples::from_rule(places, |a, b| kept[a][b])));
    }
}

/// Arcs can meet in pairs all around the circle without sharing a place, and the paper's method does not
/// see such cliques. So the reference is the best of the interval graphs that cutting the circle gives.
#[test]
fn cag_finds_the_largest_clique_of_the_circle_cut_anywhere() {
    for (graph, conflicts, mut order) in cases() {
        let (clique, _) = decoders::circular_arcs(&conflicts, &order);
        let cuts = (0..order.len()).map(|_| {
            order.rotate_left(1);
            let by_place = graph.induced(&order);
            largest_clique(&samples::from_rule(order.len(), |a, b| {
                (a + 1..=b).all(|passed| by_place.has_edge(a, passed))
            }))
        });
        assert_eq!(Some(clique.len()), cuts.max());
        assert_eq!(graph.gap_within(&clique), None);
    }
}

#[test]
fn mox_keeps_places_of_the_mother_and_the_order_of_the_father() {
    let mut random = Random::new(1, 0);
    for run in 0..30 {
        let (mother, father) = (order_around(&[], 30, &mut random), order_around(&[], 30, &mut random));
        let child = mox(&mother, &father, run, &mut random);
        let moved: Vec<u32> = child.iter().zip(&mother).filter(|(a, b)| a != b).map(|(&vertex, _)| vertex).collect();
        assert!(moved.len() <= 30 - run);
        assert!(father.iter().filter(|vertex| moved.contains(vertex)).eq(&moved));
        assert_eq!(BitSet::of(30, &child), BitSet::full(30));
    }
}
