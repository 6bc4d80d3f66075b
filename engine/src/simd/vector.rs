//! The 64-byte vectors, and the operations on them that each instruction set supplies.

use serde::{Deserialize, Serialize};

/// A set of 512 vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[repr(C, align(64))]
pub struct Block(pub [u64; 8]);

impl Block {
    pub const BITS: usize = 512;
    pub const EMPTY: Block = Block([0; 8]);

    /// How many blocks hold `bits` bits; at least one.
    pub fn needed(bits: usize) -> usize {
        bits.div_ceil(Self::BITS).max(1)
    }
}

/// 64 lanes of one byte.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Bytes(pub [u8; 64]);

/// A vertex for each of 64 lanes.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct LaneVertices(pub [u16; 64]);

/// The operations that differ between instruction sets. A value of the type proves that the
/// processor has them. In a `u64` mask, bit i stands for lane i.
pub trait Simd: Copy {
    /// Calls `kernel` in a function of its own, which is compiled for this instruction set.
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn and(self, a: Block, b: Block) -> Block;
    fn or(self, a: Block, b: Block) -> Block;
    fn xor(self, a: Block, b: Block) -> Block;
    /// `a & !b`.
    fn without(self, a: Block, b: Block) -> Block;
    /// One bit for each word that is not zero.
    fn occupied_words(self, a: Block) -> u8;
    /// The position of set bit number `rank`, counted from 0.
    fn select(self, word: u64, rank: u32) -> u32;
    /// The bits of `word` under `mask`, moved together at the low end.
    fn extract(self, word: u64, mask: u64) -> u64;

    fn splat(self, value: u8) -> Bytes;
    fn min_bytes(self, a: Bytes, b: Bytes) -> Bytes;
    fn or_bytes(self, a: Bytes, b: Bytes) -> Bytes;
    fn xor_bytes(self, a: Bytes, b: Bytes) -> Bytes;
    /// Wraps around.
    fn sub_bytes(self, a: Bytes, b: Bytes) -> Bytes;
    /// Adds `amount` to the lanes of `mask`, wrapping around.
    fn add_where(self, a: Bytes, mask: u64, amount: u8) -> Bytes;
    /// Sets the lanes of `mask` to `value`.
    fn fill_where(self, a: Bytes, mask: u64, value: u8) -> Bytes;
    fn equal_lanes(self, a: Bytes, b: Bytes) -> u64;
    fn smallest_byte(self, a: Bytes) -> u8;
    /// The bit of `row` at each lane's vertex.
    fn gather_bits(self, row: &[Block], vertices: &LaneVertices) -> u64;
}

/// Evaluates `body` by a call, so that it is compiled once for each level however many callers inline the function around it.
macro_rules! outlined {
    ($simd:expr, $body:expr) => {
        $crate::simd::Simd::enter(
            $simd,
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use outlined;
