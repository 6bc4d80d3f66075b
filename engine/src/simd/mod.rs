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
mod candidates;
mod contributions;
mod counters;
mod lanes;
mod level;
mod matrix;
#[cfg(target_arch = "aarch64")]
mod neon;
mod planes;
mod portable;
mod tabu_queue;
#[cfg(test)]
mod tests;
mod vector;
mod walk_pair;
mod words;

pub use bits::BitSet;
pub use byte_table::{ByteTable, Move};
pub use contributions::{Accumulator, Contributions, Side};
pub use counters::Counters;
pub use level::Level;
pub(crate) use level::dispatch;
pub use matrix::BitMatrix;
pub use planes::Planes;
pub use portable::Portable;
pub use tabu_queue::TabuQueue;
pub(crate) use vector::outlined;
pub use vector::{Block, Bytes, LaneVertices, Simd};
pub use walk_pair::{Limits, WalkPair};
pub use words::Words;
