//! Errors that name a source's file and line, and the reading of words that may cause them.

use std::io::{self, ErrorKind};

use super::Source;
use crate::Error;
use crate::formats::text::{self, quoted};

impl Source<'_> {
    /// An error on the present line.
    pub fn error(&self, cause: impl ToString) -> Error {
        self.error_at(self.number, cause)
    }

    pub fn error_at(&self, line: u64, cause: impl ToString) -> Error {
        Error::input(&self.name, Some(line), cause)
    }

    /// An error that belongs to no line.
    pub fn refusal(&self, cause: impl ToString) -> Error {
        Error::input(&self.name, None, cause)
    }

    pub fn unreadable(&self, cause: io::Error) -> Error {
        match cause.kind() {
            ErrorKind::FileTooLarge => self.error(cause),
            ErrorKind::UnexpectedEof => self.refusal("the compressed data ends early: the file is cut short"),
            _ if self.is_compressed && cause.raw_os_error().is_none() => {
                self.refusal(format!("the compressed data is damaged or cut short: {cause}"))
            }
            _ => self.refusal(cause),
        }
    }

    /// Reads a word as a whole number. `what` says what it stands for.
    #[inline]
    pub fn whole(&self, word: Option<&[u8]>, what: &str) -> Result<u64, Error> {
        let word = word.ok_or_else(|| self.error(format!("{what} is missing")))?;
        text::whole(word).ok_or_else(|| {
            let fault = if word.iter().all(u8::is_ascii_digit) { "is too large" } else { "must be a whole number" };
            self.error(format!("{what} {fault}: found {}", quoted(word)))
        })
    }

    /// The same for a count, which only has to be refused if it does not fit.
    pub fn count(&self, word: Option<&[u8]>, what: &str) -> Result<usize, Error> {
        Ok(self.whole(word, what)?.try_into().unwrap_or(usize::MAX))
    }

    /// Reads a word as one of the vertices 1 to `order`, and returns its number from 0.
    #[inline]
    pub fn vertex(&self, word: Option<&[u8]>, what: &str, order: usize) -> Result<usize, Error> {
        match self.whole(word, what)? {
            id if id == 0 || id > order as u64 => {
                Err(self.error(format!("vertex {id} is out of range: the header declares 1 to {order}")))
            }
            id => Ok(id as usize - 1),
        }
    }
}
