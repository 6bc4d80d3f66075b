//! The population plan: several strategies search one graph and exchange solutions through the coordinator.
//!
//! The strategies send candidates to an elite [pool], and get samples of it back. The problem's [`Portfolio`] divides
//! the effort by the [statistics](stats) of what each strategy has achieved. [`Population`] is all that for one graph,
//! so that extraction can use it on its residuals, and [`PopulationPlan`] makes a plan of it.

mod islands;
mod plan;
mod pool;
mod portfolio;
mod saved;
mod stats;

pub use islands::{Population, SearchJob};
pub use plan::{PopulationPlan, Scope, WholeGraph};
pub use pool::{Crowding, Pool, set_distance};
pub use portfolio::Portfolio;
pub use saved::SavedPool;
pub use stats::StrategyStats;
