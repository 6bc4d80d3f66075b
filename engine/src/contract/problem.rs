//! What the team needs to know about a problem.

use super::{Interrupt, Params, Plan, PlanContext, Score, Setup, Solution, Strategy, StrategyId, StrategyInfo, Task};

pub trait Problem: Send + Sync {
    fn strategies(&self) -> Vec<&'static StrategyInfo>;

    /// Checks a solution against the input, and scores it.
    fn verify(&self, solution: &[u32]) -> Option<Score>;

    /// Why a strategy cannot run on this input, if it cannot.
    fn refusal(&self, strategy: StrategyId) -> Option<String>;

    /// A first answer and a bound, found greedily. When interrupted, it completes both in the quickest way.
    fn opening(&self, chosen: &[StrategyId], interrupt: Interrupt<'_>) -> Opening;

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
