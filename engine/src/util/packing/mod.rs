//! Heavy packings of disjoint sets, by belief propagation.
//!
//! An [attempt](attempts) packs all the vertices in one *pass* of [belief propagation](beliefs). Then it anneals that packing:
//! each *repair* opens some of its sets, and packs what is then uncovered in another pass.

mod attempts;
mod beliefs;

pub use attempts::Attempts;
pub use beliefs::Beliefs;
