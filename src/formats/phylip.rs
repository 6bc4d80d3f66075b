//! PHYLIP's distances: a line with the number of elements, and then a row for each, with its name and its distances.
//! The rows form a square or a triangle, and a row may go on over several lines.
//!
//! PHYLIP itself gives a name ten columns, in which it may have blanks, and which it may fill up to the first distance.
//! Other programs write one word of any length. Where a row allows both readings, the number of its distances decides.

use std::collections::HashSet;

use super::source::Source;
use super::text::{self, decoded, quoted};
use crate::graph::{DistanceBuilder, Namer};
use crate::{Distances, Error};

/// The width of a name in PHYLIP's own files.
const NAME_WIDTH: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Square,
    Lower,
    LowerWithDiagonal,
    Upper,
}

impl Shape {
    /// The shape that has such a first row. One that fits none is taken for a square's, to get that error.
    fn of(row: &[u8], order: usize) -> Self {
        let fits = |shape: &Self| {
            let columns = shape.columns(0, order);
            let has_zero = |distances| text::words(distances).next().and_then(text::real) == Some(0.0);
            split(row, columns.len()).is_some_and(|(_, distances)| !columns.contains(&0) || has_zero(distances))
        };
        [Self::Square, Self::LowerWithDiagonal, Self::Upper, Self::Lower].into_iter().find(fits).unwrap_or(Self::Square)
    }

    /// The elements to which a row gives the distances.
    fn columns(self, row: usize, order: usize) -> std::ops::Range<usize> {
        match self {
            Self::Square => 0..order,
            Self::Lower => 0..row,
            Self::LowerWithDiagonal => 0..row + 1,
            Self::Upper => row + 1..order,
        }
    }
}

fn are_numbers(text: &[u8]) -> bool {
    text::words(text).all(|word| text::real(word).is_some())
}

/// Where a name ends that has ten columns, if the row looks like that: `Seq 1     0.25` or `Salmonella0.25`.
fn fixed_name_end(row: &[u8]) -> Option<usize> {
    let (field, rest) = row.split_at_checked(NAME_WIDTH)?;
    let is_padded = field.ends_with(b"  ")
        && !field.trim_ascii().windows(2).any(|pair| pair == b"  ")
        && !field.contains(&b'.')
        && !field.contains(&b'\t');
    let is_joined =
        matches!(rest, [b'0'..=b'9', b'.', ..]) && !are_numbers(field.rsplit(u8::is_ascii_whitespace).next()?);
    (!field[0].is_ascii_whitespace() && (is_padded || is_joined) && are_numbers(rest)).then_some(NAME_WIDTH)
}

/// Where a name of any width ends: after the last word that is no number, or else after the first.
fn free_name_end(row: &[u8]) -> usize {
    let last = text::words(row).filter(|word| text::real(word).is_none()).last().or(text::words(row).next());
    last.map_or(0, |word| word.as_ptr().addr() - row.as_ptr().addr() + word.len())
}

/// A row's name, and the text of its `count` distances.
fn split(row: &[u8], count: usize) -> Option<(&[u8], &[u8])> {
    let fixed = fixed_name_end(row);
    // Padding leaves no doubt, but what looks like a distance may be the end of a long name, as in `AB123456789.1`.
    let free = (fixed.is_none() || row[NAME_WIDTH - 1] != b' ').then(|| free_name_end(row));
    let whole = (row.len() <= NAME_WIDTH && !row.contains(&b'.')).then_some(row.len());
    let mut readings = [fixed, free, whole].into_iter().flatten().map(|end| row.split_at(end));
    readings.find(|(_, rest)| text::words(rest).count() == count).map(|(name, rest)| (name.trim_ascii(), rest))
}

struct Rows<'s, 'a> {
    source: &'s mut Source<'a>,
    order: usize,
    shape: Option<Shape>,
    /// Whether the source stands on a line that no row has taken.
    has_line: bool,
}

impl<'s, 'a> Rows<'s, 'a> {
    fn new(source: &'s mut Source<'a>) -> Result<Self, Error> {
        let mut rows = Self { source, order: 0, shape: None, has_line: false };
        rows.advance()?;
        if rows.source.words().count() != 1 {
            return Err(rows.source.error("in PHYLIP format, the first line has only the number of elements"));
        }
        rows.order = rows.source.count(rows.source.words().next(), "the number of elements")?;
        rows.advance().map(|()| rows)
    }

    fn advance(&mut self) -> Result<(), Error> {
        loop {
            self.has_line = self.source.advance()?;
            if !self.has_line || text::is_data(self.source.line()) {
                return Ok(());
            }
        }
    }

    /// Joins the lines of a row. A line of numbers goes on with it while it lacks distances.
    fn gather(&mut self, place: usize) -> Result<Vec<u8>, Error> {
        let mut row = self.source.line().to_vec();
        let mut distances = text::words(&row[fixed_name_end(&row).unwrap_or_else(|| free_name_end(&row))..]);
        let mut count = distances.clone().count();
        let wanted = match self.shape {
            Some(shape) => shape.columns(place, self.order).len(),
            // A lower triangle's first row is whole, and the second may have a number for its name.
            None if count <= 1 => 0,
            None => self.order.saturating_sub(usize::from(distances.next().and_then(text::real) != Some(0.0))),
        };
        self.advance()?;
        while self.has_line && count < wanted && are_numbers(self.source.line()) {
            count += self.source.words().count();
            row.push(b' ');
            row.extend_from_slice(self.source.line());
            self.advance()?;
        }
        Ok(row)
    }

    /// Reads the row at this place. `set` gets the distances with their columns. Returns the name.
    fn read(&mut self, place: usize, mut set: impl FnMut(usize, &[u8]) -> Result<(), String>) -> Result<String, Error> {
        if !self.has_line {
            let cause = format!("the file is cut short: it declares {} elements, and {place} follow", self.order);
            return Err(self.source.refusal(cause));
        }
        let (line, row) = (self.source.line_number(), self.gather(place)?);
        let columns = self.shape.get_or_insert_with(|| Shape::of(&row, self.order)).columns(place, self.order);
        let (name, distances) = split(&row, columns.len()).ok_or_else(|| {
            let expected = text::counted(columns.len(), "distance", "distances");
            self.source.error_at(line, format!("expected a name and {expected}: found {}", quoted(&row)))
        })?;
        for (column, distance) in columns.zip(text::words(distances)) {
            let outcome = match column == place {
                true if text::real(distance) == Some(0.0) => Ok(()),
                true => Err(format!("the distance of {} to itself is not 0: are these similarities?", quoted(name))),
                false => set(column, distance),
            };
            outcome.map_err(|cause| self.source.error_at(line, cause))?;
        }
        Ok(decoded(name).into())
    }
}

/// The names in the first rows, if a head reads as PHYLIP's distances.
fn first_names(source: &Source<'_>) -> Option<Vec<String>> {
    const CONVINCING: usize = 3;
    let first = source.head_lines().find(|line| text::is_data(line))?;
    text::whole(first.trim_ascii()).filter(|&order| order > 1)?;
    let mut head = source.excerpt(source.head(), 0).ok()?;
    let (mut rows, mut names) = (Rows::new(&mut head).ok()?, Vec::new());
    while names.len() < rows.order.min(CONVINCING) {
        names.push(rows.read(names.len(), |_, _| Ok(())).ok()?);
        // A word, a zero and the right number of distances leave no doubt. A long row may also fill the head.
        let is_plain = rows.order >= CONVINCING && text::real(names[0].as_bytes()).is_none();
        if rows.shape == Some(Shape::Square) && (is_plain || rows.order > 1000) {
            break;
        }
    }
    Some(names)
}

/// Whether a file that is known to hold distances is in this format.
pub(super) fn fits(source: &Source<'_>) -> bool {
    first_names(source).is_some()
}

/// Whether any file is in this format. With numbers for names it might be a graph's lists of neighbors.
pub(super) fn starts(source: &Source<'_>) -> bool {
    first_names(source).is_some_and(|names| names.iter().all(|name| text::real(name.as_bytes()).is_none()))
}

pub(super) fn read(source: &mut Source<'_>) -> Result<Distances, Error> {
    let mut rows = Rows::new(source)?;
    let mut builder = DistanceBuilder::new(rows.order).map_err(|cause| rows.source.refusal(cause))?;
    let (mut namer, mut elements, mut seen) = (Namer::default(), Vec::new(), HashSet::new());
    for place in 0..rows.order {
        let line = rows.source.line_number();
        let name = rows.read(place, |column, word| builder.set(place, column, text::number(word, "the distance")?))?;
        elements.push(namer.ticket(&name));
        if !seen.insert(elements[place]) {
            return Err(rows.source.error_at(line, format!("a second row has the name {}", quoted(name))));
        }
    }
    if rows.has_line {
        return Err(source.error("this line follows the last row, and only one matrix is read"));
    }
    let labels = namer.finish(&mut [&mut elements]);
    let mut places = vec![0; elements.len()];
    elements.iter().zip(0..).for_each(|(&element, place)| places[element as usize] = place);
    builder.finish(labels, Some(&places)).map_err(|cause| source.refusal(cause))
}
