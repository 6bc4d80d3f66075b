//! The list of maximal cliques, in batches. No call waits for long, so Python handles signals between them.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use chromaclique::CliqueOptions;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::caller::{Caller, POLL};
use crate::convert::{choice, exception};
use crate::input::Input;
use crate::options::duration;

/// Enough cliques to make the cost of a call small beside theirs.
const BATCH: usize = 256;

#[pyclass(frozen, module = "chromaclique._native")]
pub struct Cliques(Mutex<chromaclique::Cliques>);

/// It goes to Python as a dict.
#[derive(IntoPyObject)]
struct Summary {
    count: u64,
    sizes: BTreeMap<usize, u64>,
    stopped_by: String,
    warnings: Vec<String>,
}

#[pymethods]
impl Cliques {
    #[new]
    fn new(py: Python<'_>, input: &Input, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let (graph, options) = (input.graph()?, clique_options(options)?);
        let mut caller = Caller::new(None, None, &options.cancel);
        let cliques = caller.run::<(), _>(py, input, |_| chromaclique::cliques(graph, &options))?;
        caller.finish(py).map_or(cliques.map_err(exception), Err).map(|cliques| Self(Mutex::new(cliques)))
    }

    /// The next few cliques, which may be none, and whether the list has ended.
    fn take(&self, py: Python<'_>) -> PyResult<(Vec<Vec<usize>>, bool)> {
        py.detach(|| {
            let (mut cliques, mut batch) = (self.lock(), Vec::new());
            while batch.len() < BATCH && cliques.wait(if batch.is_empty() { POLL } else { Duration::ZERO }) {
                match cliques.next() {
                    Some(clique) => batch.push(clique.map_err(exception)?),
                    None => return Ok((batch, true)),
                }
            }
            Ok((batch, false))
        })
    }

    fn summary(&self) -> Summary {
        let summary = self.lock().summary();
        let stopped_by = format!("{:?}", summary.stopped_by).to_lowercase();
        Summary { count: summary.count, sizes: summary.sizes, stopped_by, warnings: summary.warnings }
    }
}

impl Cliques {
    fn lock(&self) -> MutexGuard<'_, chromaclique::Cliques> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn clique_options(given: &Bound<'_, PyDict>) -> PyResult<CliqueOptions> {
    let mut options = CliqueOptions::default();
    for (name, value) in given {
        match name.extract()? {
            "min_size" => options.min_size = value.extract()?,
            "containing" => options.containing = value.extract()?,
            "maximum" => options.maximum = value.extract()?,
            "top" => options.top = value.extract()?,
            "limit" => options.limit = value.extract()?,
            "count_only" => options.count_only = value.extract()?,
            "complement" => options.complement = value.extract()?,
            "time_limit" => options.time_limit = duration(value.extract()?),
            "threads" => options.threads = value.extract()?,
            "simd" => options.simd = choice("simd", value.extract()?)?,
            name => return Err(PyTypeError::new_err(format!("there is no option {name}"))),
        }
    }
    Ok(options)
}
