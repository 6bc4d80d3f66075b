//! The team: a coordinator that keeps the best solution and runs the plans, workers that run the
//! strategies, and the transports between them. It names no problem and no plan.

mod active;
mod coordinator;
mod heartbeat;
mod liveness;
mod message;
mod record;
mod rounds;
mod runner;
mod samples;
mod scheduler;
mod settings;
mod timeline;
pub(crate) mod transport;
mod worker;

pub(crate) use coordinator::Coordinator;
pub use record::StoppedBy;
pub(crate) use record::{Record, RecordedImprovement};
pub(crate) use samples::{PopulationSample, thin_samples};
pub(crate) use settings::{Layout, Settings};
