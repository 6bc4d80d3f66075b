//! The columns that the user names, and the names that messages give them.

use super::{Row, Table, heading, is_missing};
use crate::Error;
use crate::formats::text::{self, quoted};

/// The headings among the user's words for columns, which are also numbers and ranges.
pub(crate) fn names_in<'w>(wanted: impl IntoIterator<Item = &'w String>) -> Vec<&'w str> {
    let ends = wanted.into_iter().flat_map(|word| word.splitn(2, ".."));
    ends.filter(|name| !name.is_empty() && text::whole(name.as_bytes()).is_none()).collect()
}

/// Some columns of a table, and perhaps all those that only rows beyond its sample have.
pub(crate) struct Selection {
    /// Those after the first ascend.
    pub columns: Vec<usize>,
    /// Every column from this one on is among them too.
    beyond: Option<usize>,
}

impl Selection {
    pub fn closed(columns: Vec<usize>) -> Self {
        Self { columns, beyond: None }
    }

    /// `width` is that of the sample.
    pub fn open(columns: Vec<usize>, width: usize) -> Self {
        Self { columns, beyond: Some(width) }
    }

    pub fn is_open(&self) -> bool {
        self.beyond.is_some()
    }

    /// Those that a row reaches.
    pub fn of(&self, row: &Row) -> impl Iterator<Item = usize> {
        // A hub's row makes the table wide, and must not slow down all the others.
        let is_reached = |column: &usize| *column < row.len();
        let (first, rest) = self.columns.split_at(self.columns.len().min(1));
        let reached = first.iter().copied().filter(is_reached).chain(rest.iter().copied().take_while(is_reached));
        reached.chain(self.beyond.unwrap_or(usize::MAX)..row.len())
    }
}

impl Table<'_> {
    /// The columns of `--columns`, where the last range may be open.
    pub fn selection(&self, wanted: &[String]) -> Result<Selection, Error> {
        let is_open = wanted.last().is_some_and(|last| last.ends_with(".."));
        let mut columns = self.select(wanted)?;
        columns.get_mut(1..).unwrap_or_default().sort_unstable();
        Ok(Selection { columns, beyond: is_open.then(|| self.width().max(2)) })
    }

    /// The first run of columns whose headings count up, as in `exam1,exam2,exam3`. Bare numbers count only above
    /// lists of several lengths, as pandas writes those. Empty if there is no such run.
    pub fn series(&self) -> Vec<usize> {
        let Some(header) = &self.header else { return Vec::new() };
        let are_numbers =
            header.len() > 3 && (1..header.len()).all(|column| header.whole(column) == Some(column as u64 - 1));
        let length = |row: &Row| row.fields().take_while(|cell| !is_missing(cell)).count();
        let has_no_gap = |row: &Row| row.fields().skip(length(row)).all(is_missing);
        let are_lists = || self.ahead.iter().all(has_no_gap) && self.ahead.iter().any(|row| length(row) < header.len());
        if are_numbers && are_lists() { (1..header.len()).collect() } else { heading::series(header) }
    }

    /// The column that the user means: by its number from 1, or else by its heading.
    pub fn column(&self, wanted: &str) -> Result<usize, Error> {
        let width = self.width().max(2);
        let number = text::whole(wanted.as_bytes()).filter(|number| (1..=width as u64).contains(number));
        let by_name = || heading::position(self.header.as_ref()?, wanted);
        number.map(|number| number as usize - 1).or_else(by_name).ok_or_else(|| {
            let headings = self.header.as_ref().map(|header| header.fields().take(20).map(quoted).collect::<Vec<_>>());
            let named = headings.map_or_else(String::new, |headings| format!(", named {}", headings.join(", ")));
            self.refusal(format!("there is no column {}: the columns are 1 to {width}{named}", quoted(wanted)))
        })
    }

    /// The columns of `--columns`. A range without its first or last column goes to that end of the table.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<usize>, Error> {
        let mut columns = Vec::new();
        for word in wanted.iter().map(|word| word.trim()) {
            let is_heading = self.header.iter().flat_map(|header| header.fields()).any(|own| own == word.as_bytes());
            let Some((first, last)) = word.split_once("..").filter(|_| !is_heading) else {
                columns.push(self.column(word)?);
                continue;
            };
            let end = |name: &str, open: usize| if name.is_empty() { Ok(open) } else { self.column(name) };
            let (first, last) = (end(first, 0)?, end(last, self.width().max(2) - 1)?);
            columns.extend(first.min(last)..=first.max(last));
        }
        Ok(columns)
    }

    /// A column's heading, or else its number from 1.
    pub fn name(&self, column: usize) -> String {
        match self.heading(column) {
            [] => (column + 1).to_string(),
            heading => text::decoded(heading).into_owned(),
        }
    }

    /// The same in a message.
    pub fn shown(&self, column: usize) -> String {
        quoted(self.name(column))
    }

    /// A column as it can be typed after a flag: by its heading if a shell leaves that alone, else by its number.
    pub fn typed(&self, column: usize) -> String {
        let name = self.name(column);
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        let is_own = || self.header.as_ref().and_then(|header| heading::position(header, &name)) == Some(column);
        if is_plain && is_own() { name } else { (column + 1).to_string() }
    }

    /// Several columns, likewise. Three or more that follow each other are a range.
    pub fn typed_all(&self, columns: &[usize]) -> String {
        let run = |run: &[usize]| match *run {
            [first, _, .., last] => format!("{}..{}", self.typed(first), self.typed(last)),
            _ => run.iter().map(|&column| self.typed(column)).collect::<Vec<_>>().join(","),
        };
        columns.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(",")
    }
}
