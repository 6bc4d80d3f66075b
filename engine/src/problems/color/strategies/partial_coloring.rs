//! The core of both DSATUR backtracking searches (Brélaz 1979): a stack of choices, each of which gives a vertex a color
//! that none of its neighbors has. It keeps each vertex's *saturation*, the number of colors among its neighbors, and
//! the next vertex is the most saturated one. [`backtrack`](super::backtrack) and [`exact`](super::exact) differ in how
//! they break ties, and in where they go after a dead end.

use std::ops::{AddAssign, SubAssign};

use crate::graph::{Adjacency, Color};
use crate::simd::{BitSet, bits};

/// A number that holds a vertex's saturation in its high bits, and the search's own tie-break below them.
pub(super) trait Priority: Copy + Ord + AddAssign + SubAssign {
    const SATURATION: Self;
    /// Taken from the priority of a vertex that has a color, which makes it negative.
    const COLORED: Self;
}

impl Priority for i32 {
    const SATURATION: Self = 1 << 15;
    const COLORED: Self = 1 << 30;
}

impl Priority for i64 {
    const SATURATION: Self = 1 << 44;
    const COLORED: Self = 1 << 62;
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub vertex: usize,
    pub color: Color,
    /// The colors in use before it.
    pub used: usize,
    trail_start: usize,
}

pub(super) struct PartialColoring<P> {
    pub path: Vec<Choice>,
    pub priorities: Vec<P>,
    uncolored: BitSet,
    /// For each color, the vertices that cannot have it. A vertex's entries stay as they are while it has a color.
    blocked: Vec<BitSet>,
    /// The vertices that each choice has blocked, one after another.
    trail: Vec<u32>,
}

impl<P: Priority> PartialColoring<P> {
    /// No vertex has a color. Each tie-break is below [`Priority::SATURATION`].
    pub fn new(tie_breaks: Vec<P>) -> Self {
        let uncolored = BitSet::full(tie_breaks.len());
        Self { path: Vec::new(), priorities: tie_breaks, uncolored, blocked: Vec::new(), trail: Vec::new() }
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        self.priorities.len()
    }

    /// The colors in use.
    #[inline(always)]
    pub fn used(&self) -> usize {
        self.path.last().map_or(0, |last| last.used.max(last.color.index() + 1))
    }

    /// Each vertex's color, once they all have one.
    #[inline(always)]
    pub fn completed(&self) -> Option<Vec<u32>> {
        (self.path.len() == self.order()).then(|| {
            let mut coloring = vec![0; self.order()];
            self.path.iter().for_each(|choice| coloring[choice.vertex] = choice.color.0);
            coloring
        })
    }

    #[inline(always)]
    pub fn is_blocked(&self, vertex: usize, color: Color) -> bool {
        self.blocked.get(color.index()).is_some_and(|blocked| blocked.contains(vertex))
    }

    /// The colors in `lowest..colors` that a vertex can have while `used` are in use. Unused ones are all alike, so one is enough.
    #[inline(always)]
    pub fn options(&self, vertex: usize, lowest: Color, used: usize, colors: usize) -> impl Iterator<Item = Color> {
        let end = if used > colors { 0 } else { colors.min(used + 1) };
        (lowest.0..end as u32).map(Color).filter(move |&color| !self.is_blocked(vertex, color))
    }

    /// The first vertex of the highest priority. There must be a vertex.
    #[inline(always)]
    pub fn most_saturated(&self) -> usize {
        let highest = self.priorities.iter().copied().fold(self.priorities[0], P::max);
        self.priorities.iter().position(|&priority| priority == highest).expect("it is among them")
    }

    /// Gives a vertex a color, and returns the neighbors that could have had it until now.
    #[inline(always)]
    pub fn choose(&mut self, graph: &Adjacency, vertex: usize, color: Color) -> &[u32] {
        debug_assert!(self.uncolored.contains(vertex) && !self.is_blocked(vertex, color));
        let (trail_start, order) = (self.trail.len(), self.order());
        self.path.push(Choice { vertex, color, used: self.used(), trail_start });
        self.uncolored.remove(vertex);
        self.priorities[vertex] -= P::COLORED;
        if self.blocked.len() <= color.index() {
            self.blocked.resize(color.index() + 1, BitSet::empty(order));
        }
        let blocked = &mut self.blocked[color.index()];
        let mut block = |word: usize, neighbors: u64, uncolored: u64, blocked: &mut u64| {
            let fresh = neighbors & uncolored & !*blocked;
            *blocked |= fresh;
            for neighbor in bits::ones(fresh).map(|bit| 64 * word + bit) {
                self.trail.push(neighbor as u32);
                self.priorities[neighbor] += P::SATURATION;
            }
        };
        let (uncolored, blocked) = (&bits::words(&self.uncolored)[..order.div_ceil(64)], bits::words_mut(blocked));
        if let Some(matrix) = graph.built_matrix() {
            for (word, ((&row, &uncolored), blocked)) in
                bits::words(matrix.row(vertex)).iter().zip(uncolored).zip(blocked).enumerate()
            {
                block(word, row, uncolored, blocked);
            }
        } else {
            for (word, bit) in graph.lists().of(vertex).iter().map(|&neighbor| (neighbor as usize / 64, neighbor % 64))
            {
                block(word, 1 << bit, uncolored[word], &mut blocked[word]);
            }
        }
        &self.trail[trail_start..]
    }

    /// Takes back the last choice.
    #[inline(always)]
    pub fn undo(&mut self) -> Choice {
        let choice = self.path.pop().expect("there is a choice");
        let blocked = &mut self.blocked[choice.color.index()];
        for &neighbor in &self.trail[choice.trail_start..] {
            blocked.remove(neighbor as usize);
            self.priorities[neighbor as usize] -= P::SATURATION;
        }
        self.trail.truncate(choice.trail_start);
        self.uncolored.insert(choice.vertex);
        self.priorities[choice.vertex] += P::COLORED;
        choice
    }
}
