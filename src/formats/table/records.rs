//! Reads a table's rows one by one. Empty rows and comments are left out.

use std::io::BufRead;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::{Dialect, Row, delimiter};
use crate::Error;
use crate::formats::source::Source;
use crate::formats::text;

pub(super) struct Records {
    dialect: Dialect,
    parser: csv_core::Reader,
    sheet: std::vec::IntoIter<Row>,
    /// Whether a CSV record that starts with `# ` or `% ` is a comment. It is not if other fields start so too.
    has_comments: bool,
    /// The first such comment that could have been a row.
    pub doubtful_comment: Option<u64>,
}

fn starts_comment(bytes: &[u8]) -> bool {
    matches!(bytes, [b'#' | b'%', b' ', ..])
}

impl Records {
    pub fn of_text(source: &Source<'_>, dialect: Dialect) -> Self {
        let Dialect::Delimited(delimiter) = dialect else { return Self { dialect, ..Self::of_rows(Vec::new()) } };
        let has_comments =
            memchr::memchr_iter(delimiter, source.head()).all(|at| !starts_comment(&source.head()[at + 1..]));
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { dialect, parser, has_comments: has_comments && delimiter != 0, ..Self::of_rows(Vec::new()) }
    }

    pub fn of_rows(rows: Vec<Row>) -> Self {
        let (parser, sheet) = (csv_core::Reader::default(), rows.into_iter());
        Self { dialect: Dialect::Sheet, parser, sheet, has_comments: false, doubtful_comment: None }
    }

    /// Says whether there was another row.
    pub fn read(&mut self, source: &mut Source<'_>, row: &mut Row) -> Result<bool, Error> {
        loop {
            row.clear();
            let is_more = match self.dialect {
                Dialect::Sheet => return Ok(self.sheet.next().map(|next| *row = next).is_some()),
                Dialect::Delimited(delimiter) => self.read_record(source, delimiter, row)?,
                dialect => {
                    let is_more = source.advance()?;
                    let line = source.line().trim_ascii();
                    if text::is_data(line) {
                        let fields = delimiter::without_attributes(line);
                        dialect.split(fields, row);
                        row.attributes.extend_from_slice(&line[fields.len()..]);
                    }
                    is_more
                }
            };
            row.close(source.line_number(), self.dialect.has_cells());
            if row.len() > 0 || !is_more {
                return Ok(row.len() > 0);
            }
        }
    }

    fn read_record(&mut self, source: &mut Source<'_>, delimiter: u8, row: &mut Row) -> Result<bool, Error> {
        skip(source, b"\r\n")?;
        source.mark();
        if self.has_comments && source.head().get(..2).is_some_and(starts_comment) {
            source.advance()?;
            self.doubtful_comment =
                self.doubtful_comment.or(source.line().contains(&delimiter).then(|| source.line_number()));
            return Ok(true);
        }
        let blanks: &[u8] = if delimiter == b'\t' { b" " } else { b" \t" };
        loop {
            let first = skip(source, blanks)?;
            // The parser would take a line of blanks for no record at all, and go on to the next.
            if row.len() == 0 && matches!(first, None | Some(b'\r' | b'\n')) {
                return Ok(first.is_some());
            }
            let start = row.bytes.len();
            let ends_record = self.read_field(source, row, first == Some(b'"'))?;
            if first != Some(b'"') {
                row.bytes.truncate(start + row.bytes[start..].trim_ascii_end().len());
            }
            row.ends.push(row.bytes.len());
            if ends_record {
                return Ok(true);
            }
        }
    }

    /// Appends a field's bytes to the row, and says whether it is the last.
    fn read_field(&mut self, source: &mut Source<'_>, row: &mut Row, is_quoted: bool) -> Result<bool, Error> {
        let (mut piece, mut quotes, mut since_quote) = ([0; 128], 0, 0);
        loop {
            let input = match source.fill_buf() {
                Ok(input) => input,
                Err(cause) => return Err(source.unreadable(cause)),
            };
            let (result, read, written) = self.parser.read_field(input, &mut piece);
            for &byte in input[..read].iter().filter(|_| is_quoted) {
                (quotes, since_quote) = if byte == b'"' { (quotes + 1, 0) } else { (quotes, since_quote + 1) };
            }
            let is_at_end = input.is_empty();
            row.bytes.extend_from_slice(&piece[..written]);
            source.consume(read);
            let ends_record = match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
                ReadFieldResult::Field { record_end } => record_end,
                ReadFieldResult::End => true,
            };
            // Only blanks may stand between the closing quote and the delimiter.
            let closed_at =
                row.bytes.len().saturating_sub(since_quote - usize::from(is_quoted && !is_at_end && since_quote > 0));
            if quotes % 2 == 1 || !row.bytes[closed_at..].trim_ascii().is_empty() {
                return Err(source.error("a quote opens a field here, and does not close at its end"));
            }
            row.bytes.truncate(closed_at);
            return Ok(ends_record);
        }
    }
}

/// Passes over any of these bytes, and returns the next.
fn skip(source: &mut Source<'_>, bytes: &[u8]) -> Result<Option<u8>, Error> {
    loop {
        match source.fill_buf().map(|input| input.first().copied()) {
            Ok(Some(next)) if bytes.contains(&next) => source.consume(1),
            Ok(next) => return Ok(next),
            Err(cause) => return Err(source.unreadable(cause)),
        }
        if bytes == b"\r\n" {
            source.mark();
        }
    }
}
