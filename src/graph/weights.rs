//! Vertex weights, as whole numbers of their smallest decimal place, so that sums are exact.

use super::mix;
use crate::Error;
use crate::value::{Rounding, Value};

/// Sums and differences of totals up to this cannot overflow.
const LARGEST_TOTAL: i128 = 1 << 124;
/// Weights that have to be rounded get a total of at most this, which 64 bits hold.
const ROUNDED_TOTAL: f64 = 1e18;

/// What is wrong with the weights of a file.
#[derive(Debug)]
pub(crate) struct WeightFault {
    pub file: String,
    pub line: Option<u64>,
    pub cause: String,
}

impl WeightFault {
    pub fn error(&self) -> Error {
        Error::input(&self.file, self.line, &self.cause)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Weights {
    pub units: Vec<i128>,
    pub decimals: u32,
}

impl Weights {
    /// Why a number cannot be a weight, as the end of a sentence about it.
    pub fn refusal(weight: Value) -> Option<&'static str> {
        let limit = i128::from(u64::MAX);
        (weight < Value::whole(-limit) || weight > Value::whole(limit)).then_some("overflows the limit of 64 bits")
    }

    /// The weights are exact if their sum has at most 37 digits, and else rounded.
    pub fn new(weights: &[Value]) -> Result<Self, String> {
        if let Some((weight, fault)) = weights.iter().find_map(|&weight| Some((weight, Self::refusal(weight)?))) {
            return Err(format!("a weight {fault}: found {weight}"));
        }
        let decimals = weights.iter().map(|weight| weight.decimals()).max().unwrap_or(0);
        let rounded = || {
            let total: f64 = weights.iter().map(|weight| weight.as_f64().abs()).sum();
            Self::scaled(weights, decimals.min((ROUNDED_TOTAL / total).log10() as u32))
        };
        Self::scaled(weights, decimals).or_else(rounded).ok_or_else(|| "the sum of the weights overflows".to_owned())
    }

    /// None if the sum overflows.
    fn scaled(weights: &[Value], decimals: u32) -> Option<Self> {
        let mut total: i128 = 0;
        let scaled = |weight: &Value| {
            let units = weight.in_units(decimals, Rounding::Nearest)?;
            total = total.checked_add(units.checked_abs()?).filter(|&total| total <= LARGEST_TOTAL)?;
            Some(units)
        };
        Some(Self { units: weights.iter().map(scaled).collect::<Option<_>>()?, decimals })
    }

    pub fn get(&self, vertex: usize) -> Value {
        Value::new(self.units[vertex], self.decimals)
    }

    /// Checkpoints hold it, so the formula must never change.
    pub fn fingerprint(&self) -> u64 {
        self.units
            .iter()
            .flat_map(|&units| [units as u64, (units >> 64) as u64])
            .fold(mix(3, self.decimals.into()), mix)
    }

    /// The total of distinct vertices.
    pub fn sum(&self, vertices: &[usize]) -> Value {
        Value::new(vertices.iter().map(|&vertex| self.units[vertex]).sum(), self.decimals)
    }

    /// The largest number that divides all the units; 1 if they are all zero.
    pub fn common_factor(&self) -> i128 {
        common_factor(self.units.iter().copied())
    }
}

/// 1 if the numbers are all zero.
pub(crate) fn common_factor(numbers: impl Iterator<Item = i128>) -> i128 {
    let greatest_divisor = |mut a: i128, mut b: i128| {
        while a != 1 && b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    numbers.fold(0, greatest_divisor).max(1)
}
