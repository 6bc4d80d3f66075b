//! Files that go with a graph: the list of all its vertices, and their weights.

use std::collections::HashSet;

use super::source::Source;
use super::table::{Row, Table};
use super::text::{self, counted, quoted};
use super::weight_list::{Weight, WeightList};
use super::{delimiter, detect, heading};
use crate::graph::Namer;
use crate::{Error, Graph, Label};

fn find(graph: &Graph, label: &str) -> Option<usize> {
    graph.vertex(&Label::Text(label.to_owned()))
}

/// Adds the vertices that a file lists, one on each line or in a column of a table. `headings` are those that the
/// graph's own table has for its vertices.
pub(crate) fn add_vertices(source: Source<'_>, mut graph: Graph, headings: &[String]) -> Result<Graph, Error> {
    detect::refuse_strangers(&source)?;
    let is_label = |line: &[u8]| find(&graph, &text::decoded(line.trim_ascii())).is_some();
    // A line that is a label by itself shows that its commas and blanks separate nothing.
    let delimiter =
        delimiter::sniff(&source).filter(|&delimiter| delimiter != b' ' && !source.head_lines().any(is_label));
    let mut table = Table::with_delimiter(source, delimiter.or(Some(0)))?;
    let mut warnings: Vec<String> = delimiter.and_then(|_| table.skip_title()).into_iter().collect();
    let first = table.ahead.front().cloned().unwrap_or_default();
    let is_heading = |field: &[u8]| {
        let is_usual =
            heading::names_labels(field) || headings.iter().any(|own| heading::is_alike(own.as_bytes(), field));
        is_usual && !is_label(field)
    };
    let matches = |column: usize| table.ahead.iter().filter(|row| find(&graph, &row.label(column)).is_some()).count();
    let column =
        (0..first.len()).rev().max_by_key(|&column| (matches(column), is_heading(first.get(column)))).unwrap_or(0);
    let rest = table.ahead.iter().skip(1);
    let heads_numbers = |column: usize| {
        first.real(column).is_none() && rest.len() > 0 && rest.clone().all(|row| row.real(column).is_some())
    };
    if !is_label(first.get(column)) {
        if first.fields().any(is_heading) || (0..first.len()).any(heads_numbers) {
            table.ahead.pop_front();
        } else if first.len() > 0 && first.real(column).is_none() {
            let (line, name) = (first.line, quoted(first.get(column)));
            warnings.push(format!(
                "took line {line} of {}, {name}, for a vertex: as a heading, call it `id`",
                table.source.name()
            ));
        }
    }

    let mut namer = Namer::default();
    let mut own: Vec<u32> =
        (0..graph.vertex_count()).map(|vertex| namer.ticket(&graph.label(vertex).to_string())).collect();
    let (mut listed, mut row) = (Vec::new(), Row::default());
    while table.next(&mut row)? {
        if row.get(column).is_empty() {
            return Err(table.error(&row, format!("the label in column {} is missing", column + 1)));
        }
        listed.push(namer.ticket(&row.label(column)));
    }
    let labels = namer.finish(&mut [&mut own, &mut listed]);
    let listed: HashSet<u32> = listed.into_iter().collect();
    let unlisted: Vec<&u32> = own.iter().filter(|vertex| !listed.contains(vertex)).collect();
    if let Some(&&first) = unlisted.first() {
        let (count, example) = (counted(unlisted.len(), "vertex", "vertices"), labels.get(first as usize).word());
        warnings.push(format!("{} lacks {count} of the graph, such as {example}", table.source.name()));
    }
    let (mut edges, mut weights) = (Vec::new(), WeightList::default());
    graph.adjacency.for_edges(|a, b| edges.push([own[a], own[b]]));
    let weighted = own.iter().enumerate().filter(|_| graph.weights.is_some());
    weighted.for_each(|(old, &vertex)| weights.set(vertex as usize, Weight::new(Ok(graph.weight(old)), 0)));
    let larger = Graph::assemble(labels, edges).map_err(|cause| table.source.refusal(cause))?;
    let mut loops: Vec<u32> = graph.loops.iter().map(|&old| own[old as usize]).collect();
    loops.sort_unstable();
    graph.warnings.extend(warnings);
    let larger = Graph { adjacency: larger.adjacency, labels: larger.labels, loops: loops.into(), ..graph };
    Ok(weights.attach(larger, table.source.name()))
}

/// Gives the vertices the weights of a file, which has a label and a weight in each row, or only the weights, in
/// the order of the labels. `noun` is what a vertex is called.
pub(crate) fn add_weights(source: Source<'_>, graph: Graph, noun: &str) -> Result<Graph, Error> {
    detect::refuse_strangers(&source)?;
    let mut table = Table::new(source)?;
    let title = table.skip_title();
    let first = table.ahead.front().cloned().unwrap_or_default();
    let (width, has_words) = (table.ahead.iter().map(Row::len).max().unwrap_or(0), table.delimiter.is_none());
    let start = usize::from(width > 2 && !has_words && heading::names_an_index(first.get(0)));
    let named = heading::position(&first, "weight").filter(|_| !has_words && width > 1);
    let label_column = if named == Some(start) { start + 1 } else { start };
    // Among words the weight is the last, so that a label may have blanks.
    let weight_column = |row: &Row| if has_words || width == 1 { row.len() - 1 } else { named.unwrap_or(start + 1) };
    let label = |row: &Row| match row.len() {
        3 if has_words && row.get(0) == b"n" => row.label(1).into_owned(),
        length if has_words => (0..length - 1).map(|column| row.label(column)).collect::<Vec<_>>().join(" "),
        _ => row.label(label_column).into_owned(),
    };
    let is_header = |first: &Row| first.real(weight_column(first)).is_none() || width > 1 && first.get(0).is_empty();
    if first.len() > 0
        && is_header(&first)
        && (width == 1 && table.ahead.len() > 1 || find(&graph, &label(&first)).is_none())
    {
        table.ahead.pop_front();
    }
    let (mut weights, mut row, order, mut rows) = (WeightList::default(), Row::default(), graph.vertex_count(), 0..);
    while table.next(&mut row)? {
        let vertex = match width {
            1 if row.len() == 1 => {
                rows.next().filter(|&vertex| vertex < order).ok_or_else(|| format!("there are only {order} to weigh"))
            }
            _ if row.len() == 1 => Err("expected a label and a weight".into()),
            _ => find(&graph, &label(&row)).ok_or_else(|| format!("the input has no {noun} {}", quoted(label(&row)))),
        };
        let vertex = vertex.map_err(|cause| table.error(&row, cause))?;
        weights.set(vertex, Weight::read(row.get(weight_column(&row)), row.line));
    }
    if let Some(vertex) = weights.first_missing(order) {
        return Err(table.source.refusal(format!("the weight of {noun} {} is missing", graph.label(vertex).word())));
    }
    let mut graph = weights.attach(graph, table.source.name());
    graph.weight_fault.iter().try_for_each(|fault| Err(fault.error()))?;
    graph.warnings.extend(title.map(|note| format!("in {}, {note}", table.source.name())));
    Ok(graph)
}
