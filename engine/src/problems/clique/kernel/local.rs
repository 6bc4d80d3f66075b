//! The rules that look at one vertex and what is near it.

use super::graph::{Fold, LOW_DEGREE, ReducibleGraph};
use crate::contract::Score;
use crate::util::sort_by_table;

impl ReducibleGraph<'_> {
    /// Applies the rules for low degrees until none applies.
    pub(super) fn reduce_low_degrees(&mut self) {
        while self.budget.lasts()
            && let Some(vertex) = self.pending.pop()
        {
            if self.is_alive(vertex) && self.degree(vertex) <= LOW_DEGREE {
                let mut neighbors: Vec<u32> = self.neighbors(vertex).collect();
                sort_by_table(&mut neighbors, &self.degrees);
                self.budget.spend(60 + self.list(vertex).len());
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
            [representative] => self.fold(representative, &[], &[vertex], weight),
            [a, b] if is_heaviest && self.has_edge(a, b) => self.take(vertex),
            // A best set has the middle of a path, or else both of its ends.
            [other, representative] if is_heaviest => self.fold(representative, &[other], &[vertex], weight),
            [a, b, c] if self.weights.is_empty() => self.reduce_twins(vertex, [a, b, c]),
            _ => {}
        }
    }

    /// Of two vertices with the same three neighbors, a best set has both, or else all three neighbors (Xiao and
    /// Nagamochi 2013).
    fn reduce_twins(&mut self, vertex: u32, [a, b, c]: [u32; 3]) {
        self.budget.spend(10 * self.list(a).len());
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
    fn fold(&mut self, representative: u32, with: &[u32], without: &[u32], gain: Score) {
        let more: Score = with.iter().map(|&vertex| self.weight(vertex)).sum();
        self.weights.get_mut(representative as usize).into_iter().for_each(|weight| *weight += more - gain);
        self.offset += gain;
        let pair = |vertices: &[u32]| [vertices.first().copied(), vertices.get(1).copied()];
        self.folds.push(Fold { representative, with: pair(with), without: pair(without) });
        without.iter().for_each(|&vertex| self.remove(vertex));
        with.iter().for_each(|&vertex| self.merge(representative, vertex));
    }

    /// One pass that removes the vertices which some best set does without, and applies the rules for low degrees after each.
    pub(super) fn remove_unconfined(&mut self) {
        self.budget.renew(0);
        let mut set = ConfinedSet { neighbors_in_set: vec![0; self.order()], touched: Vec::new() };
        for vertex in 0..self.order() as u32 {
            if !self.budget.lasts() {
                return;
            }
            if self.is_alive(vertex) {
                if !self.weights.is_empty() && self.outweighs_neighbors(vertex) {
                    self.take(vertex);
                } else if self.is_unconfined(vertex, &mut set) {
                    self.remove(vertex);
                }
                set.touched.drain(..).for_each(|touched| set.neighbors_in_set[touched as usize] = 0);
                self.reduce_low_degrees();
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
    fn is_unconfined(&mut self, vertex: u32, set: &mut ConfinedSet) -> bool {
        self.confine(vertex, set);
        loop {
            let (mut has_grown, mut place) = (false, 0);
            while let Some(&neighbor) = set.touched.get(place).filter(|_| self.budget.lasts()) {
                place += 1;
                self.budget.spend(5);
                let is_small = self.degree(neighbor) as usize <= set.touched.len();
                if set.neighbors_in_set[neighbor as usize] != 1
                    || !is_small
                    || self.weight(neighbor) < self.weight(vertex)
                {
                    continue;
                }
                let mut outside = self.neighbors(neighbor).filter(|&other| set.neighbors_in_set[other as usize] == 0);
                let found = [outside.next(), outside.next()];
                drop(outside);
                self.budget.spend(40);
                match found {
                    [None, _] => return true,
                    [Some(only), None] if self.weights.is_empty() => {
                        self.confine(only, set);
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

    fn confine(&mut self, member: u32, set: &mut ConfinedSet) {
        set.touch(member, ConfinedSet::MEMBER);
        self.neighbors(member).for_each(|neighbor| set.touch(neighbor, 1));
        self.budget.spend(20 + 4 * self.list(member).len());
    }
}

/// The vertices that every best set would have to contain, and their neighbors.
struct ConfinedSet {
    /// For each vertex, its neighbors in the set, counted up to 2. A member has 2 as well.
    neighbors_in_set: Vec<u8>,
    touched: Vec<u32>,
}

impl ConfinedSet {
    const MEMBER: u8 = 2;

    fn touch(&mut self, vertex: u32, more: u8) {
        let neighbors_in_set = &mut self.neighbors_in_set[vertex as usize];
        self.touched.extend((*neighbors_in_set == 0).then_some(vertex));
        *neighbors_in_set = (*neighbors_in_set + more).min(Self::MEMBER);
    }
}
