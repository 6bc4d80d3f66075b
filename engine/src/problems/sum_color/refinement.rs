//! The plan that keeps the population of whole colorings, for the sum or for its bound, and divides the effort
//! among the strategies that [rework](super::rework) them.
//!
//! Annealing wins on graphs like random ones, unless their classes are large, and peeling on the others. On top of that prior, a strategy gains
//! by the last improvements.

use std::cell::Cell;
use std::rc::Rc;

use super::objective::{Goal, Objective};
use super::strategies::rework::{ANNEAL, CLIQUE_PARTITION, MEMETIC, PEEL};
use super::strategies::{kempe, matching};
use super::{id_of, strategies};
use crate::contract::{
    Elite, Plan, PlanContext, PlanId, Report, SavedState, Score, Solution, Source, StrategyId, StrategyInfo, Tally,
};
use crate::graph::coloring;
use crate::plans::population::{Crowding, Islands, Portfolio, StrategyStats};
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
/// Of two colorings that differ in less than this part of the vertices, only the better stays.
const SPACING: f64 = 0.1;

pub(super) struct SumPortfolio {
    priors: Vec<(StrategyId, f64)>,
    is_adaptive: bool,
}

impl SumPortfolio {
    /// Each strategy wants an effort of 1.
    pub fn fixed(strategies: &[StrategyId]) -> Self {
        Self { priors: strategies.iter().map(|&strategy| (strategy, 1.0)).collect(), is_adaptive: false }
    }

    fn adaptive(goal: &Goal) -> Self {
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
        Self { priors, is_adaptive: true }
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
    fn vet(&self, candidate: &Elite, best: &Elite, _: &PlanContext) -> Option<Score> {
        coloring::fits(&candidate.solution, best.solution.len()).then_some(candidate.score)
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        partition_distance(a, b)
    }

    fn crowding(&self, candidate: &Elite) -> Crowding {
        Crowding::Blend { spacing: (SPACING * candidate.solution.len() as f64) as usize }
    }

    fn shares(&self, stats: &StrategyStats, _: &PlanContext) -> Vec<(StrategyId, f64)> {
        if !self.is_adaptive {
            return self.priors.clone();
        }
        let earned = |&(strategy, prior): &(StrategyId, f64)| prior + REWARD * stats.recency(strategy);
        let total: f64 = self.priors.iter().map(earned).sum();
        self.priors.iter().map(|entry| (entry.0, earned(entry) / total)).collect()
    }
}

pub(super) struct Refinement {
    goal: Goal,
    islands: Islands<SumPortfolio>,
    /// Extraction's part of the objective's effort.
    extracting: Rc<Cell<f64>>,
}

impl Refinement {
    /// Runs the `fixed` strategies, or else the adaptive portfolio.
    pub fn open(
        goal: Goal,
        first: Solution,
        fixed: Option<Vec<StrategyId>>,
        extracting: Rc<Cell<f64>>,
        plan: PlanId,
        context: &mut PlanContext,
    ) -> Self {
        let portfolio = fixed.map_or_else(|| SumPortfolio::adaptive(&goal), |fixed| SumPortfolio::fixed(&fixed));
        Self {
            islands: Islands::open(portfolio, (plan, 0), None, goal.objective.elite(first), Vec::new(), context),
            goal,
            extracting,
        }
    }
}

impl Plan for Refinement {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match self.islands.receive(from, report, context) {
            Some(Report::Solution(found)) => {
                if let Some(score) = self.goal.submit(found.solution.clone(), from, context) {
                    self.islands.raise(Elite { score, ..found }, Some(from.strategy), context);
                }
            }
            Some(Report::Bound(bound)) => context.tighten(bound),
            _ => {}
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.islands.account(from, tally, context);
    }

    fn review(&mut self, context: &mut PlanContext) {
        if self.goal.objective == Objective::Sum {
            self.islands.raise(context.best().clone(), None, context);
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let effort = if self.islands.portfolio.is_adaptive {
            (1.0 - self.extracting.get()) * self.goal.objective.share(context)
        } else {
            1.0
        };
        self.islands.shares(context).into_iter().map(|(strategy, share)| (strategy, effort * share)).collect()
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        let (objective, vertices) = (self.goal.objective, self.goal.vertices());
        self.islands.save(objective.name(), Some(vertices), objective == Objective::Cliques, memory);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        let best = self.islands.resume(self.goal.objective.name(), &self.goal.vertices(), memory, context);
        if let Some(best) = best.filter(|best| coloring::is_valid(&self.goal.graph, best)) {
            self.islands.raise(self.goal.objective.elite(best), None, context);
        }
    }

    fn status(&self) -> Option<String> {
        None
    }
}
