//! The first answer and the first bound, at once and on any shape of graph.

use super::objective::Objective;
use crate::contract::{Elite, Interrupt, Report, Strategy, StrategyInfo, Turn};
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
    color_until(graph, Interrupt::default())
}

/// When interrupted, it has only what DSATUR makes of that.
pub(super) fn color_until(graph: &Adjacency, interrupt: Interrupt<'_>) -> Vec<u32> {
    let (by_saturation, mut interrupt) = (dsatur::color_until(graph, interrupt), interrupt.paced());
    if interrupt.is_due_before(0) {
        return coloring::normalized(&by_saturation);
    }
    let order = graph.by_degree().into_iter().map(|vertex| vertex as usize);
    let by_degree = first_fit(
        graph,
        order.take_while(|&vertex| !interrupt.is_due_before(10 + 4 * graph.degrees()[vertex] as usize)),
    );
    let is_better = !by_degree.contains(&coloring::NONE)
        && Objective::Sum.score(&by_degree) >= Objective::Sum.score(&by_saturation);
    coloring::normalized(if is_better { &by_degree } else { &by_saturation })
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
/// When interrupted, each vertex that is left is a clique.
pub(super) fn cliques(graph: &Adjacency, interrupt: Interrupt<'_>) -> Vec<u32> {
    const FREE: u32 = u32::MAX;
    let mut first_members: Vec<u32> = (0..graph.order() as u32).rev().collect();
    sort_by_table(&mut first_members, graph.degrees());
    let (mut cliques, mut count, mut candidates) = (vec![FREE; graph.order()], 0, Vec::new());
    let mut interrupt = interrupt.paced();
    for first in first_members.into_iter().rev().map(|vertex| vertex as usize) {
        if cliques[first] == FREE {
            if !interrupt.is_due_before(20 + 20 * graph.degrees()[first] as usize) {
                graph.for_neighbors(first, |other| candidates.extend((cliques[other] == FREE).then_some(other as u32)));
            }
            sort_by_table(&mut candidates, graph.degrees());
            cliques[first] = count;
            while let Some(member) = candidates.pop().map(|member| member as usize) {
                cliques[member] = count;
                if interrupt.is_due_before(4 * candidates.len()) {
                    candidates.clear();
                }
                candidates.retain(|&other| graph.has_edge(other as usize, member));
            }
            count += 1;
        }
    }
    cliques
}

/// It colors the graph as it starts, since only there can it be interrupted.
pub(super) struct Greedy {
    edges: usize,
    coloring: Elite,
}

impl Greedy {
    pub fn new(graph: &Adjacency, interrupt: Interrupt<'_>) -> Self {
        Self { edges: graph.edges() as usize, coloring: Objective::Sum.elite(color_until(graph, interrupt)) }
    }
}

impl Strategy for Greedy {
    fn advance(&mut self, turn: &mut Turn) {
        turn.charge(10 * self.edges);
        turn.report(Report::Solution(self.coloring.clone()));
        turn.report(Report::Done);
    }

    fn retarget(&mut self, _: &Elite) {}
}
