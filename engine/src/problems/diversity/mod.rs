//! Maximum diversity: a given number of elements with the largest sum of distances between them.
//!
//! A solution is its elements, ascending, and its score is that sum in units of the last decimal.

mod bound;
mod mamep;
mod swap_search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::contract::{
    Basis, Elite, Interrupt, Opening, Params, Plan, PlanContext, Problem, Score, Setup, Strategy, StrategyId,
    StrategyInfo, Task,
};
use crate::graph::{DistanceMatrix, Entries};
use crate::plans::population::{Crowding, PopulationPlan, Portfolio, StrategyStats, WholeGraph, set_distance};
use crate::simd::Accumulator;

const POOL_CAPACITY: usize = 16;

pub fn strategies() -> Vec<&'static StrategyInfo> {
    vec![&mamep::SPEC]
}

#[derive(Clone, Serialize, Deserialize)]
pub struct DiversityProblem {
    pub matrix: Arc<DistanceMatrix>,
    /// At most the number of elements.
    pub size: usize,
}

impl DiversityProblem {
    /// Whether a type holds every contribution, with room for two distances more.
    fn fits<A: Accumulator>(&self) -> bool {
        let [least, most] = self.matrix.range.map(i128::from);
        (self.size as i128 + 3) * most.max(-least) < A::MAX.into()
    }

    /// Starts with the element that is farthest from all, and adds the one that is farthest from those chosen.
    /// When interrupted, it adds all that are missing at once, by their distances from those chosen so far.
    fn greedy(&self, interrupt: Interrupt<'_>) -> Vec<u32> {
        let (matrix, order) = (&self.matrix, self.matrix.order);
        let row = |element: usize| (0..order).map(move |other| Score::from(matrix.get(element, other)));
        let mut interrupt = interrupt.paced();
        let seen = (0..order).take_while(|&element| element == 0 || !interrupt.is_due_before(4 * order));
        let mut next = seen.max_by_key(|&element| row(element).sum::<Score>());
        let (mut chosen, mut gains) = (Vec::new(), vec![Some(0); order]);
        while let Some(element) = next.filter(|_| chosen.len() < self.size) {
            chosen.push(element as u32);
            gains[element] = None;
            gains.iter_mut().zip(row(element)).for_each(|(gain, distance)| *gain = gain.map(|gain| gain + distance));
            next = (0..order).max_by_key(|&other| gains[other]).filter(|_| !interrupt.is_due_before(10 * order));
        }
        let mut others: Vec<u32> = (0..order as u32).filter(|_| chosen.len() < self.size).collect();
        others.sort_by_key(|&other| std::cmp::Reverse(gains[other as usize]));
        chosen.extend(others.into_iter().take(self.size - chosen.len()));
        chosen.sort_unstable();
        chosen
    }
}

impl Problem for DiversityProblem {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn refusal(&self, _: StrategyId) -> Option<String> {
        None
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        let in_range = solution.last().is_none_or(|&last| (last as usize) < self.matrix.order);
        (solution.len() == self.size && solution.is_sorted_by(|a, b| a < b) && in_range)
            .then(|| self.matrix.total(solution))
    }

    fn opening(&self, _: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let (chosen, bound) = (self.greedy(interrupt), bound::of(&self.matrix, self.size, interrupt));
        Opening { solution: chosen.into(), strategy: Some(0), bound, basis: Basis::Counting }
    }

    fn plans(&self, _: &[StrategyId], _: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        vec![Box::new(PopulationPlan::open(
            OnlyMamep { order: self.matrix.order },
            WholeGraph,
            0,
            context.best().clone(),
            context,
        ))]
    }

    fn start(&self, _: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        match &self.matrix.entries {
            Entries::Narrow(entries) if self.fits::<i16>() => mamep::start::<_, i16>(self, entries, task, setup),
            Entries::Narrow(entries) => mamep::start::<_, i32>(self, entries, task, setup),
            Entries::Medium(entries) if self.fits::<i32>() => mamep::start::<_, i32>(self, entries, task, setup),
            Entries::Medium(entries) => mamep::start::<_, i64>(self, entries, task, setup),
            Entries::Wide(entries) if self.fits::<i64>() => mamep::start::<_, i64>(self, entries, task, setup),
            Entries::Wide(entries) => mamep::start::<_, i128>(self, entries, task, setup),
        }
    }
}

#[derive(Clone)]
struct OnlyMamep {
    order: usize,
}

impl Portfolio for OnlyMamep {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn pool_capacity(&self) -> usize {
        POOL_CAPACITY
    }

    /// Its score only steers the search, and would take quadratic time to check.
    fn check_candidate(&self, candidate: &Elite, best: &Elite, _: &PlanContext) -> Option<Score> {
        let chosen = &candidate.solution;
        let in_range = chosen.last().is_some_and(|&last| (last as usize) < self.order);
        (in_range && chosen.len() == best.solution.len() && chosen.is_sorted_by(|a, b| a < b))
            .then_some(candidate.score)
    }

    fn distance(&self, a: &[u32], b: &[u32]) -> usize {
        set_distance(a, b)
    }

    fn crowding(&self, _: &Elite) -> Crowding {
        mamep::CROWDING
    }

    fn shares(&self, _: &StrategyStats, _: &Elite, _: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(0, 1.0)]
    }
}
