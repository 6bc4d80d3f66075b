//! Collects edges as they are read.

use super::{Adjacency, Lists, memory};
use crate::simd::{BitMatrix, BitSet, bits};

/// The most vertices that a graph may have, and about what a search needs for each. The limit keeps vertex numbers
/// far inside 32 bits, and the bytes are an estimate.
const MAX_VERTICES: f64 = 2e8;
const BYTES_FOR_A_VERTEX: f64 = 64.0;
/// The most edges of a graph that is too large for a bit matrix, and what each takes while the graph is built.
/// The bytes are an estimate: 8 in the list, and up to 12 in the buckets. The limit is a choice.
const MAX_EDGES: f64 = 2e9;
const BYTES_FOR_AN_EDGE: f64 = 16.0;
/// The most edges of any other graph, which is a choice too.
const MAX_MATRIX_EDGES: f64 = 2e11;
/// Up to here a bit matrix takes at most 8 MB, so it is used from the first edge on.
const SMALL: usize = 8192;

pub struct Builder {
    order: usize,
    matrix: Option<BitMatrix>,
    edges: Vec<[u32; 2]>,
    loops: u64,
}

impl Builder {
    pub fn new(order: usize) -> Result<Self, String> {
        memory::admit(order as f64, "vertices", MAX_VERTICES, BYTES_FOR_A_VERTEX * order as f64)?;
        Ok(Self { order, matrix: (order <= SMALL).then(|| BitMatrix::new(order)), edges: Vec::new(), loops: 0 })
    }

    /// A builder for a graph whose edges are promised or foreseen. It refuses them before they take any memory.
    pub fn promised(order: usize, edges: f64) -> Result<Self, String> {
        let builder = Self::new(order)?;
        builder.expect_edges(edges).map(|()| builder)
    }

    fn expect_edges(&self, edges: f64) -> Result<(), String> {
        match () {
            () if self.order <= Adjacency::MATRIX_LIMIT => Ok(()),
            () if Adjacency::suits_matrix(self.order, edges) => Self::admit_matrix(self.order, edges),
            () => Self::admit_listed(edges as usize),
        }
    }

    /// Whether there is room for a bit matrix, and as much again while it is built or searched.
    fn admit_matrix(order: usize, edges: f64) -> Result<(), String> {
        memory::admit(edges, "edges", MAX_MATRIX_EDGES, (order as f64).powi(2) / 4.0)
    }

    /// Whether there is room for this many edges in a list.
    #[inline]
    pub fn admit_listed(edges: usize) -> Result<(), String> {
        memory::admit(edges as f64, "edges", MAX_EDGES, BYTES_FOR_AN_EDGE * edges as f64)
    }

    pub fn order(&self) -> usize {
        self.order
    }

    #[inline]
    pub fn join(&mut self, a: usize, b: usize) {
        if a == b {
            self.loops += 1;
        } else if let Some(matrix) = &mut self.matrix {
            matrix.join(a, b);
        } else {
            self.edges.push([a as u32, b as u32]);
            if self.edges.len() > self.order * (self.order / 64) {
                self.switch_to_matrix();
            }
        }
    }

    /// Joins two vertices that are counted from 1, if both are in range.
    #[inline]
    pub fn join_counted(&mut self, a: u64, b: u64) -> bool {
        let in_range = a.wrapping_sub(1).max(b.wrapping_sub(1)) < self.order as u64;
        if in_range {
            self.join(a as usize - 1, b as usize - 1);
        }
        in_range
    }

    /// Takes all the edges at once, without a copy of a long list.
    pub fn join_all(&mut self, mut edges: Vec<[u32; 2]>) {
        if self.order <= Adjacency::MATRIX_LIMIT || !self.edges.is_empty() {
            return edges.into_iter().for_each(|[a, b]| self.join(a as usize, b as usize));
        }
        let listed = edges.len();
        edges.retain(|[a, b]| a != b);
        (self.loops, self.edges) = (self.loops + (listed - edges.len()) as u64, edges);
    }

    /// Joins each two vertices that are in one group.
    pub fn join_groups(&mut self, groups: &Lists) -> Result<(), String> {
        let groups = (0..groups.order()).map(|group| groups.of(group));
        // A group that would make so large a graph dense is nearly always a wrong column.
        if self.order > Adjacency::MATRIX_LIMIT {
            Self::admit_listed(groups.clone().map(|group| group.len().pow(2) / 2).fold(0, usize::saturating_add))?;
        }
        for group in groups {
            if let Some(matrix) = self.matrix.as_mut().filter(|_| group.len() > self.order / 64) {
                let members = BitSet::of(self.order, group);
                for member in group.iter().map(|&member| member as usize) {
                    let row = matrix.row_mut(member);
                    bits::words_mut(row).iter_mut().zip(bits::words(&members)).for_each(|(own, more)| *own |= more);
                    bits::remove(row, member);
                }
            } else {
                for (place, &member) in group.iter().enumerate() {
                    group[..place].iter().for_each(|&earlier| self.join(earlier as usize, member as usize));
                }
            }
        }
        Ok(())
    }

    /// The edge list has outgrown the matrix.
    #[cold]
    fn switch_to_matrix(&mut self) {
        let mut matrix = BitMatrix::new(self.order);
        std::mem::take(&mut self.edges).into_iter().for_each(|[a, b]| matrix.join(a as usize, b as usize));
        self.matrix = Some(matrix);
    }

    pub fn loop_warning(&self) -> Option<String> {
        Self::describe_loops(self.loops)
    }

    pub fn describe_loops(loops: u64) -> Option<String> {
        (loops > 0).then(|| format!("dropped {loops} self loop{}", if loops == 1 { "" } else { "s" }))
    }

    pub fn finish(self) -> Adjacency {
        match self.matrix {
            Some(matrix) => Adjacency::from_matrix(matrix),
            None => Adjacency::from_lists(Lists::from_edges(self.order, self.edges)),
        }
    }
}
