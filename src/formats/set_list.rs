//! What a file of sets holds, whatever its form.

use super::text::counted;
use crate::graph::Labels;
use crate::{SetSystem, Value};

pub(super) struct Content {
    /// None if the sets are counted from 1.
    pub labels: Option<Labels>,
    pub items: Labels,
    /// Each set with each of its items.
    pub pairs: Vec<[u32; 2]>,
    /// One for each set.
    pub weights: Vec<Option<Value>>,
}

impl Content {
    pub fn sets(self, mut warnings: Vec<String>) -> Result<SetSystem, String> {
        let Self { labels, items, pairs, weights } = self;
        let mut sets = SetSystem::from_pairs(weights.len(), items, &pairs)?;
        let missing = weights.iter().filter(|weight| weight.is_none()).count();
        let is_weighted = missing < weights.len();
        warnings.extend(
            (is_weighted && missing > 0)
                .then(|| format!("gave the weight 1 to {} without one", counted(missing, "set", "sets"))),
        );
        sets.overlaps.warnings = warnings;
        sets.overlaps.labels = labels.map_or(sets.overlaps.labels, Into::into);
        let weights = weights.into_iter().map(|weight| weight.unwrap_or(1.into()));
        if is_weighted { sets.with_weights(weights).map_err(|fault| fault.to_string()) } else { Ok(sets) }
    }
}
