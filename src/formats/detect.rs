//! Tells a graph's format from the head of its file. The extension only breaks ties.

use super::metis::{self, Fit};
use super::source::Source;
use super::table::workbook;
use super::text::{self, is_data};
use super::{Format, ReadOptions, binary_mark, cats, constraints, dimacs_text, graph, graph6, matrix_market, phylip};
use crate::Error;

/// The format, or none for a table, whose kind shows in its rows.
pub(super) fn graph_format(source: &Source<'_>) -> Result<Option<Format>, Error> {
    if workbook::starts(source) {
        return Ok(None);
    }
    let lines = source.head_lines().map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let first = lines.clone().next().unwrap_or_default();
    // A line of graph6 may begin like JSON.
    if first.starts_with(b"[") && graph6::is_whole(first) {
        return Ok(Some(Format::Graph6));
    } else if first.len() > 2 && lines.clone().all(|line| line.starts_with(b"&") && graph6::kind(&line[1..]).is_some())
        || first.starts_with(b">>digraph6")
    {
        return Err(source.refusal("this is digraph6, which is not read: nauty's underlyingg turns it into graph6"));
    } else if !binary_mark::starts(source.head()) {
        refuse_strangers(source)?;
    }
    let is_letters = first.starts_with(b">>") || lines.take(3).all(|line| graph6::kind(line).is_some());
    let nauty = graph6::kind(first).filter(|_| is_letters);
    match marked_format(source).or(nauty).or_else(|| other_format(source)) {
        None => Ok(is_metis(source)?.then_some(Format::Metis)),
        format => Ok(format),
    }
}

/// The format of a graph's file that says what it is.
fn marked_format(source: &Source<'_>) -> Option<Format> {
    let lines = source.head_lines().map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    match () {
        () if binary_mark::starts(source.head()) => Some(Format::DimacsBinary),
        () if lines.take_while(|line| !is_data(line)).any(matrix_market::is_banner) => Some(Format::MatrixMarket),
        () => graph::attributed_format(source).or_else(|| dimacs_text::kind(source)),
    }
}

/// Nearly any text reads as sets or as points, and a graph's file must not, unless the user insists.
pub(super) fn refuse_graphs(source: &Source<'_>, options: &ReadOptions, wanted: &str) -> Result<(), Error> {
    refuse_strangers(source)?;
    match (options.format.is_none() && !workbook::starts(source)).then(|| marked_format(source)).flatten() {
        Some(format) => {
            Err(source.refusal(format!("this is a graph in {format} format, and the problem takes {wanted}")))
        }
        None => Ok(()),
    }
}

/// The format of a file that is plainly one of distances or sets, though it has only numbers, as a graph's may.
pub(crate) fn other_format(source: &Source<'_>) -> Option<Format> {
    const MANY: u64 = 8;
    if cats::starts(source) {
        return Some(Format::Cats);
    } else if phylip::starts(source) {
        return Some(Format::Phylip);
    }
    let numbers = |line| text::words(line).map(text::whole).collect::<Vec<_>>();
    let mut rows = source.head_lines().filter(|line| is_data(line)).map(numbers);
    let [Some(first), Some(second)] = *rows.next()?.as_slice() else { return None };
    let is_pair = |(row, place): &(Vec<Option<u64>>, u64)| row.len() == 3 && row[..2] == [Some(0), Some(*place)];
    if second <= first && rows.clone().zip(1..=MANY).filter(is_pair).count() as u64 == MANY {
        return (rows.count() as u64 > second || !source.head_is_whole()).then_some(Format::Mdplib);
    }
    (second > MANY && rows.next()?.len() as u64 == second && constraints::fit(source)).then_some(Format::Constraints)
}

/// Refuses what is no text, or text of a kind that would be misread as a table.
pub(super) fn refuse_strangers(source: &Source<'_>) -> Result<(), Error> {
    if workbook::starts(source) {
        return Ok(());
    }
    let head = source.head();
    let start = head.trim_ascii_start()[..head.trim_ascii_start().len().min(200)].to_ascii_lowercase();
    let is_json = matches!(start.as_slice(), [b'[', rest @ ..] if rest.trim_ascii_start().starts_with(b"\""))
        || start.starts_with(b"[[");
    let cause = if start.is_empty() && source.head_is_whole() {
        "the file is empty"
    } else if head.starts_with(b"\xd0\xcf\x11\xe0") {
        "this is an old or encrypted Office file: save the sheet as .xlsx or CSV"
    } else if head.starts_with(b"\x93NUMPY") {
        "this is a numpy array: save it with numpy.savetxt"
    } else if head.get(257..262) == Some(b"ustar") {
        "this is a tar archive: unpack it first"
    } else if head[..head.len().min(4096)].contains(&0) {
        "this is a binary file in no known format"
    } else if start.starts_with(b"<!doctype html") || start.starts_with(b"<html") || start.starts_with(b"<head") {
        return Err(source.error_at(1, "this is HTML, as a failed download leaves it, and in no format that is read"));
    } else if start.starts_with(b"```") {
        return Err(source.error_at(1, "this is a Markdown code fence: remove it, and the one at the end"));
    } else if start.starts_with(b"version https://git-lfs") {
        "this is a Git LFS pointer, and not the file itself"
    } else if is_json {
        "this is a JSON list, and a graph in JSON is an object: with `nodes` and `edges`, or a list for each vertex"
    } else {
        return Ok(());
    };
    Err(source.refusal(cause))
}

/// A list of numbers may be METIS or an edge list.
fn is_metis(source: &Source<'_>) -> Result<bool, Error> {
    let lines = source.head_lines().filter(|line| is_data(line));
    let widths: Vec<usize> = lines.clone().map(|line| text::words(line).count()).collect();
    let are_even = |widths: &[usize]| widths.windows(2).all(|pair| pair[0] == pair[1]);
    let body = widths.get(1..).unwrap_or_default();
    let may_be_edges = body.iter().all(|width| (2..=3).contains(width)) || are_even(body) && body[0] > 1;
    // No weight is written `010`.
    let has_code = lines.take(1).any(|header| matches!(text::words(header).nth(2), Some([b'0', _, _])));
    let named = Format::of_extension(&source.extension()).filter(|_| source.extension() != "txt");
    match metis::fit(source) {
        Fit::None => Ok(false),
        Fit::Shape if named == Some(Format::AdjacencyList) || source.extension() == "stu" => Ok(false),
        Fit::Exact => Ok(true),
        _ if named == Some(Format::Metis) || has_code || !may_be_edges => Ok(true),
        Fit::Shape => Ok(false),
        Fit::Sound if !are_even(&widths) || !source.head_is_whole() => Ok(true),
        Fit::Sound if named == Some(Format::EdgeList) => Ok(false),
        Fit::Sound => Err(source.refusal(
            "this reads both as METIS and as an edge list: say which with --input-format metis or --input-format edge-list",
        )),
    }
}
