//! Makes a [`Strategy`] of a search that is written as an `async` function. A step is about 10 µs of its work.

use std::cell::RefCell;
use std::rc::Rc;

use crate::contract::{Elite, Payload, Report, Strategy, Turn};
use crate::util::{Meter, Resumable};

const STEP: u64 = 10_000;

/// What passes between the search and the team. Clones share it.
#[derive(Clone, Default)]
pub(super) struct Mailbox(Rc<RefCell<Mail>>);

#[derive(Default)]
struct Mail {
    best: Option<Elite>,
    offered: Option<Elite>,
    messages: Vec<Payload>,
    reports: Vec<Report>,
}

impl Mailbox {
    /// The best solution that this worker knows of, if its task has one.
    pub fn best(&self) -> Option<Elite> {
        self.0.borrow().best.clone()
    }

    /// Keeps a solution if it is the best, and says whether it is.
    pub fn raise(&self, found: &Elite) -> bool {
        let best = &mut self.0.borrow_mut().best;
        let is_better = best.as_ref().is_none_or(|best| found.score > best.score);
        if is_better {
            *best = Some(found.clone());
        }
        is_better
    }

    /// The elite that it was offered last, once.
    pub fn take_elite(&self) -> Option<Elite> {
        self.0.borrow_mut().offered.take()
    }

    /// Those of its plan, since the last call.
    pub fn take_messages(&self) -> Vec<Payload> {
        std::mem::take(&mut self.0.borrow_mut().messages)
    }

    pub fn report(&self, report: Report) {
        self.0.borrow_mut().reports.push(report);
    }
}

pub(super) struct Background {
    /// None once it has ended.
    search: Option<Resumable<()>>,
    mailbox: Mailbox,
    /// The steps that a long piece of work has made, and that have yet to be counted.
    uncounted: u64,
}

impl Background {
    pub fn start<F: Future<Output = ()> + 'static>(begin: impl FnOnce(Mailbox, Meter) -> F) -> Box<dyn Strategy> {
        let mailbox = Mailbox::default();
        Box::new(Self { search: Some(Resumable::new(|meter| begin(mailbox.clone(), meter))), mailbox, uncounted: 0 })
    }
}

impl Strategy for Background {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            let Some(search) = &mut self.search else { return turn.report(Report::Done) };
            turn.step(0);
            if self.uncounted > 0 {
                self.uncounted -= 1;
                continue;
            }
            let (work, ended) = search.resume(STEP);
            self.uncounted = (work / STEP).saturating_sub(1);
            turn.charge(work as usize);
            self.mailbox.0.borrow_mut().reports.drain(..).for_each(|report| turn.report(report));
            self.search.take_if(|_| ended.is_some());
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.mailbox.raise(best);
    }

    fn offer(&mut self, elites: &[Elite]) {
        self.mailbox.0.borrow_mut().offered = elites.first().cloned();
    }

    fn receive(&mut self, message: &Payload) {
        self.mailbox.0.borrow_mut().messages.push(message.clone());
    }
}
