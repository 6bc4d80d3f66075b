//! DIMACS text: `c` comments, one `p edge N M` line, `e U V` lines with vertices from 1, and `n V WEIGHT` lines.
//! PACE's files are the same, with edge lines that have no letter.

use std::collections::BTreeSet;

use super::multigraph::{Listing, Multigraph};
use super::source::Source;
use super::text::{self, quoted};
use super::weight_list::{Weight, WeightList};
use crate::graph::Builder;
use crate::{Error, Format, Graph, ReadOptions};

/// What may follow `p`: in DIMACS files, and in those of PACE.
const PROBLEMS: [&str; 15] =
    ["edge", "edges", "col", "clq", "clique", "graph", "band", "sp", "td", "tdp", "tw", "vc", "ds", "cep", "tww"];

const GEOMETRY: &str = "the geometry (`d`, `v` and `x` lines)";

/// What a text holds. The preamble of a binary file is one too.
pub(super) struct Text {
    pub builder: Builder,
    pub weights: WeightList,
    pub declared_edges: u64,
    pub edge_lines: u64,
    ignored: BTreeSet<&'static str>,
}

fn is_known(problem: &[u8]) -> bool {
    PROBLEMS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(problem))
}

/// Which of the two formats a head is in. One that has only lost its `p` line counts too, to get the error for that.
pub(super) fn kind(source: &Source<'_>) -> Option<Format> {
    let lines = source.head_lines().map(<[u8]>::trim_ascii).filter(|line| text::is_data(line));
    let letter = |line: &[u8]| text::words(line).next().filter(|word| word.len() == 1).map(|word| word[0] | b' ');
    let mut items = lines.clone().filter(|line| !matches!(letter(line), Some(b'c' | b'p')));
    let is_item = |line: &[u8]| {
        let numbers = text::words(line).skip(1).map(text::real).collect::<Option<Vec<_>>>();
        matches!(letter(line), Some(b'e' | b'n')) && numbers.is_some_and(|numbers| numbers.len() > 1)
    };
    let is_headless = items.clone().next().is_some() && items.clone().all(is_item);
    let is_bare = items.next().is_some_and(|line| line[0].is_ascii_digit());
    (lines.clone().any(is_problem_line) || is_headless).then_some(if is_bare { Format::Pace } else { Format::Dimacs })
}

fn is_problem_line(line: &[u8]) -> bool {
    let words: Vec<&[u8]> = text::words(line).take(5).collect();
    let is_number = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
    match *words.as_slice() {
        [b"p" | b"P", problem, _, ..] if is_known(problem) => true,
        [b"p" | b"P", problem, a, b] => {
            problem.len() > 1 && problem.iter().all(u8::is_ascii_alphabetic) && is_number(a) && is_number(b)
        }
        _ => false,
    }
}

pub(super) fn read(source: &mut Source<'_>, options: &ReadOptions) -> Result<Graph, Error> {
    let mut multigraph = Multigraph::new(options);
    let text = parse(source, &mut multigraph)?;
    let warnings = text.warnings(text.edge_lines).collect();
    let graph = text.weights.attach(Graph::numbered(text.builder, 1, warnings), source.name());
    multigraph.attach(graph, Listing::OnceOrMirrored, source.name())
}

pub(super) fn parse(source: &mut Source<'_>, multigraph: &mut Multigraph) -> Result<Text, Error> {
    let mut text: Option<Text> = None;
    while source.advance()? {
        let mut words = source.words();
        let Some(keyword) = words.clone().next() else { continue };
        let has_letter = !keyword[0].is_ascii_digit();
        if has_letter {
            words.next();
        }
        match (keyword[0].to_ascii_lowercase(), keyword.len(), &mut text) {
            (b'e' | b'a', 1, Some(text)) | (b'0'..=b'9', _, Some(text)) => {
                let order = text.builder.order();
                let a = source.vertex(words.next(), "the edge's first vertex", order)?;
                let b = source.vertex(words.next(), "the edge's second vertex", order)?;
                text.builder.join(a, b);
                text.edge_lines += 1;
                if multigraph.is_wanted() {
                    let weight = words.next().filter(|word| text::is_data(word) && *word != b"c");
                    multigraph.add(a, b, weight, source.line_number()).map_err(|cause| source.error(cause))?;
                    continue;
                }
                if words.next().is_some() {
                    text.ignored.insert("the edge weights");
                }
                source.take_pairs(if has_letter { b"e " } else { b"" }, b' ', |a, b| {
                    text.builder.join_counted(a, b).then(|| text.edge_lines += 1).is_some()
                });
            }
            (b'c' | b'#' | b'%', ..) => {}
            (b'p', 1, None) => text = Some(Text::from_problem_line(source, words)?),
            (b'p', 1, Some(_)) => return Err(source.error("a second `p` line: edges are written `e U V`")),
            (b'n', 1, Some(text)) => text.weigh(source, words)?,
            (b'v', 1, Some(text)) if words.clone().count() == 2 && !text.ignored.contains(GEOMETRY) => {
                text.weigh(source, words)?
            }
            (b'f', 1, Some(text)) => drop(text.ignored.insert("the lists of allowed colors (`f` lines)")),
            (b'd' | b'v' | b'x', 1, Some(text)) => drop(text.ignored.insert(GEOMETRY)),
            (b'e' | b'n', 1, None) | (b'0'..=b'9', _, None) => {
                return Err(source.error("the `p edge N M` line must come before this one"));
            }
            _ => {
                let found = quoted(keyword);
                return Err(source.error(format!("a line in DIMACS format starts with c, p, e or n: found {found}")));
            }
        }
    }
    text.ok_or_else(|| source.refusal("no `p edge N M` line: the file is not in DIMACS format"))
}

impl Text {
    fn from_problem_line<'w>(source: &Source<'_>, mut words: impl Iterator<Item = &'w [u8]>) -> Result<Self, Error> {
        let problem = words.next().unwrap_or_default();
        if !is_known(problem) {
            return Err(source.error(format!("expected `p edge N M`: found the problem {}", quoted(problem))));
        }
        let ignored = problem
            .eq_ignore_ascii_case(b"band")
            .then_some("the bandwidth constraints (`p band`)")
            .into_iter()
            .collect();
        let order = source.count(words.next(), "the number of vertices")?;
        let declared_edges = source.whole(words.next(), "the number of edges")?;
        let builder = Builder::promised(order, declared_edges as f64).map_err(|cause| source.error(cause))?;
        Ok(Self { builder, weights: WeightList::default(), declared_edges, edge_lines: 0, ignored })
    }

    fn weigh<'w>(&mut self, source: &Source<'_>, mut words: impl Iterator<Item = &'w [u8]>) -> Result<(), Error> {
        let vertex = source.vertex(words.next(), "the weighted vertex", self.builder.order())?;
        self.weights.set(vertex, Weight::read(words.next().unwrap_or_default(), source.line_number()));
        Ok(())
    }

    pub fn warnings(&self, listed_edges: u64) -> impl Iterator<Item = String> {
        super::shortfall(self.declared_edges, listed_edges, "edges")
            .into_iter()
            .chain(self.ignored.iter().map(|what| format!("ignored {what}")))
    }
}

/// The lines before the edges.
#[cfg(feature = "cli")]
pub(super) fn write_preamble(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    writeln!(out, "p edge {} {}", graph.vertex_count(), graph.edge_count())?;
    super::numbering::labels_as_comments(out, graph, "c")?;
    let weighted = (0..graph.vertex_count()).filter(|_| graph.weights.is_some());
    weighted.into_iter().try_for_each(|vertex| writeln!(out, "n {} {}", vertex + 1, graph.weight(vertex)))
}

#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    write_preamble(out, graph)?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "e {} {}", a + 1, b + 1))
}

#[cfg(feature = "cli")]
pub(super) fn write_pace(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    writeln!(out, "p td {} {}", graph.vertex_count(), graph.edge_count())?;
    super::numbering::labels_as_comments(out, graph, "c")?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "{} {}", a + 1, b + 1))
}
