//! What passes between ranks.

use std::sync::Arc;

use crate::runtime::message::WorkerMessage;
use engine::contract::{Address, Command};

/// What one rank sends to another during a run.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) enum Packet {
    Commands(Vec<(Address, Command)>),
    /// With the processor seconds that the rank has used in this run.
    Messages(Vec<WorkerMessage>, f64),
}

/// A rank's connection to the others. It carries encoded packets, and neither call waits.
pub(crate) trait Link {
    fn send(&mut self, rank: usize, packet: Arc<[u8]>);

    /// A packet that has arrived, and its sender.
    fn poll(&mut self) -> Option<(usize, Vec<u8>)>;
}
