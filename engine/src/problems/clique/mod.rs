//! Maximum cliques, and so independent sets, vertex covers and set packings, with weights or without.
//!
//! Every strategy works on the *conflict graph*, whose edges join the vertices that cannot be chosen
//! together, and looks for a large set without a conflict. For a clique that is the complement of the
//! input, and for an independent set the input itself.

mod bounds;
mod construction;
mod exchange;
mod extend;
mod first_fit;
mod groups;
mod heavy_sets;
mod kernel;
mod method;
mod partition;
mod portfolio;
mod problem;
mod reduce;
mod runs;
mod sparse;
mod strategies;
#[cfg(test)]
mod tests;
mod walk;
mod weighted_walk;

pub use construction::greedy_clique;
pub use first_fit::FirstFit;
pub use heavy_sets::HeavySets;
pub use kernel::{Kernel, Rules};
pub use problem::CliqueProblem;
pub use reduce::{Core, SparseLimits};
pub use strategies::memetic::start_for_bound;
pub use strategies::strategies;
pub use walk::{TENURE, Walk};

use crate::contract::{
    Basis, Interrupt, Opening, Params, Plan, PlanContext, Problem, Score, Setup, Strategy, StrategyId, StrategyInfo,
    Task,
};
use crate::graph::Adjacency;
use crate::plans::population::PopulationPlan;
use crate::plans::proof::ProofPlan;
use crate::simd::{BitSet, bits};
use portfolio::CliquePortfolio;
use strategies::{STRATEGIES, exact, greedy, id_of, ulsa};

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
                "the vertices do not fall into a few groups, as the values of the variables of a constraint problem do"
                    .into(),
            );
        }
        if [&sparse::regions::ENTRY, &sparse::regions::CORE, &sparse::branch_reduce::ENTRY]
            .map(id_of)
            .contains(&strategy)
        {
            return sparse::refusal(self).map(String::from);
        }
        (entry.needs_matrix && !self.conflicts.fits_matrix()).then(Adjacency::matrix_refusal)
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        let in_range = solution.iter().all(|&vertex| (vertex as usize) < self.order());
        let is_valid = || match &self.sparse {
            Some(sparse) => sparse.graph.gap_within(solution).is_none(),
            None => {
                bits::count(&BitSet::of(self.order(), solution)) == solution.len()
                    && self.conflicts.edge_within(solution).is_none()
            }
        };
        (in_range && is_valid()).then(|| self.score(solution))
    }

    /// The user's strategies start from one vertex, so that the result is their own, unless no time is left for them.
    fn opening(&self, chosen: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let mut clique = match &self.weights {
            Some(weights) => construction::by_weight(&self.conflicts, weights),
            None => construction::by_static_degree(&self.conflicts),
        };
        clique.truncate(if chosen.is_empty() || interrupt.is_due() { usize::MAX } else { 1 });
        let by_cores =
            self.sparse.as_ref().map_or(Score::MAX, |sparse| sparse.ceilings.iter().copied().fold(0, Score::max));
        let has_all = self.order() == self.conflicts.order();
        let bound = if has_all {
            let groups = if interrupt.is_due() { None } else { self.groups() };
            let by_groups = groups.map_or(Score::MAX, |groups| groups.len() as Score);
            by_cores.min(by_groups).min(bounds::partition_bound(&self.conflicts, self.weights.as_deref(), interrupt))
        } else {
            by_cores
        };
        let basis = if bound == by_cores { Basis::Counting } else { Basis::Partition };
        Opening { solution: clique.into(), strategy: Some(id_of(&greedy::ENTRY)), bound, basis }
    }

    fn plans(&self, chosen: &[StrategyId], _: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        let mut plans: Vec<Box<dyn Plan>> = vec![Box::new(PopulationPlan::open(
            CliquePortfolio::new(self, chosen),
            sparse::Merging(self),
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
        STRATEGIES[strategy].start_on(self.clone(), task, setup)
    }
}
