//! The coordinator's side. It passes the leader's prices on to the helpers, hands them parts of the exact search from the
//! largest down, and passes their findings back. The leader works up from the smallest parts until all are done, so it
//! waits for nobody, and a helper that is lost costs only time.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::message::{Findings, Help, Lead, News, Outlook, Prices};
use crate::contract::{
    Address, Command, Payload, Plan, PlanContext, Report, SavedState, Score, Source, StrategyId, Tally, Task, WorkerId,
};
use crate::problems::color::bounds::effort::{Effort, open_range};

// These values were chosen, not tuned.
/// The patience until the leader has estimated an exact search, and if that is in reach. It is also at least twice
/// that search, and twice the work that has led to a gain.
const PATIENCE: [f64; 2] = [1e7, 1.5e9];
/// An exact search is in reach if it takes at most this part of the run, or the second if it leaves a gap of one at most.
const REACH: [f64; 2] = [0.1, 0.4];
/// With more helpers, the leader would be busy with their findings.
const MOST_WORKERS: usize = 32;
/// A helper gets at most one in so many of the parts that have been handed out before, since the first are the largest.
const BATCH: usize = 16;

pub struct FractionalPlan {
    effort: Effort,
    epoch: u32,
    /// The leader, and the epoch of its task.
    leader: Option<(WorkerId, u32)>,
    /// The bound and the best score that it has been told.
    told: (usize, Score),
    /// Its latest prices with their key. Their parts are those that no helper has had.
    prices: Option<(u64, Prices)>,
    /// The key of the prices that each helper has, and whether it is busy with parts.
    helpers: BTreeMap<WorkerId, (u64, bool)>,
    findings: Vec<Arc<Findings>>,
    outlook: Option<Outlook>,
    is_done: bool,
}

impl FractionalPlan {
    pub(in crate::problems::color::bounds) fn open(effort: Effort, context: &mut PlanContext) -> Self {
        let (leader, prices, helpers, findings, outlook) = Default::default();
        let mut plan = Self {
            effort,
            epoch: 0,
            leader,
            told: (0, Score::MIN),
            prices,
            helpers,
            findings,
            outlook,
            is_done: false,
        };
        plan.issue(Address::Everyone, Help.into(), context);
        plan
    }

    fn issue(&mut self, to: Address, job: Payload, context: &mut PlanContext) {
        self.epoch += 1;
        context.send(
            to,
            Command::Task(Task { plan: self.effort.plan, epoch: self.epoch, subgraph: None, best: None, job }),
        );
    }

    fn is_leader(&self, source: Source) -> bool {
        self.leader.is_some_and(|(_, epoch)| epoch == source.epoch)
    }

    fn news(&mut self, context: &PlanContext) -> Option<News> {
        let (now, best) = ((open_range(context).0, context.best().score), context.best());
        let told = std::mem::replace(&mut self.told, now);
        let (coloring, findings) =
            ((told.1 < now.1).then(|| best.solution.clone()), std::mem::take(&mut self.findings));
        (told != now || !findings.is_empty()).then_some(News { least: now.0, coloring, findings })
    }

    fn next_prices(&mut self, helper: WorkerId) -> Option<Payload> {
        let ((key, prices), (known, is_busy)) = (self.prices.as_mut()?, self.helpers.entry(helper).or_default());
        (known != key || !*is_busy && !prices.parts.is_empty()).then_some(())?;
        let first = prices.parts.start;
        prices.parts.start = (first + 1 + first / BATCH).min(prices.parts.end);
        (*known, *is_busy) = (*key, first < prices.parts.start);
        Some(Prices { parts: first..prices.parts.start, ..prices.clone() }.into())
    }
}

impl Plan for FractionalPlan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match report {
            Report::Bound(bound, basis) => {
                if bound < context.bound() {
                    self.effort.note_gain();
                }
                context.tighten(bound, basis);
            }
            Report::Solution(found) => drop(context.submit(found.solution, from)),
            Report::Done => self.is_done |= self.is_leader(from),
            Report::Message(message) if self.is_leader(from) => {
                if let Some(prices) = message.get::<Prices>() {
                    self.prices = Some((prices.key(), Prices::clone(&prices)));
                } else if let Some(outlook) = message.get::<Outlook>() {
                    self.outlook = Some(*outlook);
                }
            }
            Report::Message(message) => {
                if let Some(findings) = message.get::<Findings>() {
                    let helper = self.helpers.get_mut(&from.worker).filter(|(key, _)| *key == findings.key);
                    helper.into_iter().for_each(|(_, is_busy)| *is_busy &= findings.parts.is_empty());
                    self.findings.push(findings);
                }
            }
            Report::Candidate(_) => {}
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.effort.stalled += tally.work;
        if let Some(message) =
            if self.is_leader(from) { self.news(context).map(Payload::from) } else { self.next_prices(from.worker) }
        {
            context.send(Address::Worker(from.worker), Command::Message { to: from, message });
        }
    }

    fn review(&mut self, context: &mut PlanContext) {
        self.effort.review(context);
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let run = context.work_done as f64 + context.work_left.unwrap_or(context.work_done) as f64;
        let (least, enough) = open_range(context);
        let gap = |bound: usize| enough.saturating_sub(bound.max(least)).max(1);
        let shares = match self.outlook {
            None => self.effort.shares(PATIENCE[0], gap(least), MOST_WORKERS, context),
            // It gains a color at most, and seldom where many are open.
            Some(Outlook::Branching) => {
                self.effort.shares(PATIENCE[1] / (gap(least) as f64).powi(2), gap(least), 1, context)
            }
            Some(Outlook::Pricing { work, promised }) => {
                let is_in_reach = work <= REACH[usize::from(gap(promised) == 1)] * run;
                let patience = PATIENCE[1].max(2.0 * work).max(2.0 * self.effort.fruitful as f64);
                self.effort.shares(if is_in_reach { patience } else { 0.0 }, gap(promised), MOST_WORKERS, context)
            }
        };
        if self.is_done { Vec::new() } else { shares }
    }

    fn has_relative_shares(&self) -> bool {
        self.effort.is_adaptive()
    }

    fn assign_workers(&mut self, context: &mut PlanContext) {
        let Some(&last) = context.workers_of(self.effort.plan).last() else { return };
        let before = self.leader.map(|(leader, ..)| leader);
        if before != Some(last) {
            before.into_iter().for_each(|leader| self.issue(Address::Worker(leader), Help.into(), context));
            self.told = (0, Score::MIN);
            let job = Lead(self.news(context).expect("all is new to it"));
            self.issue(Address::Worker(last), job.into(), context);
            (self.leader, self.helpers) = (Some((last, self.epoch)), BTreeMap::new());
        }
    }

    fn save(&self, saved: &mut SavedState, _: &PlanContext) {
        self.effort.save(saved);
    }

    fn resume(&mut self, saved: &mut SavedState, _: &mut PlanContext) {
        self.effort.resume(saved);
    }
}
