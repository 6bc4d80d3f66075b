//! The search on graphs that are too large for one word, against the algorithm without pivots, tables or bounds.

use std::sync::Arc;

use super::*;
use crate::contract::{Interrupt, Score};
use crate::graph::{Adjacency, samples};
use crate::simd::Level;
use crate::util::Random;

fn plain(graph: &Adjacency, clique: &mut Vec<u32>, common: &[u32], all: &mut Vec<Vec<u32>>) {
    all.extend(common.is_empty().then(|| clique.clone()));
    let last = clique.last().copied();
    for &next in common.iter().filter(|&&next| Some(next) > last) {
        let rest = common.iter().copied().filter(|&other| graph.has_edge(next as usize, other as usize));
        clique.push(next);
        plain(graph, clique, &rest.collect::<Vec<_>>(), all);
        clique.pop();
    }
}

/// With turns of random lengths, after some of which parts of the search are given away.
fn search(query: &Query, goal: Goal, level: Level, random: &mut Random) -> Found {
    let instance = Arc::new(Instance::new(query.clone(), Interrupt::default()).unwrap());
    let (mut jobs, mut search, mut all) = (vec![instance.whole()], Search::new(instance, level), Found::default());
    while let Some(job) = jobs.pop() {
        search.take(job);
        while !search.is_done() {
            let found = search.turn_of(random.between([1.0, 2e4]) as usize, goal).unwrap();
            (0..found.len()).for_each(|index| all.push(found.get(index)));
            all.add_counts(&found);
            jobs.extend(std::iter::from_fn(|| search.split()).take([0, 0, 0, 1, 20][random.below(5)]));
        }
    }
    all
}

#[test]
fn each_clique_comes_once_however_the_search_is_divided() {
    let mut random = Random::new(1, 0);
    let graphs = [
        samples::random(90, 0.55, 1),
        samples::random(330, 0.22, 2),
        samples::random(700, 0.03, 3),
        // A sparse graph with hubs, and a core whose vertices have more than 64 lower neighbors.
        samples::from_rule(1500, |a, b| {
            random.chance(if a < 2 {
                0.6
            } else if b < 260 {
                if a % 2 == b % 2 { 0.02 } else { 0.7 }
            } else {
                0.004
            })
        }),
    ];
    for (graph, level) in graphs.into_iter().zip(Level::available().into_iter().cycle()) {
        let (graph, mut all) = (Arc::new(graph), Vec::new());
        plain(&graph, &mut Vec::new(), &(0..graph.order() as u32).collect::<Vec<_>>(), &mut all);
        let weights: Vec<Score> = (0..graph.order()).map(|_| random.below(10) as Score).collect();
        let query = Query { graph, complement: false, weights: Some(weights), containing: Vec::new() };
        let size = all.iter().map(Vec::len).max().unwrap() - 1;
        let weight = all.iter().map(|clique| query.score(clique)).max().unwrap() * 3 / 4;
        for (size, weight) in [(0, 0), (size, 0), (0, weight), (size, weight)] {
            let wanted = all.iter().filter(|clique| clique.len() >= size && query.score(clique) >= weight);
            let [listed, counted] = [true, false]
                .map(|lists| search(&query, Goal { floor: Floor { size, weight }, lists }, level, &mut random));
            let mut cliques: Vec<&[u32]> = (0..listed.len()).map(|index| listed.get(index)).collect();
            cliques.sort_unstable();
            assert!(cliques.iter().eq(wanted), "{} vertices, {size}, {weight}", query.graph.order());
            for (size, &count) in counted.sizes.iter().enumerate() {
                assert_eq!(cliques.iter().filter(|clique| clique.len() == size).count() as u64, count);
            }
            assert_eq!(counted.sizes.iter().sum::<u64>(), cliques.len() as u64);
        }
    }
}

#[test]
fn cliques_of_thousands_of_vertices_need_no_deep_stack() {
    // Three of the vertices lack an edge to one other each.
    let graph = Arc::new(samples::from_rule(2000, |a, b| b != a + 1000 || a >= 3));
    let query = Query { graph, complement: false, weights: None, containing: Vec::new() };
    let level = *Level::available().last().unwrap();
    let found = search(&query, Goal { floor: Floor::default(), lists: true }, level, &mut Random::new(1, 0));
    assert_eq!((0..found.len()).map(|index| found.get(index).len()).collect::<Vec<_>>(), [1997; 8]);
}
