//! Maximum cliques, and so independent sets, vertex covers and set packings, with weights or without.
//!
//! Every strategy works on the *conflict graph*, whose edges join the vertices that cannot be chosen
//! together, and looks for a large set without a conflict. For a clique that is the complement of the
//! input, and for an independent set the input itself.

mod bounds;
mod construction;
mod extend;
mod finds;
mod groups;
mod heavy_walk;
mod kernel;
mod method;
mod portfolio;
mod reduce;
mod strategies;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use construction::greedy_clique;
pub use kernel::{Kernel, Rules};
pub use reduce::Core;
pub use walk::{TENURE, Walk};

use crate::contract::{
    Opening, Params, Plan, PlanContext, Problem, Score, Setup, Strategy, StrategyId, StrategyInfo, Task,
};
use crate::graph::Adjacency;
use crate::plans::population::{PopulationPlan, WholeGraph};
use crate::plans::proof::ProofPlan;
use crate::simd::{BitSet, bits};
use crate::util::mix;
use method::Entry;
use portfolio::CliquePortfolio;
use reduce::Whole;
use strategies::{
    amts, anneal, dls, exact, genetic, greedy, hill_climb, ils, k_swap, memetic, mnts, numvc, permutation, rls, tabu,
    ulsa,
};

const STRATEGIES: &[&Entry] = &[
    &mnts::ENTRY,
    &memetic::ENTRY,
    &amts::ENTRY,
    &numvc::ENTRY,
    &ulsa::ENTRY,
    &ils::ENTRY,
    &rls::ENTRY,
    &dls::ENTRY,
    &greedy::ENTRY,
    &k_swap::ENTRY,
    &permutation::ENTRY,
    &hill_climb::ENTRY,
    &anneal::ENTRY,
    &tabu::ENTRY,
    &genetic::ENTRY,
    &exact::ENTRY,
];

pub fn strategies() -> Vec<&'static StrategyInfo> {
    STRATEGIES.iter().map(|entry| &entry.spec).collect()
}

fn id_of(entry: &Entry) -> StrategyId {
    STRATEGIES.iter().position(|listed| listed.spec.name == entry.spec.name).expect("every strategy is listed")
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CliqueProblem {
    pub conflicts: Arc<Adjacency>,
    /// Positive and descending.
    pub weights: Option<Arc<[Score]>>,
    /// For cliques of a sparse graph. Only the exact search knows its vertices beyond those of `conflicts`.
    whole: Option<Arc<Whole>>,
}

impl CliqueProblem {
    /// With weights it numbers the vertices by weight, without those that weigh nothing, and for a [tilted walk](walk) by
    /// degree. It then returns their old numbers too.
    pub fn numbered(conflicts: Arc<Adjacency>, weights: Option<&[Score]>) -> (Self, Option<Vec<u32>>) {
        let Some(weights) = weights else {
            let order = walk::gains_by_tilt(&conflicts).then(|| conflicts.by_degree());
            let conflicts = order.as_ref().map(|order| Arc::new(conflicts.induced(order))).unwrap_or(conflicts);
            return (Self { conflicts, weights: None, whole: None }, order);
        };
        let mut order: Vec<u32> = (0..weights.len() as u32).filter(|&vertex| weights[vertex as usize] > 0).collect();
        order.sort_by_key(|&vertex| std::cmp::Reverse(weights[vertex as usize]));
        let weights: Arc<[Score]> = order.iter().map(|&vertex| weights[vertex as usize]).collect();
        let weights = weights.first().is_some_and(|&heaviest| heaviest > 1).then_some(weights);
        (Self { conflicts: Arc::new(conflicts.induced(&order)), weights, whole: None }, Some(order))
    }

    pub fn order(&self) -> usize {
        self.whole.as_ref().map_or(self.conflicts.order(), |whole| whole.graph.order())
    }

    /// A hash of the conflicts and weights. Checkpoints hold it, so a change of the formula restarts their proofs.
    pub fn fingerprint(&self) -> u64 {
        let weights =
            self.weights.iter().flat_map(|all| all.iter()).flat_map(|&weight| [weight as u64, (weight >> 64) as u64]);
        let mut hash = weights.fold(self.order() as u64, mix);
        self.conflicts.for_edges(|a, b| hash = mix(hash, (a as u64) << 32 | b as u64));
        hash
    }

    fn groups(&self) -> Option<Vec<Vec<u32>>> {
        self.weights.is_none().then(|| groups::find(&self.conflicts))?
    }

    fn all_weights(&self) -> Option<&[Score]> {
        self.whole.as_ref().map_or(self.weights.as_deref(), |whole| whole.weights.as_deref())
    }

    pub fn score(&self, clique: &[u32]) -> Score {
        let weigh = |weights: &[Score]| clique.iter().map(|&vertex| weights[vertex as usize]).sum();
        self.all_weights().map_or(clique.len() as Score, weigh)
    }
}

impl Problem for CliqueProblem {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn refusal(&self, strategy: StrategyId) -> Option<String> {
        let entry = STRATEGIES[strategy];
        if self.weights.is_some() && entry.start_weighted.is_none() {
            let others = STRATEGIES.iter().filter(|entry| entry.start_weighted.is_some()).map(|entry| entry.spec.name);
            return Some(format!("it takes no weights, as {} do", others.collect::<Vec<_>>().join(", ")));
        }
        if strategy == id_of(&ulsa::ENTRY) && self.groups().is_none() {
            return Some(
                "the vertices do not fall into a few groups of rivals, as those of a constraint problem do".into(),
            );
        }
        (entry.needs_matrix && !self.conflicts.fits_matrix()).then(Adjacency::matrix_refusal)
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        let in_range = solution.iter().all(|&vertex| (vertex as usize) < self.order());
        let is_valid = || match &self.whole {
            Some(whole) => whole.graph.gap_within(solution).is_none(),
            None => {
                bits::count(&BitSet::of(self.order(), solution)) == solution.len()
                    && self.conflicts.edge_within(solution).is_none()
            }
        };
        (in_range && is_valid()).then(|| self.score(solution))
    }

    /// The user's strategies start from one vertex, so that the result is their own.
    fn opening(&self, chosen: &[StrategyId]) -> Opening {
        let mut clique = match &self.weights {
            Some(weights) => construction::by_weight(&self.conflicts, weights),
            None => construction::by_static_degree(&self.conflicts),
        };
        clique.truncate(if chosen.is_empty() { usize::MAX } else { 1 });
        let by_cores =
            self.whole.as_ref().map_or(Score::MAX, |whole| whole.ceilings.iter().copied().fold(0, Score::max));
        let has_all = self.order() == self.conflicts.order();
        let bound = if has_all {
            let by_groups = self.groups().map_or(Score::MAX, |groups| groups.len() as Score);
            by_cores.min(by_groups).min(bounds::partition_bound(&self.conflicts, self.weights.as_deref()))
        } else {
            by_cores
        };
        Opening { solution: clique.into(), strategy: Some(id_of(&greedy::ENTRY)), bound }
    }

    fn plans(&self, chosen: &[StrategyId], _: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        let mut plans: Vec<Box<dyn Plan>> = vec![Box::new(PopulationPlan::open(
            CliquePortfolio::new(self, chosen),
            WholeGraph,
            0,
            context.best().clone(),
            context,
        ))];
        let (exact, share) = (id_of(&exact::ENTRY), (!chosen.is_empty()).then(|| 1.0 / chosen.len() as f64));
        if chosen.contains(&exact) || chosen.is_empty() && exact::may_succeed(self) {
            plans.push(Box::new(ProofPlan::open(
                exact::root(self, context.bound()),
                1,
                exact,
                share,
                exact::delay(self),
            )));
        }
        plans
    }

    fn start(&self, strategy: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        let entry = STRATEGIES[strategy];
        let start = self.weights.as_ref().map_or(Some(entry.start), |_| entry.start_weighted);
        start.expect("the strategy has not been refused")(self.clone(), task, setup)
    }
}
