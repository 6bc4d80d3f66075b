//! What the team needs to know about a problem.

use super::{
    Basis, Interrupt, Params, Plan, PlanContext, Score, Setup, Solution, Strategy, StrategyId, StrategyInfo, Task,
};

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

    /// Once the bound has fallen below the [cutoff](PlanContext::cutoff): what a person can check of the proof.
    fn refutation(&self, _context: &PlanContext) -> Refutation {
        Refutation::Search
    }
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Opening {
    pub solution: Solution,
    /// The strategy whose work this is, or none if the user supplied it.
    pub strategy: Option<StrategyId>,
    /// No solution scores more.
    pub bound: Score,
    pub basis: Basis,
}

/// Why no coloring meets the constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refutation {
    /// These vertices are all adjacent, and more than the colors.
    Clique(Vec<u32>),
    /// These are all adjacent, and their lists have fewer colors between them.
    Lists(Vec<u32>),
    /// The vertex is larger than the capacity of each color on its list.
    TooLarge(u32),
    /// Each color on the vertex's list is the only one that is left to one of these neighbors.
    NoColorLeft(u32, Vec<u32>),
    /// All the sizes together are more than all the capacities.
    Seats,
    /// The vertices that can have only this color are more than its capacity.
    Overfull(u32),
    /// Each of these vertices takes more than half of any capacity, and they are more than the colors.
    Halves(Vec<u32>),
    Search,
}
