//! A sparse graph in degeneracy order, from which a node's table is built.

use super::table::{Table, flip};
use crate::graph::Adjacency;

/// Stands for no place in a table.
pub(super) const ABSENT: u32 = u32::MAX;

/// The densest core has the lowest numbers, so no vertex has more lower neighbors than the degeneracy.
pub(super) struct SparseGraph {
    /// Where each vertex's neighbors start, and where the higher ones do. They are ascending.
    starts: Vec<[usize; 2]>,
    neighbors: Vec<u32>,
}

/// What one search needs to build tables.
#[derive(Default)]
pub(super) struct TableBuilder {
    /// Each vertex's place in the table. Between two builds all are absent.
    places: Vec<u32>,
    hits: Vec<u32>,
    /// The places of the excluded vertices' neighbors, and where those of each end.
    ends: Vec<usize>,
}

impl SparseGraph {
    /// Vertex i stands for `order[i]`.
    pub fn new(graph: &Adjacency, order: &[u32]) -> Self {
        let (mut numbers, mut starts, mut total) = (vec![0; order.len()], Vec::with_capacity(order.len() + 1), 0);
        for (&vertex, number) in order.iter().zip(0_u32..) {
            numbers[vertex as usize] = number;
            starts.push([total; 2]);
            total += graph.degrees()[vertex as usize] as usize;
        }
        starts.push([total; 2]);
        let (mut neighbors, mut next) = (vec![0; total], starts.iter().map(|start| start[0]).collect::<Vec<_>>());
        for (number, &vertex) in order.iter().enumerate() {
            starts[number][1] = next[number];
            graph.for_neighbors(vertex as usize, |neighbor| {
                let next = &mut next[numbers[neighbor] as usize];
                neighbors[*next] = number as u32;
                *next += 1;
            });
        }
        Self { starts, neighbors }
    }

    #[inline]
    pub fn lower(&self, vertex: u32) -> &[u32] {
        let [start, end] = self.starts[vertex as usize];
        &self.neighbors[start..end]
    }

    #[inline]
    pub fn higher(&self, vertex: u32) -> &[u32] {
        &self.neighbors[self.starts[vertex as usize][1]..self.starts[vertex as usize + 1][0]]
    }
}

impl TableBuilder {
    /// Fills the table, without the excluded vertices that are adjacent to no candidate. It is left unfinished, and the
    /// result is false, if one is adjacent to all. Every edge is looked up at its higher end.
    pub fn build(
        &mut self,
        graph: &SparseGraph,
        [candidates, excluded]: [&[u32]; 2],
        table: &mut Table,
        work: &mut usize,
    ) -> bool {
        self.places.resize(graph.starts.len(), ABSENT);
        candidates.iter().zip(0..).for_each(|(&vertex, place)| self.places[vertex as usize] = place);
        table.vertices.clear();
        table.vertices.extend(candidates);
        self.ends.clear();
        let (highest, mut filled, mut is_open) = (candidates.iter().copied().max().unwrap_or(0), 0, true);
        for &vertex in excluded {
            let end = self.gather(graph.lower(vertex), filled, work);
            if end - filled == candidates.len() {
                is_open = false;
                break;
            }
            if end > filled || vertex < highest {
                table.vertices.push(vertex);
                self.ends.push(end);
                filled = end;
            }
        }
        if is_open {
            table.clear_rows(candidates.len());
            let mut start = 0;
            for (place, &end) in (candidates.len()..).zip(&self.ends) {
                join(table, place, &self.hits[start..end]);
                self.places[table.vertices[place] as usize] = place as u32;
                start = end;
            }
            for (place, &vertex) in candidates.iter().enumerate() {
                let end = self.gather(graph.lower(vertex), 0, work);
                join(table, place, &self.hits[..end]);
            }
        }
        table.vertices.iter().for_each(|&vertex| self.places[vertex as usize] = ABSENT);
        is_open
    }

    /// Writes the places of those vertices that have one, from `filled` on, and returns where they end.
    #[inline]
    fn gather(&mut self, vertices: &[u32], mut filled: usize, work: &mut usize) -> usize {
        if self.hits.len() < filled + vertices.len() {
            self.hits.resize(filled + vertices.len(), 0);
        }
        for &vertex in vertices {
            let place = self.places[vertex as usize];
            self.hits[filled] = place;
            filled += usize::from(place != ABSENT);
        }
        *work += 10 + 3 * vertices.len();
        filled
    }
}

#[inline]
fn join(table: &mut Table, place: usize, others: &[u32]) {
    for &other in others {
        flip(table.row_mut(place), other as usize);
        flip(table.row_mut(other as usize), place);
    }
}
