//! MAMEP (Wu 2013, chapter 4): a population of subsets, each improved by a [tabu search](super::swap_search). A
//! child keeps what two parents have in common, and takes the best of the rest from each in turn. It competes
//! for a place by quality and distance. The first population is the best third of as many random starts.
//!
//! Departures: each worker is an island, which sends its children to the team's pool and now and then takes
//! an immigrant from there. An island that has stopped improving starts afresh.

use std::sync::Arc;

use super::DiversityProblem;
use super::swap_search::SwapSearch;
use crate::contract::{Elite, Param, Report, Score, Setup, Strategy, StrategyInfo, Task, Turn};
use crate::plans::population::{Crowding, Pool, set_distance};
use crate::simd::{Accumulator, BitSet, Level, dispatch};
use crate::util::Random;

// The defaults are the thesis's (table 4.1).
const POPULATION: Param = Param::whole("mamep.population", 10, [2, 1000], "Subsets on each island");
const DEPTH: Param = Param::whole("mamep.depth", 50_000, [1, 1 << 40], "Tabu steps for each child");
const TENURE: Param = Param::whole("mamep.tenure", 15, [1, 60], "The least tenure, which rises to eight times this");

pub(super) const SPEC: StrategyInfo = StrategyInfo {
    name: "mamep",
    summary: "Islands of subsets, with a backbone crossover and a tabu search over swaps",
    source: "Wu 2013, chapter 4",
    params: &[&POPULATION, &DEPTH, &TENURE],
    elites_wanted: 1,
};

pub(super) const CROWDING: Crowding = Crowding::Blend { spacing: 0 };
/// The random starts for each place in the first population, as in the thesis.
const STARTS_FOR_A_MEMBER: usize = 3;
// The next two were chosen, not measured.
/// An island starts afresh after this many children for each member that did not raise its best.
const GENERATIONS: usize = 20;
/// One child in this many has an immigrant for a parent. More would make the islands alike.
const CHILDREN_FOR_AN_IMMIGRANT: usize = 20;

struct Mamep<T, A> {
    level: Level,
    random: Random,
    search: SwapSearch<T, A>,
    order: usize,
    size: usize,
    depth: u64,
    capacity: usize,
    starts: Vec<Elite>,
    population: Pool,
    /// The best subset of the search at hand, if one has begun.
    child: BitSet,
    child_score: Option<Score>,
    children: usize,
    stale_children: usize,
    best: Score,
    initial: Option<Elite>,
    offered: Option<Elite>,
}

pub(super) fn start<T: Copy + Into<A> + 'static, A: Accumulator>(
    problem: &DiversityProblem,
    entries: &Arc<Vec<T>>,
    task: &Task,
    setup: Setup<'_>,
) -> Box<dyn Strategy> {
    let best = task.best.as_ref().expect("the task is a search");
    let (order, capacity) = (problem.matrix.order, setup.params.whole(&POPULATION));
    Box::new(Mamep::<T, A> {
        search: SwapSearch::new(entries.clone(), order, problem.matrix.range, setup.params.whole(&TENURE)),
        order,
        size: problem.size,
        depth: setup.varied(&DEPTH),
        capacity,
        starts: Vec::new(),
        population: Pool::new(capacity),
        child: BitSet::empty(order),
        child_score: None,
        children: 0,
        stale_children: 0,
        best: best.score,
        initial: setup.from_initial.then(|| best.clone()),
        offered: None,
        level: setup.level,
        random: setup.random,
    })
}

impl<T: Copy + Into<A>, A: Accumulator> Strategy for Mamep<T, A> {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            if self.child_score.is_none() || self.search.steps >= self.depth {
                self.insert_child(turn);
                self.breed(turn);
                self.search.begin();
                self.keep_if_better();
            }
            dispatch!(self.level, |_simd| self.improve(turn));
        }
        self.report_if_best(turn);
    }

    fn retarget(&mut self, best: &Elite) {
        self.best = self.best.max(best.score);
    }

    fn offer(&mut self, elites: &[Elite]) {
        self.offered = elites.first().cloned();
    }
}

impl<T: Copy + Into<A>, A: Accumulator> Mamep<T, A> {
    /// Makes a step, and more until the turn or the child's search ends.
    #[inline(always)]
    fn improve(&mut self, turn: &mut Turn) {
        loop {
            turn.step(self.search.step(&mut self.random) as u32);
            self.keep_if_better();
            if !turn.running() || self.search.steps >= self.depth {
                return;
            }
        }
    }

    #[inline(always)]
    fn keep_if_better(&mut self) {
        if Some(self.search.score) > self.child_score {
            self.child.assign(&self.search.members);
            self.child_score = Some(self.search.score);
        }
    }

    fn report_if_best(&mut self, turn: &mut Turn) {
        if let Some(score) = self.child_score.filter(|&score| score > self.best) {
            self.best = score;
            turn.report(Report::Solution(Elite::new(self.child.to_list(), score, 0)));
        }
    }

    /// Gives the last child its place, if it earns one.
    fn insert_child(&mut self, turn: &mut Turn) {
        self.report_if_best(turn);
        let Some(score) = self.child_score.take() else { return };
        let child = Elite::new(self.child.to_list(), score, 0);
        turn.report(Report::Candidate(child.clone()));
        turn.charge(2 * self.size * self.capacity);
        if self.population.members().is_empty() {
            self.starts.push(child);
            if self.starts.len() == STARTS_FOR_A_MEMBER * self.capacity {
                self.starts.sort_by_key(|start| std::cmp::Reverse(start.score));
                for start in self.starts.drain(..) {
                    if !self.population.is_full() {
                        self.population.admit(start, CROWDING, set_distance);
                    }
                }
            }
            return;
        }
        let is_record = self.population.members().iter().all(|member| member.score < score);
        (self.children, self.stale_children) = (self.children + 1, if is_record { 0 } else { self.stale_children + 1 });
        self.population.admit(child, CROWDING, set_distance);
        if self.stale_children > GENERATIONS * self.capacity {
            (self.population, self.stale_children) = (Pool::new(self.capacity), 0);
        }
    }

    /// Makes the search's members the next child.
    fn breed(&mut self, turn: &mut Turn) {
        let mut parents = self.population.sample(2, &mut self.random);
        let is_open = parents.len() == 2 && self.children.is_multiple_of(CHILDREN_FOR_AN_IMMIGRANT);
        if let Some(immigrant) = self.offered.take_if(|_| is_open) {
            turn.adopt(&immigrant);
            parents[1] = immigrant;
        }
        let (backbone, mut genes) = match (self.initial.take(), parents.as_slice()) {
            (Some(initial), _) => (BitSet::of(self.order, &initial.solution), Default::default()),
            (None, [mother, father]) => {
                let mut common = BitSet::of(self.order, &mother.solution);
                common.intersect(&BitSet::of(self.order, &father.solution));
                let own = |parent: &Elite| {
                    parent.solution.iter().copied().filter(|&x| !common.contains(x as usize)).collect()
                };
                let genes: [Vec<u32>; 2] = [own(mother), own(father)];
                (common, genes)
            }
            _ => {
                let mut elements: Vec<u32> = (0..self.order as u32).collect();
                self.random.shuffle(&mut elements);
                (BitSet::of(self.order, &elements[..self.size]), Default::default())
            }
        };
        // Those that leave go first, since the sums have room for no more members than the size.
        for is_leaving in [true, false] {
            for element in 0..self.order {
                if self.search.members.contains(element) == is_leaving && backbone.contains(element) != is_leaving {
                    turn.charge(self.search.flip(element));
                }
            }
        }
        for round in 0..genes[0].len() {
            let genes = &mut genes[round % 2];
            let best = (0..genes.len()).max_by_key(|&place| self.search.contribution(genes[place] as usize));
            let gene = genes.swap_remove(best.expect("each parent has a gene for each round"));
            turn.charge(self.search.flip(gene as usize) + genes.len());
        }
    }
}
