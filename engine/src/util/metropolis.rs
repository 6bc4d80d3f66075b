//! The Metropolis rule from a table. Annealing accepts a loss with a chance of exp(-loss / temperature). That is the same
//! as accepting any loss up to an *allowance*: the temperature times a draw from the exponential distribution.

use std::sync::LazyLock;

/// The largest allowance is then 10.4 times the temperature, and the table takes 64 KB.
const QUANTILES: usize = 1 << 14;

/// Evenly spaced quantiles of the exponential distribution.
pub struct MetropolisTable([f32; QUANTILES]);

impl MetropolisTable {
    pub fn get() -> &'static Self {
        static TABLE: LazyLock<MetropolisTable> = LazyLock::new(|| {
            MetropolisTable(std::array::from_fn(|quantile| -libm::logf((quantile as f32 + 0.5) / QUANTILES as f32)))
        });
        &TABLE
    }

    /// An allowance, from the low 14 bits of a random number.
    #[inline(always)]
    pub fn at(&self, temperature: f32, draw: u64) -> f32 {
        temperature * self.0[draw as usize % QUANTILES]
    }
}
