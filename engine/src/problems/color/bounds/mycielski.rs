//! Mycielski subgraphs (Hébrard and Katsirelos 2020). Give each vertex of a subgraph a *shadow* that is adjacent to its
//! neighbors there, and join an *apex* to all shadows. That needs a color more than the subgraph: the vertices with the
//! apex's color could take that of their shadows. A clique grows in this way too, with each vertex as its own shadow.
//!
//! Departure: the paper builds up from a clique, which succeeds only with lucky choices. This goes down from the whole graph.
//! It takes an apex of high degree, gives each other vertex the shadow that shares most of its neighbors, and keeps the edges
//! that the shadows share. What is left needs a color fewer, and it goes on until no edge is left.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::plan::RefutationJob;
use crate::contract::{Basis, MycielskiStep, Report, Score, StrategyInfo};
use crate::problems::background::{Background, Mailbox};
use crate::problems::color::Instance;
use crate::problems::color::method::Entry;
use crate::simd::{BitMatrix, BitSet, bits};
use crate::util::{Meter, Random};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "mycielski",
        summary: "Looks for a Mycielski subgraph, which needs more colors than its cliques do",
        source: "after Hébrard and Katsirelos 2020",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: |instance, task, setup| {
        let least = task.job.get::<RefutationJob>().expect("the task is a refutation").least;
        Background::start(|mailbox, meter| run(instance, least, mailbox, meter, setup.random))
    },
};

// These values were chosen, not measured.
const TRIES: usize = 64;
/// In the last try, each degree is multiplied by a random number up to this much above 1. The first has no noise.
const NOISE: f64 = 1.0;
const PATIENCE: f64 = 2e6;

pub(super) fn patience(_: &RefutationJob, _: usize) -> f64 {
    PATIENCE
}

async fn run(instance: Arc<Instance>, mut least: usize, mailbox: Mailbox, meter: Meter, mut random: Random) {
    for attempt in 0..TRIES {
        let noise = NOISE * attempt as f64 / TRIES as f64;
        let folds = fold_down(instance.graph.matrix().clone(), noise, &meter, &mut random).await;
        if let Some(last) = folds.last().filter(|_| folds.len() >= least) {
            least = folds.len() + 1;
            mailbox.report(Report::Bound(-(least as Score), build_up(last.neighbor, &folds)));
        }
    }
}

struct Fold {
    apex: u32,
    /// One of the apex's.
    neighbor: u32,
    shadows: Vec<u32>,
}

async fn fold_down(mut edges: BitMatrix, noise: f64, meter: &Meter, random: &mut Random) -> Vec<Fold> {
    let (order, mut folds) = (edges.order(), Vec::new());
    let (mut open, row_work) = (Vec::from_iter(0..order), 4 + order / 32);
    loop {
        meter.spend(2 * open.len() * row_work).await;
        open.retain(|&vertex| bits::iter(edges.row(vertex)).next().is_some());
        let degree = |vertex: usize| bits::count(edges.row(vertex)) as f64;
        let keys = open.iter().map(|&vertex| (degree(vertex) * (1.0 + noise * random.fraction()), vertex));
        let Some((_, apex)) = keys.max_by(|a, b| a.0.total_cmp(&b.0)) else { return folds };
        let (around, mut outside) = (Vec::from_iter(bits::iter(edges.row(apex))), BitSet::empty(order));
        let mut shadows = Vec::from_iter(0..order as u32);
        for &vertex in open.iter().filter(|&&vertex| vertex != apex && !edges.get(apex, vertex)) {
            outside.assign(edges.row(vertex));
            outside.subtract(edges.row(apex));
            let shared = |&&shadow: &&usize| bits::count_common(edges.row(shadow), &outside);
            shadows[vertex] = *around.iter().max_by_key(shared).expect("the apex has a neighbor") as u32;
            meter.spend(around.len() * row_work).await;
        }
        let mut kept = BitMatrix::new(order);
        for &a in open.iter().filter(|&&vertex| vertex != apex) {
            let stays =
                |&b: &usize| b != apex && edges.get(shadows[a] as usize, b) && edges.get(shadows[b] as usize, a);
            bits::iter(edges.row(a)).filter(stays).for_each(|b| bits::insert(kept.row_mut(a), b));
            meter.spend(row_work + 6 * bits::count(edges.row(a))).await;
        }
        folds.push(Fold { apex: apex as u32, neighbor: around[0] as u32, shadows });
        edges = kept;
    }
}

/// The steps that undo the folds, for only those vertices that the subgraph needs.
fn build_up(first: u32, folds: &[Fold]) -> Basis {
    let mut members = BTreeSet::from([first]);
    let step = |&Fold { apex, ref shadows, .. }: &Fold| {
        let shadows = Vec::from_iter(members.iter().map(|&vertex| (vertex, shadows[vertex as usize])));
        members.extend(shadows.iter().map(|&(_, shadow)| shadow).chain([apex]));
        MycielskiStep { apex, shadows }
    };
    Basis::Mycielski { first, steps: folds.iter().rev().map(step).collect() }
}
