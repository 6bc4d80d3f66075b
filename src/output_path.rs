//! Where an output goes, and the one way in which every output is written. A file is replaced whole or not at all.
//! Symbolic links stay as they are, and the file that they lead to is written. A device, a pipe or an open descriptor
//! cannot be replaced, so it is written to directly.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use tempfile::NamedTempFile;

/// The most links that Linux follows.
const MOST_LINKS: usize = 40;

pub(crate) enum OutputPath {
    /// A regular file, which need not exist yet. The path has no links, so two names of one file are equal.
    File(PathBuf),
    /// A device, a named pipe, or a descriptor of another process. It is opened when there is something to write.
    Stream(PathBuf),
    /// A copy of a descriptor of this process. Opening its path again would give a second position in the file, and
    /// the writes through the two would overwrite each other.
    Descriptor(File),
}

/// When a file's new content is forced onto the disk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Flush {
    /// When the system sees fit.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command writes such files"))]
    Never,
    /// Before it replaces the old content, so that a power cut leaves one of the two.
    BeforeRename,
    /// Afterwards. This is for a process that may be killed sooner than a busy disk answers.
    AfterRename,
}

impl OutputPath {
    /// Follows the links, also where the last one leads to no file yet.
    pub fn resolve(given: &Path) -> io::Result<Self> {
        let metadata = match fs::metadata(given) {
            // The system may forbid following another user's link.
            Err(cause) if cause.kind() == ErrorKind::PermissionDenied => return Err(cause),
            found => found.ok(),
        };
        let (mut path, is_folder) = (given.to_owned(), metadata.as_ref().is_some_and(fs::Metadata::is_dir));
        for _ in 0..=MOST_LINKS {
            let is_file_name = !is_folder && !path.to_string_lossy().ends_with(is_separator);
            let name = path.file_name().filter(|_| is_file_name).ok_or(io::Error::other("it is a directory"))?;
            let folder = folder_of(&path).canonicalize().map_err(|cause| cause.kind())?;
            path = folder.join(name);
            if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
                return Self::of_descriptor(path);
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if metadata.is_some_and(|metadata| !metadata.is_file()) => return Ok(Self::Stream(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    #[cfg(unix)]
    #[allow(unsafe_code)]
    fn of_descriptor(path: PathBuf) -> io::Result<Self> {
        fs::metadata(&path).map_err(|_| io::Error::other("it leads to a descriptor that is not open"))?;
        let is_own = path.starts_with("/dev") || fs::canonicalize("/proc/self").is_ok_and(|own| path.starts_with(own));
        let number = path.file_name().and_then(|name| name.to_str()?.parse().ok()).filter(|_| is_own);
        let Some(number) = number else { return Ok(Self::Stream(path)) };
        // SAFETY: the system has just shown the descriptor to be open, and it is borrowed only to be copied.
        let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
        Ok(Self::Descriptor(borrowed.try_clone_to_owned()?.into()))
    }

    #[cfg(not(unix))]
    fn of_descriptor(path: PathBuf) -> io::Result<Self> {
        Ok(Self::Stream(path))
    }

    /// The regular file, if it is one.
    pub fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// Fails now if a write would fail later, as far as that shows without writing or waiting for a pipe's reader.
    pub fn check(&self) -> io::Result<()> {
        match self {
            Self::File(path) => {
                // A rename would replace a file that its owner has protected.
                let opened = if path.exists() { File::options().append(true).open(path).map(drop) } else { Ok(()) };
                opened.and_then(|()| new_draft(path, false)).map(drop).map_err(|cause| cause.kind().into())
            }
            Self::Stream(path) if is_pipe(path) => Ok(()),
            Self::Stream(_) => self.open().map(drop),
            // Even an empty write fails on a descriptor that is open only for reading.
            Self::Descriptor(_) => match self.open()?.write(&[]) {
                Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause),
                _ => Ok(()),
            },
        }
    }

    /// Opens it to add to its end.
    pub fn open(&self) -> io::Result<File> {
        match self {
            Self::File(path) => File::options().read(true).append(true).create(true).open(path),
            Self::Stream(path) => File::options().append(true).open(path),
            Self::Descriptor(file) => file.try_clone(),
        }
    }

    /// If `fill` fails, a file keeps its old content.
    pub fn write(&self, flush: Flush, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        self.write_through_draft(false, flush, fill)
    }

    /// The same for a writer that has locked the file. Its draft is named after the file, so that killed runs leave one
    /// draft at most. The new name is on the disk too when this returns.
    pub fn write_locked(&self, flush: Flush, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        self.write_through_draft(true, flush, fill)?;
        // Not every system can sync a folder.
        drop(self.file().map(|path| File::open(folder_of(path))?.sync_all()));
        Ok(())
    }

    fn write_through_draft(
        &self,
        is_locked: bool,
        flush: Flush,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            fill(&mut out).and_then(|()| out.flush())
        };
        let Self::File(path) = self else { return fill(&self.open()?) };
        let draft = new_draft(path, is_locked)?;
        fill(draft.as_file())?;
        if flush == Flush::BeforeRename {
            draft.as_file().sync_all()?;
        }
        let file = draft.persist(path).map_err(|failure| failure.error)?;
        if flush == Flush::AfterRename { file.sync_all() } else { Ok(()) }
    }
}

/// A new file with the permissions of the old one. It is in the same folder, from where a rename is atomic.
fn new_draft(path: &Path, is_locked: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    if is_locked {
        drop(fs::remove_file(with_suffix(path, ".draft")));
        builder.prefix(path.file_name().unwrap_or_default()).rand_bytes(0).suffix(".draft");
    } else {
        builder.prefix(".chromaclique-");
    }
    let draft = builder.tempfile_in(folder_of(path))?;
    fs::metadata(path).map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
    Ok(draft)
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether both exist and are one file, perhaps under two names.
#[cfg(unix)]
pub(crate) fn is_same_file(a: io::Result<fs::Metadata>, b: io::Result<fs::Metadata>) -> bool {
    use std::os::unix::fs::MetadataExt;
    a.is_ok_and(|a| b.is_ok_and(|b| (a.dev(), a.ino()) == (b.dev(), b.ino())))
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type()))
}

#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    true
}
