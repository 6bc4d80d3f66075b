//! A file for each strategy.

pub mod kempe;
pub mod matching;
pub mod offspring;
