//! A file of weights: a label and a weight in each row, or only the weights, in the order of the labels.

use std::collections::HashSet;

use super::detect;
use super::source::Source;
use super::spelling::LabelIndex;
use super::table::{Kind, Row, Table, heading, names_in};
use super::text::{listed, quoted};
use super::weight_list::{self, Weight, WeightList};
use crate::{Error, Graph, ReadOptions};

/// Where a row has its label and its weight.
#[derive(Clone, Copy)]
enum Layout {
    /// The rows are in the order of the labels.
    Weights(usize),
    Columns {
        label: usize,
        weight: usize,
    },
    /// The weight is the last word, so that a label may have blanks. DIMACS puts an `n` first.
    Words,
}

impl Layout {
    fn weight(self, row: &Row) -> &[u8] {
        row.get(match self {
            Self::Weights(weight) | Self::Columns { weight, .. } => weight,
            Self::Words => row.len() - 1,
        })
    }

    fn label(self, row: &Row) -> String {
        match self {
            Self::Weights(_) => String::new(),
            Self::Columns { label, .. } => row.label(label).into_owned(),
            Self::Words if row.len() == 3 && row.get(0) == b"n" => row.label(1).into_owned(),
            Self::Words => (0..row.len() - 1).map(|column| row.label(column)).collect::<Vec<_>>().join(" "),
        }
    }
}

/// Gives the vertices the weights of a file. `noun` is what a vertex is called.
pub(crate) fn add(source: Source<'_>, graph: Graph, noun: &str, options: &ReadOptions) -> Result<Graph, Error> {
    detect::refuse_strangers(&source)?;
    let (mut table, labels) = (Table::open(source, options)?, graph.labels.clone());
    let index = LabelIndex::new(&labels);
    let layout = layout(&mut table, &index, options)?;
    let notation = table.notation_of(table.ahead.iter().map(|row| layout.weight(row)));
    let (mut weights, mut row, order, mut rows) = (WeightList::default(), Row::default(), labels.len(), 0..);
    while table.next(&mut row)? {
        let vertex = match layout {
            Layout::Weights(column) if row.len() <= column + 1 => {
                rows.next().filter(|&vertex| vertex < order).ok_or_else(|| format!("there are only {order} to weigh"))
            }
            _ if row.len() == 1 => Err("expected a label and a weight".into()),
            _ => index.find(&layout.label(&row)).ok_or_else(|| {
                let cure = if noun == "vertex" { ": --vertices adds those that have no edge" } else { "" };
                format!("the input has no {noun} {}{cure}", quoted(layout.label(&row)))
            }),
        };
        let vertex = vertex.map_err(|cause| table.error(&row, cause))?;
        weights.set(vertex, Weight::new(weight_list::parse_in(layout.weight(&row), notation), row.line));
    }
    if let Some(vertex) = weights.first_missing(order) {
        return Err(table.refusal(format!("the weight of {noun} {} is missing", labels.get(vertex).word())));
    }
    let (name, mut warnings) = (table.source.name().to_owned(), Vec::new());
    let mut graph = weights.attach(graph, &name);
    graph.weight_fault.iter().try_for_each(|fault| Err(fault.error()))?;
    graph.read_as.weights_column = table.finish(&mut warnings).weights_column;
    graph.warnings.extend(warnings.iter().map(|warning| format!("in {name}, {warning}")));
    Ok(graph)
}

/// Takes the header. The labels are in the first column that has the input's, and the weights in the column that the
/// user or the heading `weight` names, or else in the next that has numbers.
fn layout(table: &mut Table<'_>, index: &LabelIndex<'_>, options: &ReadOptions) -> Result<Layout, Error> {
    match names_in(&options.weights_column).as_slice() {
        [] => take_header(table, index),
        names => table.find_header(None, names),
    }
    let wanted = options.weights_column.as_ref().map(|wanted| table.column(wanted)).transpose()?;
    let (columns, width) = (table.columns(), table.width());
    let knows = |layout: Layout| {
        table.ahead.iter().take(64).filter_map(|row| index.find(&layout.label(row))).collect::<HashSet<_>>().len()
    };
    if width <= 1 || table.ahead.iter().all(|row| row.len() == 1) {
        return Ok(Layout::Weights(0));
    }
    let named = wanted.or_else(|| heading::position(table.header.as_ref()?, "weight"));
    let start = usize::from(width > 2 && table.header.is_some() && heading::names_an_index(table.heading(0)));
    let candidates = (start..width.min(64)).chain(0..start).filter(|&column| Some(column) != named);
    let label = candidates.rev().max_by_key(|&label| knows(Layout::Columns { label, weight: 0 })).unwrap_or(0);
    if !table.dialect.has_cells()
        && wanted.is_none()
        && knows(Layout::Words) >= knows(Layout::Columns { label, weight: 0 })
    {
        return Ok(Layout::Words);
    }
    let is_numbers =
        |&column: &usize| column != label && columns[column].kind != Kind::Empty && columns[column].is_numeric;
    let mut numbers: Vec<usize> = (label..width).chain(start..label).filter(is_numbers).collect();
    numbers.sort_by_key(|&column| heading::names_ids(table.heading(column)));
    let weight = named.or(numbers.first().copied()).unwrap_or(label + 1);
    if named.is_none() && numbers.len() > 1 {
        let others: Vec<String> = numbers[1..].iter().map(|&column| table.name(column)).collect();
        let (shown, example) = (table.shown(weight), table.typed(numbers[1]));
        table.warnings.push(format!(
            "took the weights from column {shown}, and not {}: --weights-column {example} chooses",
            listed(&others)
        ));
    }
    table.read_as.weights_column = Some(table.name(weight));
    Ok(Layout::Columns { label, weight })
}

/// A first row without a weight is the header, unless it begins with a label.
fn take_header(table: &mut Table<'_>, index: &LabelIndex<'_>) {
    table.skip_preamble();
    let Some(first) = table.ahead.front() else { return };
    let has_number = first.fields().any(super::table::is_number);
    let has_label = index.find(&first.label(0)).is_some() || index.find(&Layout::Words.label(first)).is_some();
    let is_series = first.len() > 1 && first.get(0).is_empty();
    if is_series
        || !has_number
            && (!has_label
                || table.width() == 1 && table.ahead.len() > 1
                || heading::position(first, "weight").is_some())
    {
        table.take_header(false);
    }
}
