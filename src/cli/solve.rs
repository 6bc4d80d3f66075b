//! The solving commands.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::answer::{Answer, AnswerFormat, AnswerWriter};
use super::batch::{self, Batches, Entry};
use super::destination::{Destination, check_is_own};
use super::exit_code::{self, SUCCESS};
use super::input::{self, Instance};
use super::launcher::Launcher;
use super::progress::ProgressDisplay;
use super::quick_solver::{QuickSolver, Texts};
use super::ranks::{self, Ranks, Role};
use super::signals::Signals;
use super::solution_file::SolutionFile;
use super::solve_arguments::SolveArguments;
use super::{allocator, console, report, rescue};
use crate::api::certificate;
use crate::formats::solution;
use crate::{Error, Event, Options, Outcome, Problem, Run, Solution};

/// What lasts from one graph of a file to the next.
struct Job<'a> {
    problem: Problem,
    arguments: &'a SolveArguments,
    options: &'a Options,
    signals: Signals,
    ranks: &'a mut Ranks,
    output: Option<SolutionFile>,
    report: Option<Destination>,
    /// The format of standard output, while that has a reader.
    to_print: Option<AnswerFormat>,
    /// The highest of those of the graphs so far.
    exit_code: u8,
}

/// Returns the exit code.
pub(super) fn run(
    problem: Problem,
    arguments: &SolveArguments,
    launcher: Option<Launcher>,
    began: Instant,
) -> Result<u8, Error> {
    let options = arguments.options();
    let signals = Signals::install(&options);
    let mut ranks = match ranks::join(arguments.mpi, launcher, &signals, &options.cancel)? {
        Role::Leader(ranks) => ranks,
        Role::Finished(exit_code) => return Ok(exit_code),
    };
    let solved = Job::new(problem, arguments, &options, signals, &mut ranks).and_then(|mut job| {
        let solved = job.solve_each(began);
        solved.and(job.output.map_or(Ok(()), SolutionFile::finish)).map(|()| job.exit_code)
    });
    ranks.dismiss(solved.as_ref().map_or_else(exit_code::of, |&code| code));
    solved
}

impl<'a> Job<'a> {
    /// Checks all that can be checked before the input is read.
    fn new(
        problem: Problem,
        arguments: &'a SolveArguments,
        options: &'a Options,
        signals: Signals,
        ranks: &'a mut Ranks,
    ) -> Result<Self, Error> {
        options.resolve(problem)?;
        let [output, checkpoint, report, initial] =
            [&arguments.output, &arguments.checkpoint, &arguments.report, &arguments.initial].map(Option::as_deref);
        let output = output.filter(|&path| path != Path::new("-"));
        let files = || arguments.constraints.files().chain([arguments.file.as_path()]);
        arguments.input.check(problem, &files().chain(initial).collect::<Vec<_>>())?;
        arguments.constraints.check(problem, options.complement)?;
        let inputs = || arguments.input.side_files().chain(files());
        checkpoint.map_or(Ok(()), |own| check_is_own("checkpoint", own, inputs().chain(output)))?;
        report.map_or(Ok(()), |own| check_is_own("report", own, inputs().chain(output).chain(checkpoint)))?;
        if let Some(path) = &arguments.certificate {
            let others = || inputs().chain([output, checkpoint, report, initial].into_iter().flatten());
            certificate::files(path).iter().try_for_each(|own| check_is_own("certificate", own, others()))?;
        }
        let report = report.map(|path| Destination::open(path, initial)).transpose()?;
        let output = output.map(|path| Destination::open(path, inputs())).transpose()?;
        let output = output.map(|destination| SolutionFile::new(destination, arguments.output_format));
        let to_print = Some(match arguments.json {
            true => AnswerFormat::Json,
            false => arguments.output_format.filter(|_| output.is_none()).unwrap_or(AnswerFormat::Dimacs),
        });
        Ok(Self { problem, arguments, options, signals, ranks, output, report, to_print, exit_code: SUCCESS })
    }

    fn solve_each(&mut self, began: Instant) -> Result<(), Error> {
        let (arguments, reading) = (self.arguments, Instant::now());
        let instances = arguments.input.read_for(&arguments.file, self.problem, arguments.verbosity)?;
        let name = instances.name.clone();
        let (mut batches, first) = Batches::new(instances, reading)?;
        if !batches.has_more() {
            return self.solve_entry(first, began, true);
        }
        let for_one = [
            ("checkpoint", &arguments.checkpoint),
            ("report", &arguments.report),
            ("certificate", &arguments.certificate),
        ];
        if let Some((what, _)) = for_one.into_iter().find(|(_, path)| path.is_some()) {
            return Err(Error::input(&name, None, format!("a {what} is for one graph, and the file has several")));
        }
        self.signals.only_cancel();
        let threads = self.options.threads.unwrap_or_else(crate::api::cores);
        let mut batch = vec![first];
        while !batch.is_empty() {
            let (quick, mut ahead) = (self.quick_solver(), Vec::new());
            let read_ahead = || ahead = batches.next(self.options, false);
            let results = batch::spread(&batch, threads, |entry| quick.solve(entry), read_ahead);
            if !self.write_batch(batch, results)? {
                return Ok(());
            }
            batch = if ahead.is_empty() { batches.next(self.options, true) } else { ahead };
        }
        batches.finish()
    }

    fn quick_solver(&self) -> QuickSolver<'a> {
        QuickSolver {
            problem: self.problem,
            arguments: self.arguments,
            options: self.options,
            to_print: self.to_print,
            to_save: self.output.as_ref().map(|output| output.format),
        }
    }

    /// Writes the results in order, and has the team solve the graphs that have none. Says whether more are wanted.
    fn write_batch(&mut self, batch: Vec<Entry>, results: Vec<Option<Texts>>) -> Result<bool, Error> {
        let mut pending = Texts::default();
        for (entry, result) in batch.into_iter().zip(results) {
            let Some(texts) = result else {
                self.write_texts(std::mem::take(&mut pending))?;
                if entry.place.number > 1 && !self.wants_more() {
                    return Ok(false);
                }
                let now = Instant::now();
                let began = now.checked_sub(entry.read_time).unwrap_or(now);
                self.solve_entry(entry, began, false)?;
                continue;
            };
            pending.append(texts);
        }
        self.write_texts(pending).map(|()| self.wants_more())
    }

    fn wants_more(&self) -> bool {
        (self.to_print.is_some() || self.output.is_some()) && !self.options.cancel.0.load(Ordering::Relaxed)
    }

    fn write_texts(&mut self, texts: Texts) -> Result<(), Error> {
        texts.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        self.output.iter_mut().for_each(|output| output.add(&texts.saved));
        let has_file = self.output.as_ref().is_some_and(SolutionFile::is_regular_file);
        let printed = self.print(|out, _| out.write_all(&texts.printed), has_file);
        if !texts.verdicts.is_empty() {
            console::say(texts.verdicts.join("\n"));
        }
        printed
    }

    fn solve_entry(&mut self, mut entry: Entry, began: Instant, is_one: bool) -> Result<(), Error> {
        let reading = Instant::now();
        let constraints = self.arguments.constraints.read(&mut entry.instance, &self.arguments.input)?;
        entry.read_time += reading.elapsed();
        let options = Options { constraints, ..self.options.clone() };
        self.solve_and_write(&self.arguments.writer(&entry, &options, began), is_one)
    }

    /// Each output is written even if another has failed.
    fn solve_and_write(&mut self, writer: &AnswerWriter<'_>, is_one: bool) -> Result<(), Error> {
        let (arguments, instance, options) = (self.arguments, writer.instance, writer.options);
        crate::api::check_input(self.problem, instance.input(), options.complement)?;
        let initial =
            arguments.initial.as_deref().map(|path| self.read_initial(path, instance, options)).transpose()?;
        if let Some(output) = self.output.as_mut().filter(|_| is_one && !arguments.overwrite) {
            output.respect_existing(self.problem, instance.input(), options);
        }
        let mut display = ProgressDisplay::new(
            if is_one { arguments.verbosity.quiet == 0 } else { arguments.describes_each() },
            is_one,
            instance,
            &options.constraints,
            writer.read_time,
        );
        let outcome = self.solve(instance, initial, writer.began.elapsed(), writer, &mut display);
        if let Err(Error::Unsolved(unsolved)) = &outcome {
            self.exit_code = self.exit_code.max(exit_code::of_unsolved(unsolved));
            self.output.iter_mut().for_each(|output| output.conclude_unsolved(unsolved, is_one, writer));
        }
        let has_file = self.output.as_ref().is_some_and(SolutionFile::is_regular_file);
        // The file comes first, since a launcher may kill the process soon after a signal.
        let saved = self.output.take_if(|_| is_one).map_or(Ok(()), SolutionFile::finish);
        let answer = match outcome {
            Ok(ref outcome) => Answer::Solved(outcome),
            Err(Error::Unsolved(ref unsolved)) => Answer::Unsolved(unsolved),
            Err(error) => return Err(error),
        };
        let printed = self.print(|out, format| writer.write(out, answer, format), has_file && saved.is_ok());
        display.summarize(answer, instance, &options.constraints);
        let page = || report::of_run(&arguments.file, writer.result(answer), instance, &answer.run().solution);
        let reported = self.report.as_ref().map_or(Ok(()), |destination| report::save(destination, &page()));
        saved.and(printed).and(reported)
    }

    /// A reader that has gone away wants no answer, unless it went with the terminal.
    fn print(
        &mut self,
        write: impl Fn(&mut dyn Write, AnswerFormat) -> io::Result<()>,
        is_in_file: bool,
    ) -> Result<(), Error> {
        let Some(format) = self.to_print else { return Ok(()) };
        let printed = console::print(|out| write(out, format));
        if matches!(printed, Ok(true)) {
            return Ok(());
        }
        self.to_print = None;
        let has_hung_up = self.signals.has_hung_up();
        if printed.is_ok() && !has_hung_up {
            return Ok(());
        }
        let is_kept = is_in_file || rescue::save(format.extension(), |out| write(out, format));
        if is_kept && has_hung_up { Ok(()) } else { printed.map(drop) }
    }

    /// `spent` counts against the time limit.
    fn solve(
        &mut self,
        instance: &Instance,
        initial: Option<Solution>,
        spent: Duration,
        writer: &AnswerWriter<'_>,
        display: &mut ProgressDisplay,
    ) -> Result<Outcome, Error> {
        let mut options = Options { initial, ..writer.options.clone() };
        for limit in [&mut options.time_limit, &mut options.total_time_limit].into_iter().flatten() {
            *limit = limit.saturating_sub(spent);
        }
        options.checkpoint.iter_mut().for_each(|checkpoint| checkpoint.preparation = spent);
        self.signals.only_cancel();
        let run = Run::new(self.problem, instance.input(), &options).watch(|event| {
            allocator::note_search_began();
            display.show(&event);
            if let Some(output) = &mut self.output {
                let better = if let Event::Improved(outcome) = event { Some(outcome) } else { None };
                output.update(better, options.cancel.0.load(Ordering::Relaxed), writer);
            }
        });
        let outcome = self.ranks.spread(run).solve();
        display.clear();
        self.output.iter_mut().for_each(|output| output.conclude(outcome.as_ref().ok(), writer));
        outcome
    }

    fn read_initial(&self, path: &Path, instance: &Instance, options: &Options) -> Result<Solution, Error> {
        let source = input::open(path)?;
        let name = source.name().to_owned();
        let stored = solution::read(source, self.problem, instance.input(), &options.constraints)?;
        let judged = super::verify::judge(stored, self.problem, instance.input(), options);
        judged.map(|(solution, _)| solution).map_err(|fault| Error::input(&name, None, fault))
    }
}
