//! A list of cliques as text, as CSV or as a JSON object, written as it comes.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use serde::Serialize;

use super::arguments::ListFormat;
use crate::api::json::{GraphIdentity, read_as};
use crate::formats::cell::{self, Guard};
use crate::formats::labelled::FORMAT_VERSION;
use crate::{CliqueSummary, Graph, StoppedBy};

pub(super) struct ListWriter<'a> {
    graph: &'a Graph,
    format: ListFormat,
    guard: Guard,
    count_only: bool,
    /// Each label as it is written, from the first time that it is.
    spellings: Vec<u8>,
    places: Vec<Range<usize>>,
    line: Vec<u8>,
    written: u64,
}

/// The JSON object besides the cliques, which come first.
#[derive(Serialize)]
struct ListResult<'a> {
    count: u64,
    complete: bool,
    stopped_by: StoppedBy,
    sizes: &'a BTreeMap<usize, u64>,
    format_version: u32,
    version: &'a str,
    graph: GraphIdentity,
    read_as: serde_json::Value,
    seconds: Seconds,
    warnings: Vec<&'a String>,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    total: f64,
}

impl<'a> ListWriter<'a> {
    pub fn new(graph: &'a Graph, format: ListFormat, guard: Guard, count_only: bool) -> Self {
        let places = vec![0..0; if count_only { 0 } else { graph.vertex_count() }];
        Self { graph, format, guard, count_only, spellings: Vec::new(), places, line: Vec::new(), written: 0 }
    }

    /// An empty line parts the lists of two graphs.
    pub fn begin(&self, out: &mut dyn Write, is_first: bool) -> io::Result<()> {
        out.write_all(match self.format {
            ListFormat::Json if self.count_only => b"{",
            ListFormat::Json => b"{\"cliques\":[",
            _ if self.count_only => b"",
            ListFormat::Csv if is_first => b"clique,vertex\n",
            ListFormat::Csv => b"\nclique,vertex\n",
            ListFormat::Text if is_first => b"",
            ListFormat::Text => b"\n",
        })
    }

    pub fn write(&mut self, out: &mut dyn Write, clique: &[u32]) -> io::Result<()> {
        self.written += 1;
        self.line.clear();
        let (start, separator, end): (&[u8], _, &[u8]) = match self.format {
            ListFormat::Text => (b"", b' ', b"\n"),
            ListFormat::Csv => (b"", b'\n', b"\n"),
            ListFormat::Json => (if self.written == 1 { b"[" } else { b",[" }, b',', b"]"),
        };
        self.line.extend(start);
        for &vertex in clique {
            if self.format == ListFormat::Csv {
                self.line.extend(itoa::Buffer::new().format(self.written).as_bytes());
                self.line.push(b',');
            }
            let place = self.spell(vertex as usize);
            self.line.extend(&self.spellings[place]);
            self.line.push(separator);
        }
        self.line.pop();
        self.line.extend(end);
        out.write_all(&self.line)
    }

    #[inline]
    fn spell(&mut self, vertex: usize) -> Range<usize> {
        if self.places[vertex].is_empty() {
            let (label, start) = (self.graph.label(vertex), self.spellings.len());
            self.spellings.extend(match self.format {
                ListFormat::Text => label.word().into_bytes(),
                ListFormat::Csv => cell::guarded(&label, self.guard).into_bytes(),
                ListFormat::Json => serde_json::to_vec(&label).expect("a label is a number or a string"),
            });
            self.places[vertex] = start..self.spellings.len();
        }
        self.places[vertex].clone()
    }

    pub fn end(&self, out: &mut dyn Write, summary: &CliqueSummary, [read, total]: [Duration; 2]) -> io::Result<()> {
        match self.format {
            ListFormat::Json => {
                let result = serde_json::to_string(&ListResult {
                    count: summary.count,
                    complete: summary.complete,
                    stopped_by: summary.stopped_by,
                    sizes: &summary.sizes,
                    format_version: FORMAT_VERSION,
                    version: env!("CARGO_PKG_VERSION"),
                    graph: GraphIdentity::of(self.graph.into()),
                    read_as: read_as(self.graph.into()),
                    seconds: Seconds { read: read.as_secs_f64(), total: total.as_secs_f64() },
                    warnings: self.graph.warnings().iter().chain(&summary.warnings).collect(),
                })?;
                // The object has been opened.
                writeln!(out, "{}{}", if self.count_only { "" } else { "]," }, &result[1..])
            }
            _ if self.count_only => writeln!(out, "{}", summary.count),
            _ => Ok(()),
        }
    }
}
