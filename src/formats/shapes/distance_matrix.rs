//! A square matrix of distances. An empty or missing cell takes its distance from the other triangle.

use super::square::{self, Frame};
use crate::formats::table::{Table, is_missing};
use crate::graph::DistanceBuilder;
use crate::{Distances, Error};

/// A matrix that lacks something is still one, so that it gets its error and is not taken for points.
pub(crate) fn fits(table: &Table<'_>, frame: Frame) -> bool {
    let Some(sample) = frame.sample(table).filter(|sample| !sample.is_empty()) else {
        return frame.is_labelled_twice(table);
    };
    let is_square = sample.len() == frame.order() || !square::is_short(table);
    let (is_hollow, is_symmetric) = (square::is_hollow(&sample), square::is_symmetric(&sample));
    frame.is_labelled_twice(table)
        || is_square && (is_hollow || is_symmetric && sample.len() > 2)
        || is_hollow && is_symmetric && sample.len() > 1
}

pub(crate) fn read(table: &mut Table<'_>, frame: Frame) -> Result<Distances, Error> {
    let mut builder = DistanceBuilder::new(frame.order()).map_err(|cause| table.refusal(cause))?;
    let (notation, mut has_diagonal) = (frame.notation(table), false);
    let (labels, elements) = frame.read(table, |row, column, cell| {
        has_diagonal |= row == column && square::entry(cell) != Some(0.0);
        if row == column || is_missing(cell) {
            Ok(())
        } else {
            builder.set(row, column, notation.value(cell, "the distance")?)
        }
    })?;
    table
        .warnings
        .extend(has_diagonal.then(|| "ignored the diagonal, which is not zero: are these similarities?".to_owned()));
    builder.finish(labels, Some(&square::inverted(&elements))).map_err(|cause| table.refusal(cause))
}
