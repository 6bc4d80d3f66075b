//! A worker's harvest: the [legal walk](Walk) on a region, which keeps each maximal independent set of the
//! largest size that it has seen, and some of the size below. It goes on from each find, since large sets
//! come in families.
//!
//! The constants are chosen to bound memory and messages. They are not tuned.

use std::collections::HashMap;
use std::sync::Arc;

use crate::contract::{Report, Setup, Strategy, Turn, Work};
use crate::graph::Adjacency;
use crate::graph::{LocalVertex, Subgraph};
use crate::plans::extraction::SetBatch;
use crate::plans::extraction::{HarvestJob, key};
use crate::problems::clique::{TENURE, Walk};
use crate::simd::{Level, Limits, Simd, WalkPair, bits, dispatch};
use crate::util::Random;

/// Steps between two restarts. A set counts as found again only after one.
const RESTART_STEPS: u64 = 4000;
/// The least work between two looks at a set of the size below the largest, for each of its vertices.
/// Those are so common that listing them all would stall the walk.
const LESSER_INTERVAL: Work = 500;
/// The most vertices, with repeats, in the sets that the whole team sends for one task: of the largest size,
/// and of the one below. It fills the pool, and bounds the coordinator's work and each worker's memory.
const QUOTA: usize = 4 << 20;
/// A batch is sent this many times within the budget, and whenever it has `LARGEST_BATCH` sets.
const BATCHES: Work = 16;
const LARGEST_BATCH: usize = 5000;

pub(super) struct Harvest {
    graph: Arc<Adjacency>,
    region: Option<Subgraph>,
    level: Level,
    random: Random,
    walk: Walk,
    /// It takes the place of the walk while the region allows that.
    pair: Option<WalkPair>,
    /// Those of each walk.
    steps: u64,
    ceiling: usize,
    /// For each set, the run from a restart in which it was last found.
    seen: HashMap<u64, u64>,
    batch: SetBatch,
    batch_work: Work,
    work: Work,
    next_batch: Work,
    next_lesser: Work,
    /// What is left of this worker's part of the quota, for the two sizes.
    quotas: [usize; 2],
    set: Vec<u32>,
}

impl Harvest {
    pub fn new(
        graph: Arc<Adjacency>,
        region: Option<Subgraph>,
        HarvestJob { size, ceiling, budget }: HarvestJob,
        setup: Setup<'_>,
    ) -> Self {
        let walk = Walk::with_tenure(graph.order(), TENURE);
        Self {
            pair: walk.pair(),
            walk,
            graph,
            region,
            level: setup.level,
            random: setup.random,
            steps: 0,
            ceiling,
            seen: HashMap::new(),
            batch: SetBatch { size, ..SetBatch::default() },
            batch_work: budget / BATCHES,
            work: 0,
            next_batch: budget / BATCHES,
            next_lesser: 0,
            quotas: [QUOTA / setup.workers; 2],
            set: Vec::new(),
        }
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, turn: &mut Turn) {
        let adjacency = self.graph.clone();
        let graph = adjacency.matrix();
        while turn.running() {
            let (least, until_restart) = (self.least_size(turn), RESTART_STEPS - self.steps % RESTART_STEPS);
            let run = 2 * (self.steps / RESTART_STEPS);
            if let Some(pair) = &mut self.pair {
                if until_restart == RESTART_STEPS {
                    turn.work += pair.start(simd, graph, 0, &[]) + pair.start(simd, graph, 1, &[]);
                }
                let until_lesser =
                    self.next_lesser.checked_sub(self.work + turn.work).map(|work| work / pair.step_work());
                let steps = turn.steps_left(pair.step_work()).min(until_lesser.unwrap_or(u64::MAX));
                let limits =
                    Limits { rounds: until_restart.min(steps.div_ceil(2)), sizes: [least - 1; 2], record: usize::MAX };
                let rounds = pair.advance(simd, graph, &mut self.random, limits);
                turn.steps(2 * rounds, pair.step_work());
                self.steps += rounds;
                if pair.overflowed() {
                    (self.pair, self.steps) = (None, self.steps.next_multiple_of(RESTART_STEPS));
                }
                for walk in 0..2 {
                    let least = self.least_size(turn);
                    if let Some(pair) =
                        self.pair.as_ref().filter(|pair| pair.size(walk) >= least && !pair.can_grow(walk))
                    {
                        self.set.extend(bits::vertices(pair.members(walk)));
                        self.record_set(run + walk as u64, turn);
                    }
                }
            } else {
                if until_restart == RESTART_STEPS {
                    turn.charge(self.walk.restart(simd, graph, &[]));
                }
                self.steps += 1;
                self.walk.step(simd, graph, &mut self.random, usize::MAX);
                turn.step(self.walk.counters.step_work());
                if self.walk.counters.size() >= least && self.walk.counters.addable().is_empty() {
                    self.set.extend(self.walk.counters.members().vertices());
                    self.record_set(run, turn);
                }
            }
        }
    }

    /// The smallest sets that are wanted now.
    #[inline(always)]
    fn least_size(&self, turn: &Turn) -> usize {
        self.batch.size.saturating_sub(usize::from(self.work + turn.work >= self.next_lesser)).max(1)
    }

    /// Takes `set`, which is in the region's vertices, and leaves it empty.
    fn record_set(&mut self, run: u64, turn: &mut Turn) {
        if let Some(region) = &self.region {
            self.set.iter_mut().for_each(|vertex| *vertex = region.outer(LocalVertex(*vertex)).0);
        }
        let size = self.set.len();
        turn.charge(80 + 8 * size);
        let level = size.min(self.ceiling - 1);
        if level > self.batch.size {
            (self.batch.size, self.batch.finds) = (level, 0);
            self.quotas[0] = self.quotas[0].max(self.quotas[1]);
            self.batch.sets = self.batch.sets.iter().filter(|set| set.len() + 1 >= level).collect();
        }
        let quota = &mut self.quotas[self.batch.size - level];
        let last_seen = if *quota > 0 { self.seen.insert(key(&self.set), run) } else { None };
        if last_seen.is_none() && *quota > 0 {
            *quota = quota.saturating_sub(size);
            self.batch.sets.push(&self.set);
        }
        if level == self.batch.size {
            self.batch.finds += usize::from(last_seen != Some(run));
        } else {
            self.next_lesser = self.work + turn.work + LESSER_INTERVAL * size as Work;
        }
        self.set.clear();
    }
}

impl Strategy for Harvest {
    fn advance(&mut self, turn: &mut Turn) {
        dispatch!(self.level, |simd| self.search(simd, turn));
        if self.work == 0 {
            // For the region's matrix.
            turn.charge(self.graph.order().pow(2) / 8);
        }
        self.work += turn.work;
        if self.work >= self.next_batch || self.batch.sets.len() >= LARGEST_BATCH {
            self.next_batch = self.work + self.batch_work;
            let next = SetBatch { size: self.batch.size, ..SetBatch::default() };
            turn.report(Report::Message(std::mem::replace(&mut self.batch, next).into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::contract::Params;
    use crate::graph::samples;

    #[test]
    fn a_harvest_finds_every_largest_set_of_its_region() {
        for seed in 0..10 {
            let graph = samples::random(16, 0.4, seed);
            let members = |subset: u32| (0..16).filter(|vertex| subset >> vertex & 1 == 1).collect::<Vec<u32>>();
            let size = samples::largest_clique(&graph.complement());
            let independent =
                (0..1 << 16).map(members).filter(|set| set.len() == size && graph.edge_within(set).is_none());
            let expected: BTreeSet<Vec<u32>> =
                independent.map(|set| set.iter().map(|vertex| 3 * vertex).collect()).collect();
            let (region, params) = (Subgraph::of((0..16).map(|vertex| 3 * vertex)), Params::default());
            let (job, mut turn) =
                (HarvestJob { size: 0, ceiling: usize::MAX, budget: 1 }, Turn::new(2_000_000, u64::MAX));
            Harvest::new(Arc::new(graph), Some(region), job, Setup::alone(Level::available()[0], 1, &params))
                .advance(&mut turn);
            let [(_, Report::Message(message))] = &turn.reports[..] else { panic!("one batch") };
            let batch: Arc<SetBatch> = message.get().unwrap();
            assert_eq!(
                BTreeSet::from_iter(batch.sets.iter().filter(|set| set.len() >= size).map(<[u32]>::to_vec)),
                expected
            );
        }
    }
}
