//! The instance that the clique strategies search: a conflict graph, and perhaps weights.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::groups;
use super::partition::{self, Partition};
use crate::contract::Score;
use crate::graph::{Adjacency, Lists};
use crate::util::mix;

#[derive(Clone, Serialize, Deserialize)]
pub struct CliqueProblem {
    pub conflicts: Arc<Adjacency>,
    /// Positive and descending.
    pub weights: Option<Arc<[Score]>>,
    /// For cliques of a sparse graph. Only the exact search knows its vertices beyond those of `conflicts`.
    pub(super) sparse: Option<Arc<SparseGraph>>,
    /// Found when they are first asked for.
    #[serde(skip)]
    groups: Arc<OnceLock<Option<Groups>>>,
    #[serde(skip)]
    partition: Arc<OnceLock<Option<Partition>>>,
}

type Groups = Vec<Vec<u32>>;

/// All of a sparse graph that can hold a best clique. The problem's conflicts are those of its first vertices.
#[derive(Serialize, Deserialize)]
pub struct SparseGraph {
    pub graph: Adjacency,
    pub weights: Option<Vec<Score>>,
    /// The vertices from the densest core outwards, and each one's place among them.
    pub order: Vec<u32>,
    pub ranks: Vec<u32>,
    /// No clique with the vertex scores more.
    pub ceilings: Vec<Score>,
    /// The root of the exact search is split by vertex if it has more candidates than this.
    pub largest_root: usize,
}

/// Whether the degrees differ by chance alone, as far as their spread tells, and the graph is large enough for a
/// [tilted walk](super::walk) to gain by that. The thresholds were chosen, not measured.
pub(super) fn has_random_degrees(conflicts: &Adjacency) -> bool {
    let is_dense = conflicts.fits_matrix() && conflicts.density() >= 0.02;
    conflicts.order() >= 250 && is_dense && (0.8..1.25).contains(&conflicts.degree_spread())
}

impl CliqueProblem {
    pub(super) fn new(
        conflicts: Arc<Adjacency>,
        weights: Option<Arc<[Score]>>,
        sparse: Option<Arc<SparseGraph>>,
    ) -> Self {
        Self { conflicts, weights, sparse, groups: Arc::default(), partition: Arc::default() }
    }

    pub fn without_conflicts(order: usize) -> Self {
        Self::new(Arc::new(Adjacency::from_lists(Lists::from_rows(order, |_, _| {}))), None, None)
    }

    /// With weights it numbers the vertices by weight, without those that weigh nothing, and for a [tilted walk](super::walk) by
    /// degree. It then returns their old numbers too.
    pub fn numbered(conflicts: Arc<Adjacency>, weights: Option<&[Score]>) -> (Self, Option<Vec<u32>>) {
        let Some(weights) = weights else {
            let order = has_random_degrees(&conflicts).then(|| conflicts.by_degree());
            let conflicts = order.as_ref().map(|order| Arc::new(conflicts.induced(order))).unwrap_or(conflicts);
            return (Self::new(conflicts, None, None), order);
        };
        let mut order: Vec<u32> = (0..weights.len() as u32).filter(|&vertex| weights[vertex as usize] > 0).collect();
        order.sort_by_key(|&vertex| std::cmp::Reverse(weights[vertex as usize]));
        let weights: Arc<[Score]> = order.iter().map(|&vertex| weights[vertex as usize]).collect();
        let weights = weights.first().is_some_and(|&heaviest| heaviest > 1).then_some(weights);
        (Self::new(Arc::new(conflicts.induced(&order)), weights, None), Some(order))
    }

    pub fn order(&self) -> usize {
        self.sparse.as_ref().map_or(self.conflicts.order(), |sparse| sparse.graph.order())
    }

    /// A hash of the conflicts and weights. Checkpoints hold it, so a change of the formula restarts their proofs.
    pub fn fingerprint(&self) -> u64 {
        let weights =
            self.weights.iter().flat_map(|all| all.iter()).flat_map(|&weight| [weight as u64, (weight >> 64) as u64]);
        let mut hash = weights.fold(self.order() as u64, mix);
        self.conflicts.for_edges(|a, b| hash = mix(hash, (a as u64) << 32 | b as u64));
        hash
    }

    /// Whether the graph is so large and sparse that two good sets differ in many separate places. The limits were chosen,
    /// not measured.
    pub(super) fn has_local_conflicts(&self) -> bool {
        self.sparse.is_none() && self.conflicts.order() >= 1500 && self.conflicts.density() < 0.005
    }

    /// The variables, if the graph encodes a constraint problem.
    pub(super) fn groups(&self) -> Option<&Groups> {
        self.groups.get_or_init(|| self.weights.is_none().then(|| groups::find(&self.conflicts))?).as_ref()
    }

    /// A partition with far fewer classes than a greedy one has, if there is one and there are no weights.
    pub(super) fn hidden_partition(&self) -> Option<&Partition> {
        let is_plain = self.weights.is_none() && self.sparse.is_none();
        self.partition.get_or_init(|| is_plain.then(|| partition::find(&self.conflicts))?).as_ref()
    }

    pub(super) fn all_weights(&self) -> Option<&[Score]> {
        self.sparse.as_ref().map_or(self.weights.as_deref(), |sparse| sparse.weights.as_deref())
    }

    pub fn score(&self, clique: &[u32]) -> Score {
        let weigh = |weights: &[Score]| clique.iter().map(|&vertex| weights[vertex as usize]).sum();
        self.all_weights().map_or(clique.len() as Score, weigh)
    }
}
