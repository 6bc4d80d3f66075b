//! Scores, work and solutions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// How good a solution is. Higher is better for every problem: a coloring scores minus its colors.
pub type Score = i128;
/// Effort, counted alike on every machine and SIMD level. A unit is about a nanosecond.
pub type Work = u64;
/// A set as its vertices, or a coloring as each vertex's color.
pub type Solution = Arc<[u32]>;
/// A place in `Problem::strategies`.
pub type StrategyId = usize;
/// A place in `Problem::plans`.
pub type PlanId = usize;
/// Workers are numbered across all ranks.
pub type WorkerId = usize;

/// A solution, or a candidate that is not one yet, in the vertices of its task's graph.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Elite {
    pub solution: Solution,
    /// For a coloring that still has conflicts, minus their number.
    pub score: Score,
    /// Only candidates of one size compare: the number of colors, or 0 where there is no such thing.
    pub size: usize,
    pub finder: WorkerId,
}

impl Elite {
    /// The worker fills in the finder.
    pub fn new(solution: impl Into<Solution>, score: Score, size: usize) -> Self {
        Self { solution: solution.into(), score, size, finder: 0 }
    }
}
