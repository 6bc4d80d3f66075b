//! An answer and a bound in a few passes over the input, for a run that ends before its search can begin.

use super::construction::{greedy_clique, in_order};
use crate::contract::{Interrupt, Score};
use crate::graph::Adjacency;

pub struct FirstFit {
    /// Without the vertices that weigh nothing.
    pub set: Vec<u32>,
    /// No set scores more.
    pub bound: Score,
}

impl FirstFit {
    /// No clique has more vertices than one plus the highest degree, and none of them outweighs the heaviest.
    pub fn clique(graph: &Adjacency, weights: Option<&[Score]>, interrupt: Interrupt<'_>) -> Self {
        let size = graph.degrees().iter().max().map_or(0, |&degree| Score::from(degree) + 1);
        let heaviest = weights.map_or(1, |weights| weights.iter().copied().fold(0, Score::max));
        Self::new(graph, weights, greedy_clique(graph, weights, interrupt), size.saturating_mul(heaviest))
    }

    /// Takes each vertex that fits. The bound is the weight of all.
    pub fn independent_set(graph: &Adjacency, weights: Option<&[Score]>) -> Self {
        let vertices = (0..graph.order() as u32).filter(|&vertex| weights.is_none_or(|all| all[vertex as usize] > 0));
        Self::new(graph, weights, in_order(graph, vertices.collect()), Score::MAX)
    }

    fn new(graph: &Adjacency, weights: Option<&[Score]>, mut set: Vec<u32>, bound: Score) -> Self {
        set.retain(|&vertex| weights.is_none_or(|all| all[vertex as usize] > 0));
        Self { set, bound: bound.min(weights.map_or(graph.order() as Score, |all| all.iter().sum())) }
    }
}
