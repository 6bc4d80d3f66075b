//! Writes a graph as a table: its edges, its neighbor lists or its matrix.

use std::io::{self, Write};

use super::text::quoted;
use crate::Graph;

/// The labels, each of which must be one word.
fn words(graph: &Graph) -> io::Result<Vec<String>> {
    let is_word = |text: &str| {
        !text.is_empty()
            && !text.starts_with(['#', '%', '{'])
            && !text.contains(|letter: char| letter.is_whitespace() || letter.is_control() || ",;|\"".contains(letter))
    };
    let labels: Vec<String> = (0..graph.vertex_count()).map(|vertex| graph.label(vertex).to_string()).collect();
    if let Some(label) = labels.iter().find(|label| !is_word(label)) {
        return Err(io::Error::other(format!(
            "lines of words cannot hold the label {}, as CSV and GraphML can",
            quoted(label)
        )));
    }
    Ok(labels)
}

pub(super) fn write_words(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    let labels = words(graph)?;
    writeln!(out, "# {} vertices, {} edges", graph.vertex_count(), graph.edge_count())?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "{} {}", labels[a], labels[b]))
}

pub(super) fn write_csv(out: &mut dyn Write, graph: &Graph, delimiter: char) -> io::Result<()> {
    let cells: Vec<String> = (0..graph.vertex_count()).map(|vertex| super::cell::of(&graph.label(vertex))).collect();
    writeln!(out, "source{delimiter}target")?;
    graph.adjacency.try_for_edges(|a, b| {
        // A row like the header would be taken for a repeat of it.
        let (a, b) = if cells[a] == "source" && cells[b] == "target" { (b, a) } else { (a, b) };
        writeln!(out, "{}{delimiter}{}", cells[a], cells[b])
    })
}

pub(super) fn write_neighbors(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    let labels = words(graph)?;
    labels.iter().enumerate().try_for_each(|(vertex, label)| {
        let mut line = vec![label.as_str()];
        graph.adjacency.for_neighbors(vertex, |neighbor| line.push(&labels[neighbor]));
        writeln!(out, "{}", line.join(" "))
    })
}

/// A CSV file with the labels above and beside the entries.
pub(super) fn write_matrix(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    let cells: Vec<String> = (0..graph.vertex_count()).map(|vertex| super::cell::of(&graph.label(vertex))).collect();
    writeln!(out, ",{}", cells.join(","))?;
    cells.iter().enumerate().try_for_each(|(vertex, cell)| {
        let mut row = b",0".repeat(cells.len());
        graph.adjacency.for_neighbors(vertex, |neighbor| row[2 * neighbor + 1] = b'1');
        out.write_all(&[cell.as_bytes(), &row, b"\n"].concat())
    })
}
