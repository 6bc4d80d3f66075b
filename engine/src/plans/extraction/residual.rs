//! The graph that the extracted sets leave, and the way from its colorings to the whole graph's.

use crate::graph::coloring;
use crate::graph::{LocalVertex, Subgraph};
pub struct Residual {
    pub vertices: Subgraph,
    /// The sets that are out, in the order in which they will be put back.
    pub sets: Vec<Vec<u32>>,
}

impl Residual {
    /// The whole graph's coloring, in which each set that is out is a class.
    pub fn lift(&self, coloring: &[u32]) -> Vec<u32> {
        let outer = |class: Vec<u32>| {
            class.into_iter().map(|vertex| self.vertices.outer(LocalVertex(vertex)).0).collect::<Vec<_>>()
        };
        let classes: Vec<_> =
            self.sets.iter().cloned().chain(coloring::classes(coloring).into_iter().map(outer)).collect();
        coloring::from_classes(classes.iter().map(Vec::len).sum(), &classes)
    }

    /// Puts the next `count` sets back. Returns what extends a coloring of the old residual that has
    /// `colors` colors to the new one, where each of those sets is a new class.
    pub fn expand(&mut self, count: usize) -> impl Fn(&[u32], usize) -> Vec<u32> + use<> {
        let returning: Vec<Vec<u32>> = self.sets.drain(..count.min(self.sets.len())).collect();
        self.vertices = Subgraph::of(self.vertices.indices().iter().chain(returning.iter().flatten()).copied());
        move |coloring, colors| {
            let classes =
                returning.iter().zip(colors as u32..).flat_map(|(set, color)| std::iter::repeat_n(color, set.len()));
            coloring.iter().copied().chain(classes).collect()
        }
    }
}
