//! Adaptive multistart tabu search (Wu 2013, chapter 2). It holds one vertex more than the best clique
//! has, and swaps a member with the most conflicts for an outsider with the fewest until none is left.
//! At a local optimum it now and then makes a much worse swap. After `depth` steps without fewer
//! conflicts it builds a new set from the vertices that have moved least.
//!
//! Departures: the size rises by one after each success instead of being given. A pair of the best
//! kind is drawn one end at a time, which saves listing the pairs. Aspiration considers only outsiders
//! that bring no conflict with them, since others hardly ever beat the best set.

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitMatrix, BitSet, Counters, Simd, TabuQueue, bits, outlined};
use crate::util::Random;

const DEPTH: Param = Param::derived(
    "amts.depth",
    "vertices times size",
    [1, 1 << 40],
    "Steps without fewer conflicts before a restart; the thesis uses 4 times the size for brock and san",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "amts",
        summary: "Tabu search at a fixed size, with constrained swaps and frequency-guided restarts",
        source: "Wu 2013, chapter 2",
        params: &[&DEPTH],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Amts>,
    start_weighted: None,
};

/// The tenures count at most this many conflicts (section 2.1.2.5).
const TENURE_CAP: usize = 10;
/// The largest chance of a diversifying move (section 2.1.2.4).
const DIVERSIFICATION_CAP: f64 = 0.1;
/// Random vertices that are tried for a diversifying move, of which about half qualify. All fail once in 65,536 times.
const DIVERSIFICATION_TRIES: usize = 16;

struct Amts {
    counters: Counters,
    /// The pairs of members that conflict, and for each member how many it is in.
    pairs: Vec<[u32; 2]>,
    conflict_counts: Vec<u32>,
    /// The fewest pairs since the restart.
    fewest: usize,
    depth: Option<u64>,
    steps_left: u64,
    moves: Vec<u64>,
    /// The step from which each member may leave.
    held_until: Vec<u64>,
    now: u64,
    tabu: TabuQueue,
    entrants: BitSet,
    list: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Swap {
    entering: usize,
    leaving: usize,
    /// The conflicting pairs after it.
    pairs: usize,
}

impl Method for Amts {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let order = problem.conflicts.order();
        Self {
            counters: Counters::new(order),
            pairs: Vec::new(),
            conflict_counts: vec![0; order],
            fewest: 0,
            depth: setup.params.given(&DEPTH).map(|depth| depth as u64),
            steps_left: 0,
            moves: vec![0; order],
            held_until: vec![0; order],
            now: 0,
            tabu: TabuQueue::new(order as u32),
            entrants: BitSet::empty(order),
            list: Vec::new(),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() && context.exchange.best() < graph.order() {
            if self.steps_left == 0 {
                self.restart(simd, graph, context);
            }
            if self.counters.size() <= context.exchange.best() {
                self.grow(simd, graph, context);
                self.fewest = usize::MAX;
            } else {
                self.swap(simd, graph, context);
                self.steps_left -= 1;
            }
            context.turn.step(3 * self.counters.step_work());
            if self.pairs.len() < self.fewest {
                self.fewest = self.pairs.len();
                self.steps_left = self.depth.unwrap_or((graph.order() * self.counters.size()) as u64);
            }
            if context.exchange.wants(self.counters.size().saturating_sub(self.pairs.len())) {
                context.exchange.record(self.without_conflicts(), context.turn);
            }
        }
    }
}

impl Amts {
    /// The members, without the second end of each conflict.
    #[cold]
    fn without_conflicts(&self) -> Vec<u32> {
        let mut clique = self.counters.members().to_list();
        clique.retain(|&member| self.pairs.iter().all(|pair| pair[1] != member));
        clique
    }

    #[inline(always)]
    fn restart<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        outlined!(simd, {
            if self.moves.iter().all(|&moves| moves > context.exchange.best() as u64 + 1) {
                self.moves.fill(0);
            }
            let clique = context.exchange.restart_from(context.turn).unwrap_or_default();
            context.turn.charge(self.counters.load(simd, graph, &clique));
            self.pairs.drain(..).flatten().for_each(|end| self.conflict_counts[end as usize] = 0);
            self.tabu.clear();
            self.steps_left = 1;
        })
    }

    /// Adds an outsider with the fewest conflicts; of those, one that has moved least.
    #[inline(always)]
    fn grow<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        outlined!(simd, {
            self.entrants.assign(self.counters.all());
            self.entrants.subtract(self.counters.members());
            self.counters.conflicts().keep_least(simd, &mut self.entrants);
            context.turn.charge(2 * bits::count(&self.entrants));
            let entering = context.random.best_by(bits::iter(&self.entrants), |&vertex| !self.moves[vertex]);
            let entering = entering.expect("the set is not the whole graph");
            self.counters.add(simd, graph, entering);
            self.list_conflicts(simd, graph, entering);
        })
    }

    /// Lists the conflicts of a new member.
    #[inline(always)]
    fn list_conflicts<S: Simd>(&mut self, simd: S, graph: &BitMatrix, member: usize) {
        self.list.clear();
        bits::list_common(simd, graph.row(member), self.counters.members(), &mut self.list);
        self.conflict_counts[member] = self.list.len() as u32;
        for &neighbor in &self.list {
            self.conflict_counts[neighbor as usize] += 1;
            self.pairs.push([member as u32, neighbor]);
        }
    }

    #[inline(always)]
    fn swap<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        let mut swap = self.best_swap(simd, graph, context.random);
        if swap.is_none_or(|swap| swap.pairs >= self.fewest) {
            swap = self.aspiring_swap(simd, graph, context.random).or(swap);
        }
        let chance = ((self.pairs.len() + 2) as f64 / graph.order() as f64).min(DIVERSIFICATION_CAP);
        if swap.is_none_or(|swap| context.random.chance(chance) && swap.pairs >= self.pairs.len()) {
            swap = self.diversifying_swap(simd, graph, context).or(swap);
        }
        self.now += 1;
        for expired in self.tabu.tick() {
            self.counters.reopen(expired as usize);
        }
        let Some(Swap { entering, leaving, pairs }) = swap else { return self.counters.refresh(simd) };
        let (base, spread) = (pairs.min(TENURE_CAP), (self.counters.size() / 40).max(6));
        self.tabu.schedule(leaving as u32, (base + context.random.below(spread)).saturating_sub(1));
        self.held_until[entering] = self.now + (base * 6 / 10 + context.random.below(spread * 6 / 10)) as u64;
        self.moves[entering] += 1;
        self.moves[leaving] += 1;
        self.counters.swap(simd, graph, entering, leaving);
        for pair in self.pairs.extract_if(.., |pair| pair.contains(&(leaving as u32))) {
            pair.into_iter().for_each(|end| self.conflict_counts[end as usize] -= 1);
        }
        self.list_conflicts(simd, graph, entering);
        debug_assert_eq!(self.pairs.len(), pairs);
    }

    /// The constrained neighborhood (section 2.1.2.2), where a pair that conflicts is best.
    #[inline(always)]
    fn best_swap<S: Simd>(&mut self, simd: S, graph: &BitMatrix, random: &mut Random) -> Option<Swap> {
        let counters = &self.counters;
        let (least, entrants) = if !counters.addable().is_empty() {
            (0, counters.addable().set())
        } else if !counters.swappable().is_empty() {
            (1, counters.swappable().set())
        } else {
            self.entrants.assign(counters.open());
            (counters.conflicts().keep_least(simd, &mut self.entrants) as usize, &self.entrants)
        };
        let may_leave = |member: &u32| self.held_until[*member as usize] <= self.now;
        let ends = self.pairs.as_flattened().iter().copied().filter(may_leave);
        let most = ends.clone().map(|end| self.conflict_counts[end as usize]).max().unwrap_or(0);
        self.list.clear();
        if most > 0 {
            self.list.extend(ends.filter(|&end| self.conflict_counts[end as usize] == most));
        } else {
            self.list.extend(counters.members().vertices().filter(may_leave));
        }
        let (first, pairs) = (random.below(self.list.len()), self.pairs.len() + least - most as usize);
        for leaving in self.list[first..].iter().chain(&self.list[..first]).map(|&member| member as usize) {
            if let Some(entering) = bits::pick_common(simd, graph.row(leaving), entrants, random.bits()) {
                return Some(Swap { entering, leaving, pairs: pairs - 1 });
            }
        }
        let entering = bits::pick_common(simd, entrants, entrants, random.bits())?;
        Some(Swap { entering, leaving: *self.list.get(first)? as usize, pairs })
    }

    /// A swap, tabu or not, that leaves fewer pairs than any set since the restart.
    #[inline(always)]
    fn aspiring_swap<S: Simd>(&mut self, simd: S, graph: &BitMatrix, random: &mut Random) -> Option<Swap> {
        let mut listed = false;
        for leaving in self.pairs.as_flattened().iter().map(|&end| end as usize) {
            let pairs = self.pairs.len() - self.conflict_counts[leaving] as usize;
            if pairs < self.fewest {
                if !std::mem::replace(&mut listed, true) {
                    self.counters.outsiders_with_at_most_one(simd, &mut self.entrants);
                }
                if let Some(entering) = bits::pick_common(simd, graph.row(leaving), &self.entrants, random.bits()) {
                    return Some(Swap { entering, leaving, pairs });
                }
            }
        }
        None
    }

    /// A random member for an outsider with fewer neighbors in the set than the density gives.
    #[inline(always)]
    fn diversifying_swap<S: Simd>(&self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) -> Option<Swap> {
        outlined!(simd, {
            let (counters, size) = (&self.counters, self.counters.size());
            let usual = size - (size as f64 * (1.0 - context.conflicts.density())) as usize;
            let count = |vertex| counters.conflicts().get(vertex) as usize;
            let mut tries = (0..DIVERSIFICATION_TRIES).map(|_| context.random.below(graph.order()));
            let entering = tries.find(|&vertex| !counters.members().contains(vertex) && count(vertex) > usual)?;
            let leaving = bits::pick_common(simd, counters.all(), counters.members(), context.random.bits())?;
            let pairs = self.pairs.len() + count(entering) - count(leaving) - usize::from(graph.get(entering, leaving));
            Some(Swap { entering, leaving, pairs })
        })
    }
}
