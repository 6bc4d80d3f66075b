//! Colorings with few colors.
//!
//! A coloring is each vertex's color, counted from 0. Most strategies take one color away from the best
//! coloring, and then move vertices until no edge joins two of one color.

mod belief;
mod bounds;
mod clique_bound;
mod clique_search;
pub mod constrained;
pub mod crossover;
mod distance;
pub mod dsatur;
pub mod edge_coloring;
pub mod extraction;
mod flat;
mod instance;
mod lists;
mod method;
mod portfolio;
mod propagation;
mod reduce;
mod restrictions;
mod scope;
mod strategies;
mod table;
mod tabu;
#[cfg(test)]
mod tests;
mod wide_table;

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

pub use bounds::certified_bounds;
pub use bounds::formula::{Formula, Palette};
pub use bounds::sat::write_refutation;
pub use distance::partition_distance;
pub use lists::ColorLists;
pub use reduce::Reduction;

use crate::contract::{
    Basis, Interrupt, Opening, Params, Plan, PlanContext, Problem, Refutation, Score, Setup, Strategy, StrategyId,
    StrategyInfo, Task,
};
use crate::graph::Adjacency;
use crate::graph::Subgraph;
use crate::graph::coloring;
use crate::plans::population::PopulationPlan;
use crate::plans::proof::ProofPlan;
use clique_bound::{CliqueBound, LargestClique};
use extraction::{ColorRounds, EXTRACOL, IE2COL};
use instance::Instance;
use method::Entry;
use portfolio::ColorPortfolio;
use scope::ColorScope;
use strategies::population;
use strategies::{
    annealcol, backtrack, conflict_optimizer, edge_weighting, exact, head, head_anneal, impasse, iterated_greedy,
    macol, partialcol, propagate, rlf, symmetric, tabucol, weighting,
};

const STRATEGIES: &[&Entry] = &[
    &head::ENTRY,
    &macol::ENTRY,
    &tabucol::ENTRY,
    &partialcol::ENTRY,
    &annealcol::ENTRY,
    &impasse::ENTRY,
    &weighting::ENTRY,
    &edge_weighting::ENTRY,
    &backtrack::ENTRY,
    &iterated_greedy::ENTRY,
    &rlf::ENTRY,
    &dsatur::ENTRY,
    &EXTRACOL,
    &IE2COL,
    &clique_search::ENTRY,
    &exact::ENTRY,
    &population::ENTRY,
    &propagate::ENTRY,
    &conflict_optimizer::ENTRY,
    &bounds::mycielski::ENTRY,
    &bounds::sat::ENTRY,
    &bounds::fractional::ENTRY,
    &head_anneal::ENTRY,
    &symmetric::ENTRY,
    &belief::ENTRY,
    &flat::ENTRY,
];

/// Those that run only under constraints come last.
pub fn strategies() -> Vec<&'static StrategyInfo> {
    STRATEGIES.iter().map(|entry| &entry.spec).chain(constrained::STRATEGIES).collect()
}

fn id_of(entry: &Entry) -> StrategyId {
    STRATEGIES.iter().position(|listed| listed.spec.name == entry.spec.name).expect("every strategy is listed")
}

fn extracts(strategy: StrategyId) -> bool {
    [id_of(&EXTRACOL), id_of(&IE2COL)].contains(&strategy)
}

/// A graph to color. It may be what the reductions have left of one that needs at least `least` colors, and fewer
/// are then worth no more.
#[derive(Clone, Serialize, Deserialize)]
pub struct ColorInstance {
    pub graph: Arc<Adjacency>,
    pub least: usize,
    /// Whether the graph was made by joining the members of groups.
    pub has_groups: bool,
}

pub struct ColorProblem {
    whole: Arc<Instance>,
    least: usize,
    has_groups: bool,
    /// The subgraph of the last task that had one, which the strategies of all threads share.
    part: Mutex<Option<Part>>,
}

type Part = (Subgraph, Arc<Instance>);

impl ColorProblem {
    pub fn new(ColorInstance { graph, least, has_groups }: ColorInstance) -> Self {
        Self { whole: Instance::new(graph), least, has_groups, part: Mutex::new(None) }
    }

    fn part(&self, vertices: &Subgraph) -> Arc<Instance> {
        let mut part = self.part.lock().unwrap_or_else(PoisonError::into_inner);
        part.take_if(|(known, _)| known != vertices);
        let induce = || (vertices.clone(), Instance::new(Arc::new(self.whole.graph.induced(vertices.indices()))));
        part.get_or_insert_with(induce).1.clone()
    }
}

impl Problem for ColorProblem {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn refusal(&self, strategy: StrategyId) -> Option<String> {
        if strategy >= STRATEGIES.len() {
            return Some("it is for lists, loads and conflicts".into());
        }
        let limits = [
            (&exact::ENTRY, exact::MOST_VERTICES),
            (&flat::ENTRY, flat::MOST_VERTICES),
            (&belief::ENTRY, belief::MOST_VERTICES),
        ];
        if let Some((_, most)) =
            limits.iter().find(|(entry, most)| strategy == id_of(entry) && self.whole.graph.order() > *most)
        {
            return Some(format!("it takes at most {most} vertices after the reductions"));
        }
        if strategy == id_of(&belief::ENTRY) {
            return belief::refusal(&self.whole.graph);
        }
        let needs_matrix = extracts(strategy) || strategy == id_of(&conflict_optimizer::ENTRY);
        (needs_matrix && !self.whole.graph.fits_matrix())
            .then(Adjacency::matrix_refusal)
            .or_else(|| bounds::refusal(strategy, self.whole.graph.order()))
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        coloring::is_valid(&self.whole.graph, solution).then(|| -(coloring::count(solution).max(self.least) as Score))
    }

    fn opening(&self, _: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let clique = self.whole.greedy_clique(interrupt);
        let bound = -(clique.len().max(self.least) as Score);
        let basis = Basis::Clique(if clique.len() < self.least { &[] } else { clique }.into());
        let solution = dsatur::color_until(&self.whole.graph, interrupt).into();
        Opening { solution, strategy: Some(id_of(&dsatur::ENTRY)), bound, basis }
    }

    fn plans(&self, chosen: &[StrategyId], params: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        let (graph, bound, exact) = (&self.whole.graph, id_of(&clique_search::ENTRY), id_of(&exact::ENTRY));
        let share = (!chosen.is_empty()).then(|| 1.0 / chosen.len() as f64);
        let searches = chosen.iter().copied().filter(|&strategy| {
            strategy != bound && strategy != exact && !extracts(strategy) && !bounds::is_bound(strategy)
        });
        let portfolio = match share {
            Some(share) => ColorPortfolio::fixed(searches.map(|strategy| (strategy, share)).collect(), params),
            None => ColorPortfolio::adaptive(params).with_graph(graph, self.has_groups),
        };
        let (scope, first) = (ColorScope::new(graph.clone(), id_of(&dsatur::ENTRY)), context.best().clone());
        let on_trial = portfolio.may_extract().then(|| id_of(&IE2COL));
        let mut plans: Vec<Box<dyn Plan>> =
            vec![Box::new(PopulationPlan::open(portfolio.with_target(context), scope, 0, first, context))];
        for id in chosen.iter().copied().filter(|&strategy| extracts(strategy)).chain(on_trial) {
            let strategy = (id, STRATEGIES[id].spec.name);
            plans.push(Box::new(ColorRounds::open(graph.clone(), plans.len(), strategy, share, params, context)));
        }
        let clique = self.whole.greedy_clique(Interrupt::default()).to_vec();
        if chosen.is_empty() || chosen.contains(&bound) || chosen.contains(&exact) {
            let reduced_for = chosen.is_empty().then_some(self.least);
            let (id, bound_of) = ((plans.len(), bound), Box::new(|size| -(size as Score)));
            plans.push(Box::new(CliqueBound::open(graph.clone(), &clique, reduced_for, id, bound_of, context)));
        }
        if chosen.contains(&exact) || chosen.is_empty() && self.refusal(exact).is_none() {
            let (root, delay) = (exact::root(&clique), exact::DELAY_FOR_AN_EDGE * graph.edges());
            let plan = ProofPlan::open(root, plans.len(), exact, share, delay).with_better_roots(|root, context| {
                let LargestClique(clique) = context.published()?;
                (clique.len() > root.chosen.len()).then(|| exact::root(clique))
            });
            plans.push(Box::new(plan));
        }
        bounds::open(&self.whole, chosen, &mut plans, context);
        plans
    }

    fn start(&self, strategy: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        let instance = task.subgraph.as_ref().map_or_else(|| self.whole.clone(), |vertices| self.part(vertices));
        if strategy == id_of(&propagate::ENTRY) {
            return propagate::start(instance, self.least, task, setup);
        }
        (STRATEGIES[strategy].start)(instance, task, setup)
    }

    fn refutation(&self, context: &PlanContext) -> Refutation {
        let found = context.published().map(|LargestClique(clique)| clique.as_slice());
        let clique = found.unwrap_or_else(|| self.whole.greedy_clique(Interrupt::default()));
        if -(clique.len() as Score) < context.cutoff { Refutation::Clique(clique.to_vec()) } else { Refutation::Search }
    }
}
