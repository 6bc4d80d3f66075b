//! Solution files: ours, in the DIMACS solution format, as CSV or in the `solution` field of the JSON object, and
//! the common forms of other tools.

mod entries;
pub(super) mod json;
pub(super) mod lines;
mod table;
mod write;

use entries::Entries;
pub(crate) use write::Writer;

use super::coloring::{self, Colors, Items};
pub(crate) use super::labelled::{FORMAT_VERSION, Labelled};
use super::source::Source;
use crate::{Constraints, Error, Graph, Input, Label, Problem, Solution, Value};

/// What a file holds. It has not been checked against the edges.
pub(crate) struct Stored {
    /// The ways to read it, the likeliest first. There is at least one.
    pub readings: Vec<Solution>,
    /// The value that it says it has.
    pub claim: Option<Value>,
}

/// A label that the input does not have is an [`Error::InvalidSolution`]. Under constraints, colors keep their numbers.
pub(crate) fn read(
    source: Source<'_>,
    problem: Problem,
    input: Input<'_>,
    constraints: &Constraints,
) -> Result<Stored, Error> {
    refuse_unsolved(&source)?;
    if let Some(graph) = input.graph().filter(|_| constraints.edges) {
        return read_edges(source, graph, constraints);
    }
    let (start, entries) = (source.head().trim_ascii_start(), Entries::new(problem, input, constraints, source.name()));
    let first_line = source.head_lines().next().map(|line| Label::Text(super::text::decoded(line.trim_ascii()).into()));
    if matches!(start.first(), Some(b'{' | b'[')) && first_line.is_none_or(|line| input.labels().find(&line).is_none())
    {
        json::read(source, entries)
    } else {
        lines::read(source, entries)
    }
}

/// Refuses what a run writes that has found no coloring.
pub(crate) fn refuse_unsolved(source: &Source<'_>) -> Result<(), Error> {
    let first = source.head_lines().next().unwrap_or_default();
    let says = |status: &&str| {
        let field = format!(r#","status":"{status}","#);
        first == format!("s col {status}").as_bytes()
            || first.starts_with(br#"{"format_version":"#) && memchr::memmem::find(first, field.as_bytes()).is_some()
    };
    let status = ["infeasible", "unknown"].into_iter().find(says);
    status.map_or(Ok(()), |status| Err(source.refusal(format!("the file holds no solution: its status is `{status}`"))))
}

fn read_edges(source: Source<'_>, graph: &Graph, constraints: &Constraints) -> Result<Stored, Error> {
    let (name, items) = (source.name().to_owned(), Items::new(graph, true));
    let read = coloring::read_entries(source, &items, &Colors::new(constraints))?;
    let mut classes = vec![Vec::new(); read.entries.iter().map(|entry| entry.color + 1).max().unwrap_or(0)];
    for (entry, edge) in read.entries.iter().zip(items.in_turn(&read.entries, &constraints.fixed)) {
        let surplus = || format!("{} is listed more often than the graph has it", items.describe_key(entry.key));
        let edge =
            edge.ok_or_else(|| Error::InvalidSolution(Error::input(&name, entry.line, surplus()).to_string()))?;
        classes[entry.color].push(edge);
    }
    classes.iter_mut().for_each(|class| class.sort_unstable());
    Ok(Stored { readings: vec![Solution::Classes(classes)], claim: read.claim })
}
