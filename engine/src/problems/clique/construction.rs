//! The five greedy constructors of Lavnikevich (section 6.2), one vertex at a time. A high degree in the
//! input is few conflicts here, and ties go to the lowest vertex.

use std::cmp::Reverse;

use crate::contract::{Interrupt, Score, Turn};
use crate::graph::Adjacency;
use crate::simd::{BitMatrix, BitSet, Planes, Simd, bits, outlined};

/// The constructors' names, with the paper's best first.
pub(super) const NAMES: &[&str] = &["ld-bin", "fv-bio", "sd-won", "sd-ext-won", "ld-bio"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    /// Take the candidate with the fewest conflicts among the candidates.
    BestIn,
    /// Remove the candidate with the most, until none has any. Then perhaps go on in order.
    WorstOut { extended: bool },
    /// Take each vertex of the queue that fits.
    InOrder,
}

pub(super) struct Construction {
    rule: Rule,
    pub clique: Vec<u32>,
    candidates: BitSet,
    /// For each vertex, its conflicts with the candidates and with those in `discarded`.
    conflicts: Planes,
    discarded: Vec<u32>,
    /// Last vertex first.
    queue: Vec<u32>,
    choice: BitSet,
}

/// LD_BIO at once and in any shape of graph, which is every run's first answer.
pub(super) fn by_static_degree(conflicts: &Adjacency) -> Vec<u32> {
    in_order(conflicts, conflicts.by_degree())
}

/// The same with weights: the vertices go by their weight for each vertex that they rule out (Sakai, Togasaki
/// and Yamazaki 2003).
pub(super) fn by_weight(conflicts: &Adjacency, weights: &[Score]) -> Vec<u32> {
    let merits: Vec<f64> =
        weights.iter().zip(conflicts.degrees()).map(|(&w, &d)| w as f64 / f64::from(d + 1)).collect();
    let mut order: Vec<u32> = (0..conflicts.order() as u32).collect();
    order.sort_by(|&a, &b| merits[b as usize].total_cmp(&merits[a as usize]));
    in_order(conflicts, order)
}

/// A clique of the graph itself, not of its conflicts, for a first bound or reduction. It grows one from each of a few
/// vertices with the heaviest neighborhoods, by the same measure. When interrupted, it completes one in any order.
pub fn greedy_clique(graph: &Adjacency, weights: Option<&[Score]>, interrupt: Interrupt<'_>) -> Vec<u32> {
    /// Chosen, not measured.
    const STARTS: usize = 8;
    let weigh = |vertex: u32| weights.map_or(1, |weights| weights[vertex as usize]);
    let degree = |vertex: u32| graph.degrees()[vertex as usize];
    let rank = |&vertex: &u32| (Reverse(weigh(vertex).saturating_mul(Score::from(degree(vertex)) + 1)), vertex);
    let mut interrupt = interrupt.paced();
    let mut starts: Vec<u32> = match interrupt.is_due_before(graph.order()) {
        true => (0..graph.order() as u32).min_by_key(rank).into_iter().collect(),
        false => (0..graph.order() as u32).collect(),
    };
    if starts.len() > STARTS {
        match weights {
            Some(_) => starts.select_nth_unstable_by_key(STARTS, rank),
            // The same order, with a key that is much quicker to compare.
            None => starts
                .select_nth_unstable_by_key(STARTS, |&vertex| u64::from(!degree(vertex)) << 32 | u64::from(vertex)),
        };
    }
    let mut cliques = Vec::new();
    for start in starts.into_iter().take(STARTS) {
        let (mut clique, mut candidates) = (vec![start], Vec::new());
        graph.for_neighbors(start as usize, |neighbor| candidates.push(neighbor as u32));
        while !interrupt.is_due_before(10 * candidates.len())
            && let Some(next) = candidates.iter().copied().min_by_key(rank)
        {
            clique.push(next);
            candidates.retain(|&other| graph.has_edge(next as usize, other as usize));
        }
        clique.extend(any_clique_among(graph, candidates));
        cliques.push(clique);
        if interrupt.is_due_before(0) {
            break;
        }
    }
    cliques.into_iter().max_by_key(|clique| clique.iter().copied().map(weigh).sum::<Score>()).unwrap_or_default()
}

/// Takes each candidate that is adjacent to all those taken. It reads the neighbors of each member once.
fn any_clique_among(graph: &Adjacency, mut candidates: Vec<u32>) -> Vec<u32> {
    let mut clique = Vec::new();
    if let Some(matrix) = graph.built_matrix().filter(|_| !candidates.is_empty()) {
        let mut left = BitSet::of(graph.order(), &candidates);
        candidates.retain(|&vertex| {
            let fits = left.contains(vertex as usize);
            if fits {
                left.intersect(matrix.row(vertex as usize));
            }
            fits
        });
        return candidates;
    }
    while let Some(next) = candidates.pop() {
        clique.push(next);
        candidates.retain(|&other| graph.has_edge(next as usize, other as usize));
    }
    clique
}

/// Takes each vertex that fits.
pub(super) fn in_order(conflicts: &Adjacency, mut order: Vec<u32>) -> Vec<u32> {
    let mut blocked = vec![false; conflicts.order()];
    order.retain(|&vertex| {
        let fits = !blocked[vertex as usize];
        if fits {
            conflicts.for_neighbors(vertex as usize, |neighbor| blocked[neighbor] = true);
        }
        fits
    });
    order
}

impl Construction {
    /// `constructor` is a place in [`NAMES`].
    pub fn new(conflicts: &Adjacency, constructor: usize) -> Self {
        let (order, name) = (conflicts.order(), NAMES[constructor]);
        let rule = match name {
            "ld-bin" => Rule::BestIn,
            "sd-won" | "sd-ext-won" => Rule::WorstOut { extended: name == "sd-ext-won" },
            _ => Rule::InOrder,
        };
        let mut queue = if name == "ld-bio" { conflicts.by_degree() } else { (0..order as u32).collect() };
        queue.reverse();
        Self {
            rule,
            clique: Vec::new(),
            candidates: BitSet::full(order),
            conflicts: Planes::of(conflicts.degrees()),
            discarded: Vec::new(),
            queue,
            choice: BitSet::empty(order),
        }
    }

    /// Goes on while the turn lasts, and says whether the clique is complete. Taking or removing a
    /// vertex is a step.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, turn: &mut Turn) -> bool {
        outlined!(simd, {
            while turn.running() {
                if let Some(vertex) = self.discarded.pop() {
                    self.conflicts.decrement(simd, graph.row(vertex as usize));
                    turn.charge(5 + self.conflicts.size());
                    continue;
                }
                self.choice.assign(&self.candidates);
                match self.rule {
                    Rule::InOrder => {
                        let mut queue = std::iter::from_fn(|| self.queue.pop());
                        let Some(vertex) = queue.find(|&vertex| self.candidates.contains(vertex as usize)) else {
                            return true;
                        };
                        self.take(graph, vertex as usize);
                    }
                    Rule::BestIn => {
                        self.conflicts.keep_least(simd, &mut self.choice);
                        let Some(vertex) = bits::iter(&self.choice).next() else { return true };
                        bits::list_common(simd, graph.row(vertex), &self.candidates, &mut self.discarded);
                        self.take(graph, vertex);
                    }
                    Rule::WorstOut { extended } => self.remove_worst(simd, graph, extended),
                }
                turn.step(20 + 2 * self.conflicts.size() as u32);
            }
            false
        })
    }

    #[inline(always)]
    fn remove_worst<S: Simd>(&mut self, simd: S, graph: &BitMatrix, extended: bool) {
        if self.conflicts.keep_most(simd, &mut self.choice) > 0 {
            let worst = self.choice.vertices().next().expect("a candidate has a conflict");
            self.candidates.remove(worst as usize);
            self.discarded.push(worst);
            return;
        }
        let survivors = std::mem::replace(&mut self.candidates, BitSet::full(graph.order()));
        bits::iter(&survivors).for_each(|vertex| self.take(graph, vertex));
        self.rule = Rule::InOrder;
        if !extended {
            self.queue.clear();
        }
    }

    fn take(&mut self, graph: &BitMatrix, vertex: usize) {
        self.clique.push(vertex as u32);
        self.candidates.subtract(graph.row(vertex));
        self.candidates.remove(vertex);
    }
}
