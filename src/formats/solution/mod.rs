//! Solution files: ours, in the DIMACS solution format, as CSV or in the `solution` field of the JSON object, and
//! the common forms of other tools.

mod entries;
mod json;
mod lines;
mod table;

use std::io::{self, Write};

use super::cell;
pub(crate) use super::labelled::{FORMAT_VERSION, Labelled};
use super::source::Source;
use crate::{Error, Input, Label, Problem, Solution, Value};

/// What a file holds. It has not been checked against the edges.
pub(crate) struct Stored {
    /// The ways to read it, the likeliest first. There is at least one.
    pub readings: Vec<Solution>,
    /// The value that it says it has.
    pub claim: Option<Value>,
}

/// A label that the input does not have is an [`Error::InvalidSolution`].
pub(crate) fn read(source: Source<'_>, problem: Problem, input: Input<'_>) -> Result<Stored, Error> {
    let start = source.head().trim_ascii_start();
    let first_line = source.head_lines().next().map(|line| Label::Text(super::text::decoded(line.trim_ascii()).into()));
    if matches!(start.first(), Some(b'{' | b'[')) && first_line.is_none_or(|line| input.labels().find(&line).is_none())
    {
        json::read(source, problem, input)
    } else {
        lines::read(source, problem, input)
    }
}

/// Each vertex of a solution, ascending, with its color if it has one.
fn rows(input: Input<'_>, solution: &Solution) -> impl Iterator<Item = (Label, Option<usize>)> {
    let mut rows: Vec<(usize, Option<usize>)> = match solution {
        Solution::Vertices(vertices) => vertices.iter().map(|&vertex| (vertex, None)).collect(),
        Solution::Classes(classes) => classes
            .iter()
            .zip(1..)
            .flat_map(|(class, color)| class.iter().map(move |&vertex| (vertex, Some(color))))
            .collect(),
    };
    rows.sort_unstable();
    rows.into_iter().map(move |(vertex, color)| (input.labels().get(vertex), color))
}

pub(crate) fn write(
    out: &mut dyn Write,
    problem: Problem,
    input: Input<'_>,
    value: Value,
    solution: &Solution,
) -> io::Result<()> {
    let tag = match problem {
        Problem::Clique => "clq",
        Problem::IndependentSet => "ind",
        Problem::VertexCover => "cov",
        Problem::SetPacking => "pack",
        Problem::Color => "col",
        Problem::SumColor => "sum",
        Problem::Diversity => "div",
    };
    writeln!(out, "s {tag} {value}")?;
    rows(input, solution).try_for_each(|(label, color)| match color {
        Some(color) => writeln!(out, "l {} {color}", label.word()),
        None => writeln!(out, "v {}", label.word()),
    })
}

pub(crate) fn write_csv(
    out: &mut dyn Write,
    problem: Problem,
    input: Input<'_>,
    solution: &Solution,
    guard: cell::Guard,
) -> io::Result<()> {
    writeln!(out, "{}{}", input.noun(), if problem.is_coloring() { ",color" } else { "" })?;
    rows(input, solution).try_for_each(|(label, color)| match color {
        Some(color) => writeln!(out, "{},{color}", cell::guarded(&label, guard)),
        None => writeln!(out, "{}", cell::guarded(&label, guard)),
    })
}
