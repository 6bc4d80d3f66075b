//! A table of sets, such as the bids of an auction. A row has perhaps a name and a weight, and then items: listed in a
//! cell, in several columns, or as ticks below headings. Rows with one name and one item each are one set.

use std::collections::HashMap;

use super::groups::Axis;
use super::incidence;
use super::missing::{self, Likeness};
use crate::formats::sets::Content;
use crate::formats::table::cell_list::{CellList, entries};
use crate::formats::table::{Column, Kind, Notation, Row, Table, heading, is_missing, is_number, names_in};
use crate::formats::text::{self, listed, quoted};
use crate::formats::{spelling, weight_list};
use crate::graph::{Builder, Namer};
use crate::{Error, ReadOptions, Value};

const ITEMS: &str = "items item goods good bundle elements element members member lots lot resources resource";
const NAMES: &str = "bid set name id bidder label offer bidid setid";

struct Layout {
    name: Option<usize>,
    weight: Option<(usize, Notation)>,
    items: Vec<usize>,
    /// The columns from this one on hold items too.
    beyond: usize,
    /// The items that the columns stand for, if the cells are ticks.
    headings: Option<Vec<String>>,
    split: Option<String>,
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

pub(crate) fn read(table: &mut Table<'_>, options: &ReadOptions) -> Result<Content, Error> {
    let group_by = options.group_by.as_ref().filter(|word| Axis::named(word) != Some(Axis::Row));
    table.skip_preamble();
    let is_headed = has_header(table);
    let names = names_in(options.columns.iter().chain(group_by).chain(&options.weights_column));
    table.find_header(options.header.or(is_headed.then_some(true)), &names);
    let layout = Layout::of(table, options)?;
    let used: Vec<usize> = layout.name.into_iter().chain(layout.weight.map(|(column, _)| column)).collect();
    table.record_shape("sets", &layout.items, &used);
    table.read_as.label = layout.name.map(|name| table.name(name));
    table.read_as.weights_column = layout.weight.map(|(column, _)| table.name(column));

    let (mut names, mut namer, mut row) = (Namer::default(), Namer::default(), Row::default());
    let (mut sets, mut items, mut all, mut weights) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    while table.next(&mut row)? {
        let name = layout.name.map_or_else(|| (all.len() + 1).to_string().into(), |name| row.label(name));
        let set = names.ticket(&name);
        let added = layout.read_row(&row, |item| items.push(namer.ticket(item)));
        let weight = added.and_then(|weight| Builder::admit_listed(items.len()).map(|()| weight));
        weights.push((weight.map_err(|cause| table.error(&row, cause))?, row.line));
        sets.resize(items.len(), set);
        all.push(set);
    }
    let gaps = missing::tickets(&mut namer, options, &mut table.warnings, |_, likeness| likeness != Likeness::Like);
    (sets, items) = sets.into_iter().zip(items).filter(|(_, item)| !gaps.contains(item)).unzip();
    let labels = spelling::finish(names, &mut [&mut sets, &mut all], &mut table.warnings);
    let item_labels = spelling::finish(namer, &mut [&mut items], &mut table.warnings);
    let mut given = HashMap::new();
    for (set, (weight, line)) in
        all.into_iter().zip(weights).filter_map(|(set, (weight, line))| Some((set, (weight?, line))))
    {
        if let Some(earlier) = given.insert(set, weight).filter(|&earlier| earlier != weight) {
            let (name, cure) =
                (labels.get(set as usize).word(), "if each row is a set of its own, give --group-by row");
            return Err(table
                .source
                .error_at(line, format!("set {name} has the weight {weight} here, and {earlier} before: {cure}")));
        }
    }
    let weights = (0..labels.len() as u32).map(|set| given.get(&set).copied()).collect();
    Ok(Content {
        labels: Some(labels),
        items: item_labels,
        pairs: sets.into_iter().zip(items).map(Into::into).collect(),
        weights,
    })
}

impl Layout {
    fn of(table: &mut Table<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let (columns, chosen) = (table.columns(), table.select(&options.columns)?);
        let mut free: Vec<usize> = (0..columns.len()).filter(|column| !chosen.contains(column)).collect();
        free.retain(|&column| columns[column].kind != Kind::Empty || table.header.is_none());
        if table.header.is_some() && heading::names_an_index(table.heading(0)) && columns[0].is_numeric {
            free.retain(|&column| column > 0);
        }
        let grouped =
            options.group_by.as_ref().filter(|word| Axis::named(word) != Some(Axis::Row) || table.column(word).is_ok());
        let grouped = grouped.map(|word| table.column(word)).transpose()?;
        free.retain(|&column| Some(column) != grouped);
        let weight = weight_column(table, &columns, &free, options)?;
        free.retain(|&column| Some(column) != weight);
        let is_name = |&first: &usize| {
            let is_headed = heading::is_among(table.heading(first), NAMES)
                || heading::names_ids(table.heading(first)) && !heading::is_among(table.heading(first), ITEMS);
            let is_before = table.header.is_some() || weight.is_some_and(|weight| first < weight);
            let is_items = heading::mentions(table.heading(first), ITEMS)
                || table.header.as_ref().is_some_and(|header| heading::series(header).contains(&first));
            (free.len() > 1 || !chosen.is_empty())
                && !is_items
                && (is_headed
                    || is_before && columns[first].kind != Kind::Flags && CellList::find(table, first, None).is_none())
        };
        let headed = free
            .iter()
            .copied()
            .find(|&column| heading::is_among(table.heading(column), NAMES) && columns[column].is_key());
        let name = grouped.or(headed).or(free.first().copied().filter(is_name));
        free.retain(|&column| Some(column) != name);
        let is_open = options.columns.last().map_or(
            table.header.as_ref().is_none_or(|header| header.len() < columns.len() || !table.dialect.has_cells()),
            |last| last.ends_with(".."),
        );
        let items = if chosen.is_empty() { item_columns(table, &columns, free)? } else { chosen };
        let are_ticks = table.header.is_some()
            && items.len() > 1
            && items.iter().all(|&column| columns[column].kind <= Kind::Flags);
        let split = options.split.clone().or_else(|| separator(table, &columns, &items, name));
        // A bidder's several bids are not one set.
        let is_one_each = items.len() == 1 && split.is_none();
        let name = name
            .filter(|&name| grouped.is_some() || columns[name].is_key() || is_one_each && options.group_by.is_none());
        Ok(Self {
            headings: are_ticks.then(|| incidence::column_labels(table, None, &items)).transpose()?,
            weight: weight.map(|column| (column, table.notation(&[column]))),
            beyond: if is_open { columns.len() } else { usize::MAX },
            name,
            items,
            split,
        })
    }

    /// Passes on the row's items, and returns its weight.
    fn read_row(&self, row: &Row, mut add: impl FnMut(&str)) -> Result<Option<Value>, String> {
        if let Some(name) = self.name.filter(|&name| row.get(name).is_empty()) {
            return Err(format!("the name of the set in column {} is missing", name + 1));
        } else if row.is_total()
            && self.items.iter().all(|&column| self.headings.is_some() || row.get(column).is_empty())
        {
            return Err("this row holds totals, and no set: remove it".into());
        }
        for (place, column) in self.items.iter().copied().chain(self.beyond..row.len()).enumerate() {
            match self.headings.as_ref().and_then(|headings| headings.get(place)) {
                Some(item) => incidence::is_set(row.get(column), &mut None)?.then(|| add(item)).unwrap_or_default(),
                None => entries(&row.label(column), self.split.as_deref()).for_each(&mut add),
            }
        }
        let weight = self.weight.filter(|&(column, _)| !is_missing(row.get(column)));
        weight.map(|(column, notation)| weight_list::parse_in(row.get(column), notation)).transpose()
    }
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
        let is_other = heading.is_empty()
            || heading::names_ids(heading)
            || heading::mentions(heading, ITEMS)
            || series.contains(&column);
        is_named(column) && !is_other
            || matches!(columns[column].kind, Kind::Whole | Kind::Real) && !is_other && column > 0 && free.len() > 2
            || columns[column].kind == Kind::Real && !is_other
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
