//! How many colors the population will need for a graph that is like a random one.
//!
//! Classes of size s can cover a random graph when each vertex lies in about e^(s - 1) independent sets of
//! that size, which is the first-moment bound for a perfect matching in a hypergraph. A search needs more
//! sets than that, the more so the larger the graph and the shorter the time. With the constants below
//! the estimate is within 2% of what HEAD reaches on the DSJC graphs of density 0.5 and 0.9.

use crate::contract::Work;
use crate::graph::chance;

/// The logarithm of that surplus, for each vertex of a class: with ample time, and at the very most.
const SLACK: [f64; 2] = [0.09, 0.7];
/// What is added to it for 500 vertices and a second of work. The work to reach a given slack grows
/// with about the sixth power of the vertices.
const HASTE: f64 = 0.043;
/// An island has had ample time once that is down to this.
const AMPLE: f64 = 0.004;

#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The work that the population will have.
    pub work: Work,
}

impl Estimate {
    /// The work beyond which an island gains next to nothing on this many vertices.
    pub fn ample_work(vertices: usize) -> Work {
        (1e9 * (HASTE / AMPLE * (vertices as f64 / 500.0).powi(3)).powi(2)) as Work
    }

    pub fn colors(self, vertices: f64, density: f64) -> f64 {
        if vertices < 2.0 {
            return vertices;
        }
        let seconds = (self.work as f64 / 1e9).max(1e-3);
        let slack = (SLACK[0] + HASTE * (vertices / 500.0).powi(3) / seconds.sqrt()).min(SLACK[1]);
        let covers = |size: f64| {
            chance::ln_sets_at_a_vertex(vertices, density, size) >= (size - 1.0) * (1.0 + slack) + slack.min(size - 1.0)
        };
        let (mut low, mut high) = (1.0, vertices);
        for _ in 0..50 {
            let middle = (low + high) / 2.0;
            if covers(middle) { low = middle } else { high = middle }
        }
        vertices / low
    }

    /// The size of a set whose extraction saves the residual one color, and so gains nothing.
    pub fn break_even(self, vertices: f64, density: f64) -> f64 {
        let fewer = 0.95 * vertices;
        (vertices - fewer) / (self.colors(vertices, density) - self.colors(fewer, density)).max(1e-9)
    }

    /// The colors that one more edge costs.
    pub fn edge_price(self, vertices: f64, density: f64) -> f64 {
        let more = 0.01 * density.min(1.0 - density).max(1e-6);
        (self.colors(vertices, density + more) - self.colors(vertices, density))
            / (more * vertices * vertices / 2.0).max(1e-9)
    }
}
