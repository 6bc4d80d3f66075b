//! What a page takes from a run's JSON object.

use serde::Deserialize;

use crate::api::{RankTime, Span};
use crate::cli::input::Weighting;
use crate::cli::present::Exact;
use crate::formats::solution::{FORMAT_VERSION, Labelled};
use crate::{Error, Problem};

#[derive(Deserialize)]
pub(super) struct Saved {
    pub version: String,
    pub problem: Problem,
    pub graph: Identity,
    pub value: Exact,
    pub bound: Option<Exact>,
    pub optimal: bool,
    pub stopped_by: String,
    pub seconds: Seconds,
    pub steps: u64,
    pub seed: u64,
    pub ranks: usize,
    pub threads: usize,
    pub simd: String,
    /// The busiest first.
    pub strategies: Vec<Totals>,
    pub history: Vec<Find>,
    #[serde(default)]
    pub bounds: Vec<Bound>,
    #[serde(default)]
    pub time_by_rank: Vec<RankTime>,
    #[serde(default)]
    pub phases: Vec<Span>,
    pub options: Settings,
    pub warnings: Vec<String>,
    pub solution: Labelled,
}

#[derive(Deserialize)]
pub(super) struct Identity {
    pub vertices: usize,
    pub edges: u64,
    pub fingerprint: String,
}

#[derive(Deserialize)]
pub(super) struct Seconds {
    pub read: f64,
    pub to_best: f64,
    pub total: f64,
}

#[derive(Deserialize)]
pub(super) struct Totals {
    pub name: String,
    pub steps: u64,
    pub seconds: f64,
    pub improvements: u64,
    pub elites_sent: u64,
    pub elites_used: u64,
}

#[derive(Deserialize)]
pub(super) struct Find {
    pub seconds: f64,
    pub value: Exact,
    pub bound: Option<Exact>,
    pub strategy: String,
    pub rank: usize,
    pub thread: usize,
}

#[derive(Deserialize)]
pub(super) struct Bound {
    pub seconds: f64,
    pub bound: Exact,
}

#[derive(Deserialize)]
pub(super) struct Settings {
    #[serde(default)]
    pub weights: Weighting,
    #[serde(default)]
    pub complement: bool,
}

impl Saved {
    pub fn parse(json: &[u8], name: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u32,
        }
        let refusal = |cause: serde_json::Error| {
            let text = cause.to_string();
            let text = text.split(" at line").next().unwrap_or("");
            Error::input(
                name,
                Some(cause.line().max(1) as u64),
                format!("expected the JSON of a run or the results of `bench`: {text}"),
            )
        };
        let mut objects = serde_json::Deserializer::from_slice(json).into_iter::<Versioned>();
        if objects.next().transpose().map_err(refusal)?.is_some_and(|first| first.format_version > FORMAT_VERSION) {
            return Err(Error::input(name, None, "a newer version of chromaclique wrote this file"));
        }
        if let Some(Ok(_)) = objects.next() {
            return Err(Error::input(name, None, "it holds several runs, and a page is for one"));
        }
        let mut saved: Self = serde_json::from_slice(json).map_err(refusal)?;
        saved.strategies.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
        Ok(saved)
    }

    /// The elements that diversity had to choose.
    pub fn chosen_size(&self) -> Option<usize> {
        match &self.solution {
            Labelled::Vertices(chosen) if self.problem == Problem::Diversity => Some(chosen.len()),
            _ => None,
        }
    }

    /// The length of the search, on the clock of its history.
    pub fn duration(&self) -> f64 {
        self.history.iter().map(|find| find.seconds).fold(self.seconds.total - self.seconds.read, f64::max)
    }

    /// A strategy's place in the palette, which is the same throughout the page.
    pub fn hue(&self, strategy: &str) -> usize {
        self.strategies.iter().position(|totals| totals.name == strategy).unwrap_or(self.strategies.len())
    }
}
