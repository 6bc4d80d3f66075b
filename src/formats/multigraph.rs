//! Collects a file's edges one by one, with their weights, for the colorings in which parallel edges count.
//!
//! `a b` followed by `b a` is either one edge that is listed from both its ends, or two edges, such as a game at home
//! and one away. The format mostly tells which. Where it does not, a warning says which reading was taken.

use std::collections::HashSet;
use std::sync::Arc;

use super::table::{Notation, is_missing};
use super::text::{self, counted, quoted};
use crate::graph::{Builder, EdgeList, Labels};
use crate::{Error, Graph, ReadOptions, Value};

/// How a format lists an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    /// Once.
    Once,
    /// Once, or in some files each from both its ends.
    OnceOrMirrored,
    /// From one end or both, as a matrix does.
    ByEnds,
}

/// It does nothing unless the options ask for it.
#[derive(Clone, Default)]
pub(super) struct Multigraph {
    is_wanted: bool,
    takes_weights: bool,
    mirrored: Option<bool>,
    /// Whether the file says that a repeated edge is the same edge.
    is_simple: bool,
    pub ends: Vec<[u32; 2]>,
    /// By the places of the edges. Those at the end may be left out.
    weights: Vec<Option<Value>>,
    /// Whether the file has weights other than 1 that are not taken.
    ignores_weights: bool,
    /// The first fault of a weight, with its line.
    fault: Option<(u64, String)>,
    /// How a table writes its numbers.
    pub notation: Option<Notation>,
}

impl Multigraph {
    pub fn new(options: &ReadOptions) -> Self {
        let (is_wanted, takes_weights) = (options.parallel_edges || options.edge_weights, options.edge_weights);
        Self { is_wanted, takes_weights, mirrored: options.mirrored, ..Self::default() }
    }

    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    pub fn forbid_parallel(&mut self) {
        self.is_simple = true;
    }

    /// Adds an edge, with the word for its weight if it has one.
    #[inline]
    pub fn add(&mut self, a: usize, b: usize, weight: Option<&[u8]>, line: u64) -> Result<(), String> {
        if !self.is_wanted || a == b {
            return Ok(());
        }
        weight.inspect(|word| self.weigh(self.ends.len(), word, line));
        self.ends.push([a as u32, b as u32]);
        Builder::admit_listed(self.ends.len())
    }

    /// Gives the edge at this place its weight, in place of any that it had.
    pub fn weigh(&mut self, place: usize, word: &[u8], line: u64) {
        let word = word.trim_ascii();
        if !self.is_wanted || is_missing(word) {
            return;
        } else if !self.takes_weights {
            return self.ignores_weights |= text::real(word).is_some_and(|weight| weight != 1.0);
        }
        match self.parse(word) {
            Ok(weight) => {
                self.weights.resize(self.weights.len().max(place + 1), None);
                self.weights[place] = Some(weight);
            }
            Err(cause) => drop(self.fault.get_or_insert((line, cause + "; --weights unit counts each edge as 1"))),
        }
    }

    fn parse(&self, word: &[u8]) -> Result<Value, String> {
        let refusal = |fault| format!("the edge's weight {fault}: found {}", quoted(word));
        let weight = match self.notation {
            Some(notation) => notation.value(word, "the edge's weight")?,
            None => Value::parse(word, false).map_err(refusal)?,
        };
        EdgeList::refusal(weight).map_or(Ok(weight), |fault| Err(refusal(fault)))
    }

    /// For a reader that names the line itself.
    pub fn take_fault(&mut self) -> Result<(), String> {
        self.fault.take().map_or(Ok(()), |(_, cause)| Err(cause))
    }

    /// Keeps the weights of those edges that `is_kept` has a yes for, in order.
    pub fn retain(&mut self, mut is_kept: impl Iterator<Item = bool>) {
        self.weights.retain(|_| is_kept.next().unwrap_or(true));
    }

    /// For a reader that has its own list of the edges, to whose places the weights belong.
    pub fn assemble(
        mut self,
        labels: Labels,
        edges: Vec<[u32; 2]>,
        listing: Listing,
        file: &str,
    ) -> Result<Graph, Error> {
        if self.is_wanted {
            self.ends.clone_from(&edges);
        }
        self.attach(Graph::assemble(labels, edges).map_err(|cause| Error::input(file, None, cause))?, listing, file)
    }

    /// Gives the graph its list of edges.
    pub fn attach(mut self, mut graph: Graph, listing: Listing, file: &str) -> Result<Graph, Error> {
        if let Some((line, cause)) = self.fault {
            return Err(Error::input(file, Some(line), cause));
        } else if !self.is_wanted {
            return Ok(graph);
        }
        let mut is_kept: Vec<bool> = self.ends.iter().map(|[a, b]| a != b).collect();
        if self.is_simple {
            let mut seen = HashSet::new();
            self.ends
                .iter()
                .zip(&mut is_kept)
                .rev()
                .for_each(|(&[a, b], kept)| *kept &= seen.insert([a.min(b), a.max(b)]));
        } else {
            graph.warnings.extend(self.merge_mirrors(&mut is_kept, listing));
        }
        let kept = || (0..is_kept.len()).filter(|&place| is_kept[place]);
        let weighted = kept().filter(|&place| self.weight(place).is_some()).count();
        let list = EdgeList {
            ends: kept().map(|place| self.ends[place]).collect(),
            weights: (weighted > 0).then(|| kept().map(|place| self.weight(place).unwrap_or(1.into())).collect()),
        };
        if (1..list.ends.len()).contains(&weighted) {
            let count = counted(list.ends.len() - weighted, "edge", "edges");
            graph.warnings.push(format!("took 1 for the weight of {count} without one"));
        }
        graph.warnings.extend(self.ignores_weights.then(|| "ignored the edge weights: each edge counts once".into()));
        graph.edge_list = Some(Arc::new(list));
        Ok(graph)
    }

    fn weight(&self, place: usize) -> Option<Value> {
        self.weights.get(place).copied().flatten()
    }

    /// Leaves out the edges that only repeat another from its second end, and says where that is a guess.
    fn merge_mirrors(&mut self, is_kept: &mut [bool], listing: Listing) -> Option<String> {
        let mirrors = self.mirrors();
        let is_even = |&[first, second]: &[usize; 2]| self.weight(first) == self.weight(second);
        let uneven = mirrors.iter().filter(|pair| !is_even(pair)).count();
        let is_mirrored = uneven == 0 && 2 * mirrors.len() == is_kept.iter().filter(|&&is_kept| is_kept).count();
        let is_usual = listing == Listing::ByEnds || listing == Listing::OnceOrMirrored && is_mirrored;
        let merges = self.mirrored.unwrap_or(is_usual);
        for &[first, second] in mirrors.iter().filter(|_| merges) {
            is_kept[second] = false;
            if self.weight(second) > self.weight(first) {
                self.weights[first] = self.weights[second];
            }
        }
        let pairs = counted(if merges { uneven } else { mirrors.len() }, "pair", "pairs");
        match merges {
            true if uneven > 0 => Some(format!(
                "took the larger weight of {pairs} whose two directions differ: --mirrored parallel adds them"
            )),
            _ if mirrors.is_empty() || self.mirrored.is_some() || listing == Listing::ByEnds => None,
            true => {
                Some("took `a b` and `b a` for one edge, as each is listed so: --mirrored parallel keeps both".into())
            }
            false => {
                Some(format!("took `a b` and `b a` for two edges, in {pairs}: --mirrored same takes them for one"))
            }
        }
    }

    /// The places of the edges that have a partner in the other direction, each two with the earlier one first.
    fn mirrors(&self) -> Vec<[usize; 2]> {
        let pair =
            |place: usize| [self.ends[place][0].min(self.ends[place][1]), self.ends[place][0].max(self.ends[place][1])];
        let is_back = |place: usize| self.ends[place][0] > self.ends[place][1];
        let mut places: Vec<usize> = (0..self.ends.len()).collect();
        places.sort_unstable_by(|&a, &b| {
            let order = (pair(a), is_back(a)).cmp(&(pair(b), is_back(b)));
            order.then_with(|| (self.weight(a), a).cmp(&(self.weight(b), b)))
        });
        let partners = places.chunk_by(|&a, &b| pair(a) == pair(b)).flat_map(|parallel| {
            let (forth, back) = parallel.split_at(parallel.partition_point(|&place| !is_back(place)));
            forth.iter().zip(back).map(|(&a, &b)| [a.min(b), a.max(b)])
        });
        partners.collect()
    }
}
