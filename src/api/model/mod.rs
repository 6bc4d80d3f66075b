//! A user's problem as the team searches it, and the way between the two for solutions, vertices and values.

mod build;
mod constrained;

use std::sync::{Arc, OnceLock};

pub(super) use build::colored_graph;
pub(super) use engine::problems::ReducedInstance;

use crate::graph::mix;
use crate::value::Rounding;
use crate::{Problem, Solution, Value};
use engine::contract::Translation;
use engine::contract::{self, Basis, Elite, Interrupt, Opening, Score, StrategyId};
use engine::graph::Kept;
use engine::graph::coloring;
use engine::graph::{Adjacency, Id, InputVertex, Vertex};
use engine::problems::clique::Kernel;
use engine::problems::color::Reduction;
use engine::simd::BitSet;

/// A value is `offset + factor * score` units of its last decimal.
struct Scale {
    offset: i128,
    factor: i128,
    decimals: u32,
}

pub(super) struct Model {
    problem: Problem,
    order: usize,
    pub instance: ReducedInstance,
    scale: Scale,
    /// The vertices that may be chosen, ascending, unless all may. The fields below then number only these.
    eligible: Option<Vec<u32>>,
    /// The input's number for each of the instance's vertices, where they differ.
    kept: Option<Vec<u32>>,
    /// The other way, once a checkpoint has asked for it.
    inverse: OnceLock<Vec<Option<Vertex>>>,
    /// What the reductions have done to the other vertices.
    kernel: Option<Kernel>,
    reduction: Option<(Arc<Adjacency>, Reduction)>,
    /// A bound that the reductions have found.
    bound: Score,
    basis: Basis,
    /// Whether there is only a first answer: a greedy set after an interrupt, which the kernel holds, or a coloring of edges.
    /// The instance is then empty, and proves nothing.
    pub is_first_fit: bool,
    /// The user's first solution, in the instance's vertices.
    initial: Option<Vec<u32>>,
    /// The same in the input's vertices, with its value. The way through the reductions can change it.
    given: Option<(Value, Vec<u32>)>,
    /// Under constraints it is kept as it came, with its colors' numbers.
    given_classes: Option<(Value, Solution)>,
    /// Who has the credit for it.
    pub first_by: &'static str,
    /// No solution that scores less meets the constraints.
    pub cutoff: Score,
    /// With lists or loads, the user's number for each of the instance's colors, ascending.
    colors: Vec<usize>,
}

impl Model {
    /// The problem's own opening, or the user's solution if that is as good.
    pub fn opening(&self, problem: &dyn contract::Problem, chosen: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let mut opening = problem.opening(chosen, interrupt);
        if self.is_first_fit {
            let is_given =
                self.given_classes.is_some() || self.given.as_ref().is_some_and(|&(value, _)| value == self.value(0));
            return Opening {
                bound: self.bound,
                basis: self.basis.clone(),
                strategy: opening.strategy.filter(|_| !is_given),
                ..opening
            };
        }
        if self.bound <= opening.bound {
            (opening.bound, opening.basis) = (self.bound, self.basis.clone());
        }
        match &self.initial {
            Some(initial) if problem.verify(initial) >= problem.verify(&opening.solution) => {
                Opening { solution: initial.as_slice().into(), strategy: None, ..opening }
            }
            _ => opening,
        }
    }

    pub fn value(&self, score: Score) -> Value {
        Value::new(self.units(score), self.scale.decimals)
    }

    /// None for a bound that says only that the constraints cannot be met.
    pub fn bound_value(&self, bound: Score) -> Option<Value> {
        (bound >= self.cutoff || !matches!(self.instance, ReducedInstance::Constrained(_))).then(|| self.value(bound))
    }

    /// Whether there is a solution with this score, even if it has too many colors.
    pub fn can_lift(&self, score: Score) -> bool {
        self.bound_value(score).is_some()
    }

    /// The decimals of the input's weights or distances.
    pub fn decimals(&self) -> u32 {
        self.scale.decimals
    }

    /// The least score whose value is this good.
    pub fn score(&self, value: Value) -> Score {
        let units =
            value.in_units(self.scale.decimals, if self.scale.factor > 0 { Rounding::Up } else { Rounding::Down });
        self.score_of_units(units.unwrap_or(if value > Value::default() { i128::MAX } else { -i128::MAX }))
    }

    fn input_number(&self, vertex: u32) -> u32 {
        self.eligible.as_ref().map_or(vertex, |eligible| eligible[vertex as usize])
    }

    fn eligible_number(&self, vertex: u32) -> u32 {
        self.kept.as_ref().map_or(vertex, |kept| kept[vertex as usize])
    }

    /// Tells one kernel from another, if the instance is a kernel and not simply a part of the input.
    pub fn kernel_fingerprint(&self) -> Option<u64> {
        let (ReducedInstance::Conflicts(instance), Some(kernel)) = (&self.instance, &self.kernel) else { return None };
        let kept = self.kept.iter().flatten().map(|&vertex| u64::from(vertex));
        (kernel.kept.len() < self.order).then(|| kept.fold(mix(instance.fingerprint(), kernel.offset as u64), mix))
    }

    /// A solution of the instance for one of the input, both as the team writes them.
    fn lower(&self, solution: &[u32]) -> Vec<u32> {
        let places = self.eligible.as_ref().map(|eligible| places_among(eligible, solution));
        let solution = places.as_deref().unwrap_or(solution);
        match (&self.reduction, &self.kept) {
            (Some((_, reduction)), _) => reduction.lower(solution),
            (None, Some(kept)) => {
                let lowered = self.kernel.as_ref().map(|kernel| kernel.lower(solution));
                let members = BitSet::of(self.order, lowered.as_deref().unwrap_or(solution));
                (0..kept.len() as u32).filter(|&place| members.contains(kept[place as usize] as usize)).collect()
            }
            (None, None) => solution.to_vec(),
        }
    }

    /// The other way. A set comes back ascending.
    fn raise(&self, solution: &[u32]) -> Vec<u32> {
        if self.problem.is_coloring() {
            return self
                .reduction
                .as_ref()
                .map_or_else(|| solution.to_vec(), |(graph, reduction)| reduction.lift(graph, solution));
        }
        let set: Vec<u32> = solution.iter().map(|&vertex| self.eligible_number(vertex)).collect();
        let unreduced = || BitSet::of(self.order, &set).vertices().collect();
        let set = self.kernel.as_ref().map_or_else(unreduced, |kernel| kernel.lift(&set));
        set.into_iter().map(|vertex| self.input_number(vertex)).collect()
    }

    /// The user's first solution stands until it is beaten.
    pub fn lift(&self, best: &Elite) -> Solution {
        match (&self.given_classes, &self.instance) {
            (Some((value, given)), _) if *value == self.value(best.score) => return given.clone(),
            (_, ReducedInstance::Constrained(instance)) => return self.lift_constrained(instance, &best.solution),
            _ => {}
        }
        let given = self.given.as_ref().filter(|&&(value, _)| value == self.value(best.score));
        let solution = given.map_or_else(|| self.raise(&best.solution), |(_, given)| given.clone());
        let widen = |vertices: Vec<u32>| vertices.into_iter().map(|vertex| vertex as usize).collect::<Vec<_>>();
        if self.problem.is_coloring() {
            let mut classes: Vec<_> = coloring::classes(&solution).into_iter().map(widen).collect();
            classes.retain(|class| !class.is_empty());
            classes.sort_by_key(|class| (std::cmp::Reverse(class.len()), class[0]));
            return Solution::Classes(classes);
        }
        let vertices = widen(solution);
        Solution::Vertices(if self.problem == Problem::VertexCover { others(self.order, &vertices) } else { vertices })
    }
}

impl Translation for Model {
    fn input_order(&self) -> usize {
        self.order
    }

    fn input_vertex(&self, vertex: Vertex) -> InputVertex {
        InputVertex(self.input_number(self.eligible_number(vertex.0)))
    }

    fn vertex(&self, vertex: InputVertex) -> Option<Vertex> {
        let count = self.kept.as_ref().or(self.eligible.as_ref()).map_or(self.order, Vec::len);
        let kept = || Kept::of((0..count).map(|vertex| self.input_vertex(Vertex::new(vertex)).0));
        *self.inverse.get_or_init(|| kept().inverse(self.order)).get(vertex.index())?
    }

    fn units(&self, score: Score) -> i128 {
        self.scale.offset + self.scale.factor * score
    }

    fn score_of_units(&self, units: i128) -> Score {
        let Scale { offset, factor, .. } = self.scale;
        let distance = if factor > 0 { units.saturating_sub(offset) } else { offset.saturating_sub(units) };
        distance.div_euclid(factor.abs()) + Score::from(distance % factor != 0)
    }
}

/// Where the vertices of a set stand in an ascending list.
fn places_among(list: &[u32], set: &[u32]) -> Vec<u32> {
    set.iter().filter_map(|vertex| Some(list.binary_search(vertex).ok()? as u32)).collect()
}

fn others(order: usize, vertices: &[usize]) -> Vec<usize> {
    let mut listed = vec![false; order];
    vertices.iter().for_each(|&vertex| listed[vertex] = true);
    (0..order).filter(|&vertex| !listed[vertex]).collect()
}
