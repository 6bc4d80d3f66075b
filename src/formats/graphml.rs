//! GraphML: `node` elements with an `id`, and `edge` elements with a `source` and a `target`. A node's data
//! called `weight` is its weight. Nested graphs are flattened, and each outer graph is one of its own.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::node_list::{DEEPEST, Node, NodeList, too_deep};
use super::source::Source;
use super::text::quoted;
use super::weight_list::Weight;
use crate::{Error, Graph};

#[derive(Default)]
struct Document {
    graphs: Vec<NodeList>,
    /// The elements that are open, with a node's place in its list.
    open: Vec<Open>,
    weight_keys: Vec<String>,
    default_weight: Option<Weight>,
    text: String,
    has_root: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Graph,
    Node(usize),
    WeightKey,
    /// The weight of this node, or the default, and its line.
    Weight(Option<usize>, u64),
    /// What holds the structure.
    Frame,
    /// Anything else, and all that is in it.
    Data,
}

pub(super) fn read(mut source: Source<'_>) -> Result<Vec<Graph>, Error> {
    let declaration = source.head_lines().next().unwrap_or_default().to_ascii_lowercase();
    let says = |name: &[u8]| {
        declaration.starts_with(b"<?xml")
            && memchr::memmem::find(&declaration[..declaration.len().min(100)], name).is_some()
    };
    let is_damaged = str::from_utf8(source.head()).is_err_and(|fault| fault.error_len().is_some());
    if is_damaged || source.head().is_ascii() && (says(b"8859-1") || says(b"1252") || says(b"latin")) {
        source.transcode(encoding_rs::WINDOWS_1252);
    }
    let (mut reader, mut buffer, mut document) = (Reader::from_reader(source), Vec::new(), Document::default());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        reader.get_mut().mark();
        let handled = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element)) => document.open(&element, reader.get_ref().line_number()),
            Ok(Event::End(_)) => document.close(),
            Ok(Event::Text(text)) => document.hear(&text.xml10_content()),
            Ok(Event::CData(text)) => document.hear(&text.xml10_content()),
            Ok(Event::GeneralRef(_)) => document.hear("&"),
            Ok(Event::Eof) if document.open.is_empty() => break,
            Ok(Event::Eof) => Err("the file is cut short: it ends inside an element".into()),
            Ok(_) => Ok(()),
            Err(quick_xml::Error::Io(cause)) => {
                return Err(reader.get_ref().unreadable(std::io::Error::new(cause.kind(), cause.to_string())));
            }
            Err(cause) => Err(format!(
                "the XML is damaged or cut short: {}",
                cause.to_string().escape_debug().take(200).collect::<String>()
            )),
        };
        handled.map_err(|cause| reader.get_ref().error(cause))?;
    }
    let source = reader.get_ref();
    if document.graphs.is_empty() {
        return Err(source.refusal("the file has no `graph` element"));
    }
    document.graphs.into_iter().map(|list| list.finish(source)).collect()
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, String> {
    let damaged = |cause: String| format!("the attribute `{name}` is damaged: {}", quoted(cause));
    let found = element.try_get_attribute(name).map_err(|cause| damaged(cause.to_string()))?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0).map(String::from));
    value.transpose().map_err(|cause| damaged(cause.to_string()))
}

impl Document {
    fn open(&mut self, element: &BytesStart<'_>, line: u64) -> Result<(), String> {
        let (name, parent) = (element.local_name(), self.open.last().copied());
        let required = |key: &str| {
            attribute(element, key)?.ok_or_else(|| format!("the `{}` element has no `{key}`", name.as_ref()))
        };
        let is = |key: &str, value: &str| {
            Ok::<_, String>(attribute(element, key)?.is_some_and(|own| own.eq_ignore_ascii_case(value)))
        };
        let opened = match (parent, name.as_ref(), self.graphs.last_mut()) {
            _ if self.open.len() == DEEPEST => return Err(too_deep()),
            (None, "graphml", _) => Open::Frame,
            (None, other, _) if !self.has_root => {
                return Err(format!(
                    "this is XML, but not in GraphML format: it starts with the element {}",
                    quoted(other)
                ));
            }
            (Some(Open::Frame), "key", _) if is("attr.name", "weight")? && is("for", "node")? => {
                self.weight_keys.push(required("id")?);
                Open::WeightKey
            }
            (Some(Open::WeightKey), "default", _) => Open::Weight(None, line),
            (Some(Open::Frame), "graph", _) if self.open.len() == 1 => {
                self.graphs.push(NodeList::default());
                Open::Graph
            }
            (Some(Open::Frame | Open::Node(_)), "graph", _) => Open::Graph,
            (Some(Open::Graph), "node", Some(list)) => {
                list.add_node(Node { id: required("id")?, label: None, weight: self.default_weight.clone() })?;
                Open::Node(list.nodes.len() - 1)
            }
            (Some(Open::Graph), "edge", Some(list)) => {
                list.add_edge([required("source")?, required("target")?], line)?;
                Open::Frame
            }
            (Some(Open::Graph), "hyperedge", _) => return Err("a hyperedge is no edge of a graph".into()),
            (Some(Open::Node(node)), "data", _)
                if attribute(element, "key")?.is_some_and(|key| self.weight_keys.contains(&key)) =>
            {
                Open::Weight(Some(node), line)
            }
            (Some(Open::Frame | Open::Node(_)), "node" | "edge", _) => {
                return Err("this element is outside a `graph`".into());
            }
            _ => Open::Data,
        };
        self.has_root = true;
        self.text.clear();
        self.open.push(opened);
        Ok(())
    }

    fn hear(&mut self, text: &str) -> Result<(), String> {
        if matches!(self.open.last(), Some(Open::Weight(..))) && self.text.len() < 1000 {
            self.text.push_str(text);
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        if let Some(Open::Weight(node, line)) = self.open.pop() {
            let weight = Some(Weight::read(self.text.trim().as_bytes(), line));
            match node.zip(self.graphs.last_mut()) {
                Some((node, list)) => list.nodes[node].weight = weight,
                None => self.default_weight = weight,
            }
        }
        Ok(())
    }
}

#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let escaped = |vertex: usize| {
        let label = graph.label(vertex).to_string();
        if label.contains(|letter: char| {
            letter < ' ' && !"\t\n\r".contains(letter) || ('\u{fffe}'..='\u{ffff}').contains(&letter)
        }) {
            return Err(std::io::Error::other(format!(
                "XML cannot hold the label {}, as CSV and GML can",
                quoted(label)
            )));
        }
        // A reader would turn these into blanks.
        Ok(quick_xml::escape::escape(label).replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;"))
    };
    let ids = (0..graph.vertex_count()).map(escaped).collect::<std::io::Result<Vec<String>>>()?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    if let Some(weights) = &graph.weights {
        let kind = if weights.decimals == 0 { "long" } else { "double" };
        writeln!(out, r#"  <key id="weight" for="node" attr.name="weight" attr.type="{kind}"/>"#)?;
    }
    writeln!(out, r#"  <graph edgedefault="undirected">"#)?;
    ids.iter().enumerate().try_for_each(|(vertex, id)| match &graph.weights {
        Some(weights) => {
            writeln!(out, r#"    <node id="{id}"><data key="weight">{}</data></node>"#, weights.get(vertex))
        }
        None => writeln!(out, r#"    <node id="{id}"/>"#),
    })?;
    graph.adjacency.try_for_edges(|a, b| writeln!(out, r#"    <edge source="{}" target="{}"/>"#, ids[a], ids[b]))?;
    writeln!(out, "  </graph>\n</graphml>")
}
