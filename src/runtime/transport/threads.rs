//! A rank's worker threads. There is at most one for each core, and with more workers than that each runs several. More
//! threads would only slow the main thread down, and make a stop wait for a turn of each.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::thread;
use std::time::Duration;

use engine::contract::{Address, Command, WorkerId};

use super::group::{Rank, WorkerGroup, failures, guarded};
use crate::runtime::heartbeat::KEEP_ALIVE;
use crate::runtime::message::WorkerMessage;
use crate::runtime::worker::Poll;

/// The most messages from each sender between two looks at the clock and the commands.
pub(super) const LARGEST_BATCH: usize = 64;

type Commands = Arc<[(Address, Command)]>;

/// The main thread's ends of the channels to the threads. Dropping it ends them.
pub(super) struct WorkerThreads {
    inboxes: Vec<Sender<Commands>>,
    messages: Receiver<WorkerMessage>,
    workers: usize,
}

impl WorkerThreads {
    /// Runs the rank's workers for as long as `main` takes.
    pub fn scope<R>(rank: Rank<'_>, main: impl FnOnce(Self) -> R) -> R {
        let workers = rank.settings.layout.workers_of(rank.number);
        let count = thread::available_parallelism().map_or(usize::MAX, usize::from).min(workers.len());
        // This sender outlives the threads, so that waiting for a message always sleeps.
        let (outbox, messages) = mpsc::channel();
        thread::scope(|scope| {
            let mut threads = Self { inboxes: Vec::new(), messages, workers: workers.len() };
            for first in workers.clone().take(count) {
                let ids: Arc<[WorkerId]> = (first..workers.end).step_by(count).collect();
                let ((inbox, commands), own_ids, outbox) = (mpsc::channel(), ids.clone(), &outbox);
                threads.inboxes.push(inbox);
                let send_all = |all: Vec<_>| all.into_iter().for_each(|message| _ = outbox.send(message));
                let work =
                    move || guarded(&own_ids, || run(rank, &own_ids, &commands, outbox)).unwrap_or_else(send_all);
                if let Err(cause) = thread::Builder::new().name(format!("worker {first}")).spawn_scoped(scope, work) {
                    send_all(failures(&ids, &format!("cannot start its thread: {cause}")));
                }
            }
            main(threads)
        })
    }

    pub fn deliver(&self, commands: Commands) {
        // A thread that has ended needs no commands.
        self.inboxes.iter().filter(|_| !commands.is_empty()).for_each(|inbox| _ = inbox.send(commands.clone()));
    }

    /// The messages that are there, after sleeping at most `timeout` for the first.
    pub fn gather(&self, timeout: Duration) -> Vec<WorkerMessage> {
        let first = self.messages.recv_timeout(timeout);
        first.into_iter().chain(self.messages.try_iter().take(LARGEST_BATCH * self.workers)).collect()
    }
}

fn run(rank: Rank<'_>, ids: &[WorkerId], commands: &Receiver<Commands>, outbox: &Sender<WorkerMessage>) {
    let mut group = WorkerGroup::new(rank, ids.iter().copied());
    while !group.has_stopped() {
        match commands.try_recv() {
            Ok(commands) => group.deliver(&commands),
            Err(TryRecvError::Disconnected) => return,
            Err(TryRecvError::Empty) => match group.work() {
                Poll::Busy => {}
                Poll::Idle => match commands.recv_timeout(KEEP_ALIVE) {
                    Ok(commands) => group.deliver(&commands),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                },
                Poll::Send(message) => _ = outbox.send(message),
            },
        }
    }
}
