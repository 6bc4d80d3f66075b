//! Finds a table's title, its header and its footer.
//!
//! A header is certain if it has the names that the user gave or a usual pair of them, or words above numbers.
//! Otherwise a first row of words that occur nowhere else is taken for one, as a guess that a warning tells.

use std::collections::HashSet;

use super::{Dialect, Row, Table, heading, is_missing, truth};
use crate::Error;
use crate::formats::text::{self, listed};

/// A header is looked for in this many rows.
const TOP_ROWS: usize = 12;
/// Whether a column holds numbers is judged by this many rows.
const JUDGED_ROWS: usize = 64;

/// For example: line 1, with `exam` and `clash`,
pub(super) fn described(row: &Row) -> String {
    let fields: Vec<&[u8]> = row.fields().filter(|field| !field.is_empty()).take(2).collect();
    format!("line {}, with {},", row.line, listed(&fields))
}

fn is_words(row: &Row) -> bool {
    (0..row.len()).all(|column| row.real(column).is_none())
}

impl Table<'_> {
    /// Takes the rows above the table that have one field, where the table has more.
    pub fn skip_title(&mut self) {
        let is_title = |row: &Row| row.filled() == 1 && !row.get(0).is_empty() && is_words(row);
        let count =
            self.ahead.iter().take(TOP_ROWS + 1).take_while(|row| is_title(row) && self.recurring(row) == 0).count();
        if self.dialect.has_cells() && count <= TOP_ROWS && self.ahead.get(count).is_some_and(|row| !is_title(row)) {
            self.title.extend(self.ahead.drain(..count));
        }
    }

    /// Takes a title, or wider rows that stand apart above a row of words.
    pub fn skip_preamble(&mut self) {
        match self.row_below_preamble() {
            Some(place) => self.title.extend(self.ahead.drain(..place)),
            None => self.skip_title(),
        }
    }

    /// Takes the title and the header off the rows. `given` is whether the user says that there is a header, and
    /// `names` are headings that it must have.
    pub fn find_header(&mut self, given: Option<bool>, names: &[&str]) {
        if given == Some(false) {
            return self.skip_title();
        }
        self.uncomment_header(names);
        let named = self.named_row(names);
        match named {
            Some(place) => self.title.extend(self.ahead.drain(..place)),
            None => self.skip_preamble(),
        }
        let Some(first) = self.ahead.front() else { return };
        let has_index =
            self.width() > 2 && first.get(0).is_empty() && self.ahead.iter().any(|row| !row.get(0).is_empty());
        let is_certain =
            given.is_some() || named.is_some() || !names.is_empty() || has_index || self.heads_values(first);
        // A row by itself is an edge, unless it has further columns and is headed like a table.
        let has_rows = self.ahead.len() > 1 || first.len() > 2 && !heading::twins(first).is_empty();
        let may_be = has_rows && self.may_be_header(first);
        let is_apart = !self.recurs(first, 2) && 2 * self.recurring(first) <= first.filled();
        if is_certain || may_be && is_apart {
            self.take_header(!is_certain);
        } else if may_be || is_apart && is_words(first) && self.ahead.len() > 5 && self.labels_recur() {
            self.warnings.push(format!("took {} for data: --header skips it", described(first)));
        }
    }

    pub fn take_header(&mut self, is_guess: bool) {
        let Some(mut header) = self.ahead.pop_front() else { return };
        self.ahead.retain(|row| is_guess || !row.same_fields(&header));
        // R leaves out the heading of its row names.
        let is_named = |(row, number): (&Row, u64)| {
            row.len() == header.len() + 1 && (row.whole(0) == Some(number) || self.dialect == Dialect::Delimited(b' '))
        };
        if header.len() > 1 && !self.ahead.is_empty() && self.ahead.iter().zip(1..).all(is_named) {
            header = Row::of([&b""[..]].into_iter().chain(header.fields()), header.line);
        }
        (self.header, self.header_is_guess) = (Some(header), is_guess);
    }

    /// The header that was a guess, if the labels of the whole table show that it is data after all.
    pub fn refuted_header(&mut self, is_data: impl FnOnce(&Row) -> bool) -> Option<Row> {
        let row = self.header.take_if(|header| self.header_is_guess && is_data(header))?;
        self.warnings.push(format!("took {} for data: --header skips it", described(&row)));
        self.rows += 1;
        Some(row)
    }

    /// Refuses a last row that holds a total, or a note that stands apart. It would be read as a vertex.
    pub fn refuse_footer(&self) -> Result<(), Error> {
        let [Some(last), Some(above), Some(earlier)] = [0, 1, 2].map(|place| self.ahead.iter().nth_back(place)) else {
            return Ok(());
        };
        let is_total = last.is_total() && last.fields().filter(|field| !field.is_empty()).skip(1).all(super::is_number);
        let is_note = last.filled() == 1
            && last.real(0).is_none()
            && last.line > above.line + 1
            && above.line == earlier.line + 1;
        let is_known = || self.ahead.iter().rev().skip(1).any(|row| row.fields().any(|field| field == last.get(0)));
        if self.is_whole && self.dialect.has_cells() && (is_total || is_note) && (last.get(0).is_empty() || !is_known())
        {
            return Err(
                self.error(last, "this row seems to be a total or a note below the table: remove it, or move it up")
            );
        }
        Ok(())
    }

    /// SNAP, PLINK and numpy write the header as a comment.
    fn uncomment_header(&mut self, names: &[&str]) {
        let (Some((line, comment)), Some(first)) = (self.comment.take(), self.ahead.front()) else { return };
        let split = |text: &[u8]| match self.dialect {
            Dialect::Delimited(delimiter) => {
                Row::of(text.split(|&byte| byte == delimiter).map(<[u8]>::trim_ascii), line)
            }
            _ => Row::of(text::words(text), line),
        };
        let fits = |row: &Row| row.len() == first.len() && is_words(row) && has_names(row, names);
        let header = [split(comment[1..].trim_ascii()), split(&comment)].into_iter().find(fits);
        if let Some(header) = header.filter(|header| self.named_row(names).is_none() && !self.recurs(header, 3)) {
            self.ahead.push_front(header);
        }
    }

    /// The row that has the headings which the user has named, or else a usual pair. Those can be an edge too, as
    /// `start,end` can, and then they or the rows above them recur in the table.
    fn named_row(&self, names: &[&str]) -> Option<usize> {
        let found = self.ahead.iter().take(TOP_ROWS).position(|row| has_names(row, names))?;
        let is_plain = found == 0 && self.dialect.has_cells() && self.ahead[0].fields().eq([b"source", b"target"]);
        let is_apart = || self.ahead.iter().take(found + 1).all(|row| !self.recurs(row, 3));
        (!names.is_empty() || is_plain || is_apart()).then_some(found)
    }

    /// A full row of words below an export's details and an empty row, or below a row that heads groups of columns.
    fn row_below_preamble(&self) -> Option<usize> {
        let is_apart = |row: &Row| self.recurring(row) == 0;
        let top = self.ahead.iter().take(TOP_ROWS).take_while(|row| self.dialect.has_cells() && is_apart(row)).count();
        (1..top.min(self.ahead.len().saturating_sub(2))).find(|&place| {
            let [above, row, below] = [place - 1, place, place + 1].map(|place| &self.ahead[place]);
            let follows_gap = row.line > above.line + 1 && below.line == row.line + 1;
            let is_fuller =
                above.filled() < row.filled() && (follows_gap || above.cells == row.cells && !above.get(0).is_empty());
            let is_full = row.filled() > 1 && row.len() >= below.len() && row.filled() + 1 >= row.len();
            is_words(row) && is_full && (is_fuller || follows_gap && place > 1)
        })
    }

    /// Whether one of a row's first fields is among those of another row.
    fn recurs(&self, row: &Row, fields: usize) -> bool {
        let others =
            self.ahead.iter().filter(|other| !other.same_fields(row)).flat_map(|other| other.fields().take(fields));
        others.filter(|field| !field.is_empty()).any(|field| row.fields().take(fields).any(|own| own == field))
    }

    /// How many of a row's fields stand anywhere in another row.
    pub fn recurring(&self, row: &Row) -> usize {
        let mut unseen: HashSet<&[u8]> = row.fields().filter(|field| !field.is_empty()).collect();
        let (count, others) = (unseen.len(), self.ahead.iter().filter(|other| !other.same_fields(row)));
        for field in others.flat_map(Row::fields) {
            // Comparing is quicker than hashing where the row is short.
            if (row.len() > 8 || row.fields().any(|own| own == field)) && unseen.remove(field) && unseen.is_empty() {
                break;
            }
        }
        count - unseen.len()
    }

    /// Whether the rows after the first have labels in common, so that a row without any stands out.
    fn labels_recur(&self) -> bool {
        self.ahead.iter().skip(1).take(4).all(|row| self.recurs(row, 2))
    }

    /// Whether the first row differs in kind from what is below it: words above numbers, anything else above
    /// yes and no, or pandas' numbers of the columns above words.
    fn heads_values(&self, first: &Row) -> bool {
        let rest = self.ahead.iter().skip(1).take(JUDGED_ROWS);
        let holds = |column: usize, is_value: &dyn Fn(&[u8]) -> bool| {
            let mut cells = rest.clone().map(|row| row.get(column)).filter(|cell| !is_missing(cell)).peekable();
            !is_missing(first.get(column))
                && !is_value(first.get(column))
                && cells.peek().is_some()
                && cells.all(is_value)
        };
        let columns = 0..first.len();
        let heads_numbers = (0..first.len().min(2)).all(|column| first.real(column).is_none())
            && columns
                .clone()
                .take(if is_words(first) { usize::MAX } else { 2 })
                .any(|column| holds(column, &|cell| text::real(cell).is_some()));
        let flags = columns.clone().filter(|&column| holds(column, &|cell| truth(cell).is_some())).count();
        let counts = first.len() > 1 && columns.clone().all(|column| first.whole(column) == Some(column as u64));
        let is_named = |row: &Row| row.real(0).is_none() && row.real(1).is_none();
        heads_numbers && !self.recurs(first, 3)
            || rest.len() > 2 && flags > 1 && 2 * flags >= first.len()
            || rest.len() > 1 && counts && self.dialect.has_cells() && rest.clone().all(is_named)
    }

    /// Without a delimiter, a header must be unlike all the labels: `exam_a exam_b`, or small letters above none.
    fn may_be_header(&self, first: &Row) -> bool {
        if !self.dialect.has_cells() {
            let labels = || self.ahead.iter().skip(1).take(JUDGED_ROWS).flat_map(Row::fields).map(heading::key);
            let is_heading = |(_, stem): &(_, String)| stem.len() > 2 && !labels().any(|label| label.contains(stem));
            let is_small =
                |word: &[u8]| word.len() > 1 && word.iter().all(|&byte| byte.is_ascii_lowercase() || byte == b'_');
            let mut below = self.ahead.iter().skip(1).flat_map(|row| row.fields().take(2));
            let stands_out = self.ahead.len() > 5 && first.fields().all(is_small) && !below.any(is_small);
            return is_words(first) && first.len() > 1 && (stands_out || heading::twins(first).iter().any(is_heading));
        }
        let is_heading = |column: usize| {
            // pandas calls a column without a name 0.
            let is_usual =
                |number: u64| (1900..2100).contains(&number) || number == 0 && !heading::twins(first).is_empty();
            let is_numbered = column > 1 && first.whole(column).is_some_and(is_usual);
            // networkx writes the attributes of an edge in braces.
            (is_numbered || first.real(column).is_none()) && !first.get(column).starts_with(b"{")
        };
        (0..first.len()).all(is_heading)
    }
}

fn has_names(row: &Row, names: &[&str]) -> bool {
    match names {
        [] => heading::ends(row).is_some(),
        _ => names.iter().all(|name| heading::position(row, name).is_some()),
    }
}
