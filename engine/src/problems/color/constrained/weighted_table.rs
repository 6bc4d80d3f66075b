//! A coloring with weighted conflicts and overloads, and the steps of the [`penalty`](super::penalty) strategy.

use super::Shared;
use super::aim::Aim;
use crate::contract::Turn;
use crate::problems::color::ColorLists;
use crate::simd::bits;
use crate::util::{MetropolisTable, Random};

// These values were chosen, not measured.
/// The factor by which the penalty changes, and its range for a vertex of mean size, in weights of a conflict.
const PENALTY_STEP: f64 = 1.02;
const PENALTIES: [f64; 2] = [0.25, 1e4];
/// Measured on DSJC500.5 with 52 classes of up to 10: half as much fails, and twice as much mostly does.
const FIRST_PENALTY: f64 = 0.5;
/// Under capacities a swap is offered in one step of this many and one, which is a power of 2.
const SWAP_ODDS: u64 = 3;

pub(super) struct WeightedTable {
    lists: ColorLists,
    has_lists: bool,
    /// Room for the colors that a step chooses from.
    candidates: Vec<u32>,
    pub coloring: Vec<u32>,
    /// For each vertex and color, the weight of its edges to that color.
    costs: Vec<i64>,
    conflicts: i64,
    /// Each color's load less its capacity, and the sum of those above 0. The former is empty without capacities.
    excess: Vec<i64>,
    pub overload: i64,
    /// For a unit of overload.
    penalty: f32,
    mean_size: f64,
    /// The fewest conflicts within the capacities so far, and that coloring once the search has left it.
    pub fewest: i64,
    pub kept: Option<Vec<u32>>,
    next: usize,
    allowances: &'static MetropolisTable,
}

impl WeightedTable {
    /// `unit` is the weight of a usual conflict.
    pub fn new(shared: &Shared, aim: &Aim, lists: ColorLists, coloring: Vec<u32>, unit: f64) -> Self {
        let (colors, mut conflicts) = (lists.colors(), 0);
        let mut costs = vec![0; coloring.len() * colors];
        for (vertex, row) in costs.chunks_mut(colors).enumerate() {
            shared.instance.for_edges(vertex, |other, weight| row[coloring[other] as usize] += weight as i64);
            conflicts += row[coloring[vertex] as usize];
        }
        let excess = aim.restrictions.capacities.iter().flat_map(|capacities| {
            capacities
                .loads(&coloring)
                .into_iter()
                .zip(&capacities.limits)
                .map(|(load, &limit)| load as i64 - limit as i64)
        });
        let (excess, mean_size) = (excess.collect::<Vec<_>>(), shared.total_size.max(1) as f64 / coloring.len() as f64);
        let (conflicts, overload) = (conflicts / 2, excess.iter().map(|&excess| excess.max(0)).sum());
        let (fewest, penalty) =
            (if overload == 0 { conflicts } else { i64::MAX }, (FIRST_PENALTY * unit / mean_size) as f32);
        let allowances = MetropolisTable::get();
        Self {
            has_lists: !lists.is_full(),
            candidates: vec![0; colors],
            lists,
            coloring,
            costs,
            conflicts,
            excess,
            overload,
            penalty,
            mean_size,
            fewest,
            kept: None,
            next: 0,
            allowances,
        }
    }

    /// Where conflicts are not allowed either, the penalty rises only while there is none.
    pub fn adapt(&mut self, unit: f64, allows_conflicts: bool) {
        let factor = match self.overload {
            0 => 1.0 / PENALTY_STEP,
            _ if allows_conflicts || self.conflicts == 0 => PENALTY_STEP,
            _ => 1.0,
        };
        let [least, most] = PENALTIES.map(|penalty| penalty * unit / self.mean_size);
        self.penalty = (f64::from(self.penalty) * factor).clamp(least, most) as f32;
    }

    /// The change of the overload when this much goes from one color to another.
    #[inline]
    fn overload_change(&self, from: usize, to: usize, size: i64) -> i64 {
        let (from, to) = (self.excess[from], self.excess[to]);
        (from - size).max(0) - from.max(0) + (to + size).max(0) - to.max(0)
    }

    /// One step, for the next vertex in turn.
    #[inline(always)]
    pub fn offer(&mut self, shared: &Shared, temperature: f32, random: &mut Random, turn: &mut Turn) {
        self.next = if self.next + 1 == self.coloring.len() { 0 } else { self.next + 1 };
        let draw = random.bits();
        let (allowance, choice) = (self.allowances.at(temperature, draw), (draw >> 32) as u32);
        self.recolor(shared, allowance, choice, turn);
        if !self.excess.is_empty() && draw >> 20 & SWAP_ODDS == 0 {
            let draw = random.bits();
            let partner = bits::scale((draw >> 32) as u32, self.coloring.len() as u32) as usize;
            self.swap(shared, partner, self.allowances.at(temperature, draw), turn);
        }
    }

    /// Gives the vertex any color, its own included, that costs at most `allowance` more than its own. This is slice
    /// sampling (Neal 2003): it has the equilibrium of Metropolis steps, and does the work of one for each color.
    #[inline(always)]
    fn recolor(&mut self, shared: &Shared, allowance: f32, choice: u32, turn: &mut Turn) {
        let (vertex, colors) = (self.next, self.lists.colors());
        let (row, from) = (&self.costs[vertex * colors..][..colors], self.coloring[vertex] as usize);
        let size = if self.excess.is_empty() { 0 } else { shared.instance.sizes[vertex] as i64 };
        let relief = self.excess.get(from).map_or(0, |&excess| excess.clamp(0, size));
        let limit = row[from].saturating_add((allowance + self.penalty * relief as f32) as i64);
        let mut count = 0;
        for (first, costs) in (0..).step_by(64).zip(row.chunks(64)) {
            let cheap = costs.iter().enumerate().fold(0, |all, (place, &cost)| all | u64::from(cost <= limit) << place);
            for place in bits::ones(cheap) {
                self.candidates[count] = first + place as u32;
                count += 1;
            }
        }
        turn.step(12 + colors as u32 / 3);
        if count > 1 && (size > 0 || self.has_lists) {
            let listed = std::mem::take(&mut count);
            for place in 0..listed {
                let to = self.candidates[place] as usize;
                let overload = if size == 0 || to == from { 0 } else { self.overload_change(from, to, size) };
                let is_cheap = (row[to] - row[from]) as f32 + self.penalty * overload as f32 <= allowance;
                self.candidates[count] = to as u32;
                count += usize::from(is_cheap && self.lists.allows(vertex, to));
            }
            turn.charge(5 * listed);
        }
        let to = self.candidates[bits::scale(choice, count as u32) as usize] as usize;
        if to != from {
            let overload = if size == 0 { 0 } else { self.overload_change(from, to, size) };
            self.accept(shared, [Some((vertex, to)), None], [row[to] - row[from], overload], turn);
        }
    }

    /// Offers the vertex and another each other's colors.
    #[inline]
    fn swap(&mut self, shared: &Shared, other: usize, allowance: f32, turn: &mut Turn) {
        let (instance, colors, vertex) = (&shared.instance, self.lists.colors(), self.next);
        let (from, to) = (self.coloring[vertex] as usize, self.coloring[other] as usize);
        let cost = |vertex: usize, color: usize| self.costs[vertex * colors + color];
        let mut change = cost(vertex, to) - cost(vertex, from) + cost(other, from) - cost(other, to);
        let overload = self.overload_change(from, to, instance.sizes[vertex] as i64 - instance.sizes[other] as i64);
        let is_cheap = |change: i64| change as f32 + self.penalty * overload as f32 <= allowance;
        turn.charge(12);
        // The edge between the two, which both have counted, weighs at most this.
        let most = cost(other, from).min(cost(vertex, to));
        if from == to || !is_cheap(change - 2 * most) {
            return;
        }
        if most > 0 && instance.graph.has_edge(vertex, other) {
            change -= 2 * instance.weight(vertex, other) as i64;
        }
        if is_cheap(change) && self.lists.allows(vertex, to) && self.lists.allows(other, from) {
            self.accept(shared, [Some((vertex, to)), Some((other, from))], [change, overload], turn);
        }
    }

    fn accept(
        &mut self,
        shared: &Shared,
        moves: [Option<(usize, usize)>; 2],
        [change, overload]: [i64; 2],
        turn: &mut Turn,
    ) {
        if self.kept.is_none() && self.fewest < i64::MAX && (change > 0 || overload > 0) {
            self.kept = Some(self.coloring.clone());
            turn.charge(self.coloring.len() / 4);
        }
        (self.conflicts, self.overload) = (self.conflicts + change, self.overload + overload);
        for (vertex, to) in moves.into_iter().flatten() {
            let (from, colors) =
                (std::mem::replace(&mut self.coloring[vertex], to as u32) as usize, self.lists.colors());
            shared.instance.for_edges(vertex, |other, weight| {
                self.costs[other * colors + from] -= weight as i64;
                self.costs[other * colors + to] += weight as i64;
            });
            if !self.excess.is_empty() {
                self.excess[from] -= shared.instance.sizes[vertex] as i64;
                self.excess[to] += shared.instance.sizes[vertex] as i64;
            }
            turn.charge(20 + 2 * shared.instance.graph.degrees()[vertex] as usize);
        }
        if self.overload == 0 && self.conflicts < self.fewest {
            (self.fewest, self.kept) = (self.conflicts, None);
        }
    }
}
