//! Each search against brute force.

use super::*;
use crate::contract::{Interrupt, Score};
use crate::graph::{Adjacency, coloring, samples};
use crate::util::Random;

fn effort() -> Effort<'static> {
    Effort::new(None, Interrupt::default())
}

#[test]
fn the_heaviest_set_is_found_at_every_width() {
    let mut random = Random::new(1, 0);
    let wider =
        [(40, 0.2), (64, 0.5), (65, 0.6), (128, 0.8)].map(|(order, density)| samples::random(order, density, 1));
    for conflicts in samples::small_graphs().chain(wider) {
        for most in [0, 1, 5, 1_i128 << 100] {
            let draw = |_| if most == 1 { 1 } else { (random.fraction() * most as f64) as Score };
            let mut weights: Vec<Score> = (0..conflicts.order()).map(draw).collect();
            let excluded: Vec<u32> = (0..conflicts.order() as u32).filter(|_| random.chance(0.1)).collect();
            let given = (most != 1).then_some(&weights[..]);
            let set = heaviest_set(&conflicts, false, given, &excluded, &mut effort()).unwrap();
            assert_eq!(heaviest_set(&conflicts.complement(), true, given, &excluded, &mut effort()).unwrap(), set);
            assert!(conflicts.edge_within(&set).is_none() && set.iter().all(|vertex| !excluded.contains(vertex)));
            excluded.iter().for_each(|&vertex| weights[vertex as usize] = 0);
            let weight: Score = set.iter().map(|&vertex| weights[vertex as usize]).sum();
            assert_eq!(weight, samples::heaviest_set(&conflicts, &weights));
        }
    }
    let is_planted = |vertex: usize| vertex.is_multiple_of(17);
    let planted = samples::from_rule(256, |a, b| is_planted(a) && is_planted(b) || random.chance(0.2));
    assert!(heaviest_set(&planted, true, None, &[], &mut effort()).unwrap().into_iter().eq((0..256).step_by(17)));
}

#[test]
fn the_fewest_colors_are_found() {
    let larger = (0..200).map(|seed| samples::random(10 + seed % 12, 0.1 + 0.1 * (seed % 8) as f64, seed as u64));
    let odd_cycle = samples::from_rule(127, |a, b| b == a + 1 || b == a + 126);
    for graph in samples::small_graphs().chain(larger).chain([odd_cycle]) {
        let found = fewest_colors(&graph, false, &mut effort()).unwrap();
        assert!(coloring::is_valid(&graph, &found));
        let expected = if graph.order() == 127 { 3 } else { samples::fewest_colors(&graph) };
        assert_eq!(coloring::classes(&found).len(), expected);
        assert_eq!(fewest_colors(&graph.complement(), true, &mut effort()).unwrap(), found);
    }
}

/// Tries every color for every vertex, as long as the sum can still be the least.
fn try_sums(graph: &Adjacency, colors: &mut Vec<u32>, least: &mut u32) {
    let (vertex, sum) = (colors.len(), colors.iter().sum::<u32>());
    if vertex == graph.order() {
        return *least = sum.min(*least);
    }
    for color in 1..=graph.degrees()[vertex] + 1 {
        let fits = (0..vertex).all(|other| colors[other] != color || !graph.has_edge(vertex, other));
        if fits && sum + color + (graph.order() - vertex - 1) as u32 <= *least {
            colors.push(color);
            try_sums(graph, colors, least);
            colors.pop();
        }
    }
}

#[test]
fn the_least_sum_is_found() {
    let larger = (0..150).map(|seed| samples::random(8 + seed % 6, 0.1 + 0.1 * (seed % 4) as f64, seed as u64));
    // The smallest tree whose least sum takes three colors.
    let double_star = samples::from_rule(8, |a, b| a < 2 && (b == 1 || b % 2 == a));
    for graph in samples::small_graphs().filter(|graph| graph.order() < 10).chain(larger).chain([double_star]) {
        let (found, mut least) = (least_sum(&graph, false, &mut effort()).unwrap(), u32::MAX);
        try_sums(&graph, &mut Vec::new(), &mut least);
        assert!(coloring::is_valid(&graph, &found));
        assert_eq!(found.iter().map(|color| color + 1).sum::<u32>(), least);
    }
}

#[test]
fn the_most_diverse_choice_is_found() {
    let mut random = Random::new(1, 0);
    for (order, [least, range]) in
        (2..=12).flat_map(|order| [[0, 3], [-9, 12], [-50, 100], [-1 << 62, i64::MAX]].map(|span| (order, span)))
    {
        let matrix = samples::distances(order, || least + random.below(range as usize) as i64);
        let subsets =
            (0..1 << order).map(|bits| (0..order as u32).filter(|place| bits >> place & 1 == 1).collect::<Vec<_>>());
        let mut best = vec![Score::MIN; order + 1];
        subsets.for_each(|subset| best[subset.len()] = best[subset.len()].max(matrix.total(&subset)));
        for (size, best) in best.into_iter().enumerate() {
            let found = most_diverse(&matrix, size, &mut effort()).unwrap();
            assert_eq!((found.len(), matrix.total(&found)), (size, best));
        }
    }
}

#[test]
fn a_search_gives_up_at_its_limits() {
    assert_eq!(heaviest_set(&samples::random(128, 0.9, 1), true, None, &[], &mut effort()), None);
    assert_eq!(fewest_colors(&samples::random(128, 0.5, 1), false, &mut effort()), None);
    let (graph, mut full) = (samples::random(20, 0.5, 1), effort());
    let found = least_sum(&graph, false, &mut full).unwrap();
    let within = |steps| least_sum(&graph, false, &mut Effort::new(Some(steps), Interrupt::default()));
    assert_eq!([within(full.steps), within(full.steps - 1)], [Some(found), None]);
    let cancelled = Interrupt { deadline: None, cancel: Some(&std::sync::Arc::new(true.into())) };
    assert_eq!(least_sum(&graph, false, &mut Effort::new(None, cancelled)), None);
}
