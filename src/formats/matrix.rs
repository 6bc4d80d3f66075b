//! An adjacency matrix, in which each entry that is not zero is an edge.

use super::square::{self, Frame};
use super::table::Table;
use super::text::quoted;
use crate::graph::Builder;
use crate::{Error, Graph};

/// No edge table has this many columns of nothing but numbers, and as many rows.
const WIDE: usize = 5;

/// Whether a table is a matrix, whole or not, and not a list of edges.
pub(super) fn fits(table: &Table<'_>, frame: Frame) -> bool {
    let is_bit = |cell: &[u8]| square::entry(cell).is_some_and(|entry| entry == 0.0 || entry == 1.0);
    if frame.order() > 2 && table.ahead.len() > 1 && table.ahead.iter().all(|row| row.fields().all(is_bit)) {
        return true;
    }
    let Some(sample) = frame.sample(table) else { return frame.is_labelled_twice(table) };
    let (is_hollow, is_square) = (square::is_hollow(&sample), sample.len() == frame.order());
    let is_evident = is_square && is_hollow && square::is_symmetric(&sample);
    frame.is_labelled_twice(table)
        || frame.order() > 2 && is_evident
        || frame.order() > 3 && sample.len() > 2 && is_hollow
        || frame.order() >= WIDE && (is_square && square::is_symmetric(&sample) || !table.is_short)
}

pub(super) fn read(mut table: Table<'_>, frame: Frame) -> Result<Graph, Error> {
    let mut builder = Builder::new(frame.order()).map_err(|cause| table.source.refusal(cause))?;
    let (labels, vertices) = frame.read(&mut table, |row, column, cell| {
        let entry = match cell {
            b"0" => 0.0,
            _ => square::entry(cell)
                .ok_or_else(|| format!("an entry of the matrix must be a number: found {}", quoted(cell)))?,
        };
        if entry != 0.0 {
            builder.join(row, column);
        }
        Ok(())
    })?;
    let loops = builder.take_loops().into_iter().map(|row| vertices[row as usize]).collect();
    let adjacency = builder.finish();
    let adjacency = if vertices.is_sorted() { adjacency } else { adjacency.induced(&square::inverted(&vertices)) };
    Ok(Graph::labelled(adjacency, labels, Vec::new()).with_loops(loops))
}

/// A CSV file with the labels above and beside the entries.
#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let cells: Vec<String> = (0..graph.vertex_count()).map(|vertex| super::cell::of(&graph.label(vertex))).collect();
    writeln!(out, ",{}", cells.join(","))?;
    cells.iter().enumerate().try_for_each(|(vertex, cell)| {
        let mut row = b",0".repeat(cells.len());
        graph.adjacency.for_neighbors(vertex, |neighbor| row[2 * neighbor + 1] = b'1');
        out.write_all(&[cell.as_bytes(), &row, b"\n"].concat())
    })
}
