//! A file's content after decompression and without UTF-16: as a head to look at, as numbered lines that end
//! with LF, CRLF or CR, or as bytes.

mod errors;

use std::fs::File;
use std::io::{self, BufRead, Cursor, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;

use super::binary_mark;
use super::compression::Compression;
use super::encoding::{self, XmlText};
use super::end_mark::WithoutEndMark;
use super::limits::LONGEST_LINE;
use super::text::{self, Lines, Words};
use crate::Error;

/// What is read at a time, and the least that a head has.
const CHUNK: usize = 1 << 18;
/// The first bytes, which tell a compression, an encoding or a binary format.
const SIGNATURE: usize = 32;
/// A head grows until it has this many lines that are no comments, up to the longest line.
const HEAD_LINES: usize = 8;
/// Compression that is nested deeper is taken for data.
const MOST_LAYERS: usize = 3;

pub(crate) struct Source<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
    is_compressed: bool,
    has_ended: bool,
    /// What is yet to be consumed lies from `start` to `end`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    line: Range<usize>,
    /// The line breaks that have been consumed, and the line that errors name.
    breaks: u64,
    number: u64,
    after_carriage_return: bool,
    /// The bytes that have been consumed since the last [`mark`](Self::mark), if there has been one.
    run: Option<usize>,
}

impl<'a> Source<'a> {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        Self::new(File::open(path).map_err(|cause| Error::input(&name, None, cause))?, &name)
    }

    pub fn new(reader: impl Read + 'a, name: &str) -> Result<Self, Error> {
        let mut source = Self {
            name: name.to_owned(),
            reader: Box::new(reader),
            is_compressed: false,
            has_ended: false,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            line: 0..0,
            breaks: 0,
            number: 0,
            after_carriage_return: false,
            run: None,
        };
        source.prefetch(SIGNATURE)?;
        for _ in 0..MOST_LAYERS {
            let Some(compression) = Compression::of_content(source.head()) else { break };
            source.is_compressed = true;
            source.reader = compression.decoder(source.unread()).map_err(|cause| source.unreadable(cause))?;
            source.prefetch(SIGNATURE)?;
        }
        let head = source.head().to_vec();
        source.reader = Box::new(encoding::decoder(source.unread(), &head));
        // In a zip archive or a bit matrix, a last byte of any value is data.
        if !head.starts_with(b"PK\x03\x04") && !binary_mark::starts(&head) {
            source.reader = Box::new(WithoutEndMark::new(source.unread()));
        }
        source.prefetch(CHUNK)?;
        let is_data = |line: &&[u8]| {
            !matches!(line.trim_ascii_start(), [] | [b'#' | b'%', ..] | [b'c' | b'C'] | [b'c' | b'C', b' ' | b'\t', ..])
        };
        while !source.has_ended
            && source.end < LONGEST_LINE
            && source.head_lines().filter(is_data).nth(HEAD_LINES).is_none()
        {
            source.prefetch(2 * source.end)?;
        }
        Ok(source)
    }

    /// Takes the reader, with what has been buffered put back in front of it.
    fn unread(&mut self) -> impl Read + use<'a> {
        let buffered = Cursor::new(self.head().to_vec());
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        // A terminal would wait for a second end of file.
        let rest = rest.take(if self.has_ended { 0 } else { u64::MAX });
        (self.start, self.end, self.has_ended) = (0, 0, false);
        buffered.chain(rest)
    }

    /// Makes the rest of an XML file valid UTF-8.
    pub fn decode_xml(&mut self) {
        self.reader = Box::new(XmlText::new(self.unread()));
    }

    /// Reads ahead until the head has this length, or is all there is.
    pub fn prefetch(&mut self, length: usize) -> Result<(), Error> {
        while !self.has_ended && self.end - self.start < length {
            self.fill().map_err(|cause| self.unreadable(cause))?;
        }
        Ok(())
    }

    /// Reads once more.
    fn fill(&mut self) -> io::Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end, self.line) = (0, self.end - self.start, 0..0);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + self.end.clamp(1 << 12, CHUNK << 4), 0);
        }
        match self.reader.read(&mut self.buffer[self.end..]) {
            Ok(length) => (self.end, self.has_ended) = (self.end + length, length == 0),
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
        Ok(())
    }

    /// What has been read ahead.
    pub fn head(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Whether that is all there is.
    pub fn head_is_whole(&self) -> bool {
        self.has_ended
    }

    /// The lines of the head, without one that it cuts short, unless that is the first.
    pub fn head_lines(&self) -> Lines<'_> {
        let head = self.head();
        let last_break = memchr::memrchr2(b'\n', b'\r', head).filter(|_| !self.has_ended);
        Lines(&head[..last_break.unwrap_or(head.len())])
    }

    /// The extension that tells the format, in lower case.
    pub fn extension(&self) -> String {
        Compression::of_name(&self.name).1
    }

    /// Moves to the next line, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        self.number = self.breaks + 1;
        let mut searched = 0;
        loop {
            let head = self.head();
            let found = memchr::memchr2(b'\n', b'\r', &head[searched..]).map(|place| searched + place);
            let length = found.unwrap_or(head.len());
            if length > LONGEST_LINE {
                return Err(self.error(format!("the line is longer than the limit of {LONGEST_LINE} bytes")));
            }
            // What follows a carriage return has to be seen.
            if self.has_ended || length + 1 < head.len() || head.get(length) == Some(&b'\n') {
                let ending = if head[length..].starts_with(b"\r\n") { 2 } else { usize::from(found.is_some()) };
                self.line = self.start..self.start + length;
                (self.start, self.breaks) = (self.start + length + ending, self.breaks + 1);
                return Ok(length + ending > 0);
            }
            searched = length;
            self.fill().map_err(|cause| self.unreadable(cause))?;
        }
    }

    /// Passes over the lines that are just `prefix` and two plain numbers around a `separator`, as long as `take`
    /// accepts those. A blank stands for a tab too. This is the quick way through an edge list. It may stop at any line.
    #[inline(always)]
    pub fn take_pairs(&mut self, prefix: &[u8], separator: u8, mut take: impl FnMut(u64, u64) -> bool) {
        let (mut rest, mut lines) = (self.head(), 0);
        while let Some((a, after)) = rest.strip_prefix(prefix).and_then(text::leading_number)
            && let [between, after @ ..] = after
            && (*between == separator || separator == b' ' && *between == b'\t')
            && let Some((b, [b'\n', after @ ..] | [b'\r', b'\n', after @ ..])) = text::leading_number(after)
            && take(a, b)
        {
            (rest, lines) = (after, lines + 1);
        }
        (self.start, self.breaks) = (self.end - rest.len(), self.breaks + lines);
    }

    pub fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    pub fn words(&self) -> Words<'_> {
        text::words(self.line())
    }

    /// Begins a record or token that is read as bytes. Errors then name its first line, and its length is limited.
    pub fn mark(&mut self) {
        (self.number, self.run) = (self.breaks + 1, Some(0));
    }

    /// Passes over the bytes before the first that `stops`, and returns that one. `kept` gets those that were passed.
    pub fn scan_until(
        &mut self,
        mut stops: impl FnMut(u8) -> bool,
        mut kept: Option<&mut Vec<u8>>,
    ) -> Result<Option<u8>, Error> {
        loop {
            let input = match self.fill_buf() {
                Ok(input) => input,
                Err(cause) => return Err(self.unreadable(cause)),
            };
            let length = input.iter().position(|&byte| stops(byte)).unwrap_or(input.len());
            let (next, has_ended) = (input.get(length).copied(), input.is_empty());
            kept.iter_mut().for_each(|kept| kept.extend_from_slice(&input[..length]));
            self.consume(length);
            if next.is_some() || has_ended {
                return Ok(next);
            }
        }
    }

    /// A text that was part of this file, after this many lines.
    pub fn excerpt<'t>(&self, text: &'t [u8], breaks: u64) -> Result<Source<'t>, Error> {
        Ok(Source { breaks, ..Source::new(text, &self.name)? })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn line_number(&self) -> u64 {
        self.number
    }
}

impl Read for Source<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(into)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.run > Some(LONGEST_LINE) {
            let cause = format!("what begins here is longer than the limit of {LONGEST_LINE} bytes");
            return Err(io::Error::new(ErrorKind::FileTooLarge, cause));
        }
        while self.start == self.end && !self.has_ended {
            self.fill()?;
        }
        Ok(self.head())
    }

    fn consume(&mut self, length: usize) {
        for &byte in &self.buffer[self.start..self.start + length] {
            self.breaks += u64::from(byte == b'\r' || byte == b'\n' && !self.after_carriage_return);
            self.after_carriage_return = byte == b'\r';
        }
        (self.start, self.run) = (self.start + length, self.run.map(|run| run + length));
    }
}
