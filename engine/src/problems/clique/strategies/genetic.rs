//! A genetic algorithm (Wei Li 2021, section 2.5). Neighbors in the population's order by size exchange
//! some of their vertices. Marchiori's (2002) repair makes each child a clique, a random extension makes
//! it maximal, and the largest of parents and children survive. A step is one child.
//!
//! The report gives no population, number of generations or repair chance: the defaults are ours, and were not tuned.

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::extend::{Extender, Rule};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, Simd};
use crate::util::{Random, sort_longest_first};

const POPULATION: Param = Param::whole("genetic.population", 50, [2, 100_000], "Cliques in the population");
const GENERATIONS: Param = Param::whole("genetic.generations", 200, [1, 1 << 40], "Generations in a run");
const EXCHANGE: Param =
    Param::real("genetic.exchange", 0.25, [0.0, 1.0], "The part of the smaller parent that is exchanged");
const REPAIR: Param =
    Param::real("genetic.repair", 0.05, [0.0, 1.0], "The chance that repair removes the vertex that it looks at");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "genetic",
        summary: "A population of cliques that exchange vertices, with repair and extension",
        source: "Wei Li 2021; Marchiori 2002",
        params: &[&POPULATION, &GENERATIONS, &EXCHANGE, &REPAIR],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Genetic>,
    start_weighted: None,
};

struct Genetic {
    extender: Extender,
    capacity: usize,
    generations: usize,
    exchange: f64,
    repair: f64,
    generation: usize,
    population: Vec<Vec<u32>>,
    /// The children that are yet to be repaired.
    offspring: Vec<Vec<u32>>,
}

impl Method for Genetic {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self {
            extender: Extender::new(problem.conflicts.order()),
            capacity: setup.params.whole(&POPULATION),
            generations: setup.params.whole(&GENERATIONS),
            exchange: setup.params.real(&EXCHANGE),
            repair: setup.params.real(&REPAIR),
            generation: 0,
            population: Vec::new(),
            offspring: Vec::new(),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            let Some(genes) = self.offspring.pop() else {
                self.next_generation(context);
                continue;
            };
            context.turn.step(50 + (genes.len() * genes.len()) as u32);
            let mut child = repair(graph, genes, self.repair, context.random);
            self.extender.extend(simd, graph, &mut child, Rule::Random, context.random, context.turn);
            context.record_list(&child);
            self.population.push(child);
        }
    }
}

impl Genetic {
    fn next_generation(&mut self, context: &mut Context<'_>) {
        if self.generation.is_multiple_of(self.generations + 1) {
            self.population.clear();
            self.offspring = vec![Vec::new(); self.capacity];
        }
        self.generation += 1;
        self.population.extend(context.exchange.restart_from(context.turn).map(|elite| elite.to_vec()));
        // Children come last, and go first among their equals, so that the population can drift.
        self.population.reverse();
        sort_longest_first(&mut self.population);
        self.population.truncate(self.capacity);
        for couple in self.population.chunks_exact(2) {
            let (mut a, mut b) = (couple[0].clone(), couple[1].clone());
            context.random.shuffle(&mut a);
            context.random.shuffle(&mut b);
            let exchanged = (self.exchange * b.len() as f64).ceil() as usize;
            a[..exchanged].swap_with_slice(&mut b[..exchanged]);
            self.offspring.extend([a, b]);
        }
    }
}

/// Goes through the vertices at random. Each either leaves, or stays and removes those that conflict with it.
fn repair(graph: &BitMatrix, mut genes: Vec<u32>, chance: f64, random: &mut Random) -> Vec<u32> {
    let mut clique = Vec::new();
    random.shuffle(&mut genes);
    while let Some(vertex) = genes.pop() {
        if !random.chance(chance) {
            genes.retain(|&other| other != vertex && !graph.get(vertex as usize, other as usize));
            clique.push(vertex);
        }
    }
    clique
}
