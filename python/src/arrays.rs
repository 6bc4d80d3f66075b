//! Inputs from arrays.

use chromaclique::bindings::{self, Instance};
use chromaclique::{Distances, Error, Graph, SetSystem, Value};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::convert::{Number, choice, exception, floats, integers, rows};
use crate::input::Input;

/// How far a distance may be from its mirror image, or the diagonal from zero, as a share of the largest distance. It
/// admits the rounding of 32-bit floats.
const ROUNDING: f64 = 1e-6;

/// What was built, or else an entry of a matrix that does not agree with its mirror image.
#[derive(IntoPyObject)]
pub enum Symmetric {
    Built(Input),
    Fault((usize, usize)),
}

/// `ends` is an array, or a list of pairs. If `is_listed`, the graph keeps its edges one by one.
#[pyfunction]
pub fn from_edges(
    order: usize,
    ends: &Bound<'_, PyAny>,
    is_listed: bool,
    weights: Option<Vec<Number>>,
) -> PyResult<Input> {
    let build = |pairs: &mut dyn Iterator<Item = (usize, usize)>| match weights {
        Some(weights) => Graph::from_weighted_edges(order, pairs.zip(weights).map(|((a, b), weight)| (a, b, weight.0))),
        None if is_listed => Graph::from_parallel_edges(order, pairs),
        None => Graph::from_edges(order, pairs),
    };
    let graph = if let Ok(bytes) = ends.cast::<PyBytes>() {
        let mut numbers = integers(bytes.as_bytes()).map(|end| end as usize);
        ends.py().detach(|| build(&mut std::iter::from_fn(|| numbers.next().zip(numbers.next()))))
    } else {
        build(&mut ends.extract::<Vec<(usize, usize)>>()?.into_iter())
    };
    graph.map(Input::from).map_err(exception)
}

/// Each row has the columns of its entries, ascending.
#[pyfunction]
pub fn from_rows(py: Python<'_>, lengths: &[u8], columns: &[u8]) -> PyResult<Symmetric> {
    let rows = rows(lengths, columns)?;
    let graph = py.detach(|| bindings::from_rows(rows)).map_err(exception)?;
    Ok(graph.map_or_else(Symmetric::Fault, |graph| Symmetric::Built(graph.into())))
}

#[pyfunction]
pub fn from_groups(py: Python<'_>, order: usize, lengths: &[u8], members: &[u8]) -> PyResult<Input> {
    let groups = rows(lengths, members)?.map(|group| group.map(|member| member as usize));
    py.detach(|| Graph::from_groups(order, groups)).map(Input::from).map_err(exception)
}

#[pyfunction]
pub fn from_sets(py: Python<'_>, sets: Vec<Vec<String>>) -> PyResult<Input> {
    Ok(Input(Instance::Sets(py.detach(|| SetSystem::new(sets)).map_err(exception)?)))
}

/// `entries` has the whole matrix, row by row.
#[pyfunction]
pub fn from_distances(py: Python<'_>, order: usize, entries: &[u8]) -> PyResult<Symmetric> {
    let entries = floats(entries);
    if Some(entries.len()) != order.checked_mul(order) {
        return Err(PyValueError::new_err("a matrix of distances must be square"));
    }
    let build = || {
        let tolerance = ROUNDING * entries.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
        let mirror = |a: usize, b: usize| if a == b { 0.0 } else { entries[b * order + a] };
        let mut places = (0..order).flat_map(|a| (0..=a).map(move |b| (a, b)));
        if let Some(place) = places.find(|&(a, b)| (entries[a * order + b] - mirror(a, b)).abs() > tolerance) {
            return Ok(Symmetric::Fault(place));
        }
        let mut fault: Option<Error> = None;
        let distances = Distances::from_fn(order, |a, b| {
            Value::try_from(entries[b * order + a]).map_err(|error| fault = Some(error)).unwrap_or_default()
        })?;
        fault.map_or(Ok(Symmetric::Built(Input(Instance::Distances(distances)))), Err)
    };
    py.detach(build).map_err(exception)
}

#[pyfunction]
pub fn from_points(py: Python<'_>, dimension: usize, coordinates: &[u8], metric: &str) -> PyResult<Input> {
    let (coordinates, metric) = (floats(coordinates), choice("metric", metric)?);
    let points: Vec<&[f64]> = coordinates.chunks(dimension.max(1)).collect();
    Ok(Input(Instance::Distances(py.detach(|| Distances::from_points(&points, metric)).map_err(exception)?)))
}
