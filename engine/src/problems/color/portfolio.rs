//! Which coloring strategies get the effort.
//!
//! Graphs fall into two camps. Where the largest clique is far below the number of colors, the graph is like
//! a random one, and HEAD wins. Where it is close, the difficulty sits in a few dense spots, and weighting
//! wins. On top of that prior, a strategy gains by the last improvements, and HEAD loses by failed lives.

use super::distance::partition_distance;
use super::method::{self, Entry};
use super::strategies::{
    annealcol, backtrack, edge_weighting, head, impasse, iterated_greedy, macol, partialcol, rlf, tabucol, weighting,
};
use super::{STRATEGIES, id_of};
use crate::contract::{Elite, Params, PlanContext, Score, StrategyId, StrategyInfo};
use crate::graph::Adjacency;
use crate::plans::population::{Crowding, Portfolio, StrategyStats};

/// Each strategy's share on a graph like a random one, on one where HEAD has failed many times, and on one
/// with a large clique. MACOL is left out, since it has never beaten HEAD.
const PRIORS: [(&Entry, [f64; 3]); 10] = [
    (&head::ENTRY, [0.92, 0.35, 0.06]),
    (&tabucol::ENTRY, [0.03, 0.06, 0.08]),
    (&annealcol::ENTRY, [0.015, 0.06, 0.11]),
    (&impasse::ENTRY, [0.0, 0.0, 0.15]),
    (&partialcol::ENTRY, [0.02, 0.48, 0.03]),
    (&weighting::ENTRY, [0.005, 0.015, 0.28]),
    (&edge_weighting::ENTRY, [0.0, 0.015, 0.22]),
    (&backtrack::ENTRY, [0.002, 0.01, 0.04]),
    (&iterated_greedy::ENTRY, [0.005, 0.01, 0.02]),
    (&rlf::ENTRY, [0.003, 0.0, 0.01]),
];
/// As the bound goes from the first to the second part of the colors, a graph changes camps.
const TIGHTNESS: [f64; 2] = [0.5, 0.7];
/// HEAD's failed lives at one number of colors that take the shares half way to the second column.
const FAILED_LIVES: f64 = 10.0;
/// The share that a strategy gains by an improvement. It fades as the work since then grows.
const REWARD: f64 = 0.25;

/// The scale of the pool's penalty, for each vertex (Lü and Hao 2010).
const CROWDING: f64 = 0.08;

/// Extraction gains nothing on a graph that the islands can take whole, nor on a sparse one.
pub(super) fn may_gain_by_extraction(graph: &Adjacency) -> bool {
    graph.order() > 600 && graph.fits_matrix() && graph.density() > 0.15
}

#[derive(Clone)]
pub struct ColorPortfolio {
    /// None for the adaptive portfolio.
    fixed: Option<Vec<(StrategyId, f64)>>,
    population: usize,
}

impl ColorPortfolio {
    pub fn fixed(shares: Vec<(StrategyId, f64)>, params: &Params) -> Self {
        Self { fixed: Some(shares), ..Self::adaptive(params) }
    }

    pub fn adaptive(params: &Params) -> Self {
        Self { fixed: None, population: params.whole(&macol::POPULATION) }
    }
}

/// From 0 for a graph like a random one, to 1 for one whose clique is nearly as large as its colors are many.
pub(super) fn tightness(context: &PlanContext) -> f64 {
    let ratio = context.bound() as f64 / context.best().score as f64;
    ((ratio - TIGHTNESS[0]) / (TIGHTNESS[1] - TIGHTNESS[0])).clamp(0.0, 1.0)
}

fn adaptive_shares(stats: &StrategyStats, context: &PlanContext) -> Vec<(StrategyId, f64)> {
    let tight = tightness(context);
    let failures = stats.accounts[id_of(&head::ENTRY)].merit_at_best.powi(2);
    let stuck = failures / (failures + FAILED_LIVES.powi(2));
    let mut shares = PRIORS.map(|(entry, [loose, stalled, cliquish])| {
        let prior = (1.0 - tight) * ((1.0 - stuck) * loose + stuck * stalled) + tight * cliquish;
        (id_of(entry), prior + REWARD * stats.recency(id_of(entry)))
    });
    let total: f64 = shares.iter().map(|(_, share)| share).sum();
    shares.iter_mut().for_each(|(_, share)| *share /= total);
    shares.into()
}

impl Portfolio for ColorPortfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        super::strategies()
    }

    fn pool_capacity(&self) -> usize {
        self.population
    }

    /// Its conflicts only steer the search, and would take a pass over the graph to check.
    fn check_candidate(&self, candidate: &Elite, best: &Elite, _: &PlanContext) -> Option<Score> {
        let fits = candidate.solution.len() == best.solution.len() && candidate.size < candidate.solution.len();
        (fits && candidate.solution.iter().all(|&color| (color as usize) < candidate.size)).then_some(candidate.score)
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        partition_distance(a, b)
    }

    fn crowding(&self, candidate: &Elite) -> Crowding {
        Crowding::Penalty { scale: CROWDING * candidate.solution.len() as f64 }
    }

    fn shares(&self, stats: &StrategyStats, best: &Elite, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let table_fits = method::table_fits(best.solution.len(), -best.score as usize);
        let mut shares = self.fixed.clone().unwrap_or_else(|| adaptive_shares(stats, context));
        shares.retain(|&(strategy, _)| table_fits || !STRATEGIES[strategy].needs_table);
        shares
    }

    fn has_conflicts(&self) -> bool {
        true
    }
}
