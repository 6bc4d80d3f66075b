//! The rules that look at one vertex and what is near it.

use super::shrinking::{Fold, LOW, Shrinking};
use crate::contract::Score;
use crate::util::sort_by_table;

impl Shrinking<'_> {
    /// Applies the rules for low degrees until none applies.
    pub(super) fn settle(&mut self) {
        while self.patience.lasts()
            && let Some(vertex) = self.pending.pop()
        {
            if self.is_alive(vertex) && self.degree(vertex) <= LOW {
                let mut neighbors: Vec<u32> = self.neighbors(vertex).collect();
                sort_by_table(&mut neighbors, &self.degrees);
                self.patience.spend(60 + self.list(vertex).len());
                self.reduce(vertex, &neighbors);
            }
        }
    }

    /// The neighbors ascend by degree, so that a fold keeps the longest list.
    fn reduce(&mut self, vertex: u32, neighbors: &[u32]) {
        let weight = self.weight(vertex);
        let total: Score = neighbors.iter().map(|&neighbor| self.weight(neighbor)).sum();
        let is_heaviest = neighbors.iter().all(|&neighbor| self.weight(neighbor) <= weight);
        match *neighbors {
            _ if weight >= total => self.take(vertex),
            // A pendant vertex is in the set unless its neighbor is, which then gains only the difference.
            [checkpointer] => self.fold(checkpointer, &[], &[vertex], weight),
            [a, b] if is_heaviest && self.has_edge(a, b) => self.take(vertex),
            // A best set has the middle of a path, or else both of its ends.
            [other, checkpointer] if is_heaviest => self.fold(checkpointer, &[other], &[vertex], weight),
            [a, b, c] if self.weights.is_empty() => self.reduce_twins(vertex, [a, b, c]),
            _ => {}
        }
    }

    /// Of two vertices with the same three neighbors, a best set has both, or else all three neighbors (Xiao and
    /// Nagamochi 2013).
    fn reduce_twins(&mut self, vertex: u32, [a, b, c]: [u32; 3]) {
        self.patience.spend(10 * self.list(a).len());
        let is_twin = |&other: &u32| {
            other != vertex && self.degree(other) == 3 && self.neighbors(other).all(|x| [a, b, c].contains(&x))
        };
        let Some(twin) = self.neighbors(a).find(is_twin) else { return };
        if self.has_edge(a, b) || self.has_edge(a, c) || self.has_edge(b, c) {
            self.take(vertex);
        } else {
            self.fold(c, &[a, b], &[vertex, twin], 2);
        }
    }

    /// `gain` is the weight of the vertices `without`.
    fn fold(&mut self, checkpointer: u32, with: &[u32], without: &[u32], gain: Score) {
        let more: Score = with.iter().map(|&vertex| self.weight(vertex)).sum();
        self.weights.get_mut(checkpointer as usize).into_iter().for_each(|weight| *weight += more - gain);
        self.offset += gain;
        let pair = |vertices: &[u32]| [vertices.first().copied(), vertices.get(1).copied()];
        self.folds.push(Fold { checkpointer, with: pair(with), without: pair(without) });
        without.iter().for_each(|&vertex| self.remove(vertex));
        with.iter().for_each(|&vertex| self.merge(checkpointer, vertex));
    }

    /// One pass that removes the vertices which some best set does without, and settles after each.
    pub(super) fn remove_unconfined(&mut self) {
        self.patience.renew(0);
        let mut run = RunContext { contacts: vec![0; self.order()], touched: Vec::new() };
        for vertex in 0..self.order() as u32 {
            if !self.patience.lasts() {
                return;
            }
            if self.is_alive(vertex) {
                if !self.weights.is_empty() && self.outweighs_neighbors(vertex) {
                    self.take(vertex);
                } else if self.is_unconfined(vertex, &mut run) {
                    self.remove(vertex);
                }
                run.touched.drain(..).for_each(|touched| run.contacts[touched as usize] = 0);
                self.settle();
            }
        }
    }

    fn outweighs_neighbors(&self, vertex: u32) -> bool {
        self.neighbors(vertex)
            .try_fold(self.weight(vertex), |left, other| Some(left - self.weight(other)).filter(|&left| left >= 0))
            .is_some()
    }

    /// Suppose that every best set has the vertex, and so all of a group that starts with it. A neighbor of just one
    /// member could replace that member, unless the set has another of its neighbors. If it has no other, the
    /// supposition is false: in the first round this is domination. If it has one, that joins the group (Xiao and
    /// Nagamochi 2013). With weights only domination is used.
    fn is_unconfined(&mut self, vertex: u32, run: &mut RunContext) -> bool {
        self.admit(vertex, run);
        loop {
            let (mut has_grown, mut place) = (false, 0);
            while let Some(&neighbor) = run.touched.get(place).filter(|_| self.patience.lasts()) {
                place += 1;
                self.patience.spend(5);
                let is_small = self.degree(neighbor) as usize <= run.touched.len();
                if run.contacts[neighbor as usize] != 1 || !is_small || self.weight(neighbor) < self.weight(vertex) {
                    continue;
                }
                let mut outside = self.neighbors(neighbor).filter(|&other| run.contacts[other as usize] == 0);
                let found = [outside.next(), outside.next()];
                drop(outside);
                self.patience.spend(40);
                match found {
                    [None, _] => return true,
                    [Some(only), None] if self.weights.is_empty() => {
                        self.admit(only, run);
                        has_grown = true;
                    }
                    _ => {}
                }
            }
            if !has_grown {
                return false;
            }
        }
    }

    fn admit(&mut self, member: u32, run: &mut RunContext) {
        run.touch(member, RunContext::MEMBER);
        self.neighbors(member).for_each(|neighbor| run.touch(neighbor, 1));
        self.patience.spend(20 + 4 * self.list(member).len());
    }
}

/// A group and its neighbors.
struct RunContext {
    /// For each vertex, its neighbors in the group, up to what a member counts.
    contacts: Vec<u8>,
    touched: Vec<u32>,
}

impl RunContext {
    const MEMBER: u8 = 2;

    fn touch(&mut self, vertex: u32, more: u8) {
        let contacts = &mut self.contacts[vertex as usize];
        self.touched.extend((*contacts == 0).then_some(vertex));
        *contacts = (*contacts + more).min(Self::MEMBER);
    }
}
