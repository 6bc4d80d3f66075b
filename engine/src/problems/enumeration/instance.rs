//! What is asked for, and the graph as the searches share it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Job;
use super::sparse::SparseGraph;
use super::table::Table;
use crate::contract::{Interrupt, Score};
use crate::graph::{Adjacency, Cores};

/// Above this density, or up to this many vertices, a node's table is taken from a bit matrix more quickly than from
/// adjacency arrays. Both are estimates from the words that each reads.
const DENSE: f64 = 0.1;
const SMALL: usize = 256;
/// A dense graph with more edges is ordered by degree, since peeling it would take seconds.
const MOST_PEELED: u64 = 20_000_000;

/// Which graph's cliques are wanted. Every rank makes the same instance of it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Query {
    pub graph: Arc<Adjacency>,
    /// The graph must then fit a matrix.
    pub complement: bool,
    /// The vertices of negative weight are left out of the graph.
    pub weights: Option<Vec<Score>>,
    /// Distinct vertices that every clique has.
    pub containing: Vec<u32>,
}

pub(super) enum Edges {
    Dense(Table),
    Sparse(SparseGraph),
}

/// The common neighbors of the vertices that every clique has, numbered from the densest core outward.
pub struct Instance {
    pub query: Query,
    pub(super) edges: Edges,
    /// The input's number of each vertex, and its weight if there are any.
    pub(super) inputs: Vec<u32>,
    pub(super) weights: Vec<Score>,
    has_cliques: bool,
}

impl Query {
    pub(super) fn allows(&self, vertex: u32) -> bool {
        self.weights.as_ref().is_none_or(|weights| weights[vertex as usize] >= 0)
    }

    fn joins(&self, a: u32, b: u32) -> bool {
        a != b && self.graph.has_edge(a as usize, b as usize) != self.complement
    }

    /// A clique's weight, or without weights its size.
    pub fn score(&self, clique: &[u32]) -> Score {
        let weigh = |weights: &Vec<Score>| clique.iter().map(|&vertex| weights[vertex as usize]).sum();
        self.weights.as_ref().map_or(clique.len() as Score, weigh)
    }
}

impl Instance {
    /// None if it is interrupted.
    pub fn new(query: Query, interrupt: Interrupt<'_>) -> Option<Self> {
        let given = &query.containing;
        let fits = |vertex: u32, others: &[u32]| query.allows(vertex) && others.iter().all(|&b| query.joins(vertex, b));
        let kept: Vec<u32> = (0..query.graph.order() as u32).filter(|&vertex| fits(vertex, given)).collect();
        let has_cliques =
            given.len() + kept.len() > 0 && (0..given.len()).all(|place| fits(given[place], &given[..place]));
        let mut graph =
            if kept.len() == query.graph.order() { query.graph.clone() } else { Arc::new(query.graph.induced(&kept)) };
        if query.complement {
            graph = Arc::new(graph.complement());
        }
        let is_dense = graph.fits_matrix() && (graph.order() <= SMALL || graph.density() > DENSE);
        let mut order = match is_dense && graph.edges() > MOST_PEELED {
            true => graph.by_degree(),
            false => Cores::until(&graph, interrupt)?.order,
        };
        order.reverse();
        let edges = if is_dense {
            let matrix = graph.matrix().select(&order);
            drop(graph);
            Edges::Dense(Table::of(&matrix))
        } else {
            Edges::Sparse(SparseGraph::new(&graph, &order))
        };
        let inputs: Vec<u32> = order.into_iter().map(|vertex| kept[vertex as usize]).collect();
        let weights = query.weights.iter().flat_map(|all| inputs.iter().map(|&vertex| all[vertex as usize])).collect();
        Some(Self { query, edges, inputs, weights, has_cliques })
    }

    /// All the work.
    pub fn whole(&self) -> Job {
        let all = 0..self.inputs.len() as u32;
        match self.edges {
            _ if !self.has_cliques => Job::Roots(0..0),
            Edges::Sparse(_) => Job::Roots(all),
            Edges::Dense(_) => {
                Job::Node { clique: Vec::new(), candidates: all.collect(), excluded: Vec::new(), branches: None }
            }
        }
    }

    #[inline]
    pub(super) fn weight(&self, vertex: u32) -> Score {
        self.weights.get(vertex as usize).copied().unwrap_or(0)
    }
}
