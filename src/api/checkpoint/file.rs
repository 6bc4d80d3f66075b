//! A checkpoint's file: locked against a second job, and replaced whole or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use flate2::write::GzEncoder;

use crate::Error;
use crate::formats::Source;
use crate::output_path::{Flush, OutputPath, with_suffix};

/// A longer checkpoint is compressed.
const LONGEST_PLAIN: usize = 1 << 20;

pub(super) struct Store {
    pub name: String,
    path: OutputPath,
    /// The file itself is replaced, so the lock is on another. The system lifts it when the process ends.
    lock: Option<File>,
}

impl Store {
    pub fn lock(given: &Path) -> Result<Self, Error> {
        let name = given.display().to_string();
        let unwritable =
            |cause: io::Error| Error::input(&name, None, format!("cannot write a checkpoint here: {cause}"));
        // A file that has content is resumed or refused, also if it is named by an open descriptor.
        let has_content = fs::metadata(given).is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0);
        let path = if has_content { given.canonicalize().map(OutputPath::File) } else { OutputPath::resolve(given) };
        let path = path.map_err(unwritable)?;
        let lock = match path.file().map(|file| take_lock(&with_suffix(file, ".lock"), &name)) {
            Some(Err(TryLockError::WouldBlock)) => {
                return Err(Error::input(&name, None, "another job is using this checkpoint"));
            }
            Some(Err(TryLockError::Error(cause))) => return Err(unwritable(cause.kind().into())),
            Some(Ok(lock)) => lock,
            None => {
                path.check().map_err(unwritable)?;
                log::warn!("{name} is no regular file, so the search starts anew and is saved only when it stops");
                None
            }
        };
        Ok(Self { name, path, lock })
    }

    /// A device or a pipe can take only one checkpoint, since a second would be added to the first.
    pub fn is_replaceable(&self) -> bool {
        self.path.file().is_some()
    }

    pub fn refusal(&self, cause: &str) -> Error {
        Error::input(&self.name, None, format!("{cause}. It is left as it is: move it away, or name another file"))
    }

    /// None if there is no file yet.
    pub fn read(&self) -> Result<Option<Vec<u8>>, Error> {
        let file = match self.path.file().map(File::open) {
            Some(Ok(file)) => file,
            Some(Err(cause)) if cause.kind() != ErrorKind::NotFound => {
                return Err(Error::input(&self.name, None, cause));
            }
            _ => return Ok(None),
        };
        let (mut source, mut bytes) = (Source::new(file, &self.name)?, Vec::new());
        source.read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
        Ok(Some(bytes))
    }

    /// The new content is on the disk when this returns.
    pub fn replace(&self, content: &[u8], flush: Flush) -> io::Result<()> {
        self.path.write_locked(flush, |out| {
            if content.len() <= LONGEST_PLAIN {
                return out.write_all(content);
            }
            let mut encoder = GzEncoder::new(out, flate2::Compression::fast());
            encoder.write_all(content).and_then(|()| encoder.try_finish())
        })
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if let (Some(_), Some(file)) = (&self.lock, self.path.file()) {
            drop(fs::remove_file(with_suffix(file, ".lock")));
        }
    }
}

/// None, with a warning, where the file system has no locks or no room.
fn take_lock(path: &Path, name: &str) -> Result<Option<File>, TryLockError> {
    let cause = loop {
        let file = match File::options().append(true).create(true).open(path) {
            Err(cause) if matches!(cause.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => break cause,
            opened => opened.map_err(TryLockError::Error)?,
        };
        match file.try_lock() {
            Ok(()) if is_at(&file, path) => {
                super::holder::announce(&file);
                return Ok(Some(file));
            }
            // A job that was ending has removed the file between the opening and the locking.
            Ok(()) => {}
            Err(TryLockError::Error(cause)) => break cause,
            Err(taken) => return Err(taken),
        }
    };
    log::warn!("cannot lock {name} against a second job: {cause}");
    Ok(None)
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    crate::output_path::is_same_file(file.metadata(), fs::metadata(path))
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}
