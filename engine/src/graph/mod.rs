//! Graphs and distances as the searches hold them: numbered vertices, without labels.

mod adjacency;
mod buckets;
mod builder;
#[cfg(target_os = "linux")]
mod cgroup;
pub mod chance;
pub mod coloring;
mod cores;
mod distances;
mod generate;
mod ids;
pub mod limits;
mod lists;
pub mod memory;
pub mod samples;
pub mod symmetry;

pub use crate::util::Color;
pub use adjacency::Adjacency;
pub use builder::Builder;
pub use cores::{Cores, shed};
pub use distances::{DistanceMatrix, Entries};
pub use generate::Generator;
pub use ids::{Id, InputVertex, Kept, LocalVertex, Subgraph, Vertex, VertexMap};
pub use lists::Lists;
