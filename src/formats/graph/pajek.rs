//! Pajek: `*Vertices N` and perhaps a line with each vertex's number and label, and then any number of sections with
//! edges. A project file has several networks, and other objects between them.

use std::collections::BTreeMap;

use super::node_list::{NodeList, describe_zero_weights};
use crate::formats::encoding::{decoded, without_entities};
use crate::formats::multigraph::{Listing, Multigraph};
use crate::formats::source::Source;
use crate::formats::text::{self, quoted};
use crate::graph::{Builder, Labels};
use crate::{Error, Graph, ReadOptions};

/// What a project file holds besides networks. Each has a `*Vertices` line of its own.
const OTHER_OBJECTS: [&str; 5] = ["partition", "vector", "permutation", "cluster", "hierarchy"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Before a network's `*Vertices`.
    Title,
    Vertices,
    /// `*Edges` or `*Arcs`: two vertices on each line.
    Pairs,
    /// `*Edgeslist` or `*Arcslist`: a vertex and its neighbors on each line.
    Lists,
    /// `*Matrix`, with the number of entries so far.
    Matrix(u64),
    /// One of the [`OTHER_OBJECTS`].
    Other,
}

#[derive(Default)]
struct Network {
    order: usize,
    /// In a two-mode network, the number of vertices of the first kind.
    first_mode: Option<usize>,
    labels: BTreeMap<usize, String>,
    edges: Vec<[u32; 2]>,
    /// Has the weights of the edges.
    multigraph: Multigraph,
    /// Whether a section has lists or a matrix, which have an edge at both its ends.
    lists_neighbors: bool,
    has_edge_section: bool,
    zero_weight_edges: u64,
    warnings: Vec<String>,
}

/// The word after a line's star, in lower case.
fn keyword(line: &[u8]) -> Option<String> {
    let rest = line.trim_ascii_start().strip_prefix(b"*")?;
    Some(
        rest.iter()
            .take_while(|byte| byte.is_ascii_alphabetic())
            .take(40)
            .map(|&byte| char::from(byte | b' '))
            .collect(),
    )
}

pub(super) fn starts(head: &[u8]) -> bool {
    let Some(first) = text::Lines(head).find(|line| text::is_data(line)) else { return false };
    matches!(keyword(first).as_deref(), Some("vertices" | "network"))
}

pub(super) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let (mut networks, mut section) = (Vec::<Network>::new(), Section::Title);
    while source.advance()? {
        if !text::is_data(source.line()) {
            continue;
        }
        match (keyword(source.line()), networks.last_mut()) {
            (Some(keyword), _) => section = begin(&source, &keyword, section, &mut networks, options)?,
            (None, Some(network)) if section != Section::Title => network.read_line(&source, &mut section)?,
            (None, _) => return Err(source.error("expected Pajek's `*Vertices N` before this line")),
        }
    }
    match networks.last() {
        Some(last) if section != Section::Title => last.check_end(&source, section)?,
        _ => return Err(source.refusal("the file ends before Pajek's `*Vertices N`")),
    }
    networks.into_iter().map(|network| network.finish(&source, options)).collect()
}

/// Reads a line that starts with a star, and returns the section that it begins.
fn begin(
    source: &Source<'_>,
    keyword: &str,
    last: Section,
    networks: &mut Vec<Network>,
    options: &ReadOptions,
) -> Result<Section, Error> {
    networks.last().map_or(Ok(()), |network| network.check_end(source, last))?;
    let is_in_network = !matches!(last, Section::Title | Section::Other);
    let (network, section) = match (keyword, networks.last_mut()) {
        ("network", _) => return Ok(Section::Title),
        ("vertices", _) if last == Section::Other => return Ok(last),
        ("vertices", _) => {
            networks.push(Network { multigraph: Multigraph::new(options), ..Network::declared(source)? });
            return Ok(Section::Vertices);
        }
        (object, Some(network)) if OTHER_OBJECTS.contains(&object) => {
            network.warn(format!("ignored the project's {object}s"));
            return Ok(Section::Other);
        }
        ("edges" | "arcs", Some(network)) if is_in_network => (network, Section::Pairs),
        ("edgeslist" | "arcslist", Some(network)) if is_in_network => (network, Section::Lists),
        ("matrix", Some(network)) if is_in_network => (network, Section::Matrix(0)),
        _ => {
            let expected = if is_in_network { "`*Edges`, `*Arcs`, their lists or `*Matrix`" } else { "`*Vertices N`" };
            return Err(source.error(format!("expected Pajek's {expected}: found {}", quoted(source.line()))));
        }
    };
    let relation = source.words().nth(1).and_then(|word| word.strip_prefix(b":"));
    if relation.is_some_and(|number| number != b"1") {
        network.warn("took the edges of all relations together".into());
    }
    network.has_edge_section = true;
    network.lists_neighbors |= section != Section::Pairs;
    Ok(section)
}

/// The label that a text starts with, which has quotes if it has blanks.
fn leading_label(text: &[u8]) -> Result<Option<String>, &'static str> {
    let label = match text.trim_ascii_start() {
        [b'"', rest @ ..] => Some(&rest[..closing_quote(rest).ok_or("a quote opens a label, and does not close")?]),
        bare => text::words(bare).next(),
    };
    Ok(label.map(|label| without_entities(&decoded(label))))
}

/// networkx does not escape the quotes within a label, so a pair of them is passed over.
fn closing_quote(rest: &[u8]) -> Option<usize> {
    let ends_word = |place: &usize| rest.get(place + 1).is_none_or(u8::is_ascii_whitespace);
    let quotes = || memchr::memchr_iter(b'"', rest);
    quotes().step_by(2).find(ends_word).or_else(|| quotes().find(ends_word))
}

impl Network {
    fn declared(source: &Source<'_>) -> Result<Self, Error> {
        let mut words = source.words().skip(1).take_while(|word| text::is_data(word));
        let order = source.count(words.next(), "the number of vertices")?;
        Builder::new(order).map_err(|cause| source.error(cause))?;
        let first_mode = words.next().map(|word| source.count(Some(word), "the size of the first mode")).transpose()?;
        if first_mode > Some(order) {
            return Err(source.error(format!("the first mode has more than all {order} vertices")));
        }
        Ok(Self { order, first_mode: first_mode.filter(|size| (1..order).contains(size)), ..Self::default() })
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn read_line(&mut self, source: &Source<'_>, section: &mut Section) -> Result<(), Error> {
        let mut words = source.words().take_while(|word| !word.starts_with(b"%"));
        let vertex = |word, what| source.vertex(word, what, self.order).map(|vertex| vertex as u32);
        match section {
            Section::Vertices => self.read_vertex(source)?,
            Section::Pairs => {
                let first = vertex(words.next(), "the edge's first vertex")?;
                self.edges.push([first, vertex(words.next(), "the edge's second vertex")?]);
                if let Some(weight) = words.clone().next().filter(|word| text::real(word).is_some()) {
                    self.zero_weight_edges += u64::from(text::real(weight) == Some(0.0));
                    self.multigraph.weigh(self.edges.len() - 1, weight, source.line_number());
                }
                if words.any(|word| word.starts_with(b"[")) {
                    self.warn("ignored the times of a temporal network, and took every edge that it ever has".into());
                }
            }
            Section::Lists => {
                let first = vertex(words.next(), "the vertex")?;
                for word in words {
                    self.edges.push([first, vertex(Some(word), "a neighbor")?]);
                }
            }
            Section::Matrix(entries) => {
                for word in words {
                    self.read_entry(word, *entries).map_err(|cause| source.error(cause))?;
                    *entries += 1;
                }
            }
            Section::Title | Section::Other => {}
        }
        Builder::admit_listed(self.edges.len()).map_err(|cause| source.error(cause))
    }

    fn read_vertex(&mut self, source: &Source<'_>) -> Result<(), Error> {
        let number = source.words().next();
        let vertex = source.vertex(number, "the vertex's number", self.order)?;
        let rest = &source.line().trim_ascii_start()[number.map_or(0, <[u8]>::len)..];
        let label = leading_label(rest).map_err(|cause| source.error(cause))?;
        match label.and_then(|label| self.labels.insert(vertex, label)) {
            Some(_) => Err(source.error(format!("vertex {} is listed twice: is a `*Edges` line missing?", vertex + 1))),
            None => Ok(()),
        }
    }

    /// The rows and columns of a matrix. In a two-mode network they are the two kinds of vertices.
    fn matrix_shape(&self) -> (u64, u64) {
        (self.first_mode.unwrap_or(self.order) as u64, (self.order - self.first_mode.unwrap_or(0)) as u64)
    }

    fn read_entry(&mut self, word: &[u8], place: u64) -> Result<(), String> {
        let (rows, columns) = self.matrix_shape();
        if place == rows * columns {
            return Err(format!("the matrix has more than its {rows} by {columns} entries"));
        }
        let entry = text::real(word).ok_or_else(|| format!("an entry must be a number: found {}", quoted(word)))?;
        if entry != 0.0 {
            self.edges.push([(place / columns) as u32, (self.order as u64 - columns + place % columns) as u32]);
            self.multigraph.weigh(self.edges.len() - 1, word, 0);
        }
        self.multigraph.take_fault()
    }

    fn check_end(&self, source: &Source<'_>, section: Section) -> Result<(), Error> {
        match (section, self.matrix_shape()) {
            (Section::Matrix(entries), (rows, columns)) if entries < rows * columns => {
                Err(source.error(format!("the matrix is cut short: it has {entries} of {rows} by {columns} entries")))
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self, source: &Source<'_>, options: &ReadOptions) -> Result<Graph, Error> {
        if !self.has_edge_section {
            self.warn("no `*Edges` or `*Arcs` line follows the vertices: the file may be cut short".into());
        }
        if self.first_mode.is_some() {
            self.warn("read a two-mode network as a bipartite graph, with the vertices of both modes".into());
        }
        let is_labelled = self.labels.len() == self.order;
        if !is_labelled && options.label.as_ref().is_some_and(|label| !label.eq_ignore_ascii_case("id")) {
            return Err(source.refusal("not each vertex has a label, so --label takes only `id`"));
        } else if !is_labelled && !self.labels.is_empty() {
            self.warn("called the vertices by their numbers, since not each has a label".into());
        }
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.extend(describe_zero_weights(self.zero_weight_edges));
        let mut graph = if is_labelled {
            self.into_list(options).map_err(|cause| source.refusal(cause))?.finish(source)?
        } else {
            let labels = Labels::Counted { first: 1, count: self.order };
            let listing = if self.lists_neighbors { Listing::ByEnds } else { Listing::Once };
            self.multigraph.assemble(labels, self.edges, listing, source.name())?
        };
        graph.warnings.extend(warnings);
        Ok(graph)
    }

    fn into_list(self, options: &ReadOptions) -> Result<NodeList, String> {
        let mut list = NodeList::by_labels(options);
        (list.multigraph, list.lists_neighbors) = (self.multigraph, self.lists_neighbors);
        (1..=self.order).for_each(|number| _ = list.node(&number.to_string()));
        self.labels.iter().for_each(|(&vertex, label)| list.set(vertex as u32, "label", label, 0));
        self.edges.into_iter().try_for_each(|[a, b]| list.join(&[a], &[b]))?;
        Ok(list)
    }
}
