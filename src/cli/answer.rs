//! An outcome as text, as CSV or as the JSON object.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::input::{InputFlags, Instance};
use crate::api::json::{GraphIdentity, RunResult};
use crate::formats::cell::Guard;
use crate::formats::solution;
use crate::{Options, Outcome};

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum AnswerFormat {
    /// The DIMACS solution format
    #[value(alias = "text")]
    Dimacs,
    /// A row for each vertex
    Csv,
    /// The object that --json prints
    Json,
}

impl AnswerFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Dimacs => "sol",
            Self::Csv => "csv",
            Self::Json => "json",
        }
    }
}

/// Holds what the output needs besides the outcome.
pub(super) struct AnswerWriter<'a> {
    pub instance: &'a Instance,
    pub options: &'a Options,
    pub flags: &'a InputFlags,
    pub guard: Guard,
    /// When the process started, or the last graph was done.
    pub began: Instant,
    pub read_time: Duration,
    pub identity: OnceCell<GraphIdentity>,
}

impl AnswerWriter<'_> {
    pub fn write(&self, out: &mut dyn Write, outcome: &Outcome, format: AnswerFormat) -> io::Result<()> {
        let input = self.instance.input();
        match format {
            AnswerFormat::Dimacs => solution::write(out, outcome.problem, input, outcome.value, &outcome.solution),
            AnswerFormat::Csv => solution::write_csv(out, outcome.problem, input, &outcome.solution, self.guard),
            AnswerFormat::Json => {
                serde_json::to_writer(&mut *out, &self.result(outcome))?;
                writeln!(out)
            }
        }
    }

    /// The library's result, with what only the command knows: its flags for weights, and the time that reading took.
    pub fn result(&self, outcome: &Outcome) -> RunResult {
        let input = self.instance.input();
        let graph = self.identity.get_or_init(|| GraphIdentity::of(input)).clone();
        let mut result = RunResult::new(outcome, input, graph, self.options);
        result.seconds.read = self.read_time.as_secs_f64();
        result.seconds.total = self.began.elapsed().as_secs_f64();
        result.options.weights = self.flags.weights.to_possible_value().expect("none is hidden").get_name().into();
        result.options.weights_file = self.flags.weights_file.as_ref().map(|path| path.display().to_string());
        result
    }
}
