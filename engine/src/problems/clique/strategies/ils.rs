//! Iterated local search with 2-improvements (ARW; Andrade, Resende and Werneck 2012), on adjacency
//! arrays. The local search adds free vertices, and replaces one member by two outsiders while it can.
//! Each iteration first forces an outsider in, or rarely a few close together. A smaller set is kept
//! only by chance, and only after as many iterations without gain as the set has vertices.
//!
//! Departure: it restarts when it has long found no larger set, without which most runs miss the best set
//! of MANN_a45. A step is one iteration, and a rejected one is undone from a log of its moves. With weights
//! it takes [another form](super::push).

use super::push::Push;
use crate::contract::{Param, Score, Setup, StrategyInfo};
use crate::graph::Lists;
use crate::problems::clique::construction;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Simd;
use crate::util::{Random, SparseSet};

const SAMPLE: Param = Param::whole(
    "ils.sample",
    4,
    [1, 1000],
    "Outsiders drawn, of which the one that has been out longest is forced in",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "ils",
        summary: "Iterated local search that replaces one vertex by two, for sparse conflicts",
        source: "Andrade, Resende and Werneck 2012",
        params: &[&SAMPLE],
        elites_wanted: 1,
    },
    needs_matrix: false,
    start: start::<Ils>,
    start_weighted: Some(start::<Push>),
};

/// The first restart comes after this many iterations for each vertex without a larger set, and each
/// later one waits longer by one part in this many. Chosen, not measured, as was `ils.sample`.
const FIRST_DEPTH: u64 = 4;
const DEPTH_GROWTH: u64 = 16;

struct Ils {
    sample: usize,
    members: SparseSet,
    free: SparseSet,
    /// For each vertex: its neighbors in the set, and their exclusive or, which names a sole one.
    tightness: Vec<u32>,
    neighbor_xor: Vec<u32>,
    /// Members that may allow a 2-improvement.
    candidates: SparseSet,
    left_at: Vec<u64>,
    now: u64,
    /// When the set last grew or was allowed to shrink.
    changed_at: u64,
    /// The largest size since the restart, and when the next restart is due.
    best: usize,
    restart_at: u64,
    depth: u64,
    /// After a restart, the vertices that have yet to be flipped, last first. It is none once the set has been improved.
    flips: Option<Vec<u32>>,
    undo_log: Vec<u32>,
    list: Vec<u32>,
    work: usize,
}

impl Method for Ils {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let order = problem.conflicts.order();
        let mut free = SparseSet::new(order);
        (0..order).for_each(|vertex| free.insert(vertex));
        Self {
            sample: setup.params.whole(&SAMPLE),
            members: SparseSet::new(order),
            free,
            tightness: vec![0; order],
            neighbor_xor: vec![0; order],
            candidates: SparseSet::new(order),
            left_at: vec![0; order],
            now: 0,
            changed_at: 0,
            best: 0,
            restart_at: 0,
            depth: FIRST_DEPTH * order as u64,
            flips: None,
            undo_log: Vec::new(),
            list: Vec::new(),
            work: 0,
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, _: S, context: &mut Context<'_>) {
        self.search(context);
    }
}

impl Ils {
    fn search(&mut self, context: &mut Context<'_>) {
        let graph = context.conflicts.lists();
        // Copying a large set takes longer than improving it, so only a set that is about to shrink is recorded.
        let mut unrecorded = false;
        while context.turn.running() && self.members.len() < graph.order() {
            let before = self.members.len();
            self.undo_log.clear();
            if self.flips.is_some() || self.now >= self.restart_at {
                self.restart(graph, context);
                continue;
            }
            let forced = self.perturb(graph, context.random);
            self.improve(graph, Some(forced), context.random);
            self.improve(graph, None, context.random);
            self.now += 1;
            let size = self.members.len();
            if size > self.best {
                (self.best, self.restart_at) = (size, self.now + self.depth);
            }
            if size > before {
                (self.changed_at, unrecorded) = (self.now, true);
            } else if size < before {
                let (loss, deficit) = ((before - size) as f64, (self.best - size) as f64);
                let accepted =
                    self.now - self.changed_at > before as u64 && context.random.chance(1.0 / (1.0 + loss * deficit));
                if accepted && !unrecorded {
                    self.changed_at = self.now;
                } else {
                    self.undo(graph);
                    if accepted && std::mem::take(&mut unrecorded) {
                        self.record(context);
                    }
                }
            }
            context.turn.step(30);
            self.charge(context);
        }
        if self.members.len() == graph.order() || context.exchange.is_due(self.members.len(), context.turn) {
            self.record(context);
        }
    }

    fn record(&self, context: &mut Context<'_>) {
        if context.exchange.wants(self.members.len()) {
            context.exchange.record(self.members.to_vec(), context.turn);
        }
    }

    fn charge(&mut self, context: &mut Context<'_>) {
        context.turn.charge(2 * std::mem::take(&mut self.work));
    }

    /// Starts from a greedy set, and later from an elite if that is larger, or else from a random set. On a large
    /// graph that takes many turns.
    fn restart(&mut self, graph: &Lists, context: &mut Context<'_>) {
        let mut flips = self.flips.take().unwrap_or_else(|| {
            self.record(context);
            context.exchange.conclude(&self.members, context.turn);
            let elite = context.exchange.take_elite(self.best as Score + 1, context.turn);
            let greedy = || (self.now == 0).then(|| construction::by_static_degree(context.conflicts).into());
            [elite.or_else(greedy).as_deref().unwrap_or_default(), &self.members].concat()
        });
        while context.turn.running() {
            self.undo_log.clear();
            if let Some(vertex) = flips.pop() {
                self.flip(graph, vertex as usize);
            } else if !self.climb(graph, None, context.random) {
                self.record(context);
                self.depth += self.depth / DEPTH_GROWTH;
                (self.best, self.changed_at, self.restart_at) = (self.members.len(), self.now, self.now + self.depth);
                return;
            }
            self.charge(context);
        }
        self.flips = Some(flips);
    }

    /// Moves a vertex into the set or out of it.
    fn flip(&mut self, graph: &Lists, vertex: usize) {
        let entering = !self.members.has(vertex);
        debug_assert_eq!(self.tightness[vertex], 0, "the set stays independent");
        self.members.set(vertex, entering);
        self.candidates.set(vertex, entering);
        self.free.set(vertex, !entering);
        self.left_at[vertex] = self.now;
        self.undo_log.push(vertex as u32);
        self.work += 8 + graph.of(vertex).len();
        for neighbor in graph.of(vertex).iter().map(|&neighbor| neighbor as usize) {
            self.neighbor_xor[neighbor] ^= vertex as u32;
            self.tightness[neighbor] = self.tightness[neighbor].wrapping_add_signed(if entering { 1 } else { -1 });
            match (self.tightness[neighbor], entering) {
                (0, _) => self.free.insert(neighbor),
                (1, true) => self.free.remove(neighbor),
                (1, false) => self.candidates.insert(self.neighbor_xor[neighbor] as usize),
                _ => {}
            }
        }
    }

    fn undo(&mut self, graph: &Lists) {
        while let Some(vertex) = self.undo_log.pop() {
            self.flip(graph, vertex as usize);
            self.undo_log.pop();
        }
        self.candidates.clear();
    }

    fn force(&mut self, graph: &Lists, vertex: usize) {
        for &neighbor in graph.of(vertex) {
            if self.members.has(neighbor as usize) {
                self.flip(graph, neighbor as usize);
            }
        }
        if !self.members.has(vertex) {
            self.flip(graph, vertex);
        }
    }

    /// Forces in an outsider and returns it. With a chance of one in twice the size, more follow it from
    /// two edges away, each with half the chance of the one before.
    fn perturb(&mut self, graph: &Lists, random: &mut Random) -> usize {
        let outsiders =
            std::iter::repeat_with(|| random.below(graph.order())).filter(|&vertex| !self.members.has(vertex));
        let mut forced =
            outsiders.take(self.sample).min_by_key(|&vertex| self.left_at[vertex]).expect("there is an outsider");
        self.force(graph, forced);
        let mut more = random.below(2 * self.members.len()) == 0;
        while more && !graph.of(forced).is_empty() {
            let between = random.pick(graph.of(forced)) as usize;
            forced = random.pick(graph.of(between)) as usize;
            self.force(graph, forced);
            more = random.chance(0.5);
        }
        forced
    }

    /// Climbs to a local optimum without removing `protected`, which stays a candidate.
    fn improve(&mut self, graph: &Lists, protected: Option<usize>, random: &mut Random) {
        while self.climb(graph, protected, random) {}
        protected.into_iter().for_each(|member| self.candidates.insert(member));
    }

    /// Adds a free vertex or tries a candidate, and says whether there was either.
    fn climb(&mut self, graph: &Lists, protected: Option<usize>, random: &mut Random) -> bool {
        if !self.free.is_empty() {
            self.flip(graph, random.pick(&self.free) as usize);
        } else if self.candidates.is_empty() {
            return false;
        } else {
            let member = random.pick(&self.candidates) as usize;
            self.candidates.remove(member);
            if Some(member) != protected
                && let Some(pair) = self.two_improvement(graph, member, random)
            {
                [member, pair[0], pair[1]].into_iter().for_each(|vertex| self.flip(graph, vertex));
            }
        }
        true
    }

    /// Two neighbors of the member that have no other neighbor in the set, and are not adjacent.
    fn two_improvement(&mut self, graph: &Lists, member: usize, random: &mut Random) -> Option<[usize; 2]> {
        self.list.clear();
        self.list.extend(graph.of(member).iter().filter(|&&neighbor| self.tightness[neighbor as usize] == 1));
        self.work += 4 + graph.of(member).len() / 2 + 2 * self.list.len() * self.list.len().min(32);
        let (before, after) = self.list.split_at(random.below(self.list.len()));
        after.iter().chain(before).find_map(|&a| {
            let b = self.list.iter().find(|&&b| b != a && graph.of(a as usize).binary_search(&b).is_err())?;
            Some([a as usize, *b as usize])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::problems::clique::method::run_alone;

    #[test]
    fn after_each_iteration_no_vertex_can_join_and_no_member_can_be_replaced_by_two() {
        let problem = CliqueProblem::new(samples::random(70, 0.08, 1).into(), None, None);
        let graph = &problem.conflicts;
        run_alone(&problem, 500, |ils: &Ils| {
            let blockers = |vertex: usize| ils.members.iter().filter(move |&&own| graph.has_edge(vertex, own as usize));
            let outsiders = || (0..70).filter(|&vertex| !ils.members.has(vertex));
            assert!(outsiders().all(|vertex| blockers(vertex).count() > 0));
            for member in ils.members.iter() {
                let tight = outsiders().filter(|&vertex| blockers(vertex).eq([member])).map(|vertex| vertex as u32);
                assert_eq!(graph.gap_within(&tight.collect::<Vec<_>>()), None);
            }
        });
    }
}
