//! The graphs of one file.

use super::multigraph::Multigraph;
use super::source::Source;
use super::{Format, ReadOptions, detect, dimacs_binary, dimacs_text, graph, graph6, matrix_market, metis, shapes};
use crate::{Error, Graph};

/// The graphs of a file, in order. Most formats hold one. Nothing follows an error.
pub struct Graphs<'a> {
    format: Format,
    keeps_loops: bool,
    /// An empty one, for each graph of the `lines`.
    multigraph: Multigraph,
    ready: std::vec::IntoIter<Graph>,
    /// A file with a graph on each line, which is read as they are asked for.
    lines: Option<Source<'a>>,
    /// The last of those.
    pub(crate) line: Vec<u8>,
}

impl<'a> Graphs<'a> {
    pub(crate) fn read(source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        Ok(Self {
            keeps_loops: options.keep_loops,
            multigraph: Multigraph::new(options),
            ..Self::read_format(source, options)?
        })
    }

    fn read_format(mut source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        let wants_columns = options.asks_for_table();
        let format = match options.format {
            None if wants_columns => detect::graph_format(&source)
                .or_else(|_| detect::refuse_strangers(&source).map(|()| None))?
                .filter(|&format| format != Format::Metis),
            None => detect::graph_format(&source)?,
            given => given,
        };
        if options.label.is_some() && !format.is_some_and(graph::has_attributes) {
            return Err(source.refusal("--label chooses an attribute of the nodes, and this file's format has none"));
        }
        let format = match format {
            None
            | Some(
                Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::AdjacencyList | Format::Xlsx,
            ) => {
                return shapes::read_graph(source, options).map(|(graph, format)| Self::of(format, vec![graph]));
            }
            Some(format) if wants_columns && format != Format::MatrixMarket => {
                return Err(source.refusal(format!("only a table has columns, and this is in {format} format")));
            }
            Some(format) => format,
        };
        let graphs = match format {
            Format::Graph6 | Format::Sparse6 => {
                return Ok(Self { lines: Some(source), ..Self::of(format, Vec::new()) });
            }
            Format::Dimacs | Format::Pace => vec![dimacs_text::read(&mut source, options)?],
            Format::DimacsBinary => vec![dimacs_binary::read(&mut source)?],
            Format::MatrixMarket => vec![matrix_market::read(&mut source, options)?],
            Format::Metis => vec![metis::read(&mut source, options)?],
            _ if graph::has_attributes(format) => graph::read_attributed(source, format, options)?,
            _ => {
                let command = if matches!(format, Format::Mdplib | Format::Points | Format::Phylip) {
                    "diversity"
                } else {
                    "set-packing"
                };
                return Err(
                    source.refusal(format!("this is in {format} format, which holds no graph and is for `{command}`"))
                );
            }
        };
        Ok(Self::of(format, graphs))
    }

    fn of(format: Format, graphs: Vec<Graph>) -> Self {
        Self {
            format,
            keeps_loops: false,
            multigraph: Multigraph::default(),
            ready: graphs.into_iter(),
            lines: None,
            line: Vec::new(),
        }
    }

    /// The format that the file was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether anything follows.
    #[cfg(feature = "cli")]
    pub(crate) fn has_more(&self) -> bool {
        self.ready.len() > 0
            || self
                .lines
                .as_ref()
                .is_some_and(|source| !source.head_is_whole() || !source.head().trim_ascii().is_empty())
    }

    /// Whether the next graph, or the end, can be had without waiting for more of the file.
    #[cfg(feature = "cli")]
    pub(crate) fn is_next_buffered(&self) -> bool {
        self.lines.as_ref().is_none_or(|source| {
            let head = source.head().trim_ascii_start();
            let rest = memchr::memchr2(b'\n', b'\r', head).map_or(0, |length| head.len() - length);
            source.head_is_whole() || rest >= "\r\n".len() + graph6::LOOK_AHEAD
        })
    }

    /// The graph, where there has to be exactly one.
    pub(crate) fn only(mut self, name: &str) -> Result<Graph, Error> {
        match (self.next().transpose()?, self.next().transpose()?) {
            (Some(graph), None) => Ok(graph),
            (first, _) => Err(Error::input(
                name,
                None,
                format!("expected one graph: found {}", if first.is_some() { "several" } else { "none" }),
            )),
        }
    }
}

impl Iterator for Graphs<'_> {
    type Item = Result<Graph, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match &mut self.lines {
            Some(source) => graph6::read(source, self.multigraph.clone(), &mut self.line).transpose(),
            None => self.ready.next().map(Ok),
        };
        self.lines.take_if(|_| !matches!(next, Some(Ok(_))));
        Some(next?.map(|mut graph| {
            graph.read_as.format = self.format.to_string();
            if let Some(list) = &graph.edge_list {
                graph.read_as.parallel_edges = Some(list.ends.len() as u64 - graph.edge_count());
                graph.read_as.edge_weights = Some(list.weights.is_some());
            }
            if self.keeps_loops { graph.keeping_loops() } else { graph }
        }))
    }
}
