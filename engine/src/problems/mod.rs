//! The problems, each with its strategies, reductions, bounds and portfolio.

mod background;
pub mod clique;
pub mod color;
pub mod diversity;
pub mod enumeration;
mod instance;
pub mod small;
pub mod sum_color;

pub use instance::ReducedInstance;
