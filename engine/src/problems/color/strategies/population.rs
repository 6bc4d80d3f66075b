//! A worker's side of the [population](crate::plans::population) that the coordinator keeps across all workers. It crosses
//! the pair that it was last sent by the greedy partition crossover (Galinier and Hao 1999), improves the child by tabu
//! search, sends it in, and goes on without waiting.
//!
//! HEAD needs fewer steps in all, but they must follow one another. Here many children are improved at once, so more
//! workers shorten the wait.

use std::sync::Arc;

use crate::contract::{Elite, Param, Params, Payload, Report, Score, Setup, StrategyId, StrategyInfo, WorkerId};
use crate::graph::coloring;
use crate::plans::population::{BreedingRules, Child, Children, Mating};
use crate::problems::color::instance::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::tabu::{self, TabuSearch};

const DEPTH: Param = Param::derived(
    "population.depth",
    "from the graph, the workers and the time",
    [1, 1 << 40],
    "Tabu steps for each child",
);
const MEMBERS: Param =
    Param::derived("population.members", "from the workers and the time", [2, 1000], "Colorings in the population");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "population",
        summary: "One population across all workers, whose members mate with their nearest and must keep a falling distance",
        source: "after Galinier and Hao 1999, and Segura and others",
        params: &[&DEPTH, &MEMBERS],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<Breeding>,
};

/// At a new number of colors, a worker without a parent from its task starts from the best coloring with the first chance, which
/// settles an easy number at once. Up to the second it starts from a member of the population before, and else from nothing. On
/// DSJC500.5 such a mix reached 48 colors in 5 runs of 5, where founders that all started from nothing did in none.
const FOUNDERS: [f64; 2] = [0.1, 0.45];

/// For a search that aims at this many colors.
pub fn rules(strategy: StrategyId, vertices: usize, colors: usize, params: &Params) -> BreedingRules {
    BreedingRules {
        strategy,
        size: colors,
        first_depth: tabu::first_depth(vertices, colors) as u64,
        depth: params.given(&DEPTH).map(|depth| depth as u64),
        capacity: params.given(&MEMBERS).map(|members| members as usize),
        keeps_members: false,
    }
}

pub struct Breeding {
    search: TabuSearch,
    worker: WorkerId,
    mating: Option<Arc<Mating>>,
    /// The parents that have come since the last turn.
    received: u64,
    /// The attempt and the depth of the child at hand.
    attempt: Option<u32>,
    depth: u64,
    /// The fewest conflicts of its children with these colors.
    fewest: u32,
}

impl Method for Breeding {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let search = TabuSearch::new(setup.level, setup.params);
        Self { search, worker: setup.worker, mating: None, received: 0, attempt: None, depth: 0, fewest: u32::MAX }
    }

    fn receive(&mut self, message: &Payload) {
        self.mating = message.get();
        self.received += self.mating.iter().flat_map(|mating| mating.parents.iter().flatten()).count() as u64;
    }

    fn wanted_colors(&self) -> Option<usize> {
        self.mating.as_ref().map(|mating| mating.size)
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.fewest = u32::MAX;
        context.random.shuffle(context.elites);
        let former =
            self.mating.as_ref().and_then(|mating| mating.parents.as_ref()).map(|[parent, _]| parent.solution.clone());
        let first = match (context.adopt(), former, context.random.fraction()) {
            (Some(parent), ..) => parent.solution.to_vec(),
            (_, _, draw) if draw < FOUNDERS[0] || self.worker == 0 => context.squeezed_best(),
            (_, Some(former), draw) if draw < FOUNDERS[1] => context.squeezed(&former),
            _ => context.fresh(),
        };
        self.begin(first, None, context);
    }

    fn run(&mut self, context: &mut Context<'_>) {
        context.turn.elites_received += std::mem::take(&mut self.received);
        if !self.search.run(self.depth, context) {
            return;
        }
        let elite = Elite::new(self.search.best(), -Score::from(self.search.fewest()), context.colors);
        let child = Child::new(self.attempt, Elite { finder: self.worker, ..elite });
        context.turn.report(Report::Message(Children(vec![child]).into()));
        context.turn.elites_sent += 1;

        if context.restrictions.is_none() && self.search.fewest() < self.fewest {
            self.fewest = self.search.fewest();
            repair(self.search.best().to_vec(), self.fewest, context);
        }

        let mating = self.mating.clone();
        match mating.as_ref().and_then(|mating| Some((mating.attempt, mating.parents.as_ref()?))) {
            Some((attempt, [a, b])) if [a.size, b.size] == [context.colors; 2] => {
                [a, b].into_iter().for_each(|parent| context.turn.adopt(parent));
                let first = context.random.below(2);
                let child = context.cross([&a.solution, &b.solution], first);
                self.begin(child, Some(attempt), context);
            }
            _ => self.begin(context.fresh(), None, context),
        }
    }

    fn nearest(&self) -> Option<&[u32]> {
        Some(self.search.best())
    }

    fn cost(&self) -> Option<u32> {
        Some(self.search.fewest())
    }
}

/// While the population aims at a distant target, a child's conflicts are few enough to give a better coloring with new
/// colors for one end of each.
fn repair(mut child: Vec<u32>, conflicts: u32, context: &mut Context<'_>) {
    if coloring::count(context.best) > context.colors + 1 && (conflicts as usize) < child.len() / 8 {
        let (graph, mut last_seen_by) = (context.graph, Vec::new());
        for vertex in 0..child.len() {
            let mut clashes = false;
            graph.for_neighbors(vertex, |neighbor| clashes |= child[neighbor] == child[vertex]);
            if clashes {
                child[vertex] = coloring::first_free(graph, &child, vertex, &mut last_seen_by);
            }
        }
        context.turn.charge(2 * graph.edges() as usize);
        context.succeed(&child);
    }
}

impl Breeding {
    fn begin(&mut self, coloring: Vec<u32>, attempt: Option<u32>, context: &mut Context<'_>) {
        let first_depth = || tabu::first_depth(coloring.len(), context.colors) as u64;
        (self.attempt, self.depth) = (attempt, self.mating.as_ref().map_or_else(first_depth, |mating| mating.depth));
        self.search.load(coloring, context);
    }
}
