//! Graphs and distances as the searches hold them: numbered vertices, without labels.

mod adjacency;
mod buckets;
mod builder;
#[cfg(target_os = "linux")]
mod cgroup;
mod cores;
mod distances;
mod generate;
mod lists;
pub mod memory;
pub mod samples;

pub use adjacency::Adjacency;
pub use builder::Builder;
pub use cores::{Cores, shed};
pub use distances::{DistanceMatrix, Entries};
pub use generate::Generator;
pub use lists::Lists;
