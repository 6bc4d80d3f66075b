//! A coloring problem with constraints, and the scores of its solutions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::contract::Score;
use crate::graph::{Adjacency, coloring};
use crate::problems::color::ColorLists;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Objective {
    /// The colors that are used.
    Colors,
    /// The load of the heaviest class.
    Load,
    /// The weight of the edges within classes. Only this one allows any.
    Conflicts,
}

/// The graph has a vertex, and there is a color. A solution scores minus its value. The empty one stands for none.
#[derive(Clone, Serialize, Deserialize)]
pub struct ConstrainedInstance {
    pub graph: Arc<Adjacency>,
    pub objective: Objective,
    pub lists: ColorLists,
    /// For each vertex.
    pub sizes: Arc<[u64]>,
    /// For each color.
    pub capacities: Vec<u64>,
    /// For conflicts only: the weight of each edge, at both of its places in the adjacency arrays.
    pub weights: Arc<[u64]>,
}

impl ConstrainedInstance {
    /// The most that the sizes, or the weights, may add up to.
    pub const LARGEST_TOTAL: u64 = 1 << 60;

    pub fn colors(&self) -> usize {
        self.lists.colors()
    }

    pub fn total_size(&self) -> u64 {
        self.sizes.iter().sum()
    }

    /// No valid solution scores less.
    pub fn cutoff(&self) -> Score {
        -match self.objective {
            Objective::Colors => self.colors() as Score,
            Objective::Load => self.total_size().into(),
            Objective::Conflicts => (self.weights.iter().sum::<u64>() / 2).into(),
        }
    }

    /// The score of the empty solution. It is below the bound that a search proves when there is no other.
    pub fn score_of_none(&self) -> Score {
        self.cutoff() - 2
    }

    pub(super) fn loads(&self, coloring: &[u32]) -> Vec<u64> {
        let mut loads = vec![0; self.colors()];
        coloring.iter().zip(&*self.sizes).for_each(|(&color, size)| loads[color as usize] += size);
        loads
    }

    /// The colors that a solution uses, ascending.
    pub(super) fn used(&self, coloring: &[u32]) -> Vec<usize> {
        let mut is_used = vec![false; self.colors()];
        coloring.iter().for_each(|&color| is_used[color as usize] = true);
        (0..self.colors()).filter(|&color| is_used[color]).collect()
    }

    /// Visits each neighbor with the weight of its edge.
    #[inline]
    pub(super) fn for_edges(&self, vertex: usize, mut visit: impl FnMut(usize, u64)) {
        let edges = self.graph.lists();
        match self.weights.get(edges.places(vertex)).filter(|_| self.objective == Objective::Conflicts) {
            Some(weights) => {
                edges.of(vertex).iter().zip(weights).for_each(|(&other, &weight)| visit(other as usize, weight))
            }
            None => edges.of(vertex).iter().for_each(|&other| visit(other as usize, 1)),
        }
    }

    /// What `for_edges` gives for this edge.
    pub(super) fn weight(&self, a: usize, b: usize) -> u64 {
        let is_weighted = self.objective == Objective::Conflicts && !self.weights.is_empty();
        if is_weighted { self.weights[self.graph.lists().place_of(a, b)] } else { 1 }
    }

    /// None for a coloring that breaks a constraint.
    pub fn score(&self, coloring: &[u32]) -> Option<Score> {
        let is_listed = |(vertex, &color): (usize, &u32)| self.lists.allows(vertex, color as usize);
        if coloring.len() != self.graph.order() || !coloring.iter().enumerate().all(is_listed) {
            return None;
        }
        let loads = self.loads(coloring);
        let value = match self.objective {
            _ if loads.iter().zip(&self.capacities).any(|(load, capacity)| load > capacity) => return None,
            Objective::Conflicts => {
                let mut twice = 0;
                for (vertex, &color) in coloring.iter().enumerate() {
                    self.for_edges(vertex, |other, weight| twice += if coloring[other] == color { weight } else { 0 });
                }
                twice / 2
            }
            _ if coloring::first_conflict(&self.graph, coloring).is_some() => return None,
            Objective::Colors => self.used(coloring).len() as u64,
            Objective::Load => loads.into_iter().max().unwrap_or(0),
        };
        Some(-Score::from(value))
    }

    /// The same classes, each moved to the lowest empty color that it may have, so that no gap is left without need.
    pub fn without_gaps(&self, coloring: &[u32]) -> Vec<u32> {
        let (mut classes, loads) = (coloring::classes(coloring), self.loads(coloring));
        let mut empty: Vec<usize> = Vec::new();
        for color in 0..classes.len() {
            let suits = |&lower: &usize| {
                loads[color] <= self.capacities[lower]
                    && classes[color].iter().all(|&vertex| self.lists.allows(vertex as usize, lower))
            };
            if let Some(place) = empty.iter().position(suits).filter(|_| !classes[color].is_empty()) {
                classes.swap(empty.remove(place), color);
            }
            empty.extend(classes[color].is_empty().then_some(color));
        }
        coloring::from_classes(coloring.len(), &classes)
    }
}
