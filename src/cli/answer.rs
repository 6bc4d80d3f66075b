//! An outcome as text, as CSV or as the JSON object.

use std::cell::OnceCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::batch::Place;
use super::constraint_flags::ConstraintFlags;
use super::input::{InputFlags, Instance};
use crate::api::json::{GraphIdentity, RunResult};
use crate::formats::cell::Guard;
use crate::formats::solution::Writer;
use crate::{Options, Outcome, Unsolved};

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum AnswerFormat {
    /// The DIMACS solution format
    #[value(alias = "text")]
    Dimacs,
    /// A row for each vertex
    Csv,
    /// The object that --json prints
    Json,
    /// A line for each graph: its number, vertices, edges, value, bound, and the graph if it came as graph6
    Summary,
}

impl AnswerFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Dimacs => "sol",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Summary => "tsv",
        }
    }
}

/// What a search has come to.
#[derive(Clone, Copy)]
pub(super) enum Answer<'a> {
    Solved(&'a Outcome),
    Unsolved(&'a Unsolved),
}

impl<'a> Answer<'a> {
    /// Its times, steps and warnings. Without a solution, its value means nothing.
    pub fn run(self) -> &'a Outcome {
        match self {
            Self::Solved(outcome) => outcome,
            Self::Unsolved(unsolved) => &unsolved.run,
        }
    }
}

/// Holds what the output needs besides the outcome.
pub(super) struct AnswerWriter<'a> {
    pub instance: &'a Instance,
    pub place: &'a Place,
    pub options: &'a Options,
    pub flags: &'a InputFlags,
    pub constraint_flags: &'a ConstraintFlags,
    pub guard: Guard,
    /// When the process started, or the last graph was done.
    pub began: Instant,
    pub read_time: Duration,
    pub identity: OnceCell<GraphIdentity>,
}

impl AnswerWriter<'_> {
    pub fn write(&self, out: &mut dyn Write, answer: Answer<'_>, format: AnswerFormat) -> io::Result<()> {
        let writer = || Writer::new(answer.run().problem, self.instance.input(), &self.options.constraints);
        match (format, answer) {
            (AnswerFormat::Dimacs, Answer::Solved(outcome)) => {
                writer().dimacs(out, outcome.value, &outcome.solution, &outcome.conflicts)
            }
            (AnswerFormat::Dimacs, Answer::Unsolved(unsolved)) => Writer::dimacs_unsolved(out, unsolved.status()),
            (AnswerFormat::Csv, Answer::Solved(outcome)) => writer().csv(out, outcome, self.guard),
            (AnswerFormat::Csv, Answer::Unsolved(_)) => writer().csv_header(out),
            (AnswerFormat::Json, _) => {
                serde_json::to_writer(&mut *out, &self.result(answer))?;
                writeln!(out)
            }
            (AnswerFormat::Summary, _) => self.summary(out, answer),
        }
    }

    fn summary(&self, out: &mut dyn Write, answer: Answer<'_>) -> io::Result<()> {
        let (vertices, edges) = self.instance.input().counts();
        let (value, bound): (&dyn Display, _) = match answer {
            Answer::Solved(outcome) => (&outcome.value, outcome.bound),
            Answer::Unsolved(unsolved) => (&unsolved.status(), unsolved.bound),
        };
        let bound = bound.as_ref().map_or(&"none" as &dyn Display, |bound| bound);
        write!(out, "{}\t{vertices}\t{edges}\t{value}\t{bound}", self.place.number)?;
        if !self.place.line.is_empty() {
            out.write_all(b"\t").and_then(|()| out.write_all(&self.place.line))?;
        }
        writeln!(out)
    }

    pub fn to_bytes(&self, answer: Answer<'_>, format: AnswerFormat) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(64);
        self.write(&mut bytes, answer, format).expect("memory takes any bytes");
        bytes
    }

    /// The library's result, with what only the command knows: its flags and files, and the time that reading took.
    pub fn result(&self, answer: Answer<'_>) -> RunResult {
        let input = self.instance.input();
        let graph = self.identity.get_or_init(|| GraphIdentity::of(input)).clone();
        let mut result = match answer {
            Answer::Solved(outcome) => RunResult::new(outcome, input, graph, self.options),
            Answer::Unsolved(unsolved) => RunResult::unsolved(unsolved, input, graph, self.options),
        };
        result.options.constraints.iter_mut().for_each(|recorded| self.constraint_flags.record(recorded));
        result.seconds.read = self.read_time.as_secs_f64();
        result.seconds.total = self.began.elapsed().as_secs_f64();
        result.options.weights = self.flags.weights.to_possible_value().expect("none is hidden").get_name().into();
        result.options.weights_file = self.flags.weights_file.as_ref().map(|path| path.display().to_string());
        result
    }
}
