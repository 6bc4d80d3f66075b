//! A coloring with weighted conflicts and overloads, and the Metropolis step of the [`penalty`](super::penalty) strategy.

use super::Shared;
use super::aim::Aim;
use crate::contract::Turn;
use crate::problems::color::ColorLists;
use crate::simd::bits;
use crate::util::{MetropolisTable, Random};

// These values were chosen, not measured.
/// The factor by which the penalty changes, and its range for a vertex of mean size, in weights of a conflict.
const PENALTY_STEP: f64 = 1.02;
const PENALTIES: [f64; 2] = [0.05, 1e4];

pub(super) struct WeightedTable {
    lists: ColorLists,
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
        let (fewest, penalty) = (if overload == 0 { conflicts } else { i64::MAX }, (unit / mean_size) as f32);
        let allowances = MetropolisTable::get();
        Self {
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
    #[inline]
    pub fn offer(&mut self, shared: &Shared, temperature: f32, random: &mut Random, turn: &mut Turn) {
        let (instance, colors, draw) = (&shared.instance, self.lists.colors(), random.bits());
        self.next = if self.next + 1 == self.coloring.len() { 0 } else { self.next + 1 };
        let (vertex, allowance, high) = (self.next, self.allowances.at(temperature, draw), (draw >> 32) as u32);
        let has_capacities = !self.excess.is_empty();
        let partner =
            (has_capacities && draw >> 20 & 1 == 1).then(|| bits::scale(high, self.coloring.len() as u32) as usize);
        let (from, to) = (
            self.coloring[vertex] as usize,
            partner.map_or(bits::scale(high, colors as u32), |other| self.coloring[other]) as usize,
        );
        let mut change = self.costs[vertex * colors + to] - self.costs[vertex * colors + from];
        turn.step(if has_capacities { 12 } else { 5 });
        let mut overload = 0;
        if has_capacities {
            let mut size = instance.sizes[vertex] as i64;
            if let Some(other) = partner {
                let (own, theirs) = (self.costs[other * colors + from], self.costs[other * colors + to]);
                (change, size) = (change + own - theirs, size - instance.sizes[other] as i64);
                // The edge between the two, which both have counted, weighs at most this.
                let most = own.min(self.costs[vertex * colors + to]);
                if (change - 2 * most) as f32 + self.penalty * self.overload_change(from, to, size) as f32 > allowance {
                    return;
                }
                if most > 0 && instance.graph.has_edge(vertex, other) {
                    change -= 2 * instance
                        .weights
                        .get(instance.graph.lists().place_of(vertex, other))
                        .map_or(1, |&weight| weight as i64);
                }
            }
            overload = self.overload_change(from, to, size);
        }
        let is_listed = |vertex, color| self.lists.allows(vertex, color);
        if change as f32 + self.penalty * overload as f32 > allowance || from == to || !is_listed(vertex, to) {
            return;
        }
        if partner.is_none_or(|other| is_listed(other, from)) {
            self.accept(shared, [Some((vertex, to)), partner.map(|other| (other, from))], [change, overload], turn);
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
