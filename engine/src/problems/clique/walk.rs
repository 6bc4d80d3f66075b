//! The legal walk: a tabu search that only ever holds a clique. It adds a vertex if it can, else
//! swaps one in, else drops one. The vertex that leaves may not return for a few steps.
//!
//! In a random graph, the members of the largest cliques have more neighbors than the average, by about half a standard
//! deviation. There the vertices are numbered from the fewest conflicts up, and the walk can be *tilted*: it favors the
//! first candidates to enter, the last members to drop, and lets the first return sooner. On C2000.9 that finds
//! cliques of 77 and 78 in a third of the steps.

use super::method::Context;
use super::problem;
use crate::contract::Score;
use crate::graph::Adjacency;
use crate::simd::{BitMatrix, BitSet, Counters, Simd, TabuQueue, WalkPair, bits};
use crate::util::Random;

/// The thesis's T1 (Wu 2013, section 3.2.5).
pub const TENURE: usize = 7;

/// A tilted walk's tenure for the first vertex, and what the last has on top, in sevenths of the usual one.
/// Only the tilt as a whole was measured, as stated above.
const TILTED_TENURES: [usize; 2] = [3, 12];

/// A legal walk, [with weights](super::weighted_walk) or without, as the strategies see it.
pub(super) trait CliqueWalk: 'static {
    const IS_WEIGHTED: bool;
    /// The least tenure that suits it.
    const TENURE: usize;

    /// It needs a clique to start from before its first step.
    fn new(vertices: usize, weights: &[Score], tenure: usize) -> Self;

    /// Two walks that move as this one does, if the graph allows those.
    fn pair(&self) -> Option<WalkPair> {
        None
    }

    /// Sets that of its pair too.
    fn set_tenure(&mut self, tenure: usize, pair: Option<&mut WalkPair>);

    /// Tilts it and its pair if that is wanted and suits it and the graph, and otherwise takes the tilt away.
    fn set_tilt(&mut self, _is_wanted: bool, _conflicts: &Adjacency, _pair: Option<&mut WalkPair>) {}

    fn members(&self) -> &BitSet;

    fn score(&self) -> Score;

    /// Starts again from a clique, with nothing tabu.
    fn start<S: Simd>(&mut self, simd: S, graph: &BitMatrix, clique: &[u32], context: &mut Context<'_>);

    /// Makes one move, and says whether the score may have risen.
    fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) -> bool;
}

pub struct Walk {
    pub counters: Counters,
    tabu: TabuQueue,
    vertices: usize,
    tenure: usize,
    /// In a tilted walk, what each vertex adds to the tenure of the next, in sevenths and 65,536ths.
    slope: Option<usize>,
}

impl Walk {
    /// Call [`restart`](Self::restart) before the first step.
    pub fn with_tenure(vertices: usize, tenure: usize) -> Self {
        Self { counters: Counters::new(vertices), tabu: TabuQueue::new(vertices as u32), vertices, tenure, slope: None }
    }

    /// Two walks that move as this one does, if the graph allows those.
    pub fn pair(&self) -> Option<WalkPair> {
        let mut pair = WalkPair::new(self.vertices)?;
        self.update(Some(&mut pair));
        Some(pair)
    }

    /// Gives the pair this walk's tenures and tilt.
    fn update(&self, pair: Option<&mut WalkPair>) {
        if let Some(pair) = pair {
            pair.set_tenures(self.tenures(), self.slope.is_some());
        }
    }

    /// The least steps for which a vertex stays out.
    #[inline(always)]
    fn tenures(&self) -> impl Fn(usize) -> usize + use<> {
        let (usual, slope) = (self.tenure, self.slope);
        move |vertex| {
            slope.map_or(usual, |slope| (usual * ((TILTED_TENURES[0] << 16) + slope * vertex) / (7 << 16)).max(1))
        }
    }

    /// Starts again from a clique, with nothing tabu, and returns the work.
    #[inline(always)]
    pub fn restart<S: Simd>(&mut self, simd: S, graph: &BitMatrix, clique: &[u32]) -> usize {
        self.tabu.clear();
        self.counters.load(simd, graph, clique)
    }

    /// Makes one move, and says whether it added a vertex. A tabu vertex may be added to a clique that
    /// has `record` vertices.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, graph: &BitMatrix, random: &mut Random, record: usize) -> bool {
        let (tenure, is_tilted, counters, draw) =
            (self.tenures(), self.slope.is_some(), &mut self.counters, random.bits());
        // The low half of a draw picks the word.
        let choice = if is_tilted { draw >> 32 << 32 | u64::from(bits::cube(draw as u32)) } else { draw };
        for expired in self.tabu.tick() {
            counters.reopen(expired as usize);
        }
        let entering = if !counters.addable().is_empty() {
            Some(counters.addable().pick(simd, choice))
        } else if counters.size() >= record || counters.size() == 0 {
            counters.first_without_conflict(simd)
        } else {
            None
        };
        if let Some(entering) = entering {
            debug_assert_eq!(counters.conflicts().get(entering), 0);
            counters.add(simd, graph, entering);
        } else if !counters.swappable().is_empty() {
            let entering = counters.swappable().pick(simd, choice);
            debug_assert_eq!(counters.conflicts().get(entering), 1);
            let leaving = counters.conflicting_member(simd, graph, entering);
            // The pick used the high bits of each half of the draw.
            let extra = bits::scale((draw << 16) as u32, counters.swappable().rough_count() + 2);
            self.tabu.schedule(leaving as u32, tenure(leaving) - 1 + extra as usize);
            counters.swap_inline(simd, graph, entering, leaving);
        } else if let Some(leaving) =
            bits::pick_common(simd, counters.all(), counters.members(), if is_tilted { !choice } else { choice })
        {
            self.tabu.schedule(leaving as u32, tenure(leaving) - 1);
            counters.remove(simd, graph, leaving);
        }
        entering.is_some()
    }
}

impl CliqueWalk for Walk {
    const IS_WEIGHTED: bool = false;
    const TENURE: usize = TENURE;

    fn new(vertices: usize, _: &[Score], tenure: usize) -> Self {
        Self::with_tenure(vertices, tenure)
    }

    fn pair(&self) -> Option<WalkPair> {
        Walk::pair(self)
    }

    fn set_tenure(&mut self, tenure: usize, pair: Option<&mut WalkPair>) {
        if std::mem::replace(&mut self.tenure, tenure) != tenure {
            self.update(pair);
        }
    }

    fn set_tilt(&mut self, is_wanted: bool, conflicts: &Adjacency, pair: Option<&mut WalkPair>) {
        let suits = is_wanted && conflicts.degrees().is_sorted() && problem::has_random_degrees(conflicts);
        self.slope = suits.then(|| (TILTED_TENURES[1] << 16) / conflicts.order());
        self.update(pair);
    }

    #[inline(always)]
    fn members(&self) -> &BitSet {
        self.counters.members()
    }

    #[inline(always)]
    fn score(&self) -> Score {
        self.counters.size() as Score
    }

    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, graph: &BitMatrix, clique: &[u32], context: &mut Context<'_>) {
        context.turn.charge(self.restart(simd, graph, clique));
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) -> bool {
        let grew = self.step(simd, graph, context.random, context.exchange.best());
        context.turn.step(self.counters.step_work());
        if grew {
            context.record(&self.counters);
        }
        grew
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::simd::{Limits, Portable};

    #[test]
    fn a_walk_and_its_pair_move_as_if_never_tilted_once_the_tilt_is_taken_away() {
        let conflicts = samples::random(300, 0.1, 1);
        let conflicts = conflicts.induced(&conflicts.by_degree());
        let cliques_after = |tilts: &[bool]| {
            let (graph, random, mut walk) =
                (conflicts.matrix(), &mut Random::new(1, 0), Walk::with_tenure(300, TENURE));
            let mut pair = walk.pair().unwrap();
            tilts.iter().for_each(|&is_wanted| walk.set_tilt(is_wanted, &conflicts, Some(&mut pair)));
            walk.restart(Portable, graph, &[]);
            for index in 0..2 {
                pair.start(Portable, graph, index, &[]);
            }
            for _ in 0..500 {
                walk.step(Portable, graph, random, usize::MAX);
            }
            let limits = Limits { rounds: 500, sizes: [usize::MAX; 2], record: usize::MAX };
            pair.advance(Portable, graph, &mut Random::new(2, 0), limits);
            [walk.members().to_list(), bits::to_list(pair.members(0))]
        };
        let (plain, tilted) = (cliques_after(&[]), cliques_after(&[true]));
        assert!(plain[0] != tilted[0] && plain[1] != tilted[1]);
        assert_eq!(cliques_after(&[true, false]), plain);
        assert_eq!(cliques_after(&[true, false, true]), tilted);
    }

    #[test]
    fn a_vertex_that_leaves_stays_out_for_the_tenure_unless_it_gives_a_record() {
        let (conflicts, mut random) = (samples::random(60, 0.3, 1), Random::new(1, 0));
        let (graph, mut walk) = (conflicts.matrix(), Walk::with_tenure(60, TENURE));
        walk.restart(Portable, graph, &[]);
        let (mut allowed_at, mut early_returns) = ([0; 60], 0);
        for step in 0..5000 {
            let before = walk.members().to_list();
            let fits =
                |vertex: usize| before.iter().all(|&own| own as usize != vertex && !graph.get(vertex, own as usize));
            let is_at_record = step >= 2500 || before.is_empty();
            let grew = walk.step(Portable, graph, &mut random, if is_at_record { before.len() } else { usize::MAX });
            assert!(!is_at_record || grew == (0..60).any(fits));
            for (vertex, allowed_at) in allowed_at.iter_mut().enumerate() {
                match (before.contains(&(vertex as u32)), walk.members().contains(vertex)) {
                    // After an early return the old tenure is still running, and may end the new one.
                    (true, false) if *allowed_at != usize::MAX => *allowed_at = step + TENURE,
                    (false, true) if step < *allowed_at && *allowed_at != usize::MAX => {
                        assert!(is_at_record && grew);
                        (*allowed_at, early_returns) = (usize::MAX, early_returns + 1);
                    }
                    _ => {}
                }
            }
        }
        assert!(early_returns > 0);
    }
}
