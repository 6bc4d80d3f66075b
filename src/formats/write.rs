//! Writes a graph in any format that is written.

use std::io::{self, Write};

use super::graph::{gml, graphml};
use super::numbering::counts_from;
use super::text::counted;
use super::{Format, dimacs_binary, dimacs_text, graph6, matrix_market, metis, write_table};
use crate::Graph;

pub(crate) fn graph(out: &mut dyn Write, graph: &Graph, format: Format) -> io::Result<()> {
    if matches!(format, Format::DimacsBinary | Format::Matrix) && !graph.adjacency.fits_matrix() {
        return Err(io::Error::other(format!("{} vertices are too many for a matrix", graph.vertex_count())));
    }
    let holds_weights =
        matches!(format, Format::Dimacs | Format::DimacsBinary | Format::Metis | Format::Graphml | Format::Gml);
    if let Some(fault) = graph.weight_fault.as_ref().filter(|_| holds_weights) {
        return Err(io::Error::other(format!("{}; --weights unit leaves the weights out", fault.error())));
    }
    match format {
        Format::Dimacs => dimacs_text::write(out, graph),
        Format::DimacsBinary => dimacs_binary::write(out, graph),
        Format::Pace => dimacs_text::write_pace(out, graph),
        Format::EdgeList => write_table::write_words(out, graph),
        Format::Csv => write_table::write_csv(out, graph, ','),
        Format::Tsv => write_table::write_csv(out, graph, '\t'),
        Format::Matrix => write_table::write_matrix(out, graph),
        Format::AdjacencyList => write_table::write_neighbors(out, graph),
        Format::MatrixMarket => matrix_market::write(out, graph),
        Format::Metis => metis::write(out, graph),
        Format::Graphml => graphml::write(out, graph),
        Format::Gml => gml::write(out, graph),
        Format::Graph6 => graph6::write(out, graph),
        Format::Sparse6 => graph6::write_sparse(out, graph),
        Format::Gexf | Format::Json | Format::Dot | Format::Pajek | Format::Xlsx => Err(io::Error::other(format!(
            "{format} is only read, and not written: graphml and gml keep the labels and weights, and most tools read them"
        ))),
        _ => Err(io::Error::other(format!("{format} is not a format of graphs"))),
    }
}

/// What the format cannot hold of this graph.
pub(crate) fn losses(graph: &Graph, format: Format) -> Vec<String> {
    let is_edge_table = matches!(format, Format::EdgeList | Format::Csv | Format::Tsv);
    let labels = match format {
        Format::Graph6 | Format::Sparse6 => (!counts_from(graph, 0)).then_some("from 0, in the order of their labels"),
        Format::Matrix | Format::AdjacencyList | Format::Graphml | Format::Gml => None,
        _ => (!is_edge_table && !counts_from(graph, 1)).then_some("from 1, and keeps their labels only in comments"),
    };
    let loses_weights = graph.weights.as_ref().is_some_and(|weights| match format {
        Format::Dimacs | Format::DimacsBinary | Format::Graphml | Format::Gml => false,
        Format::Metis => weights.decimals > 0,
        _ => true,
    });
    let isolated = graph.adjacency.degrees().iter().filter(|&&degree| degree == 0 && is_edge_table).count();
    let losses = [
        labels.map(|how| format!("{format} numbers the vertices {how}")),
        loses_weights.then(|| format!("{format} cannot hold these vertex weights")),
        (isolated > 0)
            .then(|| format!("{format} leaves out {} without edges", counted(isolated, "vertex", "vertices"))),
    ];
    losses.into_iter().flatten().collect()
}
