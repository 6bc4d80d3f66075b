//! The side files of a coloring under constraints: its palette, the colors that items must, may or may not have, and
//! their sizes.

mod colors;
mod items;
mod layout;
mod lists;
pub(crate) mod palette;
mod saved;
pub(crate) mod sizes;
mod table;

pub(super) use colors::Colors;
pub(crate) use items::Items;
pub(crate) use lists::{List, Lists};

use super::source::Source;
use super::table::Table;
use crate::{Error, Value};

/// One item with one color, as a file has them.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub key: items::Key,
    pub color: usize,
    pub line: Option<u64>,
}

/// What a table or a saved solution says.
#[derive(Default)]
pub(super) struct Entries {
    pub entries: Vec<Entry>,
    /// The items that it names without a color, each with its line.
    blank: Vec<(items::Key, u64)>,
    /// Whether it has a column for each color, so that an item without a tick has none of them.
    is_grid: bool,
    /// The value that a solution says it has.
    pub claim: Option<Value>,
    warnings: Vec<String>,
}

/// A label or a color that is not known is an [`Error::InvalidSolution`].
pub(super) fn read_entries(source: Source<'_>, items: &Items<'_>, colors: &Colors<'_>) -> Result<Entries, Error> {
    super::solution::refuse_unsolved(&source)?;
    match saved::Form::of(&source, items) {
        Some(form) => saved::read(source, form, items, colors),
        None => table::read(source, items, colors),
    }
}

fn rejection(file: &str, line: Option<u64>, cause: String) -> Error {
    Error::InvalidSolution(Error::input(file, line, cause).to_string())
}

/// A table's warnings, which name its file.
fn finish(table: Table<'_>) -> Vec<String> {
    let (name, mut warnings) = (table.source.name().to_owned(), Vec::new());
    table.finish(&mut warnings);
    warnings.iter().map(|warning| format!("in {name}, {warning}")).collect()
}
