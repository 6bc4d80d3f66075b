//! The side of the team for a search that runs in the [background](crate::problems::background).

use super::graph::{DynamicGraph, Weight};
use super::merge::merge;
use super::solver::Component;
use crate::contract::{Basis, Elite, Report, Strategy};
use crate::problems::background::{Background, Mailbox};
use crate::problems::clique::CliqueProblem;
use crate::util::Meter;

#[derive(Clone)]
pub(super) struct Link {
    pub problem: CliqueProblem,
    pub meter: Meter,
    pub mailbox: Mailbox,
}

impl Link {
    pub fn start<F: Future<Output = ()> + 'static>(
        problem: CliqueProblem,
        begin: impl FnOnce(Self) -> F,
    ) -> Box<dyn Strategy> {
        Background::start(|mailbox, meter| begin(Self { problem, meter, mailbox }))
    }

    pub fn weight(&self, vertex: u32) -> Weight {
        self.problem.weights.as_ref().map_or(1, |weights| weights[vertex as usize] as Weight)
    }

    /// A copy of the conflicts.
    pub async fn graph(&self) -> DynamicGraph {
        let (lists, mut graph) = (self.problem.conflicts.lists(), DynamicGraph::new(self.meter.clone()));
        for vertex in 0..lists.order() {
            graph.push(self.weight(vertex as u32), lists.of(vertex).to_vec());
            self.meter.pause().await;
        }
        graph
    }

    /// The best set that this worker knows of.
    pub fn best(&self) -> Elite {
        self.mailbox.best().unwrap_or_else(|| Elite::new([], 0, 0))
    }

    /// Reports the bound of a graph that has just these components.
    pub fn report_bound(&self, graph: &DynamicGraph, open: &[Component], basis: Basis) {
        self.mailbox.report(Report::Bound(Component::total_bound(graph, open).into(), basis));
    }

    /// Merges a set with the best one, reports that if it is better, and returns it.
    pub fn submit(&self, set: &[u32]) -> Elite {
        let (merged, work) = merge(&self.problem, set, &self.best().solution);
        self.meter.charge(work);
        if self.mailbox.raise(&merged) {
            self.mailbox.report(Report::Solution(merged.clone()));
        }
        merged
    }
}
