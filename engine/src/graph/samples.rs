//! Small graphs and brute force, for the tests of both crates.

use std::collections::HashMap;
use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Adjacency, Builder, Cores, DistanceMatrix, Entries, Generator};

/// Joins each pair `a < b` that `joined` accepts.
pub fn from_rule(order: usize, mut joined: impl FnMut(usize, usize) -> bool) -> Adjacency {
    let mut builder = Builder::new(order).unwrap();
    for (a, b) in (0..order).flat_map(|b| (0..b).map(move |a| (a, b))) {
        if joined(a, b) {
            builder.join(a, b);
        }
    }
    builder.finish()
}

pub fn random(order: usize, density: f64, seed: u64) -> Adjacency {
    Generator::new(order, seed).random(density).unwrap()
}

/// Draws the distance of each pair among at least two elements.
pub fn distances(order: usize, mut draw: impl FnMut() -> i64) -> DistanceMatrix {
    let (mut wide, mut range) = (vec![0; order * order], [i64::MAX, i64::MIN]);
    for (a, b) in (0..order).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let distance = draw();
        (wide[a * order + b], wide[b * order + a]) = (distance, distance);
        range = [range[0].min(distance), range[1].max(distance)];
    }
    let entries = match range[0].unsigned_abs().max(range[1].unsigned_abs()) {
        0..0x80 => Entries::Narrow(Arc::new(wide.iter().map(|&distance| distance as i8).collect())),
        0x80..0x8000_0000 => Entries::Medium(Arc::new(wide.iter().map(|&distance| distance as i32).collect())),
        _ => Entries::Wide(Arc::new(wide)),
    };
    DistanceMatrix { order, range, entries }
}

/// The conflicts of a random constraint problem with a planted solution, and the variable of each vertex. They are shuffled.
pub fn constraints(variables: usize, values: usize, seed: u64) -> (Adjacency, Vec<usize>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut places: Vec<usize> = (0..variables * values).collect();
    places.shuffle(&mut random);
    // Some pairs of variables have no constraint, and a few have very tight ones.
    let tightness: Vec<f64> = (0..variables * variables)
        .map(|_| 1.0 - 0.75_f64.powi((0..6).filter(|_| random.random_bool(0.12)).count() as i32))
        .collect();
    let graph = from_rule(places.len(), |a, b| {
        let (ours, theirs) = (places[a] / values, places[b] / values);
        let are_planted = places[a].is_multiple_of(values) && places[b].is_multiple_of(values);
        ours == theirs || !are_planted && random.random_bool(tightness[ours.min(theirs) * variables + ours.max(theirs)])
    });
    (graph, places.iter().map(|place| place / values).collect())
}

/// Every labelled graph of up to four vertices, and then random ones of up to twelve.
pub fn small_graphs() -> impl Iterator<Item = Adjacency> {
    let all = (0..=4_usize).flat_map(|order| {
        let edge_sets = 0..1 << (order * order.saturating_sub(1) / 2);
        edge_sets.map(move |edges: usize| from_rule(order, |a, b| edges >> (b * (b - 1) / 2 + a) & 1 == 1))
    });
    all.chain((0..40).map(|seed| random(5 + seed % 8, [0.2, 0.4, 0.5, 0.7, 0.9][seed % 5], seed as u64)))
}

/// The clique number, by trying every subset.
pub fn largest_clique(graph: &Adjacency) -> usize {
    let members = |subset: u32| (0..graph.order()).filter(move |&vertex| subset >> vertex & 1 == 1);
    let is_clique = |&subset: &u32| members(subset).all(|a| members(subset).all(|b| a == b || graph.has_edge(a, b)));
    (0..1 << graph.order()).filter(is_clique).map(|subset| subset.count_ones() as usize).max().unwrap()
}

/// The chromatic number, by trying every assignment.
pub fn fewest_colors(graph: &Adjacency) -> usize {
    fn extends(graph: &Adjacency, coloring: &mut Vec<usize>, colors: usize) -> bool {
        let vertex = coloring.len();
        let unused = coloring.iter().max().map_or(0, |highest| highest + 1);
        vertex == graph.order()
            || (0..colors.min(unused + 1)).any(|color| {
                coloring.truncate(vertex);
                let fits = (0..vertex).all(|other| coloring[other] != color || !graph.has_edge(vertex, other));
                coloring.push(color);
                fits && extends(graph, coloring, colors)
            })
    }
    // With the densest core first, a failure shows early.
    let order: Vec<u32> = Cores::of(graph).order.into_iter().rev().collect();
    let graph = &graph.induced(&order);
    (0..).find(|&colors| extends(graph, &mut Vec::new(), colors)).unwrap()
}

/// The most that a set without conflicts weighs, by trying each vertex in and out. There are at most 128.
pub fn heaviest_set(conflicts: &Adjacency, weights: &[i128]) -> i128 {
    fn best(rows: &[u128], weights: &[i128], left: u128, known: &mut HashMap<u128, i128>) -> i128 {
        let Some(vertex) = left.checked_ilog2().map(|vertex| vertex as usize) else { return 0 };
        known.get(&left).copied().unwrap_or_else(|| {
            let rest = left ^ 1 << vertex;
            let with = weights[vertex] + best(rows, weights, rest & !rows[vertex], known);
            let most = with.max(best(rows, weights, rest, known));
            known.insert(left, most);
            most
        })
    }
    let mut rows = vec![0; conflicts.order()];
    conflicts.for_edges(|a, b| rows[b] |= 1 << a);
    best(&rows, weights, !u128::MAX.unbounded_shl(rows.len() as u32), &mut HashMap::new())
}
