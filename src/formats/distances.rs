//! Files for maximum diversity: MDPLIB's list of pairs, a square matrix, or [points](super::points).

use super::source::Source;
use super::square::{self, Frame};
use super::table::{Row, Table};
use super::text::{self, quoted};
use super::{Format, ReadOptions, detect, phylip, points};
use crate::graph::{DistanceBuilder, Labels};
use crate::{Distances, Error};

pub(crate) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<(Distances, Format), Error> {
    detect::refuse_graphs(&source, options, "distances or points")?;
    let wants_points = options.metric.is_some() || !options.columns.is_empty();
    if options.format.map_or_else(|| !wants_points && phylip::fits(&source), |format| format == Format::Phylip) {
        return Ok((phylip::read(&mut source)?, Format::Phylip));
    }
    let mut table = Table::new(source)?;
    let title = table.skip_title();
    let frame = Frame::of(&table, options.header);
    let is_chosen = options.metric.is_some() || !options.columns.is_empty();
    let format = options.format.unwrap_or(match () {
        () if is_mdplib(&table) => Format::Mdplib,
        () if !is_chosen && is_matrix(&table, frame) => Format::Matrix,
        () => Format::Points,
    });
    let mut distances = match format {
        Format::Points | Format::Csv | Format::Tsv => points::read(table, options)?,
        Format::Mdplib | Format::Matrix if is_chosen => {
            return Err(table
                .source
                .refusal(format!("a metric and columns are for points, and this is in {format} format")));
        }
        Format::Mdplib => read_mdplib(table)?,
        Format::Matrix => read_matrix(table, frame)?,
        _ => return Err(table.source.refusal(format!("{format} is not a format of distances"))),
    };
    distances.warnings.splice(..0, title);
    Ok((distances, format))
}

fn is_mdplib(table: &Table<'_>) -> bool {
    let are_whole = |row: &Row, count: usize| row.fields().take(count).all(|field| text::whole(field).is_some());
    let Some(first) = table.ahead.front().filter(|first| first.len() <= 2 && are_whole(first, 2)) else { return false };
    let is_trivial = first.len() == 2 && matches!(first.get(0), b"0" | b"1") && table.delimiter.is_none();
    table.ahead.get(1).map_or(is_trivial, |second| first.get(0) != b"0" && second.len() == 3 && are_whole(second, 2))
}

/// A matrix that lacks something is still one, so that it gets its error and is not taken for points.
fn is_matrix(table: &Table<'_>, frame: Frame) -> bool {
    let Some(sample) = frame.sample(table).filter(|sample| !sample.is_empty()) else {
        return frame.is_labelled_twice(table);
    };
    let is_square = sample.len() == frame.order() || !table.is_short;
    let (is_hollow, is_symmetric) = (square::is_hollow(&sample), square::is_symmetric(&sample));
    frame.is_labelled_twice(table)
        || is_square && (is_hollow || is_symmetric && sample.len() > 2)
        || is_hollow && is_symmetric && sample.len() > 1
}

fn read_mdplib(mut table: Table<'_>) -> Result<Distances, Error> {
    let mut row = Row::default();
    let whole = |table: &Table<'_>, row: &Row, column: usize, what: &str| {
        let number = text::whole(row.get(column)).map(|number| usize::try_from(number).unwrap_or(usize::MAX));
        number.ok_or_else(|| {
            table.error(row, format!("{what} must be a whole number: found {}", quoted(row.get(column))))
        })
    };
    table.next(&mut row)?;
    let count = whole(&table, &row, 0, "the number of elements")?;
    let size = (row.len() > 1).then(|| whole(&table, &row, 1, "the number to choose")).transpose()?;
    if let Some(size) = size.filter(|&size| size > count) {
        return Err(table.error(&row, format!("cannot choose {size} of {count} elements")));
    }
    let mut builder = DistanceBuilder::new(count).map_err(|cause| table.error(&row, cause))?;
    while table.next(&mut row)? {
        let (a, b) = (whole(&table, &row, 0, "an element")?, whole(&table, &row, 1, "an element")?);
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

/// An empty cell takes its distance from the other triangle.
fn read_matrix(mut table: Table<'_>, frame: Frame) -> Result<Distances, Error> {
    let mut builder = DistanceBuilder::new(frame.order()).map_err(|cause| table.source.refusal(cause))?;
    let mut has_diagonal = false;
    let (labels, elements) = frame.read(&mut table, |row, column, cell| {
        has_diagonal |= row == column && square::entry(cell) != Some(0.0);
        if row == column || cell.is_empty() {
            Ok(())
        } else {
            builder.set(row, column, text::number(cell, "the distance")?)
        }
    })?;
    let mut distances =
        builder.finish(labels, Some(&square::inverted(&elements))).map_err(|cause| table.source.refusal(cause))?;
    distances
        .warnings
        .extend(has_diagonal.then(|| "ignored the diagonal, which is not zero: are these similarities?".to_owned()));
    Ok(distances)
}
