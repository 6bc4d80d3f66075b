//! The rules that look at the whole graph: the linear relaxation, and small components.

use std::sync::Arc;

use super::graph::ReducibleGraph;
use crate::contract::{Score, Turn, Work};
use crate::graph::{Adjacency, Lists};
use crate::problems::clique::problem::CliqueProblem;
use crate::problems::clique::strategies::exact;
use crate::simd::BitSet;
use crate::util::sort_by_table;

const NONE: u32 = u32::MAX;
/// A component of up to this many vertices is solved at once, if this work for each is enough. Chosen, not measured.
const SMALL_COMPONENT: usize = 200;
const WORK_FOR_A_VERTEX: Work = 20_000;
/// The work allowed for a matching, for each entry in the lists, up to a limit that a large graph reaches in a second.
/// Chosen, not measured.
const MATCHING_WORK: [usize; 2] = [300, 1_000_000_000];

/// Gives vertices a neighbor each, and no two the same one.
struct Matching {
    /// For each vertex, the one that has it as its neighbor.
    mates: Vec<u32>,
    unmatched: Vec<u32>,
}

impl ReducibleGraph<'_> {
    /// A crown is an independent set whose neighbors can each be matched with a member of their own, and some best set
    /// has all of it. The crowns are the vertices that the linear relaxation sets to 1 (Nemhauser and Trotter 1975;
    /// Iwata, Oka and Yoshida 2014). Returns whether the relaxation had a value of half the vertices.
    pub(super) fn take_crowns(&mut self) -> bool {
        let Some(Matching { mates, unmatched }) = self.largest_matching() else { return false };
        let is_perfect = unmatched.is_empty();
        let groups = if is_perfect { self.strong_components(&mates) } else { vec![self.reached(unmatched, &mates)] };
        let mut members = BitSet::empty(self.order());
        for group in groups {
            group.iter().for_each(|&member| members.insert(member as usize));
            let is_matched = |other: u32| {
                !members.contains(other as usize)
                    && mates[other as usize] != NONE
                    && members.contains(mates[other as usize] as usize)
            };
            if group.iter().all(|&member| self.is_alive(member) && self.neighbors(member).all(is_matched)) {
                group.iter().for_each(|&member| self.take(member));
            }
            group.iter().for_each(|&member| members.remove(member as usize));
        }
        is_perfect
    }

    /// By phases of disjoint depth-first searches for augmenting paths (Pothen and Fan 1990). None if that takes too long.
    fn largest_matching(&mut self) -> Option<Matching> {
        let entries: usize = self.alive.vertices().map(|vertex| self.degree(vertex) as usize).sum();
        if 10 * entries > MATCHING_WORK[1] {
            return None;
        }
        self.budget.renew((MATCHING_WORK[0] * entries).min(MATCHING_WORK[1]));
        let (mut mates, mut unmatched) = (vec![NONE; self.order()], self.alive.vertices().collect::<Vec<_>>());
        sort_by_table(&mut unmatched, &self.degrees);
        for phase in 0.. {
            let (before, mut seen) = (unmatched.len(), BitSet::empty(self.order()));
            unmatched.retain(|&start| !self.augment(start, phase % 2 == 1, &mut mates, &mut seen));
            if !self.budget.lasts() {
                return None;
            }
            if unmatched.len() == before {
                break;
            }
        }
        Some(Matching { mates, unmatched })
    }

    fn augment(&mut self, start: u32, backwards: bool, mates: &mut [u32], seen: &mut BitSet) -> bool {
        // Each vertex of the path, with the neighbor by which it was reached and the entries of its list that are done.
        let mut path = vec![(start, NONE, 0)];
        while self.budget.lasts()
            && let Some((vertex, _, done)) = path.last_mut()
        {
            self.budget.spend(if *done == 0 { 30 + 3 * self.list(*vertex).len() } else { 10 });
            let free = || self.neighbors(*vertex).find(|&neighbor| mates[neighbor as usize] == NONE);
            if let Some(mut neighbor) = (*done == 0).then(free).flatten() {
                for (vertex, reached_by, _) in path.into_iter().rev() {
                    mates[std::mem::replace(&mut neighbor, reached_by) as usize] = vertex;
                }
                return true;
            }
            let list = self.list(*vertex);
            if *done == list.len() {
                path.pop();
                continue;
            }
            let neighbor = list[if backwards { list.len() - 1 - *done } else { *done }];
            *done += 1;
            if self.is_alive(neighbor) && !seen.contains(neighbor as usize) {
                seen.insert(neighbor as usize);
                path.push((mates[neighbor as usize], neighbor, 0));
            }
        }
        false
    }

    /// The vertices that these lead to, from each to the mates of its neighbors.
    fn reached(&self, mut group: Vec<u32>, mates: &[u32]) -> Vec<u32> {
        let (mut seen, mut place) = (BitSet::of(self.order(), &group), 0);
        while let Some(&vertex) = group.get(place) {
            for next in self.neighbors(vertex).map(|neighbor| mates[neighbor as usize]) {
                group.extend((!seen.contains(next as usize)).then_some(next));
                seen.insert(next as usize);
            }
            place += 1;
        }
        group
    }

    /// The groups whose members all lead to each other, each after those that it leads to (Tarjan 1972).
    fn strong_components(&self, mates: &[u32]) -> Vec<Vec<u32>> {
        // The lowest place on the stack that a vertex leads to, from 1; `NONE` once it is in a group.
        let (mut lowest, mut stack, mut groups) = (vec![0; self.order()], Vec::new(), Vec::new());
        for start in self.alive.vertices() {
            let mut path = Vec::from_iter((lowest[start as usize] == 0).then_some((start, 0, 0)));
            while let Some(&mut (vertex, ref mut place, ref mut done)) = path.last_mut() {
                if *place == 0 {
                    stack.push(vertex);
                    (*place, lowest[vertex as usize]) = (stack.len() as u32, stack.len() as u32);
                }
                match self.list(vertex).get(*done).map(|&neighbor| (self.is_alive(neighbor), mates[neighbor as usize]))
                {
                    Some((false, _)) => *done += 1,
                    Some((true, next)) if lowest[next as usize] == 0 => path.push((next, 0, 0)),
                    Some((true, next)) => {
                        lowest[vertex as usize] = lowest[vertex as usize].min(lowest[next as usize]);
                        *done += 1;
                    }
                    None => {
                        if lowest[vertex as usize] == *place {
                            let group = stack.split_off(*place as usize - 1);
                            group.iter().for_each(|&member| lowest[member as usize] = NONE);
                            groups.push(group);
                        }
                        path.pop();
                    }
                }
            }
        }
        groups
    }

    /// A tree for several components is the product of theirs, so the small ones are solved here, one by one.
    pub(super) fn solve_small_components(&mut self) {
        self.budget.renew(0);
        let (mut unseen, all) = (self.alive.clone(), self.size());
        for start in 0..self.order() as u32 {
            if !self.budget.lasts() {
                return;
            }
            let (mut component, mut place) = (Vec::from_iter(unseen.contains(start as usize).then_some(start)), 0);
            unseen.remove(start as usize);
            // A search that meets an earlier one that was given up is in a large component too.
            let mut is_large = false;
            while !is_large && let Some(&vertex) = component.get(place) {
                is_large = self.degree(vertex) as usize > SMALL_COMPONENT || component.len() > SMALL_COMPONENT;
                for neighbor in self.neighbors(vertex).take(if is_large { 0 } else { usize::MAX }) {
                    if unseen.contains(neighbor as usize) {
                        unseen.remove(neighbor as usize);
                        component.push(neighbor);
                    } else if !component.contains(&neighbor) {
                        is_large = true;
                        break;
                    }
                }
                place += 1;
                self.budget.spend(50);
            }
            if !is_large && !component.is_empty() && component.len() < all {
                component.sort_unstable();
                self.solve(&component);
            }
        }
    }

    fn solve(&mut self, component: &[u32]) {
        let weights: Vec<Score> = component.iter().map(|&vertex| self.weight(vertex)).collect();
        let conflicts = Adjacency::from_lists(Lists::from_rows(component.len(), |vertex, rows| {
            let start = rows.len();
            rows.extend(
                self.neighbors(component[vertex]).map(|other| component.partition_point(|&x| x < other) as u32),
            );
            rows[start..].sort_unstable();
        }));
        let (problem, places) = CliqueProblem::numbered(Arc::new(conflicts), Some(&weights));
        let mut turn = Turn::new(WORK_FOR_A_VERTEX * component.len() as Work, u64::MAX);
        if let Some(best) = exact::solve(problem, &mut turn) {
            let places = places.expect("weights give new numbers");
            best.into_iter().for_each(|member| self.take(component[places[member as usize] as usize]));
            component.iter().for_each(|&vertex| {
                if self.is_alive(vertex) {
                    self.remove(vertex);
                }
            });
        }
        self.budget.spend(turn.work as usize);
    }
}
