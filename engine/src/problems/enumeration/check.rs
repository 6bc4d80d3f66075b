//! Checks listed cliques against the input, with nothing that the search has built.

use super::{Found, Query};
use crate::simd::BitSet;

/// Rows of bits are used if they have at most this many vertices for each neighbor of an average vertex.
const BITS_FOR_A_NEIGHBOR: f64 = 256.0;

impl Found {
    /// Whether each is a maximal clique. It then sorts the members of each.
    pub(super) fn verify_and_sort(&mut self, query: &Query) -> bool {
        let graph = &query.graph;
        let is_dense =
            graph.built_matrix().is_some() && graph.order() as f64 <= BITS_FOR_A_NEIGHBOR * graph.mean_degree();
        let is_valid = self.len() == 0
            || if is_dense || query.complement { self.check_by_rows(query) } else { self.check_by_lists(query) };
        let mut start = 0;
        for &end in &self.ends {
            self.members[std::mem::replace(&mut start, end)..end].sort_unstable();
        }
        is_valid
    }

    fn check_by_rows(&self, query: &Query) -> bool {
        let matrix = query.graph.matrix();
        let allowed: Vec<u32> = (0..matrix.order() as u32).filter(|&vertex| query.allows(vertex)).collect();
        let allowed = BitSet::of(matrix.order(), &allowed);
        let mut common = allowed.clone();
        (0..self.len()).all(|index| {
            common.assign(&allowed);
            let is_clique = self.get(index).iter().map(|&member| member as usize).all(|member| {
                let fits = common.contains(member);
                if query.complement {
                    common.subtract(matrix.row(member));
                    common.remove(member);
                } else {
                    common.intersect(matrix.row(member));
                }
                fits
            });
            is_clique && common.vertices().next().is_none()
        })
    }

    /// Cliques that follow each other mostly start alike, so the common neighbors of each prefix are kept.
    fn check_by_lists(&self, query: &Query) -> bool {
        let (lists, mut previous) = (query.graph.lists(), &[][..]);
        let (mut common, mut spans) = (Vec::<u32>::new(), Vec::<std::ops::Range<usize>>::new());
        (0..self.len()).all(|index| {
            let clique = self.get(index);
            spans.truncate(clique.iter().zip(previous).take_while(|(a, b)| a == b).count());
            common.truncate(spans.last().map_or(0, |span| span.end));
            previous = clique;
            for &member in &clique[spans.len()..] {
                let (neighbors, start) = (lists.of(member as usize), common.len());
                match spans.last().cloned() {
                    None if query.allows(member) => {
                        common.extend(neighbors.iter().filter(|&&other| query.allows(other)))
                    }
                    Some(span) if common[span.clone()].binary_search(&member).is_ok() => {
                        if span.len() <= neighbors.len() {
                            for place in span {
                                common.extend(neighbors.binary_search(&common[place]).map(|at| neighbors[at]));
                            }
                        } else {
                            for other in neighbors {
                                common.extend(common[span.clone()].binary_search(other).map(|_| *other));
                            }
                        }
                    }
                    _ => return false,
                }
                spans.push(start..common.len());
            }
            spans.last().is_some_and(|span| span.is_empty())
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::graph::{Adjacency, Lists};

    #[test]
    fn only_maximal_cliques_pass() {
        // A triangle with a tail.
        let graph = Arc::new(Adjacency::from_lists(Lists::from_edges(4, vec![[0, 1], [1, 2], [0, 2], [2, 3]])));
        let query = Query { graph, complement: false, weights: None, containing: Vec::new() };
        let cases: [(&[u32], bool); 6] = [
            (&[3, 2], true),
            (&[2, 0, 1], true),
            (&[2, 0], false),
            (&[2, 0, 3], false),
            (&[2, 3, 3], false),
            (&[], false),
        ];
        for (clique, is_maximal) in cases {
            let mut found = Found::default();
            found.push(&[2, 0, 1]);
            found.push(clique);
            assert_eq!([found.check_by_lists(&query), found.check_by_rows(&query)], [is_maximal; 2], "{clique:?}");
        }
    }
}
