//! A formula or a proof, a line at a time.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::str::FromStr;

use crate::Error;

/// Visits the lines that are not blank. A fault rejects the certificate, and names its line.
pub(super) fn for_each(path: &Path, mut visit: impl FnMut(&str) -> Result<(), String>) -> Result<(), Error> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|cause| Error::input(&name, None, cause))?;
    for (line, number) in BufReader::with_capacity(1 << 16, file).lines().zip(1..) {
        let line = line.map_err(|cause| Error::input(&name, Some(number), cause))?;
        if !line.trim().is_empty() {
            visit(line.trim()).map_err(|fault| Error::InvalidSolution(format!("{name}, line {number}: {fault}")))?;
        }
    }
    Ok(())
}

pub(super) fn number<T: FromStr>(word: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("expected a number, not {word:?}"))
}

pub(super) fn unfinished(proof: &Path) -> Error {
    Error::InvalidSolution(format!("{}: the proof ends before its conclusion", proof.display()))
}
