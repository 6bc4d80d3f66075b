//! Makes a [`Strategy`] of a search that is written as an `async` function. A step is about 10 µs of its work.

use std::cell::RefCell;
use std::rc::Rc;

use super::graph::{DynamicGraph, Weight};
use super::merge::merge;
use crate::contract::{Elite, Report, Strategy, Turn};
use crate::problems::clique::CliqueProblem;
use crate::util::{Meter, Resumable};

const STEP: u64 = 10_000;

/// The search's side of the team.
#[derive(Clone)]
pub(super) struct Link {
    pub problem: CliqueProblem,
    pub meter: Meter,
    mail: Rc<RefCell<Mail>>,
}

struct Mail {
    best: Elite,
    reports: Vec<Report>,
}

impl Link {
    pub fn weight(&self, vertex: u32) -> Weight {
        self.problem.weights.as_ref().map_or(1, |weights| weights[vertex as usize] as Weight)
    }

    /// A copy of the conflicts.
    pub async fn graph(&self) -> DynamicGraph {
        let (lists, mut graph) = (self.problem.conflicts.lists(), DynamicGraph::new(self.meter.clone()));
        for vertex in 0..lists.order() {
            graph.push(self.weight(vertex as u32), lists.of(vertex).to_vec());
            self.meter.pause().await;
        }
        graph
    }

    /// The best set that this worker knows of.
    pub fn best(&self) -> Elite {
        self.mail.borrow().best.clone()
    }

    pub fn report(&self, report: Report) {
        self.mail.borrow_mut().reports.push(report);
    }

    /// Merges a set with the best one, reports that if it is better, and returns it.
    pub fn submit(&self, set: &[u32]) -> Elite {
        let (merged, work) = merge(&self.problem, set, &self.best().solution);
        self.meter.charge(work);
        let merged = Elite::new(merged.as_slice(), self.problem.score(&merged), 0);
        if merged.score > self.best().score {
            self.mail.borrow_mut().best = merged.clone();
            self.report(Report::Solution(merged.clone()));
        }
        merged
    }
}

pub(super) struct Background {
    /// None once it has ended.
    search: Option<Resumable<()>>,
    mail: Rc<RefCell<Mail>>,
}

impl Background {
    pub fn start<F: Future<Output = ()> + 'static>(
        problem: CliqueProblem,
        begin: impl FnOnce(Link) -> F,
    ) -> Box<dyn Strategy> {
        let mail = Rc::new(RefCell::new(Mail { best: Elite::new([], 0, 0), reports: Vec::new() }));
        let search = Some(Resumable::new(|meter| begin(Link { problem, meter, mail: mail.clone() })));
        Box::new(Self { search, mail })
    }
}

impl Strategy for Background {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            let Some(search) = &mut self.search else { return turn.report(Report::Done) };
            let (work, ended) = search.resume(STEP);
            turn.step(0);
            turn.charge(work as usize);
            self.mail.borrow_mut().reports.drain(..).for_each(|report| turn.report(report));
            self.search.take_if(|_| ended.is_some());
        }
    }

    fn retarget(&mut self, best: &Elite) {
        let known = &mut self.mail.borrow_mut().best;
        if best.score > known.score {
            *known = best.clone();
        }
    }
}
