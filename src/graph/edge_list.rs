//! A graph's edges one by one, as its input listed them.

use std::sync::Arc;

use super::{Graph, Weights};
use crate::{Error, Value};

/// Parallel edges are all there, and loops are not.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeList {
    pub ends: Vec<[u32; 2]>,
    /// One for each edge, if the input had them.
    pub weights: Option<Vec<Value>>,
}

impl EdgeList {
    /// Why a number cannot be an edge's weight or an item's size, as the end of a sentence about it.
    pub fn refusal(weight: Value) -> Option<&'static str> {
        Weights::refusal(weight).or((weight < 0.into()).then_some("is negative"))
    }
}

impl Graph {
    /// Like [`from_edges`](Self::from_edges), but a repeated edge is an edge of its own among the
    /// [`edges`](Self::edges), which keep their order and direction. It needs its own color when the edges are colored,
    /// and is one more conflict when those are minimized.
    ///
    /// # Errors
    ///
    /// As for [`from_edges`](Self::from_edges).
    pub fn from_parallel_edges(
        vertices: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        let mut ends = Vec::new();
        let note = |&(a, b): &(usize, usize)| ends.extend((a != b).then_some([a as u32, b as u32]));
        let graph = Self::from_edges(vertices, edges.into_iter().inspect(note))?;
        Ok(Self { edge_list: Some(Arc::new(EdgeList { ends, weights: None })), ..graph })
    }

    /// Like [`from_parallel_edges`](Self::from_parallel_edges), with what each edge counts as a
    /// [conflict](crate::Minimize::Conflicts).
    ///
    /// # Errors
    ///
    /// As for [`from_edges`](Self::from_edges), and [`Error::Usage`] unless each weight is from 0 to 2^64.
    pub fn from_weighted_edges(
        vertices: usize,
        edges: impl IntoIterator<Item = (usize, usize, Value)>,
    ) -> Result<Self, Error> {
        let (mut ends, mut weights) = (Vec::new(), Vec::new());
        let note = |(a, b, weight)| {
            if a != b {
                ends.push([a as u32, b as u32]);
                weights.push(weight);
            }
            (a, b)
        };
        let graph = Self::from_edges(vertices, edges.into_iter().map(note))?;
        for ([a, b], &weight) in ends.iter().zip(&weights) {
            if let Some(fault) = EdgeList::refusal(weight) {
                return Err(Error::Usage(format!("the weight of edge ({a}, {b}) {fault}: found {weight}")));
            }
        }
        Ok(Self { edge_list: Some(Arc::new(EdgeList { ends, weights: Some(weights) })), ..graph })
    }
}
