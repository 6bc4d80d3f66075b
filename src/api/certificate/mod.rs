//! Evidence for a bound, in files that can be checked without the search. `docs/certificates.md` describes them.

mod check;
mod coloring;
mod document;
mod set_proof;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

pub use check::verify_certificate;

use super::{Options, Outcome};
use crate::output_path::{Flush, OutputPath, with_suffix};
use crate::{Error, Input, Problem};
use document::Document;
use engine::contract::Interrupt;

/// What follows the certificate's name in those of a formula and its proof.
const SAT_SUFFIXES: [&str; 2] = [".cnf", ".lrat"];
const VERIPB_SUFFIXES: [&str; 2] = [".opb", ".pbp"];

/// The certificate, and all the files that may be written beside it.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) fn files(path: &Path) -> Vec<PathBuf> {
    [""].iter().chain(&SAT_SUFFIXES).chain(&VERIPB_SUFFIXES).map(|suffix| with_suffix(path, suffix)).collect()
}

/// Fails now if the files could not be written later.
pub(super) fn check_path(path: &Path) -> Result<(), Error> {
    let refusal = |cause| Error::input(&path.display().to_string(), None, format!("cannot write here: {cause}"));
    OutputPath::resolve(path).and_then(|path| path.check()).map_err(refusal)
}

/// Writes the certificate for a run's bound, or adds a warning that says why there is none.
pub(super) fn add_to(run: &mut Outcome, path: &Path, input: Input<'_>, options: &Options) {
    let limit =
        options.time_limit.or(options.total_time_limit).or(options.max_steps.and(Options::default().time_limit));
    let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
    let interrupt = Interrupt { deadline, cancel: Some(&options.cancel.0) };
    let evidence = match (run.problem, input.graph()) {
        (Problem::SumColor, _) | (_, None) => Err(format!("the bounds of `{}` have none yet", run.problem)),
        (Problem::Color, Some(graph)) => coloring::evidence(run, graph, path, options, interrupt),
        (_, Some(graph)) => set_proof::evidence(run, graph, path, options.complement, interrupt),
    };
    let written = evidence.and_then(|evidence| {
        let bound = run.bound.expect("there is evidence for it");
        let document = Document::new(run.problem, options.complement, bound, evidence, input.labels());
        write(path, |out| {
            serde_json::to_writer(&mut *out, &document).map_err(io::Error::from).and_then(|()| writeln!(out))
        })
    });
    match written {
        Ok(()) => run.certificate = Some(path.into()),
        Err(why) => {
            let warning = format!("no certificate was written: {why}");
            log::warn!("{warning}");
            run.warnings.push(warning);
        }
    }
}

/// If `fill` fails, the file keeps its old content.
fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let written = OutputPath::resolve(path).and_then(|file| file.write(Flush::BeforeRename, fill));
    written.map_err(|cause| format!("{}: {cause}", path.display()))
}

fn out_of_time(interrupt: Interrupt<'_>) -> String {
    let is_late = Interrupt { cancel: None, ..interrupt }.is_due();
    if is_late { "its proof takes longer than the time limit" } else { "it was stopped" }.into()
}
