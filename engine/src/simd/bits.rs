//! Sets of vertices as aligned blocks of 512 bits. The bits past the last vertex stay zero.

use std::ops::{Deref, DerefMut};

use super::{Block, Simd, outlined};

/// Blocks whose occupied words fit one `u64`.
pub(super) const SPAN: usize = 8;

#[inline(always)]
pub fn words(set: &[Block]) -> &[u64] {
    // SAFETY: a block is eight words without padding.
    unsafe { std::slice::from_raw_parts(set.as_ptr().cast(), set.len() * 8) }
}

#[inline(always)]
pub fn words_mut(set: &mut [Block]) -> &mut [u64] {
    // SAFETY: a block is eight words without padding, and the borrow stays exclusive.
    unsafe { std::slice::from_raw_parts_mut(set.as_mut_ptr().cast(), set.len() * 8) }
}

#[inline(always)]
pub fn contains(set: &[Block], vertex: usize) -> bool {
    words(set)[vertex / 64] >> (vertex % 64) & 1 == 1
}

#[inline(always)]
pub fn insert(set: &mut [Block], vertex: usize) {
    words_mut(set)[vertex / 64] |= 1 << (vertex % 64);
}

#[inline(always)]
pub fn remove(set: &mut [Block], vertex: usize) {
    words_mut(set)[vertex / 64] &= !(1 << (vertex % 64));
}

#[inline(always)]
pub fn count(set: &[Block]) -> usize {
    words(set).iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub fn count_common(a: &[Block], b: &[Block]) -> usize {
    words(a).iter().zip(words(b)).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// The positions of a word's set bits, ascending.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// The members, ascending.
#[inline(always)]
pub fn iter(set: &[Block]) -> impl Iterator<Item = usize> + '_ {
    // `flat_map` would compile the body of each loop over it three times.
    let (mut rest, mut word, mut end) = (words(set).iter(), 0_u64, 0);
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

/// The members as vertex numbers, ascending.
#[inline(always)]
pub fn vertices(set: &[Block]) -> impl Iterator<Item = u32> + '_ {
    iter(set).map(|vertex| vertex as u32)
}

/// The same as a list.
#[inline(never)]
pub fn to_list(set: &[Block]) -> Vec<u32> {
    vertices(set).collect()
}

/// One bit for each word in which two spans of at most [`SPAN`] blocks meet.
#[inline(always)]
pub(super) fn common_words<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> u64 {
    let mut occupied = 0;
    for (index, (&a, &b)) in a.iter().zip(b).enumerate() {
        occupied |= u64::from(simd.occupied_words(simd.and(a, b))) << (8 * index);
    }
    occupied
}

/// The lowest vertex in both sets.
#[inline(always)]
pub fn first_common<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> Option<usize> {
    for (span, (a, b)) in a.chunks(SPAN).zip(b.chunks(SPAN)).enumerate() {
        let occupied = common_words(simd, a, b);
        if occupied != 0 {
            let word = occupied.trailing_zeros() as usize;
            let bit = (words(a)[word] & words(b)[word]).trailing_zeros() as usize;
            return Some(span * SPAN * Block::BITS + word * 64 + bit);
        }
    }
    None
}

/// The lowest member from `vertex` on. There must be one.
#[inline(always)]
pub fn next(set: &[Block], vertex: usize) -> usize {
    let (mut index, mut word) = (vertex / 64, words(set)[vertex / 64] & u64::MAX << (vertex % 64));
    while word == 0 {
        index += 1;
        word = words(set)[index];
    }
    index * 64 + word.trailing_zeros() as usize
}

/// The highest member.
#[inline(always)]
pub fn last<S: Simd>(simd: S, set: &[Block]) -> Option<usize> {
    for (span, blocks) in set.chunks(SPAN).enumerate().rev() {
        if let Some(word) = common_words(simd, blocks, blocks).checked_ilog2() {
            return Some(span * SPAN * Block::BITS + (word * 64 + words(blocks)[word as usize].ilog2()) as usize);
        }
    }
    None
}

/// Appends the vertices in both sets to `common`. Quick when they are few.
#[inline(always)]
pub fn list_common<S: Simd>(simd: S, a: &[Block], b: &[Block], common: &mut Vec<u32>) {
    for (span, (a, b)) in a.chunks(SPAN).zip(b.chunks(SPAN)).enumerate() {
        for word in ones(common_words(simd, a, b)) {
            for bit in ones(words(a)[word] & words(b)[word]) {
                common.push((span * SPAN * Block::BITS + word * 64 + bit) as u32);
            }
        }
    }
}

/// Scales 32 random bits to `0..bound`.
#[inline(always)]
pub fn scale(random: u32, bound: u32) -> u32 {
    ((u64::from(random) * u64::from(bound)) >> 32) as u32
}

/// Moves 32 random bits towards zero: a uniform fraction becomes its cube.
#[inline(always)]
pub fn cube(random: u32) -> u32 {
    scale(scale(random, random), random)
}

/// A random set bit of a word that is not zero.
#[inline(always)]
pub(super) fn pick_bit<S: Simd>(simd: S, word: u64, random: u32) -> usize {
    simd.select(word, scale(random, word.count_ones())) as usize
}

/// A random vertex in both sets: a random word in which they meet, then a random bit in it.
/// That favors lone vertices a little, and costs much less than [`pick_uniform`].
#[inline(always)]
pub fn pick_common<S: Simd>(simd: S, a: &[Block], b: &[Block], random: u64) -> Option<usize> {
    if a.len() > SPAN {
        return pick_uniform(simd, a, b, random as u32);
    }
    let occupied = common_words(simd, a, b);
    if occupied == 0 {
        return None;
    }
    let word = pick_bit(simd, occupied, random as u32);
    Some(word * 64 + pick_bit(simd, words(a)[word] & words(b)[word], (random >> 32) as u32))
}

/// A uniformly random vertex in both sets.
#[inline(always)]
pub fn pick_uniform<S: Simd>(simd: S, a: &[Block], b: &[Block], random: u32) -> Option<usize> {
    outlined!(simd, {
        let mut rank = scale(random, count_common(a, b) as u32);
        for (index, (a, b)) in words(a).iter().zip(words(b)).enumerate() {
            let here = (a & b).count_ones();
            if rank < here {
                return Some(index * 64 + simd.select(a & b, rank) as usize);
            }
            rank -= here;
        }
        None
    })
}

/// An owned set, which derefs to its blocks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitSet(Vec<Block>);

impl BitSet {
    pub fn empty(vertices: usize) -> Self {
        Self(vec![Block::EMPTY; Block::needed(vertices)])
    }

    pub fn full(vertices: usize) -> Self {
        let mut set = Self::empty(vertices);
        let words = words_mut(&mut set);
        words[..vertices / 64].fill(u64::MAX);
        if !vertices.is_multiple_of(64) {
            words[vertices / 64] = (1 << (vertices % 64)) - 1;
        }
        set
    }

    pub fn of(vertices: usize, members: &[u32]) -> Self {
        let mut set = Self::empty(vertices);
        members.iter().for_each(|&member| set.insert(member as usize));
        set
    }

    #[inline(always)]
    pub fn contains(&self, vertex: usize) -> bool {
        contains(self, vertex)
    }

    #[inline(always)]
    pub fn insert(&mut self, vertex: usize) {
        insert(self, vertex);
    }

    #[inline(always)]
    pub fn remove(&mut self, vertex: usize) {
        remove(self, vertex);
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.fill(Block::EMPTY);
    }

    /// The members, ascending.
    #[inline(always)]
    pub fn vertices(&self) -> impl Iterator<Item = u32> + '_ {
        vertices(self)
    }

    /// The same as a list.
    pub fn to_list(&self) -> Vec<u32> {
        to_list(self)
    }

    #[inline(always)]
    pub fn assign(&mut self, other: &[Block]) {
        self.merge(other, |_, other| other);
    }

    #[inline(always)]
    pub fn intersect(&mut self, other: &[Block]) {
        self.merge(other, |own, other| own & other);
    }

    #[inline(always)]
    pub fn unite(&mut self, other: &[Block]) {
        self.merge(other, |own, other| own | other);
    }

    #[inline(always)]
    pub fn subtract(&mut self, other: &[Block]) {
        self.merge(other, |own, other| own & !other);
    }

    #[inline(always)]
    fn merge(&mut self, other: &[Block], combine: impl Fn(u64, u64) -> u64) {
        for (own, other) in self.0.iter_mut().zip(other) {
            *own = Block(std::array::from_fn(|word| combine(own.0[word], other.0[word])));
        }
    }
}

impl Deref for BitSet {
    type Target = [Block];

    #[inline(always)]
    fn deref(&self) -> &[Block] {
        &self.0
    }
}

impl DerefMut for BitSet {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Block] {
        &mut self.0
    }
}
