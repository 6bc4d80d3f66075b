//! What the calling thread does during a search, which runs without the interpreter's lock: it lets Python handle
//! signals, looks at the caller's event, and calls the callback. An exception cancels the search, and is kept.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use chromaclique::Cancel;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::input::Input;

/// The time between two looks at the signals. A person does not notice it.
pub const POLL: Duration = Duration::from_millis(20);
/// Up to this many vertices and edges, a search is prepared within milliseconds, and then reports ten times a second.
const SMALL: u64 = 20_000;
/// That of a main thread on Linux, which the searches are tested on.
const STACK: usize = 8 << 20;

pub struct Caller {
    /// It takes each piece of news, and returns whether to stop.
    callback: Option<Py<PyAny>>,
    /// It returns whether to stop.
    is_cancelled: Option<Py<PyAny>>,
    cancel: Cancel,
    raised: Option<PyErr>,
}

impl Caller {
    pub fn new(callback: Option<Py<PyAny>>, is_cancelled: Option<Py<PyAny>>, cancel: &Cancel) -> Self {
        Self { callback, is_cancelled, cancel: cancel.clone(), raised: None }
    }

    /// `work` is given a function to report to, with or without news.
    pub fn run<N, T>(
        &mut self,
        py: Python<'_>,
        input: &Input,
        work: impl FnOnce(&mut dyn FnMut(Option<N>)) -> T + Send,
    ) -> PyResult<T>
    where
        N: for<'py> IntoPyObject<'py> + Send,
        T: Send,
    {
        let (vertices, edges) = input.0.counts();
        self.attend(py, None::<N>);
        if vertices as u64 + edges <= SMALL { Ok(self.inline(py, work)) } else { self.beside(py, work) }
    }

    /// The exception that cut the work short. A signal that was left for later would lose the work's result.
    pub fn finish(self, py: Python<'_>) -> Option<PyErr> {
        self.raised.or_else(|| py.check_signals().err())
    }

    fn attend<N: for<'py> IntoPyObject<'py>>(&mut self, py: Python<'_>, news: Option<N>) {
        let wants_stop = || -> PyResult<bool> {
            py.check_signals()?;
            let is_content = match self.callback.as_ref().zip(news) {
                Some((callback, news)) => callback.call1(py, (news,))?.is_truthy(py)?,
                None => false,
            };
            Ok(is_content || self.is_cancelled.as_ref().map_or(Ok(false), |ask| ask.call0(py)?.is_truthy(py))?)
        };
        if self.raised.is_none() && wants_stop().map_err(|error| self.raised = Some(error)).unwrap_or(true) {
            self.cancel.cancel();
        }
    }

    /// Runs `work` on this thread, which costs nothing.
    fn inline<N, T>(&mut self, py: Python<'_>, work: impl FnOnce(&mut dyn FnMut(Option<N>)) -> T + Send) -> T
    where
        N: for<'py> IntoPyObject<'py>,
        T: Send,
    {
        let mut polled = Instant::now();
        py.detach(|| {
            work(&mut |news| {
                if news.is_some() || polled.elapsed() >= POLL {
                    Python::attach(|py| self.attend(py, news));
                    polled = Instant::now();
                }
            })
        })
    }

    /// Runs `work` on a thread of its own, so that it is cancelled even while it reports nothing.
    fn beside<N, T>(&mut self, py: Python<'_>, work: impl FnOnce(&mut dyn FnMut(Option<N>)) -> T + Send) -> PyResult<T>
    where
        N: for<'py> IntoPyObject<'py> + Send,
        T: Send,
    {
        py.detach(|| {
            thread::scope(|scope| {
                let (sender, receiver) = mpsc::channel();
                let report = move || work(&mut |news| news.into_iter().for_each(|news| _ = sender.send(news)));
                let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, report)?;
                loop {
                    match receiver.recv_timeout(POLL) {
                        Err(RecvTimeoutError::Disconnected) => break,
                        news => Python::attach(|py| self.attend(py, news.ok())),
                    }
                }
                worker.join().map_err(|_| PyRuntimeError::new_err("the search failed"))
            })
        })
    }
}
