//! A worker's harvest: the [legal walk](Walk) on a region, which keeps each maximal independent set of the
//! largest size that it has seen, and some of the size below. It goes on from each find, since large sets
//! come in families.

use std::collections::HashMap;
use std::sync::Arc;

use super::set_pool::key;
use crate::contract::{Elite, Report, SetBatch, Setup, Strategy, Turn, Work};
use crate::graph::Adjacency;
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
/// A batch is sent this many times within the budget, and whenever it has `LARGEST_CROP` sets.
const CROPS: Work = 16;
const LARGEST_CROP: usize = 5000;

pub(super) struct Harvest {
    graph: Arc<Adjacency>,
    region: Option<Arc<[u32]>>,
    level: Level,
    random: Random,
    walk: Walk,
    steps: u64,
    ceiling: usize,
    /// For each set, the restart in which it was last found.
    seen: HashMap<u64, u64>,
    batch: SetBatch,
    crop_work: Work,
    work: Work,
    next_crop: Work,
    next_lesser: Work,
    /// What is left of this worker's part of the quota, for the two sizes.
    quotas: [usize; 2],
    set: Vec<u32>,
}

impl Harvest {
    /// `size` is the largest below `ceiling` that is known to be there.
    pub fn new(
        graph: Arc<Adjacency>,
        region: Option<Arc<[u32]>>,
        [size, ceiling]: [usize; 2],
        budget: Work,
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
            crop_work: budget / CROPS,
            work: 0,
            next_crop: budget / CROPS,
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
                self.reap(turn);
            }
        }
    }

    fn reap(&mut self, turn: &mut Turn) {
        self.set.clear();
        let members = self.walk.counters.members().vertices();
        self.set.extend(members.map(|vertex| self.region.as_ref().map_or(vertex, |region| region[vertex as usize])));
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
        if self.work >= self.next_crop || self.batch.sets.len() >= LARGEST_CROP {
            self.next_crop = self.work + self.crop_work;
            let next = SetBatch { size: self.batch.size, ..SetBatch::default() };
            turn.report(Report::Sets(std::mem::replace(&mut self.batch, next)));
        }
    }

    fn retarget(&mut self, _: &Elite) {}
}
