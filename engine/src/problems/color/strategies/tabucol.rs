//! TabuCol: one long [tabu search](crate::problems::color::tabu), from the best coloring with its smallest class dissolved.
//! When it has gone `depth` steps without fewer conflicts it starts again, in turn from an elite of the
//! team's pool and from a fresh coloring, and the depth grows.

use std::sync::Arc;

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::tabu::{self, TabuSearch};

// The default was chosen, not measured.
const DEPTH: Param =
    Param::whole("tabucol.depth", 200_000, [1, 1 << 40], "Steps without fewer conflicts before the first restart");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "tabucol",
        summary: "Tabu search on the conflicts of a coloring with too few colors",
        source: "Hertz and de Werra 1987; Galinier and Hao 1999",
        params: &[&DEPTH, &tabu::SPREAD, &tabu::SLOPE],
        elites_wanted: 1,
    },
    needs_table: true,
    start: start::<TabuCol>,
};

pub struct TabuCol {
    search: TabuSearch,
    first_depth: u64,
    depth: u64,
    /// The search's step count at which it gives up.
    deadline: u64,
    restarts: u32,
}

impl Method for TabuCol {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let depth = setup.varied(&DEPTH);
        Self { search: TabuSearch::new(setup.level, setup.params), first_depth: depth, depth, deadline: 0, restarts: 0 }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.search.load(context.squeezed_best(), context);
        (self.depth, self.deadline, self.restarts) = (self.first_depth, self.first_depth, 0);
    }

    fn nearest(&self) -> Option<&[u32]> {
        Some(self.search.best())
    }

    fn cost(&self) -> Option<u32> {
        Some(self.search.fewest())
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let before = self.search.fewest();
        let exhausted = self.search.run(self.deadline, context);
        if self.search.fewest() < before {
            self.deadline = self.search.steps() + self.depth;
        } else if exhausted {
            context.propose(self.search.best(), self.search.fewest());
            self.restarts += 1;
            let elite = if self.restarts % 2 == 1 { context.adopt() } else { None };
            self.search.load(elite.map_or_else(|| context.fresh(), |elite| elite.solution.to_vec()), context);
            self.depth += self.depth.div_ceil(4);
            self.deadline = self.depth;
        }
    }
}
