//! Conflict-driven clause learning (Marques-Silva and Sakallah 1996), with two watched literals, saved
//! phases, Luby's restarts, and decisions from a move-to-front queue (Biere and Fröhlich 2015).

use super::Literal;
use crate::util::Meter;

// These values were chosen, not measured.
/// The unit of Luby's sequence, in conflicts.
const RESTART_CONFLICTS: u64 = 100;
/// The worse half of the learned clauses is dropped when there are so many, and then when there are a tenth more.
const FIRST_LEARNED: usize = 4000;

const NONE: u32 = u32::MAX;

pub enum Outcome {
    /// Each variable's value.
    Satisfied(Vec<bool>),
    Unsatisfiable,
    GaveUp,
}

struct Clause {
    /// The first two are watched.
    literals: Box<[Literal]>,
    /// The number of decision levels in it when it was learned, or 0 if it was given.
    glue: u32,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// If this is true, the clause need not be looked at. In a clause of two, it is the other one.
    blocker: Literal,
    is_binary: bool,
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    /// The clause that implied it.
    reason: u32,
    /// Its last value.
    phase: bool,
    is_marked: bool,
    /// When it last moved to the front of the queue, and its neighbors there.
    stamp: u64,
    older: u32,
    newer: u32,
}

pub struct Formula {
    clauses: Vec<Clause>,
    /// For each literal, the clauses to look at when it becomes false.
    watches: Vec<Vec<Watch>>,
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    trail: Vec<Literal>,
    propagated: usize,
    /// Where each decision is on the trail.
    decisions: Vec<usize>,
    /// The front of the queue, and a variable before which all have values.
    newest: u32,
    cursor: u32,
    is_refuted: bool,
    meter: Meter,
}

impl Formula {
    /// Each variable is tried first with its value here. There is one at least.
    pub fn new(phases: &[bool], meter: Meter) -> Self {
        let last = phases.len() as u32 - 1;
        let variable = |(&phase, at): (&bool, u32)| {
            let (older, newer) = (at.wrapping_sub(1), if at == last { NONE } else { at + 1 });
            Variable { level: 0, reason: NONE, phase, is_marked: false, stamp: at.into(), older, newer }
        };
        meter.charge(30 * phases.len());
        Self {
            clauses: Vec::new(),
            watches: vec![Vec::new(); 2 * phases.len()],
            values: vec![None; 2 * phases.len()],
            variables: phases.iter().zip(0..).map(variable).collect(),
            trail: Vec::new(),
            propagated: 0,
            decisions: Vec::new(),
            newest: last,
            cursor: last,
            is_refuted: false,
            meter,
        }
    }

    /// Requires one of these literals, whose variables differ.
    pub fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.go_back(0);
        let mut literals = Vec::from_iter(literals);
        self.meter.charge(80 + 4 * literals.len());
        literals.retain(|literal| self.values[literal.index()] != Some(false));
        match literals[..] {
            _ if literals.iter().any(|literal| self.values[literal.index()].is_some()) => {}
            [] => self.is_refuted = true,
            [only] => self.assign(only, NONE),
            _ => _ = self.attach(Clause { literals: literals.into(), glue: 0 }),
        }
    }

    /// Searches until the meter shows `deadline`.
    pub async fn solve(&mut self, deadline: u64) -> Outcome {
        // Knuth's pair for Luby's sequence.
        let (mut run, mut length, mut conflicts) = (1_u64, 1, 0);
        let (mut learned, mut most_learned) = (0, FIRST_LEARNED);
        while !self.is_refuted {
            self.meter.pause().await;
            if self.meter.work() >= deadline {
                return Outcome::GaveUp;
            } else if let Some(conflict) = self.propagate() {
                self.learn(conflict);
                (conflicts, learned) = (conflicts + 1, learned + 1);
            } else if conflicts >= RESTART_CONFLICTS * length {
                (run, length) = if run & run.wrapping_neg() == length { (run + 1, 1) } else { (run, 2 * length) };
                conflicts = 0;
                self.go_back(0);
                if learned > most_learned {
                    (learned, most_learned) = (self.forget(), most_learned + most_learned / 10);
                }
            } else if !self.decide() {
                return Outcome::Satisfied(self.variables.iter().map(|variable| variable.phase).collect());
            }
        }
        Outcome::Unsatisfiable
    }

    fn attach(&mut self, clause: Clause) -> u32 {
        let (number, is_binary) = (self.clauses.len() as u32, clause.literals.len() == 2);
        for (own, other) in [(0, 1), (1, 0)] {
            let watch = Watch { clause: number, blocker: clause.literals[other], is_binary };
            self.watches[clause.literals[own].index()].push(watch);
        }
        self.clauses.push(clause);
        number
    }

    fn assign(&mut self, literal: Literal, reason: u32) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (Some(true), Some(false));
        let variable = &mut self.variables[literal.variable()];
        (variable.level, variable.reason, variable.phase) = (self.decisions.len() as u32, reason, literal.0 & 1 == 0);
        self.trail.push(literal);
    }

    /// False if every variable has a value.
    fn decide(&mut self) -> bool {
        while self.values[Literal::of(self.cursor).index()].is_some() {
            match self.variables[self.cursor as usize].older {
                NONE => return false,
                older => self.cursor = older,
            }
            self.meter.charge(4);
        }
        let literal = Literal::of(self.cursor);
        self.decisions.push(self.trail.len());
        self.assign(if self.variables[literal.variable()].phase { literal } else { !literal }, NONE);
        true
    }

    fn go_back(&mut self, level: usize) {
        let Some(&start) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(start..) {
            (self.values[literal.index()], self.values[(!literal).index()]) = (None, None);
            if self.variables[literal.variable()].stamp > self.variables[self.cursor as usize].stamp {
                self.cursor = literal.variable() as u32;
            }
        }
        self.decisions.truncate(level);
        self.propagated = start;
    }

    /// Assigns what the clauses imply, and returns one that has become false, if any has.
    fn propagate(&mut self) -> Option<u32> {
        let mut conflict = None;
        while conflict.is_none()
            && let Some(&literal) = self.trail.get(self.propagated)
        {
            let mut watches = std::mem::take(&mut self.watches[(!literal).index()]);
            self.meter.charge(30 + 4 * watches.len());
            watches.retain_mut(|watch| {
                if conflict.is_some() || self.values[watch.blocker.index()] == Some(true) {
                    return true;
                } else if !watch.is_binary && self.move_watch(watch, !literal) {
                    return false;
                }
                match self.values[watch.blocker.index()] {
                    None => self.assign(watch.blocker, watch.clause),
                    Some(false) => conflict = Some(watch.clause),
                    Some(true) => {}
                }
                true
            });
            self.watches[(!literal).index()] = watches;
            self.propagated += 1;
        }
        conflict
    }

    /// Makes the other watched literal the blocker. Unless that is true, it moves the watch to a literal that is not
    /// false, and says whether there was one.
    fn move_watch(&mut self, watch: &mut Watch, from: Literal) -> bool {
        let literals = &mut self.clauses[watch.clause as usize].literals;
        if literals[0] == from {
            literals.swap(0, 1);
        }
        watch.blocker = literals[0];
        self.meter.charge(20 + literals.len() / 2);
        if self.values[literals[0].index()] != Some(true)
            && let Some(at) = (2..literals.len()).find(|&at| self.values[literals[at].index()] != Some(false))
        {
            literals.swap(1, at);
            self.watches[literals[1].index()].push(*watch);
            return true;
        }
        false
    }

    /// Resolves the conflict back to its first unique implication point, and goes back to where that clause implies.
    fn learn(&mut self, conflict: u32) {
        if self.decisions.is_empty() {
            return self.is_refuted = true;
        }
        let (mut clause, mut marked, mut learned) = (conflict, Vec::new(), vec![Literal(0)]);
        let (mut open, mut at) = (0, self.trail.len());
        loop {
            for &literal in &self.clauses[clause as usize].literals {
                let variable = &mut self.variables[literal.variable()];
                if variable.level > 0 && !std::mem::replace(&mut variable.is_marked, true) {
                    marked.push(literal.variable());
                    if variable.level as usize == self.decisions.len() { open += 1 } else { learned.push(literal) }
                }
            }
            let is_marked = |literal: &Literal| self.variables[literal.variable()].is_marked;
            at = self.trail[..at].iter().rposition(is_marked).expect("a literal of this level is open");
            (learned[0], clause, open) = (!self.trail[at], self.variables[self.trail[at].variable()].reason, open - 1);
            if open == 0 {
                break;
            }
        }
        let of = |literal: &Literal| &self.variables[literal.variable()];
        let is_implied = |literal: &Literal| {
            let reason = self.clauses.get(of(literal).reason as usize);
            reason.is_some_and(|reason| reason.literals.iter().all(|other| of(other).is_marked || of(other).level == 0))
        };
        let first = learned[0];
        learned.retain(|literal| *literal == first || !is_implied(literal));
        learned.sort_unstable_by_key(|literal| !of(literal).level);
        let glue = learned.chunk_by(|a, b| of(a).level == of(b).level).count() as u32;
        self.go_back(learned.get(1).map_or(0, |second| of(second).level as usize));
        self.meter.charge(200 + 80 * marked.len());
        marked.sort_unstable_by_key(|&variable| self.variables[variable].stamp);
        marked.into_iter().for_each(|variable| self.move_to_front(variable));
        let reason = if learned.len() == 1 { NONE } else { self.attach(Clause { literals: learned.into(), glue }) };
        self.assign(first, reason);
    }

    /// It also unmarks the variable.
    fn move_to_front(&mut self, at: usize) {
        self.variables[at].is_marked = false;
        let Variable { older, newer, .. } = self.variables[at];
        if newer != NONE {
            self.variables[newer as usize].older = older;
            self.variables.get_mut(older as usize).into_iter().for_each(|older| older.newer = newer);
            let front = &mut self.variables[self.newest as usize];
            front.newer = at as u32;
            self.variables[at] =
                Variable { stamp: front.stamp + 1, older: self.newest, newer: NONE, ..self.variables[at] };
            self.newest = at as u32;
        }
        self.cursor = self.newest;
    }

    /// Drops the learned clauses with the most glue, and returns how many are left. No decision stands, so the reasons
    /// are never looked at again.
    fn forget(&mut self) -> usize {
        let mut clauses = std::mem::take(&mut self.clauses);
        self.meter.charge(60 * clauses.len());
        clauses.sort_by_key(|clause| clause.glue);
        let kept = (clauses.len() - clauses.partition_point(|clause| clause.glue == 0)) / 2;
        clauses.truncate(clauses.len() - kept);
        self.watches.iter_mut().for_each(Vec::clear);
        clauses.into_iter().for_each(|clause| _ = self.attach(clause));
        kept
    }
}
