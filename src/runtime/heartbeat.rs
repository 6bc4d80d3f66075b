//! How often a worker reports, and when it is taken to be lost. The values are chosen so that the coordinator of 4,096
//! ranks needs under half a core; the benchmarks have the measurement.

use std::time::Duration;

use engine::contract::Work;

/// The length of a turn: a worker hears of a new target or a stop within a quarter of a millisecond,
/// and switching between strategies costs well under 1%.
pub(super) const TURN: Work = 250_000;

/// A worker reports after an eighth of the work that it has done so far, so that the portfolio adapts
/// quickly in a short run, but within these limits.
pub(super) const HEARTBEAT: [Work; 2] = [2 * TURN, 25_000_000];
/// Beyond this many workers the heartbeat slows in proportion, which bounds the coordinator's load.
const FULL_RATE_WORKERS: u64 = 32;
/// A worker that has nothing to do says so this often.
pub(super) const KEEP_ALIVE: Duration = Duration::from_secs(2);
/// A worker is absent after this much silence, or after this many of its longest heartbeats.
const SILENCE: Duration = Duration::from_secs(10);
const MISSED_BEATS: u64 = 12;

pub(super) fn slowdown(workers: usize) -> u64 {
    (workers as u64).div_ceil(FULL_RATE_WORKERS)
}

/// The least work between two messages that hold a plan's own reports.
pub(super) fn report_interval(workers: usize) -> Work {
    HEARTBEAT[1] / 4 * (slowdown(workers) - 1)
}

/// The time without a message after which a worker of such a team is taken to be lost.
pub(super) fn silence(workers: usize) -> Duration {
    SILENCE.max(Duration::from_nanos(MISSED_BEATS * HEARTBEAT[1] * slowdown(workers)))
}
