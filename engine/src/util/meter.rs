//! Lets a recursive search be written plainly and still be cut into turns. It is an `async` function that pauses when
//! its work is used up, and goes on from there at the next call of [`Resumable::resume`].

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// Counts the work of one search. Clones share the count.
#[derive(Clone, Default)]
pub struct Meter(Rc<Counts>);

#[derive(Default)]
struct Counts {
    work: Cell<u64>,
    pause_at: Cell<u64>,
}

impl Meter {
    /// All the work so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.0.work.get()
    }

    #[inline]
    pub fn charge(&self, work: usize) {
        self.0.work.set(self.work() + work as u64);
    }

    /// Pauses here if the turn is over.
    #[inline]
    pub fn pause(&self) -> impl Future<Output = ()> {
        poll_fn(|_| if self.work() < self.0.pause_at.get() { Poll::Ready(()) } else { Poll::Pending })
    }

    /// Charges work, and then pauses if the turn is over.
    #[inline]
    pub fn spend(&self, work: usize) -> impl Future<Output = ()> {
        self.charge(work);
        self.pause()
    }
}

/// A search that has been begun.
pub struct Resumable<T> {
    meter: Meter,
    search: Pin<Box<dyn Future<Output = T>>>,
}

impl<T> Resumable<T> {
    pub fn new<F: Future<Output = T> + 'static>(begin: impl FnOnce(Meter) -> F) -> Self {
        let meter = Meter::default();
        Self { search: Box::pin(begin(meter.clone())), meter }
    }

    /// Goes on for about this much work. Returns the work that it took, and the result, after which it may not be
    /// resumed again.
    pub fn resume(&mut self, work: u64) -> (u64, Option<T>) {
        let before = self.meter.work();
        self.meter.0.pause_at.set(before.saturating_add(work));
        let polled = self.search.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        (self.meter.work() - before, if let Poll::Ready(result) = polled { Some(result) } else { None })
    }
}
