//! Annealing on the weight of the conflicts, with a penalty for each unit of load above a capacity. A step draws a new color
//! for a vertex and, under capacities, offers it a swap. The penalty rises while a capacity is broken, and falls
//! while none is.
//!
//! When the conflicts are minimized, the results of the coolings are the children of the team's
//! [population](crate::plans::population). Otherwise each is longer than the last.

use std::sync::Arc;

use super::aim::Aim;
use super::weighted_table::WeightedTable;
use super::{Objective, Shared};
use crate::contract::{Elite, Param, Payload, Report, Score, Setup, Strategy, StrategyInfo, Turn, WorkerId};
use crate::plans::population::{Child, Children, Mating};
use crate::problems::color::{ColorLists, crossover};
use crate::simd::{Level, dispatch};
use crate::util::Random;

// The temperatures and the depth were measured on the Toronto timetables, by the fewest conflicts.
const HOT: Param =
    Param::real("penalty.hot", 2.0, [0.01, 1000.0], "The first temperature, in mean weights of a conflict");
const WARM: Param = Param::real("penalty.warm", 0.6, [0.01, 1000.0], "The same for a child of two colorings");
const COLD: Param = Param::real("penalty.cold", 0.12, [0.001, 1000.0], "The last temperature");
pub(super) const DEPTH: Param =
    Param::real("penalty.depth", 10_000.0, [0.1, 1e9], "Steps for each vertex of a child, in a first attempt");

pub(super) const INFO: StrategyInfo = StrategyInfo {
    name: "penalty",
    summary: "Under constraints: annealing on weighted conflicts and overloads, with moves and swaps",
    source: "after Chams, Hertz and de Werra 1987",
    params: &[&HOT, &WARM, &COLD, &DEPTH],
    elites_wanted: 0,
};

// These values were chosen, not measured.
/// The steps for each vertex of a first cooling, and the factor for each further one. A child's is no longer than that,
/// so that a good answer comes early.
const FIRST_COOLING: f64 = 50.0;
const GROWTH: [f64; 2] = [1.3, 2.0];
/// The range of the first temperature where no conflict may remain. Dense graphs melt above 0.2, and sparse ones later.
const REPAIRING: [f64; 2] = [0.14, 0.3];
/// There, the chance that a cooling goes on from the last one, whose classes have had time to settle.
const GOES_ON: f64 = 0.9;
/// The steps between two changes of the temperature and the penalty.
const BATCH: u64 = 512;

pub(super) struct Penalty {
    shared: Arc<Shared>,
    level: Level,
    random: Random,
    worker: WorkerId,
    best: Elite,
    temperatures: [f64; 3],
    /// The mean weight of a conflict at the end of the last cooling.
    unit: f64,
    length: f64,
    mating: Option<Arc<Mating>>,
    cooling: Option<Cooling>,
    /// Where the last cooling ended, in the instance's colors.
    last: Option<Vec<u32>>,
}

struct Cooling {
    aim: Aim,
    attempt: Option<u32>,
    steps_left: u64,
    temperature: f64,
    /// For each batch.
    factor: f64,
    table: WeightedTable,
}

impl Penalty {
    pub fn new(shared: Arc<Shared>, best: Elite, setup: Setup<'_>) -> Self {
        let (instance, temperatures) = (&shared.instance, [&HOT, &WARM, &COLD].map(|param| setup.params.real(param)));
        let length = FIRST_COOLING * instance.graph.order() as f64;
        let unit = mean_conflict(&shared, &best.solution).unwrap_or(1.0);
        Self {
            shared,
            level: setup.level,
            last: None,
            random: setup.random,
            worker: setup.worker,
            best,
            temperatures,
            unit,
            length,
            mating: None,
            cooling: None,
        }
    }

    fn begin(&mut self, turn: &mut Turn) -> Option<Cooling> {
        let (shared, instance, [hot, warm, cold]) = (&self.shared, &self.shared.instance, self.temperatures);
        turn.step(0);
        turn.charge(4 * instance.graph.edges() as usize + instance.graph.order() * (10 + instance.colors()));
        let aim = Aim::choose(shared, &self.best, self.random.chance(0.5), &mut self.random)?;
        let (order, colors) = (instance.graph.order(), aim.colors.len());
        let lists = aim.restrictions.lists.as_deref().cloned().unwrap_or_else(|| ColorLists::full(order, colors));
        let parents = self.mating.as_ref().and_then(|mating| Some((mating.attempt, mating.parents.as_ref()?)));
        let (mut coloring, hot) = match parents {
            Some((_, [a, b])) => {
                [a, b].into_iter().for_each(|parent| turn.adopt(parent));
                (
                    crossover::inherit_within(
                        &lists,
                        [&a.solution, &b.solution],
                        self.random.below(2),
                        &mut self.random,
                    ),
                    warm,
                )
            }
            None if instance.objective != Objective::Conflicts => {
                let start = if self.best.solution.is_empty() { shared.first_partial() } else { &self.best.solution };
                let last = self.last.take().filter(|_| self.random.chance(GOES_ON));
                (aim.lower(shared, last.as_deref().unwrap_or(start)), self.random.between(REPAIRING))
            }
            None if self.mating.is_some() || self.best.solution.is_empty() => (vec![colors as u32; order], hot),
            None => (aim.lower(shared, &self.best.solution), self.random.between([warm, hot])),
        };
        lists.complete(&instance.graph, &mut coloring, &mut self.random);
        let steps = self.mating.as_ref().map_or(u64::MAX, |mating| mating.depth).min(self.length as u64).max(1);
        self.length *= GROWTH[usize::from(self.mating.is_some())];
        Some(Cooling {
            attempt: parents.map(|(attempt, _)| attempt),
            steps_left: steps,
            temperature: hot * self.unit,
            factor: libm::pow(cold / hot, BATCH as f64 / steps as f64),
            table: WeightedTable::new(shared, &aim, lists, coloring, self.unit),
            aim,
        })
    }

    /// Until the turn or the cooling ends. It is compiled for each level, so that the colors are compared in vectors.
    #[inline(always)]
    fn cool(&mut self, Cooling { table, steps_left, temperature, factor, .. }: &mut Cooling, turn: &mut Turn) {
        while *steps_left > 0 && table.fewest > 0 && turn.running() {
            table.offer(&self.shared, *temperature as f32, &mut self.random, turn);
            *steps_left -= 1;
            if steps_left.is_multiple_of(BATCH) {
                *temperature *= *factor;
                table.adapt(self.unit, self.shared.instance.objective == Objective::Conflicts);
            }
        }
    }

    /// The population gets the best coloring of the cooling, or else its last with a score below all that are valid.
    fn conclude(&mut self, Cooling { aim, attempt, table, .. }: Cooling, turn: &mut Turn) {
        self.last = (table.fewest > 0).then(|| aim.raise(&table.coloring));
        let coloring = table.kept.unwrap_or(table.coloring);
        self.unit = mean_conflict(&self.shared, &coloring).unwrap_or(self.unit);
        if self.mating.is_some() {
            let score = if table.fewest < i64::MAX {
                -Score::from(table.fewest)
            } else {
                self.shared.cutoff - Score::from(table.overload)
            };
            let elite = Elite { finder: self.worker, ..Elite::new(coloring, score, aim.colors.len()) };
            turn.report(Report::Message(Children(vec![Child::new(attempt, elite)]).into()));
            turn.elites_sent += 1;
        }
    }
}

/// The harmonic mean of the weights of a coloring's conflicts, which a few heavy ones do not sway.
fn mean_conflict(shared: &Shared, coloring: &[u32]) -> Option<f64> {
    let (mut count, mut sum) = (0.0, 0.0);
    for (vertex, &color) in coloring.iter().enumerate() {
        shared.instance.for_edges(vertex, |other, weight| {
            if coloring[other] == color && weight > 0 {
                (count, sum) = (count + 1.0, sum + 1.0 / weight as f64);
            }
        });
    }
    (count > 0.0).then(|| count / sum)
}

impl Strategy for Penalty {
    fn advance(&mut self, turn: &mut Turn) {
        let allows_conflicts = self.shared.instance.objective == Objective::Conflicts;
        while turn.running() {
            let Some(mut cooling) = self.cooling.take().or_else(|| self.begin(turn)) else { continue };
            dispatch!(self.level, |_simd| self.cool(&mut cooling, turn));
            let table = &cooling.table;
            let is_over = cooling.steps_left == 0 || table.fewest == 0;
            let to_beat = if allows_conflicts { -self.best.score } else { 1 };
            if Score::from(table.fewest) < to_beat {
                let coloring = cooling.aim.raise(table.kept.as_ref().unwrap_or(&table.coloring));
                self.shared.submit(coloring, &self.best, turn).into_iter().for_each(|best| self.best = best);
            }
            if is_over { self.conclude(cooling, turn) } else { self.cooling = Some(cooling) }
        }
    }

    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            (self.best, self.last) = (best.clone(), None);
            self.cooling.take_if(|_| self.shared.instance.objective != Objective::Conflicts);
        }
    }

    fn receive(&mut self, message: &Payload) {
        self.mating = message.get();
    }
}
