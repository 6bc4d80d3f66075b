//! A square table of numbers, with labels above it, beside it, both, or neither: an adjacency or distance matrix.

use std::collections::HashSet;

use crate::Error;
use crate::formats::spelling;
use crate::formats::table::{Notation, Row, Table, is_missing, truth};
use crate::formats::text::{self, counted, quoted};
use crate::graph::{Labels, Namer};

const GROUPS: &str = "; if its rows or columns are groups, give --group-by row or column";

/// Where the labels are.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    above: bool,
    beside: bool,
    order: usize,
}

/// Whether a table is a matrix is judged by this many rows.
const TOP_ROWS: usize = 64;

pub(super) fn top<'t>(table: &'t Table<'_>) -> impl ExactSizeIterator<Item = &'t Row> + Clone {
    table.ahead.iter().take(TOP_ROWS)
}

/// Whether those are all the rows.
pub(super) fn is_short(table: &Table<'_>) -> bool {
    table.is_whole && table.ahead.len() < TOP_ROWS
}

/// A cell's number, near enough to tell it from zero. Spreadsheets leave zeros empty, pandas writes truth values, and
/// R leaves the diagonal missing.
pub(super) fn entry(cell: &[u8]) -> Option<f64> {
    // Single letters, apart from a tick, are more likely labels.
    let word =
        || truth(cell).filter(|_| cell.len() > 1 || cell.eq_ignore_ascii_case(b"x")).map(|is| u8::from(is).into());
    if is_missing(cell) { Some(0.0) } else { text::real(cell).or_else(word).or_else(|| Notation::grouped(cell)) }
}

impl Frame {
    /// How the rows that lie ahead are laid out, if they are a matrix.
    pub fn of(table: &Table<'_>, header: Option<bool>) -> Self {
        let (first, rest) = (table.ahead.front().cloned().unwrap_or_default(), top(table).skip(1));
        // The labels beside the rows repeat those above the columns, which may leave out the corner.
        let repeats = |corner: usize| {
            let mut labels = rest.clone().zip(first.fields().skip(corner));
            rest.len() > 0 && labels.all(|(row, label)| !label.is_empty() && row.get(0) == label)
        };
        let lacks_corner = repeats(0) && rest.clone().all(|row| row.len() > first.len());
        let is_framed = lacks_corner || first.real(0).is_none() && repeats(1) && are_distinct(&first);
        let has_names = first.fields().skip(1).any(|cell| entry(cell).is_none());
        let above = header.unwrap_or(is_framed || has_names || counts_columns(table, &first)) && first.len() > 0;
        let body = top(table).skip(usize::from(above));
        let beside =
            above && (is_framed || first.get(0).is_empty()) || body.clone().any(|row| entry(row.get(0)).is_none());
        let widths = body.clone().map(|row| row.len() - usize::from(beside));
        let widest = widths.clone().max().unwrap_or(0);
        // A spreadsheet's empty cells can leave the last columns unseen.
        let is_ragged = is_short(table) && table.dialect.has_cells() && widths.clone().any(|width| width < widest);
        let order = match above {
            true => first.len() - usize::from(beside && !lacks_corner && widest < first.len()),
            false if is_ragged => widest.max(body.len()),
            false => widest,
        };
        Self { above, beside, order }
    }

    pub fn order(self) -> usize {
        self.order
    }

    /// Whether the first labels beside the rows stand above the columns too, which only a matrix has. But where pandas
    /// numbers both, there must be no more rows than columns.
    pub fn is_labelled_twice(self, table: &Table<'_>) -> bool {
        let (Some(header), true) = (table.ahead.front(), self.above && self.beside) else { return false };
        let rows = top(table).skip(1);
        let is_above = |row: &Row| header.fields().skip(header.len() - self.order).any(|label| label == row.get(0));
        let has_entries = |row: &Row| entry(row.get(1)).is_some();
        let is_numbered = rows.len() > self.order && rows.clone().all(|row| row.real(0).is_some());
        let is_numbers = rows.clone().take(1).all(|row| row.fields().skip(1).all(|cell| entry(cell).is_some()));
        rows.len() > 0
            && is_numbers
            && !is_numbered
            && rows.take(self.order.clamp(1, 2)).all(|row| is_above(row) && has_entries(row))
    }

    /// Whether the rows are lists, which differ in length at will and need have no zero, or are not as many as the
    /// columns and have other names.
    pub fn has_other_rows(self, table: &Table<'_>) -> bool {
        let body = top(table).skip(self.above.into());
        let is_full = |row: &Row| row.cells == row.len() && !row.fields().any(|cell| entry(cell) == Some(0.0));
        let is_ragged = !body.clone().map(|row| row.cells).is_sorted() && body.filter(|row| is_full(row)).count() > 1;
        let rows = table.ahead.len() - usize::from(self.above);
        is_ragged || self.above && self.beside && table.is_whole && rows != self.order && !self.is_labelled_twice(table)
    }

    /// How the entries are written.
    pub fn notation(self, table: &Table<'_>) -> Notation {
        let rows = top(table).skip(self.above.into());
        table.notation_of(rows.flat_map(|row| row.fields().skip(self.beside.into())))
    }

    /// The rows that lie ahead as numbers, if they all are, and if there are no more than the columns.
    pub fn sample(self, table: &Table<'_>) -> Option<Vec<Vec<f64>>> {
        let body = top(table).skip(usize::from(self.above));
        let numbers =
            |row: &Row| (0..self.order).map(|column| entry(row.get(column + usize::from(self.beside)))).collect();
        (body.len() <= self.order).then(|| body.map(numbers).collect()).flatten()
    }

    /// Visits each cell with its row and column, and returns the labels, with the vertex of each row.
    pub fn read(
        self,
        table: &mut Table<'_>,
        mut visit: impl FnMut(usize, usize, &[u8]) -> Result<(), String>,
    ) -> Result<(Labels, Vec<u32>), Error> {
        let (order, mut row, mut header) = (self.order, Row::default(), Row::default());
        let (mut namer, mut tickets, start) = (Namer::default(), Vec::new(), usize::from(self.beside));
        if self.above {
            header = table.ahead.pop_front().unwrap_or_default();
            table.read_as.header_line = Some(header.line);
        }
        table.read_as.shape = Some("a square matrix");
        let mut seen = HashSet::new();
        let corner = header.len().saturating_sub(order);
        while table.next(&mut row)? {
            let (place, width) = (tickets.len(), row.len() - start);
            if place == order || width > order || width < order && !table.dialect.has_cells() {
                let fault = if place == order {
                    "this row is one too many".into()
                } else {
                    format!("this row has {}", counted(width, "entry", "entries"))
                };
                return Err(
                    table.error(&row, format!("the matrix is not square: it has {order} columns, and {fault}{GROUPS}"))
                );
            }
            if self.above
                && self.beside
                && spelling::normal(&row.label(0)) != spelling::normal(&header.label(corner + place))
            {
                let (found, expected) = (quoted(row.get(0)), quoted(header.get(corner + place)));
                return Err(table.error(
                    &row,
                    format!("the rows must be in the order of the columns: found {found} for {expected}{GROUPS}"),
                ));
            }
            (0..order)
                .try_for_each(|column| visit(place, column, row.get(start + column)))
                .map_err(|cause| table.error(&row, cause))?;
            let label = if self.above {
                header.label(corner + place)
            } else if self.beside {
                row.label(0)
            } else {
                (place + 1).to_string().into()
            };
            let ticket = namer.ticket(&label);
            if !seen.insert(ticket) {
                return Err(table.error(&row, format!("the label {} is given twice", quoted(&*label))));
            }
            tickets.push(ticket);
        }
        if tickets.len() < order {
            let rows = counted(tickets.len(), "row", "rows");
            return Err(table.source.refusal(format!(
                "the matrix is not square, or is cut short: it has {order} columns and {rows}{GROUPS}"
            )));
        }
        Ok((namer.finish(&mut [&mut tickets]), tickets))
    }
}

fn are_distinct(row: &Row) -> bool {
    row.fields().collect::<HashSet<_>>().len() == row.len()
}

/// Whether the first row numbers the columns, from 0 or 1, and is one more than a square has.
fn counts_columns(table: &Table<'_>, first: &Row) -> bool {
    let counts_from = |start: usize| (0..first.len()).all(|place| first.real(place) == Some((start + place) as f64));
    let is_extra = !is_short(table) || table.ahead.len() == first.len() + 1;
    first.len() > 2
        && is_extra
        && (counts_from(0) || counts_from(1))
        && table.ahead.get(1).is_some_and(|row| row.real(0) == Some(0.0))
}

/// Whether the part of a matrix that a sample shows has zeros on its diagonal.
pub(super) fn is_hollow(sample: &[Vec<f64>]) -> bool {
    sample.iter().enumerate().all(|(place, row)| row[place] == 0.0)
}

/// Whether that part is symmetric.
pub(super) fn is_symmetric(sample: &[Vec<f64>]) -> bool {
    sample.iter().enumerate().all(|(a, row)| (0..a).all(|b| (row[b] - sample[b][a]).abs() <= 1e-9 * row[b].abs()))
}

/// For each vertex its row, given the vertex of each row.
pub(super) fn inverted(vertices: &[u32]) -> Vec<u32> {
    let mut rows = vec![0; vertices.len()];
    vertices.iter().zip(0..).for_each(|(&vertex, row)| rows[vertex as usize] = row);
    rows
}
