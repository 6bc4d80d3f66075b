//! The kernel of an independent set problem: what is left when [local](local) and [global](global) rules have taken,
//! removed and folded all that they can without losing a best set. Akiba and Iwata 2016 collect the rules, and Lamm
//! and others 2019 those for weights.

mod global;
mod graph;
mod local;

use std::sync::Arc;

use crate::contract::{ReductionBudget, Score};
use crate::graph::Adjacency;
use crate::simd::BitSet;
use graph::{Fold, ReducibleGraph};

/// Where every vertex has more conflicts than this, no rule is likely to apply, and none is tried. Chosen, not measured.
const MOST_CONFLICTS: u32 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    All,
    /// Only those under which [lowering](Kernel::lower) a set loses nothing.
    Gentle,
}

pub struct Kernel {
    order: usize,
    /// The input's number for each of the kernel's vertices, ascending. Some stand for a fold of several.
    pub kept: Vec<u32>,
    taken: Vec<u32>,
    folds: Vec<Fold>,
    /// What lifting adds to a set's score.
    pub offset: Score,
}

/// A kernel's own problem.
pub struct Reduced {
    pub conflicts: Arc<Adjacency>,
    pub weights: Option<Vec<Score>>,
    /// No set of it scores more.
    pub bound: Score,
}

impl Kernel {
    pub fn of(
        conflicts: &Arc<Adjacency>,
        weights: Option<&[Score]>,
        rules: Rules,
        budget: ReductionBudget<'_>,
    ) -> Option<(Self, Reduced)> {
        if conflicts.degrees().iter().all(|&degree| degree > MOST_CONFLICTS) {
            return None;
        }
        let mut graph = ReducibleGraph::new(conflicts, weights, budget);
        // The rules that look further come only when the cheaper ones are through.
        let is_halved = loop {
            graph.budget.renew(0);
            graph.reduce_low_degrees();
            if graph.budget.is_late() {
                break false;
            }
            let before = graph.size();
            if rules == Rules::All {
                graph.remove_unconfined();
            }
            let is_halved = weights.is_none() && !graph.budget.is_late() && graph.take_crowns();
            if graph.size() == before {
                graph.solve_small_components();
            }
            // A large graph on which the rules gain next to nothing is not worth another round.
            if graph.size() + before / 1000 >= before {
                break is_halved && graph.size() == before;
            }
        };
        let kept: Vec<u32> = graph.alive.vertices().collect();
        debug_assert!(kept.iter().all(|&vertex| graph.neighbors(vertex).count() == graph.degree(vertex) as usize));
        let reduced = Reduced {
            conflicts: if kept.len() == conflicts.order() { conflicts.clone() } else { Arc::new(graph.rest()) },
            weights: weights.map(|_| kept.iter().map(|&vertex| graph.weight(vertex)).collect()),
            bound: if is_halved { kept.len() as Score / 2 } else { Score::MAX },
        };
        log::info!("the reductions left {} of {} vertices", kept.len(), conflicts.order());
        let ReducibleGraph { taken, folds, offset, .. } = graph;
        Some((Self { order: conflicts.order(), kept, taken, folds, offset }, reduced))
    }

    /// Takes a whole set, which scores `offset`, and leaves no vertex. Unlike the rules, this can lose every best set.
    pub fn taking(order: usize, set: Vec<u32>, offset: Score) -> Self {
        Self { order, kept: Vec::new(), taken: set, folds: Vec::new(), offset }
    }

    /// The input's set, ascending, for one of the kernel in the input's numbers.
    pub fn lift(&self, set: &[u32]) -> Vec<u32> {
        let mut members = BitSet::of(self.order, set);
        self.taken.iter().for_each(|&vertex| members.insert(vertex as usize));
        for fold in self.folds.iter().rev() {
            let more = if members.contains(fold.representative as usize) { fold.with } else { fold.without };
            more.into_iter().flatten().for_each(|vertex| members.insert(vertex as usize));
        }
        members.vertices().collect()
    }

    /// A set of the kernel, in the input's numbers, for one of the input. It undoes [`lift`](Self::lift).
    pub fn lower(&self, set: &[u32]) -> Vec<u32> {
        let mut members = BitSet::of(self.order, set);
        for fold in &self.folds {
            if fold.with.into_iter().flatten().any(|vertex| !members.contains(vertex as usize)) {
                members.remove(fold.representative as usize);
            }
        }
        self.kept.iter().copied().filter(|&vertex| members.contains(vertex as usize)).collect()
    }
}
