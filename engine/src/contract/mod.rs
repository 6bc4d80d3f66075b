//! What the team and the problems agree on.
//!
//! A [`Problem`] supplies [`Plan`]s, which run in the coordinator and hand out [`Task`]s, and
//! [`Strategy`] state machines, which run in the workers and send [`Report`]s back. Neither side knows
//! a clock, a thread or a rank.

mod budget;
mod context;
mod message;
mod params;
mod phase;
mod saved;
mod sets;
mod turn;

use std::sync::Arc;

pub use budget::ReductionBudget;
pub use context::PlanContext;
pub use message::{Address, Elite, Job, Order, Report, Share, Source, Tally, Task};
pub use params::{Param, Params};
pub use phase::{Activity, Phase};
pub use saved::{Member, SavedExtraction, SavedPool, SavedState};
pub use sets::{EdgePrice, Packing, SetBatch, Sets};
pub use turn::Turn;

use crate::simd::Level;
use crate::util::Random;

/// How good a solution is. Higher is better for every problem: a coloring scores minus its colors.
pub type Score = i128;
/// Effort, counted alike on every machine and SIMD level. A unit is about a nanosecond.
pub type Work = u64;
/// A set as its vertices, or a coloring as each vertex's color.
pub type Solution = Arc<[u32]>;
/// A place in [`Problem::strategies`].
pub type StrategyId = usize;
/// A place in [`Problem::plans`].
pub type PlanId = usize;
/// Workers are numbered across all ranks.
pub type WorkerId = usize;

pub trait Problem: Send + Sync {
    fn strategies(&self) -> Vec<&'static StrategyInfo>;

    /// Checks a solution against the input, and scores it.
    fn verify(&self, solution: &[u32]) -> Option<Score>;

    /// Why a strategy cannot run on this input, if it cannot.
    fn refusal(&self, strategy: StrategyId) -> Option<String>;

    /// A first answer and a bound, found at once.
    fn opening(&self, chosen: &[StrategyId]) -> Opening;

    /// Opens the plans that run the `chosen` strategies, or the adaptive portfolio if there are none.
    fn plans(&self, chosen: &[StrategyId], params: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>>;

    fn start(&self, strategy: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy>;
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Opening {
    pub solution: Solution,
    /// The strategy whose work this is, or none if the user supplied it.
    pub strategy: Option<StrategyId>,
    /// No solution scores more.
    pub bound: Score,
}

/// A search that advances by an amount of work at a time.
pub trait Strategy {
    /// Searches until the turn is over or it has reported [`Report::Done`].
    fn advance(&mut self, turn: &mut Turn);

    /// Tells it the best solution of its task's graph, which it has to beat.
    fn retarget(&mut self, best: &Elite);

    /// Hands it elites from the coordinator's pool.
    fn offer(&mut self, _elites: &[Elite]) {}
}

/// The coordinator's side of a method.
pub trait Plan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext);

    /// Takes note of work done. It comes after the reports of that work.
    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext);

    /// Acts on what has changed: called after each batch of reports.
    fn review(&mut self, context: &mut PlanContext);

    /// The effort that it wants for each strategy, in units of the whole team. None: it has finished.
    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)>;

    /// Gives single workers their own tasks: called after the effort has been divided.
    fn staff(&mut self, _desk: &mut PlanContext) {}

    /// Puts what it knows in a checkpoint.
    fn save(&self, memory: &mut SavedState, context: &PlanContext);

    /// Takes it out again, just after it was opened. The team may be another one.
    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext);

    /// A few words for the progress line.
    fn status(&self) -> Option<String>;

    fn phase(&self) -> Option<Phase> {
        None
    }
}

/// A strategy as users see it.
#[derive(Debug)]
pub struct StrategyInfo {
    pub name: &'static str,
    pub summary: &'static str,
    pub source: &'static str,
    pub params: &'static [&'static Param],
    /// How many elites it wants at a time.
    pub elites_wanted: usize,
}

/// What a strategy starts with.
pub struct Setup<'a> {
    pub level: Level,
    pub random: Random,
    pub params: &'a Params,
    /// Whether the portfolio chose the strategy, and not the user. It may then depart from the defaults.
    pub in_portfolio: bool,
    /// Whether the user supplied the first solution, from which the search should then start.
    pub from_initial: bool,
    pub worker: WorkerId,
    /// The workers that cooperate with this one, itself included.
    pub workers: usize,
}

impl Setup<'_> {
    /// A factor for a parameter's default, with which the portfolio makes the workers of a large team differ.
    pub fn variation(&self) -> f64 {
        const FACTORS: [f64; 8] = [1.0, 0.5, 1.0, 2.0, 1.0, 0.25, 1.0, 4.0];
        const PLAIN_WORKERS: usize = 4;
        if self.in_portfolio && self.worker >= PLAIN_WORKERS { FACTORS[self.worker % FACTORS.len()] } else { 1.0 }
    }

    /// The user's value for a whole parameter, or else its default times the [`variation`](Self::variation).
    pub fn varied(&self, param: &Param) -> u64 {
        self.params.given(param).unwrap_or((self.params.real(param) * self.variation()).max(1.0)) as u64
    }
}
