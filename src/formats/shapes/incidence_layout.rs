//! Whether a table is an [incidence matrix](super::incidence), and which of its columns are the entries.

use std::collections::HashSet;

use super::ends;
use super::groups::Axis;
use crate::formats::table::{Column, Condition, Kind, Row, Table, heading, is_missing};
use crate::formats::text::{self, listed};
use crate::{Error, ReadOptions};

/// The column of the rows' names, and those of the entries.
type Layout = (Option<usize>, Vec<usize>);

fn of_kind(columns: &[Column], kind: Kind) -> Vec<usize> {
    (0..columns.len()).filter(|&column| columns[column].kind == kind).collect()
}

/// A table that is mostly yes and no has no edges in its rows.
pub(super) fn refuse_as_pairs(table: &Table<'_>, columns: &[Column]) -> Result<(), Error> {
    let ([a, b], flags) = (ends::plain(table, columns), of_kind(columns, Kind::Flags));
    let (first, second) = (&columns[a], &columns[b]);
    let has_ends =
        ends::named(table).is_some() || second.kind > Kind::Flags && (first.overlap(second) > 0.0 || !first.is_key());
    let has_ids = first.kind == Kind::Whole && !first.is_key();
    let is_ticked =
        if second.kind == Kind::Flags { flags.len() > 1 } else { flags.len() > 3 && 2 * flags.len() > columns.len() };
    if has_ends || has_ids || !is_ticked || table.ahead.len() < 3 {
        return Ok(());
    }
    let chosen =
        if flags.len() + 1 < columns.len() { format!(" --columns {}", table.typed_all(&flags)) } else { String::new() };
    Err(table.refusal(format!(
        "this is a table of yes and no, and not square: give --group-by row{chosen} to join the columns that share a \
         row, or --group-by column{chosen} for the reverse"
    )))
}

fn repeats<'c>(cells: impl Iterator<Item = &'c [u8]>) -> bool {
    let mut seen = HashSet::new();
    !cells.filter(|cell| !is_missing(cell)).all(|cell| seen.insert(cell))
}

/// Whether a cell that `is_blank` comes before one that is not.
fn has_gap<'c>(cells: impl Iterator<Item = &'c [u8]>, is_blank: fn(&[u8]) -> bool) -> bool {
    cells.skip_while(|cell| !is_blank(cell)).any(|cell| !is_blank(cell))
}

/// Whether the first row is a header although its headings are numbers: they ascend, above rows with repeats or gaps.
pub(super) fn has_numbered_columns(table: &Table<'_>) -> bool {
    let Some(first) = table.ahead.front().filter(|first| first.len() > 3 && first.real(0).is_none()) else {
        return false;
    };
    let numbers: Vec<u64> = (1..first.len()).filter_map(|column| first.whole(column)).collect();
    let is_values = |row: &&Row| repeats(row.fields().skip(1)) || has_gap(row.fields(), is_missing);
    numbers.len() > 2
        && numbers.is_sorted_by(|a, b| a < b)
        && first.filled() + 1 >= table.width()
        && 2 * table.ahead.iter().filter(is_values).count() >= table.ahead.len()
}

/// None if the cells are labels, and no values.
pub(super) fn find(
    table: &mut Table<'_>,
    columns: &[Column],
    axis: Axis,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Option<Layout>, Error> {
    let (chosen, flags) = (table.select(&options.columns)?, of_kind(columns, Kind::Flags));
    let is_ticked = !flags.is_empty() && 2 * (flags.len() + of_kind(columns, Kind::Empty).len()) > columns.len();
    let name = (!chosen.contains(&0) && names_rows(table, &columns[0], is_ticked)).then_some(0);
    let has_words = flags.iter().any(|&column| !columns[column].is_numeric);
    let is_entry = |&column: &usize| match columns[column].kind {
        Kind::Empty => table.header.is_none() || !table.heading(column).is_empty(),
        Kind::Flags => true,
        Kind::Whole | Kind::Real => !has_words || !chosen.is_empty(),
        Kind::Text => false,
    };
    let offered = if chosen.is_empty() { (name.map_or(0, |_| 1)..columns.len()).collect() } else { chosen.clone() };
    let (entries, mut ignored): (Vec<usize>, Vec<usize>) = offered.into_iter().partition(is_entry);
    ignored.retain(|&column| columns[column].kind != Kind::Empty);
    let may_ignore = chosen.is_empty() && table.header.is_some() && entries.len() > ignored.len();
    if !ignored.is_empty() && !may_ignore || entries.is_empty() || options.split.is_some() {
        return Ok(None);
    }
    if !condition.is_some_and(|condition| condition.is_for_entries() && table.column("value").is_err()) {
        // Headings such as `exam1,exam2` mark the lists, whatever other numbers stand beside them.
        let series = Some(table.series()).filter(|series| chosen.is_empty() && !series.is_empty());
        if !are_values(table, columns, series.as_ref().unwrap_or(&entries), axis, options)? {
            return Ok(None);
        } else if chosen.is_empty() && is_ticked && table.header.is_some() {
            refuse_other_numbers(table, columns, &entries)?;
        }
    }
    let ignored: Vec<String> = ignored.iter().map(|&column| table.name(column)).collect();
    let warning = || format!("ignored {}, whose cells are unlike the rest: --columns chooses", listed(&ignored));
    table.warnings.extend((!ignored.is_empty()).then(warning));
    Ok(Some((name, entries)))
}

fn names_rows(table: &Table<'_>, first: &Column, is_ticked: bool) -> bool {
    let is_headed = heading::names_an_index(table.heading(0)) || heading::names_ids(table.heading(0));
    let are_ids = first.kind == Kind::Whole && first.is_key() && is_ticked;
    first.kind == Kind::Text || are_ids || table.header.is_some() && (is_headed || first.counts_rows)
}

/// Among columns of ticks, one of ages or totals would join its rows' vertices with a vertex of its own.
fn refuse_other_numbers(table: &Table<'_>, columns: &[Column], entries: &[usize]) -> Result<(), Error> {
    let (flags, numbers): (Vec<usize>, Vec<usize>) =
        entries.iter().partition(|&&column| columns[column].kind <= Kind::Flags);
    let stands_out =
        |&&column: &&usize| !columns[column].has_no || heading::mentions(table.heading(column), "total sum all");
    numbers.iter().find(stands_out).map_or(Ok(()), |&odd| {
        let cure = format!(
            "give --columns {} to leave it out, or --columns {}",
            table.typed_all(&flags),
            table.typed_all(entries)
        );
        Err(table
            .refusal(format!("column {} has other numbers than 0 and 1, unlike the rest: {cure}", table.shown(odd))))
    })
}

/// Whole numbers may be entries or labels. A list of labels has none twice, and no gaps between them.
fn are_values(
    table: &Table<'_>,
    columns: &[Column],
    entries: &[usize],
    axis: Axis,
    options: &ReadOptions,
) -> Result<bool, Error> {
    let is_ragged = table.header.is_none() && table.ahead.iter().any(|row| row.cells != table.ahead[0].cells);
    let is_list = |&column: &usize| {
        columns[column].is_key() && !has_gap(table.ahead.iter().map(|row| row.get(column)), is_missing)
    };
    match entries.iter().map(|&column| columns[column].kind).max() {
        _ if is_ragged => return Ok(false),
        Some(Kind::Flags) => return Ok(true),
        Some(Kind::Real) => return Ok(entries.len() > 1),
        Some(Kind::Whole) if options.missing.is_none() && !(axis == Axis::Column && entries.iter().all(is_list)) => {}
        _ => return Ok(false),
    }
    let rows = || table.ahead.iter().map(|row| entries.iter().map(|&column| row.get(column)));
    let is_blank = |cell: &[u8]| is_missing(cell) || text::real(cell) == Some(0.0);
    let ends_in_zero = |row: &Row| entries.len() > 1 && row.get(entries[entries.len() - 1]) == b"0";
    if table.ahead.len() > 2 && table.ahead.iter().any(ends_in_zero) && !rows().any(|cells| has_gap(cells, is_blank)) {
        let cure = "give --missing 0 if they are labels that 0 pads, or --edge-if 'value!=0' if they are a matrix";
        return Err(table.refusal(format!("the rows are numbers with zeros only at their ends: {cure}")));
    }
    let repeating = rows().filter(|cells| repeats(cells.clone())).count();
    let has_own_headings = table.header.is_some() && table.series() != entries;
    let is_framed = || table.heading(0).is_empty() || repeating > 0 || rows().any(|cells| has_gap(cells, is_missing));
    Ok(4 * repeating > table.ahead.len() || has_own_headings && is_framed())
}
