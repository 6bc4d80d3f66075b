//! Backtracking with constraint propagation, for a coloring that keeps to lists, capacities and a most of colors or
//! conflicts. The next vertex is the one with the fewest colors left for its dead ends so far (Boussemart and others
//! 2004). It gets a color, and if that fails it loses the color. Of the unused colors that are alike only one is tried.
//! The search restarts after a growing number of dead ends, so it ends in the long run, and then has proved that there is
//! no such coloring.
//!
//! A step is one choice.

mod cliques;
mod domains;

use std::sync::Arc;

pub(super) use cliques::{full_cliques, grow_clique};

use super::ColorLists;
use super::restrictions::Restrictions;
use crate::contract::{Interrupt, Turn};
use crate::graph::{Adjacency, Lists, coloring::NONE};
use crate::util::Random;
use domains::{DeadEnd, Domains};

// These values were chosen, not tuned.
/// The dead ends before the first restart, and the factor for each further one.
const FIRST_RESTART: f64 = 100.0;
const RESTART_GROWTH: f64 = 1.3;
/// At a restart, this part of each vertex's dead ends still counts.
const MEMORY: f32 = 0.8;
/// The most vertices that are compared for one choice.
const MOST_COMPARED: usize = 4096;

/// What is looked for.
pub(super) struct Goal {
    pub colors: usize,
    pub restrictions: Restrictions,
    /// The most colors that may be used, at least 1.
    pub most_used: usize,
    /// A number for each color, which is the same for those that can trade places in any coloring.
    pub kinds: Vec<u32>,
    /// If neighbors may share a color: the edges' weights, beside the adjacency arrays, and the most in conflict.
    pub conflicts: Option<(Arc<[u64]>, u64)>,
}

impl Goal {
    pub fn plain(colors: usize) -> Self {
        Self {
            colors,
            restrictions: Restrictions::default(),
            most_used: colors,
            kinds: vec![0; colors],
            conflicts: None,
        }
    }

    fn lists(&self, order: usize) -> ColorLists {
        self.restrictions.lists.as_deref().cloned().unwrap_or_else(|| ColorLists::full(order, self.colors))
    }
}

struct Choice {
    vertex: usize,
    color: usize,
    mark: usize,
    /// All the vertices before this place in the fixed order have a color.
    next: usize,
}

pub(super) enum Ending {
    Found(Vec<u32>),
    Exhausted,
}

pub(super) struct Search {
    domains: Domains,
    kinds: Vec<u32>,
    /// Whether the lightest class is tried first, and not the lowest color.
    spreads: bool,
    /// From the highest degree down. It decides where the frontier is empty.
    order: Vec<u32>,
    weights: Vec<f32>,
    path: Vec<Choice>,
    dead_end: Option<DeadEnd>,
    dead_ends_left: f64,
    restart_length: f64,
    pub full_cliques: usize,
}

impl Search {
    pub fn new(graph: &Arc<Adjacency>, goal: Goal, random: &mut Random, interrupt: Interrupt<'_>) -> Self {
        let (cliques, clique_work) = match goal.conflicts {
            Some(_) => (Lists::from_rows(0, |_, _| {}), 0),
            None => full_cliques(graph, &goal.lists(graph.order()), interrupt),
        };
        let (full_cliques, mut domains) = (cliques.order(), Domains::new(graph.clone(), &goal, cliques));
        let mut order = Vec::from_iter(0..graph.order() as u32);
        random.shuffle(&mut order);
        order.sort_by_key(|&vertex| !graph.degrees()[vertex as usize]);
        let highest = graph.degrees().iter().copied().max().unwrap_or(0) as f32 + 1.0;
        domains.work += clique_work;
        Self {
            dead_end: domains.begin().err(),
            domains,
            spreads: goal.restrictions.capacities.is_some() && goal.most_used == goal.colors,
            kinds: goal.kinds,
            order,
            weights: graph.degrees().iter().map(|&degree| 1.0 + degree as f32 / highest).collect(),
            path: Vec::new(),
            dead_ends_left: FIRST_RESTART,
            restart_length: FIRST_RESTART,
            full_cliques,
        }
    }

    /// Searches until the turn is over or it has an answer.
    pub fn run(&mut self, random: &mut Random, turn: &mut Turn) -> Option<Ending> {
        while turn.running() {
            turn.step(20);
            let ending = match self.dead_end.take() {
                Some(DeadEnd(vertex)) => self.retreat(vertex),
                None => self.descend(random),
            };
            turn.charge(std::mem::take(&mut self.domains.work));
            if ending.is_some() {
                return ending;
            }
        }
        None
    }

    fn descend(&mut self, random: &mut Random) -> Option<Ending> {
        if self.dead_ends_left <= 0.0 {
            self.path.drain(..).take(1).for_each(|first| self.domains.undo(first.mark));
            self.restart_length *= RESTART_GROWTH;
            self.dead_ends_left = self.restart_length;
            self.weights.iter_mut().for_each(|weight| *weight = 1.0 + MEMORY * (*weight - 1.0));
            self.domains.work += self.weights.len();
        }
        let (domains, mut next) = (&mut self.domains, self.path.last().map_or(0, |last| last.next));
        let ease = |vertex: &usize| (domains.counts[*vertex] as f32 / self.weights[*vertex]).to_bits();
        let compared = domains.frontier.iter().take(MOST_COMPARED).map(|&vertex| vertex as usize);
        let vertex = compared.min_by_key(ease).or_else(|| {
            next += self.order[next..].iter().position(|&vertex| domains.coloring[vertex as usize] == NONE)?;
            Some(self.order[next] as usize)
        });
        let Some(vertex) = vertex else { return Some(Ending::Found(domains.coloring.clone())) };
        let cost = |&color: &usize| {
            let conflicts = domains.conflicts.as_ref().map_or(0, |all| all.costs[vertex * self.kinds.len() + color]);
            let load = domains.seats.as_ref().filter(|_| self.spreads).map_or(0, |seats| seats.loads[color]);
            std::cmp::Reverse((conflicts, load, domains.members[color] == 0))
        };
        let color = random.best_by(domains.lists.allowed(vertex), cost).expect("an empty list is a dead end");
        domains.work += 2 * domains.frontier.len().min(MOST_COMPARED) + 3 * self.kinds.len();
        self.path.push(Choice { vertex, color, mark: domains.mark(), next });
        self.dead_end = domains.choose(vertex, color).err();
        None
    }

    /// Takes the last choice back, and goes into its other branch.
    fn retreat(&mut self, dead_end: usize) -> Option<Ending> {
        let Some(Choice { vertex, color, mark, .. }) = self.path.pop() else { return Some(Ending::Exhausted) };
        self.weights[dead_end] += 1.0;
        self.dead_ends_left -= 1.0;
        self.domains.undo(mark);
        let is_unused = |color: usize| self.domains.members[color] == 0;
        let is_alike = |&other: &usize| {
            other == color || is_unused(color) && is_unused(other) && self.kinds[other] == self.kinds[color]
        };
        let refuted: Vec<usize> = self.domains.lists.allowed(vertex).filter(is_alike).collect();
        self.dead_end = self.domains.refuse(vertex, refuted.into_iter()).err();
        None
    }
}
