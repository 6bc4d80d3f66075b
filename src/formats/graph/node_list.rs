//! Collects the nodes and edges of a format whose nodes have ids and attributes, and chooses the vertices' labels.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::formats::multigraph::{Listing, Multigraph};
use crate::formats::source::Source;
use crate::formats::text::{self, counted, quoted};
use crate::formats::weight_list::{Weight, WeightList};
use crate::graph::{Builder, Namer};
use crate::{Error, Graph, ReadOptions};

/// The deepest that elements, lists or subgraphs may be nested.
pub(super) const DEEPEST: usize = 200;
/// The most attributes that a message lists.
const LISTED_ATTRIBUTES: usize = 20;

pub(super) fn too_deep() -> String {
    format!("the nesting is deeper than the limit of {DEEPEST}")
}

#[derive(Default)]
struct Node {
    id: String,
    /// The value of the attribute that names the vertices.
    label: Option<String>,
    /// The attribute `name`, in which igraph keeps what its users call the vertices.
    name: Option<String>,
    weight: Option<Weight>,
}

/// What the vertices are called by.
#[derive(Default)]
enum Naming {
    #[default]
    Ids,
    /// The attribute `label` if each node has its own, and else the ids.
    Labels,
    /// The attribute that the user has chosen.
    Chosen(String),
}

#[derive(Default)]
pub(super) struct NodeList {
    naming: Naming,
    nodes: Vec<Node>,
    places: HashMap<String, u32>,
    edges: Vec<[u32; 2]>,
    /// The edges that came before one of their nodes, with their places and lines.
    early: Vec<([String; 2], usize, u64)>,
    /// Has the weights of the edges.
    pub multigraph: Multigraph,
    /// Whether the file has a list of neighbors for each node, and so lists an edge from both ends.
    pub lists_neighbors: bool,
    /// The first few names of attributes.
    attributes: BTreeSet<String>,
    zero_weight_edges: u64,
    warnings: Vec<String>,
}

impl NodeList {
    /// For a format that calls the vertices by their ids, unless an attribute is chosen.
    pub fn by_ids(options: &ReadOptions) -> Self {
        let naming = options.label.clone().map_or(Naming::Ids, Naming::Chosen);
        Self { naming, multigraph: Multigraph::new(options), ..Self::default() }
    }

    /// For a format that calls the vertices by their labels, unless an attribute is chosen.
    pub fn by_labels(options: &ReadOptions) -> Self {
        Self { naming: options.label.clone().map_or(Naming::Labels, Naming::Chosen), ..Self::by_ids(options) }
    }

    /// The edges so far, and so the place of the next.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Declares a node, and returns its place in the list.
    pub fn add_node(&mut self, id: &str) -> Result<u32, String> {
        let place = self.nodes.len() as u32;
        if self.node(id) == place { Ok(place) } else { Err(format!("a second node has the id {}", quoted(id))) }
    }

    /// The place of the node with this id, which is added if it is new.
    pub fn node(&mut self, id: &str) -> u32 {
        self.places.get(id).copied().unwrap_or_else(|| {
            let place = self.nodes.len() as u32;
            self.places.insert(id.to_owned(), place);
            self.nodes.push(Node { id: id.to_owned(), ..Node::default() });
            place
        })
    }

    /// Whether the value of this attribute makes a difference.
    pub fn uses(&self, attribute: &str) -> bool {
        self.is_label(attribute) || ["name", "weight"].iter().any(|used| attribute.eq_ignore_ascii_case(used))
    }

    fn is_label(&self, attribute: &str) -> bool {
        match &self.naming {
            Naming::Ids => false,
            Naming::Labels => attribute == "label",
            Naming::Chosen(chosen) => attribute.eq_ignore_ascii_case(chosen),
        }
    }

    /// Gives a node an attribute.
    pub fn set(&mut self, place: u32, attribute: &str, value: &str, line: u64) {
        if self.attributes.len() < LISTED_ATTRIBUTES && !self.attributes.contains(attribute) {
            self.attributes.insert(attribute.to_owned());
        }
        let is_label = self.is_label(attribute);
        let is_exact = !matches!(&self.naming, Naming::Chosen(chosen) if chosen != attribute);
        let node = &mut self.nodes[place as usize];
        if is_label && (is_exact || node.label.is_none()) {
            node.label = Some(value.to_owned());
        }
        if attribute.eq_ignore_ascii_case("name") {
            node.name = Some(value.to_owned());
        } else if attribute.eq_ignore_ascii_case("weight") {
            node.weight = Some(Weight::read(value.trim().as_bytes(), line));
        }
    }

    /// Adds an edge between two ids, whose nodes may be declared later.
    pub fn add_edge(&mut self, ends: [&str; 2], line: u64) -> Result<(), String> {
        match ends.map(|id| self.places.get(id)) {
            [Some(&a), Some(&b)] => self.edges.push([a, b]),
            _ => {
                self.early.push((ends.map(String::from), self.edges.len(), line));
                self.edges.push([0; 2]);
            }
        }
        self.expect_edges(0)
    }

    /// The place of a node that an edge names, and that has to be declared by now.
    pub fn end(&self, id: &str) -> Result<u32, String> {
        self.places.get(id).copied().ok_or_else(|| format!("the edge names {}, which is the id of no node", quoted(id)))
    }

    /// Joins each of some places with each of others.
    pub fn join(&mut self, some: &[u32], others: &[u32]) -> Result<(), String> {
        self.expect_edges(some.len().saturating_mul(others.len()))?;
        self.edges.extend(some.iter().flat_map(|&a| others.iter().map(move |&b| [a, b])));
        Ok(())
    }

    fn expect_edges(&self, more: usize) -> Result<(), String> {
        Builder::admit_listed(more.saturating_add(self.edges.len()))
    }

    /// Gives the last edge a weight.
    pub fn weigh_last(&mut self, weight: &str, line: u64) {
        self.multigraph.weigh(self.edges.len().saturating_sub(1), weight.as_bytes(), line);
    }

    /// An edge's weight is mostly ignored, but 0 may have been meant as no edge.
    pub fn note_edge_weight(&mut self, weight: &[u8]) {
        self.zero_weight_edges += u64::from(text::real(weight) == Some(0.0));
    }

    /// Adds a warning, once.
    pub fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|earlier| earlier == warning) {
            self.warnings.push(warning.to_owned());
        }
    }

    pub fn finish(mut self, source: &Source<'_>) -> Result<Graph, Error> {
        for (ends, place, line) in std::mem::take(&mut self.early) {
            let [a, b] = ends.map(|id| self.end(&id).map_err(|cause| source.error_at(line, cause)));
            self.edges[place] = [a?, b?];
        }
        self.choose_labels().map_err(|cause| source.refusal(cause))?;
        self.into_graph(source.name())
    }

    /// Leaves a label on every node, or on none.
    fn choose_labels(&mut self) -> Result<(), String> {
        let fault = first_fault(&self.nodes, |node| node.label.as_deref());
        let has_labels = self.nodes.iter().any(|node| node.label.is_some());
        match (&self.naming, fault) {
            (Naming::Chosen(chosen), _) if !has_labels && chosen.eq_ignore_ascii_case("id") => return Ok(()),
            (Naming::Chosen(chosen), Some(fault)) => {
                let others = self.attributes.iter().filter(|name| *name != "id").map(quoted);
                let choices = std::iter::once(quoted("id")).chain(others).collect::<Vec<_>>().join(", ");
                let fault = if has_labels { fault } else { "no node has it".into() };
                return Err(format!("{} cannot name the vertices: {fault}. --label takes {choices}", quoted(chosen)));
            }
            (Naming::Chosen(_), None) => return Ok(()),
            (_, Some(_)) if has_labels => {
                self.nodes.iter_mut().for_each(|node| node.label = None);
                self.warn("called the vertices by their ids, since not each node has a label of its own");
            }
            _ => {}
        }
        let renamed = self
            .nodes
            .iter()
            .find_map(|node| Some((node.called(), node.name.as_deref().filter(|name| *name != node.called())?)));
        if let Some((called, name)) = renamed
            && first_fault(&self.nodes, |node| node.name.as_deref()).is_none()
        {
            let example = format!("vertex {} has the name {}", quoted(called), quoted(name));
            self.warnings.push(format!("{example}: give --label name to call the vertices by their names"));
        }
        Ok(())
    }

    fn into_graph(mut self, file: &str) -> Result<Graph, Error> {
        let mut namer = Namer::default();
        let mut vertices: Vec<u32> = self.nodes.iter().map(|node| namer.ticket(node.called())).collect();
        let labels = namer.finish(&mut [&mut vertices]);
        self.edges.as_flattened_mut().iter_mut().for_each(|end| *end = vertices[*end as usize]);
        let listing = if self.lists_neighbors { Listing::ByEnds } else { Listing::Once };
        let mut graph = self.multigraph.assemble(labels, self.edges, listing, file)?;
        graph.warnings.extend(self.warnings.into_iter().chain(describe_zero_weights(self.zero_weight_edges)));
        graph.read_as.label = match self.naming {
            Naming::Chosen(attribute) => Some(attribute),
            _ => self.nodes.iter().any(|node| node.label.is_some()).then(|| "label".into()),
        };
        let mut weights = WeightList::default();
        let weighted = self.nodes.into_iter().zip(vertices).filter_map(|(node, vertex)| Some((vertex, node.weight?)));
        weighted.for_each(|(vertex, weight)| weights.set(vertex as usize, weight));
        Ok(weights.attach(graph, file))
    }
}

impl Node {
    fn called(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.id)
    }
}

/// Why an attribute does not tell the nodes apart, if it does not.
fn first_fault(nodes: &[Node], value_of: impl Fn(&Node) -> Option<&str>) -> Option<String> {
    let mut seen = HashSet::new();
    nodes.iter().find_map(|node| match value_of(node) {
        None => Some(format!("node {} lacks it", quoted(&node.id))),
        Some(value) => (!seen.insert(value)).then(|| format!("two nodes have the value {}", quoted(value))),
    })
}

pub(super) fn describe_zero_weights(edges: u64) -> Option<String> {
    (edges > 0).then(|| format!("kept {} of weight 0", counted(edges, "edge", "edges")))
}
