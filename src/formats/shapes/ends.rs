//! What the headings and the order of the columns say about the ends of the edges.

use crate::formats::table::{Column, Kind, Table, heading};

/// The first column that is neither empty nor the row numbers of pandas, R or a database, and the next one.
pub(super) fn plain(table: &Table<'_>, columns: &[Column]) -> [usize; 2] {
    let is_there = |&column: &usize| columns[column].kind != Kind::Empty || !table.heading(column).is_empty();
    let present: Vec<usize> = (0..columns.len()).filter(is_there).collect();
    let mut rest = present.as_slice();
    while let [a, b, c, ..] = *rest
        && is_index(table, columns, [a, b, c])
    {
        rest = &rest[1..];
    }
    if let [a, b, ..] = *rest { [a, b] } else { [0, 1] }
}

/// In `id,parent,weight` the first column is an end.
fn is_index(table: &Table<'_>, columns: &[Column], [a, b, c]: [usize; 3]) -> bool {
    let is_id = heading::is_alike(table.heading(a), b"id");
    let is_weight = columns[c].kind == Kind::Real || heading::names_weights(table.heading(c));
    let series = table.series();
    let is_end = heading::names_neighbors(table.heading(b))
        || series.first() == Some(&b) && series.len() > 2
        || columns[b].share_in(&[&columns[a]]) > 0.5
            && !twins(table).contains(&[b, c])
            && (columns[a].kind == Kind::Text || is_id && (!columns[a].is_key() || is_weight));
    table.header.is_some() && (is_id || heading::names_an_index(table.heading(a))) && !is_end
}

pub(super) fn twins(table: &Table<'_>) -> Vec<[usize; 2]> {
    table.header.iter().flat_map(heading::twins).map(|(pair, _)| pair).collect()
}

pub(super) fn named(table: &Table<'_>) -> Option<[usize; 2]> {
    table.header.as_ref().and_then(heading::ends)
}

/// For the end of a message about lines of words.
pub(super) fn on_blanks(table: &Table<'_>) -> &'static str {
    if table.dialect.has_cells() { "" } else { "; labels with blanks need commas or tabs between them" }
}
