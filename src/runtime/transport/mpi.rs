//! MPI, called from one thread of each rank.
//!
//! A blocking receive spins at full speed, so every wait here probes and sleeps, and no send blocks.
//! The only collective is the broadcast that starts a run.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::time::{Duration, Instant};

use mpi::environment::Universe;
use mpi::request::{Request, StaticScope};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{AsRaw, Communicator, Destination, MatchedReceiveVec, Root, Source};
use mpi::{Tag, Threading};

use super::link::Link;

/// Messages outside a run. Each run has a later tag, so that a straggler cannot reach the next one.
const CONTROL: Tag = 0;
/// The largest tag that every MPI allows.
const LAST_TAG: Tag = 32_767;
/// Counts are 32-bit, so a graph is broadcast in pieces.
const PIECE: usize = 1 << 28;
const NAP: Duration = Duration::from_micros(500);
/// How long unfinished sends are waited for before a run or the job ends.
const FLUSH: Duration = Duration::from_secs(2);

pub(crate) struct World {
    world: SimpleCommunicator,
    run: Tag,
    /// Sends in flight, each with the buffer that it borrows.
    pending: Vec<Sending>,
    /// Dropping it finalizes MPI, which waits for every rank.
    universe: ManuallyDrop<Universe>,
    /// Set when a rank is missing, so that the others leave without that.
    pub is_broken: bool,
}

type Sending = (Request<'static, [u8]>, Arc<[u8]>);

impl World {
    pub fn join() -> Option<Self> {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
        let world = universe.world();
        // SAFETY: MPI has been initialized, and both handles are predefined. By default, a send to a dead rank would
        // end this one too.
        unsafe { mpi::ffi::MPI_Comm_set_errhandler(world.as_raw(), mpi::ffi::RSMPI_ERRORS_RETURN) };
        Some(Self { world, run: CONTROL, pending: Vec::new(), universe: ManuallyDrop::new(universe), is_broken: false })
    }

    pub fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    pub fn size(&self) -> usize {
        self.world.size() as usize
    }

    pub fn host() -> String {
        mpi::environment::processor_name().unwrap_or_default()
    }

    pub fn tell(&mut self, rank: usize, bytes: &[u8]) {
        self.post(rank, CONTROL, bytes.into());
    }

    /// Waits for a message that was sent with [`tell`](Self::tell), and drops what is left of old runs.
    pub fn listen(&mut self, rank: usize) -> Vec<u8> {
        self.listen_until(rank, None).expect("it waits for ever")
    }

    pub fn listen_until(&mut self, rank: usize, deadline: Option<Instant>) -> Option<Vec<u8>> {
        let began = Instant::now();
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            self.reap();
            match self.world.process_at_rank(rank as i32).immediate_matched_probe() {
                Some(message) if message.1.tag() == CONTROL => return Some(message.matched_receive_vec().0),
                Some(message) => drop(message.matched_receive_vec::<u8>()),
                None => std::thread::sleep((began.elapsed() / 16).clamp(NAP, 40 * NAP)),
            }
        }
        None
    }

    /// Starts a run by copying rank 0's bytes to every rank, where they must be as many.
    pub fn begin_run(&mut self, bytes: &mut [u8]) {
        bytes.chunks_mut(PIECE).for_each(|piece| self.world.process_at_rank(0).broadcast_into(piece));
        self.run = self.run % LAST_TAG + 1;
    }

    fn post(&mut self, rank: usize, tag: Tag, bytes: Arc<[u8]>) {
        // SAFETY: `pending` keeps the bytes alive until the request that borrows them has ended, or for ever.
        let borrowed: &'static [u8] = unsafe { &*Arc::as_ptr(&bytes) };
        let request = self.world.process_at_rank(rank as i32).immediate_send_with_tag(StaticScope, borrowed, tag);
        self.pending.push((request, bytes));
    }

    fn reap(&mut self) {
        let unfinished = |(request, bytes): Sending| Some((request.test().err()?, bytes));
        self.pending = std::mem::take(&mut self.pending).into_iter().filter_map(unfinished).collect();
    }
}

impl Link for World {
    fn send(&mut self, rank: usize, packet: Arc<[u8]>) {
        self.post(rank, self.run, packet);
    }

    fn poll(&mut self) -> Option<(usize, Vec<u8>)> {
        // A probe that finds nothing still lets the library take in what has arrived, so ask twice.
        let probe = || self.world.any_process().immediate_matched_probe_with_tag(self.run);
        let Some(message) = probe().or_else(probe) else {
            self.reap();
            return None;
        };
        let (bytes, status) = message.matched_receive_vec();
        Some((status.source_rank() as usize, bytes))
    }
}

impl Drop for World {
    fn drop(&mut self) {
        // Finalizing waits for every rank, and the others would never come.
        if std::thread::panicking() {
            self.world.abort(101);
        }
        let began = Instant::now();
        while !self.pending.is_empty() && began.elapsed() < FLUSH {
            while let Some(message) = self.world.any_process().immediate_matched_probe() {
                message.matched_receive_vec::<u8>();
            }
            self.reap();
            std::thread::sleep(NAP / 5);
        }
        // Nobody will receive these. Dropping an unfinished request would abort.
        std::mem::forget(std::mem::take(&mut self.pending));
        if !self.is_broken {
            // SAFETY: this is the last use of the field.
            unsafe { ManuallyDrop::drop(&mut self.universe) };
        }
    }
}
