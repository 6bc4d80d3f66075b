//! What the input calls its vertices. Vertices are numbered in the order of their labels.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What the input calls a vertex. All the labels of one input are of one kind.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Label {
    /// A plain integer below 2^53, where every id of the input is one.
    Number(u64),
    /// Any other id. `007` is not `7`.
    Text(String),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Label {
    /// The label as one word on one line: as it is if it is one, else as a JSON string.
    pub(crate) fn word(&self) -> String {
        let is_plain = |letter: char| !letter.is_whitespace() && !letter.is_control() && letter != '"';
        match self {
            Self::Text(text) if text.is_empty() || !text.chars().all(is_plain) => {
                serde_json::Value::from(text.as_str()).to_string()
            }
            _ => self.to_string(),
        }
    }
}

/// The value of an id that is written in the one way in which it would be printed, and that JSON readers keep exact.
#[inline]
pub(crate) fn plain_number(id: &[u8]) -> Option<u64> {
    let is_plain = matches!(id, [b'0'] | [b'1'..=b'9', ..]) && id.len() <= 16;
    let append = |number: u64, byte: &u8| byte.is_ascii_digit().then(|| number * 10 + u64::from(byte - b'0'));
    is_plain.then(|| id.iter().try_fold(0, append)).flatten().filter(|&number| number < 1 << 53)
}

/// The labels of all vertices. Those of a file are ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Labels {
    Counted {
        first: u64,
        count: usize,
    },
    Numbers(Vec<u64>),
    Texts(Vec<String>),
    /// In the order of a caller who has numbered the vertices. They are only shown, so they need not differ.
    Given(Vec<Label>),
}

impl Labels {
    pub fn len(&self) -> usize {
        match self {
            Self::Counted { count, .. } => *count,
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
            Self::Given(labels) => labels.len(),
        }
    }

    pub fn get(&self, vertex: usize) -> Label {
        assert!(vertex < self.len(), "number {vertex} is out of range");
        match self {
            Self::Counted { first, .. } => Label::Number(first + vertex as u64),
            Self::Numbers(numbers) => Label::Number(numbers[vertex]),
            Self::Texts(texts) => Label::Text(texts[vertex].clone()),
            Self::Given(labels) => labels[vertex].clone(),
        }
    }

    /// Labels of either kind match if they are written alike.
    pub fn find(&self, label: &Label) -> Option<usize> {
        match (self, label) {
            (Self::Given(labels), _) => labels.iter().position(|given| given == label),
            (Self::Texts(texts), Label::Text(text)) => texts.binary_search(text).ok(),
            (Self::Texts(texts), Label::Number(number)) => texts.binary_search(&number.to_string()).ok(),
            (_, Label::Text(text)) => self.find(&Label::Number(plain_number(text.as_bytes())?)),
            (Self::Numbers(numbers), Label::Number(number)) => numbers.binary_search(number).ok(),
            (Self::Counted { first, count }, Label::Number(number)) => {
                usize::try_from(number.checked_sub(*first)?).ok().filter(|vertex| vertex < count)
            }
        }
    }
}
