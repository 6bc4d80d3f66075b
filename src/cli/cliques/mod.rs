//! The `cliques` command.

mod arguments;
mod progress;
mod writer;

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

pub(super) use arguments::CliquesArguments;
use arguments::ListFormat;
use progress::ListProgress;
use writer::ListWriter;

use super::destination::Destination;
use super::exit_code::{self, SUCCESS};
use super::input::{Instance, Instances, Kind};
use super::launcher::Launcher;
use super::progress::announce_reading;
use super::ranks::{self, Ranks, Role};
use super::signals::Signals;
use crate::api::cliques::{Listing, Workers};
use crate::formats::cell::Guard;
use crate::output_path::Flush;
use crate::{CliqueOptions, Error, Options, Problem};

/// The longest that a clique waits in the output's buffer.
const FLUSH: Duration = Duration::from_millis(100);

/// Why the output was not finished.
enum Failure {
    Output(io::Error),
    Other(Error),
}

impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::Output(cause)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

struct Job<'a> {
    arguments: &'a CliquesArguments,
    options: CliqueOptions,
    ranks: &'a mut Ranks,
    format: ListFormat,
    prints_to_terminal: bool,
    /// When the process started, or the last graph was done.
    began: Instant,
}

/// Returns the exit code.
pub(super) fn run(arguments: &CliquesArguments, launcher: Option<Launcher>, began: Instant) -> Result<u8, Error> {
    let options = arguments.options();
    let signals = Signals::install(&Options { cancel: options.cancel.clone(), ..Options::default() });
    let mut ranks = match ranks::join(arguments.mpi, launcher, &signals, &options.cancel)? {
        Role::Leader(ranks) => ranks,
        Role::Finished(exit_code) => return Ok(exit_code),
    };
    let listed = lead(arguments, options, &signals, &mut ranks, began);
    ranks.dismiss(listed.as_ref().map_or_else(exit_code::of, |()| SUCCESS));
    listed.map(|()| SUCCESS)
}

fn lead(
    arguments: &CliquesArguments,
    options: CliqueOptions,
    signals: &Signals,
    ranks: &mut Ranks,
    began: Instant,
) -> Result<(), Error> {
    let (flags, file) = (&arguments.input, arguments.file.as_path());
    options.check()?;
    flags.check_for_listing(file, options.ranks_cliques())?;
    let destination = Destination::open_or_print(arguments.output.as_deref(), flags.side_files().chain([file]))?;
    let mut instances = match options.ranks_cliques() {
        true => flags.read_for(file, Problem::Clique, arguments.verbosity)?,
        false => flags.read(file, Some(Kind::Graph), arguments.verbosity)?,
    };
    let first = instances.first()?;
    signals.only_cancel();
    let prints_to_terminal = destination.path.is_none() && !options.count_only && io::stdout().is_terminal();
    let format = arguments.format(&destination.extension);
    let (mut job, mut failure) = (Job { arguments, options, ranks, format, prints_to_terminal, began }, None);
    let written = destination.write(Flush::AfterRename, |out| match job.list_each(out, first, &mut instances) {
        Ok(()) => Ok(()),
        Err(Failure::Output(cause)) => Err(cause),
        Err(Failure::Other(error)) => {
            failure = Some(error);
            Err(io::ErrorKind::Other.into())
        }
    });
    failure.map_or(written, Err)
}

impl Job<'_> {
    fn list_each(
        &mut self,
        out: &mut dyn Write,
        first: Instance,
        instances: &mut Instances<'_>,
    ) -> Result<(), Failure> {
        let (is_only, mut next, mut is_first) = (!instances.has_more(), Some(first), true);
        while let Some(instance) = next {
            let Instance::Graph(graph) = &instance else { unreachable!("only graphs were asked for") };
            let (read_time, is_shown) = (self.began.elapsed(), self.arguments.verbosity.quiet == 0);
            if is_shown && is_only {
                announce_reading(&instance, read_time);
            }
            let options = CliqueOptions {
                containing: self
                    .arguments
                    .containing(graph)
                    .map_err(|cause| Error::input(&instances.name, None, cause))?,
                time_limit: self.options.time_limit.map(|limit| limit.saturating_sub(read_time)),
                ..self.options.clone()
            };
            let mut progress = ListProgress::new(is_shown, &options, self.prints_to_terminal);
            let mut listing = self.ranks.list(graph, &options)?;
            let guard = if self.arguments.raw_labels { Guard::Formulas } else { Guard::All };
            let mut writer = ListWriter::new(graph, self.format, guard, options.count_only);
            writer.begin(out, std::mem::take(&mut is_first))?;
            let copied = copy(&mut listing, &mut writer, out, &mut progress);
            progress.clear();
            copied?;
            let summary = listing.summary();
            drop(listing);
            writer.end(out, &summary, [read_time, self.began.elapsed()])?;
            if !instances.has_more() {
                out.flush()?;
            }
            progress.summarize(&summary, is_only);
            self.began = Instant::now();
            if options.cancel.0.load(Ordering::Relaxed) && summary.complete && instances.has_more() {
                log::warn!("a signal has ended the run before the last graph");
            }
            next = if options.cancel.0.load(Ordering::Relaxed) { None } else { instances.next()? };
        }
        Ok(())
    }
}

fn copy(
    listing: &mut Listing<dyn Workers + '_>,
    writer: &mut ListWriter<'_>,
    out: &mut dyn Write,
    progress: &mut ListProgress,
) -> Result<(), Failure> {
    let mut due = Instant::now() + FLUSH;
    loop {
        if !listing.has_clique() && Instant::now() >= due {
            out.flush()?;
            progress.show(|| listing.summary());
            due = Instant::now() + FLUSH;
        }
        if listing.wait(Some(due)) {
            let Some(clique) = listing.take()? else { return Ok(()) };
            writer.write(out, clique)?;
        }
    }
}
