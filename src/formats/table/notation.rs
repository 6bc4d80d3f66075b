//! Decimal marks and thousands separators.
//!
//! `1,500` and `1.500` are either one and a half or fifteen hundred. The other numbers of a file mostly tell which:
//! `900.25` shows that the point is the decimal mark. Failing those, the mark that is usual with the file's delimiter
//! is the decimal one, unless whole numbers such as `900` beside `1.500` speak against it. What is left is refused.

use std::borrow::Cow;

use super::Dialect;
use crate::Value;
use crate::formats::text::{self, quoted};

/// What one number shows of the marks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    None,
    /// This is its decimal mark, and there is no other.
    Decimal(u8),
    /// This mark separates its thousands.
    Grouping(u8),
    /// This mark could do either.
    Doubt(u8),
}

fn other(mark: u8) -> u8 {
    if mark == b'.' { b',' } else { b'.' }
}

/// Whether digits stand in groups of three, with this mark between them.
fn is_grouped(digits: &[u8], mark: u8) -> bool {
    let mut groups = digits.split(|&byte| byte == mark);
    groups.clone().all(|group| text::whole(group).is_some())
        && groups.next().is_some_and(|first| first.len() <= 3 && first[0] != b'0')
        && groups.all(|group| group.len() == 3)
}

fn evidence(cell: &[u8]) -> Evidence {
    let digits = cell.strip_prefix(b"-").or(cell.strip_prefix(b"+")).unwrap_or(cell);
    let Some(first) = digits.iter().position(|byte| b".,".contains(byte)) else { return Evidence::None };
    let mark = digits[first];
    let whole = digits.split(|&byte| byte == other(mark)).next().unwrap_or(digits);
    match is_grouped(whole, mark) {
        true if digits.len() == first + 4 => Evidence::Doubt(mark),
        true => Evidence::Grouping(mark),
        false => Evidence::Decimal(mark),
    }
}

fn without(cell: &[u8], mark: u8) -> Vec<u8> {
    cell.iter().copied().filter(|&byte| byte != mark).collect()
}

/// Whether a cell is a number in any notation.
pub(crate) fn is_number(cell: &[u8]) -> bool {
    text::real(cell).is_some() || Notation::grouped(cell).is_some()
}

/// For the point and for the comma: whether it is the decimal mark of a doubtful number, if that is settled.
#[derive(Clone, Copy)]
pub(crate) struct Notation([Option<bool>; 2]);

impl Notation {
    pub fn of<'c>(cells: impl Iterator<Item = &'c [u8]>, dialect: Dialect, given: Option<char>) -> Self {
        if let Some(given) = given {
            return Self([Some(given == '.'), Some(given == ',')]);
        }
        let usual = if dialect == Dialect::Delimited(b';') { b',' } else { b'.' };
        let (mut shows_usual, mut shows_other, mut has_padding, mut largest) = (false, false, false, 0);
        for cell in cells {
            let mark = match evidence(cell) {
                Evidence::Decimal(mark) => mark,
                Evidence::Grouping(mark) => other(mark),
                Evidence::Doubt(_) => {
                    has_padding |= cell.ends_with(b"0");
                    continue;
                }
                Evidence::None => {
                    largest = largest.max(text::whole(cell).unwrap_or(0));
                    continue;
                }
            };
            let shows = if mark == usual { &mut shows_usual } else { &mut shows_other };
            *shows = *shows || is_number(cell);
        }
        // A program that writes `1.500` for one and a half would write `900.000`, and not `900`.
        let speaks_against = (if has_padding { 1 } else { 100 }..1000).contains(&largest);
        let is_fixed = matches!(dialect, Dialect::Delimited(b',') | Dialect::Sheet);
        let [as_usual, as_other] = match (shows_usual, shows_other) {
            (true, false) => [Some(true), Some(false)],
            (false, true) => [None, Some(true)],
            (true, true) => [None, None],
            (false, false) => [(is_fixed || !speaks_against).then_some(true), None],
        };
        Self(if usual == b'.' { [as_usual, as_other] } else { [as_other, as_usual] })
    }

    /// A number that can only have thousands separators, such as `1,234.5`.
    pub fn grouped(cell: &[u8]) -> Option<f64> {
        let Evidence::Grouping(mark) = evidence(cell) else { return None };
        text::real(&without(cell, mark))
    }

    /// Whether it reads every number with a point.
    pub fn settles_point(self) -> bool {
        self.0[0].is_some()
    }

    /// A cell without its thousands separators.
    fn plain(self, cell: &[u8]) -> Result<Cow<'_, [u8]>, String> {
        if self.0[0] == Some(true) && !cell.contains(&b',') {
            return Ok(cell.into());
        }
        match evidence(cell) {
            Evidence::Grouping(mark) => Ok(without(cell, mark).into()),
            Evidence::Doubt(mark) => match self.0[usize::from(mark == b',')] {
                Some(true) => Ok(cell.into()),
                Some(false) => Ok(without(cell, mark).into()),
                None => Err(format!(
                    "{} is {} with a thousands separator, and {} with a decimal mark: give --decimal-mark {} for \
                     the first reading, or --decimal-mark {} for the second",
                    quoted(cell),
                    text::decoded(&without(cell, mark)),
                    text::real(cell).unwrap_or_default(),
                    char::from(other(mark)),
                    char::from(mark),
                )),
            },
            _ => Ok(cell.into()),
        }
    }

    /// An exact number. `what` says what it stands for.
    pub fn value(self, cell: &[u8], what: &str) -> Result<Value, String> {
        text::number(&self.plain(cell)?, what)
    }

    /// None if the cell is no finite number.
    pub fn real(self, cell: &[u8]) -> Result<Option<f64>, String> {
        Ok(text::real(&self.plain(cell)?))
    }
}
