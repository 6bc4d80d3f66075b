//! A worker's packer for large jobs, by [belief propagation](crate::util::packing). It needs some hundred sweeps over the sets
//! before it has a packing at all, and from there on it mostly beats [annealing](super::packer).
//!
//! A set's weight includes what it saves in [edges](super::edges), in a field that follows the beliefs.

use std::sync::Arc;

use super::edges::{self, Field};
use super::message::{Packed, Packing};
use super::set_pool::fits;
use crate::contract::{Report, Strategy, Turn, Work};
use crate::graph::Adjacency;
use crate::simd::BitSet;
use crate::util::Random;
use crate::util::packing::{Attempts, Beliefs};

/// It takes a job of at least this many sets, with a budget for this many sweeps over them.
const LEAST_SETS: usize = 1500;
const LEAST_SWEEPS: f64 = 500.0;
/// The inverse temperature, for a typical weight, is drawn from this range.
const INVERSE_TEMPERATURES: [f64; 2] = [6.0, 11.0];
/// The rate of reinforcement, and the one of a first pass in the least budget.
const RATES: [f64; 2] = [0.03, 0.07];
/// A repair opens a part of the sets in this range.
const OPENED: [f64; 2] = [0.4, 0.75];
/// The field follows after each so many sweeps.
const FOLLOWING: u32 = 10;

/// The sweeps over all its sets that a job's budget allows.
fn sweeps(job: &Packing) -> f64 {
    job.budget as f64 / (Beliefs::MEMBER_WORK * job.sets.members()) as f64
}

pub(super) fn suits(job: &Packing, graph: &Adjacency) -> bool {
    job.sets.len() >= LEAST_SETS && sweeps(job) >= LEAST_SWEEPS && graph.order() <= Beliefs::MOST_VERTICES
}

struct Pass {
    /// The attempt that it repairs, the sets that it keeps of that, and what those leave uncovered.
    repaired: Option<usize>,
    packed: Vec<u32>,
    region: BitSet,
    inverse_temperature: f64,
    field: Field,
    beliefs: Beliefs,
}

pub(super) struct BeliefPacker {
    graph: Arc<Adjacency>,
    job: Arc<Packing>,
    random: Random,
    attempts: Attempts<Vec<u32>>,
    pass: Option<Pass>,
    /// The packing with the best exact value so far.
    best: (i64, Vec<u32>),
    /// The work since the last report.
    work: Work,
}

impl BeliefPacker {
    pub fn new(graph: Arc<Adjacency>, job: Arc<Packing>, random: Random) -> Self {
        let best = (edges::value(&job, &job.start, &graph), job.start.clone());
        Self { graph, job, random, attempts: Attempts::default(), pass: None, best, work: 0 }
    }

    fn begin_pass(&mut self, turn: &mut Turn) -> Pass {
        let (job, random) = (&*self.job, &mut self.random);
        let rate = (RATES[1] * LEAST_SWEEPS / sweeps(job)).max(RATES[0]);
        // A new attempt has to leave time for its repairs.
        let is_new = self.attempts.wants_another() && self.work < job.budget / 2;
        let (repaired, mut packed, rate) = match self.attempts.next().filter(|_| !is_new) {
            Some((place, packed)) => (Some(place), packed.clone(), RATES[0]),
            None => (None, Vec::new(), rate),
        };
        random.shuffle(&mut packed);
        packed.truncate(((1.0 - random.between(OPENED)) * packed.len() as f64) as usize);
        let region = edges::uncovered(job, &packed, self.graph.order());
        let mut ids = Vec::from_iter(job.sets.iter().zip(0..).filter(|(set, _)| fits(set, &region)).map(|(_, id)| id));
        random.shuffle(&mut ids);
        let mut beliefs = Beliefs::new(self.graph.order(), rate);
        for id in ids {
            beliefs.push(id, job.sets.get(id as usize).iter().map(|&vertex| vertex as u16));
        }
        turn.charge(10 * job.sets.len() + 2 * beliefs.work() + self.field_work());
        let field = Field::over(&self.job.edges, &region, &self.graph);
        let inverse_temperature = self.random.between(INVERSE_TEMPERATURES);
        Pass { repaired, packed, region, inverse_temperature, field, beliefs }
    }

    fn field_work(&self) -> usize {
        edges::work(&self.job.edges, &self.graph)
    }

    /// Says whether the pass has ended.
    fn sweep(&mut self, pass: &mut Pass, turn: &mut Turn) -> bool {
        let job = &*self.job;
        let is_due = pass.beliefs.sweeps().is_multiple_of(FOLLOWING);
        let follows = job.edges.follows && is_due && pass.beliefs.warming().is_none();
        if follows {
            let is_left = |&vertex: &u32| self.random.chance(pass.beliefs.chance_to_be_uncovered(vertex as usize));
            let left = BitSet::of(self.graph.order(), &Vec::from_iter(pass.region.vertices().filter(is_left)));
            pass.field.observe(&job.edges, &left, &self.graph);
            turn.charge(self.field_work());
        }
        // While it warms up, every third step of the weights is enough.
        let warming = pass.beliefs.warming().filter(|_| pass.beliefs.sweeps() % 3 == 2);
        if let Some(power) = warming.or(follows.then_some(1.0)) {
            let scale = power * pass.inverse_temperature / f64::from(job.unit.max(1));
            pass.beliefs.weigh(|id, _| libm::exp(scale * f64::from(pass.field.weight(job, id as usize))));
            turn.charge(pass.beliefs.work());
        }
        turn.work_in_steps(pass.beliefs.work());
        pass.beliefs.sweep()
    }

    fn end_pass(&mut self, Pass { repaired, mut packed, mut region, beliefs, .. }: Pass, turn: &mut Turn) {
        for (_, id, _) in beliefs.ranked() {
            let set = self.job.sets.get(id as usize);
            if fits(set, &region) {
                set.iter().for_each(|&vertex| region.remove(vertex as usize));
                packed.push(id);
            }
        }
        let (value, unit) = (edges::value(&self.job, &packed, &self.graph), f64::from(self.job.unit.max(1)));
        turn.charge(self.field_work());
        if self.attempts.is_empty() && !self.job.start.is_empty() {
            self.attempts.take(self.job.start.clone(), -self.best.0 as f64 / unit, None, &mut self.random);
        }
        if value > self.best.0 {
            self.best = (value, packed.clone());
        }
        self.attempts.take(packed, -value as f64 / unit, repaired, &mut self.random);
    }
}

impl Strategy for BeliefPacker {
    /// Reports at the end of each budget, once it has a packing, and then goes on.
    fn advance(&mut self, turn: &mut Turn) {
        let before = turn.work;
        while turn.running() {
            let mut pass = self.pass.take().unwrap_or_else(|| self.begin_pass(turn));
            if self.sweep(&mut pass, turn) { self.end_pass(pass, turn) } else { self.pass = Some(pass) }
        }
        self.work += turn.work - before;
        if self.work >= self.job.budget && !self.attempts.is_empty() {
            self.work = 0;
            turn.report(Report::Message(Packed(self.best.1.clone()).into()));
        }
    }
}
