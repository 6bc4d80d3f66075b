//! A table with an edge in each row: an edge list as SNAP, KONECT and networkx write it, or a CSV file. With a
//! column to group by, a row instead puts a vertex in a group, all of whose vertices are joined.

use super::layout::Layout;
use super::table::{Row, Table};
use super::text::{self, counted, quoted};
use super::{ReadOptions, heading};
use crate::graph::{Builder, Labels, Lists, Namer};
use crate::{Error, Graph};

const ENDS_AND_WEIGHT: usize = 3;
const BLANKS: &str = "each line is one edge, and labels with blanks need commas or tabs between them";

/// Returns the graph, and the headings of the columns that name its vertices.
pub(super) fn read(mut table: Table<'_>, options: &ReadOptions) -> Result<(Graph, Vec<String>), Error> {
    let Layout { mut header, columns, is_doubtful, title } = Layout::of(&mut table, options)?;
    let first = table.ahead.front().cloned().unwrap_or_default();
    let is_odd = table.ahead.get(1).is_some_and(|second| second.len() != first.len());
    let (mut warnings, mut declared) = (Vec::from_iter(title), Vec::new());
    let (namer, mut pairs) = read_pairs(&mut table, header.as_ref(), columns, &mut warnings)?;

    // What the first row is shows only when all have been read.
    let (line, shown) = (first.line, columns.map(|column| quoted(first.get(column))).join(" and "));
    let is_open = header.is_none() && options.header.is_none() && pairs.len() > 1;
    let may_be_counts = is_open && columns == [0, 1] && options.group_by.is_none();
    if is_open && is_doubtful {
        if pairs[1..].as_flattened().iter().any(|ticket| pairs[0].contains(ticket)) {
            warnings.push(format!("took line {line}, with {shown}, for data: --header skips it"));
        } else {
            warnings.push(format!("took line {line}, with {shown}, for a header: --no-header reads it as data"));
            (header, _) = (Some(first), pairs.remove(0));
        }
    } else if let Some(vertices) = may_be_counts.then(|| declared_vertices(&pairs)).flatten() {
        const COUNTS: &str = "the numbers of vertices and edges";
        // As an edge it would have a vertex of its own, or another shape than the others.
        if pairs[0][1] > pairs[0][0] || is_odd {
            warnings.push(format!("took line {line} for {COUNTS}: --no-header reads it as an edge"));
            (declared, _) = (vertices.collect(), pairs.remove(0));
        } else if pairs.len() > 3 {
            warnings.push(format!("took line {line} for an edge, though it may be {COUNTS}: --header skips it"));
        }
    }

    let headings: Vec<String> = header.iter().flat_map(|row| columns.map(|column| row.label(column).into())).collect();
    let graph = if options.group_by.is_some() {
        grouped(namer, &pairs)
    } else {
        let labels = namer.finish(&mut [pairs.as_flattened_mut(), &mut declared]);
        if (table.delimiter.is_some() || matches!(labels, Labels::Texts(_))) && sides_differ(&pairs, labels.len()) {
            let column = headings.first().map_or_else(|| (columns[0] + 1).to_string(), quoted);
            warnings.push(format!(
                "the two columns share no label: if column {column} names groups, give --group-by with it"
            ));
        }
        Graph::assemble(labels, pairs)
    };
    let mut graph = graph.map_err(|cause| table.source.refusal(cause))?;
    warnings.extend((graph.vertex_count() == 0).then(|| "the file has no edges".to_owned()));
    graph.warnings.splice(..0, warnings);
    Ok((graph, headings))
}

/// The tickets of each row's two columns.
fn read_pairs(
    table: &mut Table<'_>,
    header: Option<&Row>,
    columns: [usize; 2],
    warnings: &mut Vec<String>,
) -> Result<(Namer, Vec<[u32; 2]>), Error> {
    let (mut namer, mut pairs, mut row, mut weightless) = (Namer::default(), Vec::new(), Row::default(), 0_u64);
    let (shape, weight_column) =
        (Shape::of(table, header), header.map_or(Some(2), |row| heading::position(row, "weight")));
    let weight_column = weight_column.filter(|column| !columns.contains(column));
    let first = table.ahead.front().filter(|_| shape.has_words && header.is_none() && columns == [0, 1]);
    if let Some(word) = first.into_iter().flat_map(Row::fields).skip(2).find(|word| text::real(word).is_none()) {
        warnings.push(format!("ignored the words after the first two, such as {}: {BLANKS}", quoted(word)));
    }
    loop {
        if columns == [0, 1] && shape.width <= ENDS_AND_WEIGHT {
            table.take_pairs(|a, b| {
                Namer::ticket_of_number(a).zip(Namer::ticket_of_number(b)).map(|(a, b)| pairs.push([a, b])).is_some()
            });
        }
        if !table.next(&mut row)? {
            break;
        }
        if header.is_some_and(|header| header.same_fields(&row)) {
            continue;
        }
        if let Some(&empty) = columns.iter().find(|&&column| row.get(column).is_empty()) {
            let cure = "an edge has two ends, and --vertices takes the vertices that have no edge";
            return Err(table.error(&row, format!("column {} is empty or missing: {cure}", empty + 1)));
        }
        if let Some(fault) = shape.refusal(&row, pairs.is_empty()) {
            return Err(table.error(&row, fault));
        }
        weightless += u64::from(weight_column.is_some_and(|column| row.real(column) == Some(0.0)));
        pairs.push(columns.map(|column| namer.ticket(&row.label(column))));
        Builder::admit_listed(pairs.len()).map_err(|cause| table.error(&row, cause))?;
    }
    warnings.extend((weightless > 0).then(|| format!("kept {} of weight 0", counted(weightless, "edge", "edges"))));
    Ok((namer, pairs))
}

/// How wide the rows should be. A row that differs may hold a label that has fallen apart, or a list of neighbors.
struct Shape {
    width: usize,
    has_words: bool,
}

impl Shape {
    fn of(table: &Table<'_>, header: Option<&Row>) -> Self {
        let (has_words, mut rows) = (table.delimiter.is_none(), table.ahead.iter());
        let usual = rows.clone().take(if has_words { 2 } else { 1 }).next_back().map_or(2, |row| row.cells);
        // Rows that are all alike may have columns without headings.
        let is_even = rows.len() > 1 && rows.all(|row| row.cells == usual);
        let width = header.map_or(usual, |header| header.cells.max(if is_even { usual } else { 0 }));
        Self { width, has_words }
    }

    /// Only a weight may come and go. The first line may be shorter, since it may hold the counts.
    fn refusal(&self, row: &Row, is_first: bool) -> Option<String> {
        let (found, width) = (row.len(), self.width);
        let has_more_labels = (width..found).any(|column| !row.get(column).is_empty() && row.real(column).is_none());
        let is_uneven = found != width && found.max(width) > ENDS_AND_WEIGHT && (found > width || !is_first);
        match self.has_words {
            true if is_uneven || has_more_labels => {
                Some(format!("this line has {found} words, and another has {width}: {BLANKS}"))
            }
            false if has_more_labels || found > width.max(2) + 1 => Some(format!(
                "this row has {found} fields, and the first has {width}: a label with the delimiter needs quotes"
            )),
            _ => None,
        }
    }
}

/// The vertices that the first pair declares, if it fits the others as the numbers of vertices and edges.
fn declared_vertices(pairs: &[[u32; 2]]) -> Option<std::ops::Range<u32>> {
    let ([vertices, edges], ends) = (pairs[0], pairs[1..].as_flattened());
    if edges as usize != pairs.len() - 1 || vertices as usize > 16 * ends.len() {
        return None;
    }
    let first = u32::from(!ends.contains(&0));
    ends.iter().all(|&end| end < first + vertices).then_some(first..first + vertices)
}

fn sides_differ(pairs: &[[u32; 2]], order: usize) -> bool {
    let mut is_first = vec![false; order];
    pairs.iter().for_each(|&[a, _]| is_first[a as usize] = true);
    pairs.len() > 1 && pairs.iter().all(|&[_, b]| !is_first[b as usize])
}

fn grouped(namer: Namer, memberships: &[[u32; 2]]) -> Result<Graph, String> {
    let (mut groups, mut members): (Vec<u32>, Vec<u32>) = memberships.iter().map(|&pair| pair.into()).unzip();
    let (names, labels) = (namer.clone().finish(&mut [&mut groups]), namer.finish(&mut [&mut members]));
    let mut builder = Builder::new(labels.len())?;
    builder.join_groups(
        &Lists::from_pairs(names.len(), groups.iter().zip(&members).map(|(&group, &member)| [group, member])),
        "group",
        &names,
    )?;
    Ok(Graph::labelled(builder.finish(), labels, Vec::new()))
}

#[cfg(feature = "cli")]
pub(super) fn write_words(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let is_word = |text: &str| {
        !text.is_empty()
            && !text.starts_with(['#', '%', '{'])
            && !text.contains(|letter: char| letter.is_whitespace() || letter.is_control() || ",;|\"".contains(letter))
    };
    let labels: Vec<String> = (0..graph.vertex_count()).map(|vertex| graph.label(vertex).to_string()).collect();
    if let Some(label) = labels.iter().find(|label| !is_word(label)) {
        return Err(std::io::Error::other(format!(
            "an edge list cannot hold the label {}, as CSV and GraphML can",
            quoted(label)
        )));
    }
    writeln!(out, "# {} vertices, {} edges", graph.vertex_count(), graph.edge_count())?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "{} {}", labels[a], labels[b]))
}

#[cfg(feature = "cli")]
pub(super) fn write_csv(out: &mut dyn std::io::Write, graph: &Graph, delimiter: char) -> std::io::Result<()> {
    let cells: Vec<String> = (0..graph.vertex_count()).map(|vertex| super::cell::of(&graph.label(vertex))).collect();
    writeln!(out, "source{delimiter}target")?;
    graph.adjacency.try_for_edges(|a, b| {
        // A row like the header would be taken for a repeat of it.
        let (a, b) = if cells[a] == "source" && cells[b] == "target" { (b, a) } else { (a, b) };
        writeln!(out, "{}{delimiter}{}", cells[a], cells[b])
    })
}
