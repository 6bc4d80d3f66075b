//! MatrixMarket: a banner, `%` comments, the size, and then the entries with their rows and columns from 1
//! (`coordinate`), or all of them column by column (`array`).

use super::source::Source;
use super::text::{self, counted, quoted};
use crate::graph::Builder;
use crate::{Error, Graph};

/// Network Repository starts it with one `%` and not two.
pub(super) fn is_banner(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    let name = line.strip_prefix(b"%%").or(line.strip_prefix(b"%")).unwrap_or_default().trim_ascii_start();
    name.get(..12).is_some_and(|name| name.eq_ignore_ascii_case(b"MatrixMarket"))
}

fn advance_to_data(source: &mut Source<'_>) -> Result<bool, Error> {
    while source.advance()? {
        if text::is_data(source.line()) {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn read(source: &mut Source<'_>) -> Result<Graph, Error> {
    let banner = source.head_lines().find(|line| is_banner(line)).unwrap_or_default().to_ascii_lowercase();
    let says = |word: &str| text::words(&banner).any(|own| own == word.as_bytes());
    if !advance_to_data(source)? {
        return Err(source.refusal("the file is cut short: the line with the size of the matrix is missing"));
    }
    let mut words = source.words();
    let (order, columns) =
        (source.count(words.next(), "the number of rows")?, source.count(words.next(), "the number of columns")?);
    if order != columns {
        return Err(source.error(format!("the matrix is not square: it has {order} rows and {columns} columns")));
    }
    let entries = if says("array") { 0 } else { source.whole(words.next(), "the number of entries")? };
    let mut builder = Builder::promised(order, entries as f64).map_err(|cause| source.error(cause))?;
    let warnings = if says("array") {
        let first_row = |column: usize| if says("general") { 0 } else { column + usize::from(says("skew-symmetric")) };
        let cells = (0..order).flat_map(|column| (first_row(column)..order).map(move |row| (row, column)));
        read_array(source, cells, if says("complex") { 2 } else { 1 }, &mut builder)?;
        Vec::new()
    } else {
        read_coordinates(source, entries, &mut builder)?
    };
    Ok(Graph::numbered(builder, 1, warnings))
}

/// Whether all the parts of a value are zero.
fn is_zero<'w>(source: &Source<'_>, mut parts: impl Iterator<Item = &'w [u8]>) -> Result<bool, Error> {
    parts.try_fold(true, |is_zero, word| {
        let number =
            text::real(word).ok_or_else(|| source.error(format!("an entry must be a number: found {}", quoted(word))));
        Ok(number? == 0.0 && is_zero)
    })
}

fn read_coordinates(source: &mut Source<'_>, declared: u64, builder: &mut Builder) -> Result<Vec<String>, Error> {
    let (mut listed, mut zeros) = (0, 0_u64);
    while advance_to_data(source)? {
        let mut words = source.words().peekable();
        let row = source.vertex(words.next(), "the row", builder.order())?;
        let column = source.vertex(words.next(), "the column", builder.order())?;
        zeros += u64::from(words.peek().is_some() && is_zero(source, words)? && row != column);
        builder.join(row, column);
        listed += 1;
        source.take_pairs(b"", b' ', |a, b| builder.join_counted(a, b).then(|| listed += 1).is_some());
    }
    let zeros = (zeros > 0).then(|| format!("kept {} with the value 0 as edges", counted(zeros, "entry", "entries")));
    Ok(super::shortfall(declared, listed, "entries").into_iter().chain(zeros).collect())
}

fn read_array(
    source: &mut Source<'_>,
    mut cells: impl Iterator<Item = (usize, usize)>,
    parts: usize,
    builder: &mut Builder,
) -> Result<(), Error> {
    while advance_to_data(source)? {
        for value in source.words().collect::<Vec<_>>().chunks(parts) {
            let (row, column) =
                cells.next().ok_or_else(|| source.error("the matrix has more entries than its size allows"))?;
            if !is_zero(source, value.iter().copied())? {
                builder.join(row, column);
            }
        }
    }
    cells.next().map_or(Ok(()), |(row, column)| {
        Err(source.refusal(format!("the file is cut short: it ends before row {} of column {}", row + 1, column + 1)))
    })
}

#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix coordinate pattern symmetric")?;
    super::write::labels_as_comments(out, graph, "%")?;
    writeln!(out, "{0} {0} {1}", graph.vertex_count(), graph.edge_count())?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "{} {}", b + 1, a + 1))
}
