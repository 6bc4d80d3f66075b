//! GraphML: `node` elements with an `id`, and `edge` elements with a `source` and a `target`. A `key` element declares
//! an attribute, and a node's `data` element gives its value. Nested graphs are flattened, and each outer graph is
//! one of its own.

use super::node_list::NodeList;
use super::xml::{self, Attributes, Element, Handler};
use crate::formats::source::Source;
use crate::{Error, Graph, ReadOptions};

struct Document<'a> {
    options: &'a ReadOptions,
    graphs: Vec<NodeList>,
    attributes: Attributes,
    /// The ids of the keys for the edges' `weight`. networkx declares one for each type of number.
    weight_keys: Vec<String>,
    /// The weight of an edge that gives none, with its line.
    default_weight: Option<(String, u64)>,
}

/// What an open element is to the graph.
enum Role {
    Root,
    /// The declaration of the nodes' attribute with this name.
    Key(String),
    Default(String),
    Graph,
    Node(u32),
    Edge,
    /// The declaration of the edges' weight.
    WeightKey,
    DefaultWeight,
    /// The weight of the last edge.
    Weight,
    /// The value of this node's attribute with this name.
    Data(u32, String),
    /// Anything else, and all that is in it.
    Other,
}

pub(super) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let mut document = Document {
        options,
        graphs: Vec::new(),
        attributes: Attributes::default(),
        weight_keys: Vec::new(),
        default_weight: None,
    };
    xml::read(&mut source, &mut document)?;
    xml::finish(document.graphs, &source)
}

impl Handler for Document<'_> {
    type Role = Role;
    const ROOT: &'static str = "graphml";

    fn open(&mut self, parent: Option<&Role>, element: &Element<'_>) -> Result<Role, String> {
        Ok(match (parent, element.name(), self.graphs.last_mut()) {
            (None, Self::ROOT, _) => Role::Root,
            (Some(Role::Root), "key", _) => self.declare(element)?,
            (Some(Role::Key(name)), "default", _) => Role::Default(name.clone()),
            (Some(Role::WeightKey), "default", _) => Role::DefaultWeight,
            (Some(Role::Edge), "data", Some(list)) if list.multigraph.is_wanted() => {
                let is_weight = element.get("key")?.is_some_and(|key| self.weight_keys.iter().any(|own| *own == key));
                if is_weight { Role::Weight } else { Role::Other }
            }
            (Some(Role::Root), "graph", _) => {
                self.graphs.push(NodeList::by_ids(self.options));
                Role::Graph
            }
            (Some(Role::Edge | Role::Node(_)), "graph", _) => Role::Graph,
            (Some(Role::Graph), "node", Some(list)) => Role::Node(self.attributes.add_node(list, element)?),
            (Some(Role::Graph), "edge", Some(list)) => {
                list.add_edge([&element.required("source")?, &element.required("target")?], element.line)?;
                self.default_weight.iter().for_each(|(weight, line)| list.weigh_last(weight, *line));
                Role::Edge
            }
            (Some(Role::Graph), "hyperedge", _) => return Err("a hyperedge is no edge of a graph".into()),
            (Some(Role::Graph | Role::Node(_)), "locator", Some(list)) => {
                list.warn("ignored a `locator` element, which points to a part of the graph in another file");
                Role::Other
            }
            (Some(&Role::Node(node)), "data", _) => {
                let name = element.get("key")?.and_then(|key| self.attributes.name_of(&key));
                name.map_or(Role::Other, |name| Role::Data(node, name.to_owned()))
            }
            (Some(Role::Root | Role::Edge | Role::Node(_)), "node" | "edge", _) => {
                return Err("this element is outside a `graph`".into());
            }
            _ => Role::Other,
        })
    }

    fn takes_text(role: &Role) -> bool {
        matches!(role, Role::Default(_) | Role::Data(..) | Role::DefaultWeight | Role::Weight)
    }

    fn close(&mut self, role: Role, text: &str, line: u64) {
        match (role, self.graphs.last_mut()) {
            (Role::Data(node, name), Some(list)) => list.set(node, &name, text, line),
            (Role::Weight, Some(list)) => list.weigh_last(text, line),
            (Role::DefaultWeight, _) => self.default_weight = Some((text.to_owned(), line)),
            (Role::Default(name), _) => self.attributes.set_default(name, text, line),
            _ => {}
        }
    }
}

impl Document<'_> {
    /// A key that does not say what it is for is for all kinds of element.
    fn declare(&mut self, key: &Element<'_>) -> Result<Role, String> {
        let kind = key.get("for")?.map_or("all".into(), |kind| kind.to_ascii_lowercase());
        let (Some(id), Some(name)) = (key.get("id")?, key.get("attr.name")?) else { return Ok(Role::Other) };
        let is_edge_weight = matches!(&*kind, "edge" | "all") && name.eq_ignore_ascii_case("weight");
        self.weight_keys.extend(is_edge_weight.then(|| id.to_string()));
        if !matches!(&*kind, "node" | "all") {
            return Ok(if is_edge_weight { Role::WeightKey } else { Role::Other });
        }
        self.attributes.declare(&id, &name);
        Ok(Role::Key(name.into()))
    }
}

#[cfg(feature = "cli")]
pub(crate) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let escaped = |vertex: usize| {
        let label = graph.label(vertex).to_string();
        if label.contains(|letter: char| {
            letter < ' ' && !"\t\n\r".contains(letter) || ('\u{fffe}'..='\u{ffff}').contains(&letter)
        }) {
            return Err(std::io::Error::other(format!(
                "XML cannot hold the label {}, as CSV and GML can",
                crate::formats::text::quoted(label)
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
