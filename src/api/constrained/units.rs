//! Sizes and edge weights, as whole numbers of their last decimal.

use crate::Value;
use crate::graph::common_factor;
use crate::value::Rounding;
use engine::problems::color::constrained::ConstrainedInstance;

pub(in crate::api) struct Units {
    pub units: Vec<u64>,
    pub decimals: u32,
}

impl Units {
    pub fn whole(units: Vec<u64>) -> Self {
        Self { units, decimals: 0 }
    }

    /// Decimals that would make the total too long are rounded off, with a warning. `noun` says what a value is.
    pub fn of(values: &[Value], noun: &str, warnings: &mut Vec<String>) -> Result<Self, String> {
        if let Some(negative) = values.iter().find(|&&value| value < Value::default()) {
            return Err(format!("no {noun} may be negative: found {negative}"));
        }
        let scaled = |decimals| {
            let units = values.iter().map(|value| u64::try_from(value.in_units(decimals, Rounding::Nearest)?).ok());
            let units = units.collect::<Option<Vec<_>>>()?;
            let total: u128 = units.iter().map(|&units| u128::from(units)).sum();
            (total <= ConstrainedInstance::LARGEST_TOTAL.into()).then_some(Self { units, decimals })
        };
        let given = values.iter().map(|value| value.decimals()).max().unwrap_or(0);
        let kept = (0..=given).rev().find_map(scaled).ok_or_else(|| format!("the {noun}s add up to more than 2^60"))?;
        warnings.extend((kept.decimals < given).then(|| format!("rounded the {noun}s to {} decimals", kept.decimals)));
        Ok(kept)
    }

    pub fn value(&self, units: impl Into<i128>) -> Value {
        Value::new(units.into(), self.decimals)
    }

    /// The largest number that divides all the units; 1 if they are all zero.
    pub fn common_factor(&self) -> u64 {
        common_factor(self.units.iter().map(|&units| units.into())) as u64
    }
}
