//! The first answer and the first bound, at once and on any shape of graph.

use std::sync::Arc;

use super::objective::Objective;
use crate::contract::{Elite, Report, Strategy, StrategyInfo, Turn};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::problems::color::dsatur;
use crate::util::sort_by_table;

pub(super) const SPEC: StrategyInfo = StrategyInfo {
    name: "sum-greedy",
    summary: "The better of DSATUR and first fit from the lowest degree up; every run's first answer",
    source: "Brélaz 1979",
    params: &[],
    elites_wanted: 0,
};

pub(super) fn color(graph: &Adjacency) -> Vec<u32> {
    let order = graph.by_degree().into_iter().map(|vertex| vertex as usize);
    let candidates = [dsatur::color(graph), first_fit(graph, order)];
    coloring::normalized(&candidates.into_iter().max_by_key(|colors| Objective::Sum.score(colors)).unwrap_or_default())
}

/// Gives each vertex, in this order, the first color that its neighbors leave.
pub(super) fn first_fit(graph: &Adjacency, order: impl IntoIterator<Item = usize>) -> Vec<u32> {
    let (mut colors, mut last_seen_by) = (vec![coloring::NONE; graph.order()], Vec::new());
    for vertex in order {
        colors[vertex] = coloring::first_free(graph, &colors, vertex, &mut last_seen_by);
    }
    colors
}

/// A partition into cliques, as a coloring of the complement. Each grows from the free vertex of the highest degree.
pub(super) fn cliques(graph: &Adjacency) -> Vec<u32> {
    const FREE: u32 = u32::MAX;
    let mut first_members: Vec<u32> = (0..graph.order() as u32).rev().collect();
    sort_by_table(&mut first_members, graph.degrees());
    let (mut cliques, mut count, mut candidates) = (vec![FREE; graph.order()], 0, Vec::new());
    for first in first_members.into_iter().rev().map(|vertex| vertex as usize) {
        if cliques[first] == FREE {
            graph.for_neighbors(first, |other| candidates.extend((cliques[other] == FREE).then_some(other as u32)));
            sort_by_table(&mut candidates, graph.degrees());
            cliques[first] = count;
            while let Some(member) = candidates.pop().map(|member| member as usize) {
                cliques[member] = count;
                candidates.retain(|&other| graph.has_edge(other as usize, member));
            }
            count += 1;
        }
    }
    cliques
}

pub(super) struct Greedy(pub Arc<Adjacency>);

impl Strategy for Greedy {
    fn advance(&mut self, turn: &mut Turn) {
        turn.charge(10 * self.0.edges() as usize);
        turn.report(Report::Solution(Objective::Sum.elite(color(&self.0))));
        turn.report(Report::Done);
    }

    fn retarget(&mut self, _: &Elite) {}
}
