//! Collects the nodes and edges of GraphML and GML, where an edge may come before the nodes that it names.

use std::collections::{HashMap, HashSet};

use super::source::Source;
use super::text::quoted;
use super::weight_list::{Weight, WeightList};
use crate::graph::{Builder, Namer};
use crate::{Error, Graph};

/// The deepest that elements or lists may be nested.
pub(super) const DEEPEST: usize = 200;

pub(super) fn too_deep() -> String {
    format!("the nesting is deeper than the limit of {DEEPEST}")
}

#[derive(Default)]
pub(super) struct Node {
    pub id: String,
    pub label: Option<String>,
    pub weight: Option<Weight>,
}

#[derive(Default)]
pub(super) struct NodeList {
    pub nodes: Vec<Node>,
    places: HashMap<String, u32>,
    edges: Vec<[u32; 2]>,
    /// The edges that came before one of their nodes, with their lines.
    early: Vec<([String; 2], u64)>,
}

impl NodeList {
    pub fn add_node(&mut self, node: Node) -> Result<(), String> {
        if self.places.insert(node.id.clone(), self.nodes.len() as u32).is_some() {
            return Err(format!("a second node has the id {}", quoted(&node.id)));
        }
        self.nodes.push(node);
        Ok(())
    }

    pub fn add_edge(&mut self, ends: [String; 2], line: u64) -> Result<(), String> {
        match ends.each_ref().map(|id| self.places.get(id)) {
            [Some(&a), Some(&b)] => self.edges.push([a, b]),
            _ => self.early.push((ends, line)),
        }
        Builder::admit_listed(self.edges.len() + self.early.len())
    }

    /// The vertices are called by the nodes' labels if each has its own, and else by their ids.
    pub fn finish(mut self, source: &Source<'_>) -> Result<Graph, Error> {
        for (ends, line) in &self.early {
            let unknown = |id: &String| {
                source.error_at(*line, format!("the edge names {}, which is the id of no node", quoted(id)))
            };
            let [a, b] = ends.each_ref().map(|id| self.places.get(id).copied().ok_or_else(|| unknown(id)));
            self.edges.push([a?, b?]);
        }
        let distinct = self.nodes.iter().filter_map(|node| node.label.as_ref()).collect::<HashSet<_>>().len();
        let mut namer = Namer::default();
        let name = |node: &Node| {
            namer.ticket(node.label.as_ref().filter(|_| distinct == self.nodes.len()).unwrap_or(&node.id))
        };
        let mut vertices: Vec<u32> = self.nodes.iter().map(name).collect();
        let labels = namer.finish(&mut [&mut vertices]);
        self.edges.as_flattened_mut().iter_mut().for_each(|end| *end = vertices[*end as usize]);
        let mut graph = Graph::assemble(labels, self.edges).map_err(|cause| source.refusal(cause))?;
        if (1..self.nodes.len()).contains(&distinct) {
            graph.warnings.push("called the vertices by their ids, since not each node has a label of its own".into());
        }
        let mut weights = WeightList::default();
        let weighted = self.nodes.into_iter().zip(vertices).filter_map(|(node, vertex)| Some((vertex, node.weight?)));
        weighted.for_each(|(vertex, weight)| weights.set(vertex as usize, weight));
        Ok(weights.attach(graph, source.name()))
    }
}
