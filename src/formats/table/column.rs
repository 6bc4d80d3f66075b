//! What each column of a table holds, as far as its sample shows.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Table;
use crate::formats::{spelling, text};

/// What programs write for a missing value. Each could also be a name.
pub(crate) const MISSING: [&str; 14] =
    ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "\\N", "-", "."];

/// One cell in this many may be a word without making its column one of text.
const STRAY: usize = 10;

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

/// The narrowest type that all the cells of a column have, apart from the missing ones and a few stray words.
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
    BuildHasherDefault::<DefaultHasher>::default().hash_one(&*spelling::as_whole(cell))
}

fn kind(cell: &[u8]) -> Kind {
    match &*spelling::as_whole(cell) {
        [b'0', b'0'..=b'9', ..] => Kind::Text,
        number if text::whole(number).is_some() => Kind::Whole,
        _ if super::is_number(cell) => Kind::Real,
        _ => Kind::Text,
    }
}

/// Whether these are one word for yes and one for no. Two words for yes, such as `x` and `y`, are more likely labels.
fn are_flags<'c>(mut cells: impl Iterator<Item = &'c [u8]>) -> bool {
    let mut initials = [None; 2];
    cells.all(|cell| {
        let initial = cell[0].to_ascii_lowercase();
        truth(cell).is_some_and(|is| *initials[usize::from(is)].get_or_insert(initial) == initial)
    })
}

impl Column {
    fn of<'c>(cells: impl Iterator<Item = &'c [u8]> + Clone) -> Self {
        let filled: Vec<&[u8]> = cells.clone().filter(|cell| !is_missing(cell)).collect();
        let values: HashSet<u64> = filled.iter().copied().map(hash).collect();
        // A stray word among numbers must get its error, and not change how the whole table is read.
        let is_word = |cell: &[u8]| truth(cell).is_none() && !super::is_number(cell);
        let strays = filled.iter().filter(|cell| is_word(cell)).take(filled.len() / STRAY + 1).count();
        let typical =
            filled.iter().copied().filter(|cell| strays == 0 || strays > filled.len() / STRAY || !is_word(cell));
        let (widest, is_flags) = (typical.clone().map(kind).max().unwrap_or(Kind::Empty), are_flags(typical.clone()));
        let is_numeric = matches!(widest, Kind::Whole | Kind::Real);
        let is_no = |cell: &[u8]| match is_flags {
            true => truth(cell) == Some(false),
            false => is_numeric && text::real(cell).is_some_and(|number| number <= 0.0),
        };
        let first = cells.clone().next().and_then(text::whole).filter(|&first| first < 1 << 60 && values.len() > 2);
        let counts_from = |first: u64| cells.zip(first..).all(|(cell, count)| text::whole(cell) == Some(count));
        Self {
            kind: if is_flags { widest.min(Kind::Flags) } else { widest },
            filled: filled.len(),
            has_no: typical.clone().any(is_no),
            is_numeric,
            counts_rows: first.is_some_and(counts_from),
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
