//! A graph, sets or distances, as Python holds them. Each method gives a new input and leaves this one as it is.

use chromaclique::bindings::{Instance, Parts, keeping_loops};
use chromaclique::{Graph, Label, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt};

use crate::convert::{Number, exception, values};

/// Larger numbers are not exact in every reader of JSON.
const LARGEST_LABEL: u64 = (1 << 53) - 1;

#[pyclass(frozen, module = "chromaclique._native")]
pub struct Input(pub Instance);

impl From<Graph> for Input {
    fn from(graph: Graph) -> Self {
        Self(Instance::Graph(graph))
    }
}

impl Input {
    pub fn graph(&self) -> PyResult<&Graph> {
        match &self.0 {
            Instance::Graph(graph) => Ok(graph),
            _ => Err(PyTypeError::new_err("this input is no graph")),
        }
    }
}

#[pymethods]
impl Input {
    fn counts(&self) -> (usize, u64) {
        self.0.counts()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let label = |vertex| match self.0.label(vertex) {
            Label::Number(number) => number.into_bound_py_any(py),
            text => text.to_string().into_bound_py_any(py),
        };
        (0..self.0.counts().0).map(label).collect()
    }

    fn edges(&self) -> PyResult<Vec<(usize, usize)>> {
        Ok(self.graph()?.edges())
    }

    /// The nodes are shown as numbers if they are all plain ones, and else as their `str`.
    fn with_labels(&self, nodes: Vec<Bound<'_, PyAny>>) -> PyResult<Self> {
        if nodes.len() != self.0.counts().0 {
            return Err(PyValueError::new_err(format!("expected {} nodes: found {}", self.0.counts().0, nodes.len())));
        }
        let number = |node: &Bound<'_, PyAny>| {
            let number = node.cast_exact::<PyInt>().ok()?.extract().ok()?;
            (number <= LARGEST_LABEL).then_some(Label::Number(number))
        };
        let text = |node: &Bound<'_, PyAny>| Ok(Label::Text(node.str()?.to_string_lossy().into_owned()));
        let numbers: Option<_> = nodes.iter().map(number).collect();
        let mut instance = self.0.clone();
        instance.set_labels(numbers.map_or_else(|| nodes.iter().map(text).collect::<PyResult<_>>(), Ok)?);
        Ok(Self(instance))
    }

    fn with_warnings(&self, warnings: Vec<String>) -> Self {
        let mut instance = self.0.clone();
        instance.set_warnings(warnings);
        Self(instance)
    }

    fn with_weights(&self, weights: Option<Vec<Number>>) -> PyResult<Self> {
        let mut instance = self.0.clone();
        instance.set_weights(weights.map(values)).map_err(exception)?;
        Ok(Self(instance))
    }

    fn keeping_loops(&self) -> PyResult<Self> {
        Ok(keeping_loops(self.graph()?.clone()).into())
    }

    fn choosing(&self, size: Option<usize>) -> PyResult<Self> {
        let Instance::Distances(distances) = &self.0 else {
            return Err(PyTypeError::new_err("this input has no distances"));
        };
        let size = size.or(distances.size());
        let size = size.ok_or_else(|| PyValueError::new_err("give size, the number of elements to choose"))?;
        Ok(Self(Instance::Distances(distances.clone().choosing(size).map_err(exception)?)))
    }

    /// What a pickle holds of a graph. Its arrays are little-endian, and its numbers are exact as text.
    fn parts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (graph, parts) = (self.graph()?, PyDict::new(py));
        let Parts { groups, lists_edges, edge_weights, weights, kept_loops } = Parts::of(graph).map_err(exception)?;
        let texts = |numbers: Vec<Value>| numbers.iter().map(Value::to_string).collect::<Vec<_>>();
        let edges = if groups.is_none() { graph.edges() } else { Vec::new() };
        let ends: Vec<u8> =
            edges.into_iter().flat_map(|(a, b)| [a, b]).flat_map(|end| (end as u32).to_le_bytes()).collect();
        parts.set_item("ends", PyBytes::new(py, &ends))?;
        parts.set_item("groups", groups)?;
        parts.set_item("lists_edges", lists_edges)?;
        parts.set_item("edge_weights", edge_weights.map(texts))?;
        parts.set_item("weights", weights.map(texts))?;
        parts.set_item("kept_loops", kept_loops)?;
        Ok(parts)
    }
}
