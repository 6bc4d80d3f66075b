//! The search on what struction has left. `ils` runs on it, where it has fewer vertices to
//! move. Each component gets the bound of its [relaxation](super::relaxation). Then `ils` takes turns with the
//! [search for a set that reaches that bound](super::rounding), and with [branching](super::solver).

use std::sync::Arc;

use super::graph::{DynamicGraph, Weight};
use super::link::Link;
use super::merge::merge;
use super::relaxation::Relaxation;
use super::rounding::Rounding;
use super::solver::{Component, Solver};
use crate::contract::{Basis, Elite, Params, Report, Score, Strategy, Turn};
use crate::graph::{Adjacency, Lists};
use crate::problems::clique::CliqueProblem;
use crate::problems::clique::strategies::ils;
use crate::simd::{BitSet, Level};
use crate::util::Random;

// These values were chosen, not measured.
/// The work of each search in the first round, and the second number for each vertex. It grows by a quarter in each round.
const FIRST_ROUND: [u64; 2] = [1_000_000, 3000];
/// The work of `ils` between two pauses.
const TURN: u64 = 20_000;
/// A set that reaches the bound is looked for while the best one is within this part of it.
const NEAR_BOUND: f64 = 0.02;

/// `graph` has just these components. It returns when their bounds are reached.
pub(super) async fn search(
    link: &Link,
    graph: &DynamicGraph,
    open: &mut [Component],
    level: Level,
    mut random: Random,
) {
    let mut sets = Sets::new(link, graph, open, level, &mut random).await;
    let mut relaxations: Vec<_> = open.iter().map(|component| Relaxation::new(&component.graph)).collect();
    while !relaxations[0].is_cold() {
        for (component, relaxation) in open.iter_mut().zip(&mut relaxations) {
            component.bound = component.bound.min(relaxation.improve(&component.graph).await);
        }
        link.report_bound(graph, open, Basis::Relaxation);
    }
    let mut basis = Basis::Relaxation;
    let (mut roundings, mut whole) = (Vec::from_iter(open.iter().map(|_| Rounding::new())), None);
    let (mut solver, mut work) =
        (Solver::new(link.meter.clone()), FIRST_ROUND[0] + FIRST_ROUND[1] * graph.size() as u64);
    while open.iter().any(|component| sets.weight_in(component) < component.bound) {
        sets.improve(work).await;
        let mut has_branched = false;
        for ((component, relaxation), rounding) in open.iter_mut().zip(&mut relaxations).zip(&mut roundings) {
            let (floor, own) =
                (sets.weight_in(component), work / graph.size() as u64 * component.vertices.len() as u64);
            if floor == component.bound {
                continue;
            }
            if floor as f64 >= (1.0 - NEAR_BOUND) * component.bound as f64
                && let Some(set) = rounding.advance(&component.graph, relaxation, own, &mut random).await
            {
                sets.offer(component, &set);
                sets.submit().await;
                // If it falls short, the prices were too inexact.
                relaxation.reheat();
                while sets.weight_in(component) < component.bound && !relaxation.is_cold() {
                    component.bound = component.bound.min(relaxation.improve(&component.graph).await);
                }
                *rounding = Rounding::new();
            } else if !has_branched {
                solver.deadline = link.meter.work() + work / 4;
                match solver.branch(&component.graph, floor, component.bound).await {
                    Ok(found) => {
                        basis = Basis::Search;
                        component.bound = found.as_ref().map_or(floor, |found| found.weight);
                        found.into_iter().for_each(|found| sets.offer(component, &found.set));
                    }
                    Err(_) => has_branched = true,
                }
            }
        }
        sets.submit().await;
        link.report_bound(graph, open, basis.clone());
        // Where struction has done little, it has only hidden which vertices need no variable of their own.
        if 2 * graph.size() > link.problem.conflicts.order() && link.problem.has_local_conflicts() {
            round_whole(link, &mut whole, work, &mut random).await;
        }
        work += work / 4;
    }
}

async fn round_whole(
    link: &Link,
    state: &mut Option<(DynamicGraph, Relaxation, Rounding)>,
    work: u64,
    random: &mut Random,
) {
    if state.is_none() {
        let graph = link.graph().await;
        let mut relaxation = Relaxation::new(&graph);
        while !relaxation.is_cold() {
            link.mailbox.report(Report::Bound(relaxation.improve(&graph).await.into(), Basis::Relaxation));
        }
        *state = Some((graph, relaxation, Rounding::new()));
    }
    if let Some((graph, relaxation, rounding)) = state
        && let Some(set) = rounding.advance(graph, relaxation, 2 * work, random).await
    {
        link.submit(&set);
    }
}

/// The remainder as a problem of its own, with its best set.
struct Sets<'a> {
    link: &'a Link,
    graph: &'a DynamicGraph,
    problem: CliqueProblem,
    /// The graph's number for each vertex of the problem, and the other way round.
    vertices: Vec<u32>,
    places: Vec<u32>,
    search: Box<dyn Strategy>,
    best: Elite,
    members: BitSet,
    submitted: Score,
}

impl<'a> Sets<'a> {
    async fn new(
        link: &'a Link,
        graph: &'a DynamicGraph,
        open: &[Component],
        level: Level,
        random: &mut Random,
    ) -> Self {
        let vertices = Component::by_weight(graph, open);
        let mut places = vec![0; graph.order()];
        vertices.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let conflicts = Adjacency::from_lists(Lists::from_rows(vertices.len(), |place, row| {
            let start = row.len();
            row.extend(graph.neighbors(vertices[place]).iter().map(|&other| places[other as usize]));
            row[start..].sort_unstable();
        }));
        link.meter.spend(100 * vertices.len() + 40 * conflicts.edges() as usize).await;
        let weights = vertices.iter().map(|&vertex| Score::from(graph.weight(vertex))).collect();
        let problem = CliqueProblem::new(Arc::new(conflicts), Some(weights), None);
        let search = ils::ENTRY.start_alone(&Params::default(), problem.clone(), level, random);
        let (best, members) = (Elite::new([], 0, 0), BitSet::empty(vertices.len()));
        Self { link, graph, problem, vertices, places, search, best, members, submitted: 0 }
    }

    fn weight_in(&self, component: &Component) -> Weight {
        self.link.meter.charge(4 * component.vertices.len());
        let chosen =
            component.vertices.iter().filter(|&&vertex| self.members.contains(self.places[vertex as usize] as usize));
        chosen.map(|&vertex| self.graph.weight(vertex)).sum()
    }

    fn merge(&mut self, set: &[u32]) {
        let (merged, work) = merge(&self.problem, set, &self.best.solution);
        self.link.meter.charge(work);
        (self.members, self.best) = (BitSet::of(self.vertices.len(), &merged.solution), merged);
        self.search.retarget(&self.best);
    }

    /// Takes a set of a component's graph, where that is better.
    fn offer(&mut self, component: &Component, set: &[u32]) {
        self.merge(&Vec::from_iter(set.iter().map(|&own| self.places[component.vertices[own as usize] as usize])));
    }

    async fn improve(&mut self, work: u64) {
        let deadline = self.link.meter.work().saturating_add(work);
        while self.link.meter.work() < deadline {
            let mut turn = Turn::new(TURN + 10 * self.vertices.len() as u64, u64::MAX);
            self.search.advance(&mut turn);
            for (_, report) in turn.reports {
                if let Report::Solution(found) | Report::Candidate(found) = report {
                    self.merge(&found.solution);
                }
            }
            self.link.meter.spend(turn.work.max(TURN) as usize).await;
        }
        self.submit().await;
    }

    async fn submit(&mut self) {
        if std::mem::replace(&mut self.submitted, self.best.score) < self.best.score {
            let set = Vec::from_iter(self.best.solution.iter().map(|&place| self.vertices[place as usize]));
            self.link.submit(&self.graph.lift(&set).await);
        }
    }
}
