//! The list of all a graph's vertices, which adds those that have no edge.

use std::collections::HashSet;
use std::sync::Arc;

use super::detect;
use super::source::Source;
use super::spelling::LabelIndex;
use super::table::{Dialect, Row, Table, delimiter, heading, workbook};
use super::text::{self, counted, quoted};
use super::weight_list::{Weight, WeightList};
use crate::graph::{Labels, Lists, Namer};
use crate::{Error, Graph, ReadOptions};

/// Adds the vertices that a file lists, one on each line or in a column of a table.
pub(crate) fn add(source: Source<'_>, mut graph: Graph) -> Result<Graph, Error> {
    let labels = graph.labels.clone();
    let index = LabelIndex::new(&labels);
    let mut table = open(source, &index)?;
    let column = find_column(&mut table, &index, &graph.read_as.columns);

    let mut namer = Namer::default();
    let mut own: Vec<u32> = (0..labels.len()).map(|vertex| namer.ticket(&labels.get(vertex).to_string())).collect();
    let (mut listed, mut row) = (Vec::new(), Row::default());
    while table.next(&mut row)? {
        let label = row.label(column);
        if label.is_empty() {
            return Err(table.error(&row, format!("the label in column {} is missing", column + 1)));
        }
        listed.push(index.find(&label).map_or_else(|| namer.ticket(&label), |vertex| own[vertex]));
    }
    let labels = namer.finish(&mut [&mut own, &mut listed]);
    let (name, mut warnings) = (table.source.name().to_owned(), Vec::new());
    table.finish(&mut warnings);
    graph.warnings.extend(warnings.iter().map(|warning| format!("in {name}, {warning}")));
    graph.warnings.extend(super::spelling::case_warning(&labels).filter(|warning| !graph.warnings.contains(warning)));
    let listed: HashSet<u32> = listed.into_iter().collect();
    let unlisted: Vec<&u32> = own.iter().filter(|vertex| !listed.contains(vertex)).collect();
    if let Some(&&first) = unlisted.first() {
        let (count, example) = (counted(unlisted.len(), "vertex", "vertices"), labels.get(first as usize).word());
        graph.warnings.push(format!("{name} lacks {count} of the graph, such as {example}"));
    }

    let mut weights = WeightList::default();
    let weighted = own.iter().enumerate().filter(|_| graph.weights.is_some());
    weighted.for_each(|(old, &vertex)| weights.set(vertex as usize, Weight::new(Ok(graph.weight(old)), 0)));
    let larger = renumbered(&graph, &own, labels).map_err(|cause| Error::input(&name, None, cause))?;
    let mut loops: Vec<u32> = graph.loops.iter().map(|&old| own[old as usize]).collect();
    loops.sort_unstable();
    if let Some(list) = &mut graph.edge_list {
        Arc::make_mut(list).ends.as_flattened_mut().iter_mut().for_each(|end| *end = own[*end as usize]);
    }
    let Graph { adjacency, labels, groups, .. } = larger;
    Ok(weights.attach(Graph { adjacency, labels, groups, loops: loops.into(), ..graph }, &name))
}

/// A graph's edges and groups among more labels. `own` has the new number of each vertex.
fn renumbered(graph: &Graph, own: &[u32], labels: Labels) -> Result<Graph, String> {
    if let Some(groups) = &graph.groups {
        let members = |group: usize| groups.of(group).iter().map(move |&old| [group as u32, own[old as usize]]);
        let (count, memberships) = (groups.order(), (0..groups.order()).flat_map(members));
        return Graph::grouped(
            Lists::from_pairs(count, memberships),
            "group",
            &Labels::Counted { first: 1, count },
            labels,
        );
    }
    let mut edges = Vec::new();
    graph.adjacency.for_edges(|a, b| edges.push([own[a], own[b]]));
    Graph::assemble(labels, edges)
}

/// A line that is a label by itself shows that its commas and blanks separate nothing. Blanks separate columns only
/// if a word is a label, as in PLINK's `.fam` files, or the first line has several headings.
fn open<'a>(source: Source<'a>, index: &LabelIndex<'_>) -> Result<Table<'a>, Error> {
    detect::refuse_strangers(&source)?;
    if workbook::starts(&source) {
        return Table::open(source, &ReadOptions::default());
    }
    let is_label = |line: &[u8]| index.find(&text::decoded(line.trim_ascii())).is_some();
    let is_row = |line: &[u8]| text::words(line).any(|word| is_label(word) || heading::is_among(word, "iid"));
    let dialect = match delimiter::sniff(&source, None) {
        _ if source.head_lines().any(is_label) => Dialect::LINES,
        Some(delimiter) if delimiter != b' ' => Dialect::Delimited(delimiter),
        None if source.head_lines().any(is_row) => Dialect::Words,
        _ => Dialect::LINES,
    };
    Table::with_dialect(source, dialect)
}

/// Takes the header, and returns the column that has most of the graph's labels. `headings` are those of the graph's
/// own table.
fn find_column(table: &mut Table<'_>, index: &LabelIndex<'_>, headings: &[String]) -> usize {
    table.skip_preamble();
    let first = table.ahead.front().cloned().unwrap_or_default();
    let is_label = |row: &Row, column: usize| index.find(&row.label(column)).is_some();
    let is_heading = |column: usize| {
        let field = first.get(column);
        let is_own =
            first.real(column).is_none() && headings.iter().any(|own| heading::is_alike(own.as_bytes(), field));
        (heading::names_labels(field) || heading::is_among(field, "iid") || is_own) && !is_label(&first, column)
    };
    let matches = |column: usize| {
        table.ahead.iter().filter_map(|row| index.find(&row.label(column))).collect::<HashSet<_>>().len()
    };
    let column =
        (0..first.len().min(64)).rev().max_by_key(|&column| (matches(column), is_heading(column))).unwrap_or(0);
    let rest = table.ahead.iter().skip(1).take(64);
    let heads_numbers = |column: usize| {
        first.real(column).is_none() && rest.len() > 0 && rest.clone().all(|row| row.real(column).is_some())
    };
    if !is_label(&first, column) {
        if (0..first.len()).any(|column| is_heading(column) || heads_numbers(column)) {
            table.take_header(false);
        } else if first.len() > 0 && first.real(column).is_none() {
            let (line, name) = (first.line, quoted(first.get(column)));
            table.warnings.push(format!("took line {line}, {name}, for a vertex: as a heading, call it `id`"));
        }
    }
    column
}
