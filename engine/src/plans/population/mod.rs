//! Strategies that exchange solutions through a pool.

mod islands;
mod pool;

pub use islands::{Islands, Portfolio, SearchPlan, StrategyStats};
pub use pool::{Crowding, Pool, set_distance};
