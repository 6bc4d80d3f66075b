//! The form that [`ils`](super::ils) takes with weights, on adjacency arrays. Its one move is the push: a vertex
//! enters, and the members that it conflicts with leave (Zhou, Hao and Goëffon 2017). An iteration pushes a
//! random outsider, and then every vertex that gains, at first without pushing that outsider back out. This
//! includes the exchange of one member for two. Annealing decides whether the result stays.
//!
//! A step is one iteration, and a rejected one is undone from a log of its moves.

use crate::contract::{Score, Setup};
use crate::graph::Lists;
use crate::problems::clique::construction;
use crate::problems::clique::method::{Context, Method};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Simd;
use crate::util::{MetropolisTable, Random, SparseSet};

// These values were chosen, not measured.
/// A cooling starts at a random temperature between these parts of the members' mean weight, and ends at the last.
const HOT: [f64; 2] = [0.05, 0.5];
const COLD: f64 = 0.003;
/// The iterations of the first cooling for each vertex, and the factor from one cooling to the next.
const FIRST_COOLING: u64 = 2;
const GROWTH: f64 = 1.2;

pub struct Push {
    members: SparseSet,
    weight: Score,
    /// For each vertex, the weight of its neighbors in the set.
    conflict_weights: Vec<Score>,
    /// Outsiders whose conflict weight has fallen below their weight.
    candidates: SparseSet,
    /// After a start from another set, the vertices that have yet to be flipped, last first. It is none once the set
    /// has been improved.
    flips: Option<Vec<u32>>,
    undo_log: Vec<u32>,
    temperature: f64,
    /// The factor on the temperature in each iteration.
    cooling: f64,
    length: u64,
    left: u64,
    work: usize,
}

impl Method for Push {
    fn new(problem: &CliqueProblem, _: &Setup<'_>) -> Self {
        let order = problem.conflicts.order();
        Self {
            members: SparseSet::new(order),
            weight: 0,
            conflict_weights: vec![0; order],
            candidates: SparseSet::new(order),
            flips: None,
            undo_log: Vec::new(),
            temperature: 0.0,
            cooling: 1.0,
            length: FIRST_COOLING * order as u64,
            left: 0,
            work: 0,
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, _: S, context: &mut Context<'_>) {
        self.search(context);
    }
}

impl Push {
    fn search(&mut self, context: &mut Context<'_>) {
        let (graph, weights) = (context.conflicts.lists(), context.weights);
        while context.turn.running() {
            if self.left == 0 {
                self.reheat(graph, context);
                continue;
            }
            (self.left, self.temperature) = (self.left - 1, self.temperature * self.cooling);
            let (forced, before) = (context.random.below(graph.order()), self.weight);
            self.undo_log.clear();
            if !self.members.has(forced) {
                self.push(graph, weights, forced);
                self.improve(graph, weights, Some(forced), context.random);
            }
            let allowance = self.temperature * f64::from(MetropolisTable::get().at(1.0, context.random.bits()));
            if self.weight < before {
                let is_record = before > context.exchange.best_score();
                let is_accepted = ((before - self.weight) as f64) < allowance;
                if is_record || !is_accepted {
                    self.undo(graph, weights);
                }
                // Until it is time to copy the set, no worse one takes its place.
                if is_record && is_accepted && context.exchange.is_due(self.members.len(), context.turn) {
                    self.record(context);
                }
            }
            context.turn.step(30);
            context.turn.charge(2 * std::mem::take(&mut self.work));
        }
        if context.exchange.is_due(self.members.len(), context.turn) {
            self.record(context);
        }
    }

    fn record(&mut self, context: &mut Context<'_>) {
        if context.exchange.wants_score(self.weight) {
            debug_assert_eq!(self.weight, context.exchange.score(&self.members));
            context.exchange.record(self.members.to_vec(), context.turn);
        }
    }

    /// Begins a cooling: from a greedy set at first, and later from an elite if that is heavier. On a large graph that
    /// takes many turns.
    fn reheat(&mut self, graph: &Lists, context: &mut Context<'_>) {
        let weights = context.weights;
        if self.flips.is_none() {
            self.record(context);
            context.exchange.conclude(&self.members, context.turn);
            let elite = context.exchange.take_elite(self.weight + 1, context.turn);
            let greedy = || construction::by_weight(context.conflicts, weights).into();
            let start = elite.or_else(|| self.members.is_empty().then(greedy));
            self.flips = start.map(|start| [&*start, &self.members].concat());
            (0..graph.order()).filter(|_| self.flips.is_some()).for_each(|vertex| self.candidates.insert(vertex));
        }
        while let Some(flips) = &mut self.flips {
            match flips.pop() {
                Some(vertex) => self.flip(graph, weights, vertex as usize),
                None if self.candidates.is_empty() => self.flips = None,
                None => self.try_candidate(graph, weights, None, context.random),
            }
            self.undo_log.clear();
            context.turn.charge(2 * std::mem::take(&mut self.work));
            if self.flips.is_some() && !context.turn.running() {
                return;
            }
        }
        let hot = context.random.between(HOT);
        self.temperature = hot * self.weight as f64 / self.members.len().max(1) as f64;
        (self.left, self.cooling) = (self.length, libm::pow(COLD / hot, 1.0 / self.length as f64));
        self.length = (self.length as f64 * GROWTH).ceil() as u64;
    }

    /// Moves a vertex into the set or out of it.
    fn flip(&mut self, graph: &Lists, weights: &[Score], vertex: usize) {
        let entering = !self.members.has(vertex);
        let change = if entering { weights[vertex] } else { -weights[vertex] };
        self.members.set(vertex, entering);
        self.weight += change;
        self.undo_log.push(vertex as u32);
        self.work += 8 + graph.of(vertex).len();
        for neighbor in graph.of(vertex).iter().map(|&neighbor| neighbor as usize) {
            self.conflict_weights[neighbor] += change;
            if !entering && self.conflict_weights[neighbor] < weights[neighbor] {
                self.candidates.insert(neighbor);
            }
        }
    }

    fn push(&mut self, graph: &Lists, weights: &[Score], vertex: usize) {
        self.flip(graph, weights, vertex);
        for &neighbor in graph.of(vertex) {
            if self.members.has(neighbor as usize) {
                self.flip(graph, weights, neighbor as usize);
            }
        }
    }

    /// Pushes vertices that gain, until none is left but those that would push out `protected`.
    fn improve(&mut self, graph: &Lists, weights: &[Score], protected: Option<usize>, random: &mut Random) {
        while !self.candidates.is_empty() {
            self.try_candidate(graph, weights, protected, random);
        }
    }

    fn try_candidate(&mut self, graph: &Lists, weights: &[Score], protected: Option<usize>, random: &mut Random) {
        let vertex = random.pick(&self.candidates) as usize;
        self.candidates.remove(vertex);
        self.work += 4;
        let is_barred = |member: usize| graph.of(member).binary_search(&(vertex as u32)).is_ok();
        if self.conflict_weights[vertex] < weights[vertex]
            && !self.members.has(vertex)
            && !protected.is_some_and(is_barred)
        {
            self.push(graph, weights, vertex);
        }
    }

    fn undo(&mut self, graph: &Lists, weights: &[Score]) {
        while let Some(vertex) = self.undo_log.pop() {
            self.flip(graph, weights, vertex as usize);
            self.undo_log.pop();
        }
        self.candidates.clear();
    }
}
