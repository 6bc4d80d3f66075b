//! The plan of the lower bound: a clique's vertices all need different colors. The [search](super::clique_search) gets
//! less of the effort the longer it finds no larger one. When the bound rises, one of its workers reduces the graph again.

use std::sync::Arc;

use super::clique_search::BoundJob;
use super::portfolio::is_large_and_uneven;
use super::reduce::Reduction;
use crate::contract::{
    Address, Basis, Command, Elite, Plan, PlanContext, PlanId, Report, SavedState, Score, Source, StrategyId, Tally,
    Task, Work, WorkerId,
};
use crate::graph::{Adjacency, InputVertex};

/// The share of the effort at first and after a long stall, and the work without a larger clique that halves it. They
/// are chosen so that the walk has about a millisecond to itself, which is enough on most graphs that a clique proves.
const SHARES: [f64; 2] = [0.25, 0.003];
const HALVING_WORK: f64 = 1e6;
/// On a large uneven graph the clique is near the colors, and takes seconds to find. There that work is for each edge.
const HALVING_WORK_FOR_AN_EDGE: f64 = 50.0;

/// The largest clique that the coordinator has verified. The plan publishes it for the exact search.
#[derive(Default)]
pub(super) struct LargestClique(pub Vec<u32>);

/// The bound that a clique of so many vertices gives.
type BoundOf = Box<dyn Fn(usize) -> Score>;

pub(super) struct CliqueBound {
    graph: Arc<Adjacency>,
    plan: PlanId,
    strategy: StrategyId,
    epoch: u32,
    clique: Vec<u32>,
    stalled: Work,
    halving_work: f64,
    /// The bound for which the reductions were last begun, unless they are not wanted.
    reduced_for: Option<usize>,
    /// The worker that has them in hand.
    reducer: Option<WorkerId>,
    bound_of: BoundOf,
}

impl CliqueBound {
    /// `reduced_for` is the bound of the reductions which the graph has been through, unless none are wanted.
    pub fn open(
        graph: Arc<Adjacency>,
        clique: &[u32],
        reduced_for: Option<usize>,
        (plan, strategy): (PlanId, StrategyId),
        bound_of: BoundOf,
        context: &mut PlanContext,
    ) -> Self {
        let by_edges = is_large_and_uneven(&graph).then(|| HALVING_WORK_FOR_AN_EDGE * graph.edges() as f64);
        let mut bound = Self {
            halving_work: by_edges.unwrap_or(HALVING_WORK),
            graph,
            plan,
            strategy,
            epoch: 0,
            clique: Vec::new(),
            stalled: 0,
            reduced_for,
            reducer: None,
            bound_of,
        };
        bound.consider(clique, context);
        bound.issue(Address::Everyone, None, context);
        bound
    }

    fn issue(&self, to: Address, reduce_for: Option<usize>, context: &mut PlanContext) {
        let (best, job) = (Some(Elite::new([], self.clique.len() as Score, 0)), BoundJob { reduce_for }.into());
        context.send(to, Command::Task(Task { plan: self.plan, epoch: self.epoch, subgraph: None, best, job }));
    }

    fn consider(&mut self, clique: &[u32], context: &mut PlanContext) {
        let in_range = clique.iter().all(|&vertex| (vertex as usize) < self.graph.order());
        if clique.len() > self.clique.len() && in_range && self.graph.gap_within(clique).is_none() {
            context.tighten((self.bound_of)(clique.len()), Basis::Clique(clique.into()));
            context.publish(LargestClique(clique.to_vec()));
            (self.clique, self.stalled) = (clique.to_vec(), 0);
        }
    }
}

impl Plan for CliqueBound {
    fn receive(&mut self, _: Source, report: Report, context: &mut PlanContext) {
        match report {
            Report::Solution(found) => self.consider(&found.solution, context),
            Report::Message(message) => {
                self.reducer = None;
                message.get::<Reduction>().into_iter().for_each(|reduction| context.publish(reduction));
            }
            _ => {}
        }
    }

    fn account(&mut self, _: Source, tally: &Tally, _: &mut PlanContext) {
        self.stalled += tally.work;
    }

    fn shares(&self, _: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(self.strategy, (SHARES[0] / (1.0 + self.stalled as f64 / self.halving_work)).max(SHARES[1]))]
    }

    fn assign_workers(&mut self, context: &mut PlanContext) {
        let least = context.bound().unsigned_abs() as usize;
        let is_due = match self.reducer {
            Some(reducer) => !context.workers_of(self.plan).contains(&reducer),
            None => self.reduced_for.is_some_and(|bound| bound < least),
        };
        if is_due && let Some(&worker) = context.workers_of(self.plan).last() {
            let can_gain = self.graph.degrees().iter().any(|&degree| (degree as usize) < least);
            (self.reduced_for, self.reducer) = (Some(least), can_gain.then_some(worker));
            if can_gain {
                self.epoch += 1;
                self.issue(Address::Worker(worker), Some(least), context);
            }
        }
    }

    fn save(&self, saved: &mut SavedState, _: &PlanContext) {
        saved.sections.insert("clique", saved.to_input(&self.clique));
        saved.statistics.insert("clique-bound.stalled".into(), self.stalled as f64);
    }

    fn resume(&mut self, saved: &mut SavedState, context: &mut PlanContext) {
        let clique: Vec<InputVertex> = saved.take("clique").unwrap_or_default();
        self.consider(&saved.to_reduced(&clique), context);
        self.stalled = saved.figure("clique-bound.stalled").unwrap_or(0.0).min(1e18) as Work;
    }
}
