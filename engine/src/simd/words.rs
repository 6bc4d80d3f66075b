//! A small set of vertices as a fixed number of words, which the compiler keeps in registers.

use std::array::from_fn;
use std::hint::select_unpredictable;

use super::{Simd, bits};

#[derive(Clone, Copy, Debug)]
pub struct Words<const W: usize>(pub [u64; W]);

impl<const W: usize> Words<W> {
    pub const BITS: usize = 64 * W;
    pub const EMPTY: Self = Self([0; W]);

    /// The vertices below `count`.
    pub fn below(count: usize) -> Self {
        Self(from_fn(|word| !u64::MAX.unbounded_shl(count.saturating_sub(64 * word).min(64) as u32)))
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & !other.0[word]))
    }

    /// This set if the condition holds, and else none, without a branch.
    #[inline(always)]
    pub fn only_if(self, condition: bool) -> Self {
        self.and(Self([u64::from(condition).wrapping_neg(); W]))
    }

    #[inline(always)]
    pub fn flip(&mut self, vertex: usize) {
        if W > 4 {
            self.0[vertex / 64 % W] ^= 1 << (vertex % 64);
        } else {
            // An index would move the words from registers to memory.
            self.0 = from_fn(|word| self.0[word] ^ u64::from(vertex / 64 == word) << (vertex % 64));
        }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The lowest member. There must be one.
    #[inline(always)]
    pub fn first(self) -> usize {
        let place = |word: usize| 64 * word + self.0[word].trailing_zeros() as usize;
        let first = if W > 8 {
            place(self.0.iter().position(|&word| word != 0).unwrap_or(0))
        } else {
            (0..W - 1)
                .rev()
                .fold(place(W - 1), |later, word| select_unpredictable(self.0[word] != 0, place(word), later))
        };
        first % Self::BITS
    }

    /// The highest member. There must be one.
    #[inline(always)]
    pub fn last(self) -> usize {
        let place = |word: usize| 64 * word + (self.0[word] | 1).ilog2() as usize;
        if W > 8 {
            return place(self.0.iter().rposition(|&word| word != 0).unwrap_or(0));
        }
        (1..W).fold(place(0), |earlier, word| select_unpredictable(self.0[word] != 0, place(word), earlier))
    }

    /// Visits the members, ascending.
    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize)) {
        for (index, word) in self.0.into_iter().enumerate() {
            for bit in bits::ones(word) {
                visit(64 * index + bit);
            }
        }
    }

    /// Writes the set with the members of `among` numbered from 0, and no others. `packed` must be zero.
    #[inline(always)]
    pub fn pack<S: Simd>(self, simd: S, among: Self, packed: &mut [u64]) {
        let mut filled = 0;
        for (word, mask) in self.0.into_iter().zip(among.0) {
            let part = u128::from(simd.extract(word, mask)) << (filled % 64);
            packed.get_mut(filled / 64).into_iter().for_each(|low| *low |= part as u64);
            packed.get_mut(filled / 64 + 1).into_iter().for_each(|high| *high |= (part >> 64) as u64);
            filled += mask.count_ones() as usize;
        }
    }
}
