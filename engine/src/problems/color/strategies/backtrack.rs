//! DSATUR with backtracking (Brélaz 1979), from a large clique whose colors are fixed first. The next vertex
//! is one with the fewest colors left, and of those one that has often been a dead end (Boussemart and
//! others 2004). The search restarts after a growing number of dead ends, so that an early mistake does not
//! hold it for ever. A search that ends before its restart proves that the colors are too few.
//!
//! A step gives one vertex a color.

use std::sync::Arc;

use super::partial_coloring::{PartialColoring, Priority};
use crate::contract::{Basis, Param, Report, Score, Setup, StrategyInfo};
use crate::graph::Color;
use crate::problems::color::Instance;
use crate::problems::color::clique_search::CliqueSearch;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::{Level, dispatch};

const RESTART: Param = Param::whole("backtrack.restart", 100, [1, 1 << 40], "Dead ends before the first restart");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "backtrack",
        summary: "DSATUR with backtracking and restarts, from a precolored clique; it can prove a bound",
        source: "Brélaz 1979",
        params: &[&RESTART],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<Backtrack>,
};

// These values and `backtrack.restart` were chosen, not measured.
/// The steps of the clique search before the first descent, and before each later one.
const CLIQUE_STEPS: [u64; 2] = [50_000, 200];
/// At each restart, the counts of dead ends lose one part in this many.
const DECAY: i64 = 16;
/// A vertex's tie-break holds its dead ends from this bit up, and its degree below.
const DEAD_END: i64 = 1 << 24;

struct Backtrack {
    level: Level,
    cliques: CliqueSearch,
    clique_steps: u64,
    first_restart: u64,
    restarts: u64,
    dead_ends_left: u64,
    dead_ends: Vec<i64>,
    coloring: PartialColoring<i64>,
    /// How many choices are fixed, once a descent has begun.
    fixed: Option<usize>,
    /// The vertex to color next and the lowest color to try, after a dead end.
    retry: Option<(usize, Color)>,
}

/// Luby's sequence 1, 1, 2, 1, 1, 2, 4, ..., from place 1.
fn luby(place: u64) -> u64 {
    let block = (place + 1).next_power_of_two();
    if place + 1 == block { block / 2 } else { luby(place + 1 - block / 2) }
}

impl Method for Backtrack {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self {
            level: setup.level,
            cliques: CliqueSearch::new(instance.clone(), setup),
            clique_steps: CLIQUE_STEPS[0],
            first_restart: setup.params.whole(&RESTART) as u64,
            restarts: 0,
            dead_ends_left: 0,
            dead_ends: vec![0; instance.graph.order()],
            coloring: PartialColoring::new(Vec::new()),
            fixed: None,
            retry: None,
        }
    }

    fn aim(&mut self, _: &mut Context<'_>) {
        (self.fixed, self.restarts) = (None, 0);
    }

    fn run(&mut self, context: &mut Context<'_>) {
        match self.fixed {
            Some(fixed) => dispatch!(self.level, |_simd| self.search(fixed, context)),
            None if self.clique_steps > 0 => self.clique_steps -= self.cliques.search(self.clique_steps, context.turn),
            None if self.cliques.clique.len() > context.colors => prove(context),
            None => self.restart(context),
        }
    }
}

fn prove(context: &mut Context<'_>) {
    context.turn.report(Report::Bound(-(context.colors as Score + 1), Basis::Search));
    context.turn.report(Report::Done);
}

impl Backtrack {
    fn restart(&mut self, context: &mut Context<'_>) {
        let graph = context.graph;
        self.restarts += 1;
        self.dead_ends_left = self.first_restart.saturating_mul(luby(self.restarts));
        self.dead_ends.iter_mut().for_each(|count| *count -= *count / DECAY);
        // A little noise on the degrees makes each descent differ.
        let noisy = |degree: u32, noise: u64| (i64::from(degree) * (64 + noise % 8) as i64 / 16).min(DEAD_END - 2) + 1;
        let tie_break =
            |(&degree, &dead_ends): (&u32, &i64)| noisy(degree, context.random.bits()) + dead_ends * DEAD_END;
        self.coloring = PartialColoring::new(graph.degrees().iter().zip(&self.dead_ends).map(tie_break).collect());
        let mut clique = self.cliques.clique.clone();
        context.random.shuffle(&mut clique);
        for (&vertex, color) in clique.iter().zip((0..).map(Color)) {
            context.turn.charge(3 * self.coloring.choose(graph, vertex as usize, color).len());
        }
        context.turn.charge(4 * graph.order() + context.colors * 50);
        (self.fixed, self.retry) = (Some(clique.len()), None);
    }

    #[inline(always)]
    fn search(&mut self, fixed: usize, context: &mut Context<'_>) {
        let coloring = &mut self.coloring;
        while context.turn.running() {
            if let Some(colors) = coloring.completed() {
                return context.succeed(&colors);
            }
            let (vertex, lowest) = match self.retry.take() {
                Some(retry) => retry,
                None => (coloring.most_saturated(), Color(0)),
            };
            context.turn.step((20 + coloring.order() / 6 + context.colors.min(coloring.used() + 1)) as u32);
            let option = coloring.options(vertex, lowest, coloring.used(), context.colors).next();
            if let Some(color) = option {
                context.turn.charge(3 * coloring.choose(context.graph, vertex, color).len());
                continue;
            }
            if coloring.path.len() == fixed {
                return prove(context);
            }
            if lowest == Color(0) {
                if self.dead_ends[vertex] + 2 < i64::SATURATION / DEAD_END {
                    self.dead_ends[vertex] += 1;
                    coloring.priorities[vertex] += DEAD_END;
                }
                self.dead_ends_left -= 1;
                if self.dead_ends_left == 0 {
                    (self.fixed, self.clique_steps) = (None, CLIQUE_STEPS[1]);
                    return;
                }
            }
            let last = coloring.undo();
            self.retry = Some((last.vertex, last.color.next()));
        }
    }
}
