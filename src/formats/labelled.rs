//! What the reader of solutions and the writer of results share: the JSON object's version, and its `solution`.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Constraints, Input, Label, Solution};

/// The version of the JSON object. A change that an older reader would misread raises it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// A solution in the input's labels, as JSON has it.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Labelled {
    Vertices(Vec<Label>),
    Classes(Vec<Vec<Named>>),
}

/// What is colored, in the input's labels.
#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Named {
    Vertex(Label),
    Edge(Box<[Label; 2]>),
}

/// Gives the labels of a solution's items: its vertices, or under [`Constraints::edges`] its edges.
pub(crate) struct Naming<'a> {
    input: Input<'a>,
    edges: Option<Vec<(usize, usize)>>,
}

impl<'a> Naming<'a> {
    pub fn new(input: Input<'a>, constraints: &Constraints) -> Self {
        Self { input, edges: input.graph().filter(|_| constraints.edges).map(crate::Graph::edges) }
    }

    #[cfg(feature = "cli")]
    pub fn len(&self) -> usize {
        self.edges.as_ref().map_or(self.input.labels().len(), Vec::len)
    }

    #[inline]
    pub fn get(&self, item: usize) -> Named {
        let labels = self.input.labels();
        match &self.edges {
            Some(edges) => Named::Edge(Box::new([labels.get(edges[item].0), labels.get(edges[item].1)])),
            None => Named::Vertex(labels.get(item)),
        }
    }
}

impl Labelled {
    pub fn new(naming: &Naming<'_>, solution: &Solution) -> Self {
        let named = |class: &Vec<usize>| class.iter().map(|&item| naming.get(item)).collect();
        match solution {
            Solution::Vertices(set) => {
                Self::Vertices(set.iter().map(|&vertex| naming.input.labels().get(vertex)).collect())
            }
            Solution::Classes(classes) => Self::Classes(classes.iter().map(named).collect()),
        }
    }
}

impl Named {
    pub fn labels(&self) -> &[Label] {
        match self {
            Self::Vertex(label) => std::slice::from_ref(label),
            Self::Edge(ends) => &ends[..],
        }
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.labels().iter().map(Label::to_string).collect::<Vec<_>>().join(" -- "))
    }
}
