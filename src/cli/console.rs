//! Standard output, standard error and the log.

use std::io::{self, BufWriter, ErrorKind, Write};

use clap::{ArgAction, Args};
use indicatif::{ProgressBar, ProgressStyle};
use log::LevelFilter;

use crate::Error;

#[derive(Args, Clone, Copy, Default)]
pub(super) struct Verbosity {
    /// Print no progress and no summary; twice, no warnings either
    #[arg(short, long, action = ArgAction::Count, conflicts_with = "verbose", help_heading = "Output")]
    pub quiet: u8,
    /// Log what the plans decide; twice, more
    #[arg(short, long, action = ArgAction::Count, help_heading = "Output")]
    pub verbose: u8,
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub(super) fn say(line: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Writes to standard output, and says whether it is still being read. A reader that has gone away is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<bool, Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::input("standard output", None, cause)),
        written => Ok(written.is_ok()),
    }
}

pub(super) fn start_logging(verbosity: Verbosity) {
    let level = match (verbosity.quiet, verbosity.verbose) {
        (2.., _) => LevelFilter::Error,
        (_, 0) => LevelFilter::Warn,
        (_, 1) => LevelFilter::Info,
        _ => LevelFilter::Debug,
    };
    let mut logger = env_logger::Builder::new();
    logger.filter_level(level).parse_default_env().format(|out, record| {
        let level =
            if record.level() == log::Level::Warn { "warning".into() } else { record.level().as_str().to_lowercase() };
        writeln!(out, "{level}: {}", record.args())
    });
    logger.init();
}

/// A line on the terminal that is rewritten in place.
pub(super) fn live_line() -> ProgressBar {
    ProgressBar::new_spinner().with_style(ProgressStyle::with_template("{wide_msg}").expect("the template is valid"))
}
