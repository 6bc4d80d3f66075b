//! The file of `--palette`: the names of the colors in order, each on a line or in a row with its capacity.

use std::collections::{HashMap, HashSet};

use super::sizes::amount;
use crate::formats::source::Source;
use crate::formats::spelling::normal;
use crate::formats::table::{Dialect, Kind, Notation, Row, Table, delimiter, heading, is_missing, is_number, workbook};
use crate::formats::text::{self, listed, quoted};
use crate::formats::{detect, table};
use crate::{Constraints, Error, ReadOptions, Value};

/// The usual headings of the names, besides those of colors in other tables.
const NAMES: &str = "name names label labels palette id";
const LIKELY_NAMES: &str = "day days date time session room shift team group";
const CAPACITIES: &str = "capacity capacities cap seats places limit max maximum";
const UNLIMITED: &str = "inf infinity unlimited";

#[derive(Default)]
pub(crate) struct Palette {
    pub names: Vec<String>,
    /// Empty if no color has one.
    pub capacities: Vec<Option<Value>>,
}

pub(crate) fn read(
    source: Source<'_>,
    decimal_mark: Option<char>,
    warnings: &mut Vec<String>,
) -> Result<Palette, Error> {
    let mut table = open(source)?;
    take_header(&mut table);
    // `red,green,blue`
    if let Some(row) = table
        .ahead
        .front()
        .filter(|row| table.ahead.len() == 1 && table.header.is_none() && (row.len() > 2 || !is_number(row.get(1))))
    {
        table.ahead = (0..row.len()).map(|column| Row::of([row.label(column).as_bytes()], row.line)).collect();
    }
    let capacity = capacity_column(&table);
    let name_columns = name_columns(&mut table, capacity);
    let notation =
        Notation::of(table.ahead.iter().filter_map(|row| Some(row.get(capacity?))), table.dialect, decimal_mark);
    let (mut palette, mut lines, has_words) = (Palette::default(), HashMap::new(), !table.dialect.has_cells());
    let mut gap = None;
    table.for_rows(|row| {
        let (columns, capacity) = match has_words {
            true => ((0..row.len() - 1).collect(), Some(row.len() - 1)),
            false => (name_columns.clone(), capacity),
        };
        let name = columns.iter().map(|&column| row.label(column)).collect::<Vec<_>>().join(" ");
        let name = match normal(&name) {
            whole if text::whole(whole.as_bytes()).is_some() => whole.into_owned(),
            _ => name.trim().to_owned(),
        };
        if name.is_empty() {
            return Err("the color's name is missing".into());
        } else if let Some(line) = lines.insert(normal(&name).into_owned(), row.line) {
            return Err(format!("the color {} is on line {line} too", quoted(name)));
        } else if row.is_total() {
            return Err("this row seems to be a total below the table: remove it".into());
        } else if palette.names.len() == Constraints::MAX_COLORS {
            return Err(format!("the palette has more than the limit of {} colors", Constraints::MAX_COLORS));
        }
        let cell = capacity.map(|column| row.get(column));
        if let Some(word) = cell.filter(|cell| is_missing(cell) && cell.len() > 1) {
            gap.get_or_insert_with(|| {
                format!("took {} on line {} for no limit to the capacity", quoted(word), row.line)
            });
        }
        let cell = cell.filter(|cell| !is_unlimited(cell));
        palette.capacities.push(cell.map(|cell| amount(cell, notation, "the capacity")).transpose()?);
        palette.names.push(name);
        Ok(())
    })?;
    table.warnings.extend(gap);
    if palette.names.is_empty() {
        return Err(table.refusal("the palette has no color"));
    } else if palette.capacities.iter().all(Option::is_none) {
        palette.capacities.clear();
        table.warnings.extend(capacity_in_names(&palette.names));
    }
    warnings.extend(super::finish(table));
    Ok(palette)
}

/// A name may have blanks, so those separate columns only below a heading for the capacities.
fn open(source: Source<'_>) -> Result<Table<'_>, Error> {
    detect::refuse_strangers(&source)?;
    if workbook::starts(&source) {
        return Table::open(source, &ReadOptions::default());
    }
    let first = source.head_lines().find(|line| text::is_data(line)).unwrap_or_default();
    let has_headed_words = text::words(first).skip(1).last().is_some_and(|word| heading::is_among(word, CAPACITIES));
    let dialect = match delimiter::sniff(&source, None) {
        Some(delimiter) if delimiter != b' ' || has_headed_words => Dialect::Delimited(delimiter),
        _ => match [b'\t', b';', b','].into_iter().find(|delimiter| first.contains(delimiter)) {
            Some(delimiter) => Dialect::Delimited(delimiter),
            None if has_headed_words => Dialect::Words,
            None => Dialect::LINES,
        },
    };
    Table::with_dialect(source, dialect)
}

fn names_colors(cell: &[u8]) -> bool {
    heading::is_among(cell, super::table::HEADINGS)
}

/// `Day` may head the colors or be one, so only the plainest headings are taken without a warning.
fn take_header(table: &mut Table<'_>) {
    let is_plain =
        |cell: &[u8]| names_colors(cell) || [NAMES, CAPACITIES].iter().any(|words| heading::is_among(cell, words));
    let is_headed = |row: &Row| row.fields().any(is_plain) && !row.fields().any(is_number);
    if table.ahead.iter().filter(|row| row.filled() > 1).count() * 2 > table.ahead.len() {
        table.skip_preamble();
        let mut top = table.ahead.iter().take(3).take_while(|row| !row.fields().any(is_number));
        let above = top.position(is_headed).unwrap_or(0);
        table.title.extend(table.ahead.drain(..above));
    }
    let (Some(first), rest) = (table.ahead.front(), table.ahead.iter().skip(1)) else { return };
    let heads = |column: usize, is_below: &dyn Fn(&[u8]) -> bool| {
        let mut below = rest.clone().map(|row| row.get(column)).filter(|cell| !is_unlimited(cell)).peekable();
        !is_unlimited(first.get(column))
            && !is_below(first.get(column))
            && below.peek().is_some()
            && below.all(is_below)
    };
    let has_digit = |cell: &[u8]| cell.iter().any(u8::is_ascii_digit);
    let has_corner = first.len() > 1 && first.get(0).is_empty() && rest.clone().any(|row| !row.get(0).is_empty());
    let has_shifts = rest.clone().any(|row| heading::is_among(row.get(0), "night evening swing"));
    let is_likely = !has_shifts && first.fields().any(|cell| heading::is_among(cell, LIKELY_NAMES));
    if is_headed(first) || has_corner || (1..first.len()).any(|column| heads(column, &is_number)) {
        table.take_header(false);
    } else if rest.len() > 1 && (is_likely || heads(0, &has_digit)) && !first.fields().any(has_digit) {
        let (line, name, cure) = (first.line, quoted(first.get(0)), "as a color, put the heading `color` above it");
        table.warnings.push(format!("took line {line}, {name}, for a header: {cure}"));
        table.take_header(false);
    }
}

fn is_unlimited(capacity: &[u8]) -> bool {
    is_missing(capacity) || heading::is_among(capacity, UNLIMITED)
}

/// The one with such a heading, or without a header the last, if it has numbers.
fn capacity_column(table: &Table<'_>) -> Option<usize> {
    let headed =
        |fits: fn(&[u8], &str) -> bool, words| (0..table.width()).find(|&column| fits(table.heading(column), words));
    let last = table.width().checked_sub(1).filter(|&last| last > 0 && table.header.is_none());
    let has_numbers = |&column: &usize| table.ahead.iter().any(|row| table::is_number(row.get(column)));
    headed(heading::is_among, CAPACITIES).or(headed(heading::mentions, CAPACITIES)).or(last.filter(has_numbers))
}

/// The likeliest column whose cells all differ, or else several, such as a day and a time.
fn name_columns(table: &mut Table<'_>, capacity: Option<usize>) -> Vec<usize> {
    let columns = table.columns();
    let is_index =
        |column: usize| table.header.is_some() && table.width() > 1 && heading::names_an_index(table.heading(column));
    let mut others: Vec<usize> =
        (0..table.width()).filter(|&column| Some(column) != capacity && !is_index(column)).collect();
    others.retain(|&column| table.ahead.iter().any(|row| !row.get(column).is_empty()));
    let is_key = |column: usize| {
        let cells: HashSet<&[u8]> = table.ahead.iter().map(|row| row.get(column)).collect();
        cells.len() == table.ahead.len()
    };
    let rank = |&column: &usize| {
        let name = table.heading(column);
        (
            names_colors(name),
            heading::is_among(name, "name label"),
            !heading::is_among(name, "id no nr") && !name.is_empty(),
        )
    };
    let likeliest = others.iter().copied().rev().max_by_key(rank).unwrap_or(0);
    let is_joined =
        !is_key(likeliest) && others.len() > 1 && !heading::is_among(table.heading(likeliest), "color colour name");
    let names = |columns: &[usize]| listed(&columns.iter().map(|&column| table.name(column)).collect::<Vec<_>>());
    let numbers: Vec<usize> = others
        .iter()
        .copied()
        .filter(|&column| column != likeliest && columns[column].kind >= Kind::Whole && columns[column].is_numeric)
        .collect();
    if is_joined {
        table.warnings.push(format!("joined the columns {} to name the colors", names(&others)));
        return others;
    } else if capacity.is_none() && !numbers.is_empty() {
        table.warnings.push(format!("ignored column {}: capacities need the heading `capacity`", names(&numbers)));
    }
    vec![likeliest]
}

/// `Monday 120` may be meant as a name and a capacity, as `Slot 1` is not.
fn capacity_in_names(names: &[String]) -> Option<String> {
    let stem = |name: &String| {
        name.rsplit_once(' ').filter(|(_, last)| is_number(last.as_bytes())).map(|(stem, _)| stem.to_owned())
    };
    let stems = names.iter().map(stem).collect::<Option<HashSet<_>>>()?;
    (stems.len() == names.len())
        .then(|| format!("took {} for one name: a capacity needs a comma before it", quoted(&names[0])))
}
