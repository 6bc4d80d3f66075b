//! What the runtime, the plans and the problems agree on.
//!
//! A [`Problem`] supplies [`Plan`]s, which run in the coordinator and hand out [`Task`]s, and [`Strategy`] state
//! machines, which run in the workers and send [`Report`]s back. Neither side knows a clock, a thread or a rank.

mod basis;
mod budget;
mod context;
mod message;
mod params;
mod payload;
mod phase;
mod plan;
mod problem;
mod saved;
mod strategy;
mod turn;
mod types;
pub mod wire;

pub use basis::{Basis, MycielskiStep};
pub use budget::{Interrupt, PacedInterrupt, ReductionBudget};
pub use context::PlanContext;
pub use message::{Address, Command, Report, Share, Source, Tally, Task};
pub use params::{Param, Params};
pub use payload::{Message, Payload};
pub use phase::{Activity, Phase, PopulationState};
pub use plan::Plan;
pub use problem::{Opening, Problem, Refutation};
pub use saved::{SavedState, Sections, Translation, Unreduced};
pub use strategy::{Setup, Strategy, StrategyInfo};
pub use turn::Turn;
pub use types::{Elite, PlanId, Score, Solution, StrategyId, Work, WorkerId};
