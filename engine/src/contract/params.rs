//! Strategies' parameters: each is declared once, with its default, range and help.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Debug)]
pub struct Param {
    /// `strategy.parameter`.
    pub name: &'static str,
    pub help: &'static str,
    fallback: Fallback,
    range: Range,
}

#[derive(Debug)]
enum Fallback {
    Fixed(f64),
    /// The strategy works it out from the graph or the search, as the text says.
    Derived(&'static str),
}

#[derive(Debug)]
enum Range {
    Whole(u64, u64),
    Real(f64, f64),
    Choice(&'static [&'static str]),
}

impl Param {
    pub const fn whole(name: &'static str, default: u64, range: [u64; 2], help: &'static str) -> Self {
        Self { name, help, fallback: Fallback::Fixed(default as f64), range: Range::Whole(range[0], range[1]) }
    }

    pub const fn real(name: &'static str, default: f64, range: [f64; 2], help: &'static str) -> Self {
        Self { name, help, fallback: Fallback::Fixed(default), range: Range::Real(range[0], range[1]) }
    }

    /// The first choice is the default.
    pub const fn choice(name: &'static str, choices: &'static [&'static str], help: &'static str) -> Self {
        Self { name, help, fallback: Fallback::Fixed(0.0), range: Range::Choice(choices) }
    }

    /// A whole number without a fixed default. Read it with [`Params::given`].
    pub const fn derived(name: &'static str, default: &'static str, range: [u64; 2], help: &'static str) -> Self {
        Self { name, help, fallback: Fallback::Derived(default), range: Range::Whole(range[0], range[1]) }
    }

    pub fn describe_default(&self) -> String {
        match (&self.fallback, &self.range) {
            (_, Range::Choice(choices)) => choices[0].to_owned(),
            (Fallback::Fixed(value), _) => value.to_string(),
            (Fallback::Derived(rule), _) => (*rule).to_owned(),
        }
    }

    pub fn describe_range(&self) -> String {
        match self.range {
            Range::Whole(least, most) => format!("a whole number from {least} to {most}"),
            Range::Real(least, most) => format!("a number from {least} to {most}"),
            Range::Choice(choices) => format!("one of {}", choices.join(", ")),
        }
    }

    fn parse(&self, text: &str) -> Option<f64> {
        match self.range {
            Range::Whole(least, most) => {
                text.parse().ok().filter(|n| (least..=most).contains(n)).map(|n: u64| n as f64)
            }
            Range::Real(least, most) => text.parse().ok().filter(|x| (least..=most).contains(x)),
            Range::Choice(choices) => choices.iter().position(|&choice| choice == text).map(|place| place as f64),
        }
    }
}

/// The values that the user has set, checked against their ranges.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Params(BTreeMap<String, f64>);

impl Params {
    pub fn set(&mut self, param: &Param, text: &str) -> Result<(), String> {
        let refusal = || format!("`{}` must be {}: found `{text}`", param.name, param.describe_range());
        self.0.insert(param.name.to_owned(), param.parse(text).ok_or_else(refusal)?);
        Ok(())
    }

    pub fn given(&self, param: &Param) -> Option<f64> {
        self.0.get(param.name).copied()
    }

    pub fn real(&self, param: &Param) -> f64 {
        self.given(param).unwrap_or_else(|| match param.fallback {
            Fallback::Fixed(value) => value,
            Fallback::Derived(rule) => unreachable!("{} has no fixed default, but: {rule}", param.name),
        })
    }

    /// A whole number, or a choice's place in its list.
    pub fn whole(&self, param: &Param) -> usize {
        self.real(param) as usize
    }
}
