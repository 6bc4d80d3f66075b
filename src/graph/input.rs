//! Any of the inputs, borrowed.

use super::{Distances, Graph, Label, Labels, ReadAs, SetSystem};

/// What a problem is solved on. Functions take a reference to any of the three in its place.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// For cliques, independent sets, covers and colorings.
    Graph(&'a Graph),
    /// For set packing.
    Sets(&'a SetSystem),
    /// For maximum diversity.
    Distances(&'a Distances),
}

impl<'a> From<&'a Graph> for Input<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self::Graph(graph)
    }
}

impl<'a> From<&'a SetSystem> for Input<'a> {
    fn from(sets: &'a SetSystem) -> Self {
        Self::Sets(sets)
    }
}

impl<'a> From<&'a Distances> for Input<'a> {
    fn from(distances: &'a Distances) -> Self {
        Self::Distances(distances)
    }
}

impl<'a> Input<'a> {
    /// That of the graph, of the sets' overlaps, or of the distances.
    pub(crate) fn fingerprint(self) -> u64 {
        match self {
            Self::Graph(graph) => graph.fingerprint(),
            Self::Sets(sets) => sets.overlaps.fingerprint(),
            Self::Distances(distances) => distances.fingerprint(),
        }
    }

    /// The labels of what a solution is made of.
    pub(crate) fn labels(self) -> &'a Labels {
        match self {
            Self::Graph(graph) => &graph.labels,
            Self::Sets(sets) => &sets.overlaps.labels,
            Self::Distances(distances) => &distances.labels,
        }
    }

    /// What one of those is called.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Graph(_) => "vertex",
            Self::Sets(_) => "set",
            Self::Distances(_) => "element",
        }
    }

    /// What was repaired or ignored when it was read.
    pub(crate) fn warnings(self) -> &'a [String] {
        match self {
            Self::Graph(graph) => graph.warnings(),
            Self::Sets(sets) => sets.warnings(),
            Self::Distances(distances) => distances.warnings(),
        }
    }

    pub(crate) fn read_as(self) -> &'a ReadAs {
        match self {
            Self::Graph(graph) => &graph.read_as,
            Self::Sets(sets) => &sets.overlaps.read_as,
            Self::Distances(distances) => &distances.read_as,
        }
    }

    /// The vertices and edges: for sets those of their overlaps, and for distances the elements and pairs.
    pub(crate) fn counts(self) -> (usize, u64) {
        let order = self.labels().len();
        (order, self.graph().map_or((order * order.saturating_sub(1) / 2) as u64, Graph::edge_count))
    }

    /// Two edges, overlaps or pairs, in the input's labels: one from each end of the order, if there are that many.
    pub(crate) fn sample_edges(self) -> Vec<[Label; 2]> {
        let labels = self.labels();
        let partner = |vertex: usize| match self.graph() {
            Some(graph) => {
                let mut last = None;
                graph.adjacency.for_neighbors(vertex, |neighbor| last = Some(neighbor));
                last
            }
            None => Some(vertex + 1).filter(|&next| next < labels.len()),
        };
        let mut pairs = (0..labels.len()).filter_map(|a| partner(a).map(|b| [a.min(b), a.max(b)]));
        let first = pairs.next();
        let pairs = first.into_iter().chain(pairs.rfind(|&pair| Some(pair) != first));
        pairs.map(|pair| pair.map(|vertex| labels.get(vertex))).collect()
    }

    /// The graph, or for sets that of their overlaps.
    pub(crate) fn graph(self) -> Option<&'a Graph> {
        match self {
            Self::Graph(graph) => Some(graph),
            Self::Sets(sets) => Some(&sets.overlaps),
            Self::Distances(_) => None,
        }
    }
}
