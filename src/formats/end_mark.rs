//! The Ctrl-Z with which DOS ends a text.

use std::io::{self, BufRead, Cursor, Read};

use super::limits::LONGEST_LINE;

/// Leaves out a Ctrl-Z at the end of a text, and any line breaks after it.
pub(super) struct WithoutEndMark<R> {
    text: R,
    /// A Ctrl-Z and what has come after it, while that may be the end.
    held: Vec<u8>,
    /// What was held, once more text has shown that it is not the end.
    released: Cursor<Vec<u8>>,
}

impl<R: Read> WithoutEndMark<R> {
    pub fn new(text: R) -> Self {
        Self { text, held: Vec::new(), released: Cursor::default() }
    }
}

impl<R: Read> Read for WithoutEndMark<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        const CTRL_Z: u8 = 0x1a;
        while self.released.fill_buf()?.is_empty() {
            let length = self.text.read(into)?;
            if length == 0 {
                return Ok(0);
            }
            let bytes = &into[..length];
            let tail = bytes.iter().rposition(|byte| ![CTRL_Z, b'\r', b'\n'].contains(byte)).map_or(0, |last| last + 1);
            if tail == 0 && (1..LONGEST_LINE).contains(&self.held.len()) {
                self.held.extend(bytes);
                continue;
            }
            let end = memchr::memchr(CTRL_Z, &bytes[tail..]).map_or(length, |place| tail + place);
            let earlier = std::mem::replace(&mut self.held, bytes[end..].to_vec());
            if earlier.is_empty() && end > 0 {
                return Ok(end);
            }
            self.released = Cursor::new([&earlier, &bytes[..end]].concat());
        }
        self.released.read(into)
    }
}
