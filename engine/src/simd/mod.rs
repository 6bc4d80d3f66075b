//! The vector kernels, and the choice of instruction set.
//!
//! A kernel is written once, generic over [`Simd`], in `#[inline(always)]` functions. [`dispatch!`] enters it once for
//! a whole slice of steps, which compiles the slice for each level. Every level computes the same values, so a seed
//! gives the same moves on any machine.
//!
//! Inlining copies a function into each of its callers, three levels over, and those copies decide the build time. So a
//! long function with several callers wraps its body in [`outlined!`], and code without vectors stays outside `dispatch!`.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub mod bits;
mod byte_table;
mod contributions;
mod counters;
mod lanes;
mod matrix;
mod planes;
mod portable;
mod tabu_queue;
#[cfg(test)]
mod tests;
mod words;

pub use bits::{BitSet, Block};
pub use byte_table::{ByteTable, Move};
pub use contributions::{Accumulator, Contributions, Side};
pub use counters::Counters;
pub use matrix::BitMatrix;
pub use planes::Planes;
pub use portable::Portable;
pub use tabu_queue::TabuQueue;
pub use words::Words;

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Level {
    /// The levels of this processor, narrowest first.
    pub fn available() -> Vec<Level> {
        [
            Some(Level::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Level::Avx512),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// Evaluates `body` with `simd` bound to the level's token, compiled for that level.
macro_rules! dispatch {
    ($level:expr, |$simd:ident| $body:expr) => {
        match $level {
            $crate::simd::Level::Portable($simd) => $crate::simd::Simd::enter(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx2($simd) => $crate::simd::Simd::enter(
                $simd,
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx512($simd) => $crate::simd::Simd::enter(
                $simd,
                #[inline(always)]
                || $body,
            ),
        }
    };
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
pub(crate) use {dispatch, outlined};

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
