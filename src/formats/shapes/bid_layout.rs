//! Which columns of a table of [sets](super::bids) hold the names, the weights and the items.

use super::groups::Axis;
use super::incidence;
use crate::formats::table::cell_list::CellList;
use crate::formats::table::{Column, Kind, Notation, Selection, Table, heading, is_number};
use crate::formats::text::{self, listed, quoted};
use crate::{Error, ReadOptions};

const ITEMS: &str = "items item goods good bundle elements element members member lots lot resources resource";
const NAMES: &str = "bid set name id bidder label offer bidid setid";

pub(super) struct Layout {
    pub name: Option<usize>,
    pub weight: Option<(usize, Notation)>,
    pub items: Selection,
    /// The items that the columns stand for, if the cells are ticks.
    pub headings: Option<Vec<String>>,
    pub split: Option<String>,
}

/// Whether the first row heads a table, and is not a set like those below it: its words occur nowhere else, and are
/// usual headings, or one stands above nothing but numbers.
pub(crate) fn has_header(table: &Table<'_>) -> bool {
    let Some(first) = table.ahead.front().filter(|first| first.len() > 1 && table.ahead.len() > 1) else {
        return false;
    };
    let is_known = |field: &&[u8]| heading::is_among(field, NAMES) || heading::names_weights(field);
    let known = first.fields().filter(is_known).count() + usize::from(heading::series(first).len() > 1);
    let heads_numbers = |column: usize| {
        let is_telling =
            heading::names_weights(first.get(column)) || table.dialect.has_cells() && table.ahead.len() > 2;
        is_telling && table.ahead.iter().skip(1).all(|row| is_number(row.get(column)))
    };
    let is_words = !first.fields().any(is_number);
    let has_items = first.fields().any(|field| heading::is_among(field, ITEMS));
    is_words && (known > 1 || has_items || (0..first.len().min(8)).any(heads_numbers)) && table.recurring(first) == 0
}

impl Layout {
    pub fn of(table: &mut Table<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let (columns, mut items) = (table.columns(), table.selection(&options.columns)?);
        let grouped =
            options.group_by.as_ref().filter(|word| Axis::named(word) != Some(Axis::Row) || table.column(word).is_ok());
        let grouped = grouped.map(|word| table.column(word)).transpose()?;
        let has_index = table.header.is_some() && heading::names_an_index(table.heading(0)) && columns[0].is_numeric;
        let is_free = |&column: &usize| {
            !items.columns.contains(&column)
                && Some(column) != grouped
                && (columns[column].kind != Kind::Empty || table.header.is_none())
        };
        let mut free: Vec<usize> = (usize::from(has_index)..columns.len()).filter(is_free).collect();
        let weight = weight_column(table, &columns, &free, options)?;
        free.retain(|&column| Some(column) != weight);
        let may_be_named = free.len() > 1 || !items.columns.is_empty();
        let name = grouped.or_else(|| name_column(table, &columns, &free, weight).filter(|_| may_be_named));
        free.retain(|&column| Some(column) != name);
        if items.columns.is_empty() {
            let is_open =
                table.header.as_ref().is_none_or(|header| header.len() < columns.len() || !table.dialect.has_cells());
            let found = item_columns(table, &columns, free)?;
            items = if is_open { Selection::open(found, columns.len()) } else { Selection::closed(found) };
        }
        let are_flags = items.columns.iter().all(|&column| columns[column].kind <= Kind::Flags);
        let are_ticks = table.header.is_some() && items.columns.len() > 1 && are_flags;
        let split = options.split.clone().or_else(|| separator(table, &columns, &items.columns, name));
        // A bidder's several bids are not one set.
        let is_long = items.columns.len() == 1 && split.is_none() && options.group_by.is_none();
        Ok(Self {
            name: name.filter(|&name| grouped.is_some() || columns[name].is_key() || is_long),
            weight: weight.map(|column| (column, table.notation(&[column]))),
            headings: are_ticks.then(|| incidence::column_labels(table, None, &items.columns)).transpose()?,
            items,
            split,
        })
    }
}

/// A column with a usual heading, or else the first, if it holds no items. Without a header it must stand before
/// the weights.
fn name_column(table: &Table<'_>, columns: &[Column], free: &[usize], weight: Option<usize>) -> Option<usize> {
    let is_usual = |column: usize| heading::is_among(table.heading(column), NAMES);
    let may_be = |&first: &usize| {
        let is_items = heading::mentions(table.heading(first), ITEMS) || table.series().contains(&first);
        let is_before = table.header.is_some() || weight.is_some_and(|weight| first < weight);
        let is_plain = || columns[first].kind != Kind::Flags && CellList::find(table, first, None).is_none();
        !is_items && (is_usual(first) || heading::names_ids(table.heading(first)) || is_before && is_plain())
    };
    let usual = free.iter().copied().find(|&column| is_usual(column) && columns[column].is_key());
    usual.or_else(|| free.first().copied().filter(may_be))
}

/// The column that the user or a heading names. A lone other column of numbers is taken with a warning.
fn weight_column(
    table: &mut Table<'_>,
    columns: &[Column],
    free: &[usize],
    options: &ReadOptions,
) -> Result<Option<usize>, Error> {
    if let Some(wanted) = &options.weights_column {
        return table.column(wanted).map(Some);
    }
    let series = table.series();
    let is_named = |column: usize| heading::names_weights(table.heading(column));
    let may_be = |&column: &usize| {
        let heading = table.heading(column);
        let holds_labels = heading.is_empty() || heading::names_ids(heading) || heading::mentions(heading, ITEMS);
        // Whole numbers may also be the names or the items, so there must be other columns for those.
        let is_spare = columns[column].kind == Kind::Whole && column > 0 && free.len() > 2;
        !holds_labels
            && !series.contains(&column)
            && (is_named(column) || columns[column].kind == Kind::Real || is_spare)
    };
    let mut candidates: Vec<usize> = free.iter().copied().filter(may_be).collect();
    candidates.sort_by_key(|&column| !is_named(column));
    if let [first, rest @ ..] = candidates.as_slice()
        && (!rest.is_empty() || !is_named(*first))
    {
        let others: Vec<String> = rest.iter().map(|&column| table.name(column)).collect();
        let others = if others.is_empty() { String::new() } else { format!(", and not {}", listed(&others)) };
        table
            .warnings
            .push(format!("took the weights from column {}{others}: --weights-column chooses", table.shown(*first)));
    }
    Ok(candidates.first().copied())
}

fn item_columns(table: &Table<'_>, columns: &[Column], free: Vec<usize>) -> Result<Vec<usize>, Error> {
    let Some(header) = &table.header else { return Ok(free) };
    let among =
        |is_so: &dyn Fn(usize) -> bool| free.iter().copied().filter(|&column| is_so(column)).collect::<Vec<_>>();
    let (series, flags) = (heading::series(header), among(&|column| columns[column].kind == Kind::Flags));
    let named = among(&|column| heading::is_among(header.get(column), ITEMS) || column >= header.len());
    let texts = among(&|column| columns[column].kind == Kind::Text);
    let lists = || among(&|column| columns[column].kind >= Kind::Real && CellList::find(table, column, None).is_some());
    match () {
        () if !series.is_empty() => Ok(series),
        () if !named.is_empty() => Ok(named),
        () if flags.len() > 1 => Ok(flags),
        () if free.len() == 1 => Ok(free),
        () if texts.len() == 1 => Ok(texts),
        () => Some(lists()).filter(|lists| lists.len() == 1).ok_or_else(|| {
            let all = header.fields().take(20).map(quoted).collect::<Vec<_>>().join(", ");
            table.refusal(format!("it is not clear which of {all} hold the items: give --columns"))
        }),
    }
}

/// What separates the items in the one cell of each set, if anything does.
fn separator(table: &mut Table<'_>, columns: &[Column], items: &[usize], name: Option<usize>) -> Option<String> {
    let [column] = *items else { return None };
    let is_one_each = name.is_none_or(|name| columns[name].is_key());
    let has_blanks = || table.ahead.iter().any(|row| text::words(row.get(column)).nth(1).is_some());
    let list =
        CellList::find(table, column, None).or_else(|| is_one_each.then(|| CellList::any(table, column)).flatten());
    let is_plural = heading::key(table.heading(column)).ends_with('s');
    let separator = list.map(|list| list.separator).or((is_one_each && is_plural && has_blanks()).then_some(" "))?;
    let (shown, typed) = (table.shown(column), separator.escape_default());
    table.warnings.extend(
        (separator != ";").then(|| {
            format!("split column {shown} at '{typed}': --split chooses, and --split '' keeps each cell whole")
        }),
    );
    Some(separator.to_owned())
}
