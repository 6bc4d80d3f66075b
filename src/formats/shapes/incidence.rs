//! An incidence matrix: a column for each vertex and a row for each group, or the reverse. A cell that is not zero,
//! empty or a no makes its column and its row meet. The pattern of a Jacobian is one, and so is a table of ticks.

use std::collections::HashSet;

use super::groups::{Axis, Groups, IGNORED_VALUES};
use crate::formats::table::{Condition, Filter, Row, Table, is_missing, truth};
use crate::formats::text::{self, quoted};
use crate::{Error, Graph, ReadOptions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    Along(Axis),
    /// The rows that have one name are one group.
    Named,
}

/// Whether a cell makes its row and its column meet.
pub(super) fn is_set(cell: &[u8], filter: &mut Option<Filter>) -> Result<bool, String> {
    match filter {
        Some(filter) => filter.passes(cell),
        None if is_missing(cell) => Ok(false),
        None => truth(cell)
            .or_else(|| text::real(cell).map(|number| number != 0.0))
            .ok_or_else(|| format!("an entry of the matrix must be a number, a yes or a no: found {}", quoted(cell))),
    }
}

pub(super) fn read(
    table: &mut Table<'_>,
    name: Option<usize>,
    entries: &[usize],
    grouping: Grouping,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    let is_value = |row: &Row, column: usize| row.real(column).is_some_and(|entry| entry != 0.0 && entry != 1.0);
    if options.edge_weights && table.ahead.iter().any(|row| entries.iter().any(|&column| is_value(row, column))) {
        table.warnings.push(IGNORED_VALUES.into());
    }
    let filter = condition.map(|condition| condition.for_entries(table.notation(entries))).transpose();
    let mut filter = filter.map_err(|cause| table.refusal(cause))?;
    let (mut groups, by_column) = (Groups::default(), grouping == Grouping::Along(Axis::Column));
    let headings = column_labels(table, name, entries)?;
    let namer = if by_column { &mut groups.names } else { &mut groups.vertices };
    let tickets: Vec<u32> = headings.iter().map(|heading| namer.ticket(heading)).collect();
    groups.lone.extend(tickets.iter().filter(|_| !by_column));
    table.record_shape("an incidence matrix", entries, &Vec::from_iter(name));
    table.read_as.label = name.filter(|_| by_column).map(|name| table.name(name));
    let (width, has_cells, mut seen, mut rows) = (table.width(), table.dialect.has_cells(), HashSet::new(), 0_u64);
    // That is what pandas calls the totals of a cross table.
    let has_margins = table.heading(width.saturating_sub(1)) == b"All";
    table.for_rows(|row| {
        rows += 1;
        let label = name.map_or_else(|| rows.to_string(), |name| row.label(name).into_owned());
        let own = match grouping {
            Grouping::Along(Axis::Column) => groups.vertices.ticket(&label),
            Grouping::Along(Axis::Row) if name.is_some() => {
                groups.names.ticket(&format!("{label} (line {})", row.line))
            }
            _ => groups.names.ticket(&label),
        };
        if row.len() > width || row.len() < width && !has_cells {
            return Err(format!("this row has {} fields, and the first ones have {width}", row.len()));
        } else if row.is_total() || has_margins && label == "All" {
            return Err("this row holds totals, and would join everything: remove it".to_owned());
        } else if grouping != Grouping::Along(Axis::Row) && label.is_empty() || by_column && !seen.insert(own) {
            return Err(format!("each row needs a name of its own: found {}", quoted(&label)));
        }
        groups.lone.extend(by_column.then_some(own));
        for (&column, &ticket) in entries.iter().zip(&tickets) {
            if is_set(row.get(column), &mut filter)? {
                if by_column { groups.add(ticket, own) } else { groups.add(own, ticket) }?;
            }
        }
        Ok(())
    })?;
    table.read_as.edge_if = filter.map(|filter| filter.finish(&mut table.warnings));
    match grouping {
        Grouping::Along(axis) => groups.graph(table, axis.name().into(), axis.name()),
        Grouping::Named => groups.graph(table, table.name(name.unwrap_or(0)), "group"),
    }
}

/// The headings of the entries, or else their numbers from 1.
pub(super) fn column_labels(
    table: &mut Table<'_>,
    name: Option<usize>,
    entries: &[usize],
) -> Result<Vec<String>, Error> {
    // The heading of the rows' names may be left out, with its place.
    let width = table.width();
    if let Some(header) = table.header.as_mut().filter(|header| name == Some(0) && header.cells + 1 == width) {
        *header = Row::of([&b""[..]].into_iter().chain(header.fields()), header.line);
    }
    let heading = |column: usize| {
        table.header.as_ref().map(|header| header.label(column).into_owned()).filter(|label| !label.is_empty())
    };
    let labels: Vec<String> = entries
        .iter()
        .map(|&column| heading(column).unwrap_or_else(|| (column + usize::from(name != Some(0))).to_string()))
        .collect();
    let mut seen = HashSet::new();
    match labels.iter().find(|&label| !seen.insert(label)) {
        Some(twice) => Err(table.refusal(format!("two columns have the heading {}", quoted(twice)))),
        None => Ok(labels),
    }
}
