//! A table of items and colors. A row has one color or several, in one cell or in many. In a grid each color has a
//! column, and a tick says that it belongs to the row's item.

use super::layout::{self, Layout, Values};
use super::{Colors, Entries, Entry, Items, rejection};
use crate::Error;
use crate::formats::source::Source;
use crate::formats::table::{Row, Table, is_missing, truth};
use crate::formats::text::{listed, quoted};
use crate::graph::Builder;

pub(super) const HEADINGS: &str = "color colour colors colours slot slots timeslot timeslots period periods round \
                                   rounds channel channels frequency frequencies fixed allowed forbidden";

/// Whether a row has colors after its first `skipped` cells, and below them are only ticks, of which some are missing.
pub(super) fn is_grid<'r>(
    top: &Row,
    rows: impl Iterator<Item = &'r Row> + Clone,
    skipped: usize,
    values: &Values<'_>,
) -> bool {
    let columns = skipped..top.len();
    let cells = rows.flat_map(|row| columns.clone().map(move |column| row.get(column)));
    columns.len() > 1
        && columns.clone().all(|column| (values.is_value)(&top.label(column)))
        && cells.clone().all(|cell| is_missing(cell) || truth(cell).is_some())
        && cells.clone().any(|cell| !cell.is_empty())
}

pub(super) fn read(source: Source<'_>, items: &Items<'_>, colors: &Colors<'_>) -> Result<Entries, Error> {
    let mut table = layout::open(source, items)?;
    let values = Values { headings: HEADINGS, is_value: &|cell| colors.has_color(cell) };
    let Layout { labels, others } = Layout::find(&mut table, items, &values);
    let (name, first) = (table.source.name().to_owned(), others.first().copied().unwrap_or(items.width()));
    let grid = table.header.clone().filter(|header| is_grid(header, table.ahead.iter(), first, &values));
    let columns = if grid.is_some() { others } else { color_columns(&mut table, others, &values) };
    // A list may go on beyond the header.
    let beyond = table.header.as_ref().map_or(table.width(), |header| header.len());
    let (mut read, mut row) = (Entries { is_grid: grid.is_some(), ..Entries::default() }, Row::default());
    while table.next(&mut row)? {
        let mut add = || {
            let key = items.key(&labels.iter().map(|&column| row.label(column)).collect::<Vec<_>>())?;
            let earlier = read.entries.len();
            let own = columns.iter().copied().take_while(|&column| column < beyond.min(row.len()));
            for column in own.chain((beyond..row.len()).filter(|column| !labels.contains(column))) {
                let cell = row.label(column);
                let listed = match &grid {
                    _ if is_missing(cell.as_bytes()) && !colors.is_color(&cell) => continue,
                    Some(header) => match truth(cell.as_bytes()) {
                        Some(true) => colors.list(&header.label(column))?,
                        Some(false) => continue,
                        None => return Err(format!("expected a yes or a no: found {}", quoted(&*cell))),
                    },
                    None => colors.list(&cell)?,
                };
                read.entries.extend(listed.into_iter().map(|color| Entry { key, color, line: Some(row.line) }));
                Builder::admit_listed(4 * read.entries.len())?;
            }
            read.blank.extend((read.entries.len() == earlier).then_some((key, row.line)));
            Ok(())
        };
        add().map_err(|cause| rejection(&name, Some(row.line), cause))?;
    }
    if let Some(&(_, line)) = read.blank.first().filter(|_| columns.is_empty() && read.entries.is_empty()) {
        let labels = if items.width() == 1 { "a label" } else { "two labels" };
        return Err(table.source.error_at(line, format!("expected {labels} and a color in each row")));
    }
    Ok(Entries { warnings: super::finish(table), ..read })
}

/// Without a header, all. With one, those that it names, or a series such as `day1,day2`, or else the first that holds
/// colors.
fn color_columns(table: &mut Table<'_>, others: Vec<usize>, values: &Values<'_>) -> Vec<usize> {
    let headed = values.headed(table, &others);
    if table.header.is_none() || others.len() < 2 {
        return others;
    }
    let (series, filled): (_, Vec<usize>) =
        (table.series(), others.iter().copied().filter(|&column| values.fill(table, column)).collect());
    let is_named = !headed.is_empty();
    let mut chosen = match series.first() {
        _ if is_named => headed,
        Some(first) if others.contains(first) => series,
        _ => vec![*filled.first().unwrap_or(&others[0])],
    };
    // The cells of a list that goes on to the right have no headings.
    let last = chosen[chosen.len() - 1];
    chosen.extend((last + 1..table.width()).take_while(|&column| table.heading(column).is_empty()));
    let ignored: Vec<String> =
        filled.iter().filter(|column| !chosen.contains(column)).map(|&column| table.name(column)).collect();
    if !is_named && !ignored.is_empty() {
        let (shown, ignored) = (table.shown(chosen[0]), listed(&ignored));
        table
            .warnings
            .push(format!("took the colors from column {shown}, and not {ignored}: the heading `color` chooses"));
    }
    chosen
}
