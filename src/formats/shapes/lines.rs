//! A group in each row or column, which lists its members, as the Toronto timetables list each student's exams.

use std::collections::HashSet;

use super::groups::{Axis, Groups};
use super::incidence::{self, Grouping};
use super::incidence_layout;
use crate::formats::table::cell_list::{CellList, entries};
use crate::formats::table::{Column, Condition, Dialect, Filter, Kind, Row, Selection, Table, heading};
use crate::formats::text::listed;
use crate::{Error, Graph, ReadOptions};

/// The columns that are compared with each other, or searched for lists.
const SEARCHED: usize = 16;

/// Reads the table as an [incidence matrix](incidence) if its cells are values, and else as lists of labels.
pub(super) fn read(
    table: &mut Table<'_>,
    axis: Axis,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    let (columns, mut members) = (table.columns(), table.selection(&options.columns)?);
    if let Some((name, entries)) = incidence_layout::find(table, &columns, axis, options, condition)? {
        return incidence::read(table, name, &entries, Grouping::Along(axis), options, condition);
    }
    let mut filter = condition.map(|condition| condition.for_rows(table, &columns)).transpose()?;
    let tested = filter.as_ref().map(|filter| filter.column);
    if members.columns.is_empty() {
        members = Selection::open(member_columns(table, &columns, axis, tested, options)?, columns.len());
    }
    let mut texts = members
        .columns
        .iter()
        .take(SEARCHED)
        .filter(|&&member| columns[member].kind >= Kind::Real && options.split.is_none());
    texts.find_map(|&member| CellList::find(table, member, None)).map_or(Ok(()), |list| Err(list.refusal(table)))?;
    table.record_shape("groups", &members.columns, &Vec::from_iter(tested));

    let mut groups = Groups::default();
    let mut add = |row: &Row, groups: &mut Groups| {
        let passes = Filter::admits(&mut filter, row)?;
        members.of(row).try_for_each(|column| {
            let number = if axis == Axis::Row { row.line } else { column as u64 + 1 };
            let group = groups.number(number);
            groups.add_cell(passes.then_some(group), &row.label(column), options)
        })
    };
    table.for_rows(|row| add(row, &mut groups))?;
    if let Some(row) = table.refuted_header(|header| groups.has_any(header, &members)) {
        add(&row, &mut groups).map_err(|cause| table.error(&row, cause))?;
    }
    table.read_as.edge_if = filter.map(|filter| filter.finish(&mut table.warnings));
    groups.drop_missing(options, &mut table.warnings);
    groups.graph(table, axis.name().into(), if axis == Axis::Row { "the group on line" } else { "the group in column" })
}

/// All the columns hold members, apart from those that name the group or tell of it.
fn member_columns(
    table: &mut Table<'_>,
    columns: &[Column],
    axis: Axis,
    tested: Option<usize>,
    options: &ReadOptions,
) -> Result<Vec<usize>, Error> {
    let is_index = table.header.is_some() && columns.len() > 1 && heading::names_an_index(table.heading(0));
    let all: Vec<usize> = (usize::from(is_index)..columns.len()).filter(|&column| Some(column) != tested).collect();
    let (series, split) = (table.series(), options.split.as_deref().filter(|_| table.header.is_some()));
    let has_lists = |&column: &usize| table.ahead.iter().any(|row| entries(&row.label(column), split).nth(1).is_some());
    let lists: Vec<usize> = all.iter().copied().filter(|_| split.is_some()).filter(has_lists).collect();
    let members = match all.as_slice() {
        _ if axis == Axis::Column => return Ok(all),
        [_, rest @ ..] if matches!(table.dialect, Dialect::Marked { mark: ":", .. }) => return Ok(rest.to_vec()),
        _ if !series.is_empty() => series,
        _ if !lists.is_empty() => lists,
        [first, rest @ ..] if names_groups(table, columns, *first, rest)? => rest.to_vec(),
        _ => return Ok(all),
    };
    let kept: HashSet<&usize> = members.iter().collect();
    let ignored = all.iter().filter(|&column| !kept.contains(column) && columns[*column].kind != Kind::Empty);
    let ignored: Vec<String> = ignored.map(|&column| table.name(column)).collect();
    table.warnings.extend(
        (!ignored.is_empty()).then(|| format!("took no members from column {}: --columns chooses", listed(&ignored))),
    );
    Ok(members)
}

/// Whether the first column names each row's group: its labels occur nowhere else, while the others recur.
fn names_groups(table: &Table<'_>, columns: &[Column], first: usize, rest: &[usize]) -> Result<bool, Error> {
    let others: Vec<&Column> = rest.iter().take(SEARCHED).map(|&column| &columns[column]).collect();
    if !columns[first].is_key() || table.ahead.len() < 3 || others.iter().all(|other| other.kind == Kind::Empty) {
        return Ok(false);
    } else if columns[first].share_in(&others) == 0.0 {
        let recurs = |(place, other): (usize, &&Column)| !other.is_key() || other.share_in(&others[..place]) > 0.0;
        return Ok(table.header.is_some() && others.len() > 1 || others.iter().enumerate().any(recurs));
    } else if !columns[first].counts_rows || table.ahead.len() < 5 {
        return Ok(table.header.is_some() && heading::names_ids(table.heading(first)));
    }
    let cure = format!("give --columns {}.. if it does, or --columns {}.. if it holds members", first + 2, first + 1);
    Err(table.refusal(format!("column {} may only number the rows: {cure}", table.shown(first))))
}
