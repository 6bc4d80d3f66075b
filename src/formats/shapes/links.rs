//! Collects the edges of pairs and neighbor lists, with the vertices that have none.

use std::collections::HashSet;

use super::missing::{self, Likeness};
use crate::ReadOptions;
use crate::formats::multigraph::Multigraph;
use crate::formats::spelling;
use crate::graph::{Labels, Namer};

/// The vertices are tickets of the namer until [`name`](Self::name) has been called.
#[derive(Default)]
pub(super) struct Links {
    pub namer: Namer,
    pub pairs: Vec<[u32; 2]>,
    /// Vertices that are in the graph even if no pair has them.
    pub lone: Vec<u32>,
    /// Has the weights of the pairs.
    pub multigraph: Multigraph,
}

impl Links {
    pub fn new(options: &ReadOptions) -> Self {
        Self { multigraph: Multigraph::new(options), ..Self::default() }
    }

    /// Turns a pair with `NA` or the like into a vertex without an edge. In lists, whose first labels are all in
    /// `lone`, such a word is a name if it has a list of its own.
    pub fn drop_missing(&mut self, are_lists: bool, options: &ReadOptions, warnings: &mut Vec<String>) {
        let Self { namer, pairs, lone, multigraph } = self;
        let is_gap =
            |ticket, likeness| if are_lists { !lone.contains(&ticket) } else { is_gap(pairs, ticket, likeness) };
        let gaps = missing::tickets(namer, options, warnings, is_gap);
        if !gaps.is_empty() {
            let has_gap = |pair: &mut [u32; 2]| pair.iter().any(|end| gaps.contains(end));
            multigraph.retain(pairs.iter_mut().map(|pair| !has_gap(pair)));
            lone.extend(pairs.extract_if(.., has_gap).flatten().filter(|_| !are_lists));
            lone.retain(|ticket| !gaps.contains(ticket));
        }
    }

    /// Exchanges the tickets for vertices.
    pub fn name(&mut self, warnings: &mut Vec<String>) -> Labels {
        spelling::finish(
            std::mem::take(&mut self.namer),
            &mut [self.pairs.as_flattened_mut(), &mut self.lone],
            warnings,
        )
    }
}

/// A gap stays on one side. If it looks like a name, each of its partners must also have no other row, as after a
/// join of all vertices with their edges.
fn is_gap(pairs: &[[u32; 2]], ticket: u32, likeness: Likeness) -> bool {
    let partners = |side: usize| -> HashSet<u32> {
        pairs
            .iter()
            .filter(|pair| pair[side] == ticket && pair[1 - side] != ticket)
            .map(|pair| pair[1 - side])
            .collect()
    };
    let (of_first, of_second) = (partners(0), partners(1));
    let has_other_rows = || pairs.iter().any(|&[a, b]| b != ticket && of_second.contains(&a));
    match likeness {
        Likeness::Like => of_first.is_empty() && !has_other_rows(),
        _ => of_first.is_empty() || of_second.is_empty(),
    }
}
