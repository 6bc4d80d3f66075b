//! Cells that list several vertices or items.

use std::collections::HashSet;

use super::{Row, Table};
use crate::Error;
use crate::formats::text::{self, quoted};

/// What may separate the entries of a list, in the order in which they are tried.
const SEPARATORS: [&str; 7] = [";", ",", "|", "\n", "/", "+", " "];

/// An entry without the blanks and quotes around it.
pub(super) fn unquoted(entry: &[u8]) -> &[u8] {
    match entry.trim_ascii() {
        [b'\'', inside @ .., b'\''] | [b'"', inside @ .., b'"'] => inside,
        entry => entry,
    }
}

/// The entries of a cell, which may be written as Python writes a list. Without a separator it is one entry.
pub(crate) fn entries<'c>(cell: &'c str, separator: Option<&'c str>) -> impl Iterator<Item = &'c str> + Clone {
    let separator = separator.filter(|separator| !separator.is_empty());
    let inside = |[open, close]: [char; 2]| cell.strip_prefix(open)?.strip_suffix(close);
    let pieces = separator.map(|separator| {
        let list = [['[', ']'], ['{', '}']].into_iter().find_map(inside).unwrap_or(cell);
        let separator = if separator == "\\n" { "\n" } else { separator };
        list.split(separator).filter_map(|entry| str::from_utf8(unquoted(entry.trim().as_bytes())).ok())
    });
    pieces.into_iter().flatten().chain(separator.is_none().then_some(cell)).filter(|entry| !entry.is_empty())
}

/// A column whose cells look like lists.
pub(crate) struct CellList {
    pub separator: &'static str,
    /// A row in which the cell has several entries.
    pub example: Row,
    pub column: usize,
}

impl CellList {
    /// A cell is a list if its later entries also occur first or alone, in its column or in that of `owner`. The
    /// second part of a name such as `Lee, Ann` does not. Where the owners hold the separator too, it is part of
    /// the labels.
    pub fn find(table: &Table<'_>, column: usize, owner: Option<usize>) -> Option<Self> {
        let labels = |column: usize| table.ahead.iter().map(move |row| text::decoded(row.get(column)));
        let (cells, owners): (Vec<_>, Vec<_>) =
            (labels(column).collect(), owner.into_iter().flat_map(labels).collect());
        let owned: HashSet<&str> = owners.iter().map(AsRef::as_ref).collect();
        let is_one_each = owned.len() == owners.len();
        SEPARATORS.into_iter().find_map(|separator| {
            let example = cells.iter().position(|cell| entries(cell, Some(separator)).nth(1).is_some())?;
            let lists = cells.iter().map(|cell| entries(cell, Some(separator)));
            let firsts =
                cells.iter().filter_map(|cell| entries(cell, cell.contains(separator).then_some(separator)).next());
            let known: HashSet<&str> = firsts.chain(owners.iter().map(AsRef::as_ref)).collect();
            let later = lists.clone().flat_map(|list| list.skip(1));
            let recurs = 3 * later.clone().filter(|entry| known.contains(entry)).count() >= later.count();
            let is_in_labels = cells.iter().any(|cell| cell.contains(separator) && owned.contains(cell.as_ref()));
            let lengths: HashSet<usize> = lists.map(Iterator::count).filter(|&length| length > 0).collect();
            let is_plain = ";,|\n".contains(separator);
            let is_likely = if is_plain { lengths.len() > 1 || is_one_each } else { lengths.len() > 2 && is_one_each };
            (recurs && is_likely && !is_in_labels).then(|| Self {
                separator,
                example: table.ahead[example].clone(),
                column,
            })
        })
    }

    /// The first cell that has a usual separator, whatever its entries are.
    pub fn any(table: &Table<'_>, column: usize) -> Option<Self> {
        SEPARATORS[..4].iter().find_map(|&separator| {
            let example = table
                .ahead
                .iter()
                .find(|row| row.get(column).contains(&separator.as_bytes()[0]) && row.real(column).is_none())?;
            Some(Self { separator, example: example.clone(), column })
        })
    }

    pub fn flag(&self) -> String {
        format!("--split '{}'", self.separator.escape_default())
    }

    pub fn refusal(&self, table: &Table<'_>) -> Error {
        let cure = format!("give {}, or --split '' if they are names", self.flag());
        table.error(&self.example, format!("{}: {cure}", self.described(table)))
    }

    pub fn described(&self, table: &Table<'_>) -> String {
        format!("column {} holds lists, such as {}", table.shown(self.column), quoted(self.example.get(self.column)))
    }
}
