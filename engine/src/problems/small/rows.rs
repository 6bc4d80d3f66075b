//! A small graph as rows of a few words, numbered from its densest core outward.

use crate::graph::Adjacency;
use crate::simd::{Words, bits};

pub(super) struct Rows<const W: usize> {
    pub rows: Vec<Words<W>>,
    /// The input's number of each vertex.
    pub inputs: Vec<u32>,
}

impl<const W: usize> Rows<W> {
    /// The graph or its complement, without the `excluded` vertices, which are distinct.
    pub fn new(graph: &Adjacency, complement: bool, excluded: &[u32]) -> Self {
        let (matrix, mut all) = (graph.matrix(), Words::<W>::below(graph.order()));
        excluded.iter().for_each(|&vertex| all.flip(vertex as usize));
        let row = |vertex: usize| {
            let row = Words(std::array::from_fn(|word| bits::words(matrix.row(vertex))[word]));
            let mut others = all;
            others.flip(vertex);
            if complement { others.without(row) } else { others.and(row) }
        };
        // A key is a degree and then a vertex. The one with the least goes last.
        let mut keys = Vec::with_capacity(graph.order());
        all.for_each(|vertex| keys.push((row(vertex).len() << 8 | vertex) as u32));
        let mut numbers = [0; super::MOST_VERTICES];
        for last in (0..keys.len()).rev() {
            let least =
                keys[..=last].iter().zip(0_u32..).fold(u32::MAX, |least, (key, place)| least.min(key << 8 | place));
            keys.swap(least as usize & 255, last);
            keys[last] &= 255;
            numbers[keys[last] as usize] = last as u8;
            let neighbors = row(keys[last] as usize);
            keys[..last].iter_mut().for_each(|key| *key -= u32::from(has(neighbors, *key as usize & 255)) << 8);
        }
        let renumbered = |&vertex: &u32| {
            let mut neighbors = Words::EMPTY;
            row(vertex as usize).for_each(|neighbor| neighbors.flip(numbers[neighbor].into()));
            neighbors
        };
        Self { rows: keys.iter().map(renumbered).collect(), inputs: keys }
    }

    pub fn all(&self) -> Words<W> {
        Words::below(self.rows.len())
    }

    /// The color of each of the input's vertices, of which none was excluded.
    pub fn coloring(&self, classes: impl IntoIterator<Item = Words<W>>) -> Vec<u32> {
        let mut coloring = vec![0; self.rows.len()];
        for (class, color) in classes.into_iter().zip(0..) {
            class.for_each(|vertex| coloring[self.inputs[vertex] as usize] = color);
        }
        coloring
    }
}

#[inline(always)]
pub(super) fn has<const W: usize>(set: Words<W>, vertex: usize) -> bool {
    set.0[vertex / 64 % W] >> (vertex % 64) & 1 == 1
}
