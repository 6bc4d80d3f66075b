//! Collects vertex weights as they are read. A faulty weight does not stop the reading: the graph keeps the fault, and
//! only a problem that uses the weights reports it.

use std::collections::HashMap;
use std::sync::Arc;

use super::table::{Dialect, Notation};
use super::text::{self, counted};
use crate::graph::{WeightFault, Weights};
use crate::{Graph, Value};

/// A weight as a file gives it.
#[derive(Clone)]
pub(super) struct Weight {
    value: Result<Value, String>,
    line: u64,
    /// The word, if it has a comma, whose meaning depends on the other weights.
    with_comma: Option<Box<[u8]>>,
}

#[derive(Default)]
pub(super) struct WeightList {
    weights: HashMap<usize, Value>,
    /// The first fault, with its line.
    fault: Option<(u64, String)>,
    /// The first weight such as `1,500`, with its line, and whether any other shows that commas are decimal marks.
    doubt: Option<(u64, Box<[u8]>)>,
    has_decimal_commas: bool,
}

/// Reads a word as a weight.
pub(super) fn parse(word: &[u8]) -> Result<Value, String> {
    checked(text::number(word, "the weight")?, word)
}

/// The same, in a file whose other numbers show this notation.
pub(super) fn parse_in(word: &[u8], notation: Notation) -> Result<Value, String> {
    checked(notation.value(word, "the weight")?, word)
}

fn checked(weight: Value, word: &[u8]) -> Result<Value, String> {
    Weights::refusal(weight)
        .map_or(Ok(weight), |fault| Err(format!("the weight {fault}: found {}", text::quoted(word))))
}

impl Weight {
    pub fn read(word: &[u8], line: u64) -> Self {
        Self { with_comma: word.contains(&b',').then(|| word.into()), ..Self::new(parse(word), line) }
    }

    pub fn new(value: Result<Value, String>, line: u64) -> Self {
        Self { value, line, with_comma: None }
    }
}

impl WeightList {
    /// A weight may be given again, but only the same.
    pub fn set(&mut self, vertex: usize, Weight { value, line, with_comma }: Weight) {
        if let Some(word) = with_comma {
            let is_clear = Notation::of(std::iter::empty(), Dialect::Words, None).real(&word).is_ok();
            self.has_decimal_commas |= is_clear;
            self.doubt = self.doubt.take().or((!is_clear).then_some((line, word)));
        }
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
        let doubt = self.doubt.filter(|_| !self.has_decimal_commas).map(|(line, word)| {
            let cure = "write it without a thousands separator, or with a decimal point";
            (line, format!("the comma of the weight {} may mark thousands or decimals: {cure}", text::quoted(word)))
        });
        if let Some((line, cause)) = self.fault.or(doubt) {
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
