//! Rank 0 packs the coordinator's commands for the other ranks, and checks and unpacks their messages.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::link::{Link, Packet};
use crate::runtime::Layout;
use crate::runtime::message::WorkerMessage;
use engine::contract::wire;
use engine::contract::{Address, Command, WorkerId};

/// Every rank hears from rank 0 at least this often.
const KEEP_ALIVE: Duration = Duration::from_secs(20);

pub(super) struct Router<'a> {
    link: &'a mut dyn Link,
    threads: &'a [usize],
    rank_of: Vec<usize>,
    last_broadcast: Duration,
    /// What each rank has said that it has used.
    pub processor_seconds: Vec<f64>,
}

impl<'a> Router<'a> {
    pub fn new(link: &'a mut dyn Link, Layout(threads): &'a Layout) -> Self {
        let rank_of = threads.iter().enumerate().flat_map(|(rank, &count)| std::iter::repeat_n(rank, count)).collect();
        Self { link, threads, rank_of, last_broadcast: Duration::ZERO, processor_seconds: vec![0.0; threads.len()] }
    }

    /// A command to everyone is encoded once. A rank whose workers are all `absent` gets only the stop and the keep-alive
    /// messages, or its messages would pile up for ever.
    pub fn send(&mut self, commands: &[(Address, Command)], absent: &[WorkerId], elapsed: Duration) {
        for run in commands.chunk_by(|a, b| (a.0 == Address::Everyone) == (b.0 == Address::Everyone)) {
            if run[0].0 == Address::Everyone {
                let stops = run.iter().any(|(_, command)| matches!(command, Command::Stop));
                self.broadcast(run, if stops { &[] } else { absent });
                continue;
            }
            let mut by_rank: BTreeMap<usize, Vec<_>> = BTreeMap::new();
            for (to, command) in run {
                if let &Address::Worker(worker) = to {
                    by_rank.entry(self.rank_of[worker]).or_default().push((*to, command.clone()));
                }
            }
            for (rank, own) in by_rank.into_iter().filter(|&(rank, _)| rank > 0) {
                self.link.send(rank, wire::encode(&Packet::Commands(own)).into());
            }
        }
        if elapsed > self.last_broadcast + KEEP_ALIVE {
            self.last_broadcast = elapsed;
            self.broadcast(&[], &[]);
        }
    }

    fn broadcast(&mut self, commands: &[(Address, Command)], absent: &[WorkerId]) {
        let (bytes, mut present): (Arc<[u8]>, _) =
            (wire::encode(&Packet::Commands(commands.to_vec())).into(), self.threads.to_vec());
        absent.iter().for_each(|&worker| present[self.rank_of[worker]] -= 1);
        (1..present.len()).filter(|&rank| present[rank] > 0).for_each(|rank| self.link.send(rank, bytes.clone()));
    }

    /// The messages of a packet that has arrived. Those in the name of another rank's worker are dropped.
    pub fn receive(&mut self) -> Option<Vec<WorkerMessage>> {
        let (rank, bytes) = self.link.poll()?;
        let Ok(Packet::Messages(mut messages, seconds)) = wire::decode(&bytes) else {
            log::warn!("discarded a damaged message from rank {rank}");
            return Some(Vec::new());
        };
        self.processor_seconds[rank] = seconds;
        messages.retain(|WorkerMessage { worker, batch, .. }| {
            let mut sources =
                batch.reports.iter().map(|report| &report.0).chain(batch.tallies.iter().map(|tally| &tally.0));
            self.rank_of.get(*worker) == Some(&rank) && sources.all(|source| source.worker == *worker)
        });
        Some(messages)
    }
}
