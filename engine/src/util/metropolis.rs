//! The Metropolis rule from a table: how much a move may lose at a temperature.

use std::sync::LazyLock;

const QUANTILES: usize = 1 << 14;

/// Evenly spaced quantiles of the exponential distribution.
pub struct MetropolisTable([f32; QUANTILES]);

impl MetropolisTable {
    pub fn get() -> &'static Self {
        static TABLE: LazyLock<MetropolisTable> = LazyLock::new(|| {
            MetropolisTable(std::array::from_fn(|quantile| -((quantile as f32 + 0.5) / QUANTILES as f32).ln()))
        });
        &TABLE
    }

    /// An allowance, from the low 14 bits of a random number.
    #[inline(always)]
    pub fn at(&self, temperature: f32, draw: u64) -> f32 {
        temperature * self.0[draw as usize % QUANTILES]
    }
}
