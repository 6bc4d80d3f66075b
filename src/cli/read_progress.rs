//! Shows how far the reading of a large file has come: as a live line on a terminal, and elsewhere now and then.

use std::cell::Cell;
use std::io::{self, IsTerminal, Read};
use std::rc::Rc;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::console::{live_line, say};

/// The time before the first update, and between two updates where there is no terminal.
const INTERVALS: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(2)];

pub(super) struct ReadProgress<R> {
    reader: R,
    /// Unknown for a pipe.
    length: Option<u64>,
    read: u64,
    began: Instant,
    next_update: Duration,
    line: Option<ProgressBar>,
    /// Set once there are results, which show the progress through a file of many graphs.
    is_over: Rc<Cell<bool>>,
}

impl<R> ReadProgress<R> {
    pub fn new(reader: R, length: Option<u64>, is_over: Rc<Cell<bool>>) -> Self {
        Self { reader, length, read: 0, began: Instant::now(), next_update: INTERVALS[0], line: None, is_over }
    }

    fn show(&mut self, elapsed: Duration) {
        let (megabytes, speed) = (self.read / 1_000_000, self.read as f64 / 1e6 / elapsed.as_secs_f64());
        let of = self.length.map_or_else(String::new, |length| format!(" of {}", length / 1_000_000));
        let text = format!("reading: {megabytes}{of} MB, {speed:.0} MB/s");
        if io::stderr().is_terminal() {
            self.line.get_or_insert_with(live_line).set_message(text);
            self.next_update = elapsed + INTERVALS[0] / 5;
        } else {
            say(text);
            self.next_update = elapsed + INTERVALS[1];
        }
    }
}

impl<R: Read> Read for ReadProgress<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(into)?;
        self.read += length as u64;
        if length == 0 || self.is_over.get() {
            self.line.take().iter().for_each(ProgressBar::finish_and_clear);
        } else if self.read >= 1_000_000 && self.began.elapsed() >= self.next_update {
            self.show(self.began.elapsed());
        }
        Ok(length)
    }
}
