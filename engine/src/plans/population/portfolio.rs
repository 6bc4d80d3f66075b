//! What a population needs to know about its problem.

use super::BreedingRules;
use super::{Crowding, StrategyStats};
use crate::contract::{Elite, PlanContext, Score, StrategyId, StrategyInfo};

pub trait Portfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo>;

    fn pool_capacity(&self) -> usize;

    /// Checks a candidate that a worker or a checkpoint has supplied, so that no search is handed one that it cannot
    /// load. `best` is a solution of the same graph. Returns its score.
    fn check_candidate(&self, candidate: &Elite, best: &Elite, context: &PlanContext) -> Option<Score>;

    fn distance(&self, a: &[u32], b: &[u32]) -> usize;

    fn crowding(&self, candidate: &Elite) -> Crowding;

    /// The effort for each strategy. Together they want at most 1.
    fn shares(&self, stats: &StrategyStats, best: &Elite, context: &PlanContext) -> Vec<(StrategyId, f64)>;

    /// How the coordinator breeds solutions that beat `best`, if it does.
    fn breeding(&self, _best: &Elite) -> Option<BreedingRules> {
        None
    }

    /// The same for solutions that reach the run's target, if the population should aim straight at that.
    fn breeding_for_target(&self, _best: &Elite) -> Option<BreedingRules> {
        None
    }

    /// Whether a candidate can still lead to a better solution than `best`.
    fn is_current(&self, _candidate: &Elite, _best: &Elite) -> bool {
        true
    }

    /// Whether its candidates are colorings with conflicts, which their scores count.
    fn has_conflicts(&self) -> bool {
        false
    }
}
