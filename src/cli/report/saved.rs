//! What a page needs of a run's result besides its fields.

use crate::api::json::RunResult;
use crate::cli::results::records::{Versioned, without_position};
use crate::formats::solution::{FORMAT_VERSION, Labelled};
use crate::{Error, Problem};

impl RunResult {
    pub(super) fn parse(json: &[u8], name: &str) -> Result<Self, Error> {
        let refusal = |cause: serde_json::Error| {
            let text = format!(
                "expected the JSON of a run, a checkpoint or the results of `bench`: {}",
                without_position(&cause)
            );
            Error::input(name, Some(cause.line().max(1) as u64), text)
        };
        let mut objects = serde_json::Deserializer::from_slice(json).into_iter::<Versioned>();
        if objects.next().transpose().map_err(refusal)?.is_some_and(|first| first.format_version > FORMAT_VERSION) {
            return Err(Error::input(name, None, "a newer version of chromaclique wrote this file"));
        }
        if let Some(Ok(_)) = objects.next() {
            return Err(Error::input(name, None, "it holds several runs, and a page is for one"));
        }
        let run: Self = serde_json::from_slice(json).map_err(refusal)?;
        if (run.value.is_none() || run.solution.is_none()) && run.reason.is_none() {
            return Err(Error::input(name, None, "expected the JSON of a run: it lacks its `value` or its `solution`"));
        }
        Ok(run)
    }

    /// The elements that diversity had to choose.
    pub(super) fn chosen_size(&self) -> Option<usize> {
        match &self.solution {
            Some(Labelled::Vertices(chosen)) if self.problem == Problem::Diversity => Some(chosen.len()),
            _ => None,
        }
    }

    /// The length of the search, on the clock of its history.
    pub(super) fn duration(&self) -> f64 {
        self.history.iter().map(|find| find.seconds).fold(self.seconds.total - self.seconds.read, f64::max)
    }

    /// A strategy's place in the palette, which is the same throughout the page.
    pub(super) fn hue(&self, strategy: &str) -> usize {
        let own = self.strategies.iter().position(|totals| totals.name == strategy);
        // Those of earlier runs come after `initial`, in the order of their first finds.
        let earlier = || {
            let finds = &self.checkpoint.as_ref()?.history.as_ref()?.improvements;
            let mut others: Vec<&str> = vec!["initial"];
            for name in finds.iter().map(|find| find.strategy.as_str()) {
                if !others.contains(&name) && self.strategies.iter().all(|totals| totals.name != name) {
                    others.push(name);
                }
            }
            others.iter().position(|&name| name == strategy)
        };
        own.unwrap_or_else(|| self.strategies.len() + earlier().unwrap_or(0))
    }
}
