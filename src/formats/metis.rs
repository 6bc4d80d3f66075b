//! METIS: `%` comments, a header `N M [FMT [NCON]]`, and then a line for each vertex with its neighbors, from 1.
//! The digits of FMT say whether a line starts with a size, then has NCON weights, and has a weight after each
//! neighbor.

use super::multigraph::{Listing, Multigraph};
use super::source::Source;
use super::text::{self, counted, quoted};
use super::weight_list::{Weight, WeightList};
use crate::graph::Builder;
use crate::{Error, Graph, ReadOptions};

struct Header {
    order: usize,
    edges: u64,
    sizes: usize,
    weights: usize,
    /// The words for each neighbor.
    stride: usize,
}

/// How well the head of a file reads as METIS.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    /// It has a header, and no more lines than vertices.
    Shape,
    /// Its lines also list each edge at both ends.
    Sound,
    /// Its header also announces sizes or weights, and has the right number of edges. No edge list does all that.
    Exact,
}

fn is_comment(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"%")
}

impl Header {
    fn parse(line: &[u8]) -> Result<Self, String> {
        let refusal = || format!("expected the METIS header `N M [FMT [NCON]]`: found {}", quoted(line));
        let numbers: Vec<u64> =
            text::words(line).take(5).map(text::whole).collect::<Option<_>>().ok_or_else(refusal)?;
        let (format, constraints) = (numbers.get(2).copied().unwrap_or(0), numbers.get(3).copied().unwrap_or(1));
        let digits = [100, 10, 1].map(|place| (format / place % 10) as usize);
        if !(2..=4).contains(&numbers.len())
            || format > 111
            || digits.iter().any(|&digit| digit > 1)
            || constraints > 1000
        {
            return Err(refusal());
        }
        let order = numbers[0].try_into().unwrap_or(usize::MAX);
        Ok(Self {
            order,
            edges: numbers[1],
            sizes: digits[0],
            weights: digits[1] * constraints.max(1) as usize,
            stride: 1 + digits[2],
        })
    }

    /// The words of a line that come before the neighbors.
    fn leading(&self) -> usize {
        self.sizes + self.weights
    }

    fn neighbors<'l>(&self, line: &'l [u8]) -> impl Iterator<Item = &'l [u8]> + use<'l> {
        text::words(line).skip(self.leading()).step_by(self.stride)
    }

    fn has_shape(&self, line: &[u8]) -> bool {
        text::words(line).count().checked_sub(self.leading()).is_some_and(|rest| rest % self.stride == 0)
    }
}

pub(super) fn fit(source: &Source<'_>) -> Fit {
    /// With this many edges seen at both ends, a file is METIS even if it is not all there.
    const CONVINCING: usize = 6;
    let mut lines =
        source.head_lines().filter(|line| !is_comment(line)).skip_while(|line| line.trim_ascii().is_empty());
    let Some(Ok(header)) = lines.next().map(Header::parse) else { return Fit::None };
    let rows: Vec<&[u8]> = lines.collect();
    let is_numbers = |row: &&[u8]| text::words(row).all(|word| text::real(word).is_some());
    if rows.iter().skip(header.order).any(|row| !row.trim_ascii().is_empty())
        || !rows.iter().take(CONVINCING).all(is_numbers)
    {
        return Fit::None;
    }
    let rows = &rows[..rows.len().min(header.order)];
    let list = |row: &&[u8]| {
        let in_range = |id: u64| (1..=header.order as u64).contains(&id).then(|| id as usize - 1);
        let mut neighbors: Vec<usize> =
            header.neighbors(row).map(|word| in_range(text::whole(word)?)).collect::<Option<_>>()?;
        neighbors.sort_unstable();
        header.has_shape(row).then_some(neighbors)
    };
    let Some(lists) = rows.iter().map(list).collect::<Option<Vec<_>>>() else { return Fit::Shape };
    let ends = lists.iter().enumerate().flat_map(|(a, list)| list.iter().map(move |&b| (a, b)));
    let seen = ends.clone().filter(|&(a, b)| a != b && b < lists.len());
    let has_all_edges = ends.count() as u64 == header.edges.saturating_mul(2) && header.edges > 0;
    let is_complete = source.head_is_whole() && (rows.len() == header.order || has_all_edges);
    let is_symmetric = seen.clone().all(|(a, b)| lists[b].binary_search(&a).is_ok());
    let seen = seen.count();
    if is_symmetric && (seen >= CONVINCING || is_complete && (seen > 0 || header.edges == 0)) {
        if has_all_edges && header.leading() > 0 { Fit::Exact } else { Fit::Sound }
    } else {
        Fit::Shape
    }
}

pub(super) fn read(source: &mut Source<'_>, options: &ReadOptions) -> Result<Graph, Error> {
    while source.advance()? && !text::is_data(source.line()) {}
    let header = Header::parse(source.line()).map_err(|cause| source.error(cause))?;
    let mut builder = Builder::promised(header.order, header.edges as f64).map_err(|cause| source.error(cause))?;
    let (mut weights, mut vertex, mut ends) = (WeightList::default(), 0, 0_u64);
    let (mut has_sizes, mut multigraph) = (false, Multigraph::new(options));
    // Each vertex sums a hash of the edges that earlier lines have given it, and has to give the same ones back.
    let (mut owed, hash) = (vec![0_u64; header.order], |a: usize| {
        (a as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    });
    while source.advance()? {
        let line = source.line();
        if is_comment(line) || vertex == header.order && line.trim_ascii().is_empty() {
            continue;
        }
        if vertex == header.order {
            return Err(source.error(format!(
                "the METIS header declares {}, and this line is one more",
                counted(vertex, "vertex", "vertices")
            )));
        }
        if !header.has_shape(line) {
            return Err(source.error("a size or weight that the METIS header announces is missing"));
        }
        has_sizes |= header.sizes > 0 && source.words().next() != Some(b"1");
        if let Some(word) = source.words().nth(header.sizes).filter(|_| header.weights > 0) {
            weights.set(vertex, Weight::read(word, source.line_number()));
        }
        let mut edge_weights = source.words().skip(header.leading() + 1).step_by(2);
        for word in header.neighbors(line) {
            let neighbor = source.vertex(Some(word), "a neighbor in METIS format", header.order)?;
            if multigraph.is_wanted() {
                let weight = edge_weights.next().filter(|_| header.stride > 1);
                multigraph.add(vertex, neighbor, weight, source.line_number()).map_err(|cause| source.error(cause))?;
            }
            ends += 1;
            if neighbor < vertex {
                owed[vertex] = owed[vertex].wrapping_sub(hash(neighbor));
                continue;
            }
            owed[neighbor] = owed[neighbor].wrapping_add(if neighbor > vertex { hash(vertex) } else { 0 });
            builder.join(vertex, neighbor);
        }
        if owed[vertex] != 0 {
            let fault = format!("the neighbors of vertex {} differ from the earlier vertices that list it", vertex + 1);
            return Err(source.error(format!("{fault}: a METIS file has each edge at both ends")));
        }
        vertex += 1;
    }
    // Editors drop the empty lines of the last vertices.
    if vertex < header.order
        && (ends / 2 < header.edges || header.leading() > 0 || owed[vertex..].iter().any(|&sum| sum != 0))
    {
        return Err(source.refusal(format!(
            "the file is cut short: its METIS header declares {} vertices, and {vertex} follow",
            header.order
        )));
    }
    let others = (header.weights > 1).then(|| format!("took the first of each vertex's {} weights", header.weights));
    let sizes = has_sizes.then(|| "ignored the vertices' sizes, which in METIS are not their weights".to_owned());
    let warnings = super::shortfall(header.edges, ends / 2, "edges").into_iter().chain(others).chain(sizes).collect();
    let graph = weights.attach(Graph::numbered(builder, 1, warnings), source.name());
    multigraph.attach(graph, Listing::ByEnds, source.name())
}

/// The header always has three words, so that the file cannot be taken for an edge list.
#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    super::numbering::labels_as_comments(out, graph, "%")?;
    let weights = graph.weights.as_ref().filter(|weights| weights.decimals == 0);
    writeln!(out, "{} {} {}", graph.vertex_count(), graph.edge_count(), if weights.is_some() { "010" } else { "000" })?;
    (0..graph.vertex_count()).try_for_each(|vertex| {
        let mut words: Vec<String> = weights.iter().map(|weights| weights.get(vertex).to_string()).collect();
        graph.adjacency.for_neighbors(vertex, |neighbor| words.push((neighbor + 1).to_string()));
        writeln!(out, "{}", words.join(" "))
    })
}
