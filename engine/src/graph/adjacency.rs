//! A graph's edges as a bit matrix, as adjacency arrays, or both.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Lists;
use crate::simd::{BitMatrix, BitSet, bits};
use crate::util::sort_by_table;

/// It starts in one shape, and builds the other the first time that a search asks for it.
#[derive(Debug)]
pub struct Adjacency {
    degrees: Vec<u32>,
    edges: u64,
    matrix: OnceLock<BitMatrix>,
    lists: OnceLock<Lists>,
}

impl Adjacency {
    /// The most vertices for which a bit matrix is built however few the edges are.
    pub const MATRIX_LIMIT: usize = super::limits::MATRIX_VERTICES;

    pub fn from_matrix(matrix: BitMatrix) -> Self {
        let degrees = (0..matrix.order()).map(|vertex| bits::count(matrix.row(vertex)) as u32).collect();
        Self::new(degrees, matrix.into(), OnceLock::new())
    }

    pub fn from_lists(lists: Lists) -> Self {
        let degrees = (0..lists.order()).map(|vertex| lists.of(vertex).len() as u32).collect();
        Self::new(degrees, OnceLock::new(), lists.into())
    }

    fn new(degrees: Vec<u32>, matrix: OnceLock<BitMatrix>, lists: OnceLock<Lists>) -> Self {
        let edges = degrees.iter().map(|&degree| u64::from(degree)).sum::<u64>() / 2;
        Self { degrees, edges, matrix, lists }
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        self.degrees.len()
    }

    pub fn edges(&self) -> u64 {
        self.edges
    }

    #[inline(always)]
    pub fn degrees(&self) -> &[u32] {
        &self.degrees
    }

    /// The vertices from the lowest degree to the highest.
    pub fn by_degree(&self) -> Vec<u32> {
        let mut vertices: Vec<u32> = (0..self.order() as u32).collect();
        sort_by_table(&mut vertices, &self.degrees);
        vertices
    }

    pub fn mean_degree(&self) -> f64 {
        2.0 * self.edges as f64 / self.order().max(1) as f64
    }

    /// The share of all pairs that are edges.
    pub fn density(&self) -> f64 {
        self.mean_degree() / (self.order().max(2) - 1) as f64
    }

    /// The standard deviation of the degrees, as a multiple of that in a random graph of this density.
    pub fn degree_spread(&self) -> f64 {
        let mean = self.mean_degree();
        let squares: f64 = self.degrees.iter().map(|&degree| (f64::from(degree) - mean).powi(2)).sum();
        (squares / (mean * (1.0 - self.density()) * self.order() as f64).max(1e-9)).sqrt()
    }

    pub fn fits_matrix(&self) -> bool {
        Self::suits_matrix(self.order(), self.edges as f64)
    }

    /// Beyond the limit, a graph gets a bit matrix if that takes no more memory than its adjacency arrays.
    pub fn suits_matrix(order: usize, edges: f64) -> bool {
        order <= Self::MATRIX_LIMIT || 64.0 * edges >= (order as f64).powi(2)
    }

    pub fn matrix_refusal() -> String {
        format!(
            "it needs a bit matrix, which beyond {} vertices is built only from a density of 1/32",
            Self::MATRIX_LIMIT
        )
    }

    /// Check [`fits_matrix`](Self::fits_matrix) first.
    #[inline]
    pub fn matrix(&self) -> &BitMatrix {
        self.matrix.get_or_init(|| {
            let (lists, mut matrix) = (self.lists(), BitMatrix::new(self.order()));
            for vertex in 0..self.order() {
                lists.of(vertex).iter().for_each(|&neighbor| bits::insert(matrix.row_mut(vertex), neighbor as usize));
            }
            matrix
        })
    }

    /// The matrix, if there already is one.
    pub fn built_matrix(&self) -> Option<&BitMatrix> {
        self.matrix.get()
    }

    #[inline]
    pub fn lists(&self) -> &Lists {
        self.lists.get_or_init(|| {
            let matrix = self.matrix();
            Lists::from_rows(self.order(), |vertex, row| row.extend(bits::iter(matrix.row(vertex)).map(|v| v as u32)))
        })
    }

    #[inline]
    pub fn has_edge(&self, a: usize, b: usize) -> bool {
        match self.matrix.get() {
            Some(matrix) => matrix.get(a, b),
            None => self.lists().of(a).binary_search(&(b as u32)).is_ok(),
        }
    }

    /// Visits the neighbors, ascending, in whichever shape is at hand.
    #[inline]
    pub fn for_neighbors(&self, vertex: usize, mut visit: impl FnMut(usize)) {
        match self.lists.get() {
            Some(lists) => lists.of(vertex).iter().for_each(|&neighbor| visit(neighbor as usize)),
            None => bits::iter(self.matrix().row(vertex)).for_each(visit),
        }
    }

    /// Visits each edge once, as `(a, b)` with `a < b`, ascending.
    pub fn for_edges(&self, mut visit: impl FnMut(usize, usize)) {
        for a in 0..self.order() {
            self.for_neighbors(a, |b| {
                if a < b {
                    visit(a, b);
                }
            });
        }
    }

    /// The same, up to the first error.
    pub fn try_for_edges<E>(&self, mut visit: impl FnMut(usize, usize) -> Result<(), E>) -> Result<(), E> {
        let mut later = Vec::new();
        (0..self.order()).try_for_each(|a| {
            self.for_neighbors(a, |b| later.extend((a < b).then_some(b)));
            later.drain(..).try_for_each(|b| visit(a, b))
        })
    }

    /// The first edge between two of these distinct vertices.
    pub fn edge_within(&self, vertices: &[u32]) -> Option<(usize, usize)> {
        let inside = BitSet::of(self.order(), vertices);
        bits::iter(&inside).find_map(|a| match self.matrix.get() {
            Some(matrix) if bits::count_common(matrix.row(a), &inside) == 0 => None,
            Some(matrix) => bits::iter(&inside).find(|&b| matrix.get(a, b)).map(|b| (a, b)),
            None => self.lists().of(a).iter().map(|&b| (a, b as usize)).find(|&(_, b)| inside.contains(b)),
        })
    }

    /// The first edge within one of these classes of distinct vertices, which have all the vertices between them.
    pub fn edge_within_any(&self, classes: &[Vec<u32>]) -> Option<(usize, usize)> {
        if self.matrix.get().is_some() {
            return classes.iter().filter_map(|class| self.edge_within(class)).min();
        }
        let mut class_of = vec![0; self.order()];
        classes.iter().zip(0_u32..).for_each(|(class, place)| class.iter().for_each(|&a| class_of[a as usize] = place));
        (0..self.order()).find_map(|a| {
            let later = self.lists().of(a).iter().rev().take_while(|&&b| b as usize > a);
            later.filter(|&&b| class_of[b as usize] == class_of[a]).last().map(|&b| (a, b as usize))
        })
    }

    /// The first two of these vertices that no edge joins.
    pub fn gap_within(&self, vertices: &[u32]) -> Option<(usize, usize)> {
        let later = |place: usize| vertices[place + 1..].iter().map(move |&b| (vertices[place] as usize, b as usize));
        (0..vertices.len()).flat_map(later).find(|&(a, b)| !self.has_edge(a, b))
    }

    /// The connected parts of the subgraph on these vertices.
    pub fn components(&self, among: &BitSet) -> Vec<Vec<u32>> {
        let (mut unseen, mut components) = (among.clone(), Vec::new());
        for start in among.vertices() {
            let (mut component, mut done) = (Vec::from_iter(unseen.contains(start as usize).then_some(start)), 0);
            unseen.remove(start as usize);
            while let Some(&vertex) = component.get(done) {
                match self.matrix.get().filter(|_| self.lists.get().is_none()) {
                    Some(matrix) if bits::count_common(matrix.row(vertex as usize), &unseen) == 0 => {}
                    _ => self.for_neighbors(vertex as usize, |next| {
                        component.extend(unseen.contains(next).then_some(next as u32));
                        unseen.remove(next);
                    }),
                }
                done += 1;
            }
            components.extend((done > 0).then_some(component));
        }
        components
    }

    /// Check [`fits_matrix`](Self::fits_matrix) first.
    pub fn complement(&self) -> Self {
        Self::from_matrix(self.matrix().complement())
    }

    /// The subgraph on distinct vertices, in which vertex i stands for `kept[i]`.
    pub fn induced(&self, kept: &[u32]) -> Self {
        if let Some(matrix) = self.matrix.get() {
            return Self::from_matrix(matrix.select(kept));
        }
        // A table for a few vertices of a large graph would cost more than it saves.
        let few: HashMap<u32, u32> =
            kept.iter().copied().zip(0..).take_while(|_| kept.len() < self.order() / 1000).collect();
        let mut many = vec![u32::MAX; if few.is_empty() { self.order() } else { 0 }];
        if few.is_empty() {
            kept.iter().zip(0..).for_each(|(&outer, index)| many[outer as usize] = index);
        }
        let inner = |outer: &u32| {
            many.get(*outer as usize).or_else(|| few.get(outer)).copied().filter(|&index| index != u32::MAX)
        };
        Self::from_lists(Lists::from_rows(kept.len(), |vertex, rows| {
            let start = rows.len();
            rows.extend(self.lists().of(kept[vertex] as usize).iter().filter_map(inner));
            rows[start..].sort_unstable();
        }))
    }
}

/// One shape is enough on the wire.
#[derive(Serialize, Deserialize)]
enum Shape<M, L> {
    Matrix(M),
    Lists(L),
}

impl Serialize for Adjacency {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.matrix.get().map_or_else(|| Shape::Lists(self.lists()), Shape::Matrix).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Adjacency {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match Shape::deserialize(deserializer)? {
            Shape::Matrix(matrix) => Self::from_matrix(matrix),
            Shape::Lists(lists) => Self::from_lists(lists),
        })
    }
}
