//! One stage of extraction: the sets of one size are harvested in a region, and packed.
//!
//! If the harvest does not use the size up, shorter harvests and packings alternate, and each further harvest is in
//! what the packing leaves plus some of its sets. If it does, one long packing follows, and then *revisions*: each
//! opens a few sets of the size above too, so that those can make way for better ones of this size.

use std::collections::HashSet;
use std::sync::Arc;

use super::edges;
use super::message::HarvestJob;
use super::message::{Packing, SetBatch, Sets};
use super::novelty::Novelty;
use super::pricing::{LARGE_PACKING, Pricing};
use super::set_pool::{fits, key};
use super::state::ExtractionState;
use crate::contract::Payload;
use crate::contract::Work;
use crate::graph::Subgraph;
use crate::simd::BitSet;
use crate::util::Random;

/// The parts of a stage's budget for each harvest and the packing after it.
const SCHEDULE: [[f64; 2]; 3] = [[0.6, 0.06], [0.12, 0.04], [0.12, 0.06]];
/// The part of what is left of the budget that packs a size that is used up.
const FINAL_PACKING: f64 = 0.7;
/// Annealing gains next to nothing beyond this much work for each set, unless the packing is large.
const PACKING_WORK: Work = 4_000_000;
/// The job has the whole pool in it, so no more workers than this get it. The others go on harvesting.
pub(super) const MOST_PACKERS: usize = 32;
/// The chance that a packed set of the stage's size is opened to the next harvest.
const REOPENED: f64 = 0.4;
/// The chance that a revision opens a set of the size above.
const REVISED: f64 = 0.2;
/// A revision's harvest and packing have these parts of the work that used the size up, and the packing at least this much for
/// each set.
const REVISION: [f64; 2] = [0.15, 0.025];
const REVISION_PACKING: Work = 150_000;
/// The revisions end after this many in a row have failed.
const FAILURES: usize = 8;

/// What a stage wants done next: a job on a region, and the work for it.
pub(super) struct Request {
    pub region: Option<Subgraph>,
    pub job: Payload,
    pub budget: Work,
}

pub(super) struct Stage {
    pub region: BitSet,
    /// The largest size below `ceiling` that is known to fit the region.
    pub size: usize,
    pub ceiling: usize,
    budget: Work,
    spent: Work,
    /// The harvests that have begun.
    harvests: usize,
    novelty: Novelty,
    /// The work that it took to use the size up.
    used_up_after: Option<Work>,
    /// The revisions that have begun, and the last of them that has improved the packing.
    revisions: usize,
    last_success: usize,
    /// While packing: the job, the value of what is taken, and the reports so far.
    packing: Option<(Arc<Packing>, i64, usize)>,
}

impl Stage {
    pub fn new(state: &mut ExtractionState, ceiling: usize, budget: Work) -> Self {
        let region = state.uncovered();
        state.pool.make_room(&region, ceiling);
        let size = state.pool.down_to(1).find(|set| set.len() < ceiling && fits(set, &region)).map_or(0, <[u32]>::len);
        let known = state.pool.down_to(size).filter(|set| fits(set, &region)).take(state.repeats).count();
        Self {
            region,
            size,
            ceiling,
            budget,
            spent: 0,
            harvests: 0,
            novelty: Novelty::new(state.repeats, known),
            used_up_after: None,
            revisions: 0,
            last_success: 0,
            packing: None,
        }
    }

    pub fn is_packing(&self) -> bool {
        self.packing.is_some()
    }

    pub fn is_used_up(&self) -> bool {
        self.used_up_after.is_some()
    }

    /// Takes the work of the job that is over.
    pub fn end_job(&mut self, work: Work) {
        self.spent += work;
        self.used_up_after = self.used_up_after.or(self.novelty.is_exhausted.then_some(self.spent));
    }

    /// A harvest ends early if the size is used up, and a packing ends only once a worker has reported.
    pub fn job_is_over(&self, workers: usize, budget_is_spent: bool) -> bool {
        match self.packing {
            Some((_, _, reports)) => reports >= workers.min(MOST_PACKERS) || reports > 0 && budget_is_spent,
            None => self.novelty.is_exhausted || budget_is_spent,
        }
    }

    /// The next harvest, unless the stage is over.
    pub fn harvest(&mut self, state: &mut ExtractionState, workers: usize, random: &mut Random) -> Option<Request> {
        let (region, budget) = match self.used_up_after {
            Some(work) => {
                let budget = (REVISION[0] * work as f64) as Work;
                (self.revise(budget, state, random)?, budget)
            }
            None => {
                let budget = (SCHEDULE.get(self.harvests)?[0] * self.budget as f64) as Work;
                (state.opened(|set| set.len() == self.size && random.chance(REOPENED)), budget)
            }
        };
        let region = Subgraph::of(region.vertices());
        (self.harvests, self.packing) = (self.harvests + 1, None);
        self.novelty.renew();
        let job = HarvestJob { size: self.size, ceiling: self.ceiling, budget: budget / workers as Work };
        (region.len() > 0).then(|| Request { region: Some(region), job: job.into(), budget })
    }

    /// Begins a revision that has this much work for its harvest, if one is due, and returns its region.
    fn revise(&mut self, work: Work, state: &mut ExtractionState, random: &mut Random) -> Option<BitSet> {
        let count = |size: usize| state.taken.iter().filter(|set| set.len() == size).count();
        let suits = [self.size, self.size + 1].iter().all(|&size| (1..=LARGE_PACKING as usize).contains(&count(size)));
        let is_due = self.revisions < state.revisions.min(self.last_success + FAILURES);
        if !is_due || self.spent + work > self.budget || !suits {
            return None;
        }
        self.revisions += 1;
        self.region =
            state.opened(|set| set.len() <= self.size || set.len() == self.size + 1 && random.chance(REVISED));
        state.pool.make_room(&self.region, self.size + 1);
        Some(self.region.clone())
    }

    /// Takes a batch of this stage's current harvest, of whose largest size `new_sets` were new.
    pub fn count(&mut self, batch: &SetBatch, new_sets: usize, state: &ExtractionState) {
        if batch.size > self.size && self.harvests == 1 {
            (self.size, self.novelty) = (batch.size.min(self.ceiling - 1), Novelty::new(state.repeats, 0));
        }
        if batch.size >= self.size {
            self.novelty.count(batch.finds, new_sets, state.pool.is_full(self.size));
        }
    }

    /// The job to pack the sets that fit the region, with the others left as they are.
    pub fn pack(&mut self, state: &ExtractionState, workers: usize) -> Request {
        let own: Vec<&[u32]> = state.taken.iter().map(Vec::as_slice).filter(|set| fits(set, &self.region)).collect();
        let listed: HashSet<u64> = own.iter().map(|set| key(set)).collect();
        let others = state.pool.down_to(self.size).filter(|set| fits(set, &self.region) && !listed.contains(&key(set)));
        let sets: Sets = own.iter().copied().chain(others).collect();
        let workers = workers.min(MOST_PACKERS);
        let pricing = Pricing { state, region: &self.region, size: self.size, sets, is_used_up: self.is_used_up() };
        let budget = self.packing_budget(&pricing, workers);
        let payload = Payload::from(pricing.into_job(own.len(), budget));
        let job: Arc<Packing> = payload.get().expect("it is one");
        self.packing = Some((job.clone(), edges::value(&job, &job.start, &state.graph), 0));
        // The slower workers get some time to finish too, and one always does.
        Request { region: None, job: payload, budget: budget * workers as Work * 5 / 4 }
    }

    /// For each worker.
    fn packing_budget(&self, pricing: &Pricing<'_>, workers: usize) -> Work {
        let (sets, rest) = (pricing.sets.len(), self.budget.saturating_sub(self.spent));
        let share = SCHEDULE.get(self.harvests - 1).map_or(0.0, |parts| parts[1] * self.budget as f64);
        let wish = match self.used_up_after {
            None => share as Work,
            Some(_) if self.revisions == 0 => share.max(FINAL_PACKING * rest as f64) as Work,
            Some(work) => {
                (REVISION_PACKING * (sets * workers) as Work).max((REVISION[1] * work as f64) as Work).min(rest)
            }
        };
        let ample = (PACKING_WORK * sets.min(sets.pow(2) / 1000) as Work) as f64;
        (wish / workers as Work).min((ample * (pricing.packed() / LARGE_PACKING).max(1.0).powi(3)) as Work).max(1)
    }

    /// Takes a worker's packing if it is disjoint and the best so far.
    pub fn offer(&mut self, chosen: &[u32], state: &mut ExtractionState) {
        let Some((job, best, reports)) = &mut self.packing else { return };
        *reports += 1;
        let mut free = self.region.clone();
        let claim = |&set: &u32| {
            let members = (set < job.sets.len() as u32).then(|| job.sets.get(set as usize));
            let members = members.filter(|members| fits(members, &free));
            members.inspect(|members| members.iter().for_each(|&vertex| free.remove(vertex as usize))).is_some()
        };
        let value = chosen.iter().all(claim).then(|| edges::value(job, chosen, &state.graph));
        if let Some(value) = value.filter(|value| value > best) {
            (*best, self.last_success) = (value, self.revisions);
            state.taken.retain(|set| !fits(set, &self.region));
            state.taken.extend(chosen.iter().map(|&set| job.sets.get(set as usize).to_vec()));
        }
    }
}
