//! One search, from the options to the outcome.

use std::sync::LazyLock;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use cpu_time::{ProcessTime, ThreadTime};

#[cfg(feature = "mpi")]
use super::Cluster;
use super::checkpoint::Checkpointer;
use super::model::Model;
use super::reporter::{Reporter, RunContext, Watcher, warn_of_target};
use super::small::{Optimum, is_small};
use super::verify::Verifier;
use super::{Event, Options, Outcome, Progress, certificate};
use crate::runtime::transport::{self, Rank};
use crate::runtime::{Coordinator, Layout, Settings};
use crate::{Error, Input, Problem, SimdLevel, Solution, StoppedBy, Value};
use engine::contract::{Basis, Interrupt, ReductionBudget};
use engine::util::Random;

/// The most of the time limit that goes into reductions.
const REDUCING: f64 = 0.4;
/// If lifting and checking an answer takes longer than this, the search leaves the time for the last one.
const NOTABLE_CHECK: Duration = Duration::from_millis(50);

/// A search that can be watched, or spread over MPI ranks.
///
/// ```
/// use chromaclique::{Event, Graph, Options, Problem, Run};
///
/// let square = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let mut values = Vec::new();
/// let outcome = Run::new(Problem::Color, &square, &Options::default())
///     .watch(|event| {
///         if let Event::Improved(best) = event {
///             values.push(best.value);
///         }
///     })
///     .solve()?;
/// assert_eq!(values.last(), Some(&outcome.value));
/// # Ok::<(), chromaclique::Error>(())
/// ```
#[must_use = "nothing happens until `solve` is called"]
pub struct Run<'a> {
    problem: Problem,
    input: Input<'a>,
    options: &'a Options,
    watcher: Option<Watcher<'a>>,
    #[cfg(feature = "mpi")]
    cluster: Option<&'a mut Cluster>,
}

impl<'a> Run<'a> {
    /// Prepares a search on this process's threads.
    pub fn new(problem: Problem, input: impl Into<Input<'a>>, options: &'a Options) -> Self {
        Self {
            problem,
            input: input.into(),
            options,
            watcher: None,
            #[cfg(feature = "mpi")]
            cluster: None,
        }
    }

    /// Has `watcher` called on the calling thread as the search goes on. It should be quick, since that
    /// thread also coordinates the workers.
    pub fn watch(mut self, watcher: impl FnMut(Event<'_>) + 'a) -> Self {
        self.watcher = Some(Box::new(watcher));
        self
    }

    /// Spreads the search over a cluster. This is for rank 0; the others call [`Cluster::serve`].
    #[cfg(feature = "mpi")]
    pub fn on(mut self, cluster: &'a mut Cluster) -> Self {
        self.cluster = Some(cluster);
        self
    }

    /// Searches until a limit, the target or a proof ends the run.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for options that do not fit the problem, the graph or the processor,
    /// [`Error::InvalidSolution`] for a wrong initial solution, [`Error::Input`] for a checkpoint that is
    /// refused, [`Error::Unsolved`] if no coloring that meets the constraints is found, and [`Error::Worker`] if a
    /// worker panics.
    pub fn solve(self) -> Result<Outcome, Error> {
        let (input, options) = (self.input, self.options);
        let Some(path) = &options.certificate else { return self.search() };
        certificate::check_path(path)?;
        let mut result = self.search();
        match &mut result {
            Ok(outcome) => certificate::add_to(outcome, path, input, options),
            Err(Error::Unsolved(unsolved)) => certificate::add_to(&mut unsolved.run, path, input, options),
            Err(_) => {}
        }
        result
    }

    fn search(mut self) -> Result<Outcome, Error> {
        let (began, processor_time, options) = (Instant::now(), ProcessTime::now(), self.options);
        if let Some(outcome) = self.solve_if_small()? {
            return Ok(outcome);
        }
        let (chosen, params) = options.resolve(self.problem)?;
        let level = options.simd.require()?;
        let (layout, mut warnings) = self.layout(cores)?;
        warnings.extend(self.problem_warnings());
        let verifier = Verifier::new(self.problem, self.input, options)?;
        warnings.extend(verifier.constrained.iter().flat_map(|constrained| constrained.warnings.clone()));
        let open = |checkpoint| Checkpointer::open(checkpoint, &verifier);
        let mut checkpointer = options.checkpoint.as_ref().map(open).transpose()?;
        let (runs, earlier) =
            checkpointer.as_ref().map_or((0, Duration::ZERO), |checkpointer| (checkpointer.runs, checkpointer.earlier));
        let horizon = options.total_time_limit.map(|total| total.saturating_sub(earlier));
        let time_limit = options.time_limit.into_iter().chain(horizon).min();

        // Strategies that the user has chosen get the whole problem, so that the result is their own.
        let reduces = chosen.is_empty() || options.strategies.iter().any(|name| name == "exact");
        let limit = time_limit.filter(|_| options.max_steps.is_none());
        let deadline = limit.and_then(|limit| began.checked_add(limit.mul_f64(REDUCING)));
        let budget = reduces.then(|| ReductionBudget::new(deadline, Some(&options.cancel.0)));
        let end = time_limit.and_then(|limit| began.checked_add(limit));
        let interrupt =
            Interrupt { deadline: end, cancel: Some(&options.cancel.0) }.unless_small(self.input.labels().len());
        let initial = self.initial(&verifier, checkpointer.as_ref().and_then(Checkpointer::solution))?;
        let model = match &verifier.constrained {
            Some(constrained) => Model::constrained(constrained, initial, budget, interrupt)?,
            None => Model::new(self.problem, self.input, options.complement, initial, budget, interrupt)?,
        };
        let problem = model.instance.problem();
        if !interrupt.is_due()
            && let Some((name, why)) =
                chosen.iter().find_map(|&id| Some((problem.strategies()[id].name, problem.refusal(id)?)))
        {
            return Err(Error::Usage(format!("`{name}` cannot run on this input: {why}")));
        }
        let mut opening = model.opening(&*problem, &chosen, interrupt);
        let searches = !interrupt.is_due() && !model.is_first_fit;
        let (bound, mut saved) =
            checkpointer.as_mut().and_then(|checkpointer| checkpointer.restore(&model, searches)).unzip();
        if let Some(bound) = bound.filter(|&bound| bound < opening.bound) {
            (opening.bound, opening.basis) = (bound, Basis::Checkpoint);
        }
        // A checkpoint is the team's, but for these two problems the team can seldom prove what it finds.
        if checkpointer.is_some()
            && matches!(self.problem, Problem::SumColor | Problem::Diversity)
            && is_small(self.input, options)
            && let Some(optimum) = Optimum::find(&verifier, options, began)?
        {
            (opening.bound, opening.basis) = (model.score(optimum.value), Basis::Search);
        }
        let constraints = &options.constraints;
        let takes_any = (constraints.color_count().is_some() && constraints.minimize.is_none()).then_some(model.cutoff);
        let settings = Settings {
            // A resumed run must not repeat the moves of an earlier one.
            seed: if runs == 0 { options.seed } else { Random::new(options.seed, runs).fork().bits() },
            opening,
            chosen,
            params,
            target: options.target.map(|target| model.score(target).max(model.cutoff)).or(takes_any),
            cutoff: model.cutoff,
            time_limit,
            horizon: horizon.filter(|_| checkpointer.is_some()),
            max_steps: options.max_steps,
            cooperation: options.cooperation,
            layout,
        };

        let mut coordinator = if searches {
            Coordinator::new(&*problem, &settings, saved.as_mut(), began.elapsed())
        } else {
            let reason = match () {
                () if options.cancel.0.load(Ordering::Relaxed) => StoppedBy::Signal,
                () if interrupt.is_due() => StoppedBy::Time,
                () => StoppedBy::Finished,
            };
            Coordinator::without_search(&*problem, &settings, reason, began.elapsed())
        };
        checkpointer.iter_mut().zip(saved).try_for_each(|(checkpointer, rest)| checkpointer.keep(rest))?;
        let rank = Rank { problem: &*problem, settings: &settings, level, number: 0, began, cancel: &options.cancel.0 };
        let run = RunContext {
            verifier: &verifier,
            target: options.target,
            #[cfg(feature = "mpi")]
            is_launched: self.cluster.is_some(),
            #[cfg(not(feature = "mpi"))]
            is_launched: false,
            model: &model,
            rank,
            processor_time,
        };
        let watcher = self.watcher.take().map(|watcher| watcher as Watcher<'_>);
        let mut reporter = Reporter::new(run, watcher, checkpointer, warnings);
        reporter.watch(&coordinator);
        if reporter.checking > NOTABLE_CHECK {
            coordinator.reserve(2 * reporter.checking);
        }
        let mut remote_seconds = 0.0;
        if coordinator.stopped_by().is_none() {
            #[cfg(feature = "mpi")]
            let link = self
                .cluster
                .map(|cluster| cluster.begin_run(&model.instance, &settings, options.simd, began.elapsed()))
                .transpose()?;
            #[cfg(not(feature = "mpi"))]
            let link = None;
            remote_seconds =
                transport::lead(rank, &mut coordinator, link, &mut |coordinator| reporter.watch(coordinator));
        }
        let mut outcome = reporter.conclude(&coordinator)?;
        outcome.cpu_time += Duration::try_from_secs_f64(remote_seconds).unwrap_or_default();
        Ok(outcome)
    }

    /// The outcome, if the input is small and an exact search on this thread ends at once.
    pub(crate) fn solve_if_small(&mut self) -> Result<Option<Outcome>, Error> {
        // Counting the cores takes longer than most of these searches, and here the number is only reported.
        static CORES: LazyLock<usize> = LazyLock::new(cores);
        let options = self.options;
        if !is_small(self.input, options) || options.checkpoint.is_some() {
            return Ok(None);
        }
        options.resolve(self.problem)?;
        let (simd, (layout, _)) = (SimdLevel::of(options.simd.require()?), self.layout(|| *CORES)?);
        let (began, processor_time) = (Instant::now(), ThreadTime::now());
        let verifier = Verifier::new(self.problem, self.input, options)?;
        let initial = self.initial(&verifier, None)?;
        let Some(optimum) = Optimum::find(&verifier, options, began)? else { return Ok(None) };
        let times = [began.elapsed(), processor_time.elapsed()];
        let mut outcome = optimum.outcome(self.problem, initial, (&layout, simd), times, self.problem_warnings());
        let Outcome { elapsed, value, bound, steps, .. } = outcome;
        if let Some(watcher) = &mut self.watcher {
            watcher(Event::Improved(&outcome));
            watcher(Event::Progress(&Progress { elapsed, value, bound, steps, status: String::new() }));
        }
        outcome.warnings.extend(options.target.and_then(|target| warn_of_target(self.problem, target, value, false)));
        Ok(Some(outcome))
    }

    fn problem_warnings(&self) -> Vec<String> {
        self.input.graph().map(|graph| graph.problem_warnings(self.problem)).unwrap_or_default()
    }

    /// The better of the caller's first solution and a checkpoint's.
    fn initial(&self, verifier: &Verifier<'_>, saved: Option<Solution>) -> Result<Option<(Value, Solution)>, Error> {
        let invalid = |fault| Error::InvalidSolution(format!("the initial solution is not valid: {fault}"));
        let given = self.options.initial.clone().map(|solution| Ok((verifier.check(&solution)?, solution)));
        let saved = saved.map(|solution| Ok((verifier.check_with_any_colors(&solution)?, solution)));
        let mut both = given.into_iter().chain(saved).collect::<Result<Vec<_>, String>>().map_err(invalid)?;
        both.sort_by_key(|&(value, _)| value);
        Ok(if self.problem.is_minimized() { both.into_iter().next() } else { both.pop() })
    }

    /// The workers on each rank, and any warnings about that.
    fn layout(&self, cores: fn() -> usize) -> Result<(Layout, Vec<String>), Error> {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &self.cluster {
            return cluster.layout(self.options);
        }
        Ok((Layout(vec![self.options.threads.unwrap_or_else(cores)]), Vec::new()))
    }
}

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
