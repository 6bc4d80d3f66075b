//! From an order of the vertices to a clique. Each decoder takes from the graph a subgraph in which that
//! order makes the largest clique easy to find (Dang and Moukrim, section 2).

use crate::simd::{BitMatrix, BitSet, bits};

pub(super) const NAMES: &[&str] = &["emtg", "vmtg", "cag"];

/// Returns the clique and the work. `decoder` is a place in [`NAMES`].
pub(super) fn decode(decoder: usize, graph: &BitMatrix, order: &[u32]) -> (Vec<u32>, usize) {
    [edge_maximal, vertex_maximal, circular_arcs][decoder](graph, order)
}

fn adjacent(graph: &BitMatrix, a: u32, b: u32) -> bool {
    !graph.get(a as usize, b as usize)
}

/// VMTG: from the right, keep each vertex whose kept neighbors are all adjacent to the nearest of them.
/// They then form a clique with it.
pub(super) fn vertex_maximal(graph: &BitMatrix, order: &[u32]) -> (Vec<u32>, usize) {
    let (mut kept, mut successors) = (BitSet::empty(order.len()), BitSet::empty(order.len()));
    let (mut sequence, mut best) = (Vec::new(), Vec::new());
    for &vertex in order.iter().rev() {
        successors.assign(&kept);
        successors.subtract(graph.row(vertex as usize));
        let nearest = sequence.iter().rev().find(|&&later| successors.contains(later as usize));
        if nearest.is_none_or(|&nearest| bits::count_common(&successors, graph.row(nearest as usize)) == 0) {
            if bits::count(&successors) >= best.len() {
                best = successors.vertices().chain([vertex]).collect();
            }
            kept.insert(vertex as usize);
            sequence.push(vertex);
        }
    }
    (best, order.len() * (15 + 6 * kept.len()))
}

/// EMTG: keep every vertex, with its edge to its nearest later neighbor and those to that one's kept
/// successors.
pub(super) fn edge_maximal(graph: &BitMatrix, order: &[u32]) -> (Vec<u32>, usize) {
    // Each vertex's clique, itself included, is a range of `members`.
    let (mut members, mut cliques) = (Vec::new(), vec![0..0; order.len()]);
    for (place, &vertex) in order.iter().enumerate().rev() {
        let start = members.len();
        if let Some(nearest) = (place + 1..order.len()).find(|&later| adjacent(graph, vertex, order[later])) {
            for index in cliques[nearest].clone() {
                if adjacent(graph, vertex, members[index]) {
                    members.push(members[index]);
                }
            }
        }
        members.push(vertex);
        cliques[place] = start..members.len();
    }
    let best = cliques.into_iter().max_by_key(ExactSizeIterator::len).unwrap_or_default();
    (members[best].to_vec(), 15 * order.len() + 3 * members.len())
}

/// CAG: on a circle, each vertex's arc reaches as far as it is adjacent to all that it passes. The arcs
/// over one place form a clique.
pub(super) fn circular_arcs(graph: &BitMatrix, order: &[u32]) -> (Vec<u32>, usize) {
    let count = order.len();
    let onward = |place: usize| order[place + 1..].iter().chain(&order[..place]);
    let lengths: Vec<usize> = (0..count)
        .map(|place| onward(place).take_while(|&&later| adjacent(graph, order[place], later)).count())
        .collect();
    let mut loads = vec![0_u32; 2 * count];
    for (place, length) in lengths.iter().enumerate() {
        loads[place..=place + length].iter_mut().for_each(|load| *load += 1);
    }
    let fullest = (0..count).max_by_key(|&place| loads[place] + loads[place + count]).unwrap_or(0);
    let covering = (0..count).filter(|&place| (fullest + count - place) % count <= lengths[place]);
    (covering.map(|place| order[place]).collect(), 20 * count + lengths.iter().sum::<usize>())
}
