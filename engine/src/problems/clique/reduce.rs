//! The part of a graph in which its best cliques are looked for.
//!
//! A clique of k vertices lies in the (k - 1)-core, so a greedy clique rules out the lower cores of a sparse graph, and
//! likewise with weights. The heuristics get the complement of the densest vertices that are left, and the exact search
//! gets them all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::construction::greedy_clique;
use super::problem::{CliqueProblem, SparseGraph};
use crate::contract::{Interrupt, Score};
use crate::graph::{Adjacency, Cores, limits, shed};
use crate::simd::BitSet;

/// Below this density the cores usually rule out most of a graph. Chosen, not measured.
const SPARSE: f64 = 0.03;

/// The sizes at which a sparse graph is searched differently.
#[derive(Clone, Copy)]
pub struct SparseLimits {
    /// The most vertices that the heuristics get, as a complement.
    pub complemented: usize,
    /// The most candidates at the root of the exact search that are searched as one dense problem.
    pub largest_root: usize,
}

impl SparseLimits {
    /// Such a root fits two words. That was chosen, not measured.
    pub const DEFAULT: Self = Self { complemented: limits::SEARCH_VERTICES, largest_root: 128 };
}

pub struct Core {
    pub problem: CliqueProblem,
    /// The input's number for each of the problem's vertices, where they differ.
    pub kept: Option<Vec<u32>>,
}

impl Core {
    pub fn is_sparse(graph: &Adjacency) -> bool {
        !graph.fits_matrix() || graph.density() < SPARSE
    }

    /// The vertices of `also` are among those for the heuristics, unless they weigh nothing.
    pub fn of(graph: &Adjacency, weights: Option<&[Score]>, also: &[u32]) -> Self {
        Self::within(SparseLimits::DEFAULT, graph, weights, also)
    }

    pub fn within(limits: SparseLimits, graph: &Adjacency, weights: Option<&[Score]>, also: &[u32]) -> Self {
        Self::until(limits, graph, weights, also, Interrupt::default()).expect("nothing interrupts it")
    }

    /// None if it is interrupted.
    pub fn until(
        limits: SparseLimits,
        graph: &Adjacency,
        weights: Option<&[Score]>,
        also: &[u32],
        interrupt: Interrupt<'_>,
    ) -> Option<Self> {
        let go_on = || (!interrupt.is_due()).then_some(());
        go_on()?;
        if !Self::is_sparse(graph) {
            let (problem, kept) = CliqueProblem::numbered(Arc::new(graph.complement()), weights);
            return Some(Self { problem, kept });
        }
        let weigh = |vertex: u32| weights.map_or(1, |weights| weights[vertex as usize]);
        let clique = greedy_clique(graph, weights, interrupt);
        go_on()?;
        let reached: Score = clique.iter().copied().map(weigh).sum();
        let mut alive = BitSet::full(graph.order());
        match weights {
            Some(weights) => shed(graph, &mut alive, |vertex| weights[vertex], reached, interrupt, drop),
            None => shed(graph, &mut alive, |_| 1_u32, reached as u32, interrupt, drop),
        }
        go_on()?;
        also.iter().for_each(|&vertex| alive.insert(vertex as usize));
        let survivors: Vec<u32> = alive.vertices().filter(|&vertex| weigh(vertex) > 0).collect();
        let core = graph.induced(&survivors);
        go_on()?;
        let weigh = |vertex: u32| weigh(survivors[vertex as usize]);
        let mut peeled = match weights {
            Some(_) => peel_by_weight(&core, weigh, interrupt)?,
            None => {
                let Cores { order, numbers } = Cores::until(&core, interrupt)?;
                order.into_iter().map(|vertex| (vertex, Score::from(numbers[vertex as usize]) + 1)).collect()
            }
        };
        peeled.reverse();

        let mut ranks: Vec<u32> = (0..peeled.len() as u32).collect();
        let (wanted, inner) =
            (BitSet::of(graph.order(), &[also, &clique].concat()), |rank: u32| peeled[rank as usize].0);
        let is_first =
            |rank: u32| rank < limits.complemented as u32 || wanted.contains(survivors[inner(rank) as usize] as usize);
        ranks.sort_by_key(|&rank| is_first(rank).then(|| Reverse(weigh(inner(rank)))).ok_or(()));
        go_on()?;
        let first: Vec<u32> = (0..ranks.partition_point(|&rank| is_first(rank)) as u32).collect();
        let mut order = vec![0; ranks.len()];
        ranks.iter().zip(0..).for_each(|(&rank, vertex)| order[rank as usize] = vertex);
        let vertices: Vec<u32> = ranks.iter().map(|&rank| inner(rank)).collect();
        let all_weights: Vec<Score> = vertices.iter().map(|&vertex| weigh(vertex)).collect();
        go_on()?;
        let sparse = SparseGraph {
            graph: core.induced(&vertices),
            weights: all_weights.iter().any(|&weight| weight > 1).then_some(all_weights),
            ceilings: ranks.iter().map(|&rank| peeled[rank as usize].1).collect(),
            order,
            ranks,
            largest_root: limits.largest_root,
        };
        go_on()?;
        let conflicts = Arc::new(sparse.graph.induced(&first).complement());
        let first_weights = sparse.weights.as_ref().map(|weights| weights[..first.len()].into());
        let problem = CliqueProblem::new(conflicts, first_weights, Some(Arc::new(sparse)));
        Some(Self { problem, kept: Some(vertices.into_iter().map(|vertex| survivors[vertex as usize]).collect()) })
    }

    /// The input's numbers for vertices of the problem.
    pub fn lift(&self, vertices: &[u32]) -> Vec<u32> {
        vertices.iter().map(|&vertex| self.kept.as_ref().map_or(vertex, |kept| kept[vertex as usize])).collect()
    }
}

/// Peels the vertex that weighs least together with its neighbors, again and again. Returns the vertices in that
/// order, each with the most that a clique can weigh if it has a vertex up to there. None if it is interrupted.
fn peel_by_weight(
    graph: &Adjacency,
    weigh: impl Fn(u32) -> Score,
    interrupt: Interrupt<'_>,
) -> Option<Vec<(u32, Score)>> {
    let mut interrupt = interrupt.paced();
    let mut closed_weight: Vec<Score> = (0..graph.order() as u32).map(&weigh).collect();
    (0..graph.order())
        .for_each(|vertex| graph.for_neighbors(vertex, |other| closed_weight[vertex] += weigh(other as u32)));
    let mut heap: BinaryHeap<_> =
        closed_weight.iter().zip(0_u32..).map(|(&closed_weight, vertex)| Reverse((closed_weight, vertex))).collect();
    let (mut peeled, mut is_peeled, mut ceiling) = (Vec::new(), vec![false; graph.order()], 0);
    while let Some(Reverse((own, vertex))) = heap.pop() {
        if std::mem::replace(&mut is_peeled[vertex as usize], true) {
            continue;
        }
        if interrupt.is_due_before(100 + 100 * graph.degrees()[vertex as usize] as usize) {
            return None;
        }
        ceiling = ceiling.max(own);
        peeled.push((vertex, ceiling));
        graph.for_neighbors(vertex as usize, |neighbor| {
            if !is_peeled[neighbor] {
                let before = closed_weight[neighbor];
                closed_weight[neighbor] -= weigh(vertex);
                // Below the ceiling the order makes no difference, and the heap stays small.
                heap.extend((before > ceiling).then_some(Reverse((closed_weight[neighbor], neighbor as u32))));
            }
        });
    }
    Some(peeled)
}
