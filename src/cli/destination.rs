//! An output that the user has named. It is never one of the inputs, and it is compressed if its name says so.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::console;
use crate::Error;
use crate::formats::compression::Compression;
use crate::output_path::{Flush, OutputPath};

pub(super) struct Destination {
    pub name: String,
    /// None for standard output.
    pub path: Option<OutputPath>,
    /// The extension that tells the format, in lower case.
    pub extension: String,
    compression: Option<Compression>,
}

impl Destination {
    /// Fails now if it could not be written later, or is one of the `inputs`. `-` is standard output.
    pub fn open<'a>(given: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self, Error> {
        if given == Path::new("-") {
            return Ok(Self {
                name: "standard output".into(),
                path: None,
                extension: String::new(),
                compression: None,
            });
        }
        let name = given.display().to_string();
        let (compression, extension) = Compression::of_name(&name);
        let destination = Self { name, path: None, extension, compression };
        if given.is_file() && inputs.into_iter().any(|input| is_same_file(input, given)) {
            return Err(destination.error("it is the input file"));
        }
        let path = OutputPath::resolve(given).and_then(|path| path.check().map(|()| path));
        Ok(Self { path: Some(path.map_err(|cause| destination.error(cause))?), ..destination })
    }

    /// The same, with standard output as the default.
    pub fn open_or_print<'a>(given: Option<&Path>, inputs: impl IntoIterator<Item = &'a Path>) -> Result<Self, Error> {
        Self::open(given.unwrap_or(Path::new("-")), inputs)
    }

    /// The regular file, if it is one. Anything else can be written only once, and cannot be read back.
    pub fn file(&self) -> Option<&Path> {
        self.path.as_ref()?.file()
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(&self.name, None, format!("cannot write the output here: {cause}"))
    }

    /// A pipe whose reader has gone away is no error.
    pub fn write(&self, flush: Flush, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let Some(path) = &self.path else { return console::print(fill).map(drop) };
        let written = path.write(flush, |out| match self.compression {
            Some(compression) => compression.encode(out, fill),
            None => fill(out),
        });
        written.or_else(|cause| if cause.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(self.error(cause)) })
    }
}

/// Refuses an output that would replace one of `others`, which need not exist yet. Outputs may share a device.
pub(super) fn check_is_own<'a>(
    what: &str,
    own: &Path,
    others: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Error> {
    let file = |path: &Path| OutputPath::resolve(path).ok()?.file().map(PathBuf::from);
    let is_shared = |other: &Path| match own.is_file() {
        true => is_same_file(other, own),
        false => file(own).is_some_and(|own| file(other) == Some(own)),
    };
    if own == Path::new("-") || others.into_iter().any(is_shared) {
        return Err(Error::input(&own.display().to_string(), None, format!("the {what} needs a file of its own")));
    }
    Ok(())
}

/// `-` is whatever standard input has been redirected from.
#[cfg(unix)]
fn is_same_file(input: &Path, output: &Path) -> bool {
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    crate::output_path::is_same_file(fs::metadata(input), fs::metadata(output))
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, output: &Path) -> bool {
    fs::canonicalize(output).is_ok_and(|own| input.canonicalize().is_ok_and(|input| input == own))
}
