//! The strategies that make a child of the team's elites, one after another. A child keeps some classes, and has the
//! rest colored anew, by [annealing](crate::problems::sum_color::annealing) or [peeling](crate::problems::sum_color::peeling). A short, cool annealing of the
//! whole graph finishes it, and it goes to the coordinator's pool, which is the population.
//!
//! No setting suits all graphs, so each child draws its own. The work for a child is a random part of all the work
//! so far, so that a longer run has longer coolings.

use crate::contract::Payload;
use crate::contract::{Elite, Param, Report, Setup, Strategy, StrategyInfo, Turn, Work};
use crate::graph::coloring;
use crate::graph::{Id, Subgraph};
use crate::plans::extraction::Residual;
use crate::plans::population::Mating;
use crate::problems::color::crossover;
use crate::problems::sum_color::annealing::Annealing;
use crate::problems::sum_color::objective::{Goal, Objective};
use crate::problems::sum_color::peeling::Peeling;
use crate::problems::sum_color::{fusion, greedy};
use crate::simd::{BitSet, Level, dispatch};
use crate::util::Random;

const HEAT: Param = Param::real(
    "sum-anneal.heat",
    0.3,
    [0.01, 10.0],
    "The highest first temperature, as a part of what a vertex of the largest class is worth",
);
const BIAS: Param = Param::real(
    "peel.bias",
    0.35,
    [0.0, 10.0],
    "The mean of the weight that a vertex of twice the mean degree has more",
);

pub const ANNEAL: StrategyInfo = StrategyInfo {
    name: "sum-anneal",
    summary: "Anneals the smaller classes of an elite, with Kempe chains",
    source: "after Johnson, Aragon, McGeoch and Schevon 1991",
    params: &[&HEAT],
    elites_wanted: 2,
};

pub const PEEL: StrategyInfo = StrategyInfo {
    name: "peel",
    summary: "Rebuilds the smaller classes of an elite from heavy independent sets",
    source: "after Bar-Noy and others 1998",
    params: &[&BIAS],
    elites_wanted: 2,
};

pub const MEMETIC: StrategyInfo = StrategyInfo {
    name: "sum-memetic",
    summary: "Crosses two elites by their largest classes, and anneals the child",
    source: "after Galinier and Hao 1999",
    params: &[],
    elites_wanted: 2,
};

pub const CLIQUE_PARTITION: StrategyInfo = StrategyInfo {
    name: "clique-partition",
    summary: "Those three on the complement, for a partition into cliques that bounds the sum",
    source: "Moukrim, Sghiouer, Lucet and Li 2010",
    params: &[],
    elites_wanted: 2,
};

// These values and the parameters' defaults were chosen, not measured.
/// The work of a child lies between these parts of the work so far, and is at least this much for each vertex.
const LENGTHS: [f64; 2] = [0.002, 0.3];
const LEAST_LENGTH: Work = 3000;
/// The same parts for the cliques of a graph with uneven degrees, where many quick children gain more than a few
/// careful ones, and the most by which those multiply the bias.
const QUICK_LENGTHS: [f64; 2] = [0.0001, 0.02];
const CLIQUE_BIAS: f64 = 4.0;
/// The same parts on a residual, which has time for a few coolings only.
const RESIDUAL_LENGTHS: [f64; 2] = [0.4, 1.0];
/// The chances that a child keeps no class, and that its parent is the best coloring.
const AFRESH: f64 = 0.3;
const FROM_THE_BEST: f64 = 0.3;
/// The lowest first temperature, as a part of the highest.
const LEAST_HEAT: f64 = 0.45;
/// The range of the first temperature that finishes a child, as for `HEAT`, and its part of the child's work.
const FINISHING_HEAT: [f64; 2] = [0.02, 0.12];
const FINISHING: Work = 3;
/// The range of the steps that peeling takes for its first class, for each vertex, where the degrees are uneven.
const EFFORT: [f64; 2] = [40.0, 900.0];
/// In a graph like a random one they follow the child's work, at this much for each step and class, and the bias is
/// this many times as large.
const WORK_FOR_A_STEP: Work = 10;
const RANDOM_BIAS: f64 = 2.2;
/// The most cliques that are rebuilt from sets at a time.
const PEELED_CLIQUES: usize = 150;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Anneal,
    Peel,
    Cross,
    /// One of those three for each child.
    Any,
    /// For what extraction leaves.
    Residual,
}

enum Phase {
    Peeling(Residual, Box<Peeling>),
    Annealing(Residual, Annealing),
    /// With the child as it was.
    Finishing(Elite, Annealing),
}

pub struct OffspringSearch {
    goal: Goal,
    operator: Operator,
    level: Level,
    random: Random,
    heat: f64,
    bias: f64,
    best: Elite,
    elites: Vec<Elite>,
    phase: Option<Phase>,
    /// The work so far, and what it was when the child was begun.
    work: Work,
    begun_at: Work,
}

impl OffspringSearch {
    pub fn new(goal: Goal, operator: Operator, best: &Elite, setup: Setup<'_>) -> Self {
        Self {
            goal,
            operator,
            level: setup.level,
            heat: setup.params.real(&HEAT),
            bias: setup.params.real(&BIAS),
            random: setup.random,
            best: best.clone(),
            elites: Vec::new(),
            phase: None,
            work: 0,
            begun_at: 0,
        }
    }

    fn run(&mut self, turn: &mut Turn) {
        while turn.running() {
            let result = match &mut self.phase {
                None => {
                    self.phase = Some(self.begin(turn));
                    continue;
                }
                Some(Phase::Peeling(_, peeling)) => peeling.advance(self.level, &mut self.random, turn),
                Some(Phase::Annealing(_, annealing) | Phase::Finishing(_, annealing)) => {
                    dispatch!(self.level, |simd| annealing.advance(simd, &mut self.random, turn))
                }
            };
            let Some(result) = result else { return };
            match self.phase.take() {
                Some(Phase::Annealing(residual, _)) if residual.sets.is_empty() => {
                    self.deliver(residual.lift(&result), turn)
                }
                Some(Phase::Peeling(residual, _) | Phase::Annealing(residual, _)) => {
                    let child = self.goal.objective.elite(coloring::normalized(&residual.lift(&result)));
                    let (heat, length) = (self.random.between(FINISHING_HEAT), self.work + turn.work - self.begun_at);
                    let annealing =
                        Annealing::new(self.level, &self.goal, &child.solution, heat, length / FINISHING + 1, turn);
                    self.report_if_best(&child, turn);
                    self.phase = Some(Phase::Finishing(child, annealing));
                }
                Some(Phase::Finishing(before, _)) => {
                    let is_better = self.goal.objective.score(&result) >= before.score;
                    self.deliver(if is_better { result } else { before.solution.to_vec() }, turn);
                }
                None => {}
            }
        }
    }

    fn begin(&mut self, turn: &mut Turn) -> Phase {
        self.begun_at = self.work + turn.work;
        let operator = match self.operator {
            Operator::Any => {
                self.random.pick(&[Operator::Anneal, Operator::Anneal, Operator::Peel, Operator::Peel, Operator::Cross])
            }
            Operator::Residual if !self.goal.is_like_random() && self.random.chance(0.5) => Operator::Peel,
            operator => operator,
        };
        let parent = if operator == Operator::Cross { self.cross(turn) } else { self.parent(turn) };
        let residual = self.split(&parent, operator);
        let (goal, order) = (self.goal.on(&residual.vertices), residual.vertices.len());
        turn.charge(parent.len() * (30 + order / 8));
        let is_quick = self.goal.objective == Objective::Cliques && !self.goal.is_like_random();
        let part = self.random.between(match operator {
            Operator::Residual => RESIDUAL_LENGTHS,
            _ if is_quick => QUICK_LENGTHS,
            _ => LENGTHS,
        });
        let length = (part * self.begun_at as f64 * order as f64 / parent.len() as f64) as Work;
        let length = length.max(LEAST_LENGTH * order as Work);
        let start: Vec<u32> = residual.vertices.iter().map(|vertex| parent[vertex.index()]).collect();
        let start = coloring::normalized(&start);
        if operator == Operator::Peel {
            let fraction = self.random.fraction();
            let bias = self.bias * if is_quick { CLIQUE_BIAS * fraction } else { 0.3 + 1.4 * fraction };
            let peeling = if self.goal.is_like_random() {
                Peeling::new(
                    goal,
                    RANDOM_BIAS * bias,
                    (length / WORK_FOR_A_STEP) as usize / coloring::count(&start),
                    false,
                )
            } else {
                Peeling::new(goal, bias, self.random.between(EFFORT) as usize * order, true)
            };
            return Phase::Peeling(residual, Box::new(peeling));
        }
        let heat = match operator {
            Operator::Cross => self.random.between([FINISHING_HEAT[1] / 2.0, LEAST_HEAT * self.heat]),
            Operator::Residual => self.heat * self.random.between([0.7, 1.0]),
            _ => self.heat * self.random.between([LEAST_HEAT, 1.0]),
        };
        Phase::Annealing(residual, Annealing::new(self.level, &goal, &start, heat, length, turn))
    }

    /// The best coloring, or the better of the offered elites.
    fn parent(&mut self, turn: &mut Turn) -> Vec<u32> {
        let elite = self.elites.iter().max_by_key(|elite| elite.score).filter(|_| !self.random.chance(FROM_THE_BEST));
        coloring::normalized(&elite.inspect(|elite| turn.adopt(elite)).unwrap_or(&self.best).solution)
    }

    /// Takes the largest classes from two parents in turn, as long as they last.
    fn cross(&mut self, turn: &mut Turn) -> Vec<u32> {
        let mother = self.parent(turn);
        let Some(father) = self.elites.iter().min_by_key(|elite| elite.score) else { return mother };
        turn.adopt(father);
        let (order, colors) = (mother.len(), coloring::count(&mother));
        turn.charge(crossover::work(2, order, colors));
        let first = Some(self.random.below(2));
        let mut child = crossover::inherit(&[&mother, &father.solution], colors, first, &mut self.random);
        // What is left of the mother's classes has no conflict either.
        let uncolored = child.iter_mut().zip(&mother).filter(|(color, _)| **color == u32::MAX);
        uncolored.for_each(|(color, own)| *color = colors as u32 + own);
        turn.charge(4 * self.goal.graph.edges() as usize);
        let by_class = coloring::classes(&child).into_iter().flatten().map(|vertex| vertex as usize);
        coloring::normalized(&greedy::first_fit(&self.goal.graph, by_class))
    }

    /// Chooses the classes that the child keeps. For the sum those are the largest, and else any.
    fn split(&mut self, parent: &[u32], operator: Operator) -> Residual {
        let mut sets = coloring::classes(parent);
        let is_afresh = matches!(operator, Operator::Cross | Operator::Residual) || self.random.chance(AFRESH);
        let mut kept = if is_afresh { 0 } else { self.random.below(sets.len() * 3 / 4) };
        if self.goal.objective == Objective::Cliques {
            if operator == Operator::Peel {
                kept = kept.max(sets.len().saturating_sub(PEELED_CLIQUES));
            }
            if sets.len() > PEELED_CLIQUES || self.random.chance(0.5) {
                self.random.shuffle(&mut sets);
            }
        }
        let vertices = Subgraph::of(BitSet::of(parent.len(), &sets.split_off(kept).concat()).vertices());
        Residual { vertices, sets }
    }

    fn report_if_best(&mut self, child: &Elite, turn: &mut Turn) {
        if child.score > self.best.score {
            self.best = child.clone();
            turn.report(Report::Solution(child.clone()));
        }
    }

    fn deliver(&mut self, child: Vec<u32>, turn: &mut Turn) {
        let child = self.goal.objective.elite(child);
        if self.goal.objective == Objective::Sum {
            let fused = fusion::better(&self.goal.graph, &child, &self.best, turn);
            self.report_if_best(&fused, turn);
        }
        self.report_if_best(&child, turn);
        turn.report(Report::Candidate(child));
    }
}

impl Strategy for OffspringSearch {
    fn advance(&mut self, turn: &mut Turn) {
        self.run(turn);
        self.work += turn.work;
    }

    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            self.best = best.clone();
        }
    }

    /// `sum-memetic` gets two near members of the population in the place of elites.
    fn receive(&mut self, message: &Payload) {
        if let Some(parents) = message.get::<Mating>().as_ref().and_then(|mating| mating.parents.as_ref()) {
            self.offer(parents);
        }
    }

    fn offer(&mut self, elites: &[Elite]) {
        self.elites = elites.to_vec();
    }
}
