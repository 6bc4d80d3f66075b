//! What the Python package needs besides the library's API. It is public only for that, and no part of the API.

use std::sync::Arc;

use crate::graph::{Adjacency, Builder, Labels, Lists};
use crate::{Constraints, Distances, Error, Graph, Input, Label, SetSystem, Value};

/// An input that is owned. Cloning is cheap.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Instance {
    Graph(Graph),
    Sets(SetSystem),
    Distances(Distances),
}

impl Instance {
    /// For the library's functions.
    pub fn input(&self) -> Input<'_> {
        match self {
            Self::Graph(graph) => graph.into(),
            Self::Sets(sets) => sets.into(),
            Self::Distances(distances) => distances.into(),
        }
    }

    /// The vertices and edges: for sets those of their overlaps, and for distances the elements and pairs.
    pub fn counts(&self) -> (usize, u64) {
        self.input().counts()
    }

    /// What the input calls one of its vertices, sets or elements.
    pub fn label(&self, vertex: usize) -> Label {
        self.input().labels().get(vertex)
    }

    /// What was repaired or ignored in the input.
    pub fn warnings(&self) -> &[String] {
        self.input().warnings()
    }

    /// Has messages and JSON use these labels, which must be one for each vertex.
    pub fn set_labels(&mut self, labels: Vec<Label>) {
        assert_eq!(labels.len(), self.counts().0, "each vertex has one label");
        *match self {
            Self::Graph(graph) => &mut graph.labels,
            Self::Sets(sets) => &mut sets.overlaps.labels,
            Self::Distances(distances) => &mut distances.labels,
        } = Arc::new(Labels::Given(labels));
    }

    /// Replaces the [`warnings`](Self::warnings).
    pub fn set_warnings(&mut self, warnings: Vec<String>) {
        *match self {
            Self::Graph(graph) => &mut graph.warnings,
            Self::Sets(sets) => &mut sets.overlaps.warnings,
            Self::Distances(distances) => &mut distances.warnings,
        } = warnings;
    }

    /// Gives the vertices or sets these weights, or each the weight 1.
    pub fn set_weights(&mut self, weights: Option<Vec<Value>>) -> Result<(), Error> {
        let graph = match self {
            Self::Graph(graph) => graph,
            Self::Sets(sets) => &mut sets.overlaps,
            Self::Distances(_) => return Err(Error::Usage("distances take no weights".into())),
        };
        *graph = match weights {
            Some(weights) => graph.clone().with_weights(weights)?,
            None => graph.clone().without_weights(),
        };
        Ok(())
    }
}

/// Puts each vertex that had a self loop in every cover and in no independent set.
pub fn keeping_loops(graph: Graph) -> Graph {
    graph.keeping_loops()
}

/// Has messages count the colors from 0.
pub fn count_colors_from_0(constraints: &mut Constraints) {
    if !constraints.is_empty() {
        constraints.first_color = 0;
    }
}

/// Builds a graph from the rows of its adjacency matrix, without sorting. The inner error is an entry whose mirror image
/// is missing.
pub fn from_rows(
    rows: impl ExactSizeIterator<Item = impl Iterator<Item = u32>>,
) -> Result<Result<Graph, (usize, usize)>, Error> {
    let (order, mut rows, mut loops, mut is_sound) = (rows.len(), rows, Vec::new(), true);
    Builder::new(order).map_err(Error::Usage)?;
    let lists = Lists::from_rows(order, |vertex, neighbors| {
        let mut least = 0;
        for column in rows.next().into_iter().flatten() {
            is_sound &= (least..order).contains(&(column as usize));
            least = column as usize + 1;
            if column as usize == vertex { loops.push(column) } else { neighbors.push(column) }
        }
    });
    if !is_sound {
        return Err(Error::Usage("the matrix's column numbers are out of range or out of order".into()));
    }
    Ok(match asymmetry(&lists) {
        Some(entry) => Err(entry),
        None => Ok(Graph::new(Adjacency::from_lists(lists), 0, Vec::new()).with_loops(loops)),
    })
}

/// Read row by row, the entries above the diagonal meet each later row's first entries in order.
fn asymmetry(lists: &Lists) -> Option<(usize, usize)> {
    let mut unmatched: Vec<&[u32]> = (0..lists.order()).map(|vertex| lists.of(vertex)).collect();
    for row in 0..lists.order() {
        for column in unmatched[row].iter().map(|&column| column as usize) {
            match unmatched[column].split_first() {
                _ if column < row => return Some((row, column)),
                Some((&first, rest)) if first as usize == row => unmatched[column] = rest,
                Some((&first, _)) if (first as usize) < row => return Some((column, first as usize)),
                _ => return Some((row, column)),
            }
        }
    }
    None
}

/// What it takes to build a graph again, besides its labels and its [`edges`](Graph::edges).
pub struct Parts {
    /// The members of each group, if the graph joins those that share one.
    pub groups: Option<Vec<Vec<u32>>>,
    /// Whether the graph keeps its edges one by one.
    pub lists_edges: bool,
    /// The weights of those.
    pub edge_weights: Option<Vec<Value>>,
    /// The weights of the vertices.
    pub weights: Option<Vec<Value>>,
    /// The vertices with a self loop, if those were kept.
    pub kept_loops: Option<Vec<u32>>,
}

impl Parts {
    /// It fails if the graph's file had faulty weights.
    pub fn of(graph: &Graph) -> Result<Self, Error> {
        let members = |groups: &Lists| (0..groups.order()).map(|group| groups.of(group).to_vec()).collect();
        let weights = || (0..graph.vertex_count()).map(|vertex| graph.weight(vertex)).collect();
        graph.weight_fault.as_ref().map_or(Ok(()), |fault| Err(fault.error()))?;
        Ok(Self {
            groups: graph.groups.as_deref().map(members),
            lists_edges: graph.edge_list.is_some(),
            edge_weights: graph.edge_list.as_ref().and_then(|list| list.weights.clone()),
            weights: graph.weights.is_some().then(weights),
            kept_loops: graph.keeps_loops.then(|| graph.loops.to_vec()),
        })
    }
}
