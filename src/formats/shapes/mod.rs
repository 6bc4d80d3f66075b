//! The shapes of a [table](super::table): what its rows stand for. Each has a file here.
//!
//! The plain reading of a table is an edge in each row. Before it is taken, we ask what it would throw away. If the
//! sample shows that another shape is meant, that one is read where it is beyond doubt, and else the table is refused
//! with the flags that would settle it. If the plain reading may well be right, it stays, with a warning.

pub(super) mod adjacency_matrix;
pub(super) mod bid_layout;
pub(super) mod bids;
mod counts;
pub(super) mod distance_matrix;
mod edge_weights;
mod ends;
mod families;
mod gal;
pub(super) mod groups;
mod incidence;
mod incidence_layout;
mod lines;
mod links;
mod long_rows;
mod memberships;
mod missing;
mod neighbors;
mod other_ends;
mod pair_columns;
pub(super) mod pair_distances;
mod pairs;
pub(super) mod points;
mod scores;
pub(super) mod square;

use counts::Counts;
use groups::Axis;
use long_rows::Verdict;
use square::Frame;

use super::source::Source;
use super::table::{Condition, Table, heading, names_in};
use super::text;
use crate::{Error, Format, Graph, ReadOptions};

pub(super) fn read_graph(source: Source<'_>, options: &ReadOptions) -> Result<(Graph, Format), Error> {
    refuse_two_sided(&source, options)?;
    let condition = Condition::of(options)?;
    let mut table = Table::open(source, options)?;
    let (condition, mut format) = (condition.as_ref(), table.dialect.format());
    table.skip_title();
    let counts = options.group_by.is_none().then(|| Counts::take(&mut table, options)).flatten();
    let mut graph = if let Some(group_by) = &options.group_by {
        read_groups(&mut table, group_by, options, condition)?
    } else if let Some(frame) = matrix_frame(&table, options, condition) {
        format = Format::Matrix;
        adjacency_matrix::read(&mut table, frame, options, condition)?
    } else if let Some(graph) = gal::read(&mut table, counts.as_ref().map(|counts| counts.first), options)? {
        format = Format::AdjacencyList;
        graph
    } else {
        find_header(&mut table, &[], options, condition);
        let graph = read_rows(&mut table, counts, options, condition)?;
        if table.read_as.shape == Some(neighbors::SHAPE) {
            format = Format::AdjacencyList;
        }
        graph
    };
    if options.edge_weights && options.weights_column.is_some() && table.read_as.weights_column.is_none() {
        return Err(table.refusal("--weights-column chooses the edge weights of a table of pairs, and this is none"));
    }
    table.warnings.extend((graph.vertex_count() == 0).then(|| "the file has no edges".to_owned()));
    graph.read_as = table.finish(&mut graph.warnings);
    Ok((graph, format))
}

/// Reads a table without `--group-by`, which is no matrix.
fn read_rows(
    table: &mut Table<'_>,
    counts: Option<Counts>,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    table.refuse_footer()?;
    let columns = table.columns();
    let filter = condition.map(|condition| condition.for_rows(table, &columns)).transpose()?;
    let (mut chosen, plain) = (table.select(&options.columns)?, ends::plain(table, &columns));
    // The column that is tested is no end, if there are others.
    if let Some(tested) = filter.as_ref().map(|filter| filter.column).filter(|tested| plain.contains(tested))
        && chosen.is_empty()
        && ends::named(table).is_none()
        && columns.len() == plain[0] + 3
    {
        chosen = (plain[0]..columns.len()).filter(|&column| column != tested).collect();
    }
    if options.format == Some(Format::AdjacencyList) {
        return neighbors::read(table, &columns, None, options, filter);
    }
    let is_open = chosen.is_empty() && filter.is_none() && options.format != Some(Format::EdgeList);
    // The Toronto timetables have a student's exams on each line.
    if is_open && table.source.extension() == "stu" && table.header.is_none() {
        return lines::read(table, Axis::Row, options, None);
    }
    if is_open {
        incidence_layout::refuse_as_pairs(table, &columns)?;
        match long_rows::judge(table, &columns) {
            Verdict::Pairs => {}
            Verdict::Lists => return neighbors::read(table, &columns, None, options, None),
            Verdict::Doubt(doubt) => return neighbors::read(table, &columns, Some(doubt), options, None),
        }
    }
    let ends = pair_columns::choose(table, &columns, &chosen, options)?;
    pairs::read(table, &columns, ends, counts, options, filter)
}

fn read_groups(
    table: &mut Table<'_>,
    group_by: &String,
    options: &ReadOptions,
    condition: Option<&Condition>,
) -> Result<Graph, Error> {
    let is_heading = |name: &str| table.ahead.iter().take(3).any(|row| heading::position(row, name).is_some());
    match Axis::named(group_by).filter(|_| options.header == Some(false) || !is_heading(group_by)) {
        Some(axis) => {
            // The labels above a square matrix recur beside it, and are a header all the same.
            let is_framed = Frame::of(table, options.header).is_labelled_twice(table)
                || incidence_layout::has_numbered_columns(table);
            let header = options.header.or(is_framed.then_some(true));
            find_header(table, &[], &ReadOptions { header, ..options.clone() }, condition);
            table.refuse_footer()?;
            lines::read(table, axis, options, condition)
        }
        None => {
            find_header(table, &names_in([group_by]), options, condition);
            let group = table.column(group_by)?;
            table.refuse_footer()?;
            memberships::read(table, group, options, condition)
        }
    }
}

fn find_header(table: &mut Table<'_>, names: &[&str], options: &ReadOptions, condition: Option<&Condition>) {
    let tested = condition.filter(|condition| !condition.is_for_entries()).map(|condition| &condition.column);
    let weighed = options.weights_column.as_ref().filter(|_| options.edge_weights);
    table
        .find_header(options.header, &[names, &names_in(options.columns.iter().chain(tested).chain(weighed))].concat());
}

fn matrix_frame(table: &Table<'_>, options: &ReadOptions, condition: Option<&Condition>) -> Option<Frame> {
    let frame = Frame::of(table, options.header);
    let may_be =
        matches!(options.format, None | Some(Format::Xlsx)) && options.columns.is_empty() && options.split.is_none();
    let tests_entries = condition.is_some_and(Condition::is_for_entries);
    (options.format == Some(Format::Matrix) || may_be && adjacency_matrix::fits(table, frame, tests_entries))
        .then_some(frame)
}

fn refuse_two_sided(source: &Source<'_>, options: &ReadOptions) -> Result<(), Error> {
    let first_words: Vec<&[u8]> = source.head_lines().next().into_iter().flat_map(text::words).take(2).collect();
    if first_words == [&b"%"[..], b"bip"] && options.group_by.is_none() && options.format.is_none() {
        let cure = "give --group-by 1 or 2 to join the vertices of one side that share a neighbor";
        let cause = format!("the two columns of a bipartite KONECT file count different vertices alike: {cure}");
        return Err(source.error_at(1, cause));
    }
    Ok(())
}
