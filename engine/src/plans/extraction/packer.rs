//! A worker's packer for small or hurried jobs: simulated annealing for disjoint sets of the largest total weight.
//!
//! A move takes a set in, and the packed sets that it overlaps out. The pool is too big for a conflict
//! matrix, so it is indexed by vertex, and each set keeps its gain: its weight less that of the packed
//! sets that it overlaps. Most moves are refused, so 64 gains at a time are held against one random
//! threshold. A step is a move that is made. Now and then the sets are weighed again by their [edges](super::edges).

use std::sync::Arc;

use super::edges::{self, Field};
use super::message::Packed;
use super::message::Packing;
use crate::contract::{Report, Setup, Strategy, Turn, Work};
use crate::graph::Adjacency;
use crate::simd::{Level, Simd, bits, dispatch};
use crate::util::{MetropolisTable, Random};

/// The temperature falls linearly between these parts of a typical set's weight.
const TEMPERATURES: [f64; 2] = [0.23, 0.09];
/// In this last part of the budget it falls on to zero, which settles the small differences in weight.
const QUENCH: f64 = 0.05;
/// The sets are weighed again at most this often in a cooling, and for at most one part in this many of the work.
const WEIGHINGS: [Work; 2] = [300, 8];
/// No set weighs less than this part of a typical one. A set leaves only when another pushes it out.
const LIGHTEST: f32 = 0.05;
/// Taken from the gain of a packed set, so that no threshold admits it.
const PACKED: i32 = 1 << 30;
/// Keeps the gains far from `PACKED`.
const HEAVIEST: f32 = 1e5;
const FREE: u32 = u32::MAX;

pub(super) struct Packer {
    graph: Arc<Adjacency>,
    job: Arc<Packing>,
    level: Level,
    random: Random,
    /// For each vertex, the sets that hold it, and the packed one among them.
    holders: Vec<Vec<u32>>,
    owners: Vec<u32>,
    field: Field,
    /// The job's weights, with what each set saves in the field.
    weights: Vec<i32>,
    /// Padded to whole runs of 64.
    gains: Vec<i32>,
    /// The flip that last changed each gain, so that sets which share several vertices count once.
    stamps: Vec<u32>,
    flips: u32,
    weight: i64,
    /// The heaviest packing since the sets were last weighed, and the one with the best exact value so far.
    peak: (i64, Vec<u32>),
    best: (i64, Vec<u32>),
    /// The work of a cooling: the job's budget, unless that would go into weighing alone.
    cooling: Work,
    /// The work of this cooling, that at which the sets are weighed next, and that of building the index until it has
    /// been charged.
    work: Work,
    next_weighing: Work,
    setup_work: usize,
}

impl Packer {
    pub fn new(graph: Arc<Adjacency>, job: Arc<Packing>, setup: Setup<'_>) -> Self {
        let mut holders = vec![Vec::new(); graph.order()];
        for (set, index) in job.sets.iter().zip(0..) {
            set.iter().for_each(|&vertex| holders[vertex as usize].push(index));
        }
        let gains = vec![-PACKED; job.sets.len().next_multiple_of(64).max(64)];
        let mut packer = Self {
            level: setup.level,
            random: setup.random,
            holders,
            owners: vec![FREE; graph.order()],
            field: Field::new(&job.edges, &graph),
            weights: job.weights.clone(),
            stamps: vec![0; gains.len()],
            gains,
            flips: 0,
            weight: 0,
            peak: (0, Vec::new()),
            best: (edges::value(&job, &job.start, &graph), job.start.clone()),
            cooling: job.budget,
            work: 0,
            next_weighing: 0,
            setup_work: 10 * job.sets.members(),
            graph,
            job: job.clone(),
        };
        packer.setup_work += packer.weigh(&job, &job.start);
        packer
    }

    /// Weighs the sets in the field, packs these, and returns the work.
    #[inline(always)]
    fn weigh(&mut self, job: &Packing, packed: &[u32]) -> usize {
        let mut work = 0;
        for (set, members) in job.sets.iter().enumerate() {
            let weight = self.field.weight(job, set);
            self.weights[set] = weight.max(LIGHTEST * job.unit as f32).min(HEAVIEST) as i32;
            work += 2 * members.len();
        }
        self.gains[..self.weights.len()].copy_from_slice(&self.weights);
        self.weight = 0;
        for &set in packed {
            work += self.flip(job, set, true);
        }
        self.peak = (self.weight, packed.to_vec());
        work
    }

    /// Takes the exact value of the peak, moves the field towards it, and weighs the sets again.
    #[inline(always)]
    fn reweigh(&mut self, job: &Packing, turn: &mut Turn) {
        self.keep_if_peak(turn);
        let value = edges::value(job, &self.peak.1, &self.graph);
        if value > self.best.0 {
            self.best = (value, self.peak.1.clone());
        }
        self.field.observe(&job.edges, &edges::uncovered(job, &self.peak.1, self.graph.order()), &self.graph);
        let work = edges::work(&job.edges, &self.graph) + self.weigh(job, &self.packed());
        let least_interval = WEIGHINGS[1] * work as Work;
        self.cooling = job.budget.max(least_interval);
        self.next_weighing = self.work + (job.budget / WEIGHINGS[0]).max(least_interval);
        turn.charge(work);
    }

    /// Packs or unpacks a set, and returns the work.
    #[inline(always)]
    fn flip(&mut self, job: &Packing, set: u32, packed: bool) -> usize {
        let change = if packed { self.weights[set as usize] } else { -self.weights[set as usize] };
        self.flips = self.flips.wrapping_add(1);
        if self.flips == 0 {
            self.stamps.fill(0);
            self.flips = 1;
        }
        let mut work = 0;
        for &vertex in job.sets.get(set as usize) {
            self.owners[vertex as usize] = if packed { set } else { FREE };
            let holders = &self.holders[vertex as usize];
            work += 5 + holders.len();
            for &holder in holders {
                let is_first = std::mem::replace(&mut self.stamps[holder as usize], self.flips) != self.flips;
                self.gains[holder as usize] -= change * i32::from(is_first);
            }
        }
        self.gains[set as usize] += if packed { -PACKED } else { PACKED };
        self.weight += i64::from(change);
        work
    }

    fn packed(&self) -> Vec<u32> {
        let is_first = |&(&set, vertex): &(&u32, u32)| set != FREE && self.job.sets.get(set as usize)[0] == vertex;
        self.owners.iter().zip(0..).filter(is_first).map(|(&set, _)| set).collect()
    }

    fn keep_if_peak(&mut self, turn: &mut Turn) {
        if self.weight > self.peak.0 {
            self.peak = (self.weight, self.packed());
            turn.charge(self.owners.len());
        }
    }

    /// Says whether a cooling has ended.
    #[inline(always)]
    fn anneal<S: Simd>(&mut self, simd: S, turn: &mut Turn) -> bool {
        let job = self.job.clone();
        let (work_before, turn_before) = (self.work, turn.work);
        while turn.running() {
            self.work = work_before + turn.work - turn_before;
            if self.work >= self.cooling.min(self.next_weighing) {
                let has_cooled = self.work >= self.cooling;
                self.reweigh(&job, turn);
                if has_cooled {
                    (self.work, self.next_weighing) = (0, 0);
                    return true;
                }
            }
            let progress = (self.work as f64 / self.cooling as f64).min(1.0);
            let [hot, cold] = TEMPERATURES;
            let temperature =
                ((hot + (cold - hot) * progress) * ((1.0 - progress) / QUENCH).min(1.0) * f64::from(job.unit)) as f32;
            let Some(set) = self.propose(simd, temperature, turn) else { continue };
            if self.gains[set] < 0 {
                self.keep_if_peak(turn);
            }
            for &vertex in job.sets.get(set) {
                if self.owners[vertex as usize] != FREE {
                    turn.charge(self.flip(&job, self.owners[vertex as usize], false));
                }
            }
            turn.step(self.flip(&job, set as u32, true) as u32);
        }
        self.work = work_before + turn.work - turn_before;
        false
    }

    /// Looks through a few runs of gains for a move that passes its threshold.
    #[inline(always)]
    fn propose<S: Simd>(&mut self, simd: S, temperature: f32, turn: &mut Turn) -> Option<usize> {
        let (runs, allowances) = (self.gains.as_chunks::<64>().0, MetropolisTable::get());
        for _ in 0..64 {
            let draw = self.random.bits();
            let run = bits::scale((draw >> 32) as u32, runs.len() as u32) as usize;
            let threshold = -(allowances.at(temperature, draw) as i32);
            turn.charge(5);
            if runs[run].iter().fold(false, |any, &gain| any | (gain >= threshold)) {
                let lanes = runs[run]
                    .iter()
                    .enumerate()
                    .fold(0_u64, |mask, (lane, &gain)| mask | u64::from(gain >= threshold) << lane);
                return Some(
                    64 * run + simd.select(lanes, self.random.below(lanes.count_ones() as usize) as u32) as usize,
                );
            }
        }
        None
    }
}

impl Strategy for Packer {
    /// Reports at the end of each budget, but at most once in a turn, and then anneals again.
    fn advance(&mut self, turn: &mut Turn) {
        turn.charge(std::mem::take(&mut self.setup_work));
        let mut has_cooled = false;
        while turn.running() {
            has_cooled |= dispatch!(self.level, |simd| self.anneal(simd, turn));
        }
        if has_cooled {
            turn.report(Report::Message(Packed(self.best.1.clone()).into()));
        }
    }
}
