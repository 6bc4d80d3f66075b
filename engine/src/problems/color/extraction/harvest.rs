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
use crate::simd::{Level, Simd, dispatch};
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
    steps: u64,
    ceiling: usize,
    /// For each set, the restart in which it was last found.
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
        Self {
            walk: Walk::with_tenure(graph.order(), TENURE),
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
            if self.steps.is_multiple_of(RESTART_STEPS) {
                turn.charge(self.walk.restart(simd, graph, &[]));
            }
            self.steps += 1;
            self.walk.step(simd, graph, &mut self.random, usize::MAX);
            turn.step(self.walk.counters.step_work());
            let size = self.walk.counters.size();
            let wanted =
                size >= self.batch.size || size + 1 == self.batch.size && self.work + turn.work >= self.next_lesser;
            if wanted && size > 0 && self.walk.counters.addable().is_empty() {
                self.record_set(turn);
            }
        }
    }

    fn record_set(&mut self, turn: &mut Turn) {
        self.set.clear();
        let members = self.walk.counters.members().vertices();
        self.set.extend(
            members.map(|vertex| self.region.as_ref().map_or(vertex, |region| region.outer(LocalVertex(vertex)).0)),
        );
        let (size, restart) = (self.set.len(), self.steps / RESTART_STEPS);
        turn.charge(80 + 8 * size);
        let level = size.min(self.ceiling - 1);
        if level > self.batch.size {
            (self.batch.size, self.batch.finds) = (level, 0);
            self.quotas[0] = self.quotas[0].max(self.quotas[1]);
            self.batch.sets = self.batch.sets.iter().filter(|set| set.len() + 1 >= level).collect();
        }
        let quota = &mut self.quotas[self.batch.size - level];
        let last_seen = if *quota > 0 { self.seen.insert(key(&self.set), restart) } else { None };
        if last_seen.is_none() && *quota > 0 {
            *quota = quota.saturating_sub(size);
            self.batch.sets.push(&self.set);
        }
        if level == self.batch.size {
            self.batch.finds += usize::from(last_seen != Some(restart));
        } else {
            self.next_lesser = self.work + turn.work + LESSER_INTERVAL * size as Work;
        }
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
