//! Dynamic local search (DLS-MC; Pullan and Hoos 2006). A round grows a clique and then walks its
//! plateau, always taking a vertex with the least penalty and none twice. After each round the members'
//! penalties rise, and every `delay` rounds all penalties fall. That drives the search to the vertices
//! that a greedy one avoids, which is where the brock and san graphs hide their cliques.
//!
//! Departure: the paper sets the delay for each graph. Here it adapts by default so that three
//! quarters of the vertices carry a penalty, as in Pullan's phased local search (2006).

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, BitSet, Counters, Planes, Simd, bits};
use crate::util::Random;

const DELAY: Param = Param::derived(
    "dls.delay",
    "adaptive",
    [1, 1_000_000],
    "Rounds between two falls of the penalties; 1 turns them off",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "dls",
        summary: "Growth and plateau search steered by vertex penalties",
        source: "Pullan and Hoos 2006",
        params: &[&DELAY],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Dls>,
    start_weighted: None,
};

/// The share of the vertices that the adaptive delay keeps penalized (Pullan 2006).
const PENALIZED: f64 = 0.75;

struct Dls {
    counters: Counters,
    penalties: Planes,
    delay: usize,
    adaptive: bool,
    rounds_since_fall: usize,
    /// The clique where the plateau search began, and how many of its vertices are still members.
    plateau_start: BitSet,
    overlap: Option<usize>,
    last_added: Option<usize>,
    choice: BitSet,
}

impl Method for Dls {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let (order, delay) = (problem.conflicts.order(), setup.params.given(&DELAY));
        Self {
            counters: Counters::new(order),
            penalties: Planes::new(order),
            delay: delay.map_or(2, |delay| delay as usize),
            adaptive: delay.is_none(),
            rounds_since_fall: 0,
            plateau_start: BitSet::empty(order),
            overlap: None,
            last_added: None,
            choice: BitSet::empty(order),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            let (addable, swappable) = (self.counters.addable(), self.counters.swappable());
            let can_grow = !addable.is_empty();
            if can_grow || self.overlap != Some(0) && !swappable.is_empty() {
                self.choice.assign(if can_grow { addable.set() } else { swappable.set() });
                let entering = self.least_penalized(simd, context.random);
                if can_grow {
                    self.counters.add(simd, graph, entering);
                    self.overlap = None;
                    context.record(&self.counters);
                } else {
                    self.swap_on_plateau(simd, graph, entering);
                }
            } else {
                self.update_penalties(simd, graph.order());
                self.perturb(simd, graph, context);
            }
            context.turn.step(2 * self.counters.step_work());
        }
    }
}

impl Dls {
    #[inline(always)]
    fn swap_on_plateau<S: Simd>(&mut self, simd: S, graph: &BitMatrix, entering: usize) {
        if self.overlap.is_none() {
            self.plateau_start.assign(self.counters.members());
        }
        let leaving = self.counters.conflicting_member(simd, graph, entering);
        self.overlap =
            Some(self.overlap.unwrap_or(self.counters.size()) - usize::from(self.plateau_start.contains(leaving)));
        self.counters.swap(simd, graph, entering, leaving);
    }

    #[inline(always)]
    fn least_penalized<S: Simd>(&mut self, simd: S, random: &mut Random) -> usize {
        self.penalties.keep_least(simd, &mut self.choice);
        let vertex = bits::pick_common(simd, &self.choice, &self.choice, random.bits()).expect("there is a candidate");
        self.last_added = Some(vertex);
        vertex
    }

    #[inline(always)]
    fn update_penalties<S: Simd>(&mut self, simd: S, order: usize) {
        self.choice.assign(self.counters.members());
        self.penalties.increment(simd, &self.choice);
        self.rounds_since_fall += 1;
        if self.rounds_since_fall >= self.delay {
            self.rounds_since_fall = 0;
            let penalized = self.penalties.decrement_positive(simd);
            if self.adaptive {
                self.delay = if penalized as f64 > PENALIZED * order as f64 { self.delay - 1 } else { self.delay + 1 };
                self.delay = self.delay.clamp(1, order);
            }
        }
    }

    /// With penalties, only the last vertex stays. Without, a random vertex is forced in.
    #[inline(always)]
    fn perturb<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        let random_vertex = context.random.below(graph.order());
        let work = if let Some(elite) = context.exchange.restart_from(context.turn) {
            self.counters.load(simd, graph, &elite)
        } else if self.delay > 1 || self.counters.size() == 0 {
            self.counters.load(simd, graph, &[self.last_added.unwrap_or(random_vertex) as u32])
        } else {
            self.counters.force(simd, graph, random_vertex)
        };
        context.turn.charge(work);
        context.record(&self.counters);
        (self.overlap, self.last_added) = (None, None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::problems::clique::method::run_alone;

    #[test]
    fn a_clique_grows_by_a_vertex_with_the_least_penalty() {
        let problem = CliqueProblem::new(samples::random(80, 0.4, 1).into(), None, None);
        let (mut least, mut choices) = (None, 0);
        run_alone(&problem, 3000, |dls: &Dls| {
            assert!(least.is_none() || least == dls.last_added.map(|added| dls.penalties.get(added)));
            let penalties = || dls.counters.addable().iter().map(|vertex| dls.penalties.get(vertex));
            least = penalties().min();
            choices += usize::from(least != penalties().max());
        });
        assert!(choices > 100, "the penalties differ");
    }
}
