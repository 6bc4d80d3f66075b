//! PartialCol (Blöchliger and Zufferey 2008). It keeps the coloring free of conflicts, and leaves some
//! vertices without a color. A step colors one of those, and takes the color from its neighbors that have
//! it, choosing the move that uncolors the fewest. They may not take that color back for a while.
//!
//! The tenure is the paper's dynamic one, plus its reactive term: that grows while the number of uncolored
//! vertices hardly varies, which shows that the search is trapped, and fades when it does vary.
//!
//! Under capacities, further members lose the color until the vertex fits.

use std::sync::Arc;

use crate::contract::{Param, Setup, StrategyInfo};
use crate::graph::Color;
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::restrictions::Classes;
use crate::problems::color::table::Table;
use crate::simd::{Level, Simd, dispatch};

// The defaults are those of `tabucol`.
const SLOPE: Param =
    Param::real("partialcol.slope", 0.6, [0.0, 100.0], "Steps of tenure for each vertex without a color");
const SPREAD: Param = Param::whole("partialcol.spread", 10, [1, 500], "The tenure's random part is below this");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "partialcol",
        summary: "Tabu search on the uncolored vertices of a coloring without conflicts",
        source: "Blöchliger and Zufferey 2008",
        params: &[&SLOPE, &SPREAD],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<PartialCol>,
};

// These values were chosen, not measured.
/// In the portfolio its part is to find hidden colorings, which a short tenure does sooner.
const PORTFOLIO_SLOPE: f64 = 0.2;
/// The reactive term is reviewed after this many steps.
const WINDOW: u64 = 2000;
/// A range of costs up to this in a window is a trap.
const TRAPPED_RANGE: u32 = 2;
const TENURE_BOOST: usize = 10;

pub struct PartialCol {
    level: Level,
    slope: f64,
    spread: usize,
    table: Option<Table>,
    fewest: u32,
    steps: u64,
    /// The least and the largest cost in this window.
    range: [u32; 2],
    boost: usize,
    evicted: Vec<u32>,
    /// Only under capacities.
    classes: Option<Classes>,
}

impl Method for PartialCol {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let slope = setup.params.given(&SLOPE).unwrap_or(if setup.in_portfolio {
            PORTFOLIO_SLOPE
        } else {
            setup.params.real(&SLOPE)
        });
        let spread = setup.params.whole(&SPREAD);
        Self {
            level: setup.level,
            slope,
            spread,
            table: None,
            fewest: 0,
            steps: 0,
            range: [u32::MAX, 0],
            boost: 0,
            evicted: vec![],
            classes: None,
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        let start = context.truncated_best();
        let table = context.load(self.level, self.table.take(), &start);
        let capacities = context.restrictions.and_then(|restrictions| restrictions.capacities.clone());
        self.classes = capacities.map(|capacities| Classes::new(capacities, &start));
        (self.fewest, self.table) = (table.cost(), Some(table));
    }

    fn cost(&self) -> Option<u32> {
        Some(self.fewest)
    }

    fn run(&mut self, context: &mut Context<'_>) {
        dispatch!(self.level, |simd| self.search(simd, context));
    }
}

impl PartialCol {
    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let (graph, table) = (context.graph, self.table.as_mut().expect("it has been aimed"));
        let aspiration = context.aspiration();
        while context.turn.running() {
            if table.cost() == 0 {
                return context.succeed(table.coloring());
            }
            if let Some(next) = table.best_move(simd, self.fewest & aspiration, context.random) {
                self.evicted.clear();
                table.neighbors_in(simd, graph, next.vertex, next.color, &mut self.evicted);
                if let Some(classes) = &mut self.classes {
                    classes.admit(next.vertex, next.color.index(), &mut self.evicted, context.random);
                }
                let tenure =
                    (self.slope * f64::from(table.cost())) as usize + context.random.below(self.spread) + self.boost;
                // The vertex goes last, through the same call, so that the table's code is inlined once.
                self.evicted.push(next.vertex as u32);
                for vertex in self.evicted.iter().map(|&vertex| vertex as usize) {
                    let color = if vertex == next.vertex { next.color } else { Color::new(context.colors) };
                    table.assign(simd, graph, vertex, color, tenure);
                }
                debug_assert_eq!(table.cost() as usize, table.movable(), "the coloring has no conflict");
                self.fewest = self.fewest.min(table.cost());
            }
            table.tick();
            context.turn.step(table.step_work(graph));
            self.range = [self.range[0].min(table.cost()), self.range[1].max(table.cost())];
            self.steps += 1;
            if self.steps.is_multiple_of(WINDOW) {
                let trapped = self.range[1] - self.range[0] <= TRAPPED_RANGE;
                self.boost = if trapped { self.boost + TENURE_BOOST } else { self.boost.saturating_sub(1) };
                self.range = [u32::MAX, 0];
            }
        }
    }
}
