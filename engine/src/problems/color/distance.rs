//! The partition distance: how many vertices must change class to turn one coloring into another.

use crate::graph::coloring;

/// Pairs the classes greedily, largest overlap first, where the exact distance needs an assignment
/// algorithm. The result is never too small, and exact if every class keeps most of its vertices,
/// which covers the close pairs that matter.
pub fn partition_distance(a: &[u32], b: &[u32]) -> usize {
    let (colors_a, colors_b) = (coloring::count(a), coloring::count(b));
    // Chains the vertices of each class of `a`, to visit them class by class without allocating for each.
    let (mut firsts, mut nexts) = (vec![usize::MAX; colors_a], Vec::with_capacity(a.len()));
    for (vertex, &color) in a.iter().enumerate() {
        nexts.push(std::mem::replace(&mut firsts[color as usize], vertex));
    }
    let members = |class: usize| {
        let valid = |vertex: usize| (vertex != usize::MAX).then_some(vertex);
        let nexts = &nexts;
        std::iter::successors(valid(firsts[class]), move |&vertex| valid(nexts[vertex]))
            .map(|vertex| b[vertex] as usize)
    };
    let mut shared = vec![0; colors_b];
    let mut by_overlap: Vec<Vec<(u32, u32)>> = Vec::new();
    for class in 0..colors_a {
        members(class).for_each(|other| shared[other] += 1);
        for other in members(class) {
            let overlap = std::mem::take(&mut shared[other]);
            by_overlap.resize_with(by_overlap.len().max(overlap + 1), Vec::new);
            by_overlap[overlap].push((class as u32, other as u32));
        }
    }
    let (mut paired_a, mut paired_b, mut kept) = (vec![false; colors_a], vec![false; colors_b], 0);
    for (overlap, pairs) in by_overlap.iter().enumerate().skip(1).rev() {
        for (class, other) in pairs.iter().map(|&(class, other)| (class as usize, other as usize)) {
            if !paired_a[class] && !paired_b[other] {
                (paired_a[class], paired_b[other]) = (true, true);
                kept += overlap;
            }
        }
    }
    a.len() - kept
}
