//! One cooling of a [`Partition`]. A vertex is worth more the larger its class, so the large classes freeze
//! first, while vertices still move among the small ones.
//!
//! A step is one attempt at a move. Most take a vertex to a class where it has at most one neighbor, which
//! then takes the vertex's old place if it can, or else loses its color. Others uncolor a vertex, or exchange a short
//! Kempe chain: a connected part of two classes.

use std::sync::Arc;

use super::objective::{Goal, Objective};
use super::partition::{self, Partition, UNCOLORED};
use crate::contract::{Turn, Work};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::simd::{BitMatrix, BitSet, Level, Simd, bits, dispatch};
use crate::util::{MetropolisTable, Random};

// These values were chosen, not measured.
/// The last temperature, in colors. In this last part of the cooling it falls on to zero, since in a large graph some
/// vertex is always out of place at any other.
const COLD: f64 = 0.22;
const QUENCH: f64 = 0.04;
/// The best coloring is kept from this part of the cooling on, so that the result is not simply the start.
const KEEP_FROM: f64 = 0.5;
/// Steps between two changes of the temperature.
const BATCH: usize = 64;
/// Out of 256 steps: those that uncolor a vertex, and those that offer a class only the uncolored vertices.
const UNCOLORING: u64 = 20;
const FOR_THE_UNCOLORED: u64 = 25;
/// Out of 256 steps, those that try a chain: in a graph like a random one, where they are seldom short, and in others.
const CHAINS: [u64; 2] = [1, 50];
const LONGEST_CHAIN: usize = 32;
/// Classes that a partition into cliques can open.
const SPARE_CLIQUES: usize = 2;

pub(super) struct Annealing {
    graph: Arc<Adjacency>,
    pub(super) partition: Partition,
    hot: f64,
    chains: u64,
    length: Work,
    work: Work,
    best: Vec<u32>,
    best_score: i64,
    all: BitSet,
    scratch: BitSet,
    chain: Vec<u32>,
}

impl Annealing {
    /// Starts from a coloring whose classes go from the largest down. The first temperature is the part `heat` of
    /// what a vertex of the first class is worth.
    pub fn new(level: Level, goal: &Goal, start: &[u32], heat: f64, length: Work, turn: &mut Turn) -> Self {
        let (order, graph) = (start.len(), goal.graph.matrix());
        let classes = match goal.objective {
            Objective::Sum => coloring::count(start),
            Objective::Cliques => coloring::classes(start).partition_point(|class| class.len() > 1) + SPARE_CLIQUES,
        };
        let mut partition = Partition::new(goal.objective, order, classes);
        for (vertex, &class) in start.iter().enumerate() {
            if (class as usize) < classes {
                dispatch!(level, |simd| partition.insert(simd, graph, vertex, class));
            }
        }
        turn.charge((order + 8 * classes) * (30 + order / 100));
        Self {
            graph: goal.graph.clone(),
            hot: (heat * f64::from(partition.leaving_loss(0) + 1)).max(2.0 * COLD),
            chains: CHAINS[usize::from(!goal.is_like_random())],
            length,
            work: 0,
            best: partition.class_of.clone(),
            best_score: i64::MIN,
            partition,
            all: BitSet::full(order),
            scratch: BitSet::empty(order),
            chain: Vec::new(),
        }
    }

    /// Cools until the turn ends, or returns the best coloring.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, random: &mut Random, turn: &mut Turn) -> Option<Vec<u32>> {
        let adjacency = self.graph.clone();
        let (graph, allowances) = (adjacency.matrix(), MetropolisTable::get());
        while turn.running() {
            let (progress, before) = (self.work as f64 / self.length as f64, turn.work);
            if progress >= 1.0 {
                self.keep_if_best(turn);
                let coloring = partition::completed(&self.best);
                debug_assert!(coloring::is_valid(&adjacency, &coloring));
                return Some(coloring);
            }
            let temperature =
                (self.hot * libm::pow(COLD / self.hot, progress) * ((1.0 - progress) / QUENCH).min(1.0)) as f32;
            for _ in 0..BATCH {
                let draw = random.bits();
                let work = self.step(simd, graph, draw, allowances.at(temperature, draw) as i32, random);
                turn.step(work as u32);
                if progress >= KEEP_FROM {
                    self.keep_if_best(turn);
                }
                if !turn.running() {
                    break;
                }
            }
            self.work += turn.work - before;
        }
        None
    }

    #[inline(always)]
    fn keep_if_best(&mut self, turn: &mut Turn) {
        if self.partition.score() > self.best_score {
            self.best_score = self.partition.score();
            self.best.copy_from_slice(&self.partition.class_of);
            turn.charge(self.best.len() / 16);
        }
    }

    /// Tries a move that loses at most `allowance`, and returns the work. The low 16 bits of `draw` are used up.
    #[inline(always)]
    pub(super) fn step<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        draw: u64,
        allowance: i32,
        random: &mut Random,
    ) -> usize {
        let (kind, class) = (draw >> 16 & 0xff, bits::scale((draw >> 32) as u32, self.partition.classes.len() as u32));
        let pass = 4 + self.partition.classes[class as usize].neighbors.size() / 2;
        if kind < UNCOLORING + self.chains {
            let vertex = random.below(graph.order());
            if kind >= UNCOLORING {
                return pass * self.exchange_chain(simd, graph, vertex, class, allowance);
            }
            if self.partition.leaving_loss(self.partition.class_of[vertex]) <= allowance {
                self.partition.uncolor(simd, graph, vertex);
            }
            return 10;
        }
        let own = &self.partition.classes[class as usize];
        let offered = if kind >= 256 - FOR_THE_UNCOLORED { &self.partition.uncolored } else { &self.all };
        own.neighbors.at_most_one(simd, offered, &own.members, &mut self.scratch);
        match bits::pick_common(simd, &self.scratch, &self.scratch, random.bits()) {
            Some(vertex) => 18 + pass * (1 + self.enter(simd, graph, vertex, class, allowance)),
            None => 10 + pass,
        }
    }

    /// Tries to take a vertex to a class where it has at most one neighbor, and returns the passes that it took.
    #[inline(always)]
    fn enter<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize, class: u32, allowance: i32) -> usize {
        let partition = &mut self.partition;
        let (old, own) = (partition.class_of[vertex], &partition.classes[class as usize]);
        let Some(neighbor) = bits::first_common(simd, graph.row(vertex), &own.members) else {
            let loss = match partition.classes.get(old as usize) {
                Some(old) => partition.transfer_loss(old.size, own.size, 1),
                None => -partition.gain(own.size + 1, 1),
            };
            if loss > allowance {
                return 0;
            }
            partition.uncolor(simd, graph, vertex);
            partition.insert(simd, graph, vertex, class);
            return 4;
        };
        let is_exchange = partition.leaving_loss(old) > allowance;
        if is_exchange && partition.classes[old as usize].neighbors.get(neighbor) > 1 {
            return 1;
        }
        partition.uncolor(simd, graph, vertex);
        partition.uncolor(simd, graph, neighbor);
        partition.insert(simd, graph, vertex, class);
        if is_exchange {
            partition.insert(simd, graph, neighbor, old);
        }
        7
    }

    /// Tries to exchange the chain of a vertex between its class and another, and returns the passes that it took.
    #[inline(always)]
    fn exchange_chain<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        vertex: usize,
        other: u32,
        allowance: i32,
    ) -> usize {
        let (partition, chain, unseen) = (&mut self.partition, &mut self.chain, &mut self.scratch);
        let own = partition.class_of[vertex];
        if own == UNCOLORED || own == other {
            return 1;
        }
        let (own_class, other_class) = (&partition.classes[own as usize], &partition.classes[other as usize]);
        unseen.assign(&own_class.members);
        unseen.unite(&other_class.members);
        unseen.remove(vertex);
        chain.clear();
        chain.push(vertex as u32);
        let mut followed = 0;
        while followed < chain.len() {
            if chain.len() > LONGEST_CHAIN {
                return 4 * followed;
            }
            let row = graph.row(chain[followed] as usize);
            bits::list_common(simd, row, unseen, chain);
            unseen.subtract(row);
            followed += 1;
        }
        let leaving = chain.iter().filter(|&&link| own_class.members.contains(link as usize)).count();
        let coming = chain.len() - leaving;
        let (giver, taker) = if leaving >= coming { (own_class, other_class) } else { (other_class, own_class) };
        if partition.transfer_loss(giver.size, taker.size, leaving.abs_diff(coming)) > allowance {
            return 4 * followed;
        }
        // The order makes no difference to the counters, so conflicts on the way do no harm.
        for link in chain.iter().map(|&link| link as usize) {
            let class = own ^ other ^ partition.class_of[link];
            partition.uncolor(simd, graph, link);
            partition.insert(simd, graph, link, class);
        }
        7 * followed
    }
}
