//! Which strategies get the effort for a sum or for its bound.
//!
//! Annealing wins on graphs like random ones, unless their classes are large, and peeling on the others. On top of that prior, a strategy gains
//! by the last improvements.
//!
//! The constants are chosen, and checked only by the sums that the DIMACS graphs get with them.

use super::objective::{Goal, Objective};
use super::strategies::offspring::{ANNEAL, CLIQUE_PARTITION, MEMETIC, PEEL};
use super::strategies::{kempe, matching};
use super::{id_of, strategies};
use crate::contract::{Elite, PlanContext, Score, StrategyId, StrategyInfo};
use crate::graph::coloring;
use crate::plans::population::BreedingRules;
use crate::plans::population::{Crowding, Portfolio, StrategyStats};
use crate::problems::color::partition_distance;

/// Each strategy's share where annealing wins, where peeling does, and in a graph of at most this mean degree.
const PRIORS: [(&StrategyInfo, [f64; 3]); 4] = [
    (&ANNEAL, [0.8, 0.3, 0.2]),
    (&PEEL, [0.05, 0.55, 0.1]),
    (&MEMETIC, [0.15, 0.15, 0.1]),
    (&kempe::SPEC, [0.0, 0.0, 0.6]),
];
/// The share of matching for the bound, where the degrees are uneven.
const MATCHING: f64 = 0.04;
const SPARSE: f64 = 12.0;
/// The share that a strategy gains by an improvement. It fades as the work since then grows.
const REWARD: f64 = 0.2;
const POPULATION: usize = 10;
/// As for the colorings of DSJC500.5, rounded up.
const DEPTH_FOR_A_VERTEX: u64 = 10;
/// Of two colorings that differ in less than this part of the vertices, only the better stays.
const SPACING: f64 = 0.1;

/// Extraction's part of the effort for each objective, which its plan publishes.
#[derive(Clone, Copy, Default)]
pub(super) struct ExtractionParts(pub [f64; 2]);

impl ExtractionParts {
    pub fn of(context: &PlanContext) -> Self {
        context.published().copied().unwrap_or_default()
    }
}

#[derive(Clone)]
pub(super) struct SumPortfolio {
    priors: Vec<(StrategyId, f64)>,
    /// None if the strategies are fixed.
    adapts_for: Option<Objective>,
}

impl SumPortfolio {
    /// Each strategy wants an effort of 1.
    pub fn fixed(strategies: &[StrategyId]) -> Self {
        Self { priors: strategies.iter().map(|&strategy| (strategy, 1.0)).collect(), adapts_for: None }
    }

    pub fn adaptive(goal: &Goal) -> Self {
        let suits_peeling = !goal.is_like_random() || goal.has_large_classes();
        let column = if goal.graph.mean_degree() <= SPARSE { 2 } else { usize::from(suits_peeling) };
        let suits_matching = !goal.is_like_random() && goal.graph.edges() <= matching::MOST_EDGES;
        let matches = suits_matching.then(|| (id_of(&matching::SPEC), MATCHING));
        let priors = match goal.objective {
            Objective::Sum => {
                PRIORS.iter().map(|(spec, priors)| (id_of(spec), priors[column])).chain(matches).collect()
            }
            Objective::Cliques => vec![(id_of(&CLIQUE_PARTITION), 1.0)],
        };
        Self { priors, adapts_for: Some(goal.objective) }
    }
}

impl Portfolio for SumPortfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn pool_capacity(&self) -> usize {
        POPULATION
    }

    /// A conflict would show when a child that has kept it is verified.
    fn check_candidate(&self, candidate: &Elite, best: &Elite, _: &PlanContext) -> Option<Score> {
        coloring::fits(&candidate.solution, best.solution.len()).then_some(candidate.score)
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        partition_distance(a, b)
    }

    fn crowding(&self, candidate: &Elite) -> Crowding {
        Crowding::Blend { spacing: (SPACING * candidate.solution.len() as f64) as usize }
    }

    /// Its children take their own time, so the depth only says how long the least distance takes to fall.
    fn breeding(&self, best: &Elite) -> Option<BreedingRules> {
        let (strategy, first_depth) = (id_of(&MEMETIC), DEPTH_FOR_A_VERTEX * best.solution.len() as u64);
        let rules = BreedingRules {
            strategy,
            size: 0,
            first_depth,
            depth: None,
            capacity: Some(POPULATION),
            keeps_members: true,
        };
        self.priors.iter().any(|&(listed, _)| listed == strategy).then_some(rules)
    }

    fn shares(&self, stats: &StrategyStats, _: &Elite, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let Some(objective) = self.adapts_for else { return self.priors.clone() };
        let effort = (1.0 - ExtractionParts::of(context).0[objective as usize]) * objective.share(context);
        let earned = |&(strategy, prior): &(StrategyId, f64)| prior + REWARD * stats.recency(strategy);
        let total: f64 = self.priors.iter().map(earned).sum();
        self.priors.iter().map(|entry| (entry.0, effort * (earned(entry) / total))).collect()
    }
}
