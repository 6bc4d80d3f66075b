//! Memberships, with a column that names the groups: long, as in `student,exam`, wide, as in `student,exam1,exam2`,
//! or with a list in a cell.

use super::ends;
use super::groups::Groups;
use super::incidence::{self, Grouping};
use crate::formats::table::cell_list::{CellList, entries};
use crate::formats::table::{Column, Condition, Dialect, Filter, Kind, Row, Selection, Table, heading};
use crate::formats::text::listed;
use crate::{Error, Graph, ReadOptions};

/// A column that varies within fewer of the groups than this does so by slips of the pen.
const HARDLY: f64 = 0.1;
/// The columns among which a better one is sought.
const SEARCHED: usize = 32;

pub(super) fn read(
    table: &mut Table<'_>,
    group: usize,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    let (columns, mut members) = (table.columns(), table.selection(&options.columns)?);
    members.columns.retain(|&column| column != group);
    if members.columns.is_empty() && !options.columns.is_empty() {
        return Err(table.refusal("--columns takes a column besides that of --group-by"));
    }
    let is_other = |&column: &usize| column != group && columns[column].kind != Kind::Empty;
    let mut others: Vec<usize> = (ends::plain(table, &columns)[0]..columns.len()).filter(is_other).collect();
    let offered = if members.columns.is_empty() { &others } else { &members.columns };
    if are_entries(table, &columns, offered, condition) {
        return incidence::read(table, Some(group), offered, Grouping::Named, options, condition);
    }
    let filter = condition.map(|condition| condition.for_rows(table, &columns)).transpose()?;
    others.retain(|&column| filter.as_ref().is_none_or(|filter| filter.column != column));
    let mut joins_nothing = None;
    if members.columns.is_empty() && matches!(table.dialect, Dialect::Marked { .. }) {
        members = Selection::open(others, columns.len());
    } else if members.columns.is_empty() {
        let member = default_member(table, &columns, group, &others, options);
        joins_nothing = judge_default(table, &columns, [group, member], &others, options)?;
        members = Selection::closed(vec![member]);
    }
    if options.split.is_none() {
        members.columns.iter().take(SEARCHED).try_for_each(|&member| refuse_lists(table, &columns, [group, member]))?;
    }
    let is_filtered = filter.is_some();
    let graph = read_rows(table, group, &members, options, filter)?;
    if graph.edge_count() == 0 && graph.vertex_count() > 1 && !is_filtered {
        joins_nothing.map_or(Ok(()), Err)?;
        table.warnings.push("no group has two members, so the graph has no edges".into());
    }
    Ok(graph)
}

/// Whether the headings of these columns are the vertices, and their cells say which belong to the group.
fn are_entries(table: &Table<'_>, columns: &[Column], offered: &[usize], condition: Option<&Condition>) -> bool {
    let tests_entries = condition.is_some_and(Condition::is_for_entries) && table.column("value").is_err();
    let are_flags = offered.iter().all(|&column| columns[column].kind <= Kind::Flags);
    table.header.is_some() && offered.len() > 1 && (are_flags || tests_entries && offered.len() > 2)
}

/// The column whose cells `--split` splits, or else the partner of the group's column, or else the first other.
fn default_member(
    table: &Table<'_>,
    columns: &[Column],
    group: usize,
    others: &[usize],
    options: &ReadOptions,
) -> usize {
    let is_split = |&column: &usize| {
        let is_list = |row: &Row| entries(&row.label(column), options.split.as_deref()).nth(1).is_some();
        options.split.is_some() && table.ahead.iter().any(is_list) && CellList::find(table, column, None).is_some()
    };
    let usual = ends::named(table).unwrap_or_else(|| ends::plain(table, columns));
    let partner = Some(usual[usize::from(usual[0] == group)]).filter(|partner| others.contains(partner));
    let split = others.iter().copied().take(SEARCHED).find(is_split);
    split.or(partner).or(others.first().copied()).unwrap_or(usize::from(group == 0))
}

/// Where several columns could hold the members, the first does, with a warning. But one that only numbers the rows,
/// or does not vary within the groups, is refused. Returns the error for the case that it joins nothing.
fn judge_default(
    table: &mut Table<'_>,
    columns: &[Column],
    [group, member]: [usize; 2],
    others: &[usize],
    options: &ReadOptions,
) -> Result<Option<Error>, Error> {
    let rest: Vec<usize> = others.iter().copied().filter(|&column| column != member).collect();
    if rest.is_empty() {
        return Ok(None);
    }
    let varies = |column: usize| table.variation(group, column).unwrap_or(0.0);
    let mut varying =
        rest.iter().copied().take(SEARCHED).filter(|&column| varies(column) > 0.5 && !columns[column].counts_rows);
    let better = varying.clone().find(|&column| columns[column].kind == Kind::Text).or(varying.next());
    let (shown, cure) = (table.shown(member), advice(table, columns, [group, member], others, better));
    let joins_nothing =
        table.refusal(format!("column {shown} does not vary within the groups, so it joins nothing: give {cure}"));
    let is_row_id =
        columns[member].counts_rows || member == 0 && columns[member].is_key() && heading::names_ids(table.heading(0));
    if better.is_some() && varies(member) < HARDLY && options.split.is_none() {
        return Err(joins_nothing);
    } else if better.is_some() && is_row_id {
        let own = table.typed(member);
        return Err(table.refusal(format!(
            "column {shown} seems only to number the rows: give {cure}, or --columns {own} if it holds the members"
        )));
    }
    let ignored: Vec<String> = rest.iter().map(|&column| table.name(column)).collect();
    let says_no = rest.iter().find(|&&column| columns[column].kind == Kind::Flags && columns[column].has_no);
    let test = says_no
        .map_or_else(String::new, |&column| format!(", and --edge-if '{}=yes' leaves out rows", table.typed(column)));
    table.warnings.push(format!(
        "took the members from column {shown}, and ignored {}: --columns chooses{test}",
        listed(&ignored)
    ));
    Ok(Some(joins_nothing))
}

/// The flags that probably read this table as it is meant.
fn advice(
    table: &Table<'_>,
    columns: &[Column],
    [group, member]: [usize; 2],
    others: &[usize],
    varying: Option<usize>,
) -> String {
    let flags: Vec<usize> = others.iter().copied().filter(|&column| columns[column].kind == Kind::Flags).collect();
    let series = table.series();
    let list = || others.iter().take(SEARCHED).find_map(|&column| CellList::find(table, column, Some(group)));
    match varying {
        Some(column) => format!("--columns {}", table.typed(column)),
        None if flags.len() > 2 => format!("--group-by row --columns {}", table.typed_all(&flags)),
        None if !series.is_empty() => format!("--columns {}", table.typed_all(&series)),
        None => match list() {
            Some(list) => format!("--columns {} {}", table.typed(list.column), list.flag()),
            None if table.header.is_none() => format!("--columns {}.. if all the others are members", member + 1),
            None => format!("--columns with those that hold the members, among {}", table.typed_all(others)),
        },
    }
}

/// If each group has one row and one cell, any separator in it counts.
fn refuse_lists(table: &Table<'_>, columns: &[Column], [group, member]: [usize; 2]) -> Result<(), Error> {
    if columns[member].kind < Kind::Real {
        return Ok(());
    }
    let is_one_each = table.is_whole && columns[group].is_key() && columns.len() == 2;
    let list =
        CellList::find(table, member, Some(group)).or_else(|| CellList::any(table, member).filter(|_| is_one_each));
    list.map_or(Ok(()), |list| Err(list.refusal(table)))
}

fn read_rows(
    table: &mut Table<'_>,
    group: usize,
    members: &Selection,
    options: &ReadOptions,
    mut filter: Option<Filter>,
) -> Result<Graph, Error> {
    let used: Vec<usize> = filter.iter().map(|filter| filter.column).chain([group]).collect();
    table.record_shape("memberships", &members.columns, &used);
    let first = members.columns.first().copied().unwrap_or(1);
    let may_be_ragged =
        table.header.is_none() && (!options.columns.is_empty() || table.variation(group, first).is_none());
    let width = if may_be_ragged { table.width() } else { super::pairs::usual_width(table) };
    let mut add = |row: &Row, groups: &mut Groups| {
        if row.get(group).is_empty() {
            return Err(format!(
                "the group in column {} is missing: each row needs it, also below a merged cell",
                group + 1
            ));
        } else if !members.is_open() && super::pairs::has_more_labels(row, width) {
            let cure = format!(
                "a label with a blank or the delimiter needs quotes, and --columns {}.. takes them all",
                first + 1
            );
            return Err(format!("this row has {} fields, and the first has {width}: {cure}", row.len()));
        }
        let name = groups.names.ticket(&row.label(group));
        let name = Filter::admits(&mut filter, row)?.then_some(name);
        members.of(row).try_for_each(|column| groups.add_cell(name, &row.label(column), options))
    };
    let mut groups = Groups::default();
    table.for_rows(|row| add(row, &mut groups))?;
    let is_known = |header: &Row| groups.names.find(&header.label(group)).is_some() || groups.has_any(header, members);
    if let Some(row) = table.refuted_header(is_known) {
        add(&row, &mut groups).map_err(|cause| table.error(&row, cause))?;
    }
    table.read_as.edge_if = filter.map(|filter| filter.finish(&mut table.warnings));
    groups.drop_missing(options, &mut table.warnings);
    groups.graph(table, table.name(group), "group")
}
