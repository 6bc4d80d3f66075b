//! Files for maximum diversity: MDPLIB's list of pairs, PHYLIP's rows, or a table in one of the [shapes](super::shapes).

use super::shapes::square::Frame;
use super::shapes::{distance_matrix, pair_distances, points};
use super::source::Source;
use super::table::{Row, Table};
use super::text::{self, quoted};
use super::{Format, ReadOptions, detect, phylip};
use crate::graph::{DistanceBuilder, Labels};
use crate::{Distances, Error};

pub(crate) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<(Distances, Format), Error> {
    detect::refuse_graphs(&source, options, "distances or points")?;
    let wants_points = options.metric.is_some() || !options.columns.is_empty();
    if options.format.map_or_else(|| !wants_points && phylip::fits(&source), |format| format == Format::Phylip) {
        return Ok((phylip::read(&mut source)?, Format::Phylip));
    }
    let mut table = Table::open(source, options)?;
    table.skip_title();
    let counts_rows = |count: &Row| {
        count.len() == 1 && count.whole(0) > Some(2) && count.whole(0) == table.ahead.get(1).map(|row| row.len() as u64)
    };
    if !is_mdplib(&table) && table.ahead.front().is_some_and(counts_rows) {
        table.ahead.pop_front();
    }
    let frame = Frame::of(&table, options.header);
    let format = options.format.filter(|&format| format != Format::Xlsx).unwrap_or_else(|| match () {
        () if is_mdplib(&table) => Format::Mdplib,
        () if !wants_points && distance_matrix::fits(&table, frame) => Format::Matrix,
        () => table.dialect.format(),
    });
    let (mut distances, format) = match format {
        Format::Points | Format::Csv | Format::Tsv | Format::EdgeList | Format::Xlsx => {
            read_rows(&mut table, format, options)?
        }
        Format::Mdplib | Format::Matrix if wants_points => {
            return Err(table.refusal(format!("a metric and columns are for points, and this is in {format} format")));
        }
        Format::Mdplib => (read_mdplib(&mut table)?, format),
        Format::Matrix => (distance_matrix::read(&mut table, frame)?, format),
        _ => return Err(table.refusal(format!("{format} is not a format of distances"))),
    };
    distances.read_as = table.finish(&mut distances.warnings);
    Ok((distances, format))
}

/// Reads a table that has a pair or a point in each row.
fn read_rows(table: &mut Table<'_>, format: Format, options: &ReadOptions) -> Result<(Distances, Format), Error> {
    points::find_header(table, options);
    let (columns, chosen) = (table.columns(), table.select(&options.columns)?);
    let may_be_pairs = options.metric.is_none() && format != Format::Points;
    match may_be_pairs.then(|| pair_distances::layout(table, &columns, &chosen)).flatten() {
        Some((ends, values)) => Ok((pair_distances::read(table, ends, &values)?, format)),
        None => Ok((points::read(table, &columns, options)?, Format::Points)),
    }
}

fn is_mdplib(table: &Table<'_>) -> bool {
    let are_whole = |row: &Row, count: usize| row.fields().take(count).all(|field| text::whole(field).is_some());
    let Some(first) = table.ahead.front().filter(|first| first.len() <= 2 && are_whole(first, 2)) else { return false };
    let is_trivial = first.len() == 2 && matches!(first.get(0), b"0" | b"1") && !table.dialect.has_cells();
    table.ahead.get(1).map_or(is_trivial, |second| first.get(0) != b"0" && second.len() == 3 && are_whole(second, 2))
}

fn read_mdplib(table: &mut Table<'_>) -> Result<Distances, Error> {
    let mut row = Row::default();
    let whole = |table: &Table<'_>, row: &Row, column: usize, what: &str| {
        let number = text::whole(row.get(column)).map(|number| usize::try_from(number).unwrap_or(usize::MAX));
        number.ok_or_else(|| {
            table.error(row, format!("{what} must be a whole number: found {}", quoted(row.get(column))))
        })
    };
    table.next(&mut row)?;
    let count = whole(table, &row, 0, "the number of elements")?;
    let size = (row.len() > 1).then(|| whole(table, &row, 1, "the number to choose")).transpose()?;
    if let Some(size) = size.filter(|&size| size > count) {
        return Err(table.error(&row, format!("cannot choose {size} of {count} elements")));
    }
    let mut builder = DistanceBuilder::new(count).map_err(|cause| table.error(&row, cause))?;
    while table.next(&mut row)? {
        let (a, b) = (whole(table, &row, 0, "an element")?, whole(table, &row, 1, "an element")?);
        let distance = table.number(&row, 2, "the distance")?;
        let set = match () {
            () if row.len() > 3 => Err(format!("expected `I J DISTANCE`, but {} follows", quoted(row.get(3)))),
            () if a.max(b) >= count => {
                Err(format!("element {} is out of range: the header declares {count}, counted from 0", a.max(b)))
            }
            () if a == b => Ok(()),
            () => builder.set(a, b, distance),
        };
        set.map_err(|cause| table.error(&row, cause))?;
    }
    let distances = builder.finish(Labels::Counted { first: 0, count }, None);
    Ok(Distances { size, ..distances.map_err(|cause| table.source.refusal(cause))? })
}
