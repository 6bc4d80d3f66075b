//! Reduces the whole graph beside the heuristics, further than the [kernel](super::super::kernel) does: by
//! [struction](super::reducer), in rounds that let the graph grow more and more. After each round it tries to
//! [solve](super::solver) the smallest components. When the rounds gain no more, it turns to the [remainder](super::remainder).

use super::graph::{DynamicGraph, Weight};
use super::link::Link;
use super::remainder;
use super::solver::{Component, Solver};
use crate::contract::{Basis, Setup, Strategy, StrategyInfo, Task};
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
/// For each round, the most vertices that a struction may add beyond those it removes.
const GROWTHS: [usize; 4] = [4, 16, 64, 256];
/// The least work of a round, and the second number for each vertex and edge.
const ROUND: [u64; 2] = [10_000_000, 300];
/// The rounds end when one removes less than a vertex in so many.
const LEAST_GAIN: usize = 50;

fn start(problem: CliqueProblem, _: &Task, Setup { level, random, .. }: Setup<'_>) -> Box<dyn Strategy> {
    Link::start(problem, |link| run(link, level, random))
}

async fn run(link: Link, level: Level, random: Random) {
    let (mut graph, mut solver) = (link.graph().await, Solver::new(link.meter.clone()));
    solver.reducer.reduce_all(&mut graph).await;
    let entries = graph.size() as u64 + link.problem.conflicts.edges().min(8 * graph.size() as u64);
    let (work, mut open) = (ROUND[0] + ROUND[1] * entries, Vec::new());
    for growth in GROWTHS {
        let before = graph.size();
        solver.reducer.blow_up(&mut graph, growth, work).await;
        open = solve_components(&link, &mut graph, &mut solver, work / 4).await;
        log::debug!(
            "struction with a growth of {growth} leaves {} vertices in {} components",
            graph.size(),
            open.len()
        );
        link.submit(&graph.lift(&graph.greedy_set(Component::by_weight(&graph, &open)).await).await);
        link.report_bound(&graph, &open, if open.is_empty() { Basis::Reductions } else { Basis::Partition });
        if open.is_empty() {
            return;
        } else if LEAST_GAIN * (before - graph.size()) < before {
            break;
        }
    }
    remainder::search(&link, &graph, &mut open, level, random).await;
}

/// Takes the best sets of the smallest components, as far as this much work goes, and returns the other components.
async fn solve_components(link: &Link, graph: &mut DynamicGraph, solver: &mut Solver, work: u64) -> Vec<Component> {
    solver.deadline = link.meter.work().saturating_add(work);
    let (components, mut open) = (solver.components(graph).await, Vec::new());
    let mut reach = Component::total_bound(graph, &components);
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
