//! What the reader of solutions and the writer of results share: the JSON object's version, and its `solution`.

use serde::{Deserialize, Serialize};

use crate::{Input, Label, Solution};

/// The version of the JSON object. A change that an older reader would misread raises it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// A solution in the input's labels, as JSON has it.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Labelled {
    Vertices(Vec<Label>),
    Classes(Vec<Vec<Label>>),
}

impl Labelled {
    pub fn new(input: Input<'_>, solution: &Solution) -> Self {
        let labels = |vertices: &Vec<usize>| vertices.iter().map(|&vertex| input.labels().get(vertex)).collect();
        match solution {
            Solution::Vertices(vertices) => Self::Vertices(labels(vertices)),
            Solution::Classes(classes) => Self::Classes(classes.iter().map(labels).collect()),
        }
    }
}
