//! The choice of instruction set.

use engine::simd::Level;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The instruction set that the searches run on. It changes their speed and nothing else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SimdLevel {
    /// The widest that the processor has
    #[default]
    Auto,
    /// Plain Rust, for any processor
    Portable,
    /// AVX2 with BMI2
    Avx2,
    /// AVX-512 F, BW, DQ and VL
    Avx512,
    /// NEON, on 64-bit ARM
    Neon,
}

impl std::fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        })
    }
}

impl SimdLevel {
    /// This level, if the processor has it.
    pub(crate) fn select(self) -> Option<Level> {
        Level::available().into_iter().rfind(|&level| self == Self::Auto || self == Self::of(level))
    }

    /// The same, as an error if it does not.
    pub(crate) fn require(self) -> Result<Level, Error> {
        self.select().ok_or_else(|| Error::Usage(format!("this processor does not have {self}")))
    }

    pub(crate) fn of(level: Level) -> Self {
        match level {
            Level::Portable(_) => Self::Portable,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => Self::Avx2,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => Self::Avx512,
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => Self::Neon,
        }
    }
}
