//! Graphs that join the vertices which share a group, and that remember the groups.

use std::sync::Arc;

use engine::simd::{BitMatrix, BitSet, bits};

use super::{Adjacency, Builder, Graph, Labels, Lists};
use crate::Error;

impl Graph {
    /// Builds a graph on the vertices `0..vertices`, in which each two members of a group are adjacent. Every group
    /// counts for [`Sizes::Groups`](crate::Sizes::Groups) and as a [conflict](crate::Minimize::Conflicts), also one that
    /// repeats another or has a single member.
    ///
    /// ```
    /// // Three students, and the exams that each takes.
    /// let exams = chromaclique::Graph::from_groups(4, [vec![0, 1, 2], vec![2, 3], vec![3]])?;
    /// assert_eq!(exams.edge_count(), 4);
    /// # Ok::<(), chromaclique::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if a member is out of range, or there are too many vertices or edges.
    pub fn from_groups(
        vertices: usize,
        groups: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<Self, Error> {
        let (mut memberships, mut count) = (Vec::new(), 0);
        for members in groups {
            for member in members {
                if member >= vertices {
                    let fault = format!("member {member} of group {count} is out of range for {vertices} vertices");
                    return Err(Error::Usage(fault));
                }
                memberships.push([count as u32, member as u32]);
                Builder::admit_listed(memberships.len()).map_err(Error::Usage)?;
            }
            count += 1;
        }
        let [names, labels] = [count, vertices].map(|count| Labels::Counted { first: 0, count });
        Self::grouped(Lists::from_pairs(count, memberships.iter().copied()), "group", &names, labels)
            .map_err(Error::Usage)
    }

    /// If there are too many edges, the error names the largest group, as the `noun` with its label among the `names`.
    pub(crate) fn grouped(groups: Lists, noun: &str, names: &Labels, labels: Labels) -> Result<Self, String> {
        let order = labels.len();
        let largest = (0..groups.order()).map(|group| groups.of(group).len()).max().unwrap_or(0);
        // The builder starts a large graph as a list of pairs, which one such group would outgrow.
        let adjacency = if order <= Adjacency::MATRIX_LIMIT && largest > order / 8 {
            Adjacency::from_matrix(joined_by_words(&groups, order))
        } else {
            let mut builder = Builder::new(order)?;
            builder.join_groups(&groups, noun, names)?;
            builder.finish()
        };
        Ok(Self { groups: Some(Arc::new(groups)), ..Self::labelled(adjacency, labels, Vec::new()) })
    }
}

/// Each member's row takes its whole group at once, unless the group has fewer members than a row has words.
fn joined_by_words(groups: &Lists, order: usize) -> BitMatrix {
    let mut matrix = BitMatrix::new(order);
    for group in (0..groups.order()).map(|group| groups.of(group)) {
        let members = (group.len() > order / 64).then(|| BitSet::of(order, group));
        for member in group.iter().map(|&member| member as usize) {
            let row = matrix.row_mut(member);
            match &members {
                Some(all) => bits::words_mut(row).iter_mut().zip(bits::words(all)).for_each(|(own, more)| *own |= more),
                None => group.iter().for_each(|&other| bits::insert(row, other as usize)),
            }
            bits::remove(row, member);
        }
    }
    matrix
}
