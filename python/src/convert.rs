//! Errors, numbers, names and arrays, between the two languages.

use chromaclique::{Error, Value};
use clap::ValueEnum;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;

pyo3::create_exception!(
    chromaclique,
    InvalidSolution,
    PyValueError,
    "A solution breaks a rule of its problem. The message names the first violation."
);

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::InvalidSolution(_) => InvalidSolution::new_err(error.to_string()),
        Error::Worker(_) => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// It comes from an `int`, a `float` or a decimal `str`, and goes back as an `int` if it is whole, else as a `float`.
#[derive(Clone, Copy)]
pub struct Number(pub Value);

impl<'py> FromPyObject<'_, 'py> for Number {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let value = if let Ok(float) = object.cast::<PyFloat>() {
            Value::try_from(float.value())
        } else if let Ok(whole) = object.extract::<i64>() {
            Ok(whole.into())
        } else {
            object.str()?.to_str()?.parse()
        };
        value.map(Self).map_err(exception)
    }
}

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0.as_integer() {
            Some(whole) => whole.into_bound_py_any(py),
            None => self.0.as_f64().into_bound_py_any(py),
        }
    }
}

pub fn values(numbers: Vec<Number>) -> Vec<Value> {
    numbers.into_iter().map(|number| number.0).collect()
}

/// The variant that the command's flag of this name would choose.
pub fn choice<T: ValueEnum>(name: &str, text: &str) -> PyResult<T> {
    T::from_str(text, false).map_err(|_| {
        let known =
            T::value_variants().iter().filter_map(|variant| Some(variant.to_possible_value()?.get_name().into()));
        PyValueError::new_err(format!(
            "{name} must be one of {}: found {text:?}",
            known.collect::<Vec<String>>().join(", ")
        ))
    })
}

// Arrays come as `bytes`, in the machine's byte order. Those cannot change while another thread runs, and the stable ABI
// of Python 3.10 has no other buffers.

pub fn integers(bytes: &[u8]) -> impl ExactSizeIterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&chunk| u32::from_ne_bytes(chunk))
}

pub fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&chunk| f64::from_ne_bytes(chunk)).collect()
}

/// Cuts `entries` into rows of these `lengths`.
pub fn rows<'a>(
    lengths: &'a [u8],
    mut entries: &'a [u8],
) -> PyResult<impl ExactSizeIterator<Item = impl Iterator<Item = u32>> + Send> {
    let bytes = |length: u32| length as usize * size_of::<u32>();
    if integers(lengths).map(bytes).sum::<usize>() != entries.len() {
        return Err(PyValueError::new_err("the rows' lengths do not add up to the number of entries"));
    }
    Ok(integers(lengths).map(move |length| integers(entries.split_off(..bytes(length)).unwrap_or_default())))
}
