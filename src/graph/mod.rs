//! The inputs: undirected simple graphs, sets of items, and distances.

mod builder;
mod distance_builder;
mod distances;
mod edge_list;
mod excluded;
mod input;
mod labels;
mod metric;
mod namer;
mod read_as;
mod set_system;
mod weights;

use std::fmt;
use std::sync::Arc;

pub(crate) use builder::Builder;
pub(crate) use distance_builder::DistanceBuilder;
pub use distances::Distances;
pub(crate) use edge_list::EdgeList;
pub(crate) use engine::graph::*;
pub(crate) use engine::util::mix;
pub use input::Input;
pub use labels::Label;
pub(crate) use labels::{Labels, plain_number};
pub use metric::Metric;
pub(crate) use namer::Namer;
pub(crate) use read_as::ReadAs;
pub use set_system::SetSystem;
pub(crate) use weights::{WeightFault, Weights, common_factor};

use crate::{Error, Value};

/// An undirected graph without loops or repeated edges. Its vertices are numbered from 0, and each has
/// a [`Label`] and a weight. Cloning is cheap.
#[derive(Clone)]
pub struct Graph {
    pub(crate) adjacency: Arc<Adjacency>,
    pub(crate) labels: Arc<Labels>,
    pub(crate) weights: Option<Arc<Weights>>,
    /// Why the file's weights cannot be used. Only a problem that takes weights minds.
    pub(crate) weight_fault: Option<Arc<WeightFault>>,
    /// The vertices that had a self loop in the input, ascending.
    pub(crate) loops: Arc<[u32]>,
    /// Whether those are in every cover and in no independent set.
    pub(crate) keeps_loops: bool,
    /// The members of each group, ascending, if the graph joins those that share one.
    pub(crate) groups: Option<Arc<Lists>>,
    /// Only if it was asked for, since most problems need neither parallel edges nor edge weights.
    pub(crate) edge_list: Option<Arc<EdgeList>>,
    pub(crate) warnings: Vec<String>,
    pub(crate) read_as: Box<ReadAs>,
}

impl Graph {
    /// Builds a graph on the vertices `0..vertices`, each labelled with its number. Repeated edges
    /// count once, and loops are dropped with a warning.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if an edge names a vertex out of range, or there are too many vertices.
    pub fn from_edges(vertices: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        let mut builder = Builder::new(vertices).map_err(Error::Usage)?;
        for (a, b) in edges {
            if a.max(b) >= vertices {
                return Err(Error::Usage(format!("edge ({a}, {b}) is out of range for {vertices} vertices")));
            }
            builder.join(a, b);
        }
        Ok(Self::numbered(builder, 0, Vec::new()))
    }

    /// A graph whose labels count up from `first`.
    pub(crate) fn new(adjacency: Adjacency, first: u64, warnings: Vec<String>) -> Self {
        let labels = Labels::Counted { first, count: adjacency.order() };
        Self::labelled(adjacency, labels, warnings)
    }

    pub(crate) fn labelled(adjacency: Adjacency, labels: Labels, warnings: Vec<String>) -> Self {
        Self {
            adjacency: Arc::new(adjacency),
            labels: Arc::new(labels),
            weights: None,
            weight_fault: None,
            loops: Arc::default(),
            keeps_loops: false,
            groups: None,
            edge_list: None,
            warnings,
            read_as: Box::default(),
        }
    }

    /// A builder's graph, with labels that count up from `first`.
    pub(crate) fn numbered(builder: Builder, first: u64, warnings: Vec<String>) -> Self {
        let labels = Labels::Counted { first, count: builder.order() };
        Self::built(builder, labels, warnings)
    }

    pub(crate) fn built(mut builder: Builder, labels: Labels, warnings: Vec<String>) -> Self {
        let loops = builder.take_loops();
        Self::labelled(builder.finish(), labels, warnings).with_loops(loops)
    }

    /// Records the vertex of each self loop that the input had, and warns that they were dropped.
    pub(crate) fn with_loops(mut self, mut loops: Vec<u32>) -> Self {
        let plural = if loops.len() == 1 { "" } else { "s" };
        self.warnings.extend((!loops.is_empty()).then(|| format!("dropped {} self loop{plural}", loops.len())));
        loops.sort_unstable();
        loops.dedup();
        Self { loops: loops.into(), ..self }
    }

    /// Where the warning of [`with_loops`](Self::with_loops) stands among the others.
    pub(crate) fn loop_warning(&self) -> Option<usize> {
        self.warnings.iter().position(|warning| warning.starts_with("dropped ") && warning.contains(" self loop"))
    }

    /// Has the self loops count for independent sets and covers.
    pub(crate) fn keeping_loops(mut self) -> Self {
        if let Some(place) = self.loop_warning() {
            self.warnings.remove(place);
        }
        Self { keeps_loops: true, ..self }
    }

    /// The graph with these edges between the labels' numbers.
    pub(crate) fn assemble(labels: Labels, edges: Vec<[u32; 2]>) -> Result<Self, String> {
        let mut builder = Builder::new(labels.len())?;
        builder.join_all(edges);
        Ok(Self::built(builder, labels, Vec::new()))
    }

    /// Gives the vertices these weights, in order. Cliques, independent sets and covers are then valued by
    /// their weight. A vertex of negative weight is never chosen, and is in every cover. Weights that are too far
    /// apart for an exact sum of 37 digits are rounded, with a warning.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] unless there is one weight for each vertex, between -2^64 and 2^64.
    pub fn with_weights(mut self, weights: impl IntoIterator<Item = Value>) -> Result<Self, Error> {
        let order = self.vertex_count();
        let weights: Vec<Value> = weights.into_iter().take(order + 1).collect();
        if weights.len() != order {
            let found = if weights.len() > order { "more".to_owned() } else { weights.len().to_string() };
            return Err(Error::Usage(format!("expected {order} weights: found {found}")));
        }
        let kept = Weights::new(&weights).map_err(Error::Usage)?;
        if weights.iter().any(|weight| weight.decimals() > kept.decimals) {
            let reason = "since they are too far apart for an exact sum";
            self.warnings.push(format!("rounded the weights to {} decimals, {reason}", kept.decimals));
        }
        Ok(Self { weights: Some(Arc::new(kept)), weight_fault: None, ..self })
    }

    /// Gives every vertex the weight 1.
    #[must_use]
    pub fn without_weights(self) -> Self {
        Self { weights: None, weight_fault: None, ..self }
    }

    /// A vertex's weight: 1, unless the input or [`with_weights`](Self::with_weights) gave another.
    ///
    /// # Panics
    ///
    /// If the vertex is out of range.
    pub fn weight(&self, vertex: usize) -> Value {
        assert!(vertex < self.vertex_count(), "vertex {vertex} is out of range");
        self.weights.as_ref().map_or(Value::from(1), |weights| weights.get(vertex))
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.adjacency.order()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.adjacency.edges()
    }

    /// The edges that [`Constraints::edges`](crate::Constraints::edges) colors, in the order of their numbers. Parallel
    /// edges are among them if the graph was made or read with those.
    pub fn edges(&self) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        match &self.edge_list {
            Some(list) => edges.extend(list.ends.iter().map(|&[a, b]| (a as usize, b as usize))),
            None => self.adjacency.for_edges(|a, b| edges.push((a, b))),
        }
        edges
    }

    /// Whether an edge joins the two vertices. False if either is out of range.
    pub fn has_edge(&self, a: usize, b: usize) -> bool {
        a.max(b) < self.vertex_count() && self.adjacency.has_edge(a, b)
    }

    /// What the input calls a vertex.
    ///
    /// # Panics
    ///
    /// If the vertex is out of range.
    pub fn label(&self, vertex: usize) -> Label {
        self.labels.get(vertex)
    }

    /// The vertex with this label, if there is one.
    pub fn vertex(&self, label: &Label) -> Option<usize> {
        self.labels.find(label)
    }

    /// What was repaired or ignored in the input.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A hash of the vertex count and the edges, which tells which graph a stored result belongs to.
    /// It depends on the order of the vertices, and not on the file's format or its order of edges.
    pub fn fingerprint(&self) -> u64 {
        let mut hash = mix(1, self.vertex_count() as u64);
        self.adjacency.for_edges(|a, b| hash = mix(hash, (a as u64) << 32 | b as u64));
        hash ^ hash >> 32
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").field("vertices", &self.vertex_count()).field("edges", &self.edge_count()).finish()
    }
}
