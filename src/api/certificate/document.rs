//! The certificate's own file. Later releases must read every version: `tests/fixtures` has a file of each.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::api::exact::Exact;
use crate::graph::Labels;
use crate::{Error, Label, Problem, Value};

const KIND: &str = "chromaclique certificate";
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Document {
    kind: String,
    format_version: u64,
    pub problem: Problem,
    pub complement: bool,
    pub bound: Exact,
    pub evidence: Evidence<Label>,
}

/// What every version begins with.
#[derive(Deserialize)]
struct Heading {
    kind: String,
    format_version: u64,
}

/// `V` is a vertex: its label in the file, and its number elsewhere.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Evidence<V> {
    Clique(Vec<V>),
    Mycielski {
        first: V,
        steps: Vec<Step<V>>,
    },
    Fractional {
        weights: Vec<(V, u32)>,
        heaviest: u64,
    },
    /// The vertices of the formula, in the order of its variables.
    Lrat(Vec<V>),
    Veripb(Vec<V>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Step<V> {
    pub apex: V,
    pub shadows: Vec<(V, V)>,
}

impl<V> Evidence<V> {
    pub fn try_map<W, E>(self, new: impl Fn(V) -> Result<W, E>) -> Result<Evidence<W>, E> {
        let all = |vertices: Vec<V>| vertices.into_iter().map(&new).collect::<Result<_, E>>();
        let step = |Step { apex, shadows }| {
            let shadows = shadows.into_iter().map(|(vertex, shadow)| Ok((new(vertex)?, new(shadow)?)));
            Ok(Step { apex: new(apex)?, shadows: shadows.collect::<Result<_, E>>()? })
        };
        Ok(match self {
            Self::Clique(vertices) => Evidence::Clique(all(vertices)?),
            Self::Lrat(vertices) => Evidence::Lrat(all(vertices)?),
            Self::Veripb(vertices) => Evidence::Veripb(all(vertices)?),
            Self::Mycielski { first, steps } => Evidence::Mycielski {
                first: new(first)?,
                steps: steps.into_iter().map(step).collect::<Result<_, E>>()?,
            },
            Self::Fractional { weights, heaviest } => {
                let weights = weights.into_iter().map(|(vertex, weight)| Ok((new(vertex)?, weight)));
                Evidence::Fractional { weights: weights.collect::<Result<_, E>>()?, heaviest }
            }
        })
    }
}

impl Document {
    pub fn new(problem: Problem, complement: bool, bound: Value, evidence: Evidence<u32>, labels: &Labels) -> Self {
        let Ok(evidence) = evidence.try_map(|vertex| Ok::<_, std::convert::Infallible>(labels.get(vertex as usize)));
        Self { kind: KIND.into(), format_version: FORMAT_VERSION, problem, complement, bound: Exact(bound), evidence }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let refusal = |line, cause: String| Error::input(&path.display().to_string(), line, cause);
        let bytes = std::fs::read(path).map_err(|cause| refusal(None, cause.to_string()))?;
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let damaged = |cause: serde_json::Error| {
            refusal(Some(cause.line() as u64), format!("this is not a certificate, or a damaged one: {cause}"))
        };
        match serde_json::from_str(&text).map_err(damaged)? {
            Heading { kind, .. } if kind != KIND => Err(refusal(None, "this is not a certificate".into())),
            Heading { format_version: version, .. } if version > FORMAT_VERSION => Err(refusal(
                None,
                format!("the certificate has format version {version}, which needs a newer chromaclique"),
            )),
            _ => serde_json::from_str(&text).map_err(damaged),
        }
    }
}
