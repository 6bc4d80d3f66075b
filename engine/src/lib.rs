//! The searches of chromaclique. This crate is internal and may change in any release: use `chromaclique`.
//!
//! It is a crate of its own so that the kernels, which take long to compile, are not built again when the command,
//! the readers or the features change. Each module uses only those that follow it here:
//! [`problems`], [`plans`], [`contract`], [`graph`], [`simd`], [`util`].

pub mod contract;
pub mod graph;
pub mod plans;
pub mod problems;
pub mod simd;
pub mod util;
