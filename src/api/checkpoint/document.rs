//! What a checkpoint holds. Vertices are the input's numbers, and values count units of the input's last decimal.
//! Later releases must read every version: `tests/fixtures` has a file of each.

use std::time::{Duration, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::api::history::History;
use crate::api::model::Model;
use crate::api::verify::Verifier;
use crate::runtime::{Coordinator, PopulationSample};
use crate::{Input, Minimize, Problem, Solution};
use engine::contract::{Basis, SavedState, Score};
use engine::contract::{Sections, Translation};
use engine::plans::proof;

const KIND: &str = "chromaclique checkpoint";
const FORMAT_VERSION: u32 = 1;

/// A wrong digit in a bound or a subtree would give a false proof, so the state has a checksum.
#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    kind: &'a str,
    format_version: u32,
    crc32: u32,
    #[serde(borrow)]
    state: &'a RawValue,
}

/// What every version begins with.
#[derive(Deserialize)]
struct Heading {
    kind: String,
    format_version: u64,
}

/// What is being solved.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Subject {
    pub problem: Problem,
    pub complement: bool,
    pub vertices: usize,
    pub fingerprint: String,
    pub weights: Option<String>,
    size: Option<usize>,
    /// A hash of the vertices whose self loops were kept, if any were.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    loops: Option<String>,
    /// A hash of a coloring's constraints, and what it minimizes, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constraints: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub minimize: Option<Minimize>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Document {
    pub version: String,
    pub subject: Subject,
    pub runs: u64,
    pub seconds: f64,
    /// A coloring's classes, or one set.
    pub solution: Vec<Vec<usize>>,
    /// Whether no coloring has met the constraints yet. The solution then has too many colors, or no class at all.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_unsolved: bool,
    /// Whether it is proved that none can.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_infeasible: bool,
    pub value: i128,
    pub bound: i128,
    /// What the bound rests on. A release may not know the kind, and 0.1.0 wrote none.
    #[serde(default)]
    bound_by: serde_json::Value,
    /// If reductions have folded vertices, which the subtrees' vertices then stand for: a hash of what was left.
    pub kernel: Option<String>,
    pub search: Sections,
    /// A release may make nothing of these.
    #[serde(default)]
    statistics: serde_json::Value,
    /// The decimals that `value` and `bound` have. This field and those below are for people who watch the search.
    /// Release 0.1.0 wrote none of them.
    pub decimals: Option<u16>,
    /// In seconds since 1970.
    pub saved_at: Option<u64>,
    /// What the plans were doing, in a few words.
    pub activity: Option<String>,
    pub population: Option<PopulationSample>,
    pub history: Option<History>,
}

fn hexadecimal(hash: u64) -> String {
    format!("{hash:016x}")
}

pub(super) fn has_heading(bytes: &[u8]) -> bool {
    memchr::memmem::find(&bytes[..bytes.len().min(100)], KIND.as_bytes()).is_some()
}

fn checksum(state: &RawValue) -> u32 {
    let mut sum = flate2::Crc::new();
    sum.update(state.get().as_bytes());
    sum.sum()
}

impl Subject {
    pub fn of(&Verifier { problem, input, complement, ref constrained }: &Verifier<'_>) -> Self {
        let weights = input.graph().and_then(|graph| graph.weights.as_ref()).filter(|_| problem.takes_weights());
        let loops = input.graph().map(|graph| graph.kept_loops(problem)).filter(|loops| !loops.is_empty());
        Self {
            loops: loops.map(|loops| hexadecimal(loops.iter().map(|&vertex| vertex.into()).fold(4, crate::graph::mix))),
            constraints: constrained.as_ref().map(|constrained| hexadecimal(constrained.fingerprint())),
            minimize: constrained.as_ref().map(|constrained| constrained.minimize),
            problem,
            complement,
            vertices: input.labels().len(),
            fingerprint: hexadecimal(input.fingerprint()),
            weights: weights.map(|weights| hexadecimal(weights.fingerprint())),
            size: if let Input::Distances(distances) = input { distances.size() } else { None },
        }
    }

    /// How a checkpoint's subject differs from this one.
    fn difference(&self, stored: &Self) -> Option<String> {
        Some(match () {
            () if stored.problem != self.problem => format!("`{}`, not for `{}`", stored.problem, self.problem),
            () if (stored.vertices, &stored.fingerprint) != (self.vertices, &self.fingerprint) => {
                format!(
                    "another input, with {} vertices and the fingerprint {}",
                    stored.vertices,
                    stored.fingerprint.escape_debug()
                )
            }
            () if stored.complement != self.complement => "the complement of this graph".into(),
            () if stored.weights != self.weights => "other weights".into(),
            () if stored.loops != self.loops => "other self loops: see --keep-loops".into(),
            () if stored.constraints != self.constraints => "other constraints".into(),
            () if stored.size != self.size => "another number of elements to choose".into(),
            () => return None,
        })
    }
}

impl Document {
    pub fn of(
        coordinator: &Coordinator<'_>,
        model: &Model,
        mut saved: SavedState<'_>,
        (solution, basis): (Option<Solution>, Basis),
        subject: Subject,
        (runs, total): (u64, Duration),
        history: History,
    ) -> Self {
        let record = coordinator.record();
        coordinator.save(&mut saved);
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            subject,
            runs,
            seconds: total.as_secs_f64(),
            solution: match solution {
                Some(Solution::Vertices(vertices)) => vec![vertices],
                Some(Solution::Classes(classes)) => classes,
                None => Vec::new(),
            },
            is_unsolved: record.best.score < model.cutoff,
            is_infeasible: record.bound < model.cutoff,
            value: model.units(record.best.score),
            bound: model.units(record.bound),
            bound_by: serde_json::json!(basis),
            kernel: saved
                .sections
                .contains(proof::SECTION)
                .then(|| model.kernel_fingerprint())
                .flatten()
                .map(hexadecimal),
            statistics: serde_json::json!(saved.statistics),
            search: saved.sections,
            decimals: model.decimals().try_into().ok(),
            saved_at: UNIX_EPOCH.elapsed().ok().map(|time| time.as_secs()),
            activity: Some(coordinator.status()).filter(|words| !words.is_empty()),
            population: coordinator.population().map(|state| PopulationSample::new(state, total.as_secs_f64())),
            history: Some(history),
        }
    }

    pub fn solution(&self) -> Option<Solution> {
        match self.subject.problem.is_coloring() {
            true if self.is_unsolved && self.solution.is_empty() => None,
            true => Some(Solution::Classes(self.solution.clone())),
            false => Some(Solution::Vertices(self.solution.concat())),
        }
    }

    pub fn basis(&self) -> Basis {
        let (basis, mut is_known) = (Basis::deserialize(&self.bound_by).unwrap_or(Basis::Checkpoint), true);
        basis.renumbered(|vertex| {
            is_known &= (vertex as usize) < self.subject.vertices || self.subject.constraints.is_some();
            vertex
        });
        if is_known { basis } else { Basis::Checkpoint }
    }

    /// The bound and the plans' state. If the reductions have left another kernel, the exact search starts again,
    /// unless the run has no time to search.
    pub fn restore(self, model: &Model, searches: bool) -> (Score, SavedState<'_>) {
        let mut sections = self.search;
        if searches && sections.contains(proof::SECTION) && self.kernel != model.kernel_fingerprint().map(hexadecimal) {
            sections.remove(proof::SECTION);
        }
        let statistics = serde_json::from_value(self.statistics).unwrap_or_default();
        (model.score_of_units(self.bound), SavedState { sections, statistics, translation: model, damage: None })
    }

    pub fn encode(&self) -> Vec<u8> {
        let state = serde_json::value::to_raw_value(self).expect("every field can be written");
        let envelope = Envelope { kind: KIND, format_version: FORMAT_VERSION, crc32: checksum(&state), state: &state };
        let mut bytes = serde_json::to_vec(&envelope).expect("every field can be written");
        bytes.push(b'\n');
        bytes
    }

    /// The error says why it is refused.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let damaged = |cause: serde_json::Error| format!("the checkpoint is damaged: {cause}");
        let heading = match serde_json::from_slice::<Heading>(bytes) {
            Ok(heading) if heading.kind == KIND => heading,
            Err(cause) if has_heading(bytes) => return Err(damaged(cause)),
            _ => return Err("this is not a checkpoint, or a damaged one".into()),
        };
        if heading.format_version > FORMAT_VERSION.into() {
            let version = heading.format_version;
            return Err(format!("the checkpoint has format version {version}, which needs a newer chromaclique"));
        }
        let envelope: Envelope<'_> = serde_json::from_slice(bytes).map_err(damaged)?;
        if envelope.crc32 != checksum(envelope.state) {
            return Err("the checkpoint is damaged: its checksum does not fit".into());
        }
        serde_json::from_str(envelope.state.get()).map_err(damaged)
    }

    /// Refuses a checkpoint of another subject, and says why.
    pub fn about(self, subject: &Subject) -> Result<Self, String> {
        subject.difference(&self.subject).map_or(Ok(self), |other| Err(format!("the checkpoint is for {other}")))
    }
}
