//! The problems, each with its strategies, reductions, bounds and portfolio.

pub mod clique;
pub mod color;
pub mod diversity;
mod instance;
pub mod sum_color;

pub use instance::ReducedInstance;
