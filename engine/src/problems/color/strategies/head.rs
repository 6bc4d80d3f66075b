//! HEAD (Moalic and Gondran 2018): an island of two colorings. Each generation replaces both by their
//! two children, each improved by `depth` steps of tabu search. Every `cycle` generations the best
//! coloring of the cycle before last replaces one of them, which restores some diversity.
//!
//! Departure: the paper sets the depth for each graph, and stops when the two have become the same. The
//! depth decides how long that takes, and the best runs take about a thousand generations on random graphs of
//! any size. So the island steers by that. If it converges early it starts again deeper, and if it is
//! late the depth falls until it does converge. Some starts are from elites of the team's pool.
//! A *run* lasts from one start until the pair has converged. The constants were tuned on the DSJC graphs.

use std::sync::Arc;

use crate::contract::{Param, Setup, Solution, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::distance::partition_distance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::tabu::{self, TabuSearch};

const DEPTH: Param = Param::derived("head.depth", "adaptive", [1, 1 << 40], "Tabu steps for each child");
const CYCLE: Param = Param::whole("head.cycle", 10, [1, 1_000_000], "Generations between two returns of an elite");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "head",
        summary: "Islands of two colorings with greedy partition crossover, elites and an adaptive tabu depth",
        source: "Moalic and Gondran 2018",
        params: &[&DEPTH, &CYCLE],
        elites_wanted: 2,
    },
    needs_table: true,
    start: start::<Head>,
};

/// One run in this many starts from elites, if there are any: the first, for a task that has parents.
const RUNS_FOR_ELITES: u32 = 4;
/// The generations that the first run at a number of colors should last, and the factor for each further
/// run that lasted about that long and failed. The portfolio counts those as the strategy's merit.
const RUN_LENGTH: f64 = 700.0;
const RUN_GROWTH: f64 = 1.2;
/// The most that the depth grows from one run to the next.
const LARGEST_GROWTH: f64 = 2.5;
/// A run is late after this many times the generations that it should last. The depth then loses
/// `LATE_DECAY` of itself in each such stretch of generations.
const LATE: f64 = 1.5;
const LATE_DECAY: f64 = 0.4;

#[derive(Clone)]
struct Individual {
    coloring: Solution,
    conflicts: u32,
}

pub struct Head {
    search: TabuSearch,
    depth: f64,
    adaptive: bool,
    variation: f64,
    /// The generations that this run should last.
    run_length: f64,
    runs: u32,
    cycle: u64,
    generation: u64,
    /// None until the first two colorings have been improved.
    parents: Option<[Individual; 2]>,
    /// The first child of this generation, while the second is being improved.
    first_child: Option<Individual>,
    /// The best of this cycle, and of the one before.
    elite: Option<Individual>,
    old_elite: Option<Individual>,
}

impl Method for Head {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self {
            search: TabuSearch::new(setup.level, setup.params),
            depth: setup.params.given(&DEPTH).unwrap_or(0.0),
            variation: setup.variation(),
            run_length: RUN_LENGTH,
            runs: 0,
            adaptive: setup.params.given(&DEPTH).is_none(),
            cycle: setup.params.whole(&CYCLE) as u64,
            generation: 0,
            parents: None,
            first_child: None,
            elite: None,
            old_elite: None,
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.forget();
        (self.run_length, self.runs) = (RUN_LENGTH * self.variation, 0);
        if self.depth == 0.0 {
            self.depth = tabu::first_depth(context.graph.order(), context.colors);
        }
        let first = context.adopt().map_or_else(|| context.squeezed_best(), |parent| parent.solution.to_vec());
        self.search.load(first, context);
    }

    fn nearest(&self) -> Option<&[u32]> {
        Some(self.search.best())
    }

    fn cost(&self) -> Option<u32> {
        Some(self.search.fewest())
    }

    fn run(&mut self, context: &mut Context<'_>) {
        if !self.search.run(self.depth as u64, context) {
            return;
        }
        let child = Individual { coloring: self.search.best().into(), conflicts: self.search.fewest() };
        if self.elite.as_ref().is_none_or(|elite| child.conflicts <= elite.conflicts) {
            self.elite = Some(child.clone());
        }
        match self.first_child.take() {
            None => self.first_child = Some(child),
            Some(first_child) => self.end_generation([first_child, child], context),
        }
        let next = match &self.parents {
            Some([a, b]) => context.cross([&a.coloring, &b.coloring], usize::from(self.first_child.is_some())),
            None => {
                let elite = if self.runs.is_multiple_of(RUNS_FOR_ELITES) { context.adopt() } else { None };
                elite.map_or_else(|| context.fresh(), |elite| elite.solution.to_vec())
            }
        };
        self.search.load(next, context);
    }
}

impl Head {
    fn forget(&mut self) {
        (self.parents, self.first_child, self.elite, self.old_elite, self.generation) = (None, None, None, None, 0);
    }

    fn end_generation(&mut self, mut pair: [Individual; 2], context: &mut Context<'_>) {
        let alike =
            |a: &Individual, b: &Individual| partition_distance(&a.coloring, &b.coloring) <= a.coloring.len() / 100;
        self.generation += 1;
        if self.generation.is_multiple_of(self.cycle) || alike(&pair[0], &pair[1]) {
            let elite = self.elite.take().expect("there has been a child");
            context.propose(elite.coloring.clone(), elite.conflicts);
            if let Some(returning) = self.old_elite.replace(elite) {
                let place = context.random.below(2);
                let place = place ^ usize::from(alike(&returning, &pair[1 - place]));
                pair[place] = returning;
            }
        }
        if !alike(&pair[0], &pair[1]) {
            if self.adaptive && self.generation as f64 > LATE * self.run_length {
                self.depth = (self.depth * (1.0 - LATE_DECAY / self.run_length)).max(1.0);
            }
            self.parents = Some(pair);
            return;
        }
        let (generations, conflicts) = (self.generation, pair[0].conflicts);
        log::debug!(
            "head converged at {} colors, depth {:.0}: {generations} generations, {conflicts} conflicts",
            context.colors,
            self.depth
        );
        let shortfall = self.run_length / self.generation as f64;
        if self.adaptive {
            self.depth *= shortfall.sqrt().clamp(1.0, LARGEST_GROWTH);
        }
        if shortfall < 2.0 {
            self.run_length *= RUN_GROWTH;
            context.turn.merit += 1;
        }
        self.runs += 1;
        self.forget();
    }
}
