//! The table model: rows of fields from a CSV file, lines of words or a workbook, with a header and typed columns.
//!
//! A table reads its first rows ahead, as a sample. Every guess is made from that: where the header is, what each
//! column holds, and which [shape](super::shapes) fits. The other rows are then streamed, so a table of any length
//! takes no memory. A reader of a side file needs just this:
//!
//! ```text
//! let mut table = Table::open(source, &options)?;
//! table.find_header(None, &[]);
//! let (color, mut row) = (table.column("color")?, Row::default());
//! while table.next(&mut row)? { ... row.label(color) ... }
//! ```

pub(super) mod cell_list;
mod column;
mod condition;
pub(super) mod delimiter;
mod dialect;
mod header;
pub(super) mod heading;
mod notation;
mod records;
mod row;
mod selection;
pub(super) mod workbook;

use std::collections::VecDeque;

pub(super) use column::{Column, Kind, MISSING, is_missing, truth};
pub(super) use condition::{Condition, Filter};
pub(super) use dialect::Dialect;
pub(super) use notation::{Notation, is_number};
use records::Records;
pub(super) use row::Row;
pub(super) use selection::{Selection, names_in};

use super::source::Source;
use super::text;
use crate::graph::ReadAs;
use crate::{Error, Format, ReadOptions, Value};

/// The most rows and bytes in the sample.
const SAMPLE_ROWS: usize = 4096;
const SAMPLE_BYTES: usize = 1 << 22;

pub(crate) struct Table<'a> {
    pub source: Source<'a>,
    pub dialect: Dialect,
    records: Records,
    /// The rows of the sample that have not been taken.
    pub ahead: VecDeque<Row>,
    /// Whether the sample has all the rows.
    pub is_whole: bool,
    /// The rows above the table.
    pub title: Vec<Row>,
    pub header: Option<Row>,
    /// Whether the header may yet turn out to be data.
    pub header_is_guess: bool,
    /// The last comment above the table, which may be its header.
    comment: Option<(u64, Vec<u8>)>,
    decimal_mark: Option<char>,
    /// What was guessed, repaired or ignored.
    pub warnings: Vec<String>,
    pub read_as: ReadAs,
    rows: u64,
}

impl<'a> Table<'a> {
    pub fn open(mut source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        let table = if workbook::starts(&source) {
            let sheet = workbook::read(&mut source, options.sheet.as_deref())?;
            let mut table = Self::sampled(source, Dialect::Sheet, Records::of_rows(sheet.rows), None)?;
            table.read_as.sheet = Some(sheet.name);
            table.warnings.extend(sheet.warning);
            table
        } else if options.sheet.is_some() || options.format == Some(Format::Xlsx) {
            return Err(source.refusal("this is not an .xlsx workbook, so it has no sheets"));
        } else {
            let dialect = Dialect::of(&source, options);
            Self::with_dialect(source, dialect)?
        };
        if let Some(mark) = options.decimal_mark.filter(|mark| !['.', ','].contains(mark)) {
            return Err(Error::Usage(format!("the decimal mark is `.` or `,`: found `{mark}`")));
        }
        Ok(Self { decimal_mark: options.decimal_mark, ..table })
    }

    pub fn with_dialect(mut source: Source<'a>, dialect: Dialect) -> Result<Self, Error> {
        let is_preamble = |line: &[u8]| {
            let is_comment = if dialect.has_cells() { delimiter::is_comment(line) } else { !text::is_data(line) };
            is_comment || line.trim_ascii().is_empty() || line.len() == 5 && line.starts_with(b"sep=")
        };
        let mut comment = None;
        for _ in 0..source.head_lines().take_while(|line| is_preamble(line)).count() {
            source.advance()?;
            if source.line().starts_with(b"#") {
                comment = Some((source.line_number(), source.line().to_vec()));
            }
        }
        let records = Records::of_text(&source, dialect);
        Self::sampled(source, dialect, records, comment)
    }

    fn sampled(
        mut source: Source<'a>,
        dialect: Dialect,
        mut records: Records,
        comment: Option<(u64, Vec<u8>)>,
    ) -> Result<Self, Error> {
        let (mut ahead, mut bytes, mut is_whole, mut row) = (VecDeque::new(), 0, false, Row::default());
        while !is_whole && ahead.len() < SAMPLE_ROWS && (bytes < SAMPLE_BYTES || ahead.len() < 4) {
            is_whole = !records.read(&mut source, &mut row)?;
            bytes += row.bytes.len() + row.len();
            // Markdown and database shells draw a line below the header.
            let is_rule = row.bytes.len() >= 6 && row.bytes.iter().all(|byte| b"-:+".contains(byte));
            if !is_whole && (!is_rule || ahead.len() != 1) {
                ahead.push_back(row.clone());
            }
        }
        Ok(Self {
            source,
            dialect,
            records,
            ahead,
            is_whole,
            title: Vec::new(),
            header: None,
            header_is_guess: false,
            comment,
            decimal_mark: None,
            warnings: Vec::new(),
            read_as: ReadAs::default(),
            rows: 0,
        })
    }

    /// Moves the next row into `row`, and says whether there was one. A repeat of the header is no row.
    #[inline]
    pub fn next(&mut self, row: &mut Row) -> Result<bool, Error> {
        loop {
            match self.ahead.pop_front() {
                Some(next) => *row = next,
                None if self.is_whole || !self.records.read(&mut self.source, row)? => return Ok(false),
                None => {}
            }
            if self.header_is_guess || !self.header.as_ref().is_some_and(|header| header.same_fields(row)) {
                self.rows += 1;
                return Ok(true);
            }
        }
    }

    /// Visits the remaining rows. A fault becomes an error on its row's line.
    #[inline]
    pub fn for_rows(&mut self, mut visit: impl FnMut(&Row) -> Result<(), String>) -> Result<(), Error> {
        let mut row = Row::default();
        while self.next(&mut row)? {
            visit(&row).map_err(|cause| self.error(&row, cause))?;
        }
        Ok(())
    }

    /// As [`Source::take_pairs`], where that applies. It adds a pair for each row.
    #[inline]
    pub fn take_pairs(&mut self, pairs: &mut Vec<[u32; 2]>, ticket: impl Fn(u64) -> Option<u32>) {
        let separator = match self.dialect {
            Dialect::Words if self.ahead.is_empty() => b' ',
            Dialect::Delimited(delimiter) if self.ahead.is_empty() => delimiter,
            _ => return,
        };
        // A record ends at its carriage return.
        if self.dialect != Dialect::Words && self.source.head().starts_with(b"\n") {
            std::io::BufRead::consume(&mut self.source, 1);
        }
        let before = pairs.len();
        self.source
            .take_pairs(b"", separator, |a, b| ticket(a).zip(ticket(b)).map(|(a, b)| pairs.push([a, b])).is_some());
        self.rows += (pairs.len() - before) as u64;
    }

    /// The number of columns in the header and the sample.
    pub fn width(&self) -> usize {
        self.ahead.iter().chain(&self.header).map(Row::len).max().unwrap_or(0)
    }

    /// Empty if there is no header.
    pub fn heading(&self, column: usize) -> &[u8] {
        self.header.as_ref().map_or(&[], |header| header.get(column))
    }

    /// How the numbers in these columns are written.
    pub fn notation(&self, columns: &[usize]) -> Notation {
        self.notation_of(self.ahead.iter().flat_map(|row| columns.iter().map(|&column| row.get(column))))
    }

    pub fn notation_of<'c>(&self, cells: impl Iterator<Item = &'c [u8]>) -> Notation {
        Notation::of(cells, self.dialect, self.decimal_mark)
    }

    pub fn error(&self, row: &Row, cause: impl ToString) -> Error {
        self.source.error_at(row.line, cause)
    }

    /// An error that belongs to no line.
    pub fn refusal(&self, cause: impl ToString) -> Error {
        self.source.refusal(cause)
    }

    /// Reads a field as a decimal number without thousands separators. `what` says what it stands for.
    pub fn number(&self, row: &Row, column: usize, what: &str) -> Result<Value, Error> {
        text::number(row.get(column), what).map_err(|cause| self.error(row, cause))
    }

    /// Records the shape, the columns that hold vertices, and the `others` that were used. The rest were ignored.
    pub fn record_shape(&mut self, shape: &'static str, columns: &[usize], others: &[usize]) {
        let mut is_used = vec![false; self.width()];
        columns
            .iter()
            .chain(others)
            .for_each(|&column| is_used.get_mut(column).into_iter().for_each(|used| *used = true));
        let is_filled = |column: usize| self.ahead.iter().any(|row| !row.get(column).is_empty());
        let ignored = (0..is_used.len()).filter(|&column| !is_used[column] && is_filled(column));
        self.read_as.ignored_columns = ignored.map(|column| self.name(column)).collect();
        self.read_as.columns = columns.iter().map(|&column| self.name(column)).collect();
        if let [first, _, .., last] = *columns
            && self.header.is_none()
            && columns.iter().copied().eq(first..=last)
        {
            self.read_as.columns = vec![format!("{}..{}", first + 1, last + 1)];
        }
        self.read_as.shape = Some(shape);
    }

    /// Puts the table's warnings before those of what was read from it, and returns how it was read.
    pub fn finish(mut self, warnings: &mut Vec<String>) -> Box<ReadAs> {
        let title = self.title.first().map(|first| {
            let rest = self.title.last().filter(|last| last.line > first.line);
            let rest = rest.map_or_else(String::new, |last| format!(" that ends on line {}", last.line));
            format!("took line {}, {}, for a title{rest}", first.line, text::quoted(first.get(0)))
        });
        let guess = self
            .header
            .as_ref()
            .filter(|_| self.header_is_guess)
            .map(|header| format!("took {} for a header: --no-header reads it as data", header::described(header)));
        let comment = self.records.doubtful_comment.map(|line| format!("took line {line} for a comment"));
        warnings.splice(..0, title.into_iter().chain(guess).chain(comment).chain(self.warnings));
        self.read_as.header_line = self.read_as.header_line.or(self.header.map(|header| header.line));
        self.read_as.rows = Some(self.rows);
        Box::new(self.read_as)
    }
}
