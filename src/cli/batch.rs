//! The graphs of a file that has many, a batch at a time, so that the small ones can be spread over the threads.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::input::{Instance, Instances};
use crate::api::is_small;
use crate::{Error, Options};

/// With this many graphs, starting the threads takes about 1% of a batch's time, and the batch a few megabytes.
const MOST_GRAPHS: usize = 1024;

/// One input of a file.
pub(super) struct Entry {
    pub instance: Instance,
    pub place: Place,
    pub read_time: Duration,
}

/// Where an input stands in its file.
pub(super) struct Place {
    /// From 1.
    pub number: u64,
    /// The graph, if it came as graph6 or sparse6.
    pub line: Vec<u8>,
}

pub(super) struct Batches<'a> {
    instances: Instances<'a>,
    count: u64,
    /// Set when nothing more can be read. A fault waits here until the graphs before it have their results.
    end: Option<Result<(), Error>>,
}

impl<'a> Batches<'a> {
    /// With the first input, whose reading began at `began`.
    pub fn new(mut instances: Instances<'a>, began: Instant) -> Result<(Self, Entry), Error> {
        let first = instances.first()?;
        let mut batches = Self { instances, count: 0, end: None };
        let first = batches.entry(first, began);
        Ok((batches, first))
    }

    fn entry(&mut self, instance: Instance, began: Instant) -> Entry {
        self.count += 1;
        let place = Place { number: self.count, line: self.instances.last_line() };
        Entry { instance, place, read_time: began.elapsed() }
    }

    pub fn has_more(&self) -> bool {
        self.instances.has_more()
    }

    /// The next graphs, up to the first that is not small. Only for the first of them does it wait for a pipe, and only
    /// if it `may_wait`, so that no result is held back by a slow writer.
    pub fn next(&mut self, options: &Options, may_wait: bool) -> Vec<Entry> {
        let mut batch: Vec<Entry> = Vec::new();
        while self.end.is_none()
            && batch.len() < MOST_GRAPHS
            && batch.last().is_none_or(|last| is_small(last.instance.input(), options))
            && (may_wait && batch.is_empty() || self.instances.is_next_buffered())
        {
            let began = Instant::now();
            match self.instances.next() {
                Ok(Some(instance)) => batch.push(self.entry(instance, began)),
                ended => self.end = Some(ended.map(drop)),
            }
        }
        batch
    }

    /// The fault that ended the reading, if one did.
    pub fn finish(self) -> Result<(), Error> {
        self.end.unwrap_or(Ok(()))
    }
}

/// Calls `solve` for each entry, on up to `threads` threads. The calling thread joins in after `meanwhile`.
pub(super) fn spread<T: Send + Sync>(
    batch: &[Entry],
    threads: usize,
    solve: impl Fn(&Entry) -> Option<T> + Sync,
    meanwhile: impl FnOnce(),
) -> Vec<Option<T>> {
    let (results, next) = (Vec::from_iter(batch.iter().map(|_| OnceLock::new())), AtomicUsize::new(0));
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for place in places.take_while(|&place| place < batch.len()) {
            results[place].get_or_init(|| solve(&batch[place]));
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads.min(batch.len()) {
            // If a thread cannot be started, the others do its part.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        meanwhile();
        work();
    });
    results.into_iter().map(|result| result.into_inner().flatten()).collect()
}
