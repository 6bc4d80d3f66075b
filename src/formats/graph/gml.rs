//! GML: keys with values, each a word, a string or a list in brackets. A `graph` lists each `node` with its `id`
//! and perhaps a `label` and a `weight`, and each `edge` with its `source` and `target`.

use std::io::BufRead;

use super::node_list::{DEEPEST, NodeList, too_deep};
use crate::formats::encoding::{decoded, without_entities};
use crate::formats::source::Source;
use crate::formats::text::{self, quoted};
use crate::{Error, Graph, ReadOptions};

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

pub(super) fn read(source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let (mut parser, mut graphs) = (Parser { source }, Vec::new());
    while let Some((key, value)) = parser.pair(0)? {
        match (key.as_str(), value) {
            ("graph", None) => graphs.push(parser.graph(NodeList::by_labels(options))?),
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
    fn graph(&mut self, mut list: NodeList) -> Result<Graph, Error> {
        while let Some((key, value)) = self.pair(1)? {
            let line = self.source.line_number();
            let added = match (key.as_str(), value) {
                ("node", None) => add_node(&mut list, &self.fields(&["id", "label", "weight"])?, line),
                ("edge", None) => add_edge(&mut list, &self.fields(&["source", "target"])?, line),
                (_, None) => Ok(self.skip(2)?),
                _ => Ok(()),
            };
            added.map_err(|cause| self.source.error_at(line, cause))?;
        }
        list.finish(&self.source)
    }

    /// The keys of a node or edge with their values, without the lists. The keys in `single` may come only once.
    fn fields(&mut self, single: &[&str]) -> Result<Vec<(String, String)>, Error> {
        let mut fields: Vec<(String, String)> = Vec::new();
        while let Some((key, value)) = self.pair(2)? {
            match value {
                None => self.skip(3)?,
                Some(_) if single.contains(&key.as_str()) && fields.iter().any(|(earlier, _)| *earlier == key) => {
                    return Err(self.source.error(format!("`{key}` is given twice")));
                }
                // networkx writes a list as its key many times over.
                Some(_) if fields.last().is_some_and(|(last, _)| *last == key) => {}
                Some(value) => fields.push((key, value)),
            }
        }
        Ok(fields)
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
            match self.source.scan_until(|byte| !byte.is_ascii_whitespace(), None)? {
                Some(b'#') => self.source.scan_until(|byte| byte == b'\n' || byte == b'\r', None)?,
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
                self.source
                    .scan_until(|byte| byte == b'"', Some(&mut bytes))?
                    .ok_or_else(|| self.source.error("the file is cut short: a string does not end"))?;
                self.source.consume(1);
            }
            Some(_) => {
                _ = self
                    .source
                    .scan_until(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(&byte), Some(&mut bytes))?
            }
        }
        Ok(Token::Value(without_entities(&decoded(&bytes))))
    }
}

fn required<'f>(fields: &'f [(String, String)], owner: &str, key: &str) -> Result<&'f str, String> {
    let field = fields.iter().find(|(own, _)| own == key);
    field.map(|(_, value)| value.as_str()).ok_or_else(|| format!("the {owner} has no `{key}`"))
}

fn add_node(list: &mut NodeList, fields: &[(String, String)], line: u64) -> Result<(), String> {
    let node = list.add_node(required(fields, "node", "id")?)?;
    fields.iter().for_each(|(key, value)| list.set(node, key, value, line));
    Ok(())
}

fn add_edge(list: &mut NodeList, fields: &[(String, String)], line: u64) -> Result<(), String> {
    list.add_edge([required(fields, "edge", "source")?, required(fields, "edge", "target")?], line)?;
    // Newman's networks call the weight `value`.
    let weight = fields.iter().find(|(key, _)| key == "weight");
    let weight =
        weight.or_else(|| fields.iter().find(|(key, value)| key == "value" && text::real(value.as_bytes()).is_some()));
    weight.inspect(|(_, weight)| list.weigh_last(weight, line));
    Ok(())
}

#[cfg(feature = "cli")]
pub(crate) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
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
