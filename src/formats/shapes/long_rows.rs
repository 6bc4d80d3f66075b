//! Whether the rows hold more vertices than two. They are then neighbor lists, groups, or labels that have fallen apart
//! at their blanks, and never pairs with the rest dropped.

use std::collections::HashSet;

use super::ends;
use super::neighbors::{has_degrees, headed, labels};
use crate::Error;
use crate::formats::table::{Column, Dialect, Kind, Row, Table};
use crate::formats::text::counted;

pub(super) enum Verdict {
    Pairs,
    /// A colon, the headings or the extension say that they are neighbor lists.
    Lists,
    /// They are no pairs. This is the error, unless they prove to be neighbor lists.
    Doubt(Error),
}

pub(super) fn judge(table: &Table<'_>, columns: &[Column]) -> Verdict {
    let (plain @ [a, b], series) = (ends::plain(table, columns), table.series());
    let (heads, second) = (&columns[a], &columns[b]);
    let has_colon = matches!(table.dialect, Dialect::Marked { mark: ":", .. });
    let lists_heads = (second.overlap(heads) > 0.0 || !table.is_whole) && second.kind != Kind::Real;
    let is_headed = headed(table, columns).is_some();
    if is_headed || has_colon && lists_heads || table.source.extension() == "adjlist" && heads.is_key() {
        return Verdict::Lists;
    }
    let has_singles = heads.is_key() && table.header.is_none() && table.ahead.iter().any(|row| row.cells == 1);
    let are_named = ends::named(table).is_some_and(|named| named[0] != b || series.len() < 3);
    let is_wide = columns.len() > b + 1 && !are_named;
    if has_singles || is_wide && (has_colon || has_degrees(table, b) || holds_vertices(table, columns, plain, &series))
    {
        Verdict::Doubt(refusal(table, plain, &series))
    } else {
        Verdict::Pairs
    }
}

/// Whether the columns after the first two hold vertices too, and no weights or notes.
fn holds_vertices(table: &Table<'_>, columns: &[Column], [a, b]: [usize; 2], series: &[usize]) -> bool {
    let (second, third) = (columns[b].kind, columns[b + 1].kind);
    let lengths = table.ahead.iter().map(|row| labels(row, a).count()).collect::<HashSet<_>>().len();
    // The third column has no heading of its own, which would say that it holds something else.
    let is_unheaded = table.heading(b + 1).is_empty() || series.contains(&b) && series.contains(&(b + 1));
    match (second, third) {
        _ if series.len() > 2 && holds_series(columns, [a, b], series) => true,
        (Kind::Text, Kind::Text) => holds_names(table, columns, [a, b], lengths, is_unheaded),
        _ => is_unheaded && holds_ids(table, columns, [a, b], lengths),
    }
}

/// Whether columns such as `exam1,exam2,exam3` hold labels, and not measurements beside a pair.
fn holds_series(columns: &[Column], [a, b]: [usize; 2], series: &[usize]) -> bool {
    let (first, second) = (&columns[series[0]], &columns[series[1]]);
    let are_stars = (columns[a].is_key() || columns[b].is_key()) && columns[a].overlap(&columns[b]) == 0.0;
    let has_no_pair = series[0] <= b || columns[a].counts_rows || are_stars;
    has_no_pair && first.kind == second.kind && first.kind != Kind::Real
}

fn holds_names(table: &Table<'_>, columns: &[Column], [a, b]: [usize; 2], lengths: usize, is_unheaded: bool) -> bool {
    let (heads, second, third) = (&columns[a], &columns[b], &columns[b + 1]);
    let (lists_heads, share) = (second.overlap(heads) > 0.0, third.share_in(&[heads, second]));
    // In `a knows b` and in `row a b` there are just two ends, in other columns than the first two.
    let is_relation = third.overlap(second) == 0.0;
    let is_named_pair = heads.is_key() && columns.len() == b + 2 && (lengths == 1 || table.header.is_some());
    let is_ragged = lengths > 2 && (share > 0.2 || !table.is_whole);
    if !lists_heads && (is_relation && lengths == 1 || is_named_pair) {
        return false;
    }
    is_unheaded && (share >= 0.5 || is_ragged) || heads.is_key() && lists_heads && share >= 0.5
}

/// Small whole weights are ids of vertices too. So rows of one length are lists only if each vertex has one.
fn holds_ids(table: &Table<'_>, columns: &[Column], [a, b]: [usize; 2], lengths: usize) -> bool {
    let (heads, second, is_long) = (&columns[a], &columns[b], columns.len() > b + 2);
    let is_whole = |column: &Column| column.kind == Kind::Empty || column.kind <= Kind::Whole && column.is_numeric;
    let has_no_repeats = |row: &Row| labels(row, b).collect::<HashSet<_>>().len() == labels(row, b).count();
    let is_like_second = |column: &Column| match table.is_whole {
        true => column.share_in(&[heads, second]) == 1.0,
        false => 2 * column.distinct() > second.distinct(),
    };
    match lengths {
        _ if !columns[b..].iter().all(is_whole) => false,
        3.. if is_long => true,
        _ if !heads.is_key() || !table.ahead.iter().all(has_no_repeats) => false,
        2 if is_long => true,
        _ => {
            is_long && table.ahead.len() > 3 && columns[b + 1..].iter().all(is_like_second)
                || is_symmetric(table, [a, b])
        }
    }
}

/// Whether each vertex of the sample is listed by those that it lists.
fn is_symmetric(table: &Table<'_>, [a, b]: [usize; 2]) -> bool {
    let arcs: HashSet<_> = table.ahead.iter().flat_map(|row| labels(row, b).map(move |to| (row.get(a), to))).collect();
    let heads: HashSet<_> = table.ahead.iter().map(|row| row.get(a)).collect();
    let mut seen = arcs.iter().filter(|(_, to)| table.is_whole || heads.contains(to));
    seen.clone().count() >= table.ahead.len() && seen.all(|&(from, to)| from != to && arcs.contains(&(to, from)))
}

fn refusal(table: &Table<'_>, [a, b]: [usize; 2], series: &[usize]) -> Error {
    let long = table.ahead.iter().find(|row| labels(row, a).count() > 2);
    let row = long
        .or_else(|| table.ahead.iter().find(|row| row.cells == 1))
        .or(table.ahead.front())
        .cloned()
        .unwrap_or_default();
    let groups = match series.first() {
        Some(&first) if first > a => format!("--group-by {} --columns {}", table.typed(a), table.typed_all(series)),
        _ => "--group-by row".to_owned(),
    };
    let (found, pair) = (counted(labels(&row, a).count(), "label", "labels"), table.typed_all(&[a, b]));
    let cause = format!(
        "this line has {found}, and an edge has two: give --input-format adjacency-list if each line is a vertex and \
         its neighbors, {groups} if it is a group whose members are all joined, or --columns {pair} if the rest is to \
         be ignored{}",
        ends::on_blanks(table)
    );
    table.error(&row, cause)
}
