//! An island of elite cliques. A child keeps what two parents have in common and as much of the rest of
//! them as fits, as the backbone crossover of Wu 2013 (section 4.2.5) does. The [legal walk](crate::problems::clique::walk)
//! repairs and improves it, and it competes for a place by quality and distance. Elites from the
//! team's pool immigrate.

use super::mnts;
use crate::contract::{Elite, Param, Params, Score, Setup, Strategy, StrategyInfo};
use crate::plans::population::{Crowding, Pool, set_distance};
use crate::problems::clique::exchange;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::problems::clique::runs::Runs;
use crate::problems::clique::walk::{CliqueWalk, Walk};
use crate::problems::clique::weighted_walk::WeightedWalk;
use crate::simd::{BitMatrix, Level, Simd};
use crate::util::Random;

const POPULATION: Param = Param::whole("memetic.population", 12, [2, 1000], "Cliques on each island");
const DEPTH: Param = Param::derived(
    "memetic.depth",
    "4000, or 400 with weights",
    [1, 1 << 40],
    "Steps without a better clique that end a child's walk",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "memetic",
        summary: "Islands that cross elite cliques and improve each child by tabu search",
        source: "after Wu 2013, chapter 4",
        params: &[&POPULATION, &DEPTH],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Memetic<Walk>>,
    start_weighted: Some(start::<Memetic<WeightedWalk>>),
};

// These values and the population were chosen, not measured.
/// The depths without weights and with them. With weights a child's first steps find most of what there is.
const DEPTHS: [f64; 2] = [4000.0, 400.0];
/// An island starts afresh after this many children for each member that did not raise its best.
const GENERATIONS: usize = 20;

/// Starts it by itself, for the bound of a coloring. With these values it finds the clique of rsqrpecn8051 in half a second,
/// and with the defaults in two to over four.
pub fn start_for_bound(problem: CliqueProblem, level: Level, random: &mut Random) -> Box<dyn Strategy> {
    let mut params = Params::default();
    for (param, value) in [(&POPULATION, "40"), (&DEPTH, "400")] {
        params.set(param, value).expect("it is in the range");
    }
    ENTRY.start_alone(&params, problem, level, random)
}

struct Memetic<W> {
    runs: Runs<W>,
    population: Pool,
    capacity: usize,
    depth: u64,
    stale_children: usize,
}

impl<W: CliqueWalk> Method for Memetic<W> {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let capacity = setup.params.whole(&POPULATION);
        Self {
            runs: mnts::new_runs(problem, W::TENURE, setup),
            population: Pool::new(capacity),
            capacity,
            depth: setup.params.given(&DEPTH).unwrap_or(DEPTHS[usize::from(W::IS_WEIGHTED)] * setup.variation()) as u64,
            stale_children: 0,
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        while context.turn.running() {
            while let Some(ended) = self.runs.ended() {
                let start = self.breed(ended.best.to_list(), ended.peak, context);
                self.runs.start(simd, &start, self.depth, context);
                context.turn.charge(start.len() * (start.len() + 8 * self.capacity));
            }
            self.runs.advance(simd, context);
        }
    }
}

impl<W> Memetic<W> {
    /// Offers the last child to the population, and returns the clique that the next one starts from.
    fn breed(&mut self, child: Vec<u32>, score: Score, context: &mut Context<'_>) -> Vec<u32> {
        let is_record = self.population.members().iter().all(|member| member.score < score);
        self.stale_children = if is_record { 0 } else { self.stale_children + 1 };
        self.admit(child, score);
        if self.stale_children > GENERATIONS * self.capacity {
            self.population = Pool::new(self.capacity);
        }
        if let Some(elite) = context.exchange.restart_from(context.turn) {
            let mut clique = elite.to_vec();
            clique.sort_unstable();
            self.admit(clique, context.exchange.score(&elite));
        }
        match self.population.sample(2, context.random).as_slice() {
            [mother, father] if self.population.is_full() => {
                cross(context.conflicts.matrix(), &mother.solution, &father.solution, context.random)
            }
            _ => Vec::new(),
        }
    }

    fn admit(&mut self, clique: Vec<u32>, score: Score) {
        if score > 0 {
            let crowding = Crowding::Blend { spacing: exchange::spacing(clique.len()) };
            self.population.admit(Elite::new(clique, score, 0), crowding, set_distance);
        }
    }
}

/// The common vertices conflict with nothing in either parent, so any order keeps them all.
fn cross(graph: &BitMatrix, mother: &[u32], father: &[u32], random: &mut Random) -> Vec<u32> {
    let mut genes = [mother, father].concat();
    random.shuffle(&mut genes);
    let mut child = Vec::new();
    for gene in genes {
        if child.iter().all(|&kept| kept != gene && !graph.get(gene as usize, kept as usize)) {
            child.push(gene);
        }
    }
    child
}
