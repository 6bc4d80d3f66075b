//! Two elements and their distance in each row. Every pair must be there, in one direction or in both.

use std::collections::{HashMap, HashSet};

use super::{ends, square};
use crate::formats::spelling;
use crate::formats::table::{Column, Kind, Row, Table, heading};
use crate::formats::text::{listed, quoted};
use crate::graph::{DistanceBuilder, Namer};
use crate::{Distances, Error};

const DISTANCES: &str = "distance dist d dissimilarity";

/// The columns of the two elements, and those that may hold the distance, the likeliest first. None for points.
pub(crate) fn layout(table: &Table<'_>, columns: &[Column], chosen: &[usize]) -> Option<([usize; 2], Vec<usize>)> {
    let twins = || ends::twins(table).into_iter().find(|&[a, _]| columns[a].kind == Kind::Text);
    let named = ends::named(table).or_else(twins);
    let pair @ [a, b] =
        if let [a, b, ..] = *chosen { [a, b] } else { named.or_else(|| first_labels(table, columns))? };
    let is_value = |&column: &usize| {
        !pair.contains(&column) && columns[column].is_numeric && (column > b || !columns[column].counts_rows)
    };
    let mut values: Vec<usize> =
        if let [_, _, value] = *chosen { vec![value] } else { (0..columns.len()).filter(is_value).collect() };
    let names_distance = |column: usize| heading::mentions(table.heading(column), DISTANCES);
    values.sort_by_key(|&column| (!names_distance(column), column < b));
    let value = *values.first().filter(|_| chosen.len() <= 3)?;

    let are_names = columns[a].kind == Kind::Text && columns[b].kind == Kind::Text;
    let are_ids = columns[a].kind.max(columns[b].kind) <= Kind::Whole
        && chosen.len() != 2
        && !heading::is_among(table.heading(a), "x start");
    let is_said = named == Some(pair) || names_distance(value) && values.len() == 1;
    let is_shared = columns[a].overlap(&columns[b]) > 0.0;
    let share = share_of_pairs(table, columns, pair);
    // Points on a grid have all pairs of coordinates too, but not the same third one both ways.
    let fits = match () {
        () if !are_names && !are_ids => false,
        () if is_said => share > 0.0 && (is_shared || are_names && named.is_some()),
        () if are_names => is_shared && share >= 0.5,
        () => is_shared && share >= 0.95 && is_symmetric(table, pair, value),
    };
    fits.then_some((pair, values))
}

/// The first two columns, apart from one that is headed as the distance.
fn first_labels(table: &Table<'_>, columns: &[Column]) -> Option<[usize; 2]> {
    let [a, b] = ends::plain(table, columns);
    let mut labels =
        [a].into_iter().chain(b..columns.len()).filter(|&column| !heading::mentions(table.heading(column), DISTANCES));
    Some([labels.next()?, labels.next()?])
}

/// How many of the pairs between the sample's labels it has, or 0 if it has one twice. In a part of a table, it is
/// enough that no pair recurs though the labels do.
fn share_of_pairs(table: &Table<'_>, columns: &[Column], [a, b]: [usize; 2]) -> f64 {
    let arcs: HashSet<[&[u8]; 2]> = table.ahead.iter().map(|row| [row.get(a), row.get(b)]).collect();
    let labels = arcs.iter().flatten().collect::<HashSet<_>>().len() as f64;
    let pairs: HashSet<_> = arcs.iter().filter(|[a, b]| a != b).map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    match () {
        () if arcs.len() < table.ahead.len() || pairs.is_empty() => 0.0,
        () if !table.is_whole && 2 * columns[a].distinct().min(columns[b].distinct()) <= arcs.len() => 1.0,
        () => pairs.len() as f64 / (labels * (labels - 1.0) / 2.0),
    }
}

/// Whether the pairs that the sample has in both directions have about one value.
fn is_symmetric(table: &Table<'_>, [a, b]: [usize; 2], value: usize) -> bool {
    let values: HashMap<_, _> =
        table.ahead.iter().map(|row| ([row.get(a), row.get(b)], row.real(value).unwrap_or(0.0))).collect();
    values
        .iter()
        .all(|(&[a, b], there)| values.get(&[b, a]).is_none_or(|back| (there - back).abs() <= 1e-6 * there.abs()))
}

pub(crate) fn read(table: &mut Table<'_>, ends: [usize; 2], values: &[usize]) -> Result<Distances, Error> {
    let (value, mut builder) = (values[0], DistanceBuilder::new(0).map_err(|cause| table.refusal(cause))?);
    table.record_shape("pair distances", &[ends[0], ends[1], value], &[]);
    if values.len() > 1 {
        let others: Vec<String> = values[1..].iter().map(|&column| table.name(column)).collect();
        let cure = format!("--columns {},COLUMN chooses", table.typed_all(&ends));
        table.warnings.push(format!(
            "took the distances from column {}, and not {}: {cure}",
            table.shown(value),
            listed(&others)
        ));
    }
    let (notation, mut row, mut has_diagonal) = (table.notation(&[value]), Row::default(), false);
    // The elements are numbered as they come.
    let (mut numbers, mut namer, mut tickets) = (HashMap::new(), Namer::default(), Vec::new());
    while table.next(&mut row)? {
        let mut number = |end: usize| {
            let label = Some(row.label(end))
                .filter(|label| !label.is_empty())
                .ok_or_else(|| format!("the element in column {} is missing", end + 1))?;
            let key = spelling::normal(&label);
            if !numbers.contains_key(key.as_ref()) {
                builder.grow()?;
                numbers.insert(key.to_string(), tickets.len());
                tickets.push(namer.ticket(&key));
            }
            Ok::<usize, String>(numbers[key.as_ref()])
        };
        let set = number(ends[0]).and_then(|a| Ok((a, number(ends[1])?))).and_then(|(a, b)| {
            has_diagonal |= a == b && square::entry(row.get(value)) != Some(0.0);
            if a == b { Ok(()) } else { builder.set(a, b, notation.value(row.get(value), "the distance")?) }
        });
        set.map_err(|cause| table.error(&row, with_cure(cause)))?;
    }
    table.warnings.extend(has_diagonal.then(|| {
        format!(
            "ignored the values of elements with themselves, which are not zero: is {} a similarity?",
            quoted(table.name(value))
        )
    }));
    let labels = spelling::finish(namer, &mut [&mut tickets], &mut table.warnings);
    builder.finish(labels, Some(&square::inverted(&tickets))).map_err(|cause| table.refusal(with_cure(cause)))
}

fn with_cure(cause: String) -> String {
    format!("{cause}; if the rows are points and not pairs, give --metric")
}
