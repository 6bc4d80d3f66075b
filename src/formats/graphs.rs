//! The graphs of one file.

use super::source::Source;
use super::square::Frame;
use super::table::Table;
use super::{Format, ReadOptions, delimiter, detect, dimacs_binary, dimacs_text, edge_table};
use super::{graph, graph6, matrix, matrix_market, metis, text};
use crate::{Error, Graph};

/// The graphs of a file, in order. Most formats hold one. Nothing follows an error.
pub struct Graphs<'a> {
    format: Format,
    keeps_loops: bool,
    ready: std::vec::IntoIter<Graph>,
    /// A file with a graph on each line, which is read as they are asked for.
    lines: Option<Source<'a>>,
    /// The headings of a table's columns of vertices.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command reads lists of vertices"))]
    pub(crate) headings: Vec<String>,
}

impl<'a> Graphs<'a> {
    pub(crate) fn read(source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        Ok(Self { keeps_loops: options.keep_loops, ..Self::read_format(source, options)? })
    }

    fn read_format(mut source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        let wants_columns = options.group_by.is_some() || !options.columns.is_empty();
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
            None | Some(Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix) => {
                return Self::read_table(source, options);
            }
            Some(format) if wants_columns => {
                return Err(source.refusal(format!("only a table has columns, and this is in {format} format")));
            }
            Some(format) => format,
        };
        let graphs = match format {
            Format::Graph6 | Format::Sparse6 => {
                return Ok(Self { lines: Some(source), ..Self::of(format, Vec::new()) });
            }
            Format::Dimacs | Format::Pace => vec![dimacs_text::read(&mut source)?],
            Format::DimacsBinary => vec![dimacs_binary::read(&mut source)?],
            Format::MatrixMarket => vec![matrix_market::read(&mut source)?],
            Format::Metis => vec![metis::read(&mut source)?],
            _ if graph::has_attributes(format) => graph::read_attributed(source, format, options.label.as_deref())?,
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
        Self { format, keeps_loops: false, ready: graphs.into_iter(), lines: None, headings: Vec::new() }
    }

    fn read_table(source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        let first_words: Vec<&[u8]> = source.head_lines().next().into_iter().flat_map(text::words).take(2).collect();
        if first_words == [&b"%"[..], b"bip"] && options.group_by.is_none() && options.format.is_none() {
            let cure = "give --group-by 1 or 2 to join the vertices of one side that share a neighbor";
            return Err(source.error_at(
                1,
                format!("the two columns of a bipartite KONECT file count different vertices alike: {cure}"),
            ));
        }
        let delimiter = match (options.format, delimiter::sniff(&source)) {
            (Some(Format::EdgeList), _) => None,
            (Some(Format::Tsv), _) => Some(b'\t'),
            (Some(Format::Csv), None | Some(b' ')) => Some(b','),
            (_, sniffed) => sniffed,
        };
        let mut table = Table::with_delimiter(source, delimiter)?;
        let may_be_matrix = options.format.is_none() && options.group_by.is_none() && options.columns.is_empty();
        let title = (may_be_matrix || options.format == Some(Format::Matrix)).then(|| table.skip_title()).flatten();
        let frame = Frame::of(&table, options.header);
        let (format, (mut graph, headings)) =
            if options.format == Some(Format::Matrix) || may_be_matrix && matrix::fits(&table, frame) {
                (Format::Matrix, (matrix::read(table, frame)?, Vec::new()))
            } else {
                let format = match delimiter {
                    None | Some(b' ') => Format::EdgeList,
                    Some(b'\t') => Format::Tsv,
                    Some(_) => Format::Csv,
                };
                (format, edge_table::read(table, options)?)
            };
        graph.warnings.splice(..0, title);
        Ok(Self { headings, ..Self::of(format, vec![graph]) })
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
            Some(source) => graph6::read(source).transpose(),
            None => self.ready.next().map(Ok),
        };
        self.lines.take_if(|_| !matches!(next, Some(Ok(_))));
        Some(next?.map(|mut graph| {
            graph.read_as.format = self.format.to_string();
            if self.keeps_loops { graph.keeping_loops() } else { graph }
        }))
    }
}
