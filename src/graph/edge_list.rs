//! A graph's edges one by one, as its input listed them.

use crate::Value;

/// Parallel edges are all there, and loops are not.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeList {
    pub ends: Vec<[u32; 2]>,
    /// One for each edge, if the input had them.
    pub weights: Option<Vec<Value>>,
}
