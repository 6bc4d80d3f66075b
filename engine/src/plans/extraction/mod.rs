//! The extraction plan (Wu 2013, chapters 5 to 7): large independent sets become color classes, and a population colors
//! the residual graph that they leave. It serves colorings, sums of colors and their bound.
//!
//! The [plan] runs in [rounds](round). In each [stage] of a round the workers *harvest* independent sets into the
//! coordinator's [pool](set_pool), and then [pack](start_packer) disjoint ones. An [estimate] of what the [residual] will need
//! [prices](pricing) the sets and says when to stop. The problem supplies the harvest, and a [`RoundPolicy`] that sizes the
//! rounds and says what becomes of each residual.
//!
//! Constants without another source were set by trials on C2000.9, C4000.5 and its first 2,000 vertices.

mod belief_packer;
mod edges;
mod estimate;
mod extractor;
mod message;
mod novelty;
mod packer;
mod plan;
mod pricing;
mod residual;
mod round;
mod saved;
mod set_pool;
mod stage;
mod state;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use estimate::Estimate;
pub use extractor::StageLimits;
pub use message::{HarvestJob, Packing, SetBatch};
pub use plan::{ExtractionPlan, ResidualSearch, RoundPolicy};
pub use residual::Residual;
pub use round::Round;
pub use saved::SavedExtraction;
pub use set_pool::key;
pub use state::ExtractionState;

use crate::contract::{Setup, Strategy};
use crate::graph::Adjacency;
use belief_packer::BeliefPacker;
use packer::Packer;

/// A worker's search for the best packing of a job.
pub fn start_packer(graph: Arc<Adjacency>, job: Arc<Packing>, setup: Setup<'_>) -> Box<dyn Strategy> {
    if belief_packer::suits(&job, &graph) {
        Box::new(BeliefPacker::new(graph, job, setup.random))
    } else {
        Box::new(Packer::new(graph, job, setup))
    }
}
