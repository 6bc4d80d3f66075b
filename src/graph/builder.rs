//! Collects the edges of an input. Beyond what the engine's builder does, it remembers where the self loops were.

use super::{Adjacency, Labels, Lists};

pub(crate) struct Builder {
    edges: engine::graph::Builder,
    /// The vertex of each self loop.
    loops: Vec<u32>,
}

impl Builder {
    pub fn new(order: usize) -> Result<Self, String> {
        Self::promised(order, 0.0)
    }

    /// A builder for a graph whose edges are promised or foreseen. It refuses them before they take any memory.
    pub fn promised(order: usize, edges: f64) -> Result<Self, String> {
        Ok(Self { edges: engine::graph::Builder::promised(order, edges)?, loops: Vec::new() })
    }

    /// Whether there is room for this many edges in a list.
    #[inline]
    pub fn admit_listed(edges: usize) -> Result<(), String> {
        engine::graph::Builder::admit_listed(edges)
    }

    #[inline]
    pub fn order(&self) -> usize {
        self.edges.order()
    }

    #[inline]
    pub fn join(&mut self, a: usize, b: usize) {
        if a == b { self.loops.push(a as u32) } else { self.edges.join(a, b) }
    }

    /// Joins two vertices that are counted from 1, if both are in range.
    #[inline]
    pub fn join_counted(&mut self, a: u64, b: u64) -> bool {
        let in_range = a.wrapping_sub(1).max(b.wrapping_sub(1)) < self.order() as u64;
        if in_range {
            self.join(a as usize - 1, b as usize - 1);
        }
        in_range
    }

    /// Takes all the edges at once, without a copy of a long list.
    pub fn join_all(&mut self, edges: Vec<[u32; 2]>) {
        self.loops.extend(edges.iter().filter(|[a, b]| a == b).map(|[a, _]| a));
        self.edges.join_all(edges);
    }

    /// Joins each two vertices that are in one group. If that makes too many edges, it names the largest group, as
    /// the `noun` with this label.
    pub fn join_groups(&mut self, groups: &Lists, noun: &str, names: &Labels) -> Result<(), String> {
        self.edges.join_groups(groups).map_err(|cause| {
            let largest = (0..groups.order()).max_by_key(|&group| groups.of(group).len()).unwrap_or(0);
            let (name, size) = (names.get(largest).word(), groups.of(largest).len());
            format!("{noun} {name} has {size} members, which are all joined, and {cause}")
        })
    }

    /// The vertex of each self loop that was left out.
    pub fn take_loops(&mut self) -> Vec<u32> {
        std::mem::take(&mut self.loops)
    }

    pub fn finish(self) -> Adjacency {
        self.edges.finish()
    }
}
