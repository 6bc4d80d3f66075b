//! Where a table of items has its header, its labels and its values: the colors or the sizes.
//!
//! The first row is a header only if it has neither a label nor a value, or has the usual headings. So a first row
//! with a misspelled label gets its error, and is not passed over.

use std::collections::HashSet;

use super::Items;
use crate::formats::detect;
use crate::formats::source::Source;
use crate::formats::table::{Dialect, Row, Table, heading, workbook};
use crate::formats::text::{self, listed};
use crate::{Error, ReadOptions};

/// The rows and columns by which a table is judged.
const JUDGED: usize = 64;
const ITEMS: &str = "vertex node from to source target home away";

/// What a table has for each item.
pub(super) struct Values<'v> {
    /// The usual headings, with blanks between them.
    pub headings: &'v str,
    pub is_value: &'v dyn Fn(&str) -> bool,
}

pub(super) struct Layout {
    pub labels: Vec<usize>,
    /// The other columns that are not empty, without row numbers.
    pub others: Vec<usize>,
}

/// The delimiter is the one that follows a label, since a cell of values may hold others.
pub(super) fn open<'a>(source: Source<'a>, items: &Items<'_>) -> Result<Table<'a>, Error> {
    detect::refuse_strangers(&source)?;
    let lines: Vec<&[u8]> = source.head_lines().filter(|line| text::is_data(line)).take(JUDGED).collect();
    let follows_label = |&delimiter: &u8| {
        let is_led = |line: &&&[u8]| {
            memchr::memchr(delimiter, line).is_some_and(|end| items.knows(&text::decoded(line[..end].trim_ascii())))
        };
        2 * lines.iter().filter(is_led).count() >= lines.len().max(1)
    };
    match [b'\t', b',', b';'].into_iter().find(follows_label).filter(|_| !workbook::starts(&source)) {
        Some(delimiter) => Table::with_dialect(source, Dialect::Delimited(delimiter)),
        None => Table::open(source, &ReadOptions::default()),
    }
}

impl Values<'_> {
    /// The columns whose headings are, or failing that mention, one of the usual ones.
    pub fn headed(&self, table: &Table<'_>, columns: &[usize]) -> Vec<usize> {
        let those = |fits: fn(&[u8], &str) -> bool| -> Vec<usize> {
            let stem = |column: usize| text::decoded(table.heading(column)).replace(|c: char| c.is_ascii_digit(), " ");
            columns.iter().copied().filter(|&column| fits(stem(column).as_bytes(), self.headings)).collect()
        };
        Some(those(heading::is_among)).filter(|exact| !exact.is_empty()).unwrap_or_else(|| those(heading::mentions))
    }

    /// Whether any cell of a column is a value, and most of those that are filled.
    pub fn fill(&self, table: &Table<'_>, column: usize) -> bool {
        let cells = table.ahead.iter().take(JUDGED).map(|row| row.label(column)).filter(|cell| !cell.is_empty());
        2 * cells.clone().filter(|cell| (self.is_value)(cell)).count() > cells.count()
    }
}

impl Layout {
    /// Takes the title and the header off the table.
    pub fn find(table: &mut Table<'_>, items: &Items<'_>, values: &Values<'_>) -> Self {
        take_header(table, items, values);
        let is_there = |&column: &usize| {
            !table.heading(column).is_empty() || table.ahead.iter().any(|row| !row.get(column).is_empty())
        };
        let mut others: Vec<usize> = (0..table.width()).filter(is_there).collect();
        if table.header.is_some()
            && others.len() > items.width() + 1
            && heading::names_an_index(table.heading(others[0]))
        {
            // The corner of a grid is empty too, and stands above the labels.
            let is_numbering = |(row, number): (&Row, u64)| {
                row.whole(others[0]).is_some_and(|own| own <= number + 1 || !items.knows(&own.to_string()))
            };
            let has_labels = others[1..].iter().take(JUDGED).any(|&column| is_headed(table.heading(column), items));
            let is_unlabelled = table.ahead.iter().zip(0..).all(is_numbering)
                && !(values.is_value)(&text::decoded(table.heading(others[1])));
            if has_labels || is_unlabelled {
                others.remove(0);
            }
        }
        let valued = values.headed(table, &others);
        let rank = |&column: &usize| {
            let cells = table.ahead.iter().take(JUDGED).map(|row| row.label(column));
            let known: HashSet<_> = cells.clone().filter(|cell| items.knows(cell)).collect();
            let is_mostly_known = 2 * cells.clone().filter(|cell| known.contains(cell)).count() >= cells.count();
            std::cmp::Reverse((!valued.contains(&column), is_mostly_known, is_headed(table.heading(column), items)))
        };
        let mut labels: Vec<usize> = others.iter().copied().take(JUDGED).collect();
        labels.sort_by_cached_key(rank);
        labels.truncate(items.width());
        labels.sort_unstable();
        if let Some(ends) = table.header.as_ref().and_then(heading::ends).filter(|_| items.width() == 2) {
            labels = ends.into();
        } else if labels.len() < items.width() {
            labels = (0..items.width()).collect();
        }
        others.retain(|column| !labels.contains(column));
        Self { labels, others }
    }
}

/// Whether a heading is a usual one for labels, or one of those in the graph's own table.
fn is_headed(cell: &[u8], items: &Items<'_>) -> bool {
    let is_own = |own: &String| text::real(cell).is_none() && heading::is_alike(own.as_bytes(), cell);
    heading::names_labels(cell) || heading::is_among(cell, ITEMS) || items.graph.read_as.columns.iter().any(is_own)
}

fn take_header(table: &mut Table<'_>, items: &Items<'_>, values: &Values<'_>) {
    let has_label = |row: &Row| (0..row.len()).any(|column| items.knows(&row.label(column)));
    let has_value = |row: &Row| (0..row.len()).any(|column| (values.is_value)(&row.label(column)));
    let is_usual = |row: &Row| {
        let free =
            (0..row.len()).filter(|&column| !items.knows(&row.label(column)) && !(values.is_value)(&row.label(column)));
        let mut cells = free.map(|column| row.get(column));
        cells.any(|cell| heading::is_among(cell, values.headings) || is_headed(cell, items) && !has_label(row))
    };
    if !table.ahead.front().is_some_and(has_label) {
        table.skip_preamble();
    }
    let titles = table.ahead.iter().take(JUDGED).take_while(|row| !has_label(row) && !has_value(row));
    let above = titles.enumerate().filter(|(_, row)| is_usual(row)).last().map_or(0, |(place, _)| place);
    table.title.extend(table.ahead.drain(..above));
    let Some(first) = table.ahead.front() else { return };
    // That is how pandas heads a series without a name.
    let is_series = first.fields().eq([&b""[..], b"0"]);
    let is_grid = !items.knows(&first.label(0))
        && super::table::is_grid(first, table.ahead.iter().skip(1), items.width(), values);
    if is_usual(first) || is_series || is_grid {
        table.take_header(false);
    } else if !has_label(first) && !has_value(first) && table.ahead.len() > 1 {
        let fields = listed(&first.fields().collect::<Vec<_>>());
        let heads_numbers = |column: usize| table.ahead.iter().skip(1).all(|row| row.real(column).is_some());
        if !(0..first.len()).all(|column| first.real(column).is_none()) || !(0..first.len()).any(heads_numbers) {
            table.warnings.push(format!("took line {}, with {fields}, for a header", first.line));
        }
        table.take_header(false);
    }
}
