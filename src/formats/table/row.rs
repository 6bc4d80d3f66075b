//! One row of a table.

use std::borrow::Cow;

use crate::formats::{cell, text};

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: u64,
    /// The number of fields, with the empty ones at the end.
    pub cells: usize,
    pub(super) bytes: Vec<u8>,
    pub(super) ends: Vec<usize>,
    /// The dictionary that networkx writes after an edge, which is no field.
    pub attributes: Vec<u8>,
    /// Whether a spreadsheet's apostrophe may stand before a label.
    is_csv: bool,
}

impl Row {
    pub fn of<'f>(fields: impl IntoIterator<Item = &'f [u8]>, line: u64) -> Self {
        let mut row = Self::default();
        fields.into_iter().for_each(|field| row.push(field));
        row.close(line, false);
        row
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
        self.attributes.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, field: &[u8]) {
        self.bytes.extend_from_slice(field);
        self.ends.push(self.bytes.len());
    }

    /// Follows the last field.
    #[inline]
    pub(super) fn close(&mut self, line: u64, is_csv: bool) {
        (self.line, self.is_csv, self.cells) = (line, is_csv, self.len());
        while self.len() > 0 && self.get(self.len() - 1).is_empty() {
            self.ends.pop();
        }
    }

    /// The number of fields, without the empty ones at the end.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of fields that are not empty.
    pub fn filled(&self) -> usize {
        self.fields().filter(|field| !field.is_empty()).count()
    }

    /// Empty if there is no such field.
    #[inline]
    pub fn get(&self, column: usize) -> &[u8] {
        let start = column.checked_sub(1).and_then(|before| self.ends.get(before)).copied().unwrap_or(0);
        self.ends.get(column).map_or(&[], |&end| &self.bytes[start..end])
    }

    pub fn fields(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }

    pub fn label(&self, column: usize) -> Cow<'_, str> {
        match text::decoded(self.get(column)) {
            Cow::Borrowed(label) if self.is_csv => cell::unguarded(label).into(),
            Cow::Owned(label) if self.is_csv => cell::unguarded(&label).to_owned().into(),
            label => label,
        }
    }

    pub fn real(&self, column: usize) -> Option<f64> {
        text::real(self.get(column))
    }

    pub fn whole(&self, column: usize) -> Option<u64> {
        text::whole(self.get(column))
    }

    pub fn same_fields(&self, other: &Self) -> bool {
        (&self.bytes, &self.ends) == (&other.bytes, &other.ends)
    }

    /// Whether it begins like a spreadsheet's row of sums.
    pub fn is_total(&self) -> bool {
        let first = self.fields().find(|field| !field.is_empty()).unwrap_or_default();
        let words = ["total", "totals", "grandtotal", "sum", "summe", "gesamt"];
        words.contains(&super::heading::key(first).as_str())
    }
}
