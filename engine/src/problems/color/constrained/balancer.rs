//! Annealing on the loads of a coloring without conflicts, by Kempe chains.
//!
//! Two classes fall into connected chains, and the vertices of any chain can trade their two colors without a conflict. A
//! single vertex that moves is a chain too. A step finds the chains of two classes, and offers each a trade, alone and
//! together with another. The energy is the sum of the squares of the loads above a level.

use std::sync::Arc;

use super::{Objective, Shared};
use crate::contract::Turn;
use crate::problems::color::ColorLists;
use crate::problems::color::restrictions::Restrictions;
use crate::util::{MetropolisTable, Random};

// These values were chosen, and checked on the Toronto timetables.
/// The steps of the first cooling for each color, and the factor for each further one.
const FIRST_COOLING: f64 = 40.0;
const GROWTH: f64 = 1.15;
/// The square root of the temperature at the end of a cooling, in units of size. At the start it is up to this part of
/// the largest size.
const COLD: f64 = 0.4;
const HOT: f64 = 0.5;

struct Chain {
    /// Its places in `vertices`.
    members: std::ops::Range<usize>,
    /// The load that a trade takes from the first class to the second.
    shift: i64,
    is_traded: bool,
}

pub(super) struct Balancer {
    shared: Arc<Shared>,
    lists: Option<Arc<ColorLists>>,
    coloring: Vec<u32>,
    classes: Vec<Vec<u32>>,
    loads: Vec<i64>,
    /// What the loads must keep to, how many do not, and the level above which each has an energy.
    limits: Vec<i64>,
    overloaded: usize,
    levels: Vec<i64>,
    length: f64,
    steps_left: u64,
    temperature: f64,
    cooling: f64,
    vertices: Vec<u32>,
    chains: Vec<Chain>,
    is_reached: Vec<bool>,
}

impl Balancer {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            lists: None,
            coloring: Vec::new(),
            classes: Vec::new(),
            loads: Vec::new(),
            limits: Vec::new(),
            overloaded: 0,
            levels: Vec::new(),
            length: FIRST_COOLING,
            steps_left: 0,
            temperature: 0.0,
            cooling: 1.0,
            vertices: Vec::new(),
            chains: Vec::new(),
            is_reached: Vec::new(),
        }
    }

    /// Begins a cooling, which is longer than the last. The restrictions have capacities.
    pub fn load(&mut self, coloring: &[u32], restrictions: &Restrictions, random: &mut Random) {
        let capacities = restrictions.capacities.as_ref().expect("there is something to balance");
        (self.lists, self.coloring, self.is_reached) =
            (restrictions.lists.clone(), coloring.to_vec(), vec![false; coloring.len()]);
        self.classes = vec![Vec::new(); capacities.limits.len()];
        coloring.iter().zip(0..).for_each(|(&color, vertex)| self.classes[color as usize].push(vertex));
        self.loads = capacities.loads(coloring).into_iter().map(|load| load as i64).collect();
        self.limits = capacities.limits.iter().map(|&limit| limit as i64).collect();
        self.levels.clone_from(&self.limits);
        // Aiming at the bound takes long strides, but misleads where a few classes cannot come near it.
        if self.shared.instance.objective == Objective::Load && random.chance(0.7) {
            self.levels.iter_mut().for_each(|level| *level = (*level).min(self.shared.least_value as i64));
        }
        self.lower_limits(i64::MAX);
        let largest = capacities.sizes.iter().copied().max().unwrap_or(0) as f64;
        let (hot, steps) =
            (random.between([2.0 * COLD, (HOT * largest).max(2.0 * COLD)]), self.length * self.loads.len() as f64);
        (self.temperature, self.cooling, self.steps_left) =
            (hot * hot, libm::pow(COLD / hot, 2.0 / steps), steps as u64);
        self.length *= GROWTH;
    }

    fn lower_limits(&mut self, ceiling: i64) {
        self.limits.iter_mut().chain(&mut self.levels).for_each(|limit| *limit = ceiling.min(*limit));
        self.overloaded = self.loads.iter().zip(&self.limits).filter(|(load, limit)| load > limit).count();
    }

    /// Returns the last coloring of the turn that was within the limits, and whether the cooling is over. It ends at such
    /// a coloring, unless the load is minimized: then the limits fall below it.
    pub fn run(&mut self, random: &mut Random, turn: &mut Turn) -> (Option<Vec<u32>>, bool) {
        let (colors, mut found) = (self.loads.len(), None);
        while turn.running() && self.steps_left > 0 {
            let mut first = random.below(colors);
            // Half of the steps begin at the fullest of a few classes.
            for other in (0..4 * random.below(2)).map(|_| random.below(colors)) {
                first = if self.loads[other] - self.levels[other] > self.loads[first] - self.levels[first] {
                    other
                } else {
                    first
                };
            }
            let pair = [first, (first + 1 + random.below(colors - 1)) % colors];
            turn.step(50);
            if colors > 1 {
                turn.charge(self.find_chains(pair));
                self.trade(pair, random);
            }
            (self.steps_left, self.temperature) = (self.steps_left - 1, self.temperature * self.cooling);
            if self.overloaded == 0 {
                found = Some(self.coloring.clone());
                let heaviest = self.loads.iter().copied().max().unwrap_or(0);
                if self.shared.instance.objective != Objective::Load || heaviest <= self.shared.least_value as i64 {
                    self.steps_left = 0;
                }
                self.lower_limits(heaviest - 1);
            }
        }
        (found, self.steps_left == 0)
    }

    /// Lists the vertices of both classes chain by chain, and keeps the chains that the lists let trade. Returns the work.
    fn find_chains(&mut self, pair: [usize; 2]) -> usize {
        let (instance, mut work) = (&self.shared.instance, 0);
        self.vertices.clear();
        self.chains.clear();
        for &start in pair.iter().flat_map(|&color| &self.classes[color]) {
            if std::mem::replace(&mut self.is_reached[start as usize], true) {
                continue;
            }
            let (first, mut shift, mut may_trade) = (self.vertices.len(), 0, true);
            self.vertices.push(start);
            let mut done = first;
            while let Some(vertex) = self.vertices.get(done).map(|&vertex| vertex as usize) {
                let (is_first, size) = (self.coloring[vertex] as usize == pair[0], instance.sizes[vertex] as i64);
                let opposite = pair[usize::from(is_first)];
                shift += if is_first { size } else { -size };
                may_trade &= self.lists.as_ref().is_none_or(|lists| lists.allows(vertex, opposite));
                let (class, degree) = (&self.classes[opposite], instance.graph.degrees()[vertex] as usize);
                let mut reach = |other: u32| {
                    self.vertices
                        .extend((!std::mem::replace(&mut self.is_reached[other as usize], true)).then_some(other))
                };
                if let Some(matrix) = instance.graph.built_matrix().filter(|_| class.len() < degree) {
                    class.iter().filter(|&&other| matrix.get(vertex, other as usize)).for_each(|&other| reach(other));
                    work += 30 + 2 * class.len();
                } else {
                    let neighbors = instance.graph.lists().of(vertex).iter();
                    neighbors
                        .filter(|&&other| self.coloring[other as usize] as usize == opposite)
                        .for_each(|&other| reach(other));
                    work += 30 + 2 * degree;
                }
                done += 1;
            }
            self.chains.extend(may_trade.then_some(Chain { members: first..done, shift, is_traded: false }));
        }
        self.vertices.iter().for_each(|&vertex| self.is_reached[vertex as usize] = false);
        work
    }

    fn trade(&mut self, [a, b]: [usize; 2], random: &mut Random) {
        let excess = |load: i64, color: usize| ((load - self.levels[color]).max(0) as f64).powi(2);
        let (before, count, allowances) = ([self.loads[a], self.loads[b]], self.chains.len(), MetropolisTable::get());
        let energy = |shift: i64| excess(before[0] - shift, a) + excess(before[1] + shift, b);
        let (mut shift, mut present) = (0, energy(0));
        for offer in 0..2 * count {
            let (own, draw) = (random.below(count), random.bits());
            let other = Some(random.below(count)).filter(|&other| offer >= count && other != own);
            let change = self.chains[own].shift + other.map_or(0, |other| self.chains[other].shift);
            let next = energy(shift + change);
            if next - present <= self.temperature * f64::from(allowances.at(1.0, draw)) {
                (shift, present) = (shift + change, next);
                for place in other.into_iter().chain([own]) {
                    let chain = &mut self.chains[place];
                    (chain.shift, chain.is_traded) = (-chain.shift, !chain.is_traded);
                }
            }
        }
        for chain in self.chains.iter().filter(|chain| chain.is_traded) {
            self.vertices[chain.members.clone()]
                .iter()
                .for_each(|&vertex| self.coloring[vertex as usize] ^= (a ^ b) as u32);
        }
        for (color, change) in [(a, -shift), (b, shift)] {
            self.overloaded -= usize::from(self.loads[color] > self.limits[color]);
            self.loads[color] += change;
            self.overloaded += usize::from(self.loads[color] > self.limits[color]);
            self.classes[color].clear();
        }
        self.vertices.iter().for_each(|&vertex| self.classes[self.coloring[vertex as usize] as usize].push(vertex));
    }
}
