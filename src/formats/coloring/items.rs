//! Finds the items that a file names: a vertex by its label, or an edge by those of its ends.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::Entry;
use crate::Graph;
use crate::formats::spelling::LabelIndex;
use crate::formats::text::quoted;

/// The ends of an edge in the file's order, or a vertex twice.
pub(crate) type Key = [usize; 2];

pub(crate) struct Items<'a> {
    pub graph: &'a Graph,
    index: LabelIndex<'a>,
    /// If those are the items.
    edges: Option<Vec<(usize, usize)>>,
    /// Their places, in the order of their ends.
    sorted: OnceCell<Vec<usize>>,
}

impl<'a> Items<'a> {
    pub fn new(graph: &'a Graph, are_edges: bool) -> Self {
        Self {
            graph,
            index: LabelIndex::new(&graph.labels),
            edges: are_edges.then(|| graph.edges()),
            sorted: OnceCell::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.edges.as_ref().map_or(self.graph.vertex_count(), Vec::len)
    }

    /// The labels that name one.
    pub(super) fn width(&self) -> usize {
        1 + usize::from(self.edges.is_some())
    }

    pub(super) fn knows(&self, label: &str) -> bool {
        self.index.find(label).is_some()
    }

    /// Takes as many labels as [`width`](Self::width) says.
    pub(super) fn key(&self, labels: &[impl AsRef<str>]) -> Result<Key, String> {
        let vertex = |label: &str| {
            let cure = if self.edges.is_none() { ": --vertices adds those that have no edge" } else { "" };
            self.index.find(label).ok_or_else(|| match label {
                "" => "a label is missing: each row needs it, also below a merged cell".to_owned(),
                _ => format!("the graph has no vertex {}{cure}", quoted(label)),
            })
        };
        let [a, b] = [vertex(labels[0].as_ref())?, vertex(labels[labels.len() - 1].as_ref())?];
        if self.edges.is_some() && !self.graph.has_edge(a, b) {
            return Err(format!("the graph has no {}", self.describe_key([a, b])));
        }
        Ok([a, b])
    }

    /// The vertex, or the edges that are listed in this direction.
    pub(super) fn along<'s>(&'s self, key: &'s Key) -> &'s [usize] {
        let Some(edges) = &self.edges else { return &key[..1] };
        let sorted = self.sorted.get_or_init(|| {
            let mut places: Vec<usize> = (0..edges.len()).collect();
            places.sort_by_key(|&place| edges[place]);
            places
        });
        let rest = &sorted[sorted.partition_point(|&place| edges[place] < (key[0], key[1]))..];
        &rest[..rest.partition_point(|&place| edges[place] == (key[0], key[1]))]
    }

    /// The same, or if there are none, the edges in the other direction.
    pub(super) fn named(&self, key: Key) -> Vec<usize> {
        let (own, back) = (self.along(&key), [key[1], key[0]]);
        if own.is_empty() { self.along(&back) } else { own }.to_vec()
    }

    /// Gives each entry an item of its own, as long as there is one. Of parallel edges it gets the one that is `fixed`
    /// to its color, or else the next in its own direction, or else in the other.
    pub(in crate::formats) fn in_turn(&self, entries: &[Entry], fixed: &[(usize, usize)]) -> Vec<Option<usize>> {
        let (mut chosen, mut is_taken) = (vec![None; entries.len()], vec![false; self.len()]);
        let mut wanted: HashMap<(Key, usize), usize> =
            fixed.iter().map(|&(item, color)| ((self.key_of(item), color), item)).collect();
        for (entry, chosen) in entries.iter().zip(&mut chosen).filter(|_| !fixed.is_empty()) {
            *chosen = wanted.remove(&(entry.key, entry.color)).inspect(|&item| is_taken[item] = true);
        }
        // For the first of some parallel edges: how many of them are known to be taken.
        let mut passed = vec![0; self.len()];
        for side in 0..self.width() {
            for (entry, chosen) in entries.iter().zip(&mut chosen).filter(|(_, chosen)| chosen.is_none()) {
                let key = [entry.key[side], entry.key[1 - side]];
                let parallel @ &[first, ..] = self.along(&key) else { continue };
                passed[first] += parallel[passed[first]..].iter().take_while(|&&item| is_taken[item]).count();
                *chosen = parallel.get(passed[first]).copied().inspect(|&item| is_taken[item] = true);
            }
        }
        chosen
    }

    fn key_of(&self, item: usize) -> Key {
        self.edges.as_ref().map_or([item; 2], |edges| edges[item].into())
    }

    /// For example: vertex Logic, or edge Ajax -- PSV.
    pub(super) fn describe(&self, item: usize) -> String {
        self.describe_key(self.key_of(item))
    }

    pub fn describe_key(&self, key: Key) -> String {
        let [a, b] = key.map(|vertex| self.graph.label(vertex).word());
        if self.edges.is_some() { format!("edge {a} -- {b}") } else { format!("vertex {a}") }
    }
}
