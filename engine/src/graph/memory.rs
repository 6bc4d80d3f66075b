//! Refuses an input that is too large, before it takes any memory.

use std::sync::LazyLock;

/// An input that needs less is admitted unchecked, since finding the limits takes half a millisecond.
const NEGLIGIBLE_BYTES: f64 = 1e7;

/// Checks a count against its limit, and the memory that it needs against what this process can have.
pub fn admit(count: f64, things: &str, limit: f64, bytes: f64) -> Result<(), String> {
    static CAPACITY: LazyLock<f64> = LazyLock::new(|| capacity().map_or(f64::INFINITY, |bytes| bytes as f64));
    let limit = match () {
        () if count > limit => format!("{limit}"),
        () if bytes > NEGLIGIBLE_BYTES && bytes > *CAPACITY => format!("{:.1} GB on this machine", *CAPACITY / 1e9),
        () => return Ok(()),
    };
    Err(format!(
        "{count:.0} {things} are too many: they need about {:.1} GB of memory, and the limit is {limit}",
        bytes / 1e9
    ))
}

/// The least of the machine's memory, that of its container or batch job, and this process's address space.
#[cfg(target_os = "linux")]
fn capacity() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let machine = rustix::system::sysinfo();
    #[allow(clippy::useless_conversion, reason = "the fields are narrower on 32-bit targets")]
    let machine = (u64::from(machine.totalram) + u64::from(machine.totalswap)) * u64::from(machine.mem_unit);
    let container = super::cgroup::memory_limit("/".as_ref());
    [Some(machine), container, getrlimit(Resource::As).current].into_iter().flatten().min()
}

#[cfg(not(target_os = "linux"))]
fn capacity() -> Option<u64> {
    None
}
