//! Coloring a dense graph as a packing of its independent sets, which are so small that all the useful ones can be listed.
//!
//! [Belief propagation](crate::util::packing) packs them. A packing leaves a few vertices, at a fixed price each. So now and
//! then a tabu search makes a coloring of it, and hands that to the team's pool.
//!
//! The constants were set by short trials on DSJC1000.9 and C2000.9, and checked on generated graphs with least sizes from 2 to 5.

mod packing;
mod pass;
mod sets;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Instance;
use super::method::{Context, Entry, Method, start};
use super::portfolio::is_like_random;
use super::tabu::TabuSearch;
use crate::contract::{Report, Setup, StrategyInfo};
use crate::graph::Adjacency;
use crate::util::packing::Attempts;
use packing::Packing;
use pass::{Pass, Passed};

pub(super) const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "belief",
        summary: "Lists the classes that a dense graph could have, and packs them by belief propagation",
        source: "after Braunstein and Zecchina 2006",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<BeliefPacking>,
};

/// A vertex's number has to fit 16 bits, and a repair passes over all of them a few times.
pub(super) const MOST_VERTICES: usize = 10_000;
/// The portfolio uses it from this many vertices, and up to this least size.
const SUITED: [usize; 2] = [200, 5];
/// The rate of reinforcement in the first attempt, and in the other passes.
const RATES: [f64; 2] = [0.06, 0.02];
/// A repair opens a part of the sets in this range.
const OPENED: [f64; 2] = [0.2, 0.45];
/// A tabu search has this many steps for each vertex, and all of them have this much work for each unit of the passes'.
const DEPTH: u64 = 20;
const TABU_WORK: f64 = 0.3;

/// Why it cannot run on a graph that is within its limit.
pub(super) fn refusal(graph: &Adjacency) -> Option<String> {
    (!sets::are_few(graph)).then(|| "a graph of this size and density has too many independent sets to list".into())
}

/// Whether it is likely to beat the other strategies. Its sizes and temperatures are for a graph like a random one.
pub(super) fn suits(graph: &Adjacency) -> bool {
    (SUITED[0]..=MOST_VERTICES).contains(&graph.order())
        && sets::least_size(graph) <= SUITED[1]
        && sets::are_few(graph)
        && is_like_random(graph)
}

pub struct BeliefPacking {
    search: TabuSearch,
    is_searching: bool,
    /// The work that tabu searches may still do, and their fewest conflicts.
    credit: f64,
    fewest: Option<u32>,
    least: usize,
    /// The pass at hand, and the attempt that it repairs.
    pass: Option<(Pass, Option<usize>)>,
    attempts: Attempts<Packing>,
    /// The graph's sets above the least size.
    larger_sets: Vec<Vec<u16>>,
}

impl Method for BeliefPacking {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let least = sets::least_size(&instance.graph);
        Self {
            search: TabuSearch::new(setup.level, setup.params),
            is_searching: false,
            credit: 0.0,
            fewest: None,
            least,
            pass: None,
            attempts: Attempts::default(),
            larger_sets: Vec::new(),
        }
    }

    /// A coloring that it has just made from a packing often has colors to spare.
    fn aim(&mut self, context: &mut Context<'_>) {
        (self.is_searching, self.fewest) = (!self.attempts.is_empty(), None);
        if self.is_searching {
            self.search.load(context.squeezed_best(), context);
        }
    }

    fn cost(&self) -> Option<u32> {
        self.fewest
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let before = context.turn.work;
        if self.is_searching {
            self.search_on(context);
            self.credit -= (context.turn.work - before) as f64;
        } else {
            self.pack_on(context);
            self.credit += TABU_WORK * (context.turn.work - before) as f64;
        }
    }
}

impl BeliefPacking {
    fn search_on(&mut self, context: &mut Context<'_>) {
        if !self.search.run(DEPTH * context.graph.order() as u64, context) {
            return;
        }
        let conflicts = self.search.fewest();
        if self.fewest.is_none_or(|fewest| conflicts <= fewest) {
            context.propose(self.search.best(), conflicts);
            self.fewest = Some(conflicts);
        }
        self.is_searching = false;
    }

    fn pack_on(&mut self, context: &mut Context<'_>) {
        let (mut pass, repaired) = self.pass.take().unwrap_or_else(|| self.next_pass(context));
        while context.turn.running() {
            match pass.step(context) {
                Passed::Unfinished => {}
                Passed::TooManySets => return context.turn.report(Report::Done),
                Passed::Ended(packing) => return self.end_pass(&pass, packing, repaired, context),
            }
        }
        self.pass = Some((pass, repaired));
    }

    fn end_pass(&mut self, pass: &Pass, packing: Packing, repaired: Option<usize>, context: &mut Context<'_>) {
        if self.attempts.is_empty() {
            self.larger_sets = pass.larger_sets();
        }
        let (colors, unit) = (packing.cost(pass::price(self.least)), pass::saving(self.least, self.least));
        if repaired.is_none() {
            let best = colors.min(unit * self.attempts.lowest_cost());
            log::debug!("belief begins an attempt at a cost of {colors:.2} colors; the best has {best:.2}");
        }
        let packing = self.attempts.take(packing, colors / unit, repaired, context.random);
        if self.credit > 0.0 {
            self.search.load(context.with_classes(packing.sets()), context);
            self.is_searching = true;
        }
    }

    fn next_pass(&mut self, context: &mut Context<'_>) -> (Pass, Option<usize>) {
        let order = context.graph.order();
        let Some((place, packing)) = self.attempts.next().filter(|_| !self.attempts.wants_another()) else {
            let rate = RATES[usize::from(!self.attempts.is_empty())];
            return (Pass::new(Packing::empty(order), self.least, rate, context), None);
        };
        let part = context.random.between(OPENED);
        let (rest, draws) = packing.opened(part, &self.larger_sets, context.random);
        context.turn.charge(10 * (order + draws));
        (Pass::new(rest, self.least, RATES[1], context), Some(place))
    }
}
