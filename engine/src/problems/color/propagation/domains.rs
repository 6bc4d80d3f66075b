//! The colors that are left to each vertex during a backtracking search, and what follows from a choice.
//!
//! A color is taken from a vertex when a neighbor has it, when the vertex no longer fits in its class, and when no
//! further color may be begun. A vertex gets a color when it has no other left, and when it is the last in a full clique
//! that can have it.

use std::sync::Arc;

use super::Goal;
use crate::graph::{Adjacency, Lists, coloring::NONE};
use crate::problems::color::ColorLists;
use crate::problems::color::restrictions::Capacities;
use crate::util::SparseSet;

#[derive(Clone, Copy)]
enum Change {
    Removed(u32, u32),
    Assigned(u32),
}

/// The vertex at which a branch has failed.
pub(super) struct DeadEnd(pub usize);

pub(super) struct Domains {
    graph: Arc<Adjacency>,
    pub lists: ColorLists,
    /// The length of each list.
    pub counts: Vec<u32>,
    pub coloring: Vec<u32>,
    /// The uncolored vertices that have lost a color.
    pub frontier: SparseSet,
    /// The number of vertices of each color, and how many of those are not 0.
    pub members: Vec<u32>,
    used: usize,
    most_used: usize,
    cliques: Lists,
    cliques_of: Lists,
    /// For each full clique and color, the members that can have it.
    candidates: Vec<u32>,
    pub seats: Option<Seats>,
    pub conflicts: Option<Conflicts>,
    trail: Vec<Change>,
    forced: Vec<(u32, u32)>,
    pub work: usize,
}

pub(super) struct Seats {
    capacities: Capacities,
    pub loads: Vec<u64>,
    /// For each color, the sizes of all the vertices that can have it.
    demands: Vec<u64>,
    total: u64,
    largest_first: Vec<u32>,
}

/// Where neighbors may share a color, at a cost.
pub(super) struct Conflicts {
    weights: Arc<[u64]>,
    /// For each vertex and color, the weight of its edges to that color.
    pub costs: Vec<u64>,
    total: u64,
    most: u64,
}

impl Domains {
    pub fn new(graph: Arc<Adjacency>, goal: &Goal, cliques: Lists) -> Self {
        let (order, colors, lists) = (graph.order(), goal.colors, goal.lists(graph.order()));
        let memberships = (0..cliques.order())
            .flat_map(|clique| cliques.of(clique).iter().map(move |&member| [member, clique as u32]));
        let mut candidates = vec![0; cliques.order() * colors];
        for [member, clique] in memberships.clone() {
            lists.allowed(member as usize).for_each(|color| candidates[clique as usize * colors + color] += 1);
        }
        let seats = goal.restrictions.capacities.clone().map(|capacities| {
            let (mut demands, mut largest_first) = (vec![0; colors], Vec::from_iter(0..order as u32));
            (0..order)
                .for_each(|vertex| lists.allowed(vertex).for_each(|color| demands[color] += capacities.sizes[vertex]));
            largest_first.sort_by_key(|&vertex| !capacities.sizes[vertex as usize]);
            Seats { loads: vec![0; colors], demands, total: capacities.sizes.iter().sum(), largest_first, capacities }
        });
        let conflicts = goal.conflicts.clone().map(|(weights, most)| Conflicts {
            weights,
            costs: vec![0; order * colors],
            total: 0,
            most,
        });
        let (counts, mut frontier): (Vec<u32>, _) =
            ((0..order).map(|vertex| lists.count(vertex) as u32).collect(), SparseSet::new(order));
        (0..order).for_each(|vertex| frontier.set(vertex, (counts[vertex] as usize) < colors));
        Self {
            cliques_of: Lists::from_pairs(order, memberships),
            work: order * colors + candidates.len() * colors,
            graph,
            lists,
            counts,
            coloring: vec![NONE; order],
            frontier,
            members: vec![0; colors],
            used: 0,
            most_used: goal.most_used,
            cliques,
            candidates,
            seats,
            conflicts,
            trail: Vec::new(),
            forced: Vec::new(),
        }
    }

    /// Draws what follows from the lists themselves.
    pub fn begin(&mut self) -> Result<(), DeadEnd> {
        let colors = self.lists.colors();
        for clique in 0..self.cliques.order() {
            let members = self.cliques.of(clique);
            if members.len() > self.lists.union(members).count() {
                return Err(DeadEnd(members[0] as usize));
            }
            for color in 0..colors {
                if self.candidates[clique * colors + color] == 1 {
                    self.force_last(clique, color);
                }
            }
        }
        let only = |vertex: usize| Some((vertex as u32, self.lists.only(vertex)? as u32));
        self.forced.extend((0..self.coloring.len()).filter_map(only));
        self.propagate(0)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn choose(&mut self, vertex: usize, color: usize) -> Result<(), DeadEnd> {
        self.forced.push((vertex as u32, color as u32));
        self.propagate(vertex)
    }

    /// Takes those of the colors away that the vertex has.
    pub fn refuse(&mut self, vertex: usize, colors: impl Iterator<Item = usize>) -> Result<(), DeadEnd> {
        for color in colors {
            self.remove(vertex, color)?;
        }
        self.propagate(vertex)
    }

    fn propagate(&mut self, cause: usize) -> Result<(), DeadEnd> {
        while let Some((vertex, color)) = self.forced.pop() {
            self.assign(vertex as usize, color as usize)?;
        }
        if self.has_enough_seats() && self.has_few_conflicts() { Ok(()) } else { Err(DeadEnd(cause)) }
    }

    fn has_enough_seats(&self) -> bool {
        self.seats.as_ref().is_none_or(|Seats { capacities, demands, total, .. }| {
            let usable = demands.iter().zip(&capacities.limits).map(|(demand, limit)| u128::from(*demand.min(limit)));
            usable.sum::<u128>() >= u128::from(*total)
        })
    }

    /// Each uncolored vertex will add at least the cost of its cheapest color.
    fn has_few_conflicts(&mut self) -> bool {
        let Some(Conflicts { costs, total, most, .. }) = &self.conflicts else { return true };
        self.work += costs.len();
        let cheapest =
            |vertex: usize| self.lists.allowed(vertex).map(|color| costs[vertex * self.lists.colors() + color]).min();
        let uncolored = (0..self.coloring.len()).filter(|&vertex| self.coloring[vertex] == NONE);
        total + uncolored.filter_map(cheapest).sum::<u64>() <= *most
    }

    fn force_last(&mut self, clique: usize, color: usize) {
        let last = self.cliques.of(clique).iter().find(|&&member| self.lists.allows(member as usize, color));
        self.forced
            .extend(last.filter(|&&last| self.coloring[last as usize] == NONE).map(|&last| (last, color as u32)));
        self.work += self.cliques.of(clique).len();
    }

    #[inline]
    fn remove(&mut self, vertex: usize, color: usize) -> Result<(), DeadEnd> {
        if self.lists.allows(vertex, color) { self.remove_allowed(vertex, color) } else { Ok(()) }
    }

    fn remove_allowed(&mut self, vertex: usize, color: usize) -> Result<(), DeadEnd> {
        self.lists.forbid(vertex, color);
        self.counts[vertex] -= 1;
        self.trail.push(Change::Removed(vertex as u32, color as u32));
        self.seats.iter_mut().for_each(|seats| seats.demands[color] -= seats.capacities.sizes[vertex]);
        let mut is_dead = self.counts[vertex] == 0;
        for place in 0..self.cliques_of.of(vertex).len() {
            let clique = self.cliques_of.of(vertex)[place] as usize;
            let left = &mut self.candidates[clique * self.lists.colors() + color];
            *left -= 1;
            match *left {
                0 => is_dead = true,
                1 => self.force_last(clique, color),
                _ => {}
            }
        }
        self.work += 15 + 6 * self.cliques_of.of(vertex).len();
        if self.coloring[vertex] == NONE {
            self.frontier.insert(vertex);
            if self.counts[vertex] == 1 {
                self.forced.extend(self.lists.allowed(vertex).map(|last| (vertex as u32, last as u32)));
            }
        }
        if is_dead { Err(DeadEnd(vertex)) } else { Ok(()) }
    }

    fn assign(&mut self, vertex: usize, color: usize) -> Result<(), DeadEnd> {
        if self.coloring[vertex] == color as u32 {
            return Ok(());
        }
        if self.coloring[vertex] != NONE || !self.lists.allows(vertex, color) {
            return Err(DeadEnd(vertex));
        }
        let (graph, colors) = (self.graph.clone(), self.lists.colors());
        self.coloring[vertex] = color as u32;
        self.frontier.remove(vertex);
        self.trail.push(Change::Assigned(vertex as u32));
        self.count(vertex, color, 1);
        self.work += 30 + colors + 2 * graph.lists().of(vertex).len();
        (0..colors).filter(|&other| other != color).try_for_each(|other| self.remove(vertex, other))?;
        if self.conflicts.is_none() {
            graph.lists().of(vertex).iter().try_for_each(|&neighbor| self.remove(neighbor as usize, color))?;
        }
        if self.members[color] == 1 && self.used == self.most_used {
            for unused in (0..colors).filter(|&color| self.members[color] == 0).collect::<Vec<_>>() {
                (0..graph.order()).try_for_each(|other| self.remove(other, unused))?;
            }
        }
        self.keep_within_capacity(color)
    }

    fn keep_within_capacity(&mut self, color: usize) -> Result<(), DeadEnd> {
        for place in 0..self.coloring.len() {
            let Some(Seats { capacities, loads, largest_first, .. }) = &self.seats else { break };
            let vertex = largest_first[place] as usize;
            if loads[color] + capacities.sizes[vertex] <= capacities.limits[color] {
                break;
            }
            self.work += 2;
            if self.coloring[vertex] == NONE {
                self.remove(vertex, color)?;
            }
        }
        Ok(())
    }

    /// Adds a vertex to the totals of its color, or with a `sign` of -1 takes it out.
    fn count(&mut self, vertex: usize, color: usize, sign: i32) {
        let add = |sum: &mut u64, amount: u64| *sum = sum.wrapping_add_signed(i64::from(sign) * amount as i64);
        self.used -= usize::from(self.members[color] > 0);
        self.members[color] = self.members[color].wrapping_add_signed(sign);
        self.used += usize::from(self.members[color] > 0);
        self.seats.iter_mut().for_each(|seats| add(&mut seats.loads[color], seats.capacities.sizes[vertex]));
        if let Some(Conflicts { weights, costs, total, .. }) = &mut self.conflicts {
            let (edges, colors) = (self.graph.lists(), self.lists.colors());
            add(total, costs[vertex * colors + color]);
            for (&neighbor, &weight) in edges.of(vertex).iter().zip(&weights[edges.places(vertex)]) {
                add(&mut costs[neighbor as usize * colors + color], weight);
            }
        }
    }

    /// Goes back to a [`mark`](Self::mark).
    pub fn undo(&mut self, mark: usize) {
        self.forced.clear();
        let colors = self.lists.colors();
        while self.trail.len() > mark {
            let vertex = match self.trail.pop().expect("the trail is longer") {
                Change::Removed(vertex, color) => {
                    let (vertex, color) = (vertex as usize, color as usize);
                    self.lists.allow(vertex, color);
                    self.counts[vertex] += 1;
                    self.seats.iter_mut().for_each(|seats| seats.demands[color] += seats.capacities.sizes[vertex]);
                    self.cliques_of
                        .of(vertex)
                        .iter()
                        .for_each(|&clique| self.candidates[clique as usize * colors + color] += 1);
                    vertex
                }
                Change::Assigned(vertex) => {
                    let color = std::mem::replace(&mut self.coloring[vertex as usize], NONE);
                    self.count(vertex as usize, color as usize, -1);
                    vertex as usize
                }
            };
            self.frontier.set(vertex, self.coloring[vertex] == NONE && (self.counts[vertex] as usize) < colors);
        }
    }
}
