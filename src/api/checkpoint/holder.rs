//! Whether a job holds a checkpoint, found out without taking its lock, which would refuse a job that starts just then.
//!
//! The lock against a second job is an `flock`, and no call asks about one of those. So on Linux the job also puts a
//! record lock on the same file, which `F_GETLK` can ask about. Over NFS the `flock` is itself a record lock.

use std::fs::File;

/// What the lock's file shows.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holder {
    Job,
    Nobody,
    /// The file is there without a lock, as a killed job leaves it.
    KilledJob,
    Unknown,
}

/// Shows to others that this process has locked the file. If that fails, only they are affected.
pub(super) fn announce(lock: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fcntl_lock(lock, rustix::fs::FlockOperation::NonBlockingLockExclusive);
    #[cfg(not(target_os = "linux"))]
    let _ = lock;
}

#[cfg(feature = "cli")]
impl Holder {
    pub fn of(checkpoint: &std::path::Path) -> Self {
        use crate::output_path::{OutputPath, with_suffix};

        let Ok(OutputPath::File(path)) = OutputPath::resolve(checkpoint) else { return Self::Unknown };
        match File::open(with_suffix(&path, ".lock")) {
            Ok(lock) => Self::of_lock(&lock),
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Self::Nobody,
            Err(_) => Self::Unknown,
        }
    }

    #[cfg(target_os = "linux")]
    fn of_lock(lock: &File) -> Self {
        match rustix::process::fcntl_getlk(lock, &rustix::process::FlockType::WriteLock.into()) {
            Ok(Some(_)) => Self::Job,
            Ok(None) => Self::KilledJob,
            Err(_) => Self::Unknown,
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn of_lock(_: &File) -> Self {
        Self::Unknown
    }
}
