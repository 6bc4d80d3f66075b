//! Neighbor lists: a vertex and its neighbors in each row, as networkx's `adjlist` has them.
//!
//! Rows of groups look the same. So where nothing says that they are lists, the whole table has to bear it out: each
//! vertex has exactly one row, and every edge is listed at both ends, or only at the earlier or only at the later one.

use super::ends;
use super::links::Links;
use crate::formats::multigraph::Listing;
use crate::formats::table::cell_list::entries;
use crate::formats::table::{Column, Filter, Row, Selection, Table, heading, is_missing};
use crate::formats::text::quoted;
use crate::graph::Builder;
use crate::{Error, Graph, ReadOptions};

pub(super) const SHAPE: &str = "neighbor lists";

struct Reader<'o> {
    head: usize,
    neighbors: Selection,
    split: Option<&'o str>,
    filter: Option<Filter>,
    /// Its `lone` vertices are the heads of the rows, in order, unless a filter adds others.
    links: Links,
}

/// The labels of a row, from this column on.
pub(super) fn labels(row: &Row, start: usize) -> impl Iterator<Item = &[u8]> + Clone {
    row.fields().skip(start).filter(|field| !is_missing(field))
}

/// The column of the vertex and those of its neighbors, if they are headed `neighbor1`, `neighbor2` and so on.
pub(super) fn headed(table: &Table<'_>, columns: &[Column]) -> Option<(usize, Vec<usize>)> {
    let is_numbered =
        |heading: &[u8]| heading::names_neighbors(heading) && heading.last().is_some_and(u8::is_ascii_digit);
    let (neighbors, others): (Vec<usize>, Vec<usize>) =
        (0..columns.len()).partition(|&column| is_numbered(table.heading(column)));
    let first = &columns[*neighbors.first().filter(|_| neighbors.len() > 1)?];
    // Row numbers hold the labels of any graph whose vertices are numbers.
    let rank =
        |&column: &usize| (columns[column].overlap(first) > 0.5, !heading::names_an_index(table.heading(column)));
    others.into_iter().rev().max_by_key(rank).map(|head| (head, neighbors))
}

/// Whether each row has the number of its neighbors in this column, before them.
pub(super) fn has_degrees(table: &Table<'_>, column: usize) -> bool {
    let counts = |row: &Row| row.whole(column) == Some(labels(row, column + 1).count() as u64);
    let varies = || table.ahead.iter().any(|row| row.get(column) != table.ahead[0].get(column));
    table.ahead.len() > 2 && table.ahead.iter().all(counts) && (varies() || table.ahead[0].len() > column + 2)
}

/// The first column of `--columns` has the vertex, and the others have its neighbors. `doubt` is returned unless the
/// table proves to be neighbor lists.
pub(super) fn read(
    table: &mut Table<'_>,
    columns: &[Column],
    doubt: Option<Error>,
    options: &ReadOptions,
    filter: Option<Filter>,
) -> Result<Graph, Error> {
    let mut reader = Reader::new(table, columns, options, filter)?;
    if !columns[reader.head].is_key()
        && let Some(doubt) = doubt
    {
        return Err(doubt);
    }
    restore_first_vertices(table);
    table.for_rows(|row| reader.add(row))?;
    if let Some(row) = table.refuted_header(|header| reader.links.namer.find(&header.label(reader.head)).is_some()) {
        reader.add(&row).map_err(|cause| table.error(&row, cause))?;
    }
    let Reader { mut links, filter, .. } = reader;
    table.read_as.edge_if = filter.map(|filter| filter.finish(&mut table.warnings));
    links.drop_missing(true, options, &mut table.warnings);
    let labels = links.name(&mut table.warnings);
    let (arcs, is_one_way) = (links.pairs.len() as u64, doubt.as_ref().and_then(|_| is_one_way(&links, labels.len())));
    let graph = links.multigraph.assemble(labels, links.pairs, Listing::ByEnds, table.source.name())?;
    let is_proved = is_one_way.is_some_and(|is_one_way| is_one_way || arcs == 2 * graph.edge_count());
    doubt.filter(|_| !is_proved).map_or(Ok(graph), Err)
}

impl<'o> Reader<'o> {
    fn new(
        table: &mut Table<'_>,
        columns: &[Column],
        options: &'o ReadOptions,
        filter: Option<Filter>,
    ) -> Result<Self, Error> {
        let (mut neighbors, [mut head, mut next]) = (table.selection(&options.columns)?, ends::plain(table, columns));
        let series = table.series();
        if !neighbors.columns.is_empty() {
            head = neighbors.columns.remove(0);
        } else if let Some(headed) = headed(table, columns) {
            (head, neighbors.columns) = headed;
        } else if series.first() >= Some(&next) {
            neighbors.columns = series;
        } else {
            if has_degrees(table, next) {
                let cure = "--input-format adjacency-list --columns 1.. reads it as one of them";
                table.warnings.push(format!("took column {} for the number of neighbors: {cure}", table.shown(next)));
                next += 1;
            }
            neighbors = Selection::open((next..columns.len()).collect(), columns.len());
        }
        let tested = Vec::from_iter(filter.as_ref().map(|filter| filter.column));
        neighbors.columns.retain(|column| !tested.contains(column));
        table.record_shape(SHAPE, &[&[head], neighbors.columns.as_slice()].concat(), &tested);
        Ok(Self { head, neighbors, split: options.split.as_deref(), filter, links: Links::new(options) })
    }

    fn add(&mut self, row: &Row) -> Result<(), String> {
        if row.get(self.head).is_empty() {
            return Err(format!("the vertex in column {} is missing", self.head + 1));
        }
        let Links { namer, pairs, lone, .. } = &mut self.links;
        let (vertex, passes) = (namer.ticket(&row.label(self.head)), Filter::admits(&mut self.filter, row)?);
        lone.push(vertex);
        for cell in self.neighbors.of(row).map(|column| row.label(column)) {
            for neighbor in entries(&cell, self.split).map(|entry| namer.ticket(entry)) {
                if passes { pairs.push([vertex, neighbor]) } else { lone.push(neighbor) }
            }
        }
        Builder::admit_listed(pairs.len() + lone.len())
    }
}

/// Whether the rows list only later vertices, or only earlier ones. None unless each vertex has exactly one row.
fn is_one_way(links: &Links, order: usize) -> Option<bool> {
    let mut places = vec![None; order];
    let has_one_each =
        links.lone.iter().zip(0_u32..).all(|(&vertex, place)| places[vertex as usize].replace(place).is_none());
    let mut arcs = links.pairs.iter().map(|pair| pair.map(|vertex| places[vertex as usize]));
    (has_one_each && links.lone.len() == order).then(|| arcs.clone().all(|[a, b]| a <= b) || arcs.all(|[a, b]| a > b))
}

/// Single labels right above the first list are vertices without neighbors, and no title.
fn restore_first_vertices(table: &mut Table<'_>) {
    while let Some(next) = table.ahead.front().filter(|_| table.header.is_none())
        && let Some(row) = table.title.pop_if(|row| row.line + 1 == next.line && row.filled() == 1)
    {
        table.warnings.push(format!("took line {}, {}, for a vertex without neighbors", row.line, quoted(row.get(0))));
        table.ahead.push_front(row);
    }
}
