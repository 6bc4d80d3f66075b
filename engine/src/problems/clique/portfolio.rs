//! Which clique strategies get the effort.
//!
//! The graph's shape gives each a prior, and how often it finds fresh cliques of about the best size scales
//! that. But a size that is found over and over and never passed is either the optimum or a decoy. So the
//! more often it is found, the more goes to `dls`, which looks worst on a deceptive graph until it wins.
//! A graph with the degrees of a random one tells more: while chance alone should have made a larger clique, the walks
//! look for that, and once it should not, only a planted one is left to find. In between, `dls` has the first try, and the
//! walks get the time back as it fails.
//! The strategies that are not named here have won on no family of graphs, and get nothing.
//!
//! The constants are chosen, and checked only by the times to target that the benchmarks give for each family.

use super::exchange::{self, MERIT_OF_A_TIE};
use super::method::Entry;
use super::problem::{CliqueProblem, has_random_degrees};
use super::sparse::{self, branch_reduce, regions};
use super::strategies::{self, STRATEGIES, amts, dls, exact, id_of, ils, memetic, mnts, numvc, ulsa};
use crate::contract::{Elite, PlanContext, Score, StrategyId, StrategyInfo};
use crate::graph::chance;
use crate::plans::population::{Crowding, Portfolio, StrategyStats, set_distance};

/// Each strategy's prior where conflicts are dense, sparse and very sparse.
const PRIORS: [(&Entry, [f64; 3]); 6] = [
    (&mnts::ENTRY, [0.52, 0.42, 0.05]),
    (&memetic::ENTRY, [0.23, 0.28, 0.0]),
    (&amts::ENTRY, [0.1, 0.1, 0.05]),
    (&numvc::ENTRY, [0.0, 0.1, 0.15]),
    (&ils::ENTRY, [0.0, 0.05, 0.75]),
    (&dls::ENTRY, [0.15, 0.05, 0.0]),
];
/// The same with weights.
const WEIGHTED_PRIORS: [(&Entry, [f64; 3]); 3] =
    [(&mnts::ENTRY, [0.35, 0.1, 0.05]), (&memetic::ENTRY, [0.6, 0.45, 0.05]), (&ils::ENTRY, [0.05, 0.45, 0.9])];
/// `ulsa`'s prior, where the vertices fall into groups.
const GROUPED: f64 = 3.0;
/// The densities of the conflicts at which the second and the third column begin.
const SPARSE: [f64; 2] = [0.07, 0.005];
/// A planted clique can hide from the degrees only if they spread no more than this many times as much as
/// in a random graph. There `dls` starts with this many times its prior.
const EVEN_DEGREES: f64 = 1.5;
const HIDING_BOOST: f64 = 4.5;
/// The part of its prior that a strategy keeps without any merit; `dls` keeps half as much.
const FLOOR: f64 = 0.2;
/// Each strategy counts as having earned one merit in this much work, so that the first shares are the priors.
const ASSUMED_WORK: f64 = 2e6;
/// The share that a strategy gains by an improvement. It fades as the work since then grows.
const REWARD: f64 = 0.1;
/// The most that goes to `dls` on suspicion, and the ties with the best at which it has half of that.
const SUSPICION: f64 = 0.7;
const SUSPICIOUS_TIES: f64 = 40.0;
/// `dls` is not judged by its rate: with this much merit it counts in full. If it never comes near the best,
/// it cannot win.
const CONTENDER: f64 = 8.0;
/// Where a clique can hide, it counts without merit too, and half as much after this work.
const DOUBT: f64 = 3e7;
/// On a graph like a random one: how much `dls` counts, the most that goes to it on suspicion, and the ties at which it
/// has half of that, for each larger clique to be expected by chance. No more than so many are expected.
const RANDOM_CONTENDER: f64 = 0.2;
const RANDOM_SUSPICION: f64 = 0.9;
const TIES_PER_EXPECTED: f64 = 10.0;
const MOST_EXPECTED: f64 = 1e4;
/// After this work in vain, `dls` has given half of what it will give back to the walks.
const PATIENCE: f64 = 1e10;
/// The priors of `regions` and `core`, where conflicts are local.
const LOCAL_PRIORS: [(&Entry, f64); 2] = [(&regions::ENTRY, 0.85), (&regions::CORE, 0.15)];
/// The first share of `branch-reduce` where its reductions may apply, which is up to this mean degree, and where only its
/// relaxation is of use, which is with weights up to this density. The third number is its least share.
const REDUCING: [f64; 3] = [0.7, 0.07, 0.02];
const REDUCIBLE_DEGREE: f64 = 12.0;
const RELAXABLE_DENSITY: f64 = 0.25;
/// Its work for each vertex and edge that halves the share, and how many of those count at least where conflicts are local.
const REDUCING_WORK: f64 = 30_000.0;
const REDUCING_SIZE: f64 = 100_000.0;
/// Dense conflicts with more edges are left to the searches on the matrix.
const MOST_DENSE_EDGES: u64 = 5_000_000;
const POOL_CAPACITY: usize = 16;

/// The share of `dls` on a graph like a random one, which should have `expected` cliques above the best size by chance. The
/// walks have found that size `ties` times, and `dls` has had this much `work`. In the end the walks have as much of the
/// time as it is likely that such a clique exists.
fn random_suspicion(expected: f64, ties: f64, work: f64) -> f64 {
    let given_back = -libm::expm1(-expected) * work / (work + PATIENCE);
    RANDOM_SUSPICION * (1.0 - given_back) * (ties + 1.0) / (ties + 1.0 + TIES_PER_EXPECTED * expected)
}

#[derive(Clone)]
pub(super) struct CliquePortfolio {
    priors: Vec<(StrategyId, f64)>,
    /// The vertices that the heuristics know.
    order: usize,
    adaptive: bool,
    may_hide: bool,
    /// The density of the conflicts, if the graph is like a random one and has no weights.
    random_density: Option<f64>,
    /// The first share of `branch-reduce`, and its work after which that is halved.
    reducing: (f64, f64),
}

impl CliquePortfolio {
    pub fn new(problem: &CliqueProblem, chosen: &[StrategyId]) -> Self {
        let conflicts = &problem.conflicts;
        if !chosen.is_empty() {
            let searches = chosen.iter().filter(|&&strategy| strategy != id_of(&exact::ENTRY));
            return Self {
                priors: searches.map(|&strategy| (strategy, 1.0 / chosen.len() as f64)).collect(),
                order: conflicts.order(),
                adaptive: false,
                may_hide: false,
                random_density: None,
                reducing: (0.0, 0.0),
            };
        }
        let density = conflicts.density();
        let column = if conflicts.fits_matrix() { SPARSE.iter().filter(|&&limit| density < limit).count() } else { 2 };
        let is_random = problem.weights.is_none() && has_random_degrees(conflicts);
        let may_hide = conflicts.degree_spread() <= EVEN_DEGREES && problem.weights.is_none() && !is_random;
        let prior = |&(entry, priors): &(&Entry, [f64; 3])| {
            let boosted = may_hide && id_of(entry) == id_of(&dls::ENTRY);
            (id_of(entry), priors[column] * if boosted { HIDING_BOOST } else { 1.0 })
        };
        let can_run = |&(strategy, prior): &(StrategyId, f64)| {
            let is_too_large = match STRATEGIES[strategy].needs_matrix {
                true => false,
                // Their lists would take far more memory than the matrix.
                false if column == 0 => conflicts.edges() > MOST_DENSE_EDGES,
                false => strategy == id_of(&numvc::ENTRY) && conflicts.edges() > numvc::MOST_EDGES,
            };
            prior > 0.0 && !is_too_large && (conflicts.fits_matrix() || !STRATEGIES[strategy].needs_matrix)
        };
        let priors: &[_] = if problem.weights.is_some() { &WEIGHTED_PRIORS } else { &PRIORS };
        let grouped = problem.groups().map(|_| (id_of(&ulsa::ENTRY), GROUPED));
        let (is_sparse, size) =
            (sparse::refusal(problem).is_none(), conflicts.order() as f64 + conflicts.edges() as f64);
        let is_local = is_sparse && problem.has_local_conflicts();
        let regions = LOCAL_PRIORS.into_iter().filter(|_| is_local).map(|(entry, prior)| (id_of(entry), prior));
        let reducing = match () {
            () if !is_sparse => 0.0,
            () if problem.has_local_conflicts() || conflicts.mean_degree() <= REDUCIBLE_DEGREE => REDUCING[0],
            () if problem.weights.is_some() && density <= RELAXABLE_DENSITY => REDUCING[1],
            () => 0.0,
        };
        Self {
            reducing: (reducing, REDUCING_WORK * if is_local { size.max(REDUCING_SIZE) } else { size }),
            priors: priors.iter().map(prior).filter(can_run).chain(grouped).chain(regions).collect(),
            order: conflicts.order(),
            adaptive: true,
            may_hide,
            random_density: is_random.then_some(density),
        }
    }
}

impl Portfolio for CliquePortfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies::strategies()
    }

    fn pool_capacity(&self) -> usize {
        POOL_CAPACITY
    }

    fn check_candidate(&self, candidate: &Elite, _: &Elite, context: &PlanContext) -> Option<Score> {
        let is_known = candidate.solution.last().is_some_and(|&last| (last as usize) < self.order);
        (is_known && candidate.solution.is_sorted()).then(|| context.verify(&candidate.solution))?
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        set_distance(a, b)
    }

    fn crowding(&self, candidate: &Elite) -> Crowding {
        Crowding::Blend { spacing: exchange::spacing(candidate.solution.len()) }
    }

    fn shares(&self, stats: &StrategyStats, best: &Elite, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        if !self.adaptive {
            return self.priors.clone();
        }
        let (walk, penalties) = (id_of(&mnts::ENTRY), id_of(&dls::ENTRY));
        let rate = |strategy: StrategyId| {
            // A population finds its own members again, so its merit says nothing. Its walk's does.
            let account = &stats.accounts[if strategy == id_of(&memetic::ENTRY) { walk } else { strategy }];
            (account.recent_merit + 1.0) / (account.recent_work + ASSUMED_WORK)
        };
        let leader = self.priors.iter().map(|&(strategy, _)| rate(strategy)).fold(0.0, f64::max);
        let account = &stats.accounts[penalties];
        let doubt = if self.may_hide { DOUBT / (DOUBT + account.recent_work) } else { 0.0 };
        let contends = match self.random_density {
            Some(_) => RANDOM_CONTENDER,
            None => (account.recent_merit / CONTENDER).clamp(doubt, 1.0),
        };
        let factor =
            |strategy| if strategy == penalties { FLOOR / 2.0 + contends } else { FLOOR + rate(strategy) / leader };
        let earned =
            |&(strategy, prior): &(StrategyId, f64)| prior * factor(strategy) + REWARD * stats.recency(strategy);
        let total: f64 = self.priors.iter().map(earned).sum();
        let ties = stats.accounts[walk].merit_at_best / f64::from(MERIT_OF_A_TIE);
        let suspicion = match self.random_density {
            Some(density) => {
                let larger = chance::ln_sets(self.order as f64, density, (best.solution.len() + 1) as f64);
                random_suspicion(libm::exp(larger).min(MOST_EXPECTED), ties, account.recent_work)
            }
            None => SUSPICION * contends * ties / (ties + SUSPICIOUS_TIES),
        };
        let share = |entry: &(StrategyId, f64)| {
            (1.0 - suspicion) * earned(entry) / total + if entry.0 == penalties { suspicion } else { 0.0 }
        };
        // Coming first, and with no more than one worker's share, it stays on the first worker.
        let (reducer, (first, half)) = (id_of(&branch_reduce::ENTRY), self.reducing);
        let reducing = (first * half / (half + stats.accounts[reducer].work as f64)).max(first.min(REDUCING[2]));
        let reducing = reducing.min(1.0 / context.workers as f64);
        let searches = self.priors.iter().map(|entry| (entry.0, (1.0 - reducing) * share(entry)));
        [(reducer, reducing)].into_iter().chain(searches).collect()
    }
}

#[test]
fn a_long_run_goes_back_to_the_walks_only_if_chance_should_have_made_a_larger_clique() {
    let expected = |order, density, size| libm::exp(chance::ln_sets(order, density, size));
    let (second, hour) = (1e9, 3.6e12);
    // C2000.9 has a clique of 80 by chance, while those above 21 in the brock800 graphs were planted.
    let (by_chance, planted) = (expected(2000.0, 0.0998, 80.0), expected(800.0, 0.35, 22.0));
    assert!(random_suspicion(by_chance, 100.0, second) > 0.5);
    assert!(random_suspicion(by_chance, 1000.0, hour) < 0.25);
    assert!(random_suspicion(planted, 1000.0, hour) > 0.6);
}
