//! The edges among a node's vertices, as rows of bits.

use crate::simd::{BitMatrix, Simd, bits};

/// The candidates are numbered first. An excluded vertex's row covers only them, since no search asks whether two
/// excluded vertices are adjacent, and a hub of a sparse graph has very many.
#[derive(Default)]
pub(super) struct Table {
    /// Each vertex's number in the instance.
    pub vertices: Vec<u32>,
    pub candidates: usize,
    /// The words of a set of candidates, and of a set of any vertices.
    pub short: usize,
    pub long: usize,
    pub words: Vec<u64>,
}

/// The members of a set, ascending.
#[inline(always)]
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let (mut rest, mut word, mut end) = (set.iter(), 0_u64, 0);
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while word == 0 {
                (word, end) = (*rest.next()?, end + 64);
            }
            let vertex = end - 64 + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(vertex)
        },
    )
}

#[inline(always)]
pub(super) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub(super) fn flip(set: &mut [u64], vertex: usize) {
    set[vertex / 64] ^= 1 << (vertex % 64);
}

/// Adds the bits of `row` under `mask` to `packed`, one after another from bit `filled` on.
#[inline(always)]
fn pack<S: Simd>(simd: S, row: &[u64], mask: &[u64], packed: &mut [u64], mut filled: usize) {
    for (&word, &mask) in row.iter().zip(mask) {
        let part = u128::from(simd.extract(word, mask)) << (filled % 64);
        packed.get_mut(filled / 64).into_iter().for_each(|low| *low |= part as u64);
        packed.get_mut(filled / 64 + 1).into_iter().for_each(|high| *high |= (part >> 64) as u64);
        filled += mask.count_ones() as usize;
    }
}

impl Table {
    /// A whole graph, whose vertices are all candidates.
    pub fn of(matrix: &BitMatrix) -> Self {
        let mut table = Self { vertices: (0..matrix.order() as u32).collect(), ..Self::default() };
        table.clear_rows(matrix.order());
        for vertex in 0..matrix.order() {
            let row = table.row_mut(vertex);
            row.copy_from_slice(&bits::words(matrix.row(vertex))[..row.len()]);
        }
        table
    }

    /// Makes empty rows for the vertices, of which the first so many are candidates.
    #[inline]
    pub fn clear_rows(&mut self, candidates: usize) {
        (self.candidates, self.short, self.long) =
            (candidates, candidates.div_ceil(64), self.vertices.len().div_ceil(64));
        self.words.clear();
        self.words.resize(candidates * self.long + (self.vertices.len() - candidates) * self.short, 0);
    }

    #[inline(always)]
    fn start(&self, vertex: usize) -> usize {
        vertex * self.short + vertex.min(self.candidates) * (self.long - self.short)
    }

    /// Any vertex's neighbors among the candidates.
    #[inline(always)]
    pub fn short_row(&self, vertex: usize) -> &[u64] {
        &self.words[self.start(vertex)..][..self.short]
    }

    /// All the neighbors of a candidate.
    #[inline(always)]
    pub fn long_row(&self, candidate: usize) -> &[u64] {
        &self.words[candidate * self.long..][..self.long]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, vertex: usize) -> &mut [u64] {
        let places = self.start(vertex)..self.start(vertex + 1);
        &mut self.words[places]
    }

    /// Becomes the part of `outer` on these vertices.
    #[inline(always)]
    pub fn select<S: Simd>(&mut self, simd: S, outer: &Self, candidates: &[u64], excluded: &[u64]) {
        let first_excluded = count(candidates);
        self.vertices.clear();
        self.vertices.extend(members(candidates).chain(members(excluded)).map(|vertex| outer.vertices[vertex]));
        self.clear_rows(first_excluded);
        for (inner, vertex) in members(candidates).enumerate() {
            pack(simd, outer.short_row(vertex), candidates, self.row_mut(inner), 0);
            pack(simd, outer.long_row(vertex), excluded, self.row_mut(inner), first_excluded);
        }
        for (inner, vertex) in (first_excluded..).zip(members(excluded)) {
            pack(simd, outer.short_row(vertex), candidates, self.row_mut(inner), 0);
        }
    }

    /// The same for at most 64 vertices, of which at least one is a candidate, with a word for each row.
    #[inline(always)]
    pub fn select_words<S: Simd>(
        &self,
        simd: S,
        [candidates, excluded]: [&[u64]; 2],
        rows: &mut [u64; 65],
        vertices: &mut [u32; 64],
    ) {
        let (mut starts, mut order) = ([0; 64], 0);
        for set in [candidates, excluded] {
            for vertex in members(set) {
                (starts[order], vertices[order], rows[order]) = (self.start(vertex), self.vertices[vertex], 0);
                order += 1;
            }
        }
        let mut filled = 0;
        for (set, row_count) in [(candidates, order), (excluded, count(candidates))] {
            for (word, &mask) in set.iter().enumerate().filter(|&(_, &mask)| mask != 0) {
                for (row, start) in rows.iter_mut().zip(&starts[..row_count]) {
                    *row |= simd.extract(self.words[start + word], mask) << filled;
                }
                filled += mask.count_ones();
            }
        }
    }
}
