//! DSATUR with backtracking (Brélaz 1979), from a large clique whose colors are fixed first. The next vertex
//! is one with the fewest colors left, and of those one that has often been a dead end (Boussemart and
//! others 2004). The search restarts after a growing number of dead ends, so that an early mistake does not
//! hold it for ever. A search that ends before its restart proves that the colors are too few.
//!
//! A step gives one vertex a color.

use std::sync::Arc;

use crate::contract::{Param, Report, Score, Setup, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::clique_search::CliqueSearch;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::{BitSet, Level, Simd, bits, dispatch};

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

/// The steps of the clique search before the first descent, and before each later one.
const CLIQUE_STEPS: [u64; 2] = [50_000, 200];
/// A vertex's priority holds its saturation above this bit, and its dead ends and degree below.
const SATURATION: u64 = 1 << 44;
const DEAD_END: u64 = 1 << 24;

struct Backtrack {
    level: Level,
    cliques: CliqueSearch,
    clique_steps: u64,
    first_restart: u64,
    restarts: u64,
    dead_ends_left: u64,
    /// For each color, the vertices that cannot have it.
    blocked: Vec<BitSet>,
    uncolored: BitSet,
    /// Zero for a vertex with a color.
    priorities: Vec<u64>,
    dead_ends: Vec<u64>,
    choices: Vec<Choice>,
    /// The vertices that each choice has blocked, one after another.
    trail: Vec<u32>,
    /// How many choices are fixed, once a descent has begun.
    fixed: Option<usize>,
    /// The vertex to color next and the lowest color to try, after a dead end.
    retry: Option<(usize, usize)>,
    scratch: BitSet,
}

#[derive(Clone, Copy)]
struct Choice {
    vertex: usize,
    color: usize,
    priority: u64,
    trail_start: usize,
    /// The colors in use with this choice.
    used: usize,
}

/// Luby's sequence 1, 1, 2, 1, 1, 2, 4, ..., from place 1.
fn luby(place: u64) -> u64 {
    let block = (place + 1).next_power_of_two();
    if place + 1 == block { block / 2 } else { luby(place + 1 - block / 2) }
}

impl Method for Backtrack {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let order = instance.graph.order();
        Self {
            level: setup.level,
            cliques: CliqueSearch::new(instance.clone(), setup),
            clique_steps: CLIQUE_STEPS[0],
            first_restart: setup.params.whole(&RESTART) as u64,
            restarts: 0,
            dead_ends_left: 0,
            blocked: Vec::new(),
            uncolored: BitSet::empty(order),
            priorities: Vec::new(),
            dead_ends: vec![0; order],
            choices: Vec::new(),
            trail: Vec::new(),
            fixed: None,
            retry: None,
            scratch: BitSet::empty(order),
        }
    }

    fn aim(&mut self, _: &mut Context<'_>) {
        (self.fixed, self.restarts) = (None, 0);
    }

    fn run(&mut self, context: &mut Context<'_>) {
        match self.fixed {
            Some(fixed) => dispatch!(self.level, |simd| self.search(simd, fixed, context)),
            None if self.clique_steps > 0 => self.clique_steps -= self.cliques.search(self.clique_steps, context.turn),
            None if self.cliques.clique.len() > context.colors => prove(context),
            None => dispatch!(self.level, |simd| self.restart(simd, context)),
        }
    }
}

fn prove(context: &mut Context<'_>) {
    context.turn.report(Report::Bound(-(context.colors as Score + 1)));
    context.turn.report(Report::Done);
}

impl Backtrack {
    #[inline(always)]
    fn restart<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let (graph, order) = (context.graph, context.graph.order());
        self.restarts += 1;
        self.dead_ends_left = self.first_restart.saturating_mul(luby(self.restarts));
        self.blocked = vec![BitSet::empty(order); context.colors];
        self.uncolored = BitSet::full(order);
        self.dead_ends.iter_mut().for_each(|count| *count -= *count / 16);
        // A little noise on the degrees makes each descent differ.
        let noisy = |degree: u32, noise: u64| (u64::from(degree) * (64 + noise % 8) / 16).min(DEAD_END - 2) + 1;
        let priority =
            |(&degree, &dead_ends): (&u32, &u64)| noisy(degree, context.random.bits()) + dead_ends * DEAD_END;
        self.priorities = graph.degrees().iter().zip(&self.dead_ends).map(priority).collect();
        (self.choices, self.retry) = (Vec::new(), None);
        self.trail.clear();
        let mut clique = self.cliques.clique.clone();
        context.random.shuffle(&mut clique);
        for (color, vertex) in clique.into_iter().enumerate() {
            self.choose(simd, vertex as usize, color, context);
        }
        context.turn.charge(4 * order + context.colors * 50);
        self.fixed = Some(self.choices.len());
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, fixed: usize, context: &mut Context<'_>) {
        while context.turn.running() {
            if self.choices.len() == self.priorities.len() {
                let mut coloring = vec![0; self.choices.len()];
                self.choices.iter().for_each(|choice| coloring[choice.vertex] = choice.color as u32);
                return context.succeed(&coloring);
            }
            let (vertex, lowest) = self.retry.take().unwrap_or_else(|| (self.most_urgent(), 0));
            // Unused colors are all alike, so only the first is tried.
            let usable = self.choices.last().map_or(1, |last| last.used + 1).min(context.colors);
            context.turn.step((20 + self.priorities.len() / 6 + usable) as u32);
            if let Some(color) = (lowest..usable).find(|&color| !self.blocked[color].contains(vertex)) {
                self.choose(simd, vertex, color, context);
                continue;
            }
            if self.choices.len() == fixed {
                return prove(context);
            }
            if lowest == 0 {
                if self.dead_ends[vertex] + 2 < SATURATION / DEAD_END {
                    self.dead_ends[vertex] += 1;
                    self.priorities[vertex] += DEAD_END;
                }
                self.dead_ends_left -= 1;
                if self.dead_ends_left == 0 {
                    (self.fixed, self.clique_steps) = (None, CLIQUE_STEPS[1]);
                    return;
                }
            }
            self.undo();
        }
    }

    #[inline(always)]
    fn most_urgent(&self) -> usize {
        let highest = self.priorities.iter().copied().fold(0, u64::max);
        self.priorities.iter().position(|&priority| priority == highest).expect("it is among them")
    }

    #[inline(always)]
    fn choose<S: Simd>(&mut self, simd: S, vertex: usize, color: usize, context: &mut Context<'_>) {
        let (trail_start, used) = (self.trail.len(), self.choices.last().map_or(0, |last| last.used).max(color + 1));
        self.choices.push(Choice {
            vertex,
            color,
            priority: std::mem::take(&mut self.priorities[vertex]),
            trail_start,
            used,
        });
        self.uncolored.remove(vertex);
        self.scratch.assign(&self.uncolored);
        self.scratch.subtract(&self.blocked[color]);
        if context.graph.fits_matrix() {
            bits::list_common(simd, context.graph.matrix().row(vertex), &self.scratch, &mut self.trail);
        } else {
            self.trail.extend(
                context.graph.lists().of(vertex).iter().filter(|&&neighbor| self.scratch.contains(neighbor as usize)),
            );
        }
        for &neighbor in &self.trail[trail_start..] {
            self.blocked[color].insert(neighbor as usize);
            self.priorities[neighbor as usize] += SATURATION;
        }
        context.turn.charge(3 * (self.trail.len() - trail_start));
    }

    fn undo(&mut self) {
        let Choice { vertex, color, priority, trail_start, .. } = self.choices.pop().expect("a choice is not fixed");
        for neighbor in self.trail.drain(trail_start..) {
            self.blocked[color].remove(neighbor as usize);
            self.priorities[neighbor as usize] -= SATURATION;
        }
        self.uncolored.insert(vertex);
        self.priorities[vertex] = priority;
        self.retry = Some((vertex, color + 1));
    }
}
