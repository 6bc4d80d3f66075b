//! A rank: worker threads that share one problem, and a main thread that talks for them. On rank 0
//! the main thread is also the coordinator. It sleeps whenever it has nothing to do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use cpu_time::ProcessTime;

use super::router::Router;
use super::{Link, Packet, wire};
use crate::runtime::message::{State, WorkerMessage};
use crate::runtime::worker::{Poll, SIGN_OF_LIFE, Worker};
use crate::runtime::{Coordinator, Settings, StoppedBy};
use engine::contract::{Address, Order, Problem, WorkerId};
use engine::simd::Level;

/// The longest sleep, and so the delay in noticing a cancellation.
const TICK: Duration = Duration::from_millis(20);
/// Other ranks have to be polled. The sleep starts short after a message, and doubles up to the limit.
const POLL: [Duration; 2] = [Duration::from_micros(250), Duration::from_millis(4)];

/// The most messages from each sender between two looks at the clock and the orders.
const LARGEST_BATCH: usize = 64;
/// A rank gives the run up when it has not heard from rank 0 for this long. A large graph can keep that busy for a minute.
const ABANDONED: Duration = Duration::from_secs(300);

/// What a rank needs to take part in a run.
#[derive(Clone, Copy)]
pub(crate) struct Rank<'a> {
    pub problem: &'a dyn Problem,
    pub settings: &'a Settings,
    pub level: Level,
    pub number: usize,
    /// When the run began, by this rank's clock.
    pub began: Instant,
    pub cancel: &'a AtomicBool,
}

/// The main thread's ends of the channels to its workers. Dropping it ends them.
struct WorkerThreads {
    first: WorkerId,
    inboxes: Vec<Sender<Order>>,
    messages: Receiver<WorkerMessage>,
    pause: Duration,
}

impl WorkerThreads {
    fn deliver(&self, orders: &[(Address, Order)]) {
        for (worker, inbox) in (self.first..).zip(&self.inboxes) {
            for (_, order) in orders.iter().filter(|(to, _)| *to == Address::Everyone || *to == Address::Worker(worker))
            {
                // A worker that has ended needs no orders.
                let _ = inbox.send(order.clone());
            }
        }
    }

    /// The messages that are there, after sleeping at most `patience` for the first.
    fn gather(&self, patience: Duration) -> Vec<WorkerMessage> {
        self.messages
            .recv_timeout(patience)
            .into_iter()
            .chain(self.messages.try_iter().take(LARGEST_BATCH * self.inboxes.len()))
            .collect()
    }

    /// How long to sleep before polling the other ranks again.
    fn back_off(&mut self, reply_expected: bool) -> Duration {
        self.pause = if reply_expected { POLL[0] } else { (2 * self.pause).min(POLL[1]) };
        self.pause
    }
}

impl<'a> Rank<'a> {
    fn with_threads<R>(self, main: impl FnOnce(WorkerThreads) -> R) -> R {
        let workers = self.settings.layout.workers_of(self.number);
        // This sender outlives the workers, so that waiting for a message always sleeps.
        let (outbox, messages) = mpsc::channel();
        thread::scope(|scope| {
            let mut threads = WorkerThreads { first: workers.start, inboxes: Vec::new(), messages, pause: POLL[0] };
            for worker in workers {
                let (inbox, orders) = mpsc::channel();
                let own_outbox = outbox.clone();
                threads.inboxes.push(inbox);
                let builder = thread::Builder::new().name(format!("worker {worker}"));
                if let Err(cause) = builder.spawn_scoped(scope, move || self.run_guarded(worker, &orders, &own_outbox))
                {
                    let _ = outbox.send(WorkerMessage::notice(
                        worker,
                        State::Failed(format!("cannot start its thread: {cause}")),
                    ));
                }
            }
            main(threads)
        })
    }

    fn run_guarded(self, id: WorkerId, orders: &Receiver<Order>, outbox: &Sender<WorkerMessage>) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| self.run_worker(id, orders, outbox))) {
            let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
            let _ = outbox.send(WorkerMessage::notice(id, State::Failed(text.unwrap_or("it panicked").to_owned())));
        }
    }

    fn run_worker(self, id: WorkerId, orders: &Receiver<Order>, outbox: &Sender<WorkerMessage>) {
        let mut worker = Worker::new(self.problem, self.settings, self.level, id);
        loop {
            match orders.try_recv() {
                Ok(order) => worker.obey(order),
                Err(TryRecvError::Disconnected) => return,
                Err(TryRecvError::Empty) => match worker.work(self.began.elapsed()) {
                    Poll::Busy => {}
                    Poll::Idle => match orders.recv_timeout(SIGN_OF_LIFE) {
                        Err(RecvTimeoutError::Timeout) => {}
                        order => worker.obey(order.unwrap_or(Order::Stop)),
                    },
                    Poll::Send(message) => {
                        let gone = message.state == State::Gone;
                        if outbox.send(message).is_err() || gone {
                            return;
                        }
                    }
                },
            }
        }
    }
}

/// Runs rank 0 until the run has ended, and returns the processor seconds of the other ranks.
/// `watch` sees the coordinator whenever it may have changed.
pub(crate) fn lead(
    rank: Rank<'_>,
    coordinator: &mut Coordinator<'_>,
    link: Option<&mut dyn Link>,
    watch: &mut dyn FnMut(&Coordinator<'_>),
) -> f64 {
    let layout = &rank.settings.layout;
    let mut router = link.map(|link| Router::new(link, layout));
    rank.with_threads(|mut threads| {
        loop {
            let orders = coordinator.take_orders();
            threads.deliver(&orders);
            router.iter_mut().for_each(|router| router.send(&orders, coordinator.absent(), rank.began.elapsed()));
            watch(coordinator);
            if coordinator.has_ended(rank.began.elapsed()) {
                return;
            }
            let waiting = rank.settings.max_steps.is_some() || coordinator.stopped_by().is_some();
            let mut patience = if router.is_some() { threads.back_off(waiting) } else { TICK };
            if let (Some(limit), None) = (coordinator.time_limit(), coordinator.stopped_by()) {
                patience = patience.min(limit.saturating_sub(rank.began.elapsed()));
            }
            let mut messages = threads.gather(patience);
            messages.extend(
                std::iter::from_fn(|| router.as_mut()?.receive()).take(LARGEST_BATCH * layout.ranks()).flatten(),
            );
            messages.into_iter().for_each(|message| coordinator.receive(message, rank.began.elapsed()));
            coordinator.tick(rank.began.elapsed());
            if rank.cancel.load(Ordering::Relaxed) {
                coordinator.stop(StoppedBy::Signal, rank.began.elapsed());
            }
        }
    });
    router.map_or(0.0, |router| router.processor_seconds.iter().sum())
}

/// Runs another rank until its workers have ended. Says whether they did, or rank 0 was lost.
#[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only MPI has other ranks"))]
pub(crate) fn follow(rank: Rank<'_>, link: &mut dyn Link) -> bool {
    let processor_time = ProcessTime::now();
    rank.with_threads(|mut threads| {
        let (mut running, mut interrupted, mut unheard) = (threads.inboxes.len(), false, Duration::ZERO);
        while running > 0 && unheard < ABANDONED {
            let (patience, before) = (threads.back_off(rank.settings.max_steps.is_some()), Instant::now());
            let mut messages = threads.gather(patience);
            // The time for which the whole job was suspended does not count.
            unheard += before.elapsed().min(TICK);
            running -=
                messages.iter().filter(|message| matches!(message.state, State::Gone | State::Failed(_))).count();
            if rank.cancel.load(Ordering::Relaxed) && !std::mem::replace(&mut interrupted, true) {
                messages.push(WorkerMessage::notice(threads.first, State::Interrupted));
            }
            if !messages.is_empty() {
                link.send(0, wire::encode(&Packet::Messages(messages, processor_time.elapsed().as_secs_f64())).into());
            }
            while let Some((_, bytes)) = link.poll() {
                unheard = Duration::ZERO;
                match wire::decode(&bytes) {
                    Ok(Packet::Orders(orders)) => threads.deliver(&orders),
                    _ => log::warn!("rank {} discarded a damaged message", rank.number),
                }
            }
        }
        running == 0
    })
}
