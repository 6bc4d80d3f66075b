//! Labels in the formats that only number their vertices.

use std::io::{self, Write};

use crate::Graph;
use crate::graph::Labels;

pub(super) fn counts_from(graph: &Graph, first: u64) -> bool {
    graph.vertex_count() == 0 || *graph.labels == Labels::Counted { first, count: graph.vertex_count() }
}

/// For a format that numbers the vertices from 1: what each was called, unless that is the same.
pub(super) fn labels_as_comments(out: &mut dyn Write, graph: &Graph, comment: &str) -> io::Result<()> {
    let renumbered = if counts_from(graph, 1) { 0 } else { graph.vertex_count() };
    (0..renumbered)
        .try_for_each(|vertex| writeln!(out, "{comment} vertex {} is {}", vertex + 1, graph.label(vertex).word()))
}
