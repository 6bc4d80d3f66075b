//! A team of one worker, which needs no thread: it takes turns with the coordinator on the caller's.

use std::sync::atomic::Ordering;

use super::group::{Rank, TICK, WorkerGroup, guarded};
use crate::runtime::worker::Poll;
use crate::runtime::{Coordinator, StoppedBy};

pub(super) fn run(rank: Rank<'_>, coordinator: &mut Coordinator<'_>, watch: &mut dyn FnMut(&Coordinator<'_>)) {
    let mut group = None;
    while !coordinator.has_ended(rank.began.elapsed()) {
        let commands = coordinator.take_commands();
        let poll = guarded(&[0], || {
            let group = group.get_or_insert_with(|| WorkerGroup::new(rank, [0]));
            group.deliver(&commands);
            group.work()
        });
        let messages = match poll {
            Ok(Poll::Send(message)) => vec![message],
            Ok(Poll::Busy) => Vec::new(),
            Ok(Poll::Idle) => {
                std::thread::sleep(TICK);
                Vec::new()
            }
            Err(failures) => failures,
        };
        let elapsed = rank.began.elapsed();
        messages.into_iter().for_each(|message| coordinator.receive(message, elapsed));
        coordinator.tick(elapsed);
        if rank.cancel.load(Ordering::Relaxed) {
            coordinator.stop(StoppedBy::Signal, elapsed);
        }
        watch(coordinator);
    }
}
