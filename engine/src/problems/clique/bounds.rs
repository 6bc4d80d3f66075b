//! Upper bounds on the score of a clique.

use crate::contract::{Interrupt, Score};
use crate::graph::Adjacency;
use crate::simd::{BitSet, bits};

/// Splits the vertices greedily into groups whose members all conflict with each other, and sums the
/// weights of their first vertices, which are the heaviest: a solution has at most one vertex of each.
/// In the input of `clique`, this is a coloring. When interrupted, each vertex that is left is a group.
pub(super) fn partition_bound(conflicts: &Adjacency, weights: Option<&[Score]>, interrupt: Interrupt<'_>) -> Score {
    // Rows of bits are quicker than adjacency arrays from one neighbor for each word on.
    let dense = conflicts.fits_matrix() && conflicts.density() > 1.0 / 64.0;
    let mut left = BitSet::full(conflicts.order());
    let (mut bound, mut interrupt) = (0, interrupt.paced());
    for seed in 0..conflicts.order() {
        if left.contains(seed) {
            bound += weights.map_or(1, |weights| weights[seed]);
            if interrupt.is_due_before(10 + 10 * conflicts.degrees()[seed] as usize) {
                continue;
            }
            if dense { fill_by_rows(conflicts, seed, &mut left) } else { fill_by_lists(conflicts, seed, &mut left) }
        }
    }
    bound
}

fn fill_by_rows(conflicts: &Adjacency, seed: usize, left: &mut BitSet) {
    let (mut joinable, mut next) = (left.clone(), Some(seed));
    while let Some(member) = next {
        left.remove(member);
        joinable.intersect(conflicts.matrix().row(member));
        next = bits::iter(&joinable).next();
    }
}

fn fill_by_lists(conflicts: &Adjacency, seed: usize, left: &mut BitSet) {
    let mut group = Vec::new();
    left.remove(seed);
    conflicts.for_neighbors(seed, |neighbor| {
        if left.contains(neighbor) && group.iter().all(|&member| conflicts.has_edge(member, neighbor)) {
            left.remove(neighbor);
            group.push(neighbor);
        }
    });
}
