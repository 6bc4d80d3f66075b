//! One input of any kind, as the commands hold it.

use crate::{Distances, Graph, Input, Problem, SetSystem};

/// What a command wants to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Kind {
    Graph,
    Sets,
    Distances,
}

/// One input, as it is solved.
pub(in crate::cli) enum Instance {
    Graph(Graph),
    Sets(SetSystem),
    Distances(Distances),
}

impl Kind {
    pub fn of(problem: Problem) -> Self {
        match problem {
            Problem::SetPacking => Self::Sets,
            Problem::Diversity => Self::Distances,
            _ => Self::Graph,
        }
    }

    pub fn nouns(self) -> [&'static str; 2] {
        match self {
            Self::Graph => ["vertices", "edges"],
            Self::Sets => ["sets", "overlaps"],
            Self::Distances => ["elements", "pairs"],
        }
    }
}

impl Instance {
    pub fn input(&self) -> Input<'_> {
        match self {
            Self::Graph(graph) => graph.into(),
            Self::Sets(sets) => sets.into(),
            Self::Distances(distances) => distances.into(),
        }
    }

    pub fn is_weighted(&self) -> bool {
        self.input().graph().is_some_and(|graph| graph.weights.is_some())
    }

    /// What its vertices and edges are called.
    pub fn nouns(&self) -> [&'static str; 2] {
        match self {
            Self::Graph(_) => Kind::Graph.nouns(),
            Self::Sets(_) => Kind::Sets.nouns(),
            Self::Distances(_) => Kind::Distances.nouns(),
        }
    }

    /// How the file was understood, in a line.
    pub fn describe_reading(&self) -> String {
        let samples = self.input().sample_edges();
        let samples: Vec<String> = samples.iter().map(|[a, b]| format!("{} -- {}", a.word(), b.word())).collect();
        let such_as = if samples.is_empty() { "" } else { "; such as " };
        format!("{}{such_as}{}", self.input().read_as().describe(), samples.join(" and "))
    }
}
