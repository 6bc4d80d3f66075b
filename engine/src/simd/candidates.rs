//! The vertices that can make a move of one kind.

use super::bits::{self, SPAN};
use super::{BitSet, Simd};

/// A set with one summary bit for each occupied word, so that a pick does not scan it.
#[derive(Clone, Debug)]
pub struct Candidates {
    pub(super) set: BitSet,
    /// Out of date while no word is occupied.
    pub(super) summary: Vec<u64>,
    pub(super) occupied: u32,
}

impl Candidates {
    pub(super) fn new(vertices: usize) -> Self {
        let set = BitSet::empty(vertices);
        Self { summary: vec![0; set.len().div_ceil(SPAN)], set, occupied: 0 }
    }

    #[inline(always)]
    pub(super) fn summarize<S: Simd>(&mut self, simd: S) {
        self.occupied = 0;
        for (summary, blocks) in self.summary.iter_mut().zip(self.set.chunks(SPAN)) {
            *summary = bits::common_words(simd, blocks, blocks);
            self.occupied += summary.count_ones();
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.occupied == 0
    }

    /// The occupied words: close to the number of candidates while they are few.
    #[inline(always)]
    pub fn rough_count(&self) -> u32 {
        self.occupied
    }

    #[inline(always)]
    pub fn set(&self) -> &BitSet {
        &self.set
    }

    /// A random occupied word, then a random bit in it. The set must not be empty.
    #[inline(always)]
    pub fn pick<S: Simd>(&self, simd: S, random: u64) -> usize {
        let mut rank = bits::scale(random as u32, self.occupied);
        let mut span = 0;
        while span + 1 < self.summary.len() && rank >= self.summary[span].count_ones() {
            rank -= self.summary[span].count_ones();
            span += 1;
        }
        let word = span * 64 + simd.select(self.summary[span], rank) as usize;
        word * 64 + bits::pick_bit(simd, bits::words(&self.set)[word], (random >> 32) as u32)
    }

    /// The candidates, ascending.
    #[inline(always)]
    pub fn iter(&self) -> Ascending<'_> {
        let (span, words) = if self.is_empty() { (self.summary.len(), 0) } else { (0, self.summary[0]) };
        Ascending { candidates: self, span, words, word: 0, bits: 0 }
    }

    /// Replaces the contents of `list` by the candidates, ascending.
    #[inline(always)]
    pub fn list(&self, list: &mut Vec<u32>) {
        list.clear();
        for vertex in self.iter() {
            list.push(vertex as u32);
        }
    }
}

pub struct Ascending<'a> {
    candidates: &'a Candidates,
    /// The span at hand with its occupied words that are still to come, and likewise the word with its bits.
    span: usize,
    words: u64,
    word: usize,
    bits: u64,
}

impl Iterator for Ascending<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.bits == 0 {
            while self.words == 0 {
                self.span += 1;
                self.words = *self.candidates.summary.get(self.span)?;
            }
            self.word = self.span * 64 + self.words.trailing_zeros() as usize;
            (self.words, self.bits) = (self.words & (self.words - 1), bits::words(&self.candidates.set)[self.word]);
        }
        let vertex = self.word * 64 + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(vertex)
    }
}
