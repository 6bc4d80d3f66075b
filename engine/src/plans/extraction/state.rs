//! The sets that a round has taken so far, and what they are worth.

use std::sync::Arc;

use super::estimate::Estimate;
use super::residual::Residual;
use super::set_pool::{SetPool, fits};
use crate::graph::Adjacency;
use crate::graph::Subgraph;
use crate::simd::{BitSet, bits};

/// A stage leaves about this part of its region.
pub(super) const LEFT: f64 = 0.68;
/// Sets of up to this size pack so well that they leave only this part.
const SMALL: usize = 6;
const LEFT_BY_SMALL: f64 = 0.25;

/// What the stages of a round work on.
pub struct ExtractionState {
    pub graph: Arc<Adjacency>,
    pub(super) pool: SetPool,
    /// Disjoint sets, each ascending.
    pub taken: Vec<Vec<u32>>,
    pub estimate: Estimate,
    pub repeats: usize,
    /// The factor on what a packing gains by leaving few edges, and the most revisions in a stage.
    pub sparsity: f64,
    pub revisions: usize,
}

fn is_independent(graph: &Adjacency, set: &[u32]) -> bool {
    let is_apart = |(place, &a): (usize, &u32)| {
        let row = graph.matrix().row(a as usize);
        !set[..place].iter().fold(false, |joined, &b| joined | bits::contains(row, b as usize))
    };
    set.is_sorted_by(|a, b| a < b)
        && set.last().is_some_and(|&last| (last as usize) < graph.order())
        && set.iter().enumerate().all(is_apart)
}

impl ExtractionState {
    /// `capacity` is the most sets of one size in the pool. A size is used up after `repeats` finds with hardly a
    /// new set.
    pub fn new(graph: Arc<Adjacency>, capacity: usize, repeats: usize) -> Self {
        let (pool, estimate) = (SetPool::new(capacity), Estimate { work: 0 });
        Self { graph, pool, taken: Vec::new(), estimate, repeats, sparsity: 0.0, revisions: 0 }
    }

    /// Pools a set if it is a new independent one, and says whether it did.
    pub fn store(&mut self, set: &[u32]) -> bool {
        !set.is_empty() && self.pool.insert(set, || is_independent(&self.graph, set))
    }

    /// Takes a set if it is independent, and uncovered so far.
    pub fn take(&mut self, set: Vec<u32>) {
        if is_independent(&self.graph, &set) && fits(&set, &self.uncovered()) {
            self.taken.push(set);
        }
    }

    pub fn residual(&self) -> Residual {
        Residual { vertices: Subgraph::of(self.uncovered().vertices()), sets: self.taken.clone() }
    }

    pub fn uncovered(&self) -> BitSet {
        self.opened(|_| false)
    }

    /// What is uncovered, and the sets that `opens` chooses among those that are taken.
    pub fn opened(&self, mut opens: impl FnMut(&[u32]) -> bool) -> BitSet {
        let mut region = BitSet::full(self.graph.order());
        self.taken.iter().filter(|set| !opens(set)).flatten().for_each(|&vertex| region.remove(vertex as usize));
        region
    }

    pub fn degree_in(&self, vertex: u32, region: &BitSet) -> usize {
        bits::count_common(self.graph.matrix().row(vertex as usize), region)
    }

    /// A region's vertices and density.
    pub fn shape(&self, region: &BitSet) -> (f64, f64) {
        let ends: usize = region.vertices().map(|vertex| self.degree_in(vertex, region)).sum();
        let vertices = bits::count(region) as f64;
        (vertices, ends as f64 / (vertices * (vertices - 1.0)).max(1.0))
    }

    /// Whether sets of this size are worth taking from what is uncovered. The break-even size falls as the
    /// residual shrinks, so it is the one at the end of the stage that counts.
    pub fn pays(&self, size: usize, wanted_residual: Option<usize>) -> bool {
        let (vertices, density) = self.shape(&self.uncovered());
        let left = if size <= SMALL { LEFT_BY_SMALL } else { LEFT };
        let break_even = || self.estimate.break_even(left * vertices, density);
        size > 1 && wanted_residual.map_or_else(|| size as f64 > break_even(), |wanted| vertices > wanted as f64)
    }

    /// The colors that the sets that are taken and the estimate for the rest come to.
    pub fn forecast(&self) -> f64 {
        let (vertices, density) = self.shape(&self.uncovered());
        self.taken.len() as f64 + self.estimate.colors(vertices, density)
    }

    /// Gives back the least useful sets: down to `wanted` vertices left if that is given, else as many as
    /// make the forecast best.
    pub fn trim(&mut self, wanted: Option<usize>) {
        let mut region = self.uncovered();
        let mut taken = std::mem::take(&mut self.taken);
        let edges_to =
            |set: &[u32], region: &_| set.iter().map(|&vertex| self.degree_in(vertex, region)).sum::<usize>();
        taken.sort_by_cached_key(|set| std::cmp::Reverse((set.len(), edges_to(set, &region))));
        let (mut vertices, density) = self.shape(&region);
        let mut edges = density * vertices * (vertices - 1.0) / 2.0;
        let mut best = (f64::INFINITY, taken.len());
        for kept in (0..=taken.len()).rev() {
            let colors =
                kept as f64 + self.estimate.colors(vertices, 2.0 * edges / (vertices * (vertices - 1.0)).max(1.0));
            if wanted.map_or(colors < best.0, |wanted| bits::count(&region) <= wanted) {
                best = (colors, kept);
            }
            let Some(set) = kept.checked_sub(1).map(|last| &taken[last]) else { break };
            (vertices, edges) = (vertices + set.len() as f64, edges + edges_to(set, &region) as f64);
            set.iter().for_each(|&vertex| region.insert(vertex as usize));
        }
        taken.truncate(best.1);
        self.taken = taken;
    }

    pub fn describe(&self) -> String {
        let mut sizes: Vec<usize> = self.taken.iter().map(Vec::len).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        let counts: Vec<_> = sizes.chunk_by(|a, b| a == b).map(|run| format!("{} of {}", run.len(), run[0])).collect();
        let taken = if counts.is_empty() { "none".into() } else { counts.join(", ") };
        format!("took {taken}; {} vertices left, {} sets pooled", bits::count(&self.uncovered()), self.pool.len())
    }
}
