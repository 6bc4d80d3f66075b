//! Graphs in JSON, as networkx writes them. The node-link form lists the `nodes`, each with an `id`, and the `edges` or
//! `links`, each with a `source` and a `target`. The dict of lists has each vertex as a key, with its neighbors.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::json_values::{self, Json, Object};
use super::node_list::NodeList;
use crate::formats::source::Source;
use crate::formats::text::{self, quoted};
use crate::{Error, Graph, ReadOptions};

const NODES: [&str; 2] = ["nodes", "vertices"];
const EDGES: [&str; 2] = ["edges", "links"];
/// The keys that identify a node, the likeliest first.
const IDS: [&str; 3] = ["id", "key", "name"];
const ENDS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];

/// Whether a head starts with an object, or with a list of objects. A dict of lists as Python prints it counts too, to
/// get the error for that.
pub(super) fn starts(head: &[u8]) -> bool {
    let signs: Vec<u8> = head.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(100).collect();
    match signs.as_slice() {
        [b'{', b'"', ..] | [b'[', b'{', ..] => true,
        [b'{', rest @ ..] => rest.windows(2).any(|pair| matches!(pair, b":[" | b":{")),
        _ => false,
    }
}

pub(super) fn read(source: Source<'_>, options: &ReadOptions) -> Result<Vec<Graph>, Error> {
    let json = Json::read(source)?;
    let graph = |document| {
        let mut reader = Reader { json: &json, list: NodeList::by_ids(options), ends: Ends::Undeclared };
        reader.document(document)?;
        reader.list.finish(&json.source)
    };
    json.documents()?.into_iter().map(graph).collect()
}

/// What the ends of the edges are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ends {
    /// Any ids, since there is no list of nodes.
    Undeclared,
    /// The ids of nodes.
    Ids,
    /// The ids of nodes, which are all words, or numbers that count the nodes from 0, as D3 has them.
    IdsOrPlaces,
}

struct Reader<'j> {
    json: &'j Json<'j>,
    list: NodeList,
    ends: Ends,
}

impl<'j> Reader<'j> {
    fn document(&mut self, document: &'j RawValue) -> Result<(), Error> {
        let Some(object) = Object::of(document) else {
            let edges =
                json_values::list(document).filter(|edges| edges.iter().all(|edge| edge.get().starts_with('{')));
            let edges = edges.ok_or_else(|| self.json.expected("a graph as a JSON object", document))?;
            return edges.into_iter().try_for_each(|edge| self.edge(edge));
        };
        if self.is_node_link(&object) {
            self.node_link(document, &object)
        } else {
            self.dict_of_lists(document, &object)
        }
    }

    /// In a dict of lists, `nodes` or `edges` may be a vertex like any other. Its list then holds plain ids.
    fn is_node_link(&self, object: &Object<'j>) -> bool {
        let is_nested = |list: &RawValue| list.get()[1..].trim_ascii_start().starts_with(['{', '[']);
        let has_both = object.all(&NODES).next().is_some() && object.all(&EDGES).next().is_some();
        has_both
            || object.all(&NODES).chain(object.all(&EDGES)).any(|list| list.get().starts_with('[') && is_nested(list))
    }

    fn node_link(&mut self, document: &'j RawValue, object: &Object<'j>) -> Result<(), Error> {
        object.all(&NODES).try_for_each(|nodes| self.nodes(nodes))?;
        if let Some(lists) = object.get("adjacency") {
            self.adjacency(lists)?;
        } else if object.all(&EDGES).next().is_none() {
            return Err(self.json.error(document, "this JSON object has nodes, but no `edges` or `links`"));
        }
        if object.get("hyperedges").is_some() {
            return Err(self.json.error(document, "a hyperedge is no edge of a graph"));
        }
        for edges in object.all(&EDGES) {
            self.list_of("edges", edges)?.into_iter().try_for_each(|edge| self.edge(edge))?;
        }
        Ok(())
    }

    fn list_of(&self, what: &str, value: &'j RawValue) -> Result<Vec<&'j RawValue>, Error> {
        json_values::list(value).ok_or_else(|| self.json.expected(&format!("a list of {what}"), value))
    }

    fn id(&self, value: &'j RawValue) -> Result<Cow<'j, str>, Error> {
        json_values::id(value).ok_or_else(|| self.json.expected("the id of a node", value))
    }

    fn nodes(&mut self, nodes: &'j RawValue) -> Result<(), Error> {
        let nodes = self.list_of("nodes", nodes)?;
        let first = nodes.first().and_then(|node| Object::of(node));
        let key =
            IDS.into_iter().find(|key| first.as_ref().is_some_and(|first| first.get(key).is_some())).unwrap_or("id");
        let mut are_words = self.ends != Ends::Ids;
        for node in nodes {
            let object = Object::of(node);
            let id = object.as_ref().map_or(Some(node), |object| object.get(key));
            let id = self.id(id.ok_or_else(|| self.json.error(node, format!("the node has no `{key}`")))?)?;
            are_words &= text::real(id.as_bytes()).is_none();
            let place = self.list.add_node(&id).map_err(|cause| self.json.error(node, cause))?;
            for (name, value) in object.iter().flat_map(|object| &object.0) {
                if let Some(text) = json_values::id(value) {
                    self.list.set(place, name, &text, self.json.line(value));
                }
            }
        }
        self.ends = if are_words { Ends::IdsOrPlaces } else { Ends::Ids };
        Ok(())
    }

    /// An object with two ends, or a list of two ends and perhaps a weight or attributes.
    fn edge(&mut self, edge: &'j RawValue) -> Result<(), Error> {
        let (ends, weight) = match (Object::of(edge), json_values::list(edge).as_deref()) {
            (Some(object), _) => {
                (ENDS.iter().find_map(|[a, b]| Some([object.get(a)?, object.get(b)?])), object.get("weight"))
            }
            (_, Some(&[a, b])) => (Some([a, b]), None),
            (_, Some(&[a, b, third])) if !third.get().starts_with(['"', '[']) => (Some([a, b]), Some(third)),
            _ => (None, None),
        };
        let [a, b] = ends.ok_or_else(|| self.json.expected("an edge with a `source` and a `target`", edge))?;
        weight.inspect(|weight| self.list.note_edge_weight(weight.get().as_bytes()));
        let (a, b) = (self.end(a)?, self.end(b)?);
        self.join(a, b, edge)?;
        self.weigh(weight.filter(|_| edge.get().starts_with('[')).unwrap_or(edge));
        Ok(())
    }

    /// Gives the last edge this number as its weight, or the one among these attributes. D3 calls it `value`.
    fn weigh(&mut self, data: &'j RawValue) {
        if !self.list.multigraph.is_wanted() {
            return;
        }
        let among = |object: Object<'j>| {
            let nested = || Object::of(object.get("attributes").or(object.get("data"))?)?.get("weight");
            object
                .get("weight")
                .or_else(nested)
                .or(object.get("value").filter(|value| text::real(value.get().as_bytes()).is_some()))
        };
        if let Some(weight) = Object::of(data).map_or(Some(data), among) {
            self.list.weigh_last(weight.get().trim_matches('"'), self.json.line(weight));
        }
    }

    fn join(&mut self, a: u32, b: u32, edge: &RawValue) -> Result<(), Error> {
        self.list.join(&[a], &[b]).map_err(|cause| self.json.error(edge, cause))
    }

    fn end(&mut self, end: &'j RawValue) -> Result<u32, Error> {
        let id = self.id(end)?;
        match (self.ends, text::whole(end.get().as_bytes())) {
            (Ends::Undeclared, _) => Ok(self.list.node(&id)),
            (Ends::IdsOrPlaces, Some(place)) if place < self.list.node_count() as u64 => {
                self.list.warn("took the numbers in the edges for places in the list of nodes, counted from 0");
                Ok(place as u32)
            }
            _ => self.list.end(&id).map_err(|cause| self.json.error(end, cause)),
        }
    }

    /// networkx's `adjacency_data` has a list for each node in turn, with an object for each neighbor.
    fn adjacency(&mut self, all: &'j RawValue) -> Result<(), Error> {
        let lists = self.list_of("lists", all)?;
        if lists.len() != self.list.node_count() {
            return Err(self.json.expected("a list of neighbors for each node", all));
        }
        self.list.lists_neighbors = true;
        for (neighbors, node) in lists.into_iter().zip(0..) {
            for neighbor in self.list_of("neighbors", neighbors)? {
                let id = Object::of(neighbor).and_then(|object| object.get("id"));
                let end = self.end(id.unwrap_or(neighbor))?;
                self.join(node, end, neighbor)?;
                id.inspect(|_| self.weigh(neighbor));
            }
        }
        Ok(())
    }

    fn dict_of_lists(&mut self, document: &RawValue, object: &Object<'j>) -> Result<(), Error> {
        let has_key = |wanted: &&str| object.0.iter().any(|(key, _)| key.eq_ignore_ascii_case(wanted));
        if object.0.iter().all(|(_, value)| !value.get().starts_with(['[', '{'])) && !object.0.is_empty() {
            return Err(self.json.expected("a graph, with `nodes` and `edges` or a list for each vertex", document));
        }
        let keys: Vec<u32> = object.0.iter().map(|(key, _)| self.list.node(key)).collect();
        let (key_count, mut listed, mut listed_keys) = (self.list.node_count(), 0, 0);
        self.list.lists_neighbors = true;
        for ((key, value), vertex) in object.0.iter().zip(keys) {
            for (neighbor, data) in self.neighbors(key, value)? {
                (listed, listed_keys) = (listed + 1, listed_keys + usize::from((neighbor as usize) < key_count));
                self.join(vertex, neighbor, value)?;
                data.inspect(|data| self.weigh(data));
            }
        }
        if listed > 0 && listed_keys == 0 {
            if ENDS.iter().any(|ends| ends.iter().all(has_key)) {
                return Err(self.json.error(document, "this JSON object holds the columns of a table: save it as CSV"));
            }
            self.list.warn(
                "no neighbor is a key itself, so the graph is bipartite. If each list is a group, whose members are to \
                 be joined, write it as a line of text and give --group-by row",
            );
        }
        Ok(())
    }

    /// The ids in a list, or the keys in networkx's dict of dicts, where each neighbor is a vertex with a dict too.
    /// There each comes with the data of its edge.
    fn neighbors(&mut self, key: &str, value: &'j RawValue) -> Result<Vec<(u32, Option<&'j RawValue>)>, Error> {
        let json = self.json;
        let unfit = |found| json.expected(&format!("a list of the ids of the neighbors of {}", quoted(key)), found);
        if let Some(Object(members)) = Object::of(value) {
            return members
                .iter()
                .map(|(id, data)| Ok((self.list.end(id).map_err(|_| unfit(value))?, Some(*data))))
                .collect();
        }
        let ids = json_values::list(value).ok_or_else(|| unfit(value))?;
        ids.into_iter()
            .map(|id| Ok((self.list.node(&json_values::scalar(id).ok_or_else(|| unfit(id))?), None)))
            .collect()
    }
}
