//! GAL, the neighbor lists of GeoDa and PySAL. Each vertex has a line `ID DEGREE`, and then a line of its neighbors.

use super::links::Links;
use crate::formats::multigraph::Listing;
use crate::formats::table::{Row, Table};
use crate::formats::text::quoted;
use crate::{Error, Graph, ReadOptions};

/// The number of vertices, if the rows are in this form.
pub(super) fn vertices<'r>(mut rows: impl Iterator<Item = &'r Row>) -> Option<u64> {
    let (mut vertices, mut is_varied) = (0, false);
    while let Some(row) = rows.next() {
        let degree = row.whole(1).filter(|_| row.len() == 2)?;
        if degree > 0 && rows.next().is_some_and(|neighbors| neighbors.len() as u64 != degree) {
            return None;
        }
        (vertices, is_varied) = (vertices + 1, is_varied || degree != 2);
    }
    is_varied.then_some(vertices)
}

/// None if the table is not in GAL format. Its first line is the `count` of vertices, which has been taken, or `0 COUNT LAYER KEY`.
pub(super) fn read(table: &mut Table<'_>, count: Option<u64>, options: &ReadOptions) -> Result<Option<Graph>, Error> {
    let banner = table.ahead.front().filter(|first| first.len() > 2 && first.get(0) == b"0" && first.real(2).is_none());
    let (count, skipped) = (count.or_else(|| banner?.whole(1)), usize::from(count.is_none()));
    let fits = |found: u64| Some(found) == count || !table.is_whole;
    if count.is_none()
        || !options.columns.is_empty()
        || options.edge_if.is_some()
        || !vertices(table.ahead.iter().skip(skipped)).is_some_and(fits)
    {
        return Ok(None);
    }
    table.ahead.drain(..skipped);
    table.read_as.shape = Some("neighbor lists in GAL format");
    let (mut links, mut row, mut neighbors) = (Links::new(options), Row::default(), Row::default());
    while table.next(&mut row)? {
        let vertex = links.namer.ticket(&row.label(0));
        links.lone.push(vertex);
        if row.get(1) != b"0" {
            if !table.next(&mut neighbors)? || row.whole(1) != Some(neighbors.len() as u64) {
                return Err(
                    table.error(&row, format!("expected a line of {} neighbors below this one", quoted(row.get(1))))
                );
            }
            links
                .pairs
                .extend((0..neighbors.len()).map(|column| [vertex, links.namer.ticket(&neighbors.label(column))]));
        }
    }
    table.warnings.extend(crate::formats::shortfall(count.unwrap_or(0), links.lone.len() as u64, "vertices"));
    let labels = links.name(&mut table.warnings);
    links.multigraph.assemble(labels, links.pairs, Listing::ByEnds, table.source.name()).map(Some)
}
