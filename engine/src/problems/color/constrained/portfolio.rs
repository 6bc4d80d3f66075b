//! Which strategies get the effort under constraints. On top of a prior for what the run is doing, a strategy gains by its
//! recent progress.

use std::sync::Arc;

use super::{KEMPE, Objective, PENALTY, SAT, Shared, penalty};
use crate::contract::{Elite, Params, PlanContext, Score, StrategyId, StrategyInfo};
use crate::plans::population::{BreedingRules, Crowding, Portfolio, StrategyStats, WIDE_TEAM};
use crate::problems::color::portfolio::CROWDING;
use crate::problems::color::strategies::{
    annealcol, head, macol, partialcol, population, propagate, tabucol, weighting,
};
use crate::problems::color::{id_of, partition_distance, strategies};

/// The shares of `head`, `tabucol`, `annealcol`, `weighting`, `partialcol`, `penalty`, `kempe` and `propagate`. They were
/// chosen, and checked on timetables, Latin squares and random graphs with lists.
const WITHOUT_CAPACITIES: [f64; 8] = [0.35, 0.05, 0.1, 0.25, 0.1, 0.0, 0.0, 0.15];
const WITH_CAPACITIES: [f64; 8] = [0.15, 0.0, 0.05, 0.15, 0.2, 0.37, 0.0, 0.08];
const BALANCING: [f64; 8] = [0.0, 0.0, 0.0, 0.0, 0.07, 0.4, 0.5, 0.03];
const EQUAL_CONFLICTS: [f64; 8] = [0.7, 0.08, 0.0, 0.02, 0.0, 0.17, 0.0, 0.03];
const WEIGHTED_CONFLICTS: [f64; 8] = [0.02, 0.0, 0.0, 0.01, 0.0, 0.95, 0.0, 0.02];
/// The share that a strategy gains for each unit of [progress](StrategyStats::progress), and the most that it can gain.
const REWARD: [f64; 2] = [0.25, 1.0];
/// The exact search has a share of 1 more at first, and half of that after this much work. Most small problems end sooner.
const EXACT_WORK: f64 = 2e6;
/// No more workers than this run the exact search, since they do not divide it.
const EXACT_WORKERS: f64 = 2.0;
/// While there is no solution, `sat` gains up to the first share. It has half of that once the team has done the second
/// number of work, and loses half again after the third of its own. It has no more workers than the exact search.
const SAT_SHARE: [f64; 3] = [0.4, 2e7, 2e9];

#[derive(Clone)]
pub(super) struct ConstrainedPortfolio {
    pub shared: Arc<Shared>,
    /// None for the adaptive portfolio.
    pub fixed: Option<Vec<StrategyId>>,
    pub params: Params,
}

impl ConstrainedPortfolio {
    /// The colors that the searches aim for.
    fn colors(&self, best: &Elite) -> usize {
        let instance = &self.shared.instance;
        let is_falling = instance.objective == Objective::Colors && !best.solution.is_empty();
        if is_falling { (-best.score - 1) as usize } else { instance.colors() }
    }

    /// Whether it takes `penalty` to count the conflicts, and not the tuned table.
    fn has_weighted_conflicts(&self) -> bool {
        let Shared { instance, has_capacities, has_equal_weights, .. } = &*self.shared;
        instance.objective == Objective::Conflicts && (*has_capacities || !has_equal_weights)
    }
}

impl Portfolio for ConstrainedPortfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn pool_capacity(&self) -> usize {
        self.params.whole(&macol::POPULATION)
    }

    /// Its score only steers the search, and the searches see to the lists.
    fn check_candidate(&self, candidate: &Elite, best: &Elite, _: &PlanContext) -> Option<Score> {
        let fits =
            candidate.solution.len() == self.shared.instance.graph.order() && candidate.size == self.colors(best);
        (fits && candidate.solution.iter().all(|&color| (color as usize) < candidate.size)).then_some(candidate.score)
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        partition_distance(a, b)
    }

    fn crowding(&self, candidate: &Elite) -> Crowding {
        Crowding::Penalty { scale: CROWDING * candidate.solution.len() as f64 }
    }

    fn shares(&self, stats: &StrategyStats, best: &Elite, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        if let Some(fixed) = &self.fixed {
            return fixed.iter().map(|&strategy| (strategy, 1.0 / fixed.len() as f64)).collect();
        }
        let priors = match self.shared.instance.objective {
            Objective::Conflicts if self.has_weighted_conflicts() => WEIGHTED_CONFLICTS,
            Objective::Conflicts => EQUAL_CONFLICTS,
            Objective::Load if !best.solution.is_empty() => BALANCING,
            _ if self.shared.has_capacities => WITH_CAPACITIES,
            _ => WITHOUT_CAPACITIES,
        };
        let is_wide = context.workers >= WIDE_TEAM && !self.has_weighted_conflicts();
        let memetic = if is_wide { &population::ENTRY } else { &head::ENTRY };
        let methods = [memetic, &tabucol::ENTRY, &annealcol::ENTRY, &weighting::ENTRY, &partialcol::ENTRY].map(id_of);
        let ids = methods.into_iter().chain([PENALTY, KEMPE, id_of(&propagate::ENTRY)]);
        let reward = |strategy| (REWARD[0] * stats.progress(strategy)).min(REWARD[1]);
        let mut shares: Vec<_> =
            ids.zip(priors).filter(|&(_, prior)| prior > 0.0).map(|(id, prior)| (id, prior + reward(id))).collect();
        let (_, exact) = shares.last_mut().expect("the exact search always runs");
        *exact = (*exact + 1.0 / (1.0 + stats.work as f64 / EXACT_WORK)).min(EXACT_WORKERS / context.workers as f64);
        if best.solution.is_empty() && self.shared.instance.objective != Objective::Conflicts {
            let [most, rising, fading] = SAT_SHARE;
            let (all, own) = (stats.work as f64, stats.accounts[id_of(&SAT)].work as f64);
            let share = most * all / (all + rising) * fading / (own + fading);
            shares.push((id_of(&SAT), share.min(EXACT_WORKERS / context.workers as f64)));
        }
        let total: f64 = shares.iter().map(|(_, share)| share).sum();
        shares.into_iter().map(|(strategy, share)| (strategy, share / total)).collect()
    }

    fn breeding(&self, best: &Elite) -> Option<BreedingRules> {
        let (order, colors) = (self.shared.instance.graph.order(), self.colors(best));
        let rules = population::rules(id_of(&population::ENTRY), order, colors, &self.params);
        let first_depth = (self.params.real(&penalty::DEPTH) * order as f64) as u64 + 1;
        Some(if self.has_weighted_conflicts() {
            BreedingRules { strategy: PENALTY, first_depth, ..rules }
        } else {
            rules
        })
    }

    fn has_conflicts(&self) -> bool {
        self.shared.instance.objective != Objective::Conflicts
    }
}
