//! Small containers, random streams and general searches, which know nothing of graphs.

mod color;
mod meter;
mod metropolis;
pub mod packing;
mod random;
pub mod satisfiability;
mod sort;
mod sparse_set;

pub use color::Color;
pub use meter::{Meter, Resumable};
pub use metropolis::MetropolisTable;
pub use random::Random;
pub use sort::{sort_by_table, sort_longest_first};
pub use sparse_set::SparseSet;

/// A step of the fingerprints. Stored results hold them, so the formula must never change.
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
