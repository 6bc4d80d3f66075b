//! What the coloring population works on: the graph, or what the [reductions](super::reduce) leave of it once a better
//! bound lets them go further. A worker of the [clique bound](super::clique_bound) runs those.

use std::sync::Arc;

use super::reduce::Reduction;
use crate::contract::{Elite, PlanContext, Score, Solution, Source, StrategyId};
use crate::graph::{Adjacency, Subgraph, coloring};
use crate::plans::population::Scope;

/// The strategies start again on a smaller graph, so the population moves only if at most this part of its vertices is
/// left. It is chosen, not tuned.
const NOTABLE: f64 = 0.85;

pub(super) struct ColorScope {
    graph: Arc<Adjacency>,
    reduction: Option<Arc<Reduction>>,
    vertices: Subgraph,
    /// The strategy that gets the credit if lifting saves a color.
    greedy: StrategyId,
}

impl ColorScope {
    pub fn new(graph: Arc<Adjacency>, greedy: StrategyId) -> Self {
        Self { vertices: Subgraph::identity(graph.order()), graph, reduction: None, greedy }
    }
}

impl Scope for ColorScope {
    fn colored(&self) -> Option<Subgraph> {
        Some(self.vertices.clone())
    }

    fn submit(&self, solution: Solution, source: Source, context: &mut PlanContext) -> Option<Score> {
        match &self.reduction {
            _ if !coloring::fits(&solution, self.vertices.len()) => PlanContext::reject(source),
            Some(reduction) => context.submit(reduction.lift(&self.graph, &solution).into(), source),
            None => context.submit(solution, source),
        }
    }

    /// It may use fewer colors on the vertices that are left, and is then a better one.
    fn best_answer(&self, context: &mut PlanContext) -> Elite {
        let Some(reduction) = &self.reduction else { return context.best().clone() };
        let lowered: Solution = reduction.lower(&context.best().solution).into();
        self.submit(lowered.clone(), Source { worker: 0, plan: 0, epoch: 0, strategy: self.greedy }, context);
        Elite::new(lowered.clone(), -(coloring::count(&lowered) as Score), 0)
    }

    fn narrow(&mut self, context: &mut PlanContext) -> bool {
        let is_notable =
            |reduction: &Arc<Reduction>| reduction.kept.len() as f64 <= NOTABLE * self.vertices.len() as f64;
        let Some(reduction) = context.claim().filter(is_notable) else { return false };
        log::info!("with a bound of {}, the reductions left {} vertices", -context.bound(), reduction.kept.len());
        (self.vertices, self.reduction) = (Subgraph::of(reduction.kept.iter().copied()), Some(reduction));
        true
    }
}
