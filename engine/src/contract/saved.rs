//! The plans' part of a checkpoint. Each plan defines its own sections, which later releases must read: add fields to
//! them, and change none.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::Score;
use crate::graph::{Id, InputVertex, Vertex};

/// The way between the graph that the team searches and the user's input, in whose terms everything is stored.
pub trait Translation {
    fn input_order(&self) -> usize;
    fn input_vertex(&self, vertex: Vertex) -> InputVertex;
    /// None for a vertex that the reductions have removed, on which no better solution depends.
    fn vertex(&self, vertex: InputVertex) -> Option<Vertex>;
    /// The score's value, in units of the input's last decimal.
    fn units(&self, score: Score) -> i128;
    /// The least score whose value is this good.
    fn score_of_units(&self, units: i128) -> Score;
}

/// For tests: an input of this many vertices that is searched as it is.
pub struct Unreduced(pub usize);

impl Translation for Unreduced {
    fn input_order(&self) -> usize {
        self.0
    }

    fn input_vertex(&self, vertex: Vertex) -> InputVertex {
        InputVertex(vertex.0)
    }

    fn vertex(&self, vertex: InputVertex) -> Option<Vertex> {
        Some(Vertex(vertex.0))
    }

    fn units(&self, score: Score) -> i128 {
        score
    }

    fn score_of_units(&self, units: i128) -> Score {
        units
    }
}

/// JSON values by their paths: `name`, or `group/name`. A value is encoded only when the checkpoint is written, which
/// is not on the coordinator's thread.
#[derive(Clone, Default)]
pub struct Sections(BTreeMap<String, Arc<dyn Fn() -> Box<RawValue> + Send + Sync>>);

impl Sections {
    pub fn contains(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    pub fn remove(&mut self, path: &str) {
        self.0.remove(path);
    }

    pub fn insert(&mut self, path: &str, value: impl Serialize + Send + Sync + 'static) {
        let encode = move || serde_json::value::to_raw_value(&value).expect("every section can be written");
        self.0.insert(path.into(), Arc::new(encode));
    }
}

impl Serialize for Sections {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut top, mut groups) = (BTreeMap::new(), BTreeMap::<_, BTreeMap<_, _>>::new());
        for (path, encode) in &self.0 {
            match path.split_once('/') {
                Some((group, name)) => groups.entry(group).or_default().insert(name, encode()),
                None => top.insert(path.as_str(), encode()),
            };
        }
        for (group, members) in groups {
            top.insert(group, serde_json::value::to_raw_value(&members).map_err(serde::ser::Error::custom)?);
        }
        top.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Sections {
    /// An object is a group, and a null is no section.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut sections = Self::default();
        for (group, value) in BTreeMap::<String, Option<Box<RawValue>>>::deserialize(deserializer)? {
            let Some(value) = value else { continue };
            match serde_json::from_str::<BTreeMap<String, Box<RawValue>>>(value.get()) {
                Ok(members) => {
                    members.into_iter().for_each(|(name, own)| sections.insert(&format!("{group}/{name}"), own))
                }
                Err(_) => sections.insert(&group, value),
            }
        }
        Ok(sections)
    }
}

/// Each plan takes out what is its own when a run resumes, and puts it back when the run is saved. What no plan takes
/// stays for a later run.
pub struct SavedState<'a> {
    pub sections: Sections,
    /// Figures that only steer the effort. A release may ignore them.
    pub statistics: BTreeMap<String, f64>,
    pub translation: &'a dyn Translation,
    /// What a plan has found wrong with its section. The run is then refused.
    pub damage: Option<String>,
}

impl SavedState<'_> {
    pub fn take<T: DeserializeOwned>(&mut self, path: &str) -> Option<T> {
        let stored = self.sections.0.remove(path)?();
        serde_json::from_str(stored.get()).map_err(|cause| self.damage = Some(format!("{path}: {cause}"))).ok()
    }

    /// Takes a statistic out.
    pub fn figure(&mut self, name: &str) -> Option<f64> {
        self.statistics.remove(name).filter(|figure| figure.is_finite())
    }

    /// The input's numbers for vertices of the reduced graph.
    pub fn to_input(&self, vertices: &[u32]) -> Vec<InputVertex> {
        vertices.iter().map(|&vertex| self.translation.input_vertex(Vertex(vertex))).collect()
    }

    /// The same for a set, which is stored ascending.
    pub fn to_input_set(&self, vertices: &[u32]) -> Vec<InputVertex> {
        let mut set = self.to_input(vertices);
        set.sort_unstable();
        set
    }

    /// The other way, without the vertices that the reductions have removed.
    pub fn to_reduced(&self, vertices: &[InputVertex]) -> Vec<u32> {
        vertices.iter().filter_map(|&vertex| Some(self.translation.vertex(vertex)?.index() as u32)).collect()
    }

    /// The same for a set, which comes ascending.
    pub fn to_reduced_set(&self, vertices: &[InputVertex]) -> Vec<u32> {
        let mut set = self.to_reduced(vertices);
        set.sort_unstable();
        set.dedup();
        set
    }
}
