//! Reduces the whole graph beside the heuristics, further than the [kernel](super::super::kernel) does: by
//! [struction](super::reducer), in rounds that let the graph grow more and more. After each round it tries to
//! [solve](super::solver) the components that are left, and bounds the others by their [relaxation](super::relaxation).

use super::background::{Background, Link};
use super::graph::{DynamicGraph, Weight};
use super::reducer::knob;
use super::relaxation::Relaxation;
use super::solver::{Component, Solver};
use crate::contract::{Report, Setup, Strategy, StrategyInfo, Task};
use crate::problems::clique::CliqueProblem;
use crate::problems::clique::method::Entry;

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
/// Each stage of the first round gets this work, and the second number for each vertex and edge.
const FIRST_ROUND: [u64; 2] = [2_000_000, 300];

fn start(problem: CliqueProblem, _: &Task, _: Setup<'_>) -> Box<dyn Strategy> {
    Background::start(problem, run)
}

async fn run(link: Link) {
    let (lists, meter) = (link.problem.conflicts.lists(), &link.meter);
    let (mut graph, mut solver) = (DynamicGraph::new(meter.clone()), Solver::new(meter.clone()));
    for vertex in 0..lists.order() {
        graph.push(link.weight(vertex as u32), lists.of(vertex).to_vec());
        meter.pause().await;
    }
    solver.reducer.reduce_all(&mut graph).await;
    let mut allowance = FIRST_ROUND[0] + FIRST_ROUND[1] * (graph.size() as u64 + link.problem.conflicts.edges().min(8 * graph.size() as u64));
    let (mut growth, mut relaxed) = (4, usize::MAX);
    loop {
        solver.reducer.blow_up(&mut graph, growth, meter.work() + allowance).await;
        let mut open = solve_components(&link, &mut graph, &mut solver, allowance).await;
        log::debug!("with a growth of {growth}, struction has left {} vertices in {} components, after {}", graph.size(), open.len(), meter.work());
        let set = open.iter().flat_map(|component| greedy_set(&component.graph).map(|place| component.vertices[place]));
        link.submit(&graph.lift(&set.collect::<Vec<_>>()).await);
        report_bound(&link, &graph, &open);
        if open.is_empty() {
            return;
        } else if graph.size() < relaxed / 4 * 3 && growth > 4 {
            relaxed = graph.size();
            relax(&link, &graph, &mut open).await;
        }
        (growth, allowance) = (MOST_GROWTH.min(4 * growth), allowance.saturating_mul(knob("AG", 3.0) as u64));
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

async fn relax(link: &Link, graph: &DynamicGraph, open: &mut [Component]) {
    let mut relaxations: Vec<_> = open.iter().map(|component| Relaxation::new(&component.graph)).collect();
    while !relaxations[0].is_cold() {
        for (component, relaxation) in open.iter_mut().zip(&mut relaxations) {
            component.bound = component.bound.min(relaxation.improve(&component.graph).await);
        }
        report_bound(link, graph, open);
    }
}

fn report_bound(link: &Link, graph: &DynamicGraph, open: &[Component]) {
    link.report(Report::Bound((graph.offset + open.iter().map(|component| component.bound).sum::<Weight>()).into()));
}

/// From the heaviest vertex of a new graph down.
fn greedy_set(graph: &DynamicGraph) -> impl Iterator<Item = usize> {
    let (mut order, mut is_barred) = (Vec::from_iter(0..graph.order()), vec![false; graph.order()]);
    order.sort_by_key(|&vertex| -graph.weight(vertex as u32));
    graph.meter.charge(50 * order.len());
    order.into_iter().filter(move |&vertex| {
        let joins = !is_barred[vertex];
        graph.neighbors(vertex as u32).iter().filter(|_| joins).for_each(|&other| is_barred[other as usize] = true);
        joins
    })
}
