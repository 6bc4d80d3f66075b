//! A worker's side of the [lower bound](super::clique_bound): the [legal walk](Walk) looks for a large clique. On a large
//! uneven graph, the `memetic` strategy for cliques follows it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Instance;
use super::method::Entry;
use super::portfolio::is_large_and_uneven;
use super::reduce::Reduction;
use crate::contract::{Elite, Report, Score, Setup, Strategy, StrategyInfo, Turn};
use crate::contract::{Interrupt, Message, ReductionBudget, Task};
use crate::problems::clique::{TENURE, Walk, start_for_bound};
use crate::simd::{Level, Simd, dispatch};
use crate::util::Random;

pub(super) const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "clique-bound",
        summary: "Tabu search for a large clique, whose size is the lower bound",
        source: "Wu 2013, chapter 3",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start,
};

/// Graphs that are colored with as many colors as their clique has often hide it in one dense spot,
/// which frequent restarts find and a long walk does not.
const RESTART_STEPS: u64 = 1000;
/// The walk's steps before `memetic` takes over. Chosen, not measured.
const WALK_STEPS: u64 = 50_000;

/// The job to find a larger clique than the task's best, and first perhaps to reduce the graph for this bound.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct BoundJob {
    pub reduce_for: Option<usize>,
}

impl Message for BoundJob {}

fn start(instance: Arc<Instance>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    let budget = ReductionBudget::new(setup.interrupt.deadline, setup.interrupt.cancel);
    let least = task.job.get::<BoundJob>().and_then(|job| job.reduce_for);
    let reduction = least.map(|least| Reduction::of(&instance.graph, least, budget));
    Box::new(CliqueSearch { reduction, ..CliqueSearch::new(instance, &setup) })
}

/// Looks for a large clique, in the vertices of the graph to color.
pub(super) struct CliqueSearch {
    instance: Arc<Instance>,
    level: Level,
    random: Random,
    walk: Walk,
    steps_to_restart: u64,
    /// The latest of the largest cliques that it has found, one from each restart.
    pub clique: Vec<u32>,
    tie_wanted: bool,
    /// The size of the team's largest clique.
    known: usize,
    /// Until it has been reported.
    reduction: Option<Reduction>,
    steps: u64,
    memetic: Option<Box<dyn Strategy>>,
}

impl CliqueSearch {
    pub fn new(instance: Arc<Instance>, setup: &Setup<'_>) -> Self {
        let walk = Walk::with_tenure(instance.core(setup.interrupt).problem.conflicts.order(), TENURE);
        let (level, random) = (setup.level, setup.random.clone().fork());
        Self {
            instance,
            level,
            random,
            walk,
            steps_to_restart: 0,
            clique: Vec::new(),
            tie_wanted: true,
            known: 0,
            reduction: None,
            steps: 0,
            memetic: None,
        }
    }

    /// Makes up to `steps` steps within the turn, and returns how many.
    pub fn search(&mut self, steps: u64, turn: &mut Turn) -> u64 {
        let before = turn.steps;
        dispatch!(self.level, |simd| self.walk_until(simd, before.saturating_add(steps), turn));
        turn.steps - before
    }

    /// Gives the turn to `memetic`, whose reports are in the vertices of the core and so stay here.
    fn breed(&mut self, turn: &mut Turn) {
        let earlier = turn.reports.len();
        self.memetic.iter_mut().for_each(|memetic| memetic.advance(turn));
        for (_, report) in turn.reports.drain(earlier..) {
            if let Report::Solution(found) = report {
                self.clique = self.instance.core(Interrupt::default()).lift(&found.solution);
            }
        }
    }

    #[inline(always)]
    fn walk_until<S: Simd>(&mut self, simd: S, last_step: u64, turn: &mut Turn) {
        let core = self.instance.core(Interrupt::default());
        let graph = core.problem.conflicts.matrix();
        while turn.running() && turn.steps < last_step {
            if self.steps_to_restart == 0 {
                turn.charge(self.walk.restart(simd, graph, &[]));
                (self.steps_to_restart, self.tie_wanted) = (RESTART_STEPS + 4 * self.clique.len() as u64, true);
            }
            self.steps_to_restart -= 1;
            self.walk.step(simd, graph, &mut self.random, self.clique.len());
            turn.step(self.walk.counters.step_work());
            if self.walk.counters.size() + usize::from(self.tie_wanted) > self.clique.len() {
                self.clique = core.lift(&self.walk.counters.members().vertices().collect::<Vec<_>>());
                self.tie_wanted = false;
            }
        }
    }
}

impl Strategy for CliqueSearch {
    fn advance(&mut self, turn: &mut Turn) {
        if let Some(reduction) = self.reduction.take() {
            turn.report(Report::Message(reduction.into()));
        }
        if self.memetic.is_some() {
            self.breed(turn);
        } else {
            let before = self.steps;
            self.steps += self.search(u64::MAX, turn);
            if (before..self.steps).contains(&WALK_STEPS) && is_large_and_uneven(&self.instance.graph) {
                let problem = self.instance.core(Interrupt::default()).problem.clone();
                self.memetic = Some(start_for_bound(problem, self.level, &mut self.random));
            }
        }
        if self.clique.len() > self.known {
            self.known = self.clique.len();
            turn.report(Report::Solution(Elite::new(self.clique.as_slice(), self.known as Score, 0)));
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.known = self.known.max(best.score as usize);
    }
}
