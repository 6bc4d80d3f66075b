//! Collects vertex weights as they are read. A faulty weight does not stop the reading: the graph keeps the fault, and
//! only a problem that uses the weights reports it.

use std::collections::HashMap;
use std::sync::Arc;

use super::text::{self, counted};
use crate::graph::{WeightFault, Weights};
use crate::{Graph, Value};

/// A weight as a file gives it.
#[derive(Clone)]
pub(super) struct Weight {
    value: Result<Value, String>,
    line: u64,
}

#[derive(Default)]
pub(super) struct WeightList {
    weights: HashMap<usize, Value>,
    /// The first fault, with its line.
    fault: Option<(u64, String)>,
}

/// Reads a word as a weight.
pub(super) fn parse(word: &[u8]) -> Result<Value, String> {
    let weight = text::number(word, "the weight")?;
    Weights::refusal(weight)
        .map_or(Ok(weight), |fault| Err(format!("the weight {fault}: found {}", text::quoted(word))))
}

impl Weight {
    pub fn read(word: &[u8], line: u64) -> Self {
        Self::new(parse(word), line)
    }

    pub fn new(value: Result<Value, String>, line: u64) -> Self {
        Self { value, line }
    }
}

impl WeightList {
    /// A weight may be given again, but only the same.
    pub fn set(&mut self, vertex: usize, Weight { value, line }: Weight) {
        let set = value.and_then(|weight| match self.weights.insert(vertex, weight) {
            Some(earlier) if earlier != weight => Err(format!("the weight {weight} was given as {earlier} before")),
            _ => Ok(()),
        });
        self.fault = self.fault.take().or(set.err().map(|cause| (line, cause)));
    }

    /// The first vertex without a weight, unless a fault may be the reason.
    #[cfg(feature = "cli")]
    pub fn first_missing(&self, order: usize) -> Option<usize> {
        (0..order).find(|vertex| self.fault.is_none() && !self.weights.contains_key(vertex))
    }

    /// If any weight was given, the vertices without one weigh 1. `file` is the name that a fault is reported under.
    pub fn attach(self, mut graph: Graph, file: &str) -> Graph {
        let faulty = |graph: Graph, line, cause| Graph {
            weight_fault: Some(Arc::new(WeightFault { file: file.to_owned(), line, cause })),
            ..graph.without_weights()
        };
        if let Some((line, cause)) = self.fault {
            return faulty(graph, Some(line), cause);
        }
        if self.weights.is_empty() {
            return graph;
        }
        let (order, missing) = (graph.vertex_count(), graph.vertex_count() - self.weights.len());
        if missing > 0 {
            graph.warnings.push(format!("gave the weight 1 to {} without one", counted(missing, "vertex", "vertices")));
        }
        let weights = (0..order).map(|vertex| self.weights.get(&vertex).copied().unwrap_or(1.into()));
        graph.clone().with_weights(weights).unwrap_or_else(|fault| faulty(graph, None, fault.to_string()))
    }
}
