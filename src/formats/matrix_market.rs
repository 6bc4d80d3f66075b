//! MatrixMarket: a banner, `%` comments, the size, and then the entries with their rows and columns from 1
//! (`coordinate`), or all of them column by column (`array`).

use super::multigraph::{Listing, Multigraph};
use super::shapes::groups::{self, Axis};
use super::source::Source;
use super::table::{Condition, Dialect, Filter, Notation};
use super::text::{self, counted, quoted};
use crate::graph::{Builder, Labels, Lists};
use crate::{Error, Graph, ReadOptions};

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

/// What the entries are read into.
enum Target {
    /// The matrix is the graph's adjacency matrix.
    Edges(Builder),
    /// Each row or each column is a group. `mirrors` says that only one triangle is listed.
    Groups { axis: Axis, mirrors: bool, memberships: Vec<[u32; 2]> },
}

struct Entries {
    size: [usize; 2],
    target: Target,
    filter: Option<Filter>,
    multigraph: Multigraph,
    /// Whether an entry is one real number.
    has_values: bool,
}

pub(super) fn read(source: &mut Source<'_>, options: &ReadOptions) -> Result<Graph, Error> {
    let banner = source.head_lines().find(|line| is_banner(line)).unwrap_or_default().to_ascii_lowercase();
    let says = |word: &str| text::words(&banner).any(|own| own == word.as_bytes());
    let (axis, filter) = choices(source, options, says("pattern") || says("complex"))?;
    if !advance_to_data(source)? {
        return Err(source.refusal("the file is cut short: the line with the size of the matrix is missing"));
    }
    let mut words = source.words();
    let (rows, columns) =
        (source.count(words.next(), "the number of rows")?, source.count(words.next(), "the number of columns")?);
    let mirrors = ["symmetric", "skew-symmetric", "hermitian"].into_iter().any(says);
    if rows != columns && (axis.is_none() || mirrors) {
        let cure = "--group-by row joins the columns that share a row, and --group-by column the reverse";
        return Err(source.error(format!("the matrix is not square: it has {rows} rows and {columns} columns; {cure}")));
    }
    let declared = if says("array") { 0 } else { source.whole(words.next(), "the number of entries")? };
    let builder = Builder::promised(rows.max(columns), declared as f64).map_err(|cause| source.error(cause))?;
    let target = axis.map_or(Target::Edges(builder), |axis| Target::Groups { axis, mirrors, memberships: Vec::new() });
    let has_values = !says("pattern") && !says("complex");
    let mut entries =
        Entries { size: [rows, columns], target, filter, multigraph: Multigraph::new(options), has_values };
    let mut warnings = if says("array") {
        let first_row = |column: usize| if says("general") { 0 } else { column + usize::from(says("skew-symmetric")) };
        let cells = (0..columns).flat_map(|column| (first_row(column)..rows).map(move |row| (row, column)));
        read_array(source, cells, if says("complex") { 2 } else { 1 }, &mut entries)?;
        Vec::new()
    } else {
        read_coordinates(source, declared, &mut entries)?
    };
    if options.edge_weights && axis.is_some() && !says("pattern") {
        warnings.push(groups::IGNORED_VALUES.into());
    } else if options.edge_weights && says("complex") {
        warnings.push("took no edge weights from the complex entries".into());
    }
    let multigraph = if axis.is_none() { std::mem::take(&mut entries.multigraph) } else { Multigraph::default() };
    multigraph.attach(entries.graph(warnings).map_err(|cause| source.refusal(cause))?, Listing::ByEnds, source.name())
}

/// What `--group-by` and `--edge-if` ask for.
fn choices(
    source: &Source<'_>,
    options: &ReadOptions,
    has_no_values: bool,
) -> Result<(Option<Axis>, Option<Filter>), Error> {
    let axis = options.group_by.as_deref().and_then(Axis::named);
    let others =
        ReadOptions { group_by: options.group_by.clone().filter(|_| axis.is_none()), edge_if: None, ..options.clone() };
    if others.asks_for_table() {
        return Err(source.refusal("only a table has columns: a matrix takes --group-by row or column, and --edge-if"));
    } else if has_no_values && options.edge_if.is_some() {
        return Err(source.refusal("--edge-if tests real values, and this matrix has none"));
    }
    let notation = Notation::of(std::iter::empty(), Dialect::Words, Some('.'));
    let filter = Condition::of(options)?.map(|condition| condition.for_entries(notation)).transpose();
    Ok((axis, filter.map_err(|cause| source.refusal(cause))?))
}

/// Fortran writes the exponent of a double after a D.
fn respelled(word: &[u8]) -> Vec<u8> {
    word.iter().map(|&byte| if byte | b' ' == b'd' { b'e' } else { byte }).collect()
}

impl Entries {
    /// Whether an entry with these parts passes the test, or without one is not zero.
    fn is_set<'w>(&mut self, source: &Source<'_>, mut parts: impl Iterator<Item = &'w [u8]>) -> Result<bool, Error> {
        parts.try_fold(false, |is_set, word| {
            let number = text::real(word).or_else(|| text::real(&respelled(word)));
            let number =
                number.ok_or_else(|| source.error(format!("an entry must be a number: found {}", quoted(word))))?;
            let passes = self.filter.as_mut().map_or(Ok(number != 0.0), |filter| filter.passes(&respelled(word)));
            Ok(passes.map_err(|cause| source.error(cause))? || is_set)
        })
    }

    fn add(&mut self, source: &Source<'_>, row: usize, column: usize, value: Option<&[u8]>) -> Result<(), Error> {
        match &mut self.target {
            Target::Edges(_) if row == column && self.filter.is_some() => {}
            Target::Edges(builder) => {
                builder.join(row, column);
                let weight = value.filter(|_| self.has_values && self.multigraph.is_wanted()).map(respelled);
                let added = self.multigraph.add(row, column, weight.as_deref(), source.line_number());
                added.map_err(|cause| source.error(cause))?;
            }
            Target::Groups { axis, mirrors, memberships } => {
                let [group, member] =
                    if *axis == Axis::Row { [row, column] } else { [column, row] }.map(|id| id as u32);
                memberships.push([group, member]);
                memberships.extend(mirrors.then_some([member, group]));
            }
        }
        Ok(())
    }

    fn graph(self, mut warnings: Vec<String>) -> Result<Graph, String> {
        let edge_if = self.filter.map(|filter| filter.finish(&mut warnings));
        let mut graph = match self.target {
            Target::Edges(builder) => Graph::numbered(builder, 1, warnings),
            Target::Groups { axis, memberships, .. } => {
                let [rows, columns] = self.size.map(|count| Labels::Counted { first: 1, count });
                let (names, labels) = if axis == Axis::Row { (rows, columns) } else { (columns, rows) };
                let lists = Lists::from_pairs(names.len(), memberships.iter().copied());
                let mut graph = Graph { warnings, ..Graph::grouped(lists, axis.name(), &names, labels)? };
                (graph.read_as.group_by, graph.read_as.groups) = (Some(axis.name().into()), Some(names.len()));
                graph.read_as.shape = Some("an incidence matrix");
                graph
            }
        };
        graph.read_as.edge_if = edge_if;
        Ok(graph)
    }
}

fn read_coordinates(source: &mut Source<'_>, declared: u64, entries: &mut Entries) -> Result<Vec<String>, Error> {
    let (mut listed, mut zeros) = (0, 0_u64);
    while advance_to_data(source)? {
        let mut words = source.words().peekable();
        let row = source.vertex(words.next(), "the row", entries.size[0])?;
        let column = source.vertex(words.next(), "the column", entries.size[1])?;
        let value = words.peek().copied();
        let is_set = value.is_none() || entries.is_set(source, words)?;
        if is_set || entries.filter.is_none() {
            zeros += u64::from(!is_set && row != column);
            entries.add(source, row, column, value)?;
        }
        listed += 1;
        if let Target::Edges(builder) = &mut entries.target
            && !entries.multigraph.is_wanted()
        {
            source.take_pairs(b"", b' ', |a, b| builder.join_counted(a, b).then(|| listed += 1).is_some());
        }
    }
    let zeros = (zeros > 0).then(|| {
        format!(
            "kept {} with the value 0 as edges: --edge-if 'value!=0' leaves them out",
            counted(zeros, "entry", "entries")
        )
    });
    Ok(super::shortfall(declared, listed, "entries").into_iter().chain(zeros).collect())
}

fn read_array(
    source: &mut Source<'_>,
    mut cells: impl Iterator<Item = (usize, usize)>,
    parts: usize,
    entries: &mut Entries,
) -> Result<(), Error> {
    while advance_to_data(source)? {
        for value in source.words().collect::<Vec<_>>().chunks(parts) {
            let (row, column) =
                cells.next().ok_or_else(|| source.error("the matrix has more entries than its size allows"))?;
            if entries.is_set(source, value.iter().copied())? {
                entries.add(source, row, column, value.first().copied())?;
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
    super::numbering::labels_as_comments(out, graph, "%")?;
    writeln!(out, "{0} {0} {1}", graph.vertex_count(), graph.edge_count())?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "{} {}", b + 1, a + 1))
}
