//! The numbers of vertices and edges that some files have above their rows.

use super::adjacency_matrix;
use super::links::Links;
use super::square::Frame;
use crate::formats::table::{Row, Table};
use crate::graph::{Builder, Namer};
use crate::{Error, Format, ReadOptions};

const BOTH: &str = "the numbers of vertices and edges";

/// Counts that cannot be a row of the table.
pub(super) struct Counts {
    pub line: u64,
    pub first: u64,
    edges: Option<u64>,
}

impl Counts {
    /// Takes `N` or `N` and `M` on lines of their own, `N N M` above pairs, or `N M` above a matrix or lists.
    pub fn take(table: &mut Table<'_>, options: &ReadOptions) -> Option<Self> {
        let top = table.ahead.front().filter(|top| options.header.is_none() && top.len() <= 3)?.clone();
        let numbers: Vec<u64> = top.fields().map(crate::graph::plain_number).collect::<Option<_>>()?;
        let second = table.ahead.get(1)?;
        let edges = second.whole(0).filter(|_| top.len() == 1 && second.len() == 1 && table.ahead.len() > 2);
        let (lines, rest) =
            (1 + usize::from(edges.is_some()), table.ahead.iter().skip(1 + usize::from(edges.is_some())));
        let (rows, width) = (rest.len() as u64, rest.clone().next()?.len());
        let is_even =
            width > 1 && rest.clone().all(|row| row.len() == width) && options.format != Some(Format::AdjacencyList);
        let listed = rest.clone().map(|row| row.filled() as u64 - 1).sum::<u64>();
        let counts_lists = table.is_whole && numbers[0] == rows && rows > 2;
        let edges = match *numbers.as_slice() {
            [count] if count > 0 && (is_even || counts_lists) => edges,
            [count] if is_gal(table, count) => {
                return Some(Self { line: table.ahead.pop_front()?.line, first: count, edges: None });
            }
            [count, other, edges]
                if count == other && is_even && (width == 2 || table.is_whole && edges == rows && rows > 3) =>
            {
                Some(edges)
            }
            [_, edges]
                if counts_lists && rest.clone().any(|row| row.len() > 3) && [edges, 2 * edges].contains(&listed) =>
            {
                Some(edges)
            }
            [count, _] if count == width as u64 && width > 2 && heads_matrix(table) => None,
            _ => return None,
        };
        table.ahead.drain(..lines);
        let meaning = if edges.is_some() { BOTH } else { "a count" };
        table.warnings.push(format!("took line {} for {meaning}", top.line));
        Some(Self { line: top.line, first: numbers[0], edges })
    }

    /// Checks the counts against the pairs, and adds the vertices that they declare.
    pub fn apply(&self, links: &mut Links, table: &mut Table<'_>) -> Result<(), Error> {
        let listed = links.pairs.len() as u64;
        table.warnings.extend(self.edges.and_then(|edges| crate::formats::shortfall(edges, listed, "edges")));
        let counts_edges = self.edges.is_none() && self.first == listed;
        let distinct = || links.namer.clone().finish(&mut [&mut links.pairs.as_flattened().to_vec()]).len() as u64;
        match numbered(&links.pairs, self.first) {
            _ if counts_edges => {}
            Some(vertices) => {
                Builder::new(vertices.len()).map_err(|cause| table.source.error_at(self.line, cause))?;
                links.lone.extend(vertices);
            }
            None if distinct() == self.first => {}
            None => {
                let cure = "if each line is a vertex and its neighbors, give --input-format adjacency-list";
                let cause =
                    format!("{} is no edge, and no count of the vertices or edges that follow: {cure}", self.first);
                return Err(table.source.error_at(self.line, cause));
            }
        }
        Ok(())
    }
}

/// Whether the rows below the first are a matrix.
fn heads_matrix(table: &mut Table<'_>) -> bool {
    let top = table.ahead.pop_front().unwrap_or_default();
    let fits = adjacency_matrix::fits(table, Frame::of(table, None), false);
    table.ahead.push_front(top);
    fits
}

/// Whether, below the count, each vertex has a line `ID DEGREE`, and then one of its neighbors if it has any.
fn is_gal(table: &Table<'_>, count: u64) -> bool {
    super::gal::vertices(table.ahead.iter().skip(1)).is_some_and(|found| found == count || !table.is_whole)
}

/// The ids of this many vertices, from 0 or 1, if the pairs have no others.
fn numbered(pairs: &[[u32; 2]], count: u64) -> Option<std::ops::Range<u32>> {
    let (ends, count) = (pairs.as_flattened(), Namer::ticket_of_number(count.checked_add(1)?)? - 1);
    let first = u32::from(!ends.contains(&0));
    ends.iter().all(|&end| end < first + count).then_some(first..first + count)
}

/// A first row `N M` looks like an edge. It is taken for the counts if it fits the others as such, and as an edge
/// would have a vertex of its own, or another width than the second row.
pub(super) fn settle_first_pair(first: &Row, is_odd: bool, links: &mut Links, warnings: &mut Vec<String>) {
    let (Some(vertices), Some(edges), [_, rest @ ..]) = (first.whole(0), first.whole(1), links.pairs.as_slice()) else {
        return;
    };
    let fits = [edges, edges.saturating_mul(2)].contains(&(rest.len() as u64)) && vertices <= 32 * rest.len() as u64;
    let Some(declared) = (fits && !rest.is_empty()).then(|| numbered(rest, vertices)).flatten() else { return };
    let (line, is_exact) = (first.line, edges == rest.len() as u64);
    if edges > vertices || is_odd {
        warnings.push(format!("took line {line} for {BOTH}: --no-header reads it as an edge"));
        links.lone.extend(declared);
        links.pairs.remove(0);
        links.multigraph.retain([false].into_iter());
    } else if rest.len() > 2 && is_exact {
        warnings.push(format!("took line {line} for an edge, though it may be {BOTH}: --header skips it"));
    }
}
