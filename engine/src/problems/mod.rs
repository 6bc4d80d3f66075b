//! The problems, each with its strategies, reductions, bounds and portfolio.

pub mod clique;
pub mod color;
pub mod diversity;
pub mod enumeration;
mod instance;
pub mod sum_color;

pub use instance::ReducedInstance;
