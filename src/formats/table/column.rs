//! What each column of a table holds, as far as its sample shows.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Table;
use crate::formats::{spelling, text};

/// What programs write for a missing value. Each could also be a name.
pub(crate) const MISSING: [&str; 14] =
    ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "\\N", "-", "."];

pub(crate) fn is_missing(cell: &[u8]) -> bool {
    cell.len() <= 4 && (cell.is_empty() || MISSING.iter().any(|word| word.as_bytes() == cell))
}

/// Whether a cell says yes or no.
pub(crate) fn truth(cell: &[u8]) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell));
    match cell {
        b"0" | b"0.0" => Some(false),
        b"1" | b"1.0" => Some(true),
        _ if is_among(&["true", "yes", "y", "t", "x", "✓", "✔", "ja", "wahr", "oui", "vrai"]) => Some(true),
        _ if is_among(&["false", "no", "n", "f", "nein", "falsch", "non", "faux"]) => Some(false),
        _ => None,
    }
}

/// The narrowest type that all the cells of a column have, apart from the missing ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Empty,
    /// Yes and no, or 1 and 0.
    Flags,
    /// Numbers that could be ids.
    Whole,
    Real,
    /// With numbers such as `007`, which no program writes for a quantity.
    Text,
}

pub(crate) struct Column {
    pub kind: Kind,
    /// The cells that are not missing.
    pub filled: usize,
    /// Whether a cell is zero, negative or a no.
    pub has_no: bool,
    /// Whether every cell is a number.
    pub is_numeric: bool,
    /// Whether its numbers go up by one in each row.
    pub counts_rows: bool,
    /// Hashes of its distinct values.
    values: HashSet<u64>,
}

/// `5.0` is `5`.
fn hash(cell: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(spelling::without_zero_fraction(cell))
}

fn kind(cell: &[u8]) -> Kind {
    match spelling::without_zero_fraction(cell) {
        [b'0', b'0'..=b'9', ..] => Kind::Text,
        number if text::whole(number).is_some() => Kind::Whole,
        _ if super::is_number(cell) => Kind::Real,
        _ => Kind::Text,
    }
}

impl Column {
    fn of<'c>(cells: impl Iterator<Item = &'c [u8]> + Clone) -> Self {
        let filled = cells.clone().filter(|cell| !is_missing(cell));
        let values: HashSet<u64> = filled.clone().map(hash).collect();
        let widest = filled.clone().map(kind).max().unwrap_or(Kind::Empty);
        // Two words for yes, such as `x` and `y`, are more likely labels.
        let truths = filled.clone().map(|cell| Some((truth(cell)?, cell.first()?.to_ascii_lowercase())));
        let truths = truths.collect::<Option<HashSet<_>>>();
        let is_flags =
            truths.is_some_and(|all| [true, false].iter().all(|&is| all.iter().filter(|one| one.0 == is).count() <= 1));
        let first = cells.clone().next().and_then(text::whole).filter(|&first| first < 1 << 60);
        Self {
            kind: if is_flags { widest.min(Kind::Flags) } else { widest },
            has_no: filled.clone().any(|cell| {
                if is_flags {
                    truth(cell) == Some(false)
                } else {
                    widest < Kind::Text && text::real(cell).is_some_and(|number| number <= 0.0)
                }
            }),
            filled: filled.count(),
            is_numeric: matches!(widest, Kind::Whole | Kind::Real),
            counts_rows: first.is_some_and(|first| {
                values.len() > 2 && cells.zip(first..).all(|(cell, count)| text::whole(cell) == Some(count))
            }),
            values,
        }
    }

    pub fn distinct(&self) -> usize {
        self.values.len()
    }

    /// Whether no value occurs twice.
    pub fn is_key(&self) -> bool {
        self.distinct() == self.filled
    }

    pub fn contains(&self, cell: &[u8]) -> bool {
        self.values.contains(&hash(cell))
    }

    /// The share of its distinct values that one of the other columns has too.
    pub fn share_in(&self, others: &[&Self]) -> f64 {
        let shared = self.values.iter().filter(|value| others.iter().any(|other| other.values.contains(value)));
        shared.count() as f64 / self.distinct().max(1) as f64
    }

    /// The share of the smaller column's values that both have.
    pub fn overlap(&self, other: &Self) -> f64 {
        if self.distinct() < other.distinct() { self.share_in(&[other]) } else { other.share_in(&[self]) }
    }
}

impl Table<'_> {
    /// Describes each column. There are at least two, which may be empty.
    pub fn columns(&self) -> Vec<Column> {
        // One very long row must not cost a pass over all the others for each of its fields.
        let mut rows: Vec<_> = self.ahead.iter().collect();
        let column = |index: usize| {
            rows.retain(|row| row.len() > index);
            Column::of(rows.iter().map(|row| row.get(index)))
        };
        (0..self.width().max(2)).map(column).collect()
    }

    /// The share of the values that occur twice or more in `key` with which `other` takes several values. None if no
    /// value occurs twice.
    pub fn variation(&self, key: usize, other: usize) -> Option<f64> {
        let pairs = self.ahead.iter().map(|row| (row.get(key), row.get(other)));
        let mut pairs: Vec<_> = pairs.filter(|(key, _)| !key.is_empty()).collect();
        pairs.sort_unstable();
        let groups = pairs.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        let varying = groups.clone().filter(|group| group[0].1 != group[group.len() - 1].1).count();
        Some(groups.count()).filter(|&count| count > 0).map(|count| varying as f64 / count as f64)
    }
}
