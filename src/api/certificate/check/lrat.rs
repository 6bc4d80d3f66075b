//! Checks that every coloring can be made to satisfy a formula, and an LRAT proof that nothing does (Cruz-Filipe and others
//! 2017). Only steps by unit propagation are known, as no others are written.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Conflicts, lines};
use crate::Error;

/// No formula that is written has more.
const MOST_VARIABLES: u32 = 10_000_000;

pub(super) fn check(
    conflicts: Conflicts<'_>,
    vertices: &[usize],
    colors: usize,
    [formula, proof]: &[PathBuf; 2],
) -> Result<(), Error> {
    let meaning = |literal: &i32| {
        let variable = literal.unsigned_abs() as usize - 1;
        (*literal > 0, variable / colors, variable % colors)
    };
    let follows = |clause: &[i32]| match Vec::from_iter(clause.iter().map(meaning)).as_slice() {
        literals if literals.iter().any(|&(_, place, _)| place >= vertices.len()) => {
            Err("a variable has no vertex".into())
        }
        &[(false, a, color), (false, b, same)] if color == same => conflicts.require(vertices[a], vertices[b]),
        all @ &[(true, place, _), ..] if all.iter().copied().eq((0..colors).map(|color| (true, place, color))) => {
            Ok(())
        }
        // The colors can be numbered in the order in which the vertices first use them.
        &[(false, place, color @ 1..), ref earlier @ ..]
            if earlier.iter().copied().eq((0..place).map(|before| (true, before, color - 1))) =>
        {
            Ok(())
        }
        _ => Err(format!("a coloring with {colors} colors need not satisfy this clause")),
    };
    refute(read_formula(formula, follows)?, proof)
}

/// Checks only the proof.
pub(in super::super) fn check_refutation(formula: &Path, proof: &Path) -> Result<(), Error> {
    refute(read_formula(formula, |_| Ok(()))?, proof)
}

type Clauses = HashMap<i64, Box<[i32]>>;

/// The literals up to a 0.
fn read_clause<'a>(words: &mut impl Iterator<Item = &'a str>) -> Result<Box<[i32]>, String> {
    let mut clause = Vec::new();
    loop {
        match lines::number::<i32>(words.next().ok_or("a clause does not end with 0")?)? {
            0 => return Ok(clause.into()),
            literal if literal.unsigned_abs() > MOST_VARIABLES => return Err("a variable is out of range".into()),
            literal => clause.push(literal),
        }
    }
}

fn read_formula(path: &Path, check: impl Fn(&[i32]) -> Result<(), String>) -> Result<Clauses, Error> {
    let mut clauses = Clauses::new();
    lines::for_each(path, |line| {
        if !line.starts_with(['c', 'p']) {
            let clause = read_clause(&mut line.split_ascii_whitespace())?;
            check(&clause)?;
            clauses.insert(clauses.len() as i64 + 1, clause);
        }
        Ok(())
    })?;
    Ok(clauses)
}

fn refute(mut clauses: Clauses, proof: &Path) -> Result<(), Error> {
    let (mut assumptions, mut is_refuted) = (Assumptions::default(), false);
    lines::for_each(proof, |line| {
        let mut words = line.split_ascii_whitespace().peekable();
        let name = lines::number(words.next().unwrap_or_default())?;
        if words.next_if_eq(&"d").is_some() {
            return words.try_for_each(|word| lines::number(word).map(|deleted| drop(clauses.remove(&deleted))));
        }
        let clause = read_clause(&mut words)?;
        assumptions.step += 1;
        clause.iter().for_each(|&literal| assumptions.make_false(literal));
        for word in words {
            let hint = clauses.get(&lines::number(word)?).ok_or("the hints lead to no conflict")?;
            let mut open = hint.iter().filter(|&&literal| !assumptions.is_false(literal));
            match (open.next(), open.next()) {
                (None, _) => {
                    is_refuted |= clause.is_empty();
                    clauses.insert(name, clause);
                    return Ok(());
                }
                (Some(&only), None) => assumptions.make_false(-only),
                _ => return Err(format!("clause {word} forces nothing")),
            }
        }
        Err("the hints lead to no conflict".into())
    })?;
    is_refuted.then_some(()).ok_or_else(|| lines::unfinished(proof))
}

#[derive(Default)]
struct Assumptions {
    step: u64,
    /// For each literal, the last step in which it was false.
    false_in: Vec<u64>,
}

impl Assumptions {
    fn place(literal: i32) -> usize {
        2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
    }

    fn is_false(&self, literal: i32) -> bool {
        self.false_in.get(Self::place(literal)) == Some(&self.step)
    }

    fn make_false(&mut self, literal: i32) {
        self.false_in.resize(self.false_in.len().max(Self::place(literal) + 1), 0);
        self.false_in[Self::place(literal)] = self.step;
    }
}
