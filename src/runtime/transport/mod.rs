//! How orders and messages travel: between threads, between MPI ranks, or in a simulation.

#[cfg(test)]
pub(crate) mod load;
#[cfg(feature = "mpi")]
pub(crate) mod mpi;
mod router;
#[cfg(test)]
pub(crate) mod simulated;
mod threads;
pub(crate) mod wire;

#[cfg(feature = "mpi")]
pub(crate) use threads::follow;
pub(crate) use threads::{Rank, lead};

use std::sync::Arc;

use super::message::WorkerMessage;
use engine::contract::{Address, Order};

/// What one rank sends to another during a run.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) enum Packet {
    Orders(Vec<(Address, Order)>),
    /// With the processor seconds that the rank has used in this run.
    Messages(Vec<WorkerMessage>, f64),
}

/// A rank's connection to the others. It carries encoded packets, and neither call waits.
pub(crate) trait Link {
    fn send(&mut self, rank: usize, packet: Arc<[u8]>);

    /// A packet that has arrived, and its sender.
    fn poll(&mut self) -> Option<(usize, Vec<u8>)>;
}
