//! Solving and verifying.

use chromaclique::{Error, Event, Options, Outcome, Problem, Run, Solution, Unsolved};
use clap::ValueEnum;
use pyo3::exceptions::{PyBaseException, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::caller::Caller;
use crate::convert::{Number, exception};
use crate::input::Input;
use crate::options::Numbered;

/// What Python makes a `Result` of. It goes there as a dict.
#[derive(IntoPyObject)]
pub struct Answer {
    status: &'static str,
    value: Option<Number>,
    bound: Option<Number>,
    /// A solution that is no coloring is one class.
    classes: Option<Vec<Vec<usize>>>,
    conflicts: Vec<(usize, usize, Number)>,
    warnings: Vec<String>,
    json: String,
}

impl Answer {
    fn solved(outcome: &Outcome, input: &Input, options: &Options) -> Self {
        let classes = match &outcome.solution {
            Solution::Vertices(vertices) => Some(vec![vertices.clone()]),
            Solution::Classes(classes) => Some(classes.clone()),
            _ => None,
        };
        Self {
            status: if outcome.optimal { "optimal" } else { "feasible" },
            value: Some(Number(outcome.value)),
            bound: outcome.bound.map(Number),
            classes,
            conflicts: outcome.conflicts.iter().map(|each| (each.items.0, each.items.1, Number(each.weight))).collect(),
            warnings: outcome.warnings.clone(),
            json: outcome.to_json(input.0.input(), options),
        }
    }

    fn unsolved(unsolved: &Unsolved, input: &Input, options: &Options) -> Self {
        Self {
            status: if unsolved.infeasible { "infeasible" } else { "unknown" },
            value: None,
            bound: unsolved.bound.map(Number),
            classes: None,
            conflicts: Vec::new(),
            warnings: unsolved.warnings().to_vec(),
            json: unsolved.to_json(input.0.input(), options),
        }
    }
}

fn problem(name: &str) -> PyResult<Problem> {
    let problem = Problem::value_variants().iter().find(|problem| problem.to_string() == name);
    problem.copied().ok_or_else(|| PyValueError::new_err(format!("there is no problem {name:?}")))
}

/// Returns the answer, and the exception that cut the search short, if any did.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    problem: &str,
    input: &Input,
    options: &Bound<'_, PyDict>,
    callback: Option<Py<PyAny>>,
    is_cancelled: Option<Py<PyAny>>,
) -> PyResult<(Answer, Option<Py<PyBaseException>>)> {
    let (problem, options, is_watched) =
        (self::problem(problem)?, crate::options::options(options)?, callback.is_some());
    let mut caller = Caller::new(callback, is_cancelled, &options.cancel);
    let search = |report: &mut dyn FnMut(Option<Answer>)| {
        let watch = |event: Event<'_>| match event {
            Event::Improved(outcome) if is_watched => report(Some(Answer::solved(outcome, input, &options))),
            _ => report(None),
        };
        match Run::new(problem, input.0.input(), &options).watch(watch).solve() {
            Ok(outcome) => Ok(Answer::solved(&outcome, input, &options)),
            Err(Error::Unsolved(unsolved)) => Ok(Answer::unsolved(&unsolved, input, &options)),
            Err(error) => Err(error),
        }
    };
    let answer = caller.run(py, input, search)?;
    match (answer, caller.finish(py)) {
        (Ok(answer), raised) => Ok((answer, raised.map(|error| error.into_value(py)))),
        (Err(error), raised) => Err(raised.unwrap_or_else(|| exception(error))),
    }
}

#[pyfunction]
pub fn verify(problem: &str, input: &Input, solution: Numbered, options: &Bound<'_, PyDict>) -> PyResult<Number> {
    let (py, problem, options) = (options.py(), self::problem(problem)?, crate::options::options(options)?);
    let value = py.detach(|| chromaclique::verify_with(problem, input.0.input(), &solution.into(), &options));
    value.map(Number).map_err(exception)
}
