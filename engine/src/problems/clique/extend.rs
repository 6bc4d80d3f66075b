//! Grows a clique until it is maximal.

use crate::contract::Turn;
use crate::simd::{BitMatrix, BitSet, Simd, bits, outlined};
use crate::util::Random;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    Random,
    /// The candidate that leaves the most candidates.
    Steepest,
}

/// The clique is a list here, for the methods that rebuild it more often than they change it.
pub(super) struct Extender {
    all: BitSet,
    candidates: BitSet,
}

impl Extender {
    pub fn new(vertices: usize) -> Self {
        Self { all: BitSet::full(vertices), candidates: BitSet::empty(vertices) }
    }

    #[inline(always)]
    pub fn extend<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        clique: &mut Vec<u32>,
        rule: Rule,
        random: &mut Random,
        turn: &mut Turn,
    ) {
        outlined!(simd, {
            self.candidates.assign(&self.all);
            let mut taken = 0;
            loop {
                for &member in &clique[taken..] {
                    self.candidates.subtract(graph.row(member as usize));
                    self.candidates.remove(member as usize);
                }
                turn.charge((clique.len() - taken) * (10 + 4 * self.candidates.len()));
                taken = clique.len();
                let next = match rule {
                    Rule::Random => bits::pick_uniform(simd, &self.candidates, &self.candidates, random.bits() as u32),
                    Rule::Steepest => steepest(graph, &self.candidates, random, turn),
                };
                let Some(next) = next else { return };
                clique.push(next as u32);
            }
        })
    }
}

/// The candidate with the fewest conflicts among the candidates.
#[inline(always)]
pub(super) fn steepest(graph: &BitMatrix, candidates: &BitSet, random: &mut Random, turn: &mut Turn) -> Option<usize> {
    let mut best = None;
    for vertex in bits::iter(candidates) {
        turn.charge(3 + 2 * candidates.len());
        best = best.max(Some((!bits::count_common(graph.row(vertex), candidates), random.bits() as u32, vertex)));
    }
    best.map(|(.., vertex)| vertex)
}
