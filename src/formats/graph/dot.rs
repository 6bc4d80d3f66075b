//! DOT, the language of Graphviz: `graph { a -- b -- c; d }`. A node exists once it is named. An end of an edge may be
//! a subgraph in braces, and then stands for all its nodes.
//!
//! The parser is our own, since those that crates offer either are under the GPL or lack parts of the language, such
//! as `a -- {b c}` and names beyond ASCII.

use std::collections::HashMap;

use super::dot_tokens::{self, Token};
use super::node_list::{DEEPEST, NodeList, too_deep};
use crate::formats::source::Source;
use crate::formats::text;
use crate::{Error, Graph, ReadOptions};

/// Names and values.
type Attributes = Vec<(String, String)>;

/// Whether a head has the opening of a graph, after any comments. The file's extension breaks a tie.
pub(super) fn starts(head: &[u8], extension: &str) -> bool {
    let rest = without_comments(head);
    let Some(brace) = memchr::memchr(b'{', &rest[..rest.len().min(1000)]) else { return false };
    let (title, body) = (rest[..brace].to_ascii_lowercase(), &rest[brace + 1..]);
    let title = title.strip_prefix(b"strict").unwrap_or(&title).trim_ascii();
    let Some(name) = title.strip_prefix(b"di").unwrap_or(title).strip_prefix(b"graph") else { return false };
    let is_word = name.first().is_some_and(u8::is_ascii_whitespace) && text::words(name).count() == 1;
    // `graph theory {}` and `graph theory {'weight': 2}` are lines of an edge list as networkx writes it.
    let is_edge = is_word && matches!(body, [b'\'' | b'}', ..]) && !matches!(extension, "dot" | "gv");
    (is_word || matches!(without_comments(name).trim_ascii_end(), [] | [b'"', .., b'"'])) && !is_edge
}

fn without_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let end = match text {
            [b'#', ..] | [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', text),
            [b'/', b'*', rest @ ..] => memchr::memmem::find(rest, b"*/").map(|place| place + 4),
            _ => return text,
        };
        text = &text[end.unwrap_or(text.len())..];
    }
}

pub(super) fn read(source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let mut parser = Parser { source, token: Token::End, list: NodeList::by_ids(options) };
    let mut graphs = Vec::new();
    parser.advance()?;
    while graphs.is_empty() || parser.token != Token::End {
        parser.graph()?;
        graphs.push(std::mem::replace(&mut parser.list, NodeList::by_ids(options)).finish(&parser.source)?);
    }
    Ok(graphs)
}

/// A graph or subgraph, as far as it has been read.
#[derive(Default)]
struct Scope {
    depth: usize,
    /// The places of a subgraph's nodes.
    members: Vec<u32>,
    /// What `node [...]` gives to the nodes that are named after it for the first time.
    defaults: Attributes,
    /// What `edge [weight=...]` gives to the edges after it.
    edge_weight: Option<String>,
    /// The subgraphs with a name, which may be opened again.
    named: HashMap<String, Scope>,
}

struct Parser<'a> {
    source: Source<'a>,
    /// The token that is next.
    token: Token,
    list: NodeList,
}

impl Parser<'_> {
    /// Moves on, and returns the token that was next.
    fn advance(&mut self) -> Result<Token, Error> {
        Ok(std::mem::replace(&mut self.token, dot_tokens::next(&mut self.source)?))
    }

    /// Moves on if this token is next, and says whether it was.
    fn accept(&mut self, token: Token) -> Result<bool, Error> {
        if self.token == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn accept_id(&mut self) -> Result<Option<String>, Error> {
        let Token::Id(id) = &mut self.token else { return Ok(None) };
        let id = std::mem::take(id);
        self.advance().map(|_| Some(id))
    }

    fn id(&mut self, what: &str) -> Result<String, Error> {
        self.accept_id()?.ok_or_else(|| self.expected(what))
    }

    fn expected(&self, what: &str) -> Error {
        self.source.error(format!("expected {what} in DOT format: found {}", self.token.describe()))
    }

    fn graph(&mut self) -> Result<(), Error> {
        if self.accept(Token::Keyword("strict"))? {
            self.list.multigraph.forbid_parallel();
        }
        if !self.accept(Token::Keyword("graph"))? && !self.accept(Token::Keyword("digraph"))? {
            return Err(self.expected("`graph` or `digraph`"));
        }
        self.accept_id()?;
        self.body(&mut Scope::default())?;
        self.accept(Token::Sign(b';')).map(drop)
    }

    fn body(&mut self, scope: &mut Scope) -> Result<(), Error> {
        if !self.accept(Token::Sign(b'{'))? {
            return Err(self.expected("`{`"));
        }
        while !self.accept(Token::Sign(b'}'))? {
            self.statement(scope)?;
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<(), Error> {
        if let Token::Keyword(kind @ ("graph" | "node" | "edge")) = self.token {
            return self.defaults(kind, scope);
        }
        if self.accept(Token::Sign(b';'))? {
            return Ok(());
        }
        let first = self.accept_id()?;
        if first.is_some() && self.accept(Token::Sign(b'='))? {
            return self.id("a value").map(drop);
        }
        let is_subgraph = first.is_none();
        let nodes = self.end(first, scope)?;
        if self.token == Token::Edge {
            return self.edges(nodes, scope);
        }
        let line = self.source.line_number();
        for (name, value) in self.attributes()?.iter().filter(|_| !is_subgraph) {
            nodes.iter().for_each(|&node| self.list.set(node, name, value, line));
        }
        Ok(())
    }

    /// `graph [...]`, `node [...]` or `edge [...]`.
    fn defaults(&mut self, kind: &str, scope: &mut Scope) -> Result<(), Error> {
        self.advance()?;
        if self.token != Token::Sign(b'[') {
            return Err(self.expected(&format!("`[` after the keyword `{kind}`")));
        }
        for (name, value) in self.attributes()? {
            if kind == "edge" {
                self.note_edge_attribute(&name, &value);
                scope.edge_weight = (name == "weight").then_some(value).or(scope.edge_weight.take());
            } else if kind == "node" && self.list.uses(&name) {
                scope.defaults.retain(|(earlier, _)| *earlier != name);
                scope.defaults.push((name, value));
            }
        }
        Ok(())
    }

    /// A chain of edges that starts at these nodes.
    fn edges(&mut self, mut tails: Vec<u32>, scope: &mut Scope) -> Result<(), Error> {
        let (mut places, line) = (Vec::new(), self.source.line_number());
        while self.accept(Token::Edge)? {
            let first = self.accept_id()?;
            let heads = self.end(first, scope)?;
            let start = self.list.edge_count();
            self.list.join(&tails, &heads).map_err(|cause| self.source.error(cause))?;
            if self.list.multigraph.is_wanted() {
                places.extend(start..self.list.edge_count());
            }
            tails = heads;
        }
        let attributes = self.attributes()?;
        attributes.iter().for_each(|(name, value)| self.note_edge_attribute(name, value));
        let own = attributes.iter().rfind(|(name, _)| name == "weight").map(|(_, weight)| weight);
        if let Some(weight) = own.or(scope.edge_weight.as_ref()) {
            places.into_iter().for_each(|place| self.list.multigraph.weigh(place, weight.as_bytes(), line));
        }
        Ok(())
    }

    fn note_edge_attribute(&mut self, name: &str, value: &str) {
        if name == "style" && value.contains("invis") {
            self.list.warn("kept the edges that `style=invis` hides in a drawing");
        }
    }

    /// The nodes at one end of an edge: those of a list that starts with `first`, or else those of a subgraph.
    fn end(&mut self, first: Option<String>, scope: &mut Scope) -> Result<Vec<u32>, Error> {
        let mut nodes = Vec::new();
        if let Some(first) = first {
            nodes.push(self.node(&first, scope)?);
            while self.accept(Token::Sign(b','))? {
                let id = self.id("a node")?;
                nodes.push(self.node(&id, scope)?);
            }
        } else {
            nodes = self.subgraph(scope)?;
        }
        if scope.depth > 0 {
            scope.members.extend(&nodes);
        }
        Ok(nodes)
    }

    /// Adds a node if it is new, and passes over its port, which is a place on its outline.
    fn node(&mut self, id: &str, scope: &Scope) -> Result<u32, Error> {
        let count = self.list.node_count();
        let node = self.list.node(id);
        for (name, value) in scope.defaults.iter().filter(|_| node as usize == count) {
            self.list.set(node, name, value, self.source.line_number());
        }
        while self.accept(Token::Sign(b':'))? {
            self.id("a port")?;
        }
        Ok(node)
    }

    fn subgraph(&mut self, outer: &mut Scope) -> Result<Vec<u32>, Error> {
        let name = match self.token {
            _ if outer.depth == DEEPEST => return Err(self.source.error(too_deep())),
            Token::Sign(b'{') => None,
            Token::Keyword("subgraph") => self.advance().and_then(|_| self.accept_id())?,
            _ => return Err(self.expected("a node or a subgraph")),
        };
        let earlier = name.as_ref().and_then(|name| outer.named.remove(name));
        let mut scope = earlier.unwrap_or_else(|| Scope {
            depth: outer.depth + 1,
            defaults: outer.defaults.clone(),
            edge_weight: outer.edge_weight.clone(),
            ..Scope::default()
        });
        self.body(&mut scope)?;
        scope.members.sort_unstable();
        scope.members.dedup();
        let members = scope.members.clone();
        outer.named.extend(name.map(|name| (name, scope)));
        Ok(members)
    }

    /// Any number of lists such as `[color=red, weight=2]`.
    fn attributes(&mut self) -> Result<Attributes, Error> {
        let mut attributes = Vec::new();
        while self.accept(Token::Sign(b'['))? {
            while !self.accept(Token::Sign(b']'))? {
                let name = self.id("an attribute or `]`")?;
                let value = if self.accept(Token::Sign(b'='))? { self.id("a value")? } else { "true".into() };
                // Graphviz writes these for an attribute that a node does not have, and for a label that is its id.
                attributes.extend((!value.is_empty() && value != "\\N").then_some((name, value)));
                while self.accept(Token::Sign(b','))? || self.accept(Token::Sign(b';'))? {}
            }
        }
        Ok(attributes)
    }
}
