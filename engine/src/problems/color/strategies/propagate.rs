//! [Backtracking with propagation](crate::problems::color::propagation), aimed straight at the bound. A stencil or a Latin
//! square is a union of cliques that each need all the colors, and has so few such colorings that no local search finds one.

use std::sync::Arc;

use crate::contract::{Basis, Elite, Report, Score, Setup, Strategy, StrategyInfo, Task, Turn};
use crate::graph::coloring;
use crate::problems::color::Instance;
use crate::problems::color::method::Entry;
use crate::problems::color::propagation::{Ending, Goal, Search};
use crate::util::Random;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "propagate",
        summary: "Backtracking that propagates lists, capacities and the cliques that need every color; it can prove a bound",
        source: "Boussemart, Hemery, Lecoutre and Sais 2004",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: |instance, task, setup| start(instance, 0, task, setup),
};

struct Propagate {
    /// None once it has nothing to give.
    search: Option<Search>,
    colors: usize,
    random: Random,
}

/// The graph needs at least `least` colors, or fewer are worth no more.
pub fn start(instance: Arc<Instance>, least: usize, _: &Task, mut setup: Setup<'_>) -> Box<dyn Strategy> {
    let (graph, colors) = (&instance.graph, instance.greedy_clique(setup.interrupt).len().max(least).max(1));
    let search = Search::new(graph, Goal::plain(colors), &mut setup.random, setup.interrupt);
    // With cliques for less than half of the vertices, the other backtracking searches do as well.
    let is_suited = !setup.in_portfolio || 2 * search.full_cliques * colors >= graph.order();
    Box::new(Propagate { search: is_suited.then_some(search), colors, random: setup.random })
}

impl Strategy for Propagate {
    fn advance(&mut self, turn: &mut Turn) {
        match self.search.as_mut().map(|search| search.run(&mut self.random, turn)) {
            Some(None) => return,
            Some(Some(Ending::Found(found))) => {
                let found = coloring::normalized(&found);
                let colors = coloring::count(&found);
                turn.report(Report::Solution(Elite::new(found, -(colors as Score), colors)));
            }
            Some(Some(Ending::Exhausted)) => turn.report(Report::Bound(-(self.colors as Score) - 1, Basis::Search)),
            None => {}
        }
        self.search = None;
        turn.report(Report::Done);
    }
}
