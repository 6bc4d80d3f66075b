//! Finds the variables of a constraint problem in its conflict graph. The values of one variable all conflict with each
//! other, so a solution has at most one vertex of each such *group*.

use super::construction;
use crate::graph::{Adjacency, limits};
use crate::simd::{BitSet, bits};
use crate::util::Random;

/// A group's vertices are the bits of a word.
const LARGEST: usize = 64;
// The next three were chosen, not measured.
/// With smaller groups on average, the searches over sets do better.
const SMALLEST: usize = 6;
/// There may be this many groups for each vertex of a greedy set. With more, most of them would stay empty.
const MOST_FOR_A_MEMBER: f64 = 1.7;
/// The times that the groups below the largest size are split anew.
const REPAIRS: usize = 8;

/// Splits the vertices into groups, if they fall into about as few as a solution has members.
pub(super) fn find(conflicts: &Adjacency) -> Option<Vec<Vec<u32>>> {
    let order = conflicts.order();
    if order == 0 || order > limits::SEARCH_VERTICES || conflicts.mean_degree() < SMALLEST as f64 {
        return None;
    }
    let by_members = MOST_FOR_A_MEMBER * construction::by_static_degree(conflicts).len() as f64;
    let most = (by_members as usize).min(order / SMALLEST).min(limits::GROUP_MASKS / order);
    let mut groups = split(conflicts, Vec::from_iter(0..order as u32), most)?;
    // Two variables with many conflicts between them may have been mixed, and are then in pieces.
    let mut random = Random::new(0, 0);
    for _ in 0..REPAIRS {
        let largest = groups.iter().map(Vec::len).max()?;
        let pieces: Vec<_> = groups.extract_if(.., |group| group.len() < largest).collect();
        let mut seeds = pieces.concat();
        random.shuffle(&mut seeds);
        groups.extend(split(conflicts, seeds, pieces.len()).unwrap_or(pieces));
    }
    Some(groups)
}

/// Makes at most `most` groups of these vertices. Each that is still left in its turn starts one.
fn split(conflicts: &Adjacency, vertices: Vec<u32>, most: usize) -> Option<Vec<Vec<u32>>> {
    let (mut left, mut groups, mut covered) = (BitSet::of(conflicts.order(), &vertices), Vec::new(), 0);
    for &seed in &vertices {
        if left.contains(seed as usize) {
            let group = grow_group(conflicts, seed as usize, &mut left);
            covered += group.len();
            groups.push(group);
            // Most graphs are given up at once, when the groups so far have half the size that they need.
            if groups.len() > most || 2 * covered * most < groups.len() * vertices.len() {
                return None;
            }
        }
    }
    Some(groups)
}

/// Takes a group out of `left`. The seed's neighbors join in the order of how many neighbors they share with it.
fn grow_group(conflicts: &Adjacency, seed: usize, left: &mut BitSet) -> Vec<u32> {
    let (matrix, mut joinable) = (conflicts.matrix(), left.clone());
    joinable.intersect(matrix.row(seed));
    let mut neighbors: Vec<usize> = bits::iter(&joinable).collect();
    neighbors
        .sort_by_cached_key(|&neighbor| std::cmp::Reverse(bits::count_common(matrix.row(neighbor), matrix.row(seed))));
    let mut group = vec![seed as u32];
    for neighbor in neighbors {
        if joinable.contains(neighbor) && group.len() < LARGEST {
            joinable.intersect(matrix.row(neighbor));
            group.push(neighbor as u32);
        }
    }
    group.iter().for_each(|&member| left.remove(member as usize));
    group
}
