//! The `--output` file, which always holds whole, verified solutions: one for each graph of the input.

use std::path::Path;
use std::time::Instant;

use super::answer::{Answer, AnswerFormat, AnswerWriter};
use super::destination::Destination;
use crate::formats::{Source, solution};
use crate::output_path::Flush;
use crate::{Error, Input, Options, Outcome, Problem, Unsolved, Value};

/// After a write, the next one waits this many times as long as it took.
const PAUSE_FACTOR: u32 = 20;

pub(super) struct SolutionFile {
    destination: Destination,
    pub format: AnswerFormat,
    /// The value of a valid solution that was there before.
    existing: Option<Value>,
    /// Whether it holds anything that a result without a solution may not replace.
    is_in_use: bool,
    /// The results of the graphs that are finished, and the best for the one that is not.
    finished: Vec<u8>,
    unwritten: Option<Outcome>,
    next_write: Instant,
    has_warned: bool,
}

impl SolutionFile {
    pub fn new(destination: Destination, format: Option<AnswerFormat>) -> Self {
        let format = format.unwrap_or(match destination.extension.as_str() {
            "json" | "jsonl" => AnswerFormat::Json,
            "csv" => AnswerFormat::Csv,
            _ => AnswerFormat::Dimacs,
        });
        let (finished, next_write) = (Vec::new(), Instant::now());
        Self {
            destination,
            format,
            existing: None,
            is_in_use: false,
            finished,
            unwritten: None,
            next_write,
            has_warned: false,
        }
    }

    /// Anything else gets only the final answer.
    pub fn is_regular_file(&self) -> bool {
        self.destination.file().is_some()
    }

    /// Keeps a valid solution that is already there, until the search does as well.
    pub fn respect_existing(&mut self, problem: Problem, input: Input<'_>, options: &Options) {
        let source = self.destination.file().and_then(|file| Source::open(file).ok());
        self.is_in_use = source
            .as_ref()
            .is_some_and(|source| !source.head().is_empty() && solution::refuse_unsolved(source).is_ok());
        let stored = source.and_then(|source| solution::read(source, problem, input, &options.constraints).ok());
        self.existing = stored
            .and_then(|stored| super::verify::judge(stored, problem, input, options).ok())
            .map(|(_, value)| value);
    }

    fn better_existing(&self, outcome: &Outcome) -> Option<Value> {
        self.existing.filter(|&existing| {
            if outcome.problem.is_minimized() { existing < outcome.value } else { existing > outcome.value }
        })
    }

    /// Takes a better outcome, if there is one, and writes the latest unless a write was just made and it can wait.
    pub fn update(&mut self, better: Option<&Outcome>, is_urgent: bool, writer: &AnswerWriter) {
        if let Some(outcome) = better.filter(|outcome| self.better_existing(outcome).is_none()) {
            self.unwritten = Some(outcome.clone());
        }
        let began = Instant::now();
        let Some(outcome) =
            self.unwritten.as_ref().filter(|_| self.is_regular_file() && (is_urgent || began >= self.next_write))
        else {
            return;
        };
        let written = self.destination.write(Flush::Never, |out| {
            out.write_all(&self.finished)?;
            writer.write(out, Answer::Solved(outcome), self.format)
        });
        match written {
            Ok(()) => self.unwritten = None,
            Err(error) if !std::mem::replace(&mut self.has_warned, true) => log::warn!("{error}"),
            Err(_) => {}
        }
        self.next_write = Instant::now() + PAUSE_FACTOR * began.elapsed();
    }

    /// Takes a graph's final outcome, or after a failed run the last one that was seen.
    pub fn conclude(&mut self, outcome: Option<&Outcome>, writer: &AnswerWriter) {
        let unwritten = self.unwritten.take();
        let Some(outcome) = outcome.or(unwritten.as_ref()) else { return };
        match self.better_existing(outcome) {
            Some(existing) => {
                let name = &self.destination.name;
                log::warn!("kept {name}, which holds a better solution ({existing}); --overwrite replaces it");
            }
            None => self.add(&writer.to_bytes(Answer::Solved(outcome), self.format)),
        }
    }

    /// Takes a graph's result that has no solution. A file for one graph gets it only as JSON, or to replace what it held.
    pub fn conclude_unsolved(&mut self, unsolved: &Unsolved, is_one: bool, writer: &AnswerWriter) {
        let name = &self.destination.name;
        if let Some(existing) = self.existing {
            log::warn!("kept {name}, which holds a valid solution ({existing}); --initial starts from it");
        } else if self.is_in_use {
            log::warn!("left {name} as it was, since this run has no solution; --overwrite replaces it");
        } else if !is_one
            || matches!(self.format, AnswerFormat::Json)
            || self.destination.file().is_none_or(Path::exists)
        {
            self.add(&writer.to_bytes(Answer::Unsolved(unsolved), self.format));
        }
    }

    /// Takes a graph's final result, in the file's format.
    pub fn add(&mut self, result: &[u8]) {
        self.finished.extend_from_slice(result);
    }

    /// Writes the results that are final.
    pub fn finish(self) -> Result<(), Error> {
        if self.finished.is_empty() {
            Ok(())
        } else {
            self.destination.write(Flush::AfterRename, |out| out.write_all(&self.finished))
        }
    }
}
