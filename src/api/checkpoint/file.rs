//! A checkpoint's file: locked against a second job, and replaced whole or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use flate2::write::GzEncoder;

use crate::Error;
use crate::formats::Source;

/// A longer checkpoint is compressed.
const LONGEST_PLAIN: usize = 1 << 20;

pub(super) struct Store {
    pub name: String,
    /// With links followed, so that replacing the file keeps them and every name for it has one lock.
    path: PathBuf,
    /// The file itself is replaced, so the lock is on another. The system lifts it when the process ends.
    lock: Option<File>,
}

impl Store {
    pub fn lock(given: &Path) -> Result<Self, Error> {
        let path = given.canonicalize().unwrap_or_else(|_| given.to_owned());
        let mut store = Self { name: given.display().to_string(), path, lock: None };
        if fs::metadata(given).is_ok_and(|metadata| !metadata.is_file())
            || store.name.ends_with(std::path::is_separator)
        {
            return Err(Error::input(&store.name, None, "a checkpoint has to be a plain file"));
        }
        let path = store.beside("lock");
        // A job that is ending removes the file, perhaps between the opening and the locking.
        while store.lock.as_ref().is_none_or(|lock| !is_at(lock, &path)) {
            let opened = File::options().append(true).create(true).open(&path);
            let locked = opened.map(|file| file.try_lock().map(|()| file));
            let cause = match locked {
                Ok(Ok(file)) => {
                    store.lock = Some(file);
                    continue;
                }
                Ok(Err(TryLockError::WouldBlock)) => {
                    store.lock = None;
                    return Err(Error::input(&store.name, None, "another job is using this checkpoint"));
                }
                Ok(Err(TryLockError::Error(cause))) => cause,
                Err(cause) if matches!(cause.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => cause,
                Err(cause) => {
                    return Err(Error::input(
                        &store.name,
                        None,
                        format!("cannot write a checkpoint here: {}", cause.kind()),
                    ));
                }
            };
            log::warn!("cannot lock {} against a second job: {cause}", store.name);
            break;
        }
        Ok(store)
    }

    fn beside(&self, extension: &str) -> PathBuf {
        let mut name = self.path.clone().into_os_string();
        name.push(format!(".{extension}"));
        name.into()
    }

    pub fn refusal(&self, cause: &str) -> Error {
        Error::input(&self.name, None, format!("{cause}. It is left as it is: move it away, or name another file"))
    }

    /// None if there is no file yet.
    pub fn read(&self) -> Result<Option<Vec<u8>>, Error> {
        let file = match File::open(&self.path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            opened => opened.map_err(|cause| Error::input(&self.name, None, cause))?,
        };
        let (mut source, mut bytes) = (Source::new(file, &self.name)?, Vec::new());
        source.read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
        Ok(Some(bytes))
    }

    /// The new content is on the disk before it takes the name, and the name before this returns.
    pub fn replace(&self, content: &[u8]) -> io::Result<()> {
        let draft = self.beside("draft");
        let written = File::create(&draft).and_then(|mut file| {
            if content.len() > LONGEST_PLAIN {
                let mut encoder = GzEncoder::new(io::BufWriter::new(&file), flate2::Compression::fast());
                encoder.write_all(content)?;
                encoder.finish()?.flush()?;
            } else {
                file.write_all(content)?;
            }
            fs::metadata(&self.path).map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
            file.sync_all()?;
            fs::rename(&draft, &self.path)
        });
        written.inspect_err(|_| drop(fs::remove_file(&draft)))?;
        // Not every system can sync a directory.
        let directory = self.path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        drop(File::open(directory).and_then(|directory| directory.sync_all()));
        Ok(())
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.lock.is_some() {
            drop(fs::remove_file(self.beside("lock")));
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |metadata: io::Result<fs::Metadata>| metadata.ok().map(|metadata| (metadata.dev(), metadata.ino()));
    identity(file.metadata()) == identity(fs::metadata(path))
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}
