//! A helper searches the parts of the exact pricing that it is given, and in between walks for heavy sets.

use std::cell::RefCell;
use std::sync::Arc;

use super::message::{Findings, Prices};
use super::pricing::Pricer;
use crate::contract::Report;
use crate::problems::background::Mailbox;

/// The work between two reports of the walk. Chosen, not measured.
const WALK_WORK: u64 = 2_000_000;

pub(super) async fn run(mut pricer: Pricer, mailbox: Mailbox) {
    let next = RefCell::new(None::<Arc<Prices>>);
    // Whether no other prices have come.
    let is_current = || {
        let latest = mailbox.take_messages().pop().and_then(|message| message.get());
        let mut next = next.borrow_mut();
        *next = latest.or(next.take());
        next.is_none()
    };
    loop {
        while is_current() {
            pricer.meter.spend(WALK_WORK as usize).await;
        }
        let prices = next.take().expect("they have come");
        let (mut sets, mut found, key) = (pricer.heavy_sets(&prices.weights), Vec::new(), prices.key());
        sets.raise(prices.floor);
        let mut parts = prices.parts.start..prices.parts.start;
        while parts.end < prices.parts.end && sets.search(parts.end, &mut found, is_current).await {
            parts.end += 1;
        }
        loop {
            if !(found.is_empty() && parts.is_empty()) {
                mailbox.report(Report::Message(Findings { key, sets: found, parts, floor: sets.floor() }.into()));
            }
            if !is_current() {
                break;
            }
            (found, parts) = (pricer.sample(&mut sets, prices.floor, WALK_WORK).await.0, 0..0);
        }
    }
}
