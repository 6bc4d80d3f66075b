//! The plan of the coloring searches: islands on the graph, or on what the [reductions](super::reduce) leave of it
//! once a better bound lets them go further.

use std::sync::Arc;

use super::portfolio::ColorPortfolio;
use super::reduce::Reduction;
use super::{dsatur, id_of};
use crate::contract::{
    Elite, Plan, PlanContext, ReductionBudget, Report, SavedState, Score, Source, StrategyId, Tally,
};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::plans::population::Islands;

/// The islands lose what they have learned, so they move only if at most this part of their vertices is left.
const NOTABLE: f64 = 0.85;
/// The most edges that the coordinator reduces and lifts through while the search runs.
const MOST_EDGES: u64 = 20_000_000;

pub(super) struct ReducedSearch {
    graph: Arc<Adjacency>,
    /// The bound with which the reductions were last tried, unless they are not wanted.
    bound: Option<Score>,
    reduction: Option<Reduction>,
    epoch: u32,
    islands: Islands<ColorPortfolio>,
}

impl ReducedSearch {
    /// It is plan 0. `bound` is that of the reductions which the graph has been through, unless none are wanted.
    pub fn open(
        graph: Arc<Adjacency>,
        portfolio: ColorPortfolio,
        bound: Option<Score>,
        context: &mut PlanContext,
    ) -> Self {
        let islands = Islands::open(portfolio, (0, 0), None, context.best().clone(), Vec::new(), context);
        let bound = bound.filter(|_| graph.edges() <= MOST_EDGES);
        Self { graph, bound, reduction: None, epoch: 0, islands }
    }

    fn vertices(&self) -> usize {
        self.reduction.as_ref().map_or(self.graph.order(), |reduction| reduction.kept.len())
    }

    fn listed_vertices(&self) -> Vec<u32> {
        self.reduction
            .as_ref()
            .map_or_else(|| (0..self.graph.order() as u32).collect(), |reduction| reduction.kept.to_vec())
    }

    /// The best coloring on the islands' vertices. It may use fewer colors there, and is then a better one.
    fn lowered_best(&self, context: &mut PlanContext) -> Elite {
        let Some(reduction) = &self.reduction else { return context.best().clone() };
        let lowered = reduction.lower(&context.best().solution);
        let source = Source { worker: 0, plan: 0, epoch: self.epoch, strategy: id_of(&dsatur::ENTRY) };
        context.submit(reduction.lift(&lowered).into(), source);
        Elite::new(lowered.as_slice(), -(coloring::count(&lowered) as Score), 0)
    }

    fn reduce(&mut self, context: &mut PlanContext) {
        let least = -context.bound() as usize;
        self.bound = Some(context.bound());
        if self.graph.degrees().iter().all(|&degree| degree as usize >= least) {
            return;
        }
        let reduction = Reduction::of(self.graph.clone(), least, ReductionBudget::new(None, None));
        if reduction.kept.len() as f64 <= NOTABLE * self.vertices() as f64 {
            log::info!("with a bound of {least}, the reductions left {} vertices", reduction.kept.len());
            let (kept, portfolio) = (reduction.kept.clone(), self.islands.portfolio.on(reduction.kept.len()));
            (self.reduction, self.epoch) = (Some(reduction), self.epoch + 1);
            let best = self.lowered_best(context);
            self.islands = Islands::open(portfolio, (0, self.epoch), Some(kept), best, Vec::new(), context);
        }
    }
}

impl Plan for ReducedSearch {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match self.islands.receive(from, report, context) {
            Some(Report::Solution(found)) if coloring::fits(&found.solution, self.vertices()) => {
                let lift = |reduction: &Reduction| reduction.lift(&found.solution).into();
                if let Some(score) = context.submit(self.reduction.as_ref().map_or(found.solution.clone(), lift), from)
                {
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
        if context.best().score < context.bound() && self.bound.is_some_and(|bound| context.bound() < bound) {
            self.reduce(context);
        }
        if context.best().score > self.islands.best().score {
            let best = self.lowered_best(context);
            self.islands.raise(best, None, context);
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        self.islands.shares(context)
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        self.islands.save("search", Some(self.listed_vertices()), false, memory);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        self.review(context);
        self.islands.resume("search", &self.listed_vertices(), memory, context);
    }

    fn status(&self) -> Option<String> {
        self.islands.status()
    }
}
