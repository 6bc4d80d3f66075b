//! The leader generates the columns, and has the weights that promise a higher bound proved.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::branching;
use super::cover::{Cover, UNIT};
use super::message::{Lead, News, Outlook, Prices};
use super::pricing::{Pricer, total, weigh};
use crate::contract::{Basis, Elite, Report, Score};
use crate::graph::{Lists, coloring};
use crate::problems::background::Mailbox;
use crate::problems::clique::HeavySets;

// These values were set by trials on the DSJC, flat, queen and r graphs.
/// The iterations of the linear program in a round, at first and at most. They grow when a round finds few columns.
const ITERATIONS: [f64; 2] = [40.0, 2000.0];
/// The columns that are kept for each vertex, besides those that the cover uses.
const COLUMNS: usize = 3;
/// The linear program counts as solved when its two sides are within this many colors, and as unable to pass a whole number
/// when it is within the second.
const TOLERANCES: [f64; 2] = [0.01, 0.002];
/// Between two exact searches, the rounds take so many times the work of the first.
const PAUSE_FACTOR: u64 = 3;
/// An exact search is estimated again when its floor has risen by one part in so many.
const NOTABLE_RISE: u64 = 20;
/// The most members of all the columns to branch on.
const MOST_MEMBERS: usize = 400_000;

struct Leader {
    pricer: Pricer,
    mailbox: Mailbox,
    cover: Cover,
    inbox: RefCell<Inbox>,
}

#[derive(Default)]
struct Inbox {
    /// The bound.
    least: usize,
    /// The sets that have yet to become columns.
    sets: Vec<Vec<u32>>,
    /// In an exact search: its weights and their key, which parts the helpers have done, and the highest of their floors
    /// and of the weights of the sets that have come in.
    weights: Arc<[u32]>,
    key: u64,
    is_done: Vec<bool>,
    floor: u64,
}

impl Inbox {
    fn read(&mut self, mailbox: &Mailbox) {
        mailbox.take_messages().iter().filter_map(|message| message.get()).for_each(|news| self.note(&news));
    }

    fn note(&mut self, news: &News) {
        self.least = self.least.max(news.least);
        let classes = news.coloring.iter().flat_map(|best| coloring::classes(best)).filter(|class| !class.is_empty());
        for set in classes.chain(news.findings.iter().flat_map(|findings| findings.sets.iter().cloned())) {
            self.floor = self.floor.max(weigh(&self.weights, &set));
            self.sets.push(set);
        }
        for findings in news.findings.iter().filter(|findings| findings.key == self.key) {
            self.is_done.get_mut(findings.parts.clone()).unwrap_or_default().fill(true);
            self.floor = self.floor.max(findings.floor);
        }
    }
}

/// The highest limit on the sets that gives the same bound as `heaviest` does. It makes the exact search shorter.
fn loosened(total: u64, heaviest: u64) -> u64 {
    (total - 1).checked_div(total.div_ceil(heaviest) - 1).unwrap_or(heaviest)
}

pub(super) async fn run(pricer: Pricer, mailbox: Mailbox, job: Arc<Lead>, branches: bool) {
    let (order, mut inbox) = (pricer.graph.order(), Inbox::default());
    inbox.weights = vec![1; order].into();
    inbox.note(&job.0);
    let (ones, largest, price) = (inbox.weights.clone(), inbox.floor, inbox.least as f64 / order as f64);
    let (cover, inbox) = (Cover::new(Lists::from_rows(0, |_, _| {}), Vec::new(), vec![price; order]), inbox.into());
    let mut leader = Leader { pricer, mailbox, cover, inbox };
    // The cheapest case is the vertices over the largest independent set. It also shows what exact pricing will cost.
    let mut sets = leader.pricer.heavy_sets(&ones);
    let (found, heaviest) = leader.pricer.sample(&mut sets, largest, 1000 * order as u64).await;
    leader.inbox.get_mut().sets.extend(found);
    leader.prove(&ones, sets, heaviest.max(largest)).await;
    leader.generate(branches).await;
}

impl Leader {
    fn least(&self) -> usize {
        self.inbox.borrow().least
    }

    fn raise_bound(&mut self, least: usize, basis: Basis) {
        self.inbox.get_mut().least = least;
        self.mailbox.report(Report::Bound(-(least as Score), basis));
    }

    async fn generate(&mut self, branches: bool) {
        let (meter, order) = (self.pricer.meter.clone(), self.pricer.graph.order());
        let (mut iterations, mut next_proof) = (ITERATIONS[0], 0);
        loop {
            let new = self.renew_columns();
            let factor = if new < 1 + order / 50 { 1.3 } else { 0.9 };
            iterations = (factor * iterations).clamp(ITERATIONS[0], ITERATIONS[1]);
            let before = meter.work();
            self.cover.improve(iterations as usize, &meter).await;
            let (weights, value) = (self.cover.weights(), self.cover.value());
            let prices = Prices { weights: weights.as_slice().into(), floor: UNIT, parts: 0..0 };
            self.mailbox.report(Report::Message(prices.into()));
            let mut sets = self.pricer.heavy_sets(&weights);
            let (found, heaviest) = self.pricer.sample(&mut sets, UNIT, (meter.work() - before).max(200_000)).await;
            self.inbox.get_mut().sets.extend(found);
            let heaviest = self.cover.columns().map(|column| weigh(&weights, column)).fold(heaviest, u64::max);
            let (promised, most) =
                (total(&weights).div_ceil(heaviest) as usize, (value - TOLERANCES[1]).ceil() as usize);
            let estimate = total(&weights) as f64 / heaviest as f64;
            log::trace!("{} columns, {new} of them new, give {estimate:.3} to {value:.3}", self.cover.amounts.len());
            if promised > self.least() && (promised >= most || meter.work() >= next_proof) {
                let before = meter.work();
                self.prove(&weights, sets, heaviest).await;
                next_proof = meter.work() + PAUSE_FACTOR * (meter.work() - before);
            } else if most <= self.least()
                && (value - estimate < TOLERANCES[0] || value < self.least() as f64 - 1.0)
                && !(branches && self.branch(&weights, heaviest).await)
            {
                return;
            }
        }
    }

    /// Makes columns of the sets that have come in, drops the lightest of those that are not in use, and counts the new.
    fn renew_columns(&mut self) -> usize {
        let inbox = self.inbox.get_mut();
        inbox.read(&self.mailbox);
        let (cover, weights, mut new) = (&self.cover, self.cover.weights(), std::mem::take(&mut inbox.sets));
        new.iter_mut().for_each(|set| self.pricer.complete(set));
        new.sort_unstable();
        new.dedup();
        let known: FxHashSet<&[u32]> = cover.columns().collect();
        new.retain(|set| !known.contains(set.as_slice()));
        new.sort_by_cached_key(|set| !weigh(&weights, set));
        new.truncate(weights.len());
        let (mut kept, mut idle): (Vec<_>, Vec<_>) = (0..known.len()).partition(|&column| cover.amounts[column] > 0.0);
        idle.sort_by_cached_key(|&column| !weigh(&weights, cover.columns.of(column)));
        kept.extend(idle.into_iter().take(COLUMNS * weights.len()));
        self.pricer.meter.charge(20 * cover.pass_work());
        self.cover.replace_columns(&kept, &new);
        new.len()
    }

    /// Looks for a set that weighs more than `heaviest` by an exact search, for as long as the bound can gain by its end.
    async fn prove(&mut self, weights: &[u32], mut sets: HeavySets, heaviest: u64) {
        let (total, mut found) = (total(weights), Vec::new());
        sets.raise(loosened(total, heaviest));
        let mut estimated_at = 0;
        let prices = Prices { weights: weights.into(), floor: sets.floor(), parts: 0..sets.parts() };
        let inbox = self.inbox.get_mut();
        (inbox.weights, inbox.key) = (prices.weights.clone(), prices.key());
        (inbox.is_done, inbox.floor) = (vec![false; sets.parts()], 0);
        self.mailbox.report(Report::Message(prices.into()));
        let is_open = |part: usize| {
            let mut inbox = self.inbox.borrow_mut();
            inbox.read(&self.mailbox);
            !inbox.is_done[part]
        };
        let gains = |floor: u64| total.div_ceil(floor) as usize > self.inbox.borrow().least;
        for part in (0..sets.parts()).rev() {
            if estimated_at == 0 || sets.floor() > estimated_at + estimated_at / NOTABLE_RISE && gains(sets.floor()) {
                let (work, promised) =
                    (sets.estimate(&mut self.pricer.random).await, total.div_ceil(sets.floor()) as usize);
                log::debug!("exact pricing for a bound of {promised} takes about {work:.1e}");
                self.mailbox.report(Report::Message(Outlook::Pricing { work, promised }.into()));
                estimated_at = sets.floor();
            }
            if gains(sets.floor()) && is_open(part) {
                sets.search(part, &mut found, || is_open(part)).await;
            }
            sets.raise(loosened(total, sets.floor().max(self.inbox.borrow().floor)));
        }
        let heaviest = sets.floor();
        if gains(heaviest) {
            let weights = (0..).zip(weights.iter().copied()).filter(|&(_, weight)| weight > 0).collect();
            self.raise_bound(total.div_ceil(heaviest) as usize, Basis::Fractional { weights, heaviest });
        }
        self.inbox.get_mut().sets.extend(found);
    }

    /// Tries to settle whether the bound's colors are enough. Says whether there is more to do.
    async fn branch(&mut self, weights: &[u32], heaviest: u64) -> bool {
        self.mailbox.report(Report::Message(Outlook::Branching.into()));
        // Even if all other classes are as heavy as can be, each has to make up the rest.
        let colors = self.least();
        let lightest = total(weights).saturating_sub((colors as u64 - 1) * heaviest);
        let Some(columns) = self.pricer.list(weights, lightest, MOST_MEMBERS).await else { return false };
        let all = || (0..columns.order()).map(|column| columns.of(column));
        let heavier = Vec::from_iter(all().filter(|set| weigh(weights, set) > heaviest).map(<[u32]>::to_vec));
        if !heavier.is_empty() {
            self.inbox.get_mut().sets.extend(heavier);
            return true;
        }
        log::debug!("branching on {} columns for {colors} colors", columns.order());
        match branching::search(&columns, self.cover.prices.clone(), colors, &self.pricer.meter).await {
            Ok(None) => {
                self.raise_bound(colors + 1, Basis::Search);
                true
            }
            Ok(Some(classes)) => {
                let found = coloring::normalized(&coloring::from_classes(weights.len(), &classes));
                let colors = coloring::count(&found);
                self.mailbox.report(Report::Solution(Elite::new(found, -(colors as Score), colors)));
                false
            }
            Err(branching::TooLarge) => false,
        }
    }
}
