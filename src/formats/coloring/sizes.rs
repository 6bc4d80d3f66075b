//! The file of `--sizes`: what each item adds to the load of its class.

use super::Items;
use super::layout::{self, Layout, Values};
use crate::formats::source::Source;
use crate::formats::table::{Notation, heading, is_number};
use crate::formats::text::{listed, quoted};
use crate::graph::EdgeList;
use crate::{Error, Value};

const HEADINGS: &str = "size sizes load demand weight students seats";

/// A size or a capacity. `what` says which.
pub(super) fn amount(cell: &[u8], notation: Notation, what: &str) -> Result<Value, String> {
    let amount = notation.value(cell, what)?;
    EdgeList::refusal(amount).map_or(Ok(amount), |fault| Err(format!("{what} {fault}: found {}", quoted(cell))))
}

/// Every item needs one. A row counts for all the parallel edges in its direction, and for those in the other unless
/// they have a row of their own.
pub(crate) fn read(
    source: Source<'_>,
    items: &Items<'_>,
    decimal_mark: Option<char>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Value>, Error> {
    let mut table = layout::open(source, items)?;
    let values = Values { headings: HEADINGS, is_value: &|cell| is_number(cell.as_bytes()) };
    let Layout { labels, others } = Layout::find(&mut table, items, &values);
    let mut numbers = values.headed(&table, &others);
    if numbers.is_empty() {
        numbers = others.iter().copied().filter(|&column| values.fill(&table, column)).collect();
    }
    numbers.sort_by_key(|&column| {
        (!heading::is_among(table.heading(column), "size"), heading::names_ids(table.heading(column)))
    });
    let column = numbers.first().or(others.first()).copied().unwrap_or(items.width());
    if numbers.len() > 1 && !heading::is_among(table.heading(column), "size") {
        let (shown, ignored) =
            (table.shown(column), numbers[1..].iter().map(|&column| table.name(column)).collect::<Vec<_>>());
        table.warnings.push(format!(
            "took the sizes from column {shown}, and not {}: the heading `size` chooses",
            listed(&ignored)
        ));
    }
    let notation = Notation::of(table.ahead.iter().map(|row| row.get(column)), table.dialect, decimal_mark);
    let (mut sizes, mut mirrors) = (vec![None::<(Value, u64)>; items.len()], Vec::new());
    table.for_rows(|row| {
        let key = items.key(&labels.iter().map(|&column| row.label(column)).collect::<Vec<_>>())?;
        let size = amount(row.get(column), notation, "the size")?;
        mirrors.extend((key[0] != key[1]).then_some(([key[1], key[0]], (size, row.line))));
        for item in items.named(key) {
            let (other, line) = *sizes[item].get_or_insert((size, row.line));
            if other != size {
                return Err(format!("{} has the size {size} here, and {other} on line {line}", items.describe(item)));
            }
        }
        Ok(())
    })?;
    for (back, size) in mirrors {
        items.along(&back).iter().for_each(|&item| _ = sizes[item].get_or_insert(size));
    }
    if let Some(item) = sizes.iter().position(Option::is_none) {
        return Err(table.refusal(format!("the size of {} is missing", items.describe(item))));
    }
    warnings.extend(super::finish(table));
    Ok(sizes.into_iter().flatten().map(|(size, _)| size).collect())
}
