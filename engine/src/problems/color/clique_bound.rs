//! The lower bound: a clique's vertices all need different colors. The [legal walk](Walk) looks for a
//! large clique, and gets less of the effort the longer it finds none.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::method::Entry;
use super::{Instance, id_of};
use crate::contract::{
    Address, Elite, Job, Order, Plan, PlanContext, PlanId, Report, SavedState, Score, Setup, Source, Strategy,
    StrategyId, StrategyInfo, Tally, Task, Turn, Work,
};
use crate::problems::clique::{TENURE, Walk};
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
    start: |instance, _, setup| Box::new(CliqueSearch::new(instance, &setup)),
};

/// Graphs that are colored with as many colors as their clique has often hide it in one dense spot,
/// which frequent restarts find and a long walk does not.
const RESTART_STEPS: u64 = 1000;
/// The share of the effort: at first, and after a long stall.
const SHARES: [f64; 2] = [0.25, 0.003];
/// After this much work without a larger clique, the share has halved.
const PATIENCE: f64 = 1e6;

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
}

impl CliqueSearch {
    pub fn new(instance: Arc<Instance>, setup: &Setup<'_>) -> Self {
        let walk = Walk::with_tenure(instance.core().problem.conflicts.order(), TENURE);
        let (level, random) = (setup.level, setup.random.clone().fork());
        Self { instance, level, random, walk, steps_to_restart: 0, clique: Vec::new(), tie_wanted: true, known: 0 }
    }

    /// Makes up to `steps` steps within the turn, and returns how many.
    pub fn search(&mut self, steps: u64, turn: &mut Turn) -> u64 {
        let before = turn.steps;
        dispatch!(self.level, |simd| self.walk_until(simd, before.saturating_add(steps), turn));
        turn.steps - before
    }

    #[inline(always)]
    fn walk_until<S: Simd>(&mut self, simd: S, last_step: u64, turn: &mut Turn) {
        let core = self.instance.core();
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
        self.search(u64::MAX, turn);
        if self.clique.len() > self.known {
            self.known = self.clique.len();
            turn.report(Report::Solution(Elite::new(self.clique.as_slice(), self.known as Score, 0)));
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.known = self.known.max(best.score as usize);
    }
}

/// The largest clique that the coordinator has verified.
pub(super) type Witness = Rc<RefCell<Vec<u32>>>;

pub(super) struct CliqueBound {
    instance: Arc<Instance>,
    witness: Witness,
    stalled: Work,
}

impl CliqueBound {
    pub fn open(instance: Arc<Instance>, witness: Witness, plan: PlanId, context: &mut PlanContext) -> Self {
        context.tighten(-(witness.borrow().len() as Score));
        let job = Job::Search { best: Elite::new([], witness.borrow().len() as Score, 0), parents: Vec::new() };
        context.send(Address::Everyone, Order::Task(Task { plan, epoch: 0, subgraph: None, job }));
        Self { instance, witness, stalled: 0 }
    }

    fn consider(&mut self, clique: &[u32], context: &mut PlanContext) {
        let graph = &self.instance.graph;
        let in_range = clique.iter().all(|&vertex| (vertex as usize) < graph.order());
        if clique.len() > self.witness.borrow().len() && in_range && graph.gap_within(clique).is_none() {
            context.tighten(-(clique.len() as Score));
            self.witness.replace(clique.to_vec());
            self.stalled = 0;
        }
    }
}

impl Plan for CliqueBound {
    fn receive(&mut self, _: Source, report: Report, context: &mut PlanContext) {
        if let Report::Solution(found) = report {
            self.consider(&found.solution, context);
        }
    }

    fn account(&mut self, _: Source, tally: &Tally, _: &mut PlanContext) {
        self.stalled += tally.work;
    }

    fn review(&mut self, _: &mut PlanContext) {}

    fn shares(&self, _: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(id_of(&ENTRY), (SHARES[0] / (1.0 + self.stalled as f64 / PATIENCE)).max(SHARES[1]))]
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        memory.clique.clone_from(&self.witness.borrow());
        memory.statistics.insert("clique-bound.stalled".into(), self.stalled as f64);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        self.consider(&memory.clique, context);
        self.stalled = memory.figure("clique-bound.stalled").unwrap_or(0.0).min(1e18) as Work;
    }

    fn status(&self) -> Option<String> {
        None
    }
}
