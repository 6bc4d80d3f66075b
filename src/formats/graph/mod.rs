//! The formats of graph files, other than tables.

mod dot;
mod dot_tokens;
mod gexf;
pub(super) mod gml;
pub(super) mod graphml;
mod json;
mod json_values;
mod node_list;
mod pajek;
mod xml;

use super::{Format, Source};
use crate::{Error, Graph, ReadOptions};

/// Whether a format's nodes have ids and attributes.
pub(super) fn has_attributes(format: Format) -> bool {
    matches!(format, Format::Graphml | Format::Gml | Format::Gexf | Format::Json | Format::Dot | Format::Pajek)
}

/// The format of a file, if its head is in one that [`has_attributes`].
pub(super) fn attributed_format(source: &Source<'_>) -> Option<Format> {
    let head = source.head().trim_ascii_start();
    let is_xml = ["<?xml", "<!--", "<!DOCTYPE", "<graphml", "<gexf"].iter().any(|tag| head.starts_with(tag.as_bytes()));
    match () {
        () if is_xml => Some(if xml::has_root(head, "gexf") { Format::Gexf } else { Format::Graphml }),
        () if gml::starts(source) => Some(Format::Gml),
        () => first_lines(head).find_map(|text| opened_format(text, &source.extension())),
    }
}

/// A head from each of its first lines on. A file with a title or a Markdown fence above its graph must get its own
/// format's error, and not be read as a table.
fn first_lines(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    const LINES: usize = 4;
    let next = |text: &&[u8]| memchr::memchr2(b'\n', b'\r', text).map(|end| head.len() - text.len() + end);
    std::iter::successors(Some(head), move |text| next(text).map(|end| head[end..].trim_ascii_start())).take(LINES)
}

fn opened_format(text: &[u8], extension: &str) -> Option<Format> {
    match () {
        () if json::starts(text) => Some(Format::Json),
        () if dot::starts(text, extension) => Some(Format::Dot),
        () => pajek::starts(text).then_some(Format::Pajek),
    }
}

/// Reads a file in a format that [`has_attributes`].
pub(super) fn read_attributed(source: Source<'_>, format: Format, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    match format {
        Format::Graphml => graphml::read(source, options),
        Format::Gml => gml::read(source, options),
        Format::Gexf => gexf::read(source, options),
        Format::Json => json::read(source, options),
        Format::Dot => dot::read(source, options),
        Format::Pajek => pajek::read(source, options),
        _ => Err(source.refusal(format!("{format} is not a format with attributes"))),
    }
}
