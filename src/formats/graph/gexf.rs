//! GEXF, Gephi's format: `node` elements with an `id` and a `label` in `nodes`, and `edge` elements with a `source`
//! and a `target` in `edges`. An `attribute` element declares an attribute, and a node's `attvalue` element gives its
//! value. Nested nodes are flattened.

use super::node_list::NodeList;
use super::xml::{self, Attributes, Element, Handler};
use crate::formats::source::Source;
use crate::{Error, Graph, ReadOptions};

const IGNORED_TIMES: &str = "ignored the times of a dynamic graph, and took every node and edge that it ever has";
/// The XML attributes that say when a node or edge exists.
const TIMES: [&str; 7] = ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

struct Document<'a> {
    options: &'a ReadOptions,
    graphs: Vec<NodeList>,
    attributes: Attributes,
    /// The id of the edges' attribute `weight`.
    weight_id: Option<String>,
}

/// What an open element is to the graph.
enum Role {
    Root,
    /// The graph, or a list of its nodes or edges.
    Graph,
    /// The declarations of the nodes' attributes.
    Attributes,
    /// The declaration of the attribute with this name.
    Attribute(String),
    Default(String),
    Node(u32),
    /// The values of this node's attributes.
    Values(u32),
    Edge,
    /// The declarations of the edges' attributes.
    EdgeAttributes,
    /// The values of the last edge's attributes.
    EdgeValues,
    /// Anything else, and all that is in it.
    Other,
}

pub(super) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let mut document = Document { options, graphs: Vec::new(), attributes: Attributes::default(), weight_id: None };
    xml::read(&mut source, &mut document)?;
    xml::finish(document.graphs, &source)
}

impl Handler for Document<'_> {
    type Role = Role;
    const ROOT: &'static str = "gexf";

    fn open(&mut self, parent: Option<&Role>, element: &Element<'_>) -> Result<Role, String> {
        Ok(match (parent, element.name(), self.graphs.last_mut()) {
            (None, Self::ROOT, _) => Role::Root,
            (Some(Role::Root), "graph", _) => {
                self.graphs.push(NodeList::by_labels(self.options));
                self.attributes = Attributes::default();
                Role::Graph
            }
            (Some(Role::Graph), "attributes", _) if element.get("class")?.as_deref() != Some("edge") => {
                Role::Attributes
            }
            (Some(Role::Graph), "attributes", _) => Role::EdgeAttributes,
            (Some(Role::EdgeAttributes), "attribute", _) => {
                if element.get("title")?.is_some_and(|title| title.eq_ignore_ascii_case("weight")) {
                    self.weight_id = element.get("id")?.map(String::from);
                }
                Role::Other
            }
            (Some(Role::Edge), "attvalues", Some(list)) if list.multigraph.is_wanted() => Role::EdgeValues,
            (Some(Role::EdgeValues), "attvalue", Some(list)) => {
                if self.weight_id.is_some() && element.get("for")?.as_deref() == self.weight_id.as_deref() {
                    list.weigh_last(&element.required("value")?, element.line);
                }
                Role::Other
            }
            (Some(Role::Attributes), "attribute", _) => {
                let id = element.required("id")?;
                let name = element.get("title")?.unwrap_or_else(|| id.clone());
                self.attributes.declare(&id, &name);
                Role::Attribute(name.into())
            }
            (Some(Role::Attribute(name)), "default", _) => Role::Default(name.clone()),
            (Some(Role::Graph | Role::Node(_)), "nodes" | "edges", _) => Role::Graph,
            (Some(Role::Graph | Role::Node(_)), "node", Some(list)) => add_node(list, &self.attributes, element)?,
            (Some(Role::Graph), "edge", Some(list)) => add_edge(list, element)?,
            (Some(&Role::Node(node)), "attvalues", _) => Role::Values(node),
            (Some(&Role::Values(node)), "attvalue", Some(list)) => {
                // GEXF 1.0 has `id` where later versions have `for`.
                let id = element.get("for")?.map_or_else(|| element.required("id"), Ok)?;
                list.set(node, self.attributes.name_of(&id).unwrap_or(&id), &element.required("value")?, element.line);
                note_times(list, element);
                Role::Other
            }
            (Some(Role::Node(_) | Role::Edge), "spells" | "slices", Some(list)) => {
                list.warn(IGNORED_TIMES);
                Role::Other
            }
            (Some(Role::Root | Role::Node(_) | Role::Edge), "nodes" | "edges" | "node" | "edge", _) => {
                return Err(format!("the `{}` element is out of place", element.name()));
            }
            _ => Role::Other,
        })
    }

    fn takes_text(role: &Role) -> bool {
        matches!(role, Role::Default(_))
    }

    fn close(&mut self, role: Role, text: &str, line: u64) {
        if let Role::Default(name) = role {
            self.attributes.set_default(name, text, line);
        }
    }
}

fn add_node(list: &mut NodeList, attributes: &Attributes, element: &Element<'_>) -> Result<Role, String> {
    let node = attributes.add_node(list, element)?;
    if let Some(label) = element.get("label")? {
        list.set(node, "label", &label, element.line);
    }
    note_times(list, element);
    Ok(Role::Node(node))
}

fn add_edge(list: &mut NodeList, element: &Element<'_>) -> Result<Role, String> {
    list.add_edge([&element.required("source")?, &element.required("target")?], element.line)?;
    let weight = element.get("weight")?.unwrap_or_default();
    list.note_edge_weight(weight.as_bytes());
    list.weigh_last(&weight, element.line);
    note_times(list, element);
    Ok(Role::Edge)
}

fn note_times(list: &mut NodeList, element: &Element<'_>) {
    if element.has_any(&TIMES) {
        list.warn(IGNORED_TIMES);
    }
}
