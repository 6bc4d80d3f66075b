//! A graph to color, with what is worked out once for all the strategies on it.

use std::sync::{Arc, OnceLock};

use crate::contract::Interrupt;
use crate::graph::Adjacency;
use crate::problems::clique::{CliqueProblem, Core, SparseLimits, greedy_clique};

pub struct Instance {
    pub graph: Arc<Adjacency>,
    core: OnceLock<Core>,
    clique: OnceLock<Vec<u32>>,
}

impl Instance {
    pub fn new(graph: Arc<Adjacency>) -> Arc<Self> {
        Arc::new(Self { graph, core: OnceLock::new(), clique: OnceLock::new() })
    }

    pub fn greedy_clique(&self, interrupt: Interrupt<'_>) -> &[u32] {
        self.clique.get_or_init(|| greedy_clique(&self.graph, None, interrupt))
    }

    /// Where its cliques are looked for. If the first call is interrupted, that is only the greedy clique.
    pub fn core(&self, interrupt: Interrupt<'_>) -> &Core {
        let interrupt = interrupt.unless_small(self.graph.order());
        self.core.get_or_init(|| {
            Core::until(SparseLimits::DEFAULT, &self.graph, None, &[], interrupt).unwrap_or_else(|| {
                let clique = self.greedy_clique(interrupt);
                Core { problem: CliqueProblem::without_conflicts(clique.len()), kept: Some(clique.to_vec()) }
            })
        })
    }
}
