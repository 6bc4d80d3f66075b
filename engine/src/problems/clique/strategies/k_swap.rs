//! The (1,k)-swap search (Lavnikevich). For each member it looks for a clique among the outsiders that
//! conflict with that member alone, and puts the largest in the member's place, until none has two
//! vertices. Those small cliques come from a table of the answers for all graphs of six vertices.
//!
//! Departure: the paper makes one descent, from a greedy clique. Unless `starts` is 1, more follow, from
//! elites and from random maximal cliques.

use std::sync::LazyLock;

use crate::contract::{Param, Report, Setup, StrategyInfo};
use crate::problems::clique::construction::{self, Construction};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, Counters, Simd, bits};

const CONSTRUCTOR: Param =
    Param::choice("k-swap.constructor", construction::NAMES, "The greedy rule for the first start");
const STARTS: Param =
    Param::derived("k-swap.starts", "no limit", [1, 1 << 40], "Descents to make; the paper makes one");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "k-swap",
        summary: "Descent that replaces one vertex by several, found in a lookup table",
        source: "Lavnikevich",
        params: &[&CONSTRUCTOR, &STARTS],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<KSwap>,
    start_weighted: None,
};

/// The order of the graphs in the paper's lookup table.
const SMALL: usize = 6;

/// One bit for each pair of `SMALL` places that `holds`, in the order of a packed lower triangle.
fn pack(places: usize, holds: impl Fn(usize, usize) -> bool) -> usize {
    let pairs = (0..places).flat_map(|high| (0..high).map(move |low| (high, low)));
    pairs.enumerate().fold(0, |packed, (bit, (high, low))| packed | usize::from(holds(high, low)) << bit)
}

/// For each packed triangle of adjacency, a largest clique as a mask of places.
static LARGEST_CLIQUES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let of_size = |size: u32| (1..1_u8 << SMALL).filter(move |subset| subset.count_ones() == size);
    let with_pairs = |subset: u8| (subset, pack(SMALL, |a, b| subset >> a & subset >> b & 1 == 1));
    let subsets: Vec<(u8, usize)> = (1..=SMALL as u32).rev().flat_map(of_size).map(with_pairs).collect();
    let largest =
        |edges: usize| subsets.iter().find(|(_, needed)| needed & !edges == 0).map_or(0, |(subset, _)| *subset);
    (0..1 << (SMALL * (SMALL - 1) / 2)).map(largest).collect()
});

/// A maximal clique among the vertices: the best of the first six, then of the first six that fit it, and so on.
pub fn quasi_exact(graph: &BitMatrix, mut vertices: Vec<u32>) -> Vec<u32> {
    let mut clique = Vec::new();
    while !vertices.is_empty() {
        let small: Vec<u32> = vertices.drain(..vertices.len().min(SMALL)).collect();
        let places = LARGEST_CLIQUES[pack(small.len(), |a, b| !graph.get(small[a] as usize, small[b] as usize))];
        for member in bits::ones(places.into()).map(|place| small[place]) {
            vertices.retain(|&other| !graph.get(member as usize, other as usize));
            clique.push(member);
        }
    }
    clique
}

/// The member that the most vertices can replace, and those vertices, if they are at least two.
#[inline(always)]
pub fn best_swap<S: Simd>(simd: S, graph: &BitMatrix, counters: &Counters) -> Option<(usize, Vec<u32>)> {
    let mut tight = Vec::new();
    for vertex in counters.swappable().set().vertices() {
        tight.push((counters.conflicting_member(simd, graph, vertex as usize), vertex));
    }
    tight.sort_unstable();
    let (mut best, mut size) = (None, 1);
    for group in tight.chunk_by(|a, b| a.0 == b.0) {
        if group.len() > size {
            let clique = quasi_exact(graph, group.iter().map(|&(_, vertex)| vertex).collect());
            if clique.len() > size {
                (size, best) = (clique.len(), Some((group[0].0, clique)));
            }
        }
    }
    best
}

struct KSwap {
    /// None once the first clique is complete.
    construction: Option<Construction>,
    counters: Counters,
    starts_left: u64,
}

impl Method for KSwap {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self {
            construction: Some(Construction::new(&problem.conflicts, setup.params.whole(&CONSTRUCTOR))),
            counters: Counters::new(problem.conflicts.order()),
            starts_left: setup.params.given(&STARTS).map_or(u64::MAX, |starts| starts as u64),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let (graph, counters) = (context.conflicts.matrix(), &mut self.counters);
        if let Some(construction) = &mut self.construction {
            if !construction.advance(simd, graph, context.turn) {
                return;
            }
            let initial = context.exchange.initial();
            context.turn.charge(counters.load(simd, graph, initial.as_deref().unwrap_or(&construction.clique)));
            self.construction = None;
        }
        while context.turn.running() {
            context.turn.step(counters.step_work());
            if !counters.addable().is_empty() {
                counters.add(simd, graph, counters.addable().pick(simd, context.random.bits()));
                continue;
            }
            context.record(counters);
            context.turn.charge(60 * bits::count(counters.swappable().set()));
            if let Some((leaving, entering)) = best_swap(simd, graph, counters) {
                counters.release(simd, graph, leaving);
                for vertex in entering {
                    counters.add(simd, graph, vertex as usize);
                }
            } else if self.starts_left > 1 {
                self.starts_left -= 1;
                context.restart(simd, counters);
            } else {
                return context.turn.report(Report::Done);
            }
        }
    }
}
