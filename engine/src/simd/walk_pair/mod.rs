//! Two [legal walks](crate::problems::clique::Walk) without weights on one thread.
//!
//! A step of one walk is a chain of loads that each wait for the last, and its kind of move is hard to predict. Here the
//! two walks take each part of a step in turn, so that one runs while the other waits, and no branch depends on the kind.
//! That needs small arrays: at most 4,096 vertices, none of which conflicts with more than 31 members.
//!
//! Three or four walks are no quicker. Nor is a pair with weights, whose time goes into comparing the candidates.

mod position;
#[cfg(test)]
mod tests;

use super::{BitMatrix, BitSet, Block, Simd, outlined};
use crate::util::Random;
use position::{NONE, Position};

pub struct WalkPair {
    positions: Box<[Position; 2]>,
    all: BitSet,
    /// For each vertex, and for no vertex.
    tenures: Box<[u16; NONE + 1]>,
    is_tilted: bool,
}

/// When [`WalkPair::advance`] ends, and what a tabu vertex must beat.
#[derive(Clone, Copy)]
pub struct Limits {
    pub rounds: u64,
    /// It ends once a walk's clique is larger than this.
    pub sizes: [usize; 2],
    pub record: usize,
}

impl WalkPair {
    /// None if the graph is too large. Each walk needs a start, and both need tenures.
    pub fn new(vertices: usize) -> Option<Self> {
        (vertices <= NONE).then(|| Self {
            positions: Box::new([Position::new(), Position::new()]),
            all: BitSet::full(vertices),
            tenures: Box::new([1; NONE + 1]),
            is_tilted: false,
        })
    }

    /// Sets the least steps for which each vertex stays out, and whether picks favor the first vertices.
    pub fn set_tenures(&mut self, tenure: impl Fn(usize) -> usize, is_tilted: bool) {
        let vertices = self.tenures[..self.all.len() * Block::BITS].iter_mut();
        vertices.enumerate().for_each(|(vertex, own)| *own = tenure(vertex).max(1) as u16);
        self.is_tilted = is_tilted;
    }

    pub fn members(&self, walk: usize) -> &[Block] {
        &self.positions[walk].members()[..self.all.len()]
    }

    pub fn size(&self, walk: usize) -> usize {
        self.positions[walk].size
    }

    /// Whether a vertex that is not tabu can be added.
    pub fn can_grow(&self, walk: usize) -> bool {
        self.positions[walk].can_grow()
    }

    /// Whether a count has outgrown its bits. Then only the members are still valid.
    pub fn overflowed(&self) -> bool {
        self.positions.iter().any(|position| position.overflowed)
    }

    /// The work of one move of one walk.
    pub fn step_work(&self) -> u64 {
        11 + 7 * self.all.len() as u64 / 4
    }

    /// Starts one walk from a clique, with nothing tabu, and returns the work.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, graph: &BitMatrix, walk: usize, clique: &[u32]) -> u64 {
        let (position, all) = (&mut self.positions[walk], &self.all);
        outlined!(simd, position.load(simd, graph, all, clique));
        (clique.len() as u64 / 2 + 4) * self.step_work()
    }

    /// Makes rounds of one move for each walk, at least one, until a limit or an overflow. Returns how many.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, random: &mut Random, limits: Limits) -> u64 {
        outlined!(simd, {
            let ([first, second], mut rounds) = (&mut *self.positions, 0);
            loop {
                let draws = [random.bits(), random.bits()];
                let picks = [first.pick(simd, draws[0], self.is_tilted), second.pick(simd, draws[1], self.is_tilted)];
                let mut changes = [first.complete(simd, graph, picks[0]), second.complete(simd, graph, picks[1])];
                if first.size.max(second.size) >= limits.record {
                    for (change, position) in changes.iter_mut().zip([&*first, &*second]) {
                        if position.size >= limits.record && !position.can_grow() {
                            *change = position.tabu_addition(simd, &self.all).unwrap_or(*change);
                        }
                    }
                }
                first.mark(changes[0], self.tenures[changes[0].leaving.min(NONE)].into());
                second.mark(changes[1], self.tenures[changes[1].leaving.min(NONE)].into());
                first.count(simd, graph, changes[0]);
                second.count(simd, graph, changes[1]);
                rounds += 1;
                let is_larger = (first.size > limits.sizes[0]) | (second.size > limits.sizes[1]);
                if is_larger | first.overflowed | second.overflowed | (rounds >= limits.rounds) {
                    return rounds;
                }
            }
        })
    }
}
