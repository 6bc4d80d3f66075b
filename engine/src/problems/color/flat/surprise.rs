//! The *surprise* of an independent set is minus the logarithm of the number of sets that a random graph would be expected to
//! have of its size, and in which no vertex has more neighbors than in it.

use crate::graph::{Adjacency, chance};
use crate::simd::{BitSet, bits};

pub(super) fn work(graph: &Adjacency) -> usize {
    graph.order() * (3 + graph.order() / 64)
}

/// A set gains nothing by being larger than a random graph would have: extraction is for those.
pub(super) fn of(set: &[u32], graph: &Adjacency) -> f64 {
    let (order, size, members) = (graph.order(), set.len(), BitSet::of(graph.order(), set));
    let most = (0..order).map(|vertex| bits::count_common(graph.matrix().row(vertex), &members)).max().unwrap_or(0);
    let density = graph.density().clamp(1e-9, 1.0 - 1e-9);
    let (ln_edge, ln_gap) = (libm::log(density), libm::log(1.0 - density));
    let ln_chance = |count: usize| {
        chance::ln_choices(size as f64, count as f64) + count as f64 * ln_edge + (size - count) as f64 * ln_gap
    };
    let within: f64 = (0..=most).map(|count| libm::exp(ln_chance(count))).sum();
    let ln_sets = chance::ln_sets(order as f64, density, size as f64);
    -((order - size) as f64) * libm::log(within) - ln_sets.max(0.0)
}
