//! Annealing on the weight of the conflicts, with a penalty for each unit of load above a capacity. A step offers a vertex a
//! random color or, under capacities, two vertices each other's. The penalty rises while a capacity is broken, and falls
//! while none is.
//!
//! When the conflicts are minimized, the coolings are short and their results are the children of the team's
//! [population](crate::plans::population). Otherwise each is longer than the last.

use std::sync::Arc;

use super::aim::Aim;
use super::weighted_table::WeightedTable;
use super::{Objective, Shared};
use crate::contract::{Elite, Param, Payload, Report, Score, Setup, Strategy, StrategyInfo, Turn, WorkerId};
use crate::plans::population::{Child, Children, Mating};
use crate::problems::color::{ColorLists, crossover};
use crate::util::Random;

// The temperatures and the depth were tuned on the Toronto timetables.
const HOT: Param =
    Param::real("penalty.hot", 2.0, [0.01, 1000.0], "The first temperature, in mean weights of a conflict");
const WARM: Param = Param::real("penalty.warm", 0.5, [0.01, 1000.0], "The same for a child of two colorings");
const COLD: Param = Param::real("penalty.cold", 0.1, [0.001, 1000.0], "The last temperature");
pub(super) const DEPTH: Param =
    Param::real("penalty.depth", 20.0, [0.1, 1e9], "Steps of a first cooling, for each vertex and color");

pub(super) const INFO: StrategyInfo = StrategyInfo {
    name: "penalty",
    summary: "Under constraints: annealing on weighted conflicts and overloads, with moves and swaps",
    source: "after Chams, Hertz and de Werra 1987",
    params: &[&HOT, &WARM, &COLD, &DEPTH],
    elites_wanted: 0,
};

// These values were chosen, not measured.
/// The factor on the length of each cooling that is no child.
const GROWTH: f64 = 1.3;
/// The steps between two changes of the temperature and the penalty.
const BATCH: u64 = 512;

pub(super) struct Penalty {
    shared: Arc<Shared>,
    random: Random,
    worker: WorkerId,
    best: Elite,
    temperatures: [f64; 3],
    /// The mean weight of a conflict at the end of the last cooling.
    unit: f64,
    length: f64,
    mating: Option<Arc<Mating>>,
    cooling: Option<Cooling>,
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
        let length = setup.params.real(&DEPTH) * (instance.graph.order() * instance.colors()) as f64;
        let unit = mean_conflict(&shared, &best.solution).unwrap_or(1.0);
        Self {
            shared,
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
            None if self.mating.is_some() || self.best.solution.is_empty() => (vec![colors as u32; order], hot),
            None => (aim.lower(shared, &self.best.solution), self.random.between([warm, hot])),
        };
        lists.complete(&instance.graph, &mut coloring, &mut self.random);
        let steps = self.mating.as_ref().map_or(self.length as u64, |mating| mating.depth).max(1);
        self.length *= if self.mating.is_some() { 1.0 } else { GROWTH };
        Some(Cooling {
            attempt: parents.map(|(attempt, _)| attempt),
            steps_left: steps,
            temperature: hot * self.unit,
            factor: (cold / hot).powf(BATCH as f64 / steps as f64),
            table: WeightedTable::new(shared, &aim, lists, coloring, self.unit),
            aim,
        })
    }

    /// The population gets the best coloring of the cooling, or else its last with a score below all that are valid.
    fn conclude(&mut self, Cooling { aim, attempt, table, .. }: Cooling, turn: &mut Turn) {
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
            let table = &mut cooling.table;
            while cooling.steps_left > 0 && table.fewest > 0 && turn.running() {
                table.offer(&self.shared, cooling.temperature as f32, &mut self.random, turn);
                cooling.steps_left -= 1;
                if cooling.steps_left.is_multiple_of(BATCH) {
                    cooling.temperature *= cooling.factor;
                    table.adapt(self.unit, allows_conflicts);
                }
            }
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
            self.best = best.clone();
            self.cooling.take_if(|_| self.shared.instance.objective != Objective::Conflicts);
        }
    }

    fn receive(&mut self, message: &Payload) {
        self.mating = message.get();
    }
}
