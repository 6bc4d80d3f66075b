//! What a clique strategy has to supply, and the runner that makes it a [`Strategy`].

use super::exchange::EliteExchange;
use super::problem::CliqueProblem;
use crate::contract::{Elite, Params, Report, Score, Setup, Strategy, StrategyInfo, Task, Turn};
use crate::graph::Adjacency;
use crate::plans::population::SearchJob;
use crate::simd::{Counters, Level, Simd, dispatch};
use crate::util::Random;

/// A line in the list of strategies.
pub struct Entry {
    pub spec: StrategyInfo,
    pub needs_matrix: bool,
    /// Always [`start`] for the strategy's [`Method`].
    pub start: Start,
    /// The same for the form that it takes with weights, if it has one.
    pub start_weighted: Option<Start>,
}

type Start = fn(CliqueProblem, &Task, Setup<'_>) -> Box<dyn Strategy>;

impl Entry {
    /// It must take the problem's weights, if there are any.
    pub(super) fn start_on(&self, problem: CliqueProblem, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        let start = if problem.weights.is_some() { self.start_weighted } else { Some(self.start) };
        start.expect("the strategy has not been refused")(problem, task, setup)
    }

    /// Starts it as a part of another strategy, outside the team.
    pub(super) fn start_alone(
        &self,
        params: &Params,
        problem: CliqueProblem,
        level: Level,
        random: &mut Random,
    ) -> Box<dyn Strategy> {
        let task = Task { plan: 0, epoch: 0, subgraph: None, best: None, job: SearchJob::default().into() };
        self.start_on(problem, &task, Setup::alone(level, random.bits(), params))
    }
}

/// A search for a large set without conflicts. The graph has at least one vertex.
pub(super) trait Method: Sized + 'static {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self;

    /// Searches while `context.turn` is running. It must be `#[inline(always)]`, like everything that
    /// it calls with `simd`, or the vector code is not compiled for the level.
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>);
}

/// What a method works with during a turn.
pub(super) struct Context<'a> {
    pub conflicts: &'a Adjacency,
    /// Descending, or empty if there are no weights.
    pub weights: &'a [Score],
    pub random: &'a mut Random,
    pub exchange: &'a mut EliteExchange,
    pub turn: &'a mut Turn,
}

impl Context<'_> {
    /// Records a set without conflicts, if it is large enough to matter.
    #[inline(always)]
    pub fn record(&mut self, clique: &Counters) {
        if self.exchange.wants(clique.size()) {
            self.exchange.record(clique.members().to_list(), self.turn);
        }
    }

    /// The same for a list of vertices.
    pub fn record_list(&mut self, clique: &[u32]) {
        if self.exchange.wants(clique.len()) {
            self.exchange.record(clique.to_vec(), self.turn);
        }
    }

    /// Starts again from a random vertex or, now and then, from an elite. Returns the size.
    #[inline(always)]
    pub fn restart<S: Simd>(&mut self, simd: S, counters: &mut Counters) -> usize {
        let seed = [self.random.below(self.conflicts.order()) as u32];
        let elite = self.exchange.restart_from(self.turn);
        self.turn.charge(counters.load(simd, self.conflicts.matrix(), elite.as_deref().unwrap_or(&seed)));
        counters.size()
    }
}

struct MethodRunner<M> {
    method: M,
    problem: CliqueProblem,
    level: Level,
    random: Random,
    exchange: EliteExchange,
}

pub(super) fn start<M: Method>(problem: CliqueProblem, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    // On a large graph the first answer is the greedy set that each worker would build again.
    let is_large = setup.in_portfolio && !problem.conflicts.fits_matrix();
    let initial = task.best.as_ref().filter(|_| setup.from_initial || is_large).map(|best| best.solution.clone());
    let (method, exchange) = (M::new(&problem, &setup), EliteExchange::new(problem.clone(), initial));
    Box::new(MethodRunner { method, problem, level: setup.level, random: setup.random, exchange })
}

impl<M: Method> Strategy for MethodRunner<M> {
    fn advance(&mut self, turn: &mut Turn) {
        let (conflicts, weights) = (&*self.problem.conflicts, self.problem.weights.as_deref().unwrap_or_default());
        if self.exchange.best() >= conflicts.order() {
            return turn.report(Report::Done);
        }
        let mut context = Context { conflicts, weights, random: &mut self.random, exchange: &mut self.exchange, turn };
        dispatch!(self.level, |simd| self.method.run(simd, &mut context));
        self.exchange.end_turn(turn);
    }

    fn retarget(&mut self, best: &Elite) {
        self.exchange.raise(best);
    }

    fn offer(&mut self, elites: &[Elite]) {
        self.exchange.offer(elites);
    }
}

/// Runs a method for some steps on the portable level, for the tests that look at its state.
#[cfg(test)]
pub(super) fn run_alone<M: Method>(problem: &CliqueProblem, steps: u64, mut inspect: impl FnMut(&M)) {
    let params = Params::default();
    let setup = Setup::alone(Level::available()[0], 1, &params);
    let (mut method, mut exchange, mut random) =
        (M::new(problem, &setup), EliteExchange::new(problem.clone(), None), setup.random);
    for _ in 0..steps {
        let (conflicts, turn) = (&*problem.conflicts, &mut Turn::new(u64::MAX, 1));
        let mut context = Context { conflicts, weights: &[], random: &mut random, exchange: &mut exchange, turn };
        method.run(crate::simd::Portable, &mut context);
        inspect(&method);
    }
}
