//! How to run a search.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Checkpoint;
use crate::{Constraints, Error, Problem, SimdLevel, Solution, Value};
use engine::contract::{Params, StrategyId};

/// More threads than any machine has cores, and few enough to start.
const MAX_THREADS: usize = 4096;

/// The settings of a search. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Wall time from the call. Default: 10 s.
    pub time_limit: Option<Duration>,
    /// The same, summed over all the runs of a [`checkpoint`](Self::checkpoint). Both limits apply.
    pub total_time_limit: Option<Duration>,
    /// Stop at a value this good.
    pub target: Option<Value>,
    /// Total search steps. With the same seed and number of workers, a run that the time limit does not
    /// cut short then gives the same result on every machine, transport and SIMD level.
    pub max_steps: Option<u64>,
    /// Default: 1.
    pub seed: u64,
    /// Workers in each process. Default: the cores that it may use.
    pub threads: Option<usize>,
    /// The strategies to run, by name. Default: none, which means the adaptive portfolio.
    pub strategies: Vec<String>,
    /// Strategies' parameters, such as `amts.depth`, with their values as text.
    pub params: BTreeMap<String, String>,
    /// Whether the workers share what they find. Default: they do.
    pub cooperation: bool,
    /// The instruction set.
    pub simd: SimdLevel,
    /// Solve the problem on the graph's complement.
    pub complement: bool,
    /// What a coloring has to satisfy besides its edges. Default: nothing.
    pub constraints: Constraints,
    /// A valid solution to start from.
    pub initial: Option<Solution>,
    /// Saves the search, and resumes it.
    pub checkpoint: Option<Checkpoint>,
    /// Where to write evidence for the bound, which [`verify_certificate`](crate::verify_certificate) checks. A formula and
    /// its proof go beside it, with `.cnf` and `.lrat` or `.opb` and `.pbp` after this name. That follows the search, and may
    /// take the time limit again. If there is none, a warning says why.
    pub certificate: Option<PathBuf>,
    /// Stops the search from another thread.
    pub cancel: Cancel,
    /// Leaves even a small input to the team.
    pub(crate) team_only: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            time_limit: Some(Duration::from_secs(10)),
            total_time_limit: None,
            target: None,
            max_steps: None,
            seed: 1,
            threads: None,
            strategies: Vec::new(),
            params: BTreeMap::new(),
            cooperation: true,
            simd: SimdLevel::Auto,
            complement: false,
            constraints: Constraints::default(),
            initial: None,
            checkpoint: None,
            certificate: None,
            cancel: Cancel::default(),
            team_only: false,
        }
    }
}

impl Options {
    /// Checks what can be checked without the graph, and looks up the strategies and parameters.
    pub(crate) fn resolve(&self, problem: Problem) -> Result<(Vec<StrategyId>, Params), Error> {
        check_threads(self.threads)?;
        let specs = problem.strategies();
        let unknown = |kind: &str, name: &str, known: Vec<&str>| {
            Error::Usage(format!("`{problem}` has no {kind} `{name}`; it has {}", known.join(", ")))
        };
        let mut chosen = Vec::new();
        for name in &self.strategies {
            let strategy = specs.iter().position(|spec| spec.name == name);
            chosen
                .push(strategy.ok_or_else(|| unknown("strategy", name, specs.iter().map(|spec| spec.name).collect()))?);
        }
        chosen.sort_unstable();
        chosen.dedup();
        let (declared, mut params) = (specs.iter().flat_map(|spec| spec.params), Params::default());
        for (name, text) in &self.params {
            let param = declared.clone().find(|param| param.name == name);
            let param =
                param.ok_or_else(|| unknown("parameter", name, declared.clone().map(|param| param.name).collect()))?;
            params.set(param, text).map_err(Error::Usage)?;
        }
        Ok((chosen, params))
    }
}

pub(super) fn check_threads(threads: Option<usize>) -> Result<(), Error> {
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(Error::Usage(format!("the number of threads must be from 1 to {MAX_THREADS}")));
    }
    Ok(())
}

/// A flag that stops a search, which then returns its best answer. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(crate) Arc<AtomicBool>);

impl Cancel {
    /// Stops every search that has this flag, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
