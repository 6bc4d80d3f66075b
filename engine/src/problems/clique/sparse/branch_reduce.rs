//! Reduces the whole graph beside the heuristics, further than the [kernel](super::super::kernel) does: by
//! [struction](super::reducer), in rounds that let the graph grow more and more. After each round it tries to
//! [solve](super::solver) the smallest components. When the rounds gain no more, it turns to the [remainder](super::remainder).

use super::background::{Background, Link};
use super::graph::{DynamicGraph, Weight};
use super::remainder;
use super::solver::{Component, Solver};
use crate::contract::{Report, Setup, Strategy, StrategyInfo, Task};
use crate::problems::clique::CliqueProblem;
use crate::problems::clique::method::Entry;
use crate::simd::Level;
use crate::util::Random;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "branch-reduce",
        summary: "Struction, branch and reduce, and a linear relaxation, for proofs and bounds on sparse conflicts",
        source: "after Gellner and others 2021; Lamm and others 2019",
        params: &[],
        elites_wanted: 0,
    },
    needs_matrix: false,
    start,
    start_weighted: Some(start),
};

// These values were chosen, not measured.
/// The most vertices that a struction may add beyond those it removes.
const MOST_GROWTH: usize = 256;
/// The first round gets this work, and the second number for each vertex and edge. Each later one gets three times the last.
const FIRST_ROUND: [u64; 2] = [2_000_000, 300];
/// The rounds end when so many trials remove less than a vertex, unless they have taken less than this work.
const TRIALS_FOR_A_VERTEX: usize = 50;
const SMALL_WORK: u64 = 100_000_000;

fn start(problem: CliqueProblem, _: &Task, Setup { level, random, .. }: Setup<'_>) -> Box<dyn Strategy> {
    Background::start(problem, |link| run(link, level, random))
}

async fn run(link: Link, level: Level, random: Random) {
    let (mut graph, mut solver, meter) = (link.graph().await, Solver::new(link.meter.clone()), &link.meter);
    solver.reducer.reduce_all(&mut graph).await;
    let entries = graph.size() as u64 + link.problem.conflicts.edges().min(8 * graph.size() as u64);
    let (mut growth, mut allowance) = (4, FIRST_ROUND[0] + FIRST_ROUND[1] * entries);
    loop {
        let before = graph.size();
        let trials = solver.reducer.blow_up(&mut graph, growth, meter.work() + allowance).await;
        let mut open = solve_components(&link, &mut graph, &mut solver, allowance / 4).await;
        log::debug!(
            "struction with a growth of {growth} leaves {} vertices in {} components",
            graph.size(),
            open.len()
        );
        let mut left = Vec::from_iter(open.iter().flat_map(|component| &component.vertices).copied());
        left.sort_by_key(|&vertex| -graph.weight(vertex));
        link.submit(&graph.lift(&graph.greedy_set(left).await).await);
        link.report(Report::Bound((graph.offset + open.iter().map(|part| part.bound).sum::<Weight>()).into()));
        let is_slow = TRIALS_FOR_A_VERTEX * (before - graph.size()) <= trials;
        if open.is_empty() {
            return;
        } else if is_slow && (meter.work() + 3 * allowance > SMALL_WORK || growth == MOST_GROWTH) {
            return remainder::search(&link, &graph, &mut open, level, random).await;
        }
        (growth, allowance) = (MOST_GROWTH.min(4 * growth), allowance.saturating_mul(3));
    }
}

/// Takes the best sets of the smallest components, as far as this much work goes, and returns the other components.
async fn solve_components(link: &Link, graph: &mut DynamicGraph, solver: &mut Solver, work: u64) -> Vec<Component> {
    solver.deadline = link.meter.work().saturating_add(work);
    let (components, mut open) = (solver.components(graph).await, Vec::new());
    let mut reach = graph.offset + components.iter().map(|component| component.bound).sum::<Weight>();
    for component in components {
        // The team's best set shows that a best set of this component weighs more than the floor.
        reach -= component.bound;
        let floor = link.best().score as Weight - 1 - reach;
        match if open.is_empty() { solver.branch(&component.graph, floor, component.bound).await.ok() } else { None } {
            Some(found) => {
                let found = found.expect("the floor is below the optimum");
                found.set.iter().for_each(|&place| graph.take(component.vertices[place as usize]));
                debug_assert!(component.vertices.iter().all(|&vertex| !graph.has(vertex)));
                reach += found.weight;
            }
            None => {
                reach += component.bound;
                open.push(component);
            }
        }
    }
    graph.touched.clear();
    open
}
