//! Writes a solution in the DIMACS solution format, or as CSV.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::formats::cell::{self, Guard};
use crate::formats::labelled::{Named, Naming};
use crate::{Conflict, Constraints, Input, Label, Minimize, Outcome, Problem, Solution, Value};

pub(crate) struct Writer<'a> {
    problem: Problem,
    noun: &'static str,
    naming: Naming<'a>,
    constraints: &'a Constraints,
}

/// An item as words on one line.
fn words(item: &Named) -> String {
    item.labels().iter().map(Label::word).collect::<Vec<_>>().join(" ")
}

impl<'a> Writer<'a> {
    pub fn new(problem: Problem, input: Input<'a>, constraints: &'a Constraints) -> Self {
        Self { problem, noun: input.noun(), naming: Naming::new(input, constraints), constraints }
    }

    /// Each item of a solution, ascending, with its color from 0 if it has one.
    fn rows(&self, solution: &Solution) -> impl Iterator<Item = (usize, Option<usize>)> {
        // For each item, its color from 1, or 1 in a set, and 0 if the solution does not have it.
        let mut colors = vec![0_u32; self.naming.len()];
        let (classes, is_coloring) = match solution {
            Solution::Vertices(vertices) => (std::slice::from_ref(vertices), false),
            Solution::Classes(classes) => (classes.as_slice(), true),
        };
        classes.iter().zip(1..).for_each(|(class, color)| class.iter().for_each(|&item| colors[item] = color));
        let listed = colors.into_iter().enumerate().filter(|&(_, color)| color > 0);
        listed.map(move |(item, color)| (item, is_coloring.then_some(color as usize - 1)))
    }

    fn color(&self, color: usize) -> Label {
        self.constraints.palette.get(color).map_or(Label::Number(color as u64 + 1), |name| Label::Text(name.clone()))
    }

    /// The line that stands for a solution, where a run has none. `status` is `infeasible` or `unknown`.
    pub fn dimacs_unsolved(out: &mut dyn Write, status: &str) -> io::Result<()> {
        writeln!(out, "s col {status}")
    }

    pub fn dimacs(
        &self,
        out: &mut dyn Write,
        value: Value,
        solution: &Solution,
        conflicts: &[Conflict],
    ) -> io::Result<()> {
        let tag = match self.problem {
            Problem::Clique => "clq",
            Problem::IndependentSet => "ind",
            Problem::VertexCover => "cov",
            Problem::SetPacking => "pack",
            Problem::Color => "col",
            Problem::SumColor => "sum",
            Problem::Diversity => "div",
        };
        writeln!(out, "s {tag} {value}")?;
        match self.constraints.minimize {
            Some(Minimize::Load) => writeln!(out, "c the value is the load of the heaviest class")?,
            Some(Minimize::Conflicts) => writeln!(out, "c the value is the weight of the conflicts")?,
            _ => {}
        }
        // There can be many millions of lines, and `writeln!` would take several times as long.
        let (mut line, mut digits) = (String::new(), itoa::Buffer::new());
        for (item, color) in self.rows(solution) {
            line.clear();
            line.push(if color.is_some() { 'l' } else { 'v' });
            for label in self.naming.get(item).labels().iter().chain(&color.map(|color| self.color(color))) {
                line.push(' ');
                match label {
                    Label::Number(number) => line.push_str(digits.format(*number)),
                    text => line.push_str(&text.word()),
                }
            }
            line.push('\n');
            out.write_all(line.as_bytes())?;
        }
        conflicts.iter().try_for_each(|conflict| {
            let [a, b] = [conflict.items.0, conflict.items.1].map(|item| words(&self.naming.get(item)));
            writeln!(
                out,
                "c conflict of {a} and {b} in color {}, of weight {}",
                self.color(conflict.color).word(),
                conflict.weight
            )
        })
    }

    pub fn csv_header(&self, out: &mut dyn Write) -> io::Result<()> {
        let labels = if self.constraints.edges { "from,to" } else { self.noun };
        let color = if self.problem.is_coloring() { ",color" } else { "" };
        writeln!(out, "{labels}{color}{}", if self.lists_conflicts() { ",conflicts" } else { "" })
    }

    fn lists_conflicts(&self) -> bool {
        self.constraints.minimize == Some(Minimize::Conflicts)
    }

    /// The column `conflicts` has those that an item is in conflict with, each with the weight in brackets.
    pub fn csv(&self, out: &mut dyn Write, outcome: &Outcome, guard: Guard) -> io::Result<()> {
        let mut rivals: HashMap<usize, Vec<String>> = HashMap::new();
        for conflict in &outcome.conflicts {
            for (own, other) in [conflict.items, (conflict.items.1, conflict.items.0)] {
                rivals.entry(own).or_default().push(format!("with {} ({})", self.naming.get(other), conflict.weight));
            }
        }
        // A name that is a plain number needs no guard.
        let color = |color: usize| super::entries::label(&self.color(color).to_string());
        let names: Vec<String> =
            (0..self.constraints.palette.len()).map(|own| cell::guarded(&color(own), guard)).collect();
        self.csv_header(out)?;
        self.rows(&outcome.solution).try_for_each(|(item, color)| {
            for (label, separator) in self.naming.get(item).labels().iter().zip(["", ","]) {
                write!(out, "{separator}{}", cell::guarded(label, guard))?;
            }
            match color.map(|color| (color, names.get(color))) {
                Some((_, Some(name))) => write!(out, ",{name}")?,
                Some((color, None)) => write!(out, ",{}", color + 1)?,
                None => {}
            }
            match rivals.get(&item) {
                Some(rivals) => writeln!(out, ",{}", cell::guarded(&Label::Text(rivals.join("; ")), guard)),
                None => writeln!(out, "{}", if self.lists_conflicts() { "," } else { "" }),
            }
        })
    }
}
