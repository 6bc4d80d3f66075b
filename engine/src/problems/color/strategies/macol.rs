//! MACOL (Lü and Hao 2010; sketched in Wu 2013, section 5.3.3). The population is the coordinator's elite
//! pool, which replaces by quality and distance. A worker crosses two to six of the members that it was
//! last sent, improves the child by tabu search, sends it in, and goes on without waiting.
//!
//! Departures: a child that is the worst of all never replaces the second worst. The depth follows the
//! graph's size, and starts small, so that easy numbers of colors pass quickly.

use std::sync::Arc;

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::tabu::TabuSearch;
use crate::problems::color::{Instance, crossover};

pub const POPULATION: Param = Param::whole("macol.population", 20, [2, 1000], "Colorings in the coordinator's pool");
const DEPTH: Param = Param::derived(
    "macol.depth",
    "vertices times colors",
    [1, 1 << 40],
    "Tabu steps for each child; the paper has 100000",
);
const PARENTS: Param = Param::whole("macol.parents", 6, [2, 6], "The most parents of a child");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "macol",
        summary: "One population in the coordinator, with a multi-parent crossover",
        source: "Lü and Hao 2010",
        params: &[&POPULATION, &DEPTH, &PARENTS],
        elites_wanted: 6,
    },
    needs_table: true,
    start: start::<Macol>,
};

/// The depth of the first child at each number of colors is this part of the full one, and each further
/// child adds as much again.
const RAMP: u64 = 50;

struct Macol {
    search: TabuSearch,
    depth: Option<u64>,
    most_parents: usize,
    /// The children that this worker makes from nothing: its part of the first population.
    founders: u64,
    children: u64,
}

impl Method for Macol {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self {
            search: TabuSearch::new(setup.level, setup.params),
            depth: setup.params.given(&DEPTH).map(|depth| depth as u64),
            most_parents: setup.params.whole(&PARENTS),
            founders: setup.params.whole(&POPULATION).div_ceil(setup.workers) as u64,
            children: 0,
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.children = if context.elites.len() > 1 { self.founders } else { 0 };
        self.search.load(context.squeezed_best(), context);
    }

    fn cost(&self) -> Option<u32> {
        Some(self.search.fewest())
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let depth = self.depth.unwrap_or((context.graph.order() * context.colors) as u64);
        if !self.search.run((depth * (self.children + 1).min(RAMP) / RAMP).max(1), context) {
            return;
        }
        context.propose(self.search.best(), self.search.fewest());
        self.children += 1;
        // A pool that has collapsed to a few members needs new blood.
        let child = if self.children <= self.founders || context.elites.len() < 2 + context.random.below(3) {
            context.fresh()
        } else {
            context.random.shuffle(context.elites);
            let parents = &context.elites[..context.elites.len().min(2 + context.random.below(self.most_parents - 1))];
            parents.iter().for_each(|parent| context.turn.adopt(parent));
            context.turn.charge(crossover::work(parents.len(), context.graph.order(), context.colors));
            let parents: Vec<&[u32]> = parents.iter().map(|parent| &*parent.solution).collect();
            crossover::cross(&parents, context.colors, None, context.random)
        };
        self.search.load(child, context);
    }
}
