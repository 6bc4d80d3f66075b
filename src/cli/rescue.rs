//! Keeps an answer that could not be printed and is in no file, as after a terminal was closed.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::console::say;
use super::destination::Destination;
use crate::output_path::Flush;

/// Writes a new file in the current folder, or else in the home folder, and says whether that worked. If it did not,
/// the answer goes to standard error.
pub(super) fn save(extension: &str, fill: impl Fn(&mut dyn Write) -> io::Result<()>) -> bool {
    for folder in [PathBuf::new()].into_iter().chain(std::env::home_dir()) {
        let mut names = (1_u32..).map(|number| folder.join(format!("chromaclique-answer-{number}.{extension}")));
        // Creating the file reserves its name against other runs that lose their terminal at the same moment.
        let reserved = names.find_map(|path| match std::fs::File::create_new(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => None,
            created => Some(created.map(|_| path)),
        });
        let Some(Ok(path)) = reserved else { continue };
        if Destination::open(&path, []).and_then(|destination| destination.write(Flush::BeforeRename, &fill)).is_ok() {
            log::warn!("the answer could not be printed, and is in {}", path.display());
            return true;
        }
        drop(std::fs::remove_file(path));
    }
    say("the answer could be neither printed nor saved, so here it is:");
    drop(fill(&mut BufWriter::new(io::stderr())));
    false
}
