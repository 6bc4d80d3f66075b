//! The options of a search, from a dict whose values Python has checked.

use std::path::PathBuf;
use std::time::Duration;

use chromaclique::{Checkpoint, Options, Sizes, Solution};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Number, choice, values};

pub fn options(given: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in given {
        let constraints = &mut options.constraints;
        match name.extract()? {
            "time_limit" => options.time_limit = duration(value.extract()?),
            "total_time_limit" => options.total_time_limit = duration(value.extract()?),
            "target" => options.target = Some(value.extract::<Number>()?.0),
            "max_steps" => options.max_steps = value.extract()?,
            "seed" => options.seed = value.extract()?,
            "threads" => options.threads = value.extract()?,
            "strategy" => options.strategies = value.extract()?,
            "param" => options.params = value.extract()?,
            "cooperation" => options.cooperation = value.extract()?,
            "simd" => options.simd = choice("simd", value.extract()?)?,
            "complement" => options.complement = value.extract()?,
            "initial" => options.initial = Some(value.extract::<Numbered>()?.into()),
            "checkpoint" => options.checkpoint = Some(checkpoint(value.extract()?)),
            "certificate" => options.certificate = Some(value.extract()?),
            "colors" => constraints.colors = value.extract()?,
            "palette" => constraints.palette = value.extract()?,
            "fixed" => constraints.fixed = value.extract()?,
            "allowed" => constraints.allowed = value.extract()?,
            "forbidden" => constraints.forbidden = value.extract()?,
            "sizes" if value.eq("groups")? => constraints.sizes = Sizes::Groups,
            "sizes" => constraints.sizes = Sizes::Given(values(value.extract()?)),
            "capacity" => constraints.capacity = Some(value.extract::<Number>()?.0),
            "capacities" => {
                let capacities: Vec<Option<Number>> = value.extract()?;
                constraints.capacities = capacities.into_iter().map(|capacity| Some(capacity?.0)).collect();
            }
            "minimize" => constraints.minimize = Some(choice("minimize", value.extract()?)?),
            "distance" => constraints.distance = value.extract()?,
            "edges" => constraints.edges = value.extract()?,
            name => return Err(PyTypeError::new_err(format!("there is no option {name}"))),
        }
    }
    chromaclique::bindings::count_colors_from_0(&mut options.constraints);
    Ok(options)
}

/// Infinity is no limit.
pub fn duration(seconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds).ok()
}

fn checkpoint((path, interval): (PathBuf, Option<f64>)) -> Checkpoint {
    let mut checkpoint = Checkpoint::new(path);
    checkpoint.interval = interval.map_or(checkpoint.interval, |seconds| duration(seconds).unwrap_or(Duration::MAX));
    checkpoint
}

/// A solution as classes of vertices, and whether it is a coloring. Any other has one class.
pub struct Numbered(pub bool, pub Vec<Vec<usize>>);

impl<'py> FromPyObject<'_, 'py> for Numbered {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        object.extract().map(|(is_coloring, classes)| Self(is_coloring, classes))
    }
}

impl From<Numbered> for Solution {
    fn from(Numbered(is_coloring, mut classes): Numbered) -> Self {
        classes.iter_mut().for_each(|class| class.sort_unstable());
        if is_coloring { Self::Classes(classes) } else { Self::Vertices(classes.concat()) }
    }
}
