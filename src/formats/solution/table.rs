//! A solution as a table, perhaps with a title and further columns. A coloring has a label and a color in each row, in
//! either order. A set has a label in each row, or every label with a yes or no.

use std::collections::HashSet;

use super::Stored;
use super::entries::{Entries, label};
use crate::formats::source::Source;
use crate::formats::spelling;
use crate::formats::table::{Dialect, Kind, Row, Table, delimiter, heading, truth};
use crate::formats::text;
use crate::{Error, Label};

const COLORS: &str = "color colour colors colours class slot timeslot period";
const CHOSEN: &str = "chosen selected in member keep picked x solution";
/// A header is looked for in this many rows.
const TOP_ROWS: usize = 12;

/// Whether these fields name a solution's columns.
fn are_headings<'f>(mut fields: impl Iterator<Item = &'f [u8]> + Clone, entries: &Entries<'_>) -> bool {
    let is_heading = |field: &[u8]| {
        heading::names_labels(field) || entries.problem.is_coloring() && heading::is_among(field, COLORS)
    };
    fields.clone().any(is_heading)
        && fields.all(|field| text::real(field).is_none() && !entries.knows(&label(&text::decoded(field))))
}

/// None if the file is no table, but lines of words or a bare list.
pub(super) fn dialect(source: &Source<'_>, entries: &Entries<'_>, is_ours: bool) -> Option<Dialect> {
    let lines = || source.head_lines().filter(|line| text::is_data(line)).take(TOP_ROWS);
    let sniffed = delimiter::sniff(source, None).filter(|&delimiter| delimiter != b' ');
    let is_headed = |delimiter: u8| {
        lines().any(|line| are_headings(line.split(|&byte| byte == delimiter).map(|field| field.trim_ascii()), entries))
    };
    let has_several = lines().nth(1).is_some();
    // A title may have one of these words too, but the header has as many as the line below it.
    let has_headed_words = || {
        lines().zip(lines().skip(1)).any(|(line, next)| {
            text::words(line).count() == text::words(next).count()
                && text::words(line).count() > 1
                && are_headings(text::words(line), entries)
        })
    };
    match sniffed {
        Some(delimiter)
            if has_several
                && (entries.problem.is_coloring() || is_headed(delimiter))
                && (!is_ours || delimiter == b',') =>
        {
            Some(Dialect::Delimited(delimiter))
        }
        _ if is_ours => Some(Dialect::Delimited(b',')),
        _ if has_headed_words() => Some(Dialect::Words),
        _ if !entries.problem.is_coloring()
            && lines().skip(1).any(|line| are_headings([line.trim_ascii()].into_iter(), entries)) =>
        {
            Some(Dialect::LINES)
        }
        _ => None,
    }
}

pub(super) fn read(mut table: Table<'_>, mut entries: Entries<'_>, is_ours: bool) -> Result<Stored, Error> {
    take_header(&mut table, &entries, is_ours);
    let (vertex, other) = columns(&table, &entries);
    let (is_coloring, mut row) = (entries.problem.is_coloring(), Row::default());
    let width = table.header.as_ref().map_or(usize::MAX, |header| header.cells);
    while table.next(&mut row)? {
        let value = other.map(|other| row.label(other));
        if is_coloring && value.as_ref().is_none_or(|color| color.is_empty()) || !is_coloring && row.len() > width {
            let form = if is_coloring { "a label and a color" } else { "one label" };
            return Err(table.error(&row, format!("expected {form} in each row")));
        }
        if is_coloring || value.as_ref().is_none_or(|value| truth(value.as_bytes()) == Some(true)) {
            let color = value.map_or(Label::Number(1), |color| label(&spelling::normal(&color)));
            entries.add(&label(&row.label(vertex)), color, Some(row.line))?;
        }
    }
    Ok(Stored { readings: vec![entries.finish()?], claim: None })
}

/// The header is the last row at the top that has no label of the input. Those above it are a title.
fn take_header(table: &mut Table<'_>, entries: &Entries<'_>, is_ours: bool) {
    let has_label = |row: &Row| (0..row.len()).any(|column| entries.knows(&label(&row.label(column))));
    let named = table.ahead.iter().take(TOP_ROWS).position(|row| {
        are_headings(row.fields(), entries) && row.filled() >= table.ahead.back().map_or(0, Row::filled)
    });
    let is_words = |row: &Row| (0..row.len()).all(|column| row.real(column).is_none());
    let above = table
        .ahead
        .iter()
        .take(TOP_ROWS)
        .take_while(|row| !has_label(row) && (row.filled() < 2 || is_words(row)))
        .count();
    let is_numbered = table.ahead.front().is_some_and(|first| first.get(0).is_empty());
    let place = if is_ours { Some(0) } else { named.or(above.checked_sub(1)).or(is_numbered.then_some(0)) };
    if let Some(place) = place {
        table.title.extend(table.ahead.drain(..place));
        table.header = table.ahead.pop_front();
        // A label may be like the header, so no row is left out as a repeat of it.
        table.header_is_guess = true;
    }
}

/// The column of the labels, and that of the colors, or for a set that of the yes and no.
fn columns(table: &Table<'_>, entries: &Entries<'_>) -> (usize, Option<usize>) {
    let (kinds, is_coloring) = (table.columns(), entries.problem.is_coloring());
    let has_index = table.header.is_some()
        && heading::names_an_index(table.heading(0))
        && table.width() > 1 + usize::from(is_coloring);
    let all = usize::from(has_index)..kinds.len().min(64);
    let named = all.clone().find(|&column| is_coloring && heading::is_among(table.heading(column), COLORS));
    let known = |column: usize| {
        let labels = table.ahead.iter().map(|row| label(&row.label(column)));
        labels.filter(|label| entries.knows(label)).collect::<HashSet<_>>().len()
    };
    let rank = |&column: &usize| (heading::is_among(table.heading(column), "vertex node set element"), known(column));
    let vertex = all.clone().rev().filter(|&column| Some(column) != named).max_by_key(rank).unwrap_or(0);
    let mut others = (vertex + 1..all.end).chain(all.start..vertex).filter(|&column| kinds[column].kind != Kind::Empty);
    let lists_all = table.ahead.len() >= entries.input.labels().len() || !table.is_whole;
    let is_choice = |&column: &usize| {
        kinds[column].kind == Kind::Flags
            && (lists_all && !heading::names_weights(table.heading(column))
                || heading::mentions(table.heading(column), CHOSEN))
    };
    (vertex, if is_coloring { named.or(others.next()) } else { others.find(is_choice) })
}
