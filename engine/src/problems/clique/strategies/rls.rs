//! Reactive local search (Battiti and Protasi 1995). It adds a vertex if one is allowed, else drops
//! one. A vertex that has moved is prohibited for a period, which grows when a hashed history shows
//! that cliques repeat, and shrinks when they do not. Restarts begin at a vertex that has never moved.
//!
//! The paper's two variants (section 7) are parameters. Departure: the degrees among the candidates
//! and the gain of each drop are counted from bit masks when needed, not kept up to date.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, Counters, Simd, bits};
use crate::util::Random;

const DEGREES: Param = Param::choice(
    "rls.degrees",
    &["induced", "static"],
    "Prefer the vertex with most neighbors among the candidates, or in the whole graph",
);
const ASPIRATION: Param =
    Param::choice("rls.aspiration", &["off", "on"], "Add a prohibited vertex if it may lead to a new best clique");
// The defaults are the paper's A and B.
const RESTART: Param = Param::whole(
    "rls.restart",
    100,
    [1, 1_000_000],
    "Steps without a larger clique before a restart, for each of its vertices",
);
const CALM: Param = Param::whole(
    "rls.calm",
    10,
    [1, 1_000_000],
    "Steps before the prohibition shrinks, for each vertex of the best clique",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "rls",
        summary: "Add and drop moves with a prohibition period that reacts to cycles",
        source: "Battiti and Protasi 1995",
        params: &[&DEGREES, &ASPIRATION, &RESTART, &CALM],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Rls>,
    start_weighted: None,
};

const NEVER: i64 = i64::MIN / 2;

/// The keys are random already.
#[derive(Default)]
struct IdentityHasher(u64);

impl Hasher for IdentityHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

/// The prohibition period, and the memory that it reacts to (the paper's figure 4).
struct Reaction {
    period: i64,
    changed_at: i64,
    last_visits: HashMap<u64, i64, BuildHasherDefault<IdentityHasher>>,
    order: i64,
}

impl Reaction {
    fn new(order: usize) -> Self {
        Self { period: 1, changed_at: 0, last_visits: HashMap::default(), order: order as i64 }
    }

    fn reset(&mut self, now: i64) {
        (self.period, self.changed_at) = (1, now);
        self.last_visits.clear();
    }

    /// `calm` is how long the period may stay as it is before it shrinks.
    #[inline(always)]
    fn visit(&mut self, clique: u64, now: i64, calm: i64) {
        let change = (self.period / 10).max(1);
        if self.last_visits.insert(clique, now).is_some_and(|last| now - last < 2 * (self.order - 1)) {
            (self.period, self.changed_at) = ((self.period + change).min(self.order - 2).max(1), now);
        } else if now - self.changed_at > calm {
            (self.period, self.changed_at) = ((self.period - change).max(1), now);
        }
    }
}

struct Rls {
    counters: Counters,
    reaction: Reaction,
    static_degrees: bool,
    aspiration: bool,
    restart: i64,
    calm: i64,
    now: i64,
    /// The last restart or new best clique.
    fresh_at: i64,
    best: usize,
    last_moved: Vec<i64>,
    /// A random key for each vertex; a clique's hash is the exclusive or of its members' keys.
    keys: Vec<u64>,
    hash: u64,
    members: Vec<u32>,
    gains: Vec<u32>,
    list: Vec<u32>,
}

impl Method for Rls {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let (order, mut random) = (problem.conflicts.order(), setup.random.clone().fork());
        Self {
            counters: Counters::new(order),
            reaction: Reaction::new(order),
            static_degrees: setup.params.whole(&DEGREES) == 1,
            aspiration: setup.params.whole(&ASPIRATION) == 1,
            restart: setup.varied(&RESTART) as i64,
            calm: setup.params.whole(&CALM) as i64,
            now: 0,
            fresh_at: NEVER,
            best: 0,
            last_moved: vec![NEVER; order],
            keys: (0..order).map(|_| random.bits()).collect(),
            hash: 0,
            members: Vec::new(),
            gains: vec![0; order],
            list: Vec::new(),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            if self.now - self.fresh_at > self.restart * self.best as i64 {
                self.restart(simd, graph, context);
            }
            self.reaction.visit(self.hash, self.now, self.calm * self.best as i64);
            let vertex = if let Some(entering) = self.best_addition(graph, context) {
                self.counters.add(simd, graph, entering);
                self.members.push(entering as u32);
                context.record(&self.counters);
                entering
            } else {
                let place = self.best_drop(simd, graph, context.random);
                let leaving = self.members.swap_remove(place) as usize;
                self.counters.release(simd, graph, leaving);
                leaving
            };
            let looked_at = self.list.len() * (4 + graph.row(0).len()) + self.members.len();
            context.turn.step(2 * self.counters.step_work() + looked_at as u32);
            self.hash ^= self.keys[vertex];
            self.last_moved[vertex] = self.now;
            self.now += 1;
            if self.members.len() > self.best {
                (self.best, self.fresh_at) = (self.members.len(), self.now);
            }
        }
    }
}

impl Rls {
    #[inline(always)]
    fn is_allowed(&self, vertex: u32) -> bool {
        self.last_moved[vertex as usize] < self.now - self.reaction.period
    }

    #[inline(always)]
    fn restart<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        self.members = context.exchange.restart_from(context.turn).unwrap_or_default().to_vec();
        if self.members.is_empty() {
            let unmoved = (0..graph.order()).filter(|&vertex| self.last_moved[vertex] == NEVER);
            let seed = context.random.best_by(unmoved, |&vertex| !context.conflicts.degrees()[vertex]);
            let seed = seed.unwrap_or_else(|| context.random.below(graph.order()));
            self.last_moved[seed] = self.now - 1;
            self.members.push(seed as u32);
        }
        context.turn.charge(self.counters.load(simd, graph, &self.members) + graph.order());
        context.record(&self.counters);
        self.hash = self.members.iter().fold(0, |hash, &member| hash ^ self.keys[member as usize]);
        self.reaction.reset(self.now);
        (self.best, self.fresh_at) = (self.best.max(self.members.len()), self.now);
    }

    /// The allowed candidate with the most neighbors, which is the fewest conflicts.
    #[inline(always)]
    fn best_addition(&mut self, graph: &BitMatrix, context: &mut Context<'_>) -> Option<usize> {
        self.counters.addable().list(&mut self.list);
        let (mut allowed, mut any) = (None, None);
        for &vertex in &self.list {
            let conflicts = match self.static_degrees {
                true => context.conflicts.degrees()[vertex as usize] as usize,
                false => bits::count_common(graph.row(vertex as usize), self.counters.addable().set()),
            };
            let ranked = Some((!conflicts, context.random.bits() as u32, vertex as usize));
            any = any.max(ranked);
            if self.is_allowed(vertex) {
                allowed = allowed.max(ranked);
            }
        }
        let (rank, _, vertex) = any?;
        let within_reach = self.members.len() + self.list.len().saturating_sub(!rank) > self.best;
        let aspires = self.aspiration && allowed.is_none_or(|(allowed_rank, ..)| rank > allowed_rank && within_reach);
        if aspires || allowed.is_none() && self.members.is_empty() {
            Some(vertex)
        } else {
            allowed.map(|(.., vertex)| vertex)
        }
    }

    /// The place of the allowed member whose leaving frees the most candidates, or of any member.
    #[inline(always)]
    fn best_drop<S: Simd>(&mut self, simd: S, graph: &BitMatrix, random: &mut Random) -> usize {
        self.counters.swappable().list(&mut self.list);
        for &vertex in &self.list {
            self.gains[self.counters.conflicting_member(simd, graph, vertex as usize)] += 1;
        }
        let mut best = 0;
        for (place, &member) in self.members.iter().enumerate() {
            let gain = std::mem::take(&mut self.gains[member as usize]);
            let rank = if self.is_allowed(member) { u64::from(gain) + 1 } else { 0 };
            best = best.max(rank << 40 | random.bits() >> 44 << 20 | place as u64);
        }
        (best & 0xf_ffff) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forced_cycle_lengthens_the_prohibition_and_fresh_cliques_shorten_it() {
        let mut reaction = Reaction::new(100);
        (0..12).for_each(|now| reaction.visit(now as u64 % 4, now, 50));
        assert_eq!(reaction.period, 9, "each of eight repeats adds one");
        (12..300).for_each(|now| reaction.visit(now as u64 % 4, now, 50));
        assert_eq!(reaction.period, 98, "two moves stay allowed");
        (300..=350).for_each(|now| reaction.visit(now as u64, now, 50));
        assert_eq!(reaction.period, 89, "it shrinks by a tenth after a calm stretch");
        reaction.visit(300, 300 + 2 * 99, 1000);
        assert_eq!(reaction.period, 89, "a long cycle is no sign of a trap");
    }
}
