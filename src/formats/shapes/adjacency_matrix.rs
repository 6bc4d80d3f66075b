//! An adjacency matrix, in which each entry that is not zero is an edge, or each that passes a test.

use super::scores::{self, Scores};
use super::square::{self, Frame};
use crate::formats::multigraph::{Listing, Multigraph};
use crate::formats::table::{Condition, Table, is_missing, truth};
use crate::formats::text::{counted, quoted};
use crate::graph::Builder;
use crate::{Error, Graph, ReadOptions};

/// No edge table has this many columns of nothing but numbers, and as many rows.
const WIDE: usize = 5;

/// Whether a table is a matrix, whole or not, and not a list of edges. If the user tests its entries, any symmetric
/// square is one.
pub(super) fn fits(table: &Table<'_>, frame: Frame, tests_entries: bool) -> bool {
    let is_bit = |cell: &[u8]| square::entry(cell).is_some_and(|entry| entry == 0.0 || entry == 1.0);
    if frame.order() > 2 && table.ahead.len() > 1 && square::top(table).all(|row| row.fields().all(is_bit)) {
        return true;
    }
    let Some(sample) = frame.sample(table) else { return frame.is_labelled_twice(table) };
    let (is_hollow, is_square) = (square::is_hollow(&sample), sample.len() == frame.order());
    let is_symmetric = is_square && square::is_symmetric(&sample);
    // A matrix of correlations has ones on its diagonal, and fractions elsewhere.
    let has_fractions = sample.iter().flatten().any(|entry| entry.fract() != 0.0);
    let is_correlated = has_fractions && sample.iter().enumerate().all(|(place, row)| row[place] == 1.0);
    let has_rows = !frame.has_other_rows(table);
    frame.is_labelled_twice(table)
        || frame.order() > 2 && is_symmetric && (is_hollow || is_correlated || tests_entries)
        || frame.order() > 3 && sample.len() > 2 && is_hollow && has_rows
        || frame.order() >= WIDE && (is_symmetric || !square::is_short(table) && has_rows)
}

pub(super) fn read(
    table: &mut Table<'_>,
    frame: Frame,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    let mut builder = Builder::new(frame.order()).map_err(|cause| table.refusal(cause))?;
    let filter = condition.map(|condition| condition.for_entries(frame.notation(table))).transpose();
    let mut filter = filter.map_err(|cause| table.refusal(cause))?;
    let scores = (filter.is_none() && !options.edge_weights).then(|| scores(table, frame)).flatten();
    let (mut gaps, mut multigraph) = (0_u64, Multigraph::new(options));
    multigraph.notation = options.edge_weights.then(|| frame.notation(table));
    let (labels, vertices) = frame.read(table, |row, column, cell| {
        let is_edge = match (&mut filter, cell) {
            (Some(filter), _) => row != column && !cell.is_empty() && filter.passes(cell)?,
            (None, b"0") => false,
            (None, _) => {
                gaps += u64::from(row != column && cell.len() > 1 && is_missing(cell));
                let fault = || format!("an entry of the matrix must be a number: found {}", quoted(cell));
                square::entry(cell).ok_or_else(fault)? != 0.0
            }
        };
        if is_edge {
            builder.join(row, column);
            if multigraph.is_wanted() {
                multigraph.add(row, column, Some(if truth(cell) == Some(true) { b"1" } else { cell }), 0)?;
                multigraph.take_fault()?;
            }
        }
        Ok(())
    })?;
    let loops = builder.take_loops().into_iter().map(|row| vertices[row as usize]).collect();
    let adjacency = builder.finish();
    let adjacency = if vertices.is_sorted() { adjacency } else { adjacency.induced(&square::inverted(&vertices)) };
    let graph = Graph::labelled(adjacency, labels, Vec::new()).with_loops(loops);
    multigraph.ends.as_flattened_mut().iter_mut().for_each(|end| *end = vertices[*end as usize]);
    let graph = multigraph.attach(graph, Listing::ByEnds, table.source.name())?;
    table
        .warnings
        .extend((gaps > 0).then(|| format!("made no edge for {}", counted(gaps, "missing entry", "missing entries"))));
    table.read_as.edge_if = filter.map(|filter| filter.finish(&mut table.warnings));
    scores.map_or(Ok(()), |scores| scores.judge(table, &graph, options))?;
    Ok(graph)
}

/// The entries beside the diagonal, if those that are not zero differ.
fn scores(table: &Table<'_>, frame: Frame) -> Option<Scores> {
    let rows = frame.sample(table)?.into_iter().enumerate();
    let beside =
        |(place, row): (usize, Vec<f64>)| row.into_iter().enumerate().filter(move |&(column, _)| column != place);
    let entries: Vec<f64> = rows.flat_map(beside).map(|(_, entry)| entry).filter(|&entry| entry != 0.0).collect();
    let has_no = entries.iter().any(|&entry| entry < 0.0);
    entries.iter().any(|&entry| entry != entries[0]).then(|| {
        let test = scores::example(
            if has_no { "abs(value)" } else { "value" },
            entries.iter().map(|entry| entry.abs()).collect(),
        );
        Scores { place: "the matrix".into(), test, has_no, are_flags: false }
    })
}
