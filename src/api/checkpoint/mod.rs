//! Saving a search now and then, and resuming it.

mod document;
mod file;
mod holder;
#[cfg(feature = "cli")]
mod summary;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use super::history::History;
use super::model::Model;
use super::verify::Verifier;
use crate::output_path::Flush;
use crate::runtime::{Coordinator, Record};
use crate::{Error, Solution};
use document::{Document, Subject};
use engine::contract::Sections;
use engine::contract::{Basis, SavedState, Score};
use file::Store;
#[cfg(feature = "cli")]
pub(crate) use {
    holder::Holder,
    summary::{CheckpointSummary, PopulationSummary},
};

/// Where and how often a search is saved. If the file exists, the search resumes from it.
///
/// ```
/// use chromaclique::{Checkpoint, Graph, Options};
///
/// let (folder, mut options) = (tempfile::tempdir()?, Options::default());
/// options.checkpoint = Some(Checkpoint::new(folder.path().join("search.json")));
/// let path = Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// assert_eq!(chromaclique::color(&path, &options)?.runs, 1);
/// assert_eq!(chromaclique::color(&path, &options)?.runs, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checkpoint {
    /// The file. While the search runs, there are also files with `.lock` and `.draft` after this name. A
    /// symbolic link is followed. A device or a pipe is not resumed from, and gets one save, when the search stops.
    pub path: PathBuf,
    /// The time between two saves. Default: one minute. The search is also saved when it begins and when it stops.
    pub interval: Duration,
    pub(crate) request: Arc<AtomicBool>,
    /// The time before the call that counts as part of the run.
    pub(crate) preparation: Duration,
}

impl Checkpoint {
    /// A checkpoint in this file.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            interval: Duration::from_secs(60),
            request: Arc::default(),
            preparation: Duration::ZERO,
        }
    }

    /// Has the search that runs with this checkpoint, or with a clone of it, save itself now and go on.
    pub fn save_now(&self) {
        self.request.store(true, Ordering::Relaxed);
    }
}

/// Holds a checkpoint's file during a run.
pub(super) struct Checkpointer<'a> {
    settings: &'a Checkpoint,
    store: Arc<Store>,
    subject: Subject,
    /// Until the search has taken it up.
    found: Option<Document>,
    /// What it held for plans that this run does not have.
    unclaimed: (Sections, BTreeMap<String, f64>),
    /// In a run without a search, the hash of the kernel that those plans had. This run's may be unfinished.
    stored_kernel: Option<Option<String>>,
    /// The runs before this one, their time, and their history.
    pub runs: u64,
    pub earlier: Duration,
    history: History,
    /// What their bound rests on.
    pub basis: Basis,
    next_save: Duration,
    /// Encoding and syncing take long, so the coordinator leaves them to a thread.
    writer: Option<JoinHandle<bool>>,
    has_failed: bool,
}

impl<'a> Checkpointer<'a> {
    /// Locks the file, and reads it if it exists. A file that is refused stays as it is.
    pub fn open(settings: &'a Checkpoint, verifier: &Verifier<'_>) -> Result<Self, Error> {
        let (store, subject) = (Store::lock(&settings.path)?, Subject::of(verifier));
        let found = store.read()?.map(|bytes| Document::parse(&bytes)?.about(&subject)).transpose();
        let found = found.map_err(|cause| store.refusal(&cause))?;
        if let Some(Err(fault)) =
            found.as_ref().and_then(|found| Some(verifier.check_with_any_colors(&found.solution()?)))
        {
            return Err(store.refusal(&format!("the checkpoint is damaged: {fault}")));
        }
        let seconds = found.as_ref().map_or(0.0, |document| document.seconds);
        let history = found.as_ref().and_then(|document| document.history.clone());
        Ok(Self {
            settings,
            store: Arc::new(store),
            subject,
            runs: found.as_ref().map_or(0, |document| document.runs),
            earlier: Duration::try_from_secs_f64(seconds).unwrap_or_default(),
            history: history.unwrap_or(History { from: seconds, ..History::default() }),
            basis: found.as_ref().map_or(Basis::Checkpoint, Document::basis),
            found,
            unclaimed: Default::default(),
            stored_kernel: None,
            next_save: Duration::ZERO,
            writer: None,
            has_failed: false,
        })
    }

    pub fn solution(&self) -> Option<Solution> {
        self.found.as_ref().and_then(Document::solution)
    }

    /// The bound and the plans' state, in the model's terms.
    pub fn restore<'m>(&mut self, model: &'m Model, searches: bool) -> Option<(Score, SavedState<'m>)> {
        let found = self.found.take()?;
        self.stored_kernel = (!searches).then(|| found.kernel.clone());
        Some(found.restore(model, searches))
    }

    /// Takes back what the plans have left of that state.
    pub fn keep(&mut self, rest: SavedState<'_>) -> Result<(), Error> {
        self.unclaimed = (rest.sections, rest.statistics);
        rest.damage.map_or(Ok(()), |fault| Err(self.store.refusal(&format!("the checkpoint is damaged: {fault}"))))
    }

    pub fn total(&self, elapsed: Duration) -> Duration {
        self.earlier.saturating_add(self.settings.preparation + elapsed)
    }

    /// That of the earlier runs and this one.
    pub fn history(&self, record: &Record, model: &Model) -> History {
        let (run, offset) = (self.runs.saturating_add(1), self.total(Duration::ZERO).as_secs_f64());
        self.history.followed_by(record, run, offset, self.subject.problem, model)
    }

    /// Whether it is time to [`save`](Self::save), and the last save has ended.
    pub fn is_due(&self, elapsed: Duration) -> bool {
        self.store.is_replaceable()
            && self.writer.as_ref().is_none_or(JoinHandle::is_finished)
            && (self.settings.request.swap(false, Ordering::Relaxed) || elapsed >= self.next_save)
    }

    /// Whether a save can be followed by another.
    pub fn can_save_again(&self) -> bool {
        self.store.is_replaceable()
    }

    /// `solution` is the coordinator's best, lifted and checked, if it has one. `basis` has the input's vertices.
    pub fn save(
        &mut self,
        coordinator: &Coordinator<'_>,
        model: &Model,
        (solution, basis): (Option<Solution>, Basis),
        elapsed: Duration,
        flush: Flush,
    ) {
        self.wait();
        log::debug!("saving {} after {:.3} s", self.store.name, elapsed.as_secs_f64());
        let totals = (self.runs.saturating_add(1), self.total(elapsed));
        let (sections, statistics) = self.unclaimed.clone();
        let saved = SavedState { sections, statistics, translation: model, damage: None };
        let history = self.history(coordinator.record(), model);
        let mut document =
            Document::of(coordinator, model, saved, (solution, basis), self.subject.clone(), totals, history);
        document.kernel = self.stored_kernel.clone().unwrap_or(document.kernel);
        let (store, is_quiet) = (self.store.clone(), self.has_failed);
        let write = move || {
            let written = store.replace(&document.encode(), flush);
            if let (Err(cause), false) = (&written, is_quiet) {
                log::warn!("cannot save {}: {cause}; the search goes on, and the last checkpoint stays", store.name);
            }
            written.is_ok()
        };
        self.writer =
            std::thread::Builder::new().spawn(write).inspect_err(|cause| log::warn!("cannot save: {cause}")).ok();
        self.next_save = elapsed.saturating_add(self.settings.interval);
    }

    /// Waits for the last save, and returns a warning if it failed.
    pub fn wait(&mut self) -> Option<String> {
        self.has_failed = self.writer.take().map_or(self.has_failed, |writer| !writer.join().unwrap_or(false));
        self.has_failed.then(|| format!("{} could not be brought up to date", self.store.name))
    }
}

impl Drop for Checkpointer<'_> {
    fn drop(&mut self) {
        self.wait();
    }
}
