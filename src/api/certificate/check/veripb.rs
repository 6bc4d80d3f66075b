//! Checks that a formula has the weights and only conflicts of the input, and a VeriPB proof of its optimum. Only the rules
//! that are written are known: `soli`, `pol` with `+`, `*` and `d`, `rup` for a clause, and `del id`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::constraint::{Constraint, Literal};
use super::{Conflicts, lines};
use crate::Error;

const TOO_LARGE: &str = "a number is out of range";

struct Checker<'a> {
    weights: &'a [i128],
    /// The formula's conflicts in its order, and those of each variable.
    pairs: Vec<[usize; 2]>,
    opponents: Vec<Vec<usize>>,
    derived: BTreeMap<usize, Constraint>,
    last: usize,
    /// The most that a solution weighs, of those that were shown.
    best: Option<i128>,
    is_refuted: bool,
}

/// Returns the most that a set can weigh.
pub(super) fn check(
    conflicts: Conflicts<'_>,
    vertices: &[usize],
    weights: &[i128],
    [formula, proof]: &[PathBuf; 2],
) -> Result<i128, Error> {
    let (pairs, opponents, derived) = (Vec::new(), vec![Vec::new(); vertices.len()], BTreeMap::new());
    let mut checker = Checker { weights, pairs, opponents, derived, last: 0, best: None, is_refuted: false };
    lines::for_each(formula, |line| match words(line).as_slice() {
        ["*", ..] => Ok(()),
        ["min:", terms @ ..] => {
            let expected = weights.iter().zip(1..).flat_map(|(weight, at)| [format!("-{weight}"), format!("x{at}")]);
            expected.eq(terms.iter().copied()).then_some(()).ok_or("these are not the input's weights".into())
        }
        clause => match *checker.clause(clause)? {
            [(a, false), (b, false)] => {
                conflicts.require(vertices[a], vertices[b]).map(|()| checker.add_conflict(a, b))
            }
            _ => Err("this is no conflict of two vertices".into()),
        },
    })?;
    lines::for_each(proof, |line| checker.step(&words(line)))?;
    checker.best.filter(|_| checker.is_refuted).ok_or_else(|| lines::unfinished(proof))
}

fn words(line: &str) -> Vec<&str> {
    line.trim_end_matches(';').split_ascii_whitespace().collect()
}

impl Checker<'_> {
    fn add_conflict(&mut self, a: usize, b: usize) {
        self.pairs.push([a, b]);
        self.opponents[a].push(b);
        self.opponents[b].push(a);
        self.last += 1;
    }

    fn literal(&self, word: &str) -> Result<Literal, String> {
        let (name, value) = word.strip_prefix('~').map_or((word, true), |name| (name, false));
        let variable = name.strip_prefix('x').and_then(|digits| digits.parse::<usize>().ok()?.checked_sub(1));
        let variable = variable.filter(|&variable| variable < self.weights.len());
        variable.map(|variable| (variable, value)).ok_or_else(|| format!("{word:?} is no literal of the formula"))
    }

    fn clause(&self, words: &[&str]) -> Result<Vec<Literal>, String> {
        let terms = words.strip_suffix(&[">=", "1"]).map(<[_]>::as_chunks::<2>);
        match terms {
            Some((terms, [])) if terms.iter().all(|[coefficient, _]| *coefficient == "1") => {
                terms.iter().map(|[_, literal]| self.literal(literal)).collect()
            }
            _ => Err("expected a clause".into()),
        }
    }

    fn step(&mut self, words: &[&str]) -> Result<(), String> {
        let new = match words {
            ["pseudo-Boolean" | "f" | "output" | "conclusion" | "end", ..] => return Ok(()),
            ["del", "id", names @ ..] => {
                return names
                    .iter()
                    .try_for_each(|name| lines::number(name).map(|name| drop(self.derived.remove(&name))));
            }
            ["soli", literals @ ..] => self.better_than(literals)?,
            ["pol", steps @ ..] => self.combine(steps)?,
            ["rup", clause @ ..] => {
                let clause = self.clause(clause)?;
                self.follows(&clause).then_some(()).ok_or("unit propagation does not show this")?;
                self.is_refuted |= clause.is_empty();
                Constraint::new(clause.into_iter().map(|literal| (literal, 1)).collect(), 1).ok_or(TOO_LARGE)?
            }
            _ => return Err("this rule is not known".into()),
        };
        self.last += 1;
        self.derived.insert(self.last, new);
        Ok(())
    }

    /// The constraint that a set beats this one.
    fn better_than(&mut self, literals: &[&str]) -> Result<Constraint, String> {
        let mut is_chosen = vec![false; self.weights.len()];
        literals.iter().try_for_each(|word| self.literal(word).map(|(variable, value)| is_chosen[variable] = value))?;
        if self.pairs.iter().any(|&[a, b]| is_chosen[a] && is_chosen[b]) {
            return Err("this set has a conflict".into());
        }
        let weight = self.weights.iter().zip(is_chosen).filter(|&(_, is_in)| is_in).map(|(weight, _)| weight).sum();
        self.best = self.best.max(Some(weight));
        let terms = self.weights.iter().enumerate().map(|(variable, &weight)| ((variable, true), weight));
        Constraint::new(terms.collect(), weight + 1).ok_or(TOO_LARGE.into())
    }

    fn constraint(&self, name: usize) -> Option<Constraint> {
        match self.pairs.get(name.checked_sub(1)?) {
            Some(pair) => Constraint::new(pair.map(|variable| ((variable, false), 1)).into(), 1),
            None => self.derived.get(&name).cloned(),
        }
    }

    /// The steps are in reverse Polish notation.
    fn combine(&self, mut steps: &[&str]) -> Result<Constraint, String> {
        let mut stack: Vec<Constraint> = Vec::new();
        while !steps.is_empty() {
            let positive = |word| lines::number::<i128>(word).ok().filter(|&number| number > 0);
            let (result, length) = match steps {
                ["+", ..] => (stack.pop().zip(stack.pop()).and_then(|(last, first)| first.plus(last)), 1),
                [factor, "*", ..] => (stack.pop().zip(positive(factor)).and_then(|(last, by)| last.times(by)), 2),
                [divisor, "d", ..] => (stack.pop().zip(positive(divisor)).map(|(last, by)| last.divided(by)), 2),
                _ => (self.constraint(lines::number(steps[0])?), 1),
            };
            stack.push(result.ok_or_else(|| format!("the step {:?} cannot be made", steps[..length].join(" ")))?);
            steps = &steps[length..];
        }
        stack.pop().ok_or("there is no step".into())
    }

    /// Whether unit propagation comes to a contradiction if all the literals are false.
    fn follows(&self, clause: &[Literal]) -> bool {
        let mut values = vec![None; self.weights.len()];
        let mut forced = Vec::from_iter(clause.iter().map(|&(variable, value)| (variable, !value)));
        loop {
            while let Some((variable, value)) = forced.pop() {
                match values[variable].replace(value) {
                    Some(before) if before != value => return true,
                    None if value => forced.extend(self.opponents[variable].iter().map(|&other| (other, false))),
                    _ => {}
                }
            }
            for constraint in self.derived.values().rev() {
                let slack = constraint.slack(&values);
                if slack < 0 {
                    return true;
                }
                let needed = constraint.terms.iter().filter(|&&((at, _), own)| own > slack && values[at].is_none());
                forced.extend(needed.map(|&(literal, _)| literal));
            }
            if forced.is_empty() {
                return false;
            }
        }
    }
}
