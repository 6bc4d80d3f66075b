//! GML: keys with values, each a word, a string or a list in brackets. A `graph` lists each `node` with its `id`
//! and perhaps a `label` and a `weight`, and each `edge` with its `source` and `target`.

use std::io::BufRead;

use super::node_list::{DEEPEST, Node, NodeList, too_deep};
use super::source::Source;
use super::text::{self, quoted};
use super::weight_list::Weight;
use crate::{Error, Graph};

enum Token {
    Open,
    Close,
    Value(String),
    End,
}

/// Whether a head has `graph [` after nothing but comments and a few words on its maker.
pub(super) fn starts(source: &Source<'_>) -> bool {
    let is_preamble = |line: &&[u8]| {
        let key = text::words(line).next().unwrap_or_default().to_ascii_lowercase();
        !text::is_data(line)
            || [&b"creator"[..], b"version", b"comment"].contains(&key.as_slice())
                && !line.ends_with(b"[")
                && !line.ends_with(b"]")
    };
    let start: Vec<u8> =
        source.head_lines().skip_while(is_preamble).take(8).flat_map(|line| line.iter().take(1000)).copied().collect();
    let packed: Vec<u8> = start.iter().filter(|byte| !byte.is_ascii_whitespace()).map(u8::to_ascii_lowercase).collect();
    packed.starts_with(b"graph[")
        || packed.starts_with(b"creator") && memchr::memmem::find(&packed, b"graph[").is_some()
}

pub(super) fn read(source: Source<'_>) -> Result<Vec<Graph>, Error> {
    let (mut parser, mut graphs) = (Parser { source }, Vec::new());
    while let Some((key, value)) = parser.pair(0)? {
        match (key.as_str(), value) {
            ("graph", None) => graphs.push(parser.graph()?),
            (_, None) => parser.skip(1)?,
            _ => {}
        }
    }
    if graphs.is_empty() { Err(parser.source.refusal("the file has no `graph [`")) } else { Ok(graphs) }
}

struct Parser<'a> {
    source: Source<'a>,
}

impl Parser<'_> {
    fn graph(&mut self) -> Result<Graph, Error> {
        let mut list = NodeList::default();
        while let Some((key, value)) = self.pair(1)? {
            let line = self.source.line_number();
            let missing = |field: &str| format!("the {key} has no `{field}`");
            let added = match (key.as_str(), value) {
                ("node", None) => {
                    let [id, label, weight] = self.fields(["id", "label", "weight"])?;
                    let weight = weight.map(|weight| Weight::read(weight.as_bytes(), line));
                    id.ok_or_else(|| missing("id")).and_then(|id| list.add_node(Node { id, label, weight }))
                }
                ("edge", None) => match self.fields(["source", "target"])? {
                    [Some(source), Some(target)] => list.add_edge([source, target], line),
                    [source, _] => Err(missing(if source.is_none() { "source" } else { "target" })),
                },
                (_, None) => Ok(self.skip(2)?),
                _ => Ok(()),
            };
            added.map_err(|cause| self.source.error_at(line, cause))?;
        }
        list.finish(&self.source)
    }

    /// The values of these keys in a node or edge.
    fn fields<const N: usize>(&mut self, keys: [&str; N]) -> Result<[Option<String>; N], Error> {
        let mut values = [const { None }; N];
        while let Some((key, value)) = self.pair(2)? {
            match (keys.iter().position(|&wanted| wanted == key), value) {
                (_, None) => self.skip(3)?,
                (Some(place), _) if values[place].is_some() => {
                    return Err(self.source.error(format!("`{key}` is given twice")));
                }
                (Some(place), value) => values[place] = value,
                _ => {}
            }
        }
        Ok(values)
    }

    /// Passes over the rest of a list that lies this deep.
    fn skip(&mut self, outer: usize) -> Result<(), Error> {
        let mut depth = outer;
        while depth >= outer {
            match self.pair(depth)? {
                Some((_, None)) if depth == DEEPEST => return Err(self.source.error(too_deep())),
                Some((_, None)) => depth += 1,
                Some(_) => {}
                None => depth -= 1,
            }
        }
        Ok(())
    }

    /// The next key of a list that lies this deep, in lower case, with its value or none if a list opens.
    fn pair(&mut self, depth: usize) -> Result<Option<(String, Option<String>)>, Error> {
        const CUT: &str = "the file is cut short: it ends inside a list";
        let key = match self.token()? {
            Token::Value(key) => key.to_ascii_lowercase(),
            Token::Close if depth > 0 => return Ok(None),
            Token::End if depth == 0 => return Ok(None),
            Token::End => return Err(self.source.error(CUT)),
            Token::Open | Token::Close => return Err(self.source.error("expected a GML key: found a bracket")),
        };
        match self.token()? {
            Token::Value(value) => Ok(Some((key, Some(value)))),
            Token::Open => Ok(Some((key, None))),
            Token::Close => Err(self.source.error(format!("the GML key {} has no value", quoted(key)))),
            Token::End => Err(self.source.error(CUT)),
        }
    }

    fn token(&mut self) -> Result<Token, Error> {
        let first = loop {
            self.source.mark();
            match self.read_until(|byte| !byte.is_ascii_whitespace(), None)? {
                Some(b'#') => self.read_until(|byte| byte == b'\n' || byte == b'\r', None)?,
                next => break next,
            };
        };
        self.source.mark();
        let mut bytes = Vec::new();
        match first {
            None => return Ok(Token::End),
            Some(bracket @ (b'[' | b']')) => {
                self.source.consume(1);
                return Ok(if bracket == b'[' { Token::Open } else { Token::Close });
            }
            Some(b'"') => {
                self.source.consume(1);
                self.read_until(|byte| byte == b'"', Some(&mut bytes))?
                    .ok_or_else(|| self.source.error("the file is cut short: a string does not end"))?;
                self.source.consume(1);
            }
            Some(_) => {
                _ = self.read_until(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(&byte), Some(&mut bytes))?
            }
        }
        Ok(Token::Value(unescaped(&text::decoded(&bytes))))
    }

    /// Passes over the bytes before the first that `stops`, and returns that one.
    fn read_until(&mut self, stops: impl Fn(u8) -> bool, mut kept: Option<&mut Vec<u8>>) -> Result<Option<u8>, Error> {
        loop {
            let input = match self.source.fill_buf() {
                Ok(input) => input,
                Err(cause) => return Err(self.source.unreadable(cause)),
            };
            let length = input.iter().position(|&byte| stops(byte)).unwrap_or(input.len());
            let (next, has_ended) = (input.get(length).copied(), input.is_empty());
            kept.iter_mut().for_each(|kept| kept.extend_from_slice(&input[..length]));
            self.source.consume(length);
            if next.is_some() || has_ended {
                return Ok(next);
            }
        }
    }
}

/// Replaces the entities that XML knows, and leaves any other ampersand.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let letter = |name: &str| match name.strip_prefix('#') {
            Some(code) => char::from_u32(
                code.strip_prefix(['x', 'X']).map_or(code.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok())?,
            ),
            None => quick_xml::escape::resolve_xml_entity(name)?.chars().next(),
        };
        let (letter, rest) =
            piece.split_once(';').and_then(|(name, rest)| Some((letter(name)?, rest))).unwrap_or(('&', piece));
        plain.push(letter);
        plain.push_str(rest);
    }
    plain
}

#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let escaped = |letter: char| match letter {
        ' '..='~' if !"&\"".contains(letter) => letter.to_string(),
        _ => format!("&#{};", u32::from(letter)),
    };
    writeln!(out, "graph [")?;
    for vertex in 0..graph.vertex_count() {
        let label: String = graph.label(vertex).to_string().chars().map(escaped).collect();
        writeln!(out, "  node [\n    id {vertex}\n    label \"{label}\"")?;
        graph.weights.iter().try_for_each(|weights| writeln!(out, "    weight {}", weights.get(vertex)))?;
        writeln!(out, "  ]")?;
    }
    graph.adjacency.try_for_edges(|a, b| writeln!(out, "  edge [\n    source {a}\n    target {b}\n  ]"))?;
    writeln!(out, "]")
}
