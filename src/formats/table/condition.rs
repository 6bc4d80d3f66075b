//! The test of `--edge-if`, such as `kinship > 0.0884`, `conflict=yes` or `abs(value) >= 0.7`.

use std::cmp::Ordering;

use super::{Column, Kind, Notation, Row, Table, is_missing, truth};
use crate::formats::text::{self, counted, quoted};
use crate::{Error, ReadOptions};

/// Each operator, with the ways in which a cell may compare to pass. The longer ones come first.
const OPERATORS: [(&str, &[Ordering]); 8] = [
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("<=", &[Ordering::Less, Ordering::Equal]),
    ("!=", &[Ordering::Less, Ordering::Greater]),
    ("<>", &[Ordering::Less, Ordering::Greater]),
    ("==", &[Ordering::Equal]),
    ("=", &[Ordering::Equal]),
    (">", &[Ordering::Greater]),
    ("<", &[Ordering::Less]),
];

#[derive(Clone)]
pub(crate) struct Condition {
    text: String,
    pub column: String,
    is_absolute: bool,
    passing: &'static [Ordering],
    /// Whether it asks which is larger, and not just whether the two are equal.
    is_ordering: bool,
    operand: String,
    number: Option<f64>,
}

/// A condition that is applied to one table or matrix. It counts what it has seen.
pub(crate) struct Filter {
    condition: Condition,
    pub column: usize,
    notation: Notation,
    passed: u64,
    missing: u64,
}

impl Condition {
    pub fn of(options: &ReadOptions) -> Result<Option<Self>, Error> {
        let fault = |text| {
            Error::Usage(format!(
                "--edge-if takes a test such as 'score>0.5' or 'conflict=yes': found {}",
                quoted(text)
            ))
        };
        options.edge_if.as_ref().map(|text| Self::parse(text).ok_or_else(|| fault(text))).transpose()
    }

    fn parse(text: &str) -> Option<Self> {
        let bare = |word: &str| word.trim().trim_matches(['"', '\'', '`']).to_owned();
        let (column, rest) = text.split_at(text.find(['<', '>', '=', '!'])?);
        let (operator, passing) = OPERATORS.into_iter().find(|(operator, _)| rest.starts_with(operator))?;
        let inside = column.trim().strip_prefix("abs(").and_then(|rest| rest.strip_suffix(')'));
        let (column, operand) = (bare(inside.unwrap_or(column)), bare(&rest[operator.len()..]));
        let is_ordering = passing.contains(&Ordering::Less) != passing.contains(&Ordering::Greater);
        let (number, is_absolute) = (text::real(operand.as_bytes()), inside.is_some());
        let is_sound = !column.is_empty()
            && !operand.contains(['<', '>', '='])
            && (number.is_some() || !is_ordering && !is_absolute);
        is_sound.then(|| Self { text: text.to_owned(), column, is_absolute, passing, is_ordering, operand, number })
    }

    /// Whether it speaks of a matrix's entries.
    pub fn is_for_entries(&self) -> bool {
        self.column.eq_ignore_ascii_case("value")
    }

    pub fn for_entries(&self, notation: Notation) -> Result<Filter, String> {
        if !self.is_for_entries() {
            return Err(format!("--edge-if calls the entries of a matrix `value`: found {}", quoted(&self.column)));
        }
        Ok(Filter { condition: self.clone(), column: 0, notation, passed: 0, missing: 0 })
    }

    /// `value` also stands for the third column, if that is the last and holds numbers.
    pub fn for_rows(&self, table: &Table<'_>, columns: &[Column]) -> Result<Filter, Error> {
        let is_third = self.is_for_entries() && matches!(columns, [_, _, third] if third.kind < Kind::Text);
        let column = table.column(&self.column).or_else(|error| if is_third { Ok(2) } else { Err(error) })?;
        Ok(Filter { condition: self.clone(), column, notation: table.notation(&[column]), passed: 0, missing: 0 })
    }
}

impl Filter {
    /// A missing value passes no test of numbers.
    pub fn passes(&mut self, cell: &[u8]) -> Result<bool, String> {
        let Condition { is_absolute, is_ordering, ref operand, number, passing, .. } = self.condition;
        if number.is_some() && is_missing(cell) {
            self.missing += u64::from(!cell.is_empty());
            return Ok(false);
        }
        let infinity = || str::from_utf8(cell).ok()?.parse().ok().filter(|number: &f64| number.is_infinite());
        let value = number.map_or(Ok(None), |_| self.notation.real(cell))?;
        let value = value.or_else(|| truth(cell).map(|is| u8::from(is).into())).or_else(infinity);
        let ordering = match number.zip(value) {
            Some((number, value)) => if is_absolute { value.abs() } else { value }.partial_cmp(&number),
            None if is_ordering || is_absolute => {
                return Err(format!("--edge-if compares numbers: found {}", quoted(cell)));
            }
            None => {
                let agrees = truth(cell).is_some() && truth(cell) == truth(operand.as_bytes());
                let is_equal = agrees || text::decoded(cell).trim().to_lowercase() == operand.to_lowercase();
                Some(if is_equal { Ordering::Equal } else { Ordering::Less })
            }
        };
        let passes = ordering.is_some_and(|ordering| passing.contains(&ordering));
        self.passed += u64::from(passes);
        Ok(passes)
    }

    /// Whether a row passes the filter, if there is one.
    #[inline]
    pub fn admits(filter: &mut Option<Self>, row: &Row) -> Result<bool, String> {
        filter.as_mut().map_or(Ok(true), |filter| filter.passes(row.get(filter.column)))
    }

    /// Adds its warnings, and returns the test as the user gave it.
    pub fn finish(self, warnings: &mut Vec<String>) -> String {
        let (test, missing) = (quoted(&self.condition.text), counted(self.missing, "value", "values"));
        warnings.extend((self.passed == 0).then(|| format!("nothing passes the test {test}")));
        warnings.extend((self.missing > 0).then(|| format!("made no edge for {missing} that {test} finds missing")));
        self.condition.text
    }
}
