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
    // For each vertex, its color, or 1 in a set, and 0 if the solution does not have it.
    let mut colors = vec![0_u32; input.labels().len()];
    let (classes, is_coloring) = match solution {
        Solution::Vertices(vertices) => (std::slice::from_ref(vertices), false),
        Solution::Classes(classes) => (classes.as_slice(), true),
    };
    classes.iter().zip(1..).for_each(|(class, color)| class.iter().for_each(|&vertex| colors[vertex] = color));
    let listed = colors.into_iter().enumerate().filter(|&(_, color)| color > 0);
    listed.map(move |(vertex, color)| (input.labels().get(vertex), is_coloring.then_some(color as usize)))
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
    // There can be many millions of lines, and `writeln!` would take several times as long.
    let (mut line, mut digits) = (String::new(), itoa::Buffer::new());
    rows(input, solution).try_for_each(|(label, color)| {
        line.clear();
        line.push_str(if color.is_some() { "l " } else { "v " });
        match label {
            Label::Number(number) => line.push_str(digits.format(number)),
            text => line.push_str(&text.word()),
        }
        if let Some(color) = color {
            line.push(' ');
            line.push_str(digits.format(color));
        }
        line.push('\n');
        out.write_all(line.as_bytes())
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
