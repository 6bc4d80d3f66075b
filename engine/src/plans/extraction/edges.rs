//! What the edges that a packing leaves will cost.
//!
//! A sparser residual needs fewer colors, so a set gains by each edge between it and the uncovered vertices. Which
//! those are depends on the other sets. So the packer prices a set in a *mean field*: the average of what its
//! last packings have left.

use super::message::{EdgePrice, Packing};
use crate::graph::Adjacency;
use crate::simd::{BitSet, bits};

/// The weight of the newest packing in the average. From 0.1 to 0.7 it made no difference.
const RECENCY: f32 = 0.2;

/// The region's vertices that the chosen sets of the job leave.
pub(super) fn uncovered(job: &Packing, chosen: &[u32], order: usize) -> BitSet {
    let mut left = BitSet::of(order, &job.edges.region);
    chosen.iter().flat_map(|&set| job.sets.get(set as usize)).for_each(|&vertex| left.remove(vertex as usize));
    left
}

/// The weight of disjoint sets, less the price of the edges that they leave beyond the region's density.
#[inline(always)]
pub(super) fn value(job: &Packing, chosen: &[u32], graph: &Adjacency) -> i64 {
    let left = uncovered(job, chosen, graph.order());
    let mut ends = 0;
    for vertex in bits::iter(&left) {
        ends += bits::count_common(graph.matrix().row(vertex), &left);
    }
    let vertices = bits::count(&left) as f64;
    let surplus = (ends as f64 - job.edges.density * vertices * (vertices - 1.0)) / 2.0;
    let weight: i64 = chosen.iter().map(|&set| i64::from(job.weights[set as usize])).sum();
    weight - (price(&job.edges, vertices) * surplus) as i64
}

/// Of valuing a packing and moving a field.
pub(super) fn work(edges: &EdgePrice, graph: &Adjacency) -> usize {
    edges.region.len() * (10 + graph.order() / 64)
}

/// The price of an edge if this many vertices are left. Colors go by the density, so it falls as they rise.
#[inline(always)]
fn price(edges: &EdgePrice, vertices: f64) -> f64 {
    edges.price * edges.left / vertices.max(edges.left / 2.0).max(1.0)
}

pub(super) struct Field {
    /// For each vertex, how often it is uncovered, and its edges to the uncovered ones beyond the density.
    uncovered: Vec<f32>,
    surplus: Vec<f32>,
    /// The price of an edge, and half the mean surplus of the uncovered vertices.
    price: f32,
    baseline: f32,
}

impl Field {
    /// At first each vertex of the region is as likely to be left as any other.
    pub fn new(edges: &EdgePrice, graph: &Adjacency) -> Self {
        Self::over(edges, &BitSet::of(graph.order(), &edges.region), graph)
    }

    /// The same where only a part of the region is still open.
    pub fn over(edges: &EdgePrice, open: &BitSet, graph: &Adjacency) -> Self {
        let zeros = vec![0.0; graph.order()];
        let mut field = Self { uncovered: zeros.clone(), surplus: zeros, price: 0.0, baseline: 0.0 };
        let part = (edges.left / bits::count(open).max(1) as f64).min(1.0);
        field.blend(edges, open, part as f32, graph);
        field
    }

    /// Moves towards a packing that has left these vertices.
    #[inline(always)]
    pub fn observe(&mut self, edges: &EdgePrice, left: &BitSet, graph: &Adjacency) {
        if edges.follows {
            self.blend(edges, left, RECENCY, graph);
        }
    }

    #[inline(always)]
    fn blend(&mut self, edges: &EdgePrice, left: &BitSet, part: f32, graph: &Adjacency) {
        let vertices = bits::count(left) as f32;
        for &vertex in &edges.region {
            let vertex = vertex as usize;
            let is_left = f32::from(u8::from(left.contains(vertex)));
            let degree = bits::count_common(graph.matrix().row(vertex), left) as f32;
            self.uncovered[vertex] += part * (is_left - self.uncovered[vertex]);
            self.surplus[vertex] +=
                part * (degree - edges.density as f32 * (vertices - is_left) - self.surplus[vertex]);
        }
        let vertices: f32 = self.uncovered.iter().sum();
        let ends: f32 = self.uncovered.iter().zip(&self.surplus).map(|(uncovered, surplus)| uncovered * surplus).sum();
        (self.price, self.baseline) = (price(edges, vertices.into()) as f32, ends / 2.0 / vertices.max(1.0));
    }

    /// That of one of the job's sets, with what it saves.
    #[inline(always)]
    pub fn weight(&self, job: &Packing, set: usize) -> f32 {
        job.weights[set] as f32 + self.saving(&job.edges, job.sets.get(set))
    }

    /// What taking an independent set saves in edges. The pairs within it count once, however often they are uncovered,
    /// or a packed set would look better than the sets that overlap it.
    #[inline(always)]
    fn saving(&self, edges: &EdgePrice, set: &[u32]) -> f32 {
        let within = edges.density as f32 * (set.len() as f32 - 1.0);
        let own = |&vertex: &u32| self.surplus[vertex as usize] + within * (self.uncovered[vertex as usize] - 0.5);
        self.price * (set.iter().map(own).sum::<f32>() - self.baseline * set.len() as f32)
    }
}
