//! Solves one of a file's small graphs on the calling thread, and writes its result to memory.

use std::time::Instant;

use super::answer::{Answer, AnswerFormat};
use super::batch::Entry;
use super::constraint_flags::ConstraintFlags;
use super::progress::verdict;
use super::solve_arguments::SolveArguments;
use crate::{Options, Problem, Run};

pub(super) struct QuickSolver<'a> {
    pub problem: Problem,
    pub arguments: &'a SolveArguments,
    pub options: &'a Options,
    pub to_print: Option<AnswerFormat>,
    pub to_save: Option<AnswerFormat>,
}

/// What some graphs add to standard output, the `--output` file and standard error.
#[derive(Default)]
pub(super) struct Texts {
    pub printed: Vec<u8>,
    pub saved: Vec<u8>,
    pub warnings: Vec<String>,
    pub verdicts: Vec<String>,
}

impl Texts {
    pub fn append(&mut self, later: Self) {
        self.printed.extend(later.printed);
        self.saved.extend(later.saved);
        self.warnings.extend(later.warnings);
        self.verdicts.extend(later.verdicts);
    }
}

impl QuickSolver<'_> {
    /// None for a graph that needs the team. So it is after an error, which the team's run then reports in its turn.
    pub fn solve(&self, entry: &Entry) -> Option<Texts> {
        let Self { problem, arguments, options, .. } = *self;
        if arguments.initial.is_some() || arguments.constraints != ConstraintFlags::default() {
            return None;
        }
        let (began, input) = (Instant::now(), entry.instance.input());
        crate::api::check_input(problem, input, options.complement).ok()?;
        let outcome = Run::new(problem, input, options).solve_if_small().ok()??;
        let writer = arguments.writer(entry, options, began.checked_sub(entry.read_time).unwrap_or(began));
        let [printed, saved] = [self.to_print, self.to_save]
            .map(|format| format.map(|format| writer.to_bytes(Answer::Solved(&outcome), format)).unwrap_or_default());
        let verdict = arguments.describes_each().then(|| verdict(&outcome, &entry.instance, &options.constraints));
        Some(Texts { printed, saved, warnings: outcome.warnings, verdicts: Vec::from_iter(verdict) })
    }
}
