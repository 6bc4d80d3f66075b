//! A graph to color, with what is worked out once for all the strategies on it.

use std::sync::{Arc, OnceLock};

use crate::graph::Adjacency;
use crate::problems::clique::Core;

pub struct Instance {
    pub graph: Arc<Adjacency>,
    core: OnceLock<Core>,
}

impl Instance {
    pub fn new(graph: Arc<Adjacency>) -> Arc<Self> {
        Arc::new(Self { graph, core: OnceLock::new() })
    }

    /// Where its cliques are looked for.
    pub fn core(&self) -> &Core {
        self.core.get_or_init(|| Core::of(&self.graph, None, &[]))
    }
}
