//! Chooses the two columns of a table of pairs, and refuses those whose cells are no labels.
//!
//! They are those that the user or the headings name, and else the first two after any row numbers, unless the
//! content speaks for [others](super::other_ends).

use super::ends::{named, plain};
use super::other_ends;
use crate::formats::table::cell_list::CellList;
use crate::formats::table::{Column, Kind, Row, Table};
use crate::formats::text::quoted;
use crate::{Error, Format, ReadOptions};

pub(super) fn choose(
    table: &mut Table<'_>,
    columns: &[Column],
    chosen: &[usize],
    options: &ReadOptions,
) -> Result<[usize; 2], Error> {
    refuse_brackets(table, if let [a, b] = *chosen { [a, b] } else { plain(table, columns) })?;
    let ends = match *chosen {
        [a, b] if a != b => [a, b],
        [] if options.format == Some(Format::EdgeList) => named(table).unwrap_or_else(|| plain(table, columns)),
        [] => {
            let (ends, warning) =
                named(table).map_or_else(|| other_ends::choose(table, columns, options), |named| Ok((named, None)))?;
            table.warnings.extend(warning);
            ends
        }
        _ => {
            let lists = "--input-format adjacency-list for a vertex and its neighbors, or --group-by row for groups";
            return Err(table.refusal(format!("an edge has two different columns: with others, give {lists}")));
        }
    };
    if options.split.is_none() {
        refuse_lists(table, columns, ends)?;
    }
    Ok(ends)
}

/// `(0, 4)` falls into the labels `(0` and `4)`, and networkx's multiline lists have a dictionary as their second word.
fn refuse_brackets(table: &Table<'_>, [a, b]: [usize; 2]) -> Result<(), Error> {
    let closes = |cell: &[u8]| cell.iter().any(|byte| b")]".contains(byte));
    let is_cut =
        |row: &&Row| matches!(row.get(a), [b'(' | b'[', ..]) && !closes(row.get(a)) && row.fields().any(closes);
    let is_usual = 2 * table.ahead.iter().filter(is_cut).count() > table.ahead.len();
    if let Some(row) = table.ahead.iter().find(is_cut).filter(|_| is_usual) {
        let cure = "if these are pairs as Python prints them, write each on a line of its own, without the brackets";
        return Err(table.error(row, format!("the label {} opens a bracket: {cure}", quoted(row.get(a)))));
    }
    let has_attributes =
        |row: &&Row| !table.dialect.has_cells() && (row.get(b) == b"{}" || row.get(b).starts_with(b"{'"));
    let cause =
        "this is a multiline adjacency list of networkx, which is not read: use write_adjlist or write_edgelist";
    table.ahead.iter().find(has_attributes).map_or(Ok(()), |row| Err(table.error(row, cause)))
}

fn refuse_lists(table: &Table<'_>, columns: &[Column], [a, b]: [usize; 2]) -> Result<(), Error> {
    let may_be = columns[b].kind >= Kind::Real && columns[b].share_in(&[&columns[a]]) < 0.9;
    let Some(list) = may_be.then(|| CellList::find(table, b, Some(a))).flatten() else { return Ok(()) };
    let (flag, group) = (list.flag(), table.typed(a));
    let cure = format!(
        "give {flag} if they are neighbors, --group-by {group} {flag} if they are groups, or --split '' if they are names"
    );
    Err(table.error(&list.example, format!("{}: {cure}", list.described(table))))
}
