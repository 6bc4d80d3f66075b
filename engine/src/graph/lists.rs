//! Adjacency arrays: every vertex's neighbors, ascending, in one array.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lists {
    starts: Vec<usize>,
    neighbors: Vec<u32>,
}

impl Lists {
    /// `fill` appends the neighbors of one vertex after another, ascending.
    pub fn from_rows(order: usize, mut fill: impl FnMut(usize, &mut Vec<u32>)) -> Self {
        let mut lists = Self { starts: vec![0], neighbors: Vec::new() };
        for vertex in 0..order {
            fill(vertex, &mut lists.neighbors);
            lists.starts.push(lists.neighbors.len());
        }
        lists
    }

    /// The edges have no loops, but may repeat.
    pub fn from_edges(order: usize, edges: Vec<[u32; 2]>) -> Self {
        let (starts, neighbors) = super::buckets::rows(order, edges);
        Self { starts, neighbors }
    }

    /// Each pair puts its second number in the list of its first. Pairs may repeat.
    pub fn from_pairs(order: usize, pairs: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        let mut starts = vec![0; order + 1];
        pairs.clone().for_each(|[from, _]| starts[from as usize] += 1);
        (0..order).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut neighbors = vec![0; starts[order]];
        pairs.for_each(|[from, to]| {
            starts[from as usize] -= 1;
            neighbors[starts[from as usize]] = to;
        });
        let mut kept = 0;
        for vertex in 0..order {
            let row = starts[vertex]..starts[vertex + 1];
            neighbors[row.clone()].sort_unstable();
            starts[vertex] = kept;
            for index in row {
                if kept == starts[vertex] || neighbors[kept - 1] != neighbors[index] {
                    neighbors[kept] = neighbors[index];
                    kept += 1;
                }
            }
        }
        starts[order] = kept;
        neighbors.truncate(kept);
        Self { starts, neighbors }
    }

    pub fn order(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where the vertex's neighbors lie in the array, for data that is kept beside it.
    #[inline(always)]
    pub fn places(&self, vertex: usize) -> std::ops::Range<usize> {
        self.starts[vertex]..self.starts[vertex + 1]
    }

    /// Where one neighbor of the vertex lies in the array.
    #[inline]
    pub fn place_of(&self, vertex: usize, neighbor: usize) -> usize {
        self.starts[vertex] + self.of(vertex).partition_point(|&other| (other as usize) < neighbor)
    }

    #[inline(always)]
    pub fn of(&self, vertex: usize) -> &[u32] {
        &self.neighbors[self.places(vertex)]
    }
}
