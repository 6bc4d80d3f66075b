//! Which coloring strategies get the effort.
//!
//! Graphs are of two kinds. Where the largest clique is far below the number of colors, the graph is like a random one,
//! and the memetic searches win: HEAD in a small team, and the population in a large one or once HEAD has failed. Where it
//! is close, the difficulty sits in a few dense spots, and weighting wins. On top of that prior, a strategy gains by its
//! recent progress, and the memetic searches lose by their failures. But once the others have had a long try too, the time
//! goes back to the memetic searches, whose ever longer runs still come nearer.

use super::clique_bound::LargestClique;
use super::distance::partition_distance;
use super::method::{self, Entry};
use super::strategies::population;
use super::strategies::{
    annealcol, backtrack, conflict_optimizer, edge_weighting, head, head_anneal, impasse, iterated_greedy, macol,
    partialcol, propagate, rlf, symmetric, tabucol, weighting,
};
use super::{STRATEGIES, belief, flat, id_of};
use crate::contract::{Basis, Elite, Params, PlanContext, Score, StrategyId, StrategyInfo};
use crate::graph::Adjacency;
use crate::plans::population::{BreedingRules, WIDE_TEAM};
use crate::plans::population::{Crowding, Portfolio, StrategyStats};

/// Each strategy's share on a graph like a random one, on one where HEAD has failed many times, and on one
/// with a large clique. HEAD's is divided between it and the population. MACOL is left out, since it has never
/// beaten HEAD. The shares were set by which strategies reach the best known values of the DIMACS and COLOR02 graphs.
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
/// As the clique goes from the first to the second part of the colors, a graph goes from one kind to the other.
const TIGHTNESS: [f64; 2] = [0.5, 0.7];
/// HEAD's failed runs at one number of colors that take the shares half way to the second column. A failed attempt of the
/// population takes as many steps as the second number of those, and each further one several times as many.
const FAILED_RUNS: f64 = 10.0;
const RUNS_FOR_AN_ATTEMPT: f64 = 2.0;
/// The population has half of the memetic searches' share after this many of HEAD's failed runs. In a large team it starts
/// with this part of it, and HEAD keeps enough for the numbers of colors that it settles in a moment.
const RUNS_BEFORE_BREEDING: f64 = 6.0;
const WIDE_PART: f64 = 0.97;
/// After long work without a better coloring, the shares go this part of the way back to the first column, and in a small
/// team the population gives this part of its share back to HEAD. Half of that has happened after this work, which takes two
/// cores about 100 s. All three are chosen.
const GIVEN_BACK: [f64; 2] = [0.85, 0.5];
const LONG_WORK: f64 = 2e11;
/// The share of `head-anneal` beside extraction, whose colorings it improves, and on other graphs once HEAD keeps failing.
/// Before that a fresh pair is several times quicker. It is one chain of steps, so it gets at most this many workers.
const ANNEALING: [f64; 2] = [0.8, 0.2];
const ANNEALING_WORKERS: f64 = 2.0;
/// It loses up to this part of that while its pair is frozen, and half as much after so many of those failures.
const FROZEN_LOSS: f64 = 0.9;
const FROZEN_FAILURES: f64 = 8.0;
/// The share that a strategy gains for each unit of [progress](StrategyStats::progress), against 1 for all priors.
const REWARD: f64 = 0.25;

/// The share of `propagate` on a union of cliques. It gives up at once unless many of those are as large as the bound.
const PROPAGATION: f64 = 0.23;

/// The share of `symmetric` where the degrees allow a symmetry, and what it gains by finding the best coloring. It gives up at
/// once if there is none.
const SYMMETRIC: [f64; 2] = [0.2, 0.55];

/// The share of `flat-classes` where the degrees are unusually even. It soon ends.
const FLAT: f64 = 0.5;

/// The share of `belief` on the graphs that it suits.
const BELIEF: f64 = 0.7;

/// The share of `conflict-optimizer` on the graphs that it is for.
const OPTIMIZING: f64 = 0.85;

/// The scale of the pool's penalty, for each vertex (Lü and Hao 2010).
pub(super) const CROWDING: f64 = 0.08;

/// Extraction gains nothing on a graph that the islands can take whole, nor on a sparse one.
fn may_gain_by_extraction(graph: &Adjacency) -> bool {
    graph.order() > 600 && graph.fits_matrix() && graph.density() > 0.15
}

/// Whether its degrees spread at most twice as much as in a random graph. Timetables and geometric graphs are far beyond that.
pub(super) fn is_like_random(graph: &Adjacency) -> bool {
    graph.degree_spread() <= 2.0
}

/// Such are the crossings of line segments. The limits were chosen: they leave out the DIMACS graphs.
pub(super) fn is_large_and_uneven(graph: &Adjacency) -> bool {
    graph.order() > 2500 && graph.fits_matrix() && graph.density() > 0.05 && graph.degree_spread() > 4.0
}

#[derive(Clone)]
pub struct ColorPortfolio {
    /// None for the adaptive portfolio.
    fixed: Option<Vec<(StrategyId, f64)>>,
    /// The strategy that makes the population's children, if any does.
    breeder: Option<StrategyId>,
    params: Params,
    /// Whether the graph is a union of cliques, so that `propagate` may find a coloring in which each has all the colors.
    has_groups: bool,
    is_large_and_uneven: bool,
    may_extract: bool,
    may_be_symmetric: bool,
    suits_belief: bool,
    may_be_flat: bool,
    /// The colors that the population aims straight at.
    target: Option<usize>,
}

impl ColorPortfolio {
    pub fn fixed(shares: Vec<(StrategyId, f64)>, params: &Params) -> Self {
        Self { fixed: Some(shares), ..Self::adaptive(params) }
    }

    pub fn adaptive(params: &Params) -> Self {
        Self {
            fixed: None,
            breeder: Some(id_of(&population::ENTRY)),
            params: params.clone(),
            has_groups: false,
            is_large_and_uneven: false,
            may_extract: false,
            may_be_symmetric: false,
            suits_belief: false,
            may_be_flat: false,
            target: None,
        }
    }

    pub fn with_graph(self, graph: &Adjacency, has_groups: bool) -> Self {
        Self {
            has_groups,
            is_large_and_uneven: is_large_and_uneven(graph),
            may_extract: may_gain_by_extraction(graph),
            may_be_symmetric: symmetric::may_apply(graph),
            suits_belief: belief::suits(graph),
            may_be_flat: flat::suits(graph),
            ..self
        }
    }

    /// Whether extraction is worth a trial beside it.
    pub fn may_extract(&self) -> bool {
        self.may_extract
    }

    /// In a wide team, the descent to the target would take longer than the attempt there.
    pub fn with_target(self, context: &PlanContext) -> Self {
        let target = context.target.filter(|&target| context.workers >= WIDE_TEAM && target <= context.bound());
        Self { target: target.map(|target| target.unsigned_abs() as usize), ..self }
    }

    pub fn bred_by(self, breeder: Option<StrategyId>) -> Self {
        Self { breeder, ..self }
    }
}

/// From 0 for a graph like a random one, to 1 for one whose clique is nearly as large as its colors are many. The other
/// bounds do not count: the fractional one is near the colors on a random graph too.
pub(super) fn tightness(context: &PlanContext) -> f64 {
    let clique = match context.basis {
        // This may be a clique that the reductions have removed.
        Basis::Clique(_) => -context.bound(),
        _ => context.published().map_or(0, |LargestClique(clique)| clique.len() as Score),
    };
    let ratio = clique as f64 / -context.best().score as f64;
    ((ratio - TIGHTNESS[0]) / (TIGHTNESS[1] - TIGHTNESS[0])).clamp(0.0, 1.0)
}

/// From 0 to 1, and a half where `count` is `half`.
fn saturation(count: f64, half: f64) -> f64 {
    count.powi(2) / (count.powi(2) + half.powi(2))
}

fn adaptive_shares(stats: &StrategyStats, may_extract: bool, context: &PlanContext) -> Vec<(StrategyId, f64)> {
    let [head, bred, annealed] = [&head::ENTRY, &population::ENTRY, &head_anneal::ENTRY].map(id_of);
    let [runs, attempts, frozen] = [head, bred, annealed].map(|strategy| stats.accounts[strategy].merit_at_best);
    let failures = runs + RUNS_FOR_AN_ATTEMPT * (libm::exp2(attempts.min(64.0)) - 1.0);
    let [stuck_kept, breeding_kept] = GIVEN_BACK.map(|part| 1.0 - part * saturation(stats.recent_work(), LONG_WORK));
    let (tight, stuck) = (tightness(context), stuck_kept * saturation(failures, FAILED_RUNS));
    let prior = |[loose, stalled, cliquish]: [f64; 3]| {
        (1.0 - tight) * ((1.0 - stuck) * loose + stuck * stalled) + tight * cliquish
    };
    let mut shares: Vec<_> = PRIORS.iter().map(|&(entry, priors)| (id_of(entry), prior(priors))).collect();
    let breeding = WIDE_PART
        * if context.workers >= WIDE_TEAM { 1.0 } else { breeding_kept * saturation(runs, RUNS_BEFORE_BREEDING) };
    let memetic = shares[0].1;
    shares.splice(..1, [(head, (1.0 - breeding) * memetic), (bred, breeding * memetic)]);
    let annealing = if may_extract { ANNEALING[0] } else { ANNEALING[1] * stuck };
    let kept = (1.0 - tight) * (1.0 - FROZEN_LOSS * saturation(frozen, FROZEN_FAILURES));
    let annealing = kept * annealing.min(ANNEALING_WORKERS / context.workers as f64);
    shares.iter_mut().for_each(|(_, share)| *share *= 1.0 - annealing);
    shares.push((annealed, annealing));
    // The other strategies are one chain of steps each, and gain little from more than a few workers.
    let reward =
        |strategy| REWARD * if strategy == bred { 1.0 } else { (WIDE_TEAM as f64 / context.workers as f64).min(1.0) };
    shares.iter_mut().for_each(|(strategy, share)| *share += reward(*strategy) * stats.progress(*strategy));
    let total: f64 = shares.iter().map(|(_, share)| share).sum();
    shares.into_iter().map(|(strategy, share)| (strategy, share / total)).collect()
}

impl Portfolio for ColorPortfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        super::strategies()
    }

    fn pool_capacity(&self) -> usize {
        self.params.whole(&macol::POPULATION)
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
        let mut shares = self.fixed.clone().unwrap_or_else(|| adaptive_shares(stats, self.may_extract, context));
        let mut give = |entry: &Entry, part: f64| {
            shares.iter_mut().for_each(|(_, share)| *share *= 1.0 - part);
            shares.push((id_of(entry), part));
        };
        // One that has given up leaves its part to the others.
        let is_at_work = |entry: &Entry| !stats.accounts[id_of(entry)].is_done;
        if self.suits_belief && is_at_work(&belief::ENTRY) {
            give(&belief::ENTRY, BELIEF * (1.0 - tightness(context)));
        }
        if self.may_be_flat && is_at_work(&flat::ENTRY) {
            give(&flat::ENTRY, FLAT);
        }
        if self.is_large_and_uneven {
            give(&conflict_optimizer::ENTRY, OPTIMIZING);
        }
        if self.has_groups && self.fixed.is_none() && is_at_work(&propagate::ENTRY) {
            give(&propagate::ENTRY, PROPAGATION);
        }
        if self.may_be_symmetric && is_at_work(&symmetric::ENTRY) {
            give(&symmetric::ENTRY, SYMMETRIC[0] + SYMMETRIC[1] * stats.recency(id_of(&symmetric::ENTRY)).sqrt());
        }
        shares.retain(|&(strategy, _)| table_fits || !STRATEGIES[strategy].needs_table);
        shares
    }

    fn breeding(&self, best: &Elite) -> Option<BreedingRules> {
        Some(population::rules(self.breeder?, best.solution.len(), (-best.score - 1) as usize, &self.params))
    }

    fn breeding_for_target(&self, best: &Elite) -> Option<BreedingRules> {
        let colors = self.target.filter(|&colors| colors > 0 && (colors as Score) < -best.score)?;
        Some(population::rules(self.breeder?, best.solution.len(), colors, &self.params))
    }

    fn is_current(&self, candidate: &Elite, best: &Elite) -> bool {
        (candidate.size as Score) < -best.score
    }

    fn has_conflicts(&self) -> bool {
        true
    }
}
