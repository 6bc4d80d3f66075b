//! A table with a point in each row. A column of names, or one with a heading such as `id`, gives the labels.

use std::collections::HashSet;

use super::square;
use crate::formats::table::{Column, Kind, Notation, Row, Table, heading, names_in};
use crate::formats::text::quoted;
use crate::graph::{DistanceBuilder, Labels, Namer};
use crate::{Distances, Error, Metric, ReadOptions};

/// What the table's columns hold.
struct Columns {
    width: usize,
    coordinates: Vec<usize>,
    /// One for each of those.
    notations: Vec<Notation>,
    /// Those that may name the points, the likeliest first.
    names: Vec<usize>,
}

/// The header has been taken.
pub(crate) fn read(table: &mut Table<'_>, kinds: &[Column], options: &ReadOptions) -> Result<Distances, Error> {
    let columns = Columns::of(table, kinds, options)?;
    table.record_shape("points", &columns.coordinates, &[]);
    let metric = options.metric.unwrap_or_default();
    let (mut points, mut names, mut row) = (Vec::new(), vec![Vec::new(); columns.names.len()], Row::default());
    let mut total_row = None;
    while table.next(&mut row)? {
        let point = DistanceBuilder::check_order(points.len() + 1).and_then(|()| columns.point(&row, metric));
        total_row = row.is_total().then_some(row.line);
        points.push(point.map_err(|cause| table.error(&row, cause))?);
        names.iter_mut().zip(&columns.names).for_each(|(names, &column)| names.push(row.label(column).into_owned()));
    }

    if let Some(line) = total_row.filter(|_| ends_in_total(&points)) {
        return Err(table.source.error_at(line, "this row holds the totals of the others, and no point: remove it"));
    }
    let total =
        ends_in_total(&points).then(|| "the last row is the sum of the others, and was taken for a point".to_owned());
    let distinct = |names: &[String]| names.iter().filter(|name| !name.is_empty()).collect::<HashSet<_>>().len();
    let key = names.iter().position(|names| distinct(names) == points.len());
    let mut labels = Labels::Counted { first: 1, count: points.len() };
    if let Some(key) = key {
        let (name, mut namer) = (table.name(columns.names[key]), Namer::default());
        table.read_as.ignored_columns.retain(|ignored| *ignored != name);
        table.read_as.label = Some(name);
        let mut elements: Vec<u32> = names[key].iter().map(|name| namer.ticket(name)).collect();
        labels = namer.finish(&mut [&mut elements]);
        points = square::inverted(&elements).into_iter().map(|row| std::mem::take(&mut points[row as usize])).collect();
    }
    let is_ignored = |&column: &usize| {
        Some(column) != key.map(|key| columns.names[key])
            && !is_index(table, column)
            && kinds[column].kind != Kind::Empty
    };
    let ignored = columns.names.iter().copied().filter(is_ignored).filter(|_| options.columns.is_empty());
    let ignored = ignored.map(|column| format!("ignored column {}, which holds no coordinates", table.shown(column)));
    let guess = "took the rows for points, and their distances for Euclidean: --metric says so";
    let warnings = ignored.chain(options.metric.is_none().then(|| guess.to_owned())).chain(total).collect();
    Ok(Distances { warnings, ..metric.measure(&points, labels).map_err(|cause| table.source.refusal(cause))? })
}

/// Whether the last row looks like a spreadsheet's totals. Among a few rows that may be chance.
fn ends_in_total(points: &[Vec<f64>]) -> bool {
    let Some((last, others @ [_, _, _, ..])) = points.split_last() else { return false };
    let is_sum = |(column, &total): (usize, &f64)| {
        (others.iter().map(|point| point[column]).sum::<f64>() - total).abs() <= 1e-6 * total.abs()
    };
    last.iter().any(|&total| total != 0.0) && last.iter().enumerate().all(is_sum)
}

/// Takes the header off a table of points or of pair distances.
pub(crate) fn find_header(table: &mut Table<'_>, options: &ReadOptions) {
    let names = names_in(&options.columns);
    if !names.is_empty() || options.header.is_some() {
        return table.find_header(options.header, &names);
    }
    table.skip_preamble();
    let has_twins = |first: &Row| {
        heading::ends(first).is_some()
            || !heading::twins(first).is_empty() && first.get(first.len() - 1) == b"0" && table.recurring(first) <= 1
    };
    if table.ahead.front().is_some_and(has_twins) || starts_with_header(table, &holding_numbers(table, 1)) {
        table.take_header(false);
    }
}

/// Whether each column has mostly numbers, below this many rows.
fn holding_numbers(table: &Table<'_>, skipped: usize) -> Vec<bool> {
    let body = square::top(table).skip(if table.ahead.len() > 1 { skipped } else { 0 });
    let is_mostly_numbers = |column: usize| {
        let filled = body.clone().map(|row| row.get(column)).filter(|cell| !cell.is_empty());
        let is_number = |cell: &&[u8]| crate::formats::text::real(cell).or_else(|| Notation::grouped(cell)).is_some();
        2 * filled.clone().filter(is_number).count() >= filled.count().max(1)
    };
    (0..table.width()).map(is_mostly_numbers).collect()
}

fn is_index(table: &Table<'_>, column: usize) -> bool {
    column == 0 && table.header.is_some() && heading::names_an_index(table.heading(0))
}

impl Columns {
    fn of(table: &mut Table<'_>, kinds: &[Column], options: &ReadOptions) -> Result<Self, Error> {
        let (width, holds_numbers, chosen) =
            (table.width(), holding_numbers(table, 0), table.select(&options.columns)?);
        let is_id = |column: usize| {
            let is_padded =
                kinds[column].kind == Kind::Text && table.ahead.iter().all(|row| row.whole(column).is_some());
            let is_headed =
                heading::names_ids(table.heading(column)) && (kinds[column].kind == Kind::Whole || is_padded);
            is_headed
                || is_padded && column == 0 && kinds[0].is_key()
                || heading::names_labels(table.heading(column))
                || is_index(table, column)
        };
        let (coordinates, mut names): (Vec<usize>, Vec<usize>) =
            (0..width).partition(|&column| holds_numbers[column] && !is_id(column));
        names.retain(|column| !chosen.contains(column));
        names.sort_by_key(|&column| is_index(table, column));
        if chosen.is_empty() {
            doubt_row_numbers(table, kinds, &coordinates)?;
        }
        let coordinates = if chosen.is_empty() { coordinates } else { chosen };
        if coordinates.is_empty() {
            return Err(table.refusal("the file is in no format of distances, and has no column of numbers for points"));
        }
        let shared = Some(table.notation(&coordinates)).filter(|notation| notation.settles_point());
        let notations = coordinates.iter().map(|&column| shared.unwrap_or_else(|| table.notation(&[column]))).collect();
        Ok(Self { width, coordinates, notations, names })
    }

    fn point(&self, row: &Row, metric: Metric) -> Result<Vec<f64>, String> {
        if row.len() > self.width {
            return Err(format!("this row has {} fields, and the first ones have {}", row.len(), self.width));
        }
        let coordinate = |(&column, notation): (&usize, &Notation)| {
            notation.real(row.get(column))?.ok_or_else(|| match row.get(column) {
                [] => format!("the coordinate in column {} is missing", column + 1),
                word => format!("the coordinate in column {} must be a number: found {}", column + 1, quoted(word)),
            })
        };
        let point =
            self.coordinates.iter().zip(&self.notations).map(coordinate).collect::<Result<Vec<f64>, String>>()?;
        metric.refusal(&point).map_or(Ok(point), |fault| Err(format!("the point {fault}")))
    }
}

/// A first column of distinct whole numbers, beside fractions or several others, may be ids and no coordinate. That
/// is refused if they count the rows beside fractions, and else gets a warning.
fn doubt_row_numbers(table: &mut Table<'_>, kinds: &[Column], coordinates: &[usize]) -> Result<(), Error> {
    let [0, rest @ ..] = coordinates else { return Ok(()) };
    let (first, has_fractions) = (&kinds[0], rest.iter().any(|&column| kinds[column].kind == Kind::Real));
    let may_be_ids =
        first.kind == Kind::Whole && first.is_key() && !heading::is_among(table.heading(0), "x x0 x1 v1 0");
    if !may_be_ids || first.filled < 5 || rest.is_empty() || !first.counts_rows && !has_fractions {
        return Ok(());
    }
    let cure = format!(
        "give --columns {} if it does, or --columns {} if it is a coordinate",
        table.typed_all(rest),
        table.typed_all(coordinates)
    );
    let cause = format!("column {} may only number the points: {cure}", table.shown(0));
    if first.counts_rows && has_fractions && rest.len() > 1 {
        return Err(table.refusal(cause));
    }
    table.warnings.push(cause);
    Ok(())
}

/// Whether the first row has a word above numbers, or numbers the columns as pandas does where they have no names.
fn starts_with_header(table: &Table<'_>, holds_numbers: &[bool]) -> bool {
    let Some(first) = table.ahead.front() else { return false };
    let is_gap = |field: &[u8]| ["", "nan", "na", "inf"].iter().any(|gap| gap.as_bytes().eq_ignore_ascii_case(field));
    let heads_numbers = |column: usize| {
        holds_numbers[column]
            && first.real(column).or_else(|| Notation::grouped(first.get(column))).is_none()
            && !is_gap(first.get(column))
    };
    let (width, has_index) = (holds_numbers.len(), first.get(0).is_empty());
    let counts =
        first.fields().skip(has_index.into()).zip(0..).all(|(field, number)| field == format!("{number}").as_bytes());
    let are_fractions = square::top(table).skip(1).flat_map(Row::fields).all(|field| field.contains(&b'.'));
    (0..width).any(heads_numbers) || width > 1 && table.ahead.len() > 1 && counts && (has_index || are_fractions)
}
