//! A coloring without conflicts, in which some vertices may be uncolored, and its score.
//!
//! Each class counts every vertex's neighbors in it, in bit planes. The sum needs no order of the classes: if
//! c classes have at least s vertices, their s-th vertices cost 1 to c, whichever class is first.

use super::objective::Objective;
use crate::graph::coloring;
use crate::simd::{BitMatrix, BitSet, Planes, Simd, outlined};

pub(super) const UNCOLORED: u32 = u32::MAX;

pub(super) struct Class {
    pub neighbors: Planes,
    pub members: BitSet,
    pub size: usize,
}

pub(super) struct Partition {
    objective: Objective,
    pub classes: Vec<Class>,
    pub class_of: Vec<u32>,
    pub uncolored: BitSet,
    uncolored_count: i64,
    /// For each size from 1, the classes that have at least as many vertices.
    at_least: Vec<i32>,
    /// The score of the classes.
    score: i64,
}

impl Partition {
    /// All the vertices are uncolored.
    pub fn new(objective: Objective, vertices: usize, classes: usize) -> Self {
        let class = |_| Class { neighbors: Planes::new(vertices), members: BitSet::empty(vertices), size: 0 };
        Self {
            objective,
            classes: (0..classes).map(class).collect(),
            class_of: vec![UNCOLORED; vertices],
            uncolored: BitSet::full(vertices),
            uncolored_count: vertices as i64,
            at_least: vec![0; vertices + 2],
            score: 0,
        }
    }

    /// The score, with each uncolored vertex as a class of its own.
    #[inline(always)]
    pub fn score(&self) -> i64 {
        let uncolored = self.uncolored_count;
        match self.objective {
            Objective::Sum => self.score - uncolored * i64::from(self.at_least[1]) - uncolored * (uncolored + 1) / 2,
            Objective::Cliques => self.score + uncolored,
        }
    }

    /// What a vertex gains over an uncolored one as number `place` of its class. `more` classes are to reach that size.
    /// For the sum, an uncolored vertex counts as having the color after the last class's.
    #[inline(always)]
    pub fn gain(&self, place: usize, more: i32) -> i32 {
        match self.objective {
            Objective::Sum => self.classes.len() as i32 + 1 - self.at_least[place] - more,
            Objective::Cliques => place as i32 - 1,
        }
    }

    /// What is lost if a vertex leaves this class.
    #[inline(always)]
    pub fn leaving_loss(&self, class: u32) -> i32 {
        self.classes.get(class as usize).map_or(0, |class| self.gain(class.size, 0))
    }

    /// What is lost if a class of size `from` gives `count` vertices to one of size `to`.
    #[inline(always)]
    pub fn transfer_loss(&self, from: usize, to: usize, count: usize) -> i32 {
        let given_up = (from + 1 - count..=from).map(|place| self.gain(place, 0));
        let is_vacated = |place: usize| (from + 1 - count..=from).contains(&place);
        let taken = (to + 1..=to + count).map(|place| self.gain(place, i32::from(!is_vacated(place))));
        given_up.sum::<i32>() - taken.sum::<i32>()
    }

    /// The part of the score that the last vertex of a class of this size has.
    #[inline(always)]
    fn last_part(&self, size: usize) -> i64 {
        match self.objective {
            Objective::Sum => -i64::from(self.at_least[size]),
            Objective::Cliques => size as i64,
        }
    }

    /// Puts an uncolored vertex in a class where it has no neighbor.
    #[inline(always)]
    pub fn insert<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize, class: u32) {
        outlined!(simd, {
            debug_assert!(self.uncolored.contains(vertex));
            let own = &mut self.classes[class as usize];
            own.neighbors.increment(simd, graph.row(vertex));
            own.members.insert(vertex);
            own.size += 1;
            let size = own.size;
            self.at_least[size] += 1;
            self.score += self.last_part(size);
            self.uncolored.remove(vertex);
            (self.class_of[vertex], self.uncolored_count) = (class, self.uncolored_count - 1);
        })
    }

    /// Takes a vertex out of its class, if it has one.
    #[inline(always)]
    pub fn uncolor<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize) {
        outlined!(simd, {
            let Some(own) = self.classes.get_mut(self.class_of[vertex] as usize) else { return };
            own.neighbors.decrement(simd, graph.row(vertex));
            own.members.remove(vertex);
            let size = own.size;
            own.size -= 1;
            self.score -= self.last_part(size);
            self.at_least[size] -= 1;
            self.uncolored.insert(vertex);
            (self.class_of[vertex], self.uncolored_count) = (UNCOLORED, self.uncolored_count + 1);
        })
    }
}

/// The coloring that a partition's `class_of` stands for, largest class first.
pub(super) fn completed(class_of: &[u32]) -> Vec<u32> {
    let mut fresh = class_of.iter().filter(|&&class| class != UNCOLORED).max().map_or(0, |last| last + 1)..;
    let own_class = |&class: &u32| if class == UNCOLORED { fresh.next().unwrap_or_default() } else { class };
    coloring::normalized(&class_of.iter().map(own_class).collect::<Vec<_>>())
}
