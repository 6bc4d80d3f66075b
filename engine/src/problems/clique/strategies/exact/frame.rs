//! A frame is the subgraph on one node's candidates, numbered anew so that a set of them takes few words. It also holds
//! the stack of the nodes below that one, which use the same numbers.

use super::pruning;
use crate::contract::Score;
use crate::plans::proof::Subtree;
use crate::simd::{Level, Simd, Words, dispatch};

/// The most candidates in a frame, whose conflicts then take 2 MB. Chosen, not measured.
pub(super) const LARGEST: usize = 4096;

/// Evaluates `body` with `W` as a frame's number of words.
macro_rules! with_width {
    ($words:expr, |$width:ident| $body:expr) => {
        with_width!($words, $width, $body, 1 2 4 8 16 64)
    };
    ($words:expr, $width:ident, $body:expr, $($count:literal)*) => {
        match $words {
            $($count => {
                const $width: usize = $count;
                $body
            })*
            _ => unreachable!("`words_for` gives no other width"),
        }
    };
}
pub(super) use with_width;

#[inline(always)]
pub(super) fn words_for(candidates: usize) -> usize {
    if candidates > 1024 { LARGEST / 64 } else { candidates.div_ceil(64).next_power_of_two() }
}

#[derive(Default)]
pub(super) struct Frame {
    pub words: usize,
    /// The problem's number and, if there are weights, the weight of each vertex.
    pub vertices: Vec<u32>,
    pub weights: Vec<Score>,
    /// The conflicts, a row for each bit.
    pub rows: Vec<u64>,
    /// How many vertices had been chosen at its first node.
    pub depth: usize,
    /// For each node from the first down: the score of what is chosen, and its candidates and then its branches.
    pub scores: Vec<Score>,
    pub sets: Vec<u64>,
}

impl Frame {
    /// Makes it an empty frame with room for this many vertices.
    pub fn clear(&mut self, vertices: usize, depth: usize) {
        (self.words, self.depth) = (words_for(vertices), depth);
        self.rows.clear();
        self.rows.resize(64 * self.words * self.words, 0);
        self.vertices.clear();
        self.weights.clear();
        self.scores.clear();
        self.sets.clear();
    }

    pub fn row_mut(&mut self, vertex: usize) -> &mut [u64] {
        &mut self.rows[vertex * self.words..][..self.words]
    }

    #[inline(always)]
    pub fn rows<const W: usize>(&self) -> &[[u64; W]] {
        self.rows.as_chunks().0
    }

    #[inline(always)]
    pub fn push<const W: usize>(&mut self, score: Score, candidates: Words<W>, branches: Words<W>) {
        self.scores.push(score);
        self.sets.extend_from_slice([candidates.0, branches.0].as_flattened());
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        self.scores.pop();
        self.sets.truncate(2 * self.words * self.scores.len());
    }

    #[inline(always)]
    fn push_vertex(&mut self, outer: &Self, vertex: usize) {
        self.vertices.push(outer.vertices[vertex]);
        self.weights.extend(outer.weights.get(vertex));
    }

    /// Takes the candidates of an outer frame in the same order. Returns the work.
    #[inline(always)]
    pub fn pack<S: Simd, const W: usize>(&mut self, simd: S, outer: &Self, candidates: Words<W>) -> usize {
        let (mut left, mut place) = (candidates, 0);
        while !left.is_empty() {
            let vertex = left.first();
            left.flip(vertex);
            self.push_vertex(outer, vertex);
            Words(outer.rows::<W>()[vertex]).pack(simd, candidates, self.row_mut(place));
            place += 1;
        }
        50 + place * (5 + 2 * W)
    }

    /// Takes them in degeneracy order: the last has the most conflicts, and so on with those before it. Its branch is
    /// then small, and the classes fill with the vertices that would make large ones. Returns the work.
    #[inline(never)]
    pub fn sort<const W: usize>(&mut self, level: Level, outer: &Self, candidates: Words<W>) -> usize {
        dispatch!(level, |_simd| self.sort_inline(outer, candidates))
    }

    #[inline(always)]
    fn sort_inline<const W: usize>(&mut self, outer: &Self, candidates: Words<W>) -> usize {
        let rows = outer.rows::<W>();
        // A vertex's conflicts are above its number, so that one maximum finds both. Zero once it has its place.
        let mut keys = vec![0_u32; Words::<W>::BITS];
        candidates.for_each(|vertex| {
            keys[vertex] = ((Words(rows[vertex]).and(candidates).len() + 1) * LARGEST + vertex) as u32;
        });
        let (mut left, mut order, mut pairs) = (candidates, vec![0; candidates.len()], 0);
        let mut places = vec![0_u16; Words::<W>::BITS];
        for place in (0..order.len()).rev() {
            let key = keys.iter().copied().fold(0, u32::max) as usize;
            let vertex = key % LARGEST;
            (keys[vertex], order[place], places[vertex], pairs) = (0, vertex, place as u16, pairs + key / LARGEST);
            left.flip(vertex);
            Words(rows[vertex]).and(left).for_each(|other| keys[other] -= LARGEST as u32);
        }
        for (place, &vertex) in order.iter().enumerate() {
            self.push_vertex(outer, vertex);
            let row = self.row_mut(place);
            Words(rows[vertex]).and(candidates).for_each(|other| {
                row[usize::from(places[other]) / 64] |= 1 << (places[other] % 64);
            });
        }
        150 + order.len() * (30 + 4 * W) + 4 * pairs
    }

    /// What is left of a node, without a ceiling from above it.
    pub fn subtree(&self, node: usize, chosen: &[u32]) -> Subtree {
        with_width!(self.words, |W| {
            let [candidates, branches] = self.sets.as_chunks::<W>().0.as_chunks::<2>().0[node].map(Words);
            let listed = |set: Words<W>| {
                let mut vertices = Vec::new();
                set.for_each(|vertex| vertices.push(self.vertices[vertex]));
                vertices
            };
            Subtree {
                chosen: chosen[..self.depth + node].to_vec(),
                colors: Vec::new(),
                candidates: listed(candidates),
                pivots: listed(branches),
                ceiling: self.scores[node] + pruning::ceiling(self.rows(), &self.weights, candidates),
            }
        })
    }
}
