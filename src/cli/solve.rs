//! The solving commands.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::answer::{AnswerFormat, AnswerWriter};
use super::console;
use super::destination::Destination;
use super::input::{self, Instance};
use super::launcher::{self, Launcher};
use super::progress::ProgressDisplay;
use super::report;
use super::signals::Signals;
use super::solution_file::SolutionFile;
use super::solve_arguments::{MpiMode, SolveArguments};
use crate::formats::solution;
use crate::{Error, Event, Options, Outcome, Problem, Run, Solution};

/// What lasts from one graph of a file to the next.
struct Job<'a> {
    problem: Problem,
    arguments: &'a SolveArguments,
    options: Options,
    signals: Signals,
    output: Option<SolutionFile>,
    report: Option<Destination>,
    #[cfg(feature = "mpi")]
    cluster: Option<crate::Cluster>,
}

pub(super) fn run(
    problem: Problem,
    arguments: &SolveArguments,
    launcher: Option<Launcher>,
    began: Instant,
) -> Result<(), Error> {
    let options = arguments.options();
    let signals = Signals::install(&options);
    // Every rank finds the same fault in a launch, and rank 0 tells it.
    let follower = arguments.mpi != MpiMode::Off && launcher.as_ref().is_some_and(|launcher| launcher.rank > 0);
    let refuse = |error| if follower { Ok(()) } else { Err(error) };
    #[cfg_attr(not(feature = "mpi"), expect(unused_variables, reason = "without the feature it is never true"))]
    let wants_mpi = match launcher::wants_mpi(arguments.mpi, launcher.as_ref()) {
        Ok(wanted) => wanted,
        Err(error) => return refuse(error),
    };
    #[cfg(feature = "mpi")]
    let cluster = match wants_mpi.then(crate::Cluster::join).transpose()? {
        Some(cluster) => match launcher.as_ref().map_or(Ok(()), |launcher| launcher.check_world(cluster.size())) {
            Err(error) => return refuse(error),
            Ok(()) if cluster.rank() == 0 => Some(cluster),
            Ok(()) => {
                signals.only_cancel();
                return cluster.serve(&options.cancel);
            }
        },
        None => None,
    };

    options.resolve(problem)?;
    let files: Vec<&Path> = [&arguments.file].into_iter().chain(&arguments.initial).map(AsRef::as_ref).collect();
    arguments.input.check(problem, &files)?;
    let inputs = || arguments.input.side_files().chain([arguments.file.as_path()]);
    let absolute = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let (checkpoint, report) = (arguments.checkpoint.as_deref(), arguments.report.as_deref());
    for (what, own, other) in [("checkpoint", checkpoint, None), ("report", report, checkpoint)] {
        let mut others = inputs().chain(arguments.output.as_deref()).chain(other).chain([Path::new("-")]);
        if let Some(own) = own.filter(|&own| others.any(|other| absolute(other) == absolute(own))) {
            return Err(Error::input(&own.display().to_string(), None, format!("the {what} needs a file of its own")));
        }
    }
    let report =
        report.map(|path| Destination::open(path, inputs().chain(arguments.initial.as_deref()))).transpose()?;
    let destination = arguments
        .output
        .as_deref()
        .filter(|&path| path != Path::new("-"))
        .map(|path| Destination::open(path, inputs()));
    let mut job = Job {
        problem,
        arguments,
        options,
        signals,
        output: destination.transpose()?.map(|destination| SolutionFile::new(destination, arguments.output_format)),
        report,
        #[cfg(feature = "mpi")]
        cluster,
    };
    let solved = job.solve_each(began);
    solved.and(job.output.take().map_or(Ok(()), SolutionFile::finish))
}

impl Job<'_> {
    fn solve_each(&mut self, mut began: Instant) -> Result<(), Error> {
        let arguments = self.arguments;
        let mut reading = Instant::now();
        let mut instances = arguments.input.read_for(&arguments.file, self.problem, arguments.verbosity)?;
        let mut next = Some(instances.first()?);
        let is_one = !instances.has_more();
        let for_one = [("checkpoint", &arguments.checkpoint), ("report", &arguments.report)];
        if let Some((what, _)) = for_one.into_iter().find(|(_, path)| !is_one && path.is_some()) {
            return Err(Error::input(
                &instances.name,
                None,
                format!("a {what} is for one graph, and the file has several"),
            ));
        }
        let to_print = arguments.output_format.filter(|_| self.output.is_none()).unwrap_or(AnswerFormat::Dimacs);
        let to_print = if arguments.json { AnswerFormat::Json } else { to_print };
        let mut has_reader = true;
        while let Some(instance) = next {
            let read_time = reading.elapsed();
            crate::api::check_input(self.problem, instance.input(), self.options.complement)?;
            let initial = arguments.initial.as_deref().map(|path| self.read_initial(path, &instance)).transpose()?;
            if let Some(output) = self.output.as_mut().filter(|_| is_one && !arguments.overwrite) {
                output.respect_existing(self.problem, instance.input(), self.options.complement);
            }
            let options = self.options.clone();
            let writer = AnswerWriter {
                instance: &instance,
                options: &options,
                flags: &arguments.input,
                began,
                read_time,
                identity: Default::default(),
            };
            let mut display = ProgressDisplay::new(arguments.verbosity.quiet == 0, is_one, &instance, read_time);
            let outcome = self.solve(&instance, initial, began.elapsed(), &writer, &mut display);
            // The file comes first, since a launcher may kill the process soon after a signal.
            let saved = self.output.take_if(|_| is_one).map_or(Ok(()), SolutionFile::finish);
            let outcome = outcome?;
            has_reader = has_reader && console::print(|out| writer.write(out, &outcome, to_print))?;
            display.summarize(&outcome, &instance);
            if let Some(destination) = &self.report {
                report::save(
                    destination,
                    &report::of_run(&arguments.file, writer.result(&outcome), &instance, &outcome.solution),
                )?;
            }
            saved?;
            (began, reading) = (Instant::now(), Instant::now());
            let goes_on = (has_reader || self.output.is_some()) && !self.options.cancel.0.load(Ordering::Relaxed);
            next = if goes_on { instances.next()? } else { None };
        }
        Ok(())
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
        let mut options = Options { initial, ..self.options.clone() };
        for limit in [&mut options.time_limit, &mut options.total_time_limit].into_iter().flatten() {
            *limit = limit.saturating_sub(spent);
        }
        options.checkpoint.iter_mut().for_each(|checkpoint| checkpoint.preparation = spent);
        let run = Run::new(self.problem, instance.input(), &options).watch(|event| {
            self.signals.only_cancel();
            display.show(&event);
            if let Some(output) = &mut self.output {
                let better = if let Event::Improved(outcome) = event { Some(outcome) } else { None };
                output.update(better, options.cancel.0.load(Ordering::Relaxed), writer);
            }
        });
        #[cfg(feature = "mpi")]
        let run = match &mut self.cluster {
            Some(cluster) => run.on(cluster),
            None => run,
        };
        let outcome = run.solve();
        display.clear();
        self.output.iter_mut().for_each(|output| output.conclude(outcome.as_ref().ok(), writer));
        outcome
    }

    fn read_initial(&self, path: &Path, instance: &Instance) -> Result<Solution, Error> {
        let source = input::open(path)?;
        let name = source.name().to_owned();
        let stored = solution::read(source, self.problem, instance.input())?;
        let judged = super::verify::judge(stored, self.problem, instance.input(), self.options.complement);
        judged.map(|(solution, _)| solution).map_err(|fault| Error::input(&name, None, fault))
    }
}
