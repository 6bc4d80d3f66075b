//! Inputs from files. Python does the reading, so that its own errors and Ctrl-C get through.

use std::io::{self, Read};

use chromaclique::bindings::Instance;
use chromaclique::{Error, ReadOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{choice, exception};
use crate::input::Input;

/// The bytes of one call, each of which has to wait for the interpreter's lock.
const BLOCK: usize = 1 << 20;

/// A binary file of Python's. It keeps the exception that ends the reading.
struct File<'a> {
    file: &'a Py<PyAny>,
    raised: &'a mut Option<PyErr>,
}

impl Read for File<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = Python::attach(|py| {
            py.check_signals()?;
            let block = self.file.bind(py).call_method1("read", (buffer.len(),))?;
            Ok(block.extract::<&[u8]>()?.read(buffer)?)
        });
        read.map_err(|error| {
            self.raised.get_or_insert(error);
            io::ErrorKind::Other.into()
        })
    }
}

/// `kind` is `graph`, `sets` or `distances`.
#[pyfunction]
pub fn read(py: Python<'_>, kind: &str, file: Py<PyAny>, name: &str, options: &Bound<'_, PyDict>) -> PyResult<Input> {
    let (options, mut raised) = (read_options(options)?, None);
    let instance = py.detach(|| -> Result<_, Error> {
        let file = io::BufReader::with_capacity(BLOCK, File { file: &file, raised: &mut raised });
        Ok(match kind {
            "sets" => vec![Instance::Sets(options.sets(file, name)?)],
            "distances" => vec![Instance::Distances(options.distances(file, name)?)],
            _ => {
                options.graphs(file, name)?.take(2).map(|graph| graph.map(Instance::Graph)).collect::<Result<_, _>>()?
            }
        })
    });
    match <[Instance; 1]>::try_from(raised.map_or(instance.map_err(exception), Err)?) {
        Ok([instance]) => Ok(Input(instance)),
        Err(graphs) => {
            let found = if graphs.is_empty() { "none" } else { "several" };
            Err(PyValueError::new_err(format!("{name}: expected one graph: found {found}")))
        }
    }
}

fn read_options(given: &Bound<'_, PyDict>) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    for (name, value) in given {
        match name.extract()? {
            "input_format" => options.format = Some(choice("input_format", value.extract()?)?),
            "metric" => options.metric = Some(choice("metric", value.extract()?)?),
            "header" => options.header = value.extract()?,
            "columns" => options.columns = value.extract()?,
            "group_by" => options.group_by = value.extract()?,
            "split" => options.split = value.extract()?,
            "edge_if" => options.edge_if = value.extract()?,
            "weights_column" => options.weights_column = value.extract()?,
            "sheet" => options.sheet = value.extract()?,
            "label" => options.label = value.extract()?,
            "missing" => options.missing = value.extract()?,
            "decimal_mark" => options.decimal_mark = value.extract()?,
            "keep_loops" => options.keep_loops = value.extract()?,
            "parallel_edges" => options.parallel_edges = value.extract()?,
            "edge_weight" => options.edge_weights = value.extract()?,
            "mirrored" => options.mirrored = value.extract()?,
            name => return Err(PyTypeError::new_err(format!("there is no option {name}"))),
        }
    }
    Ok(options)
}
