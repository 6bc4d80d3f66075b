"""The graphs of networkx, igraph and rustworkx."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from . import _native
from ._keywords import suggestion
from ._nodes import Numbering, numbers
from ._source import Source, refuse_options


def directed(cure: str) -> ValueError:
    return ValueError(f"the graph is directed, and these problems have no directions: pass {cure}")


def attribute_values(name: str, key: Any, noun: str, owners: Iterable[tuple[Any, Any]]) -> list[Any]:
    """The attribute of each node or edge, which comes with its dict."""
    values = []
    for owner, data in owners:
        if not isinstance(data, Mapping) or key not in data:
            hint = suggestion(key, data) if isinstance(data, Mapping) else ""
            raise ValueError(f"{name}: {noun} {owner!r} has no attribute {key!r}{hint}")
        values.append(data[key])
    return values


def edge_weights(values: Iterable[Any], edges: Sequence[Any]) -> list[int | float | str]:
    return numbers(values, lambda place: f"the weight of edge {tuple(edges[place])!r}")


def unused_weights(options: Mapping[str, Any], of_nodes: Iterable[Any], of_edges: Iterable[Any]) -> dict[str, str]:
    """Takes the names of the attributes."""
    unused = {"weight": "the nodes' attribute 'weight'"} if "weight" in of_nodes else {}
    if "edge_weight" not in options and "weight" in of_edges:
        unused["edge_weight"] = "the edges' attribute 'weight'"
    return unused


def from_networkx(graph: Any, options: dict[str, Any]) -> Source:
    if graph.is_directed():
        raise directed("graph.to_undirected()")
    first_node, first_edge = next(iter(graph.nodes.values()), ()), next(iter(graph.edges(data=True)), ((),))[-1]
    unused, key = unused_weights(options, first_node, first_edge), options.pop("edge_weight", False)
    refuse_options(options, "a networkx graph")
    nodes, weights = Numbering(list(graph)), None
    ends = array("I", map(nodes.numbers.__getitem__, chain.from_iterable(graph.edges())))
    if key is not False:
        owners = (((a, b), data) for a, b, data in graph.edges(data=True))
        values = attribute_values("edge_weight", "weight" if key is True else key, "edge", owners)
        weights = edge_weights(values, list(graph.edges()))
    keys = [key for a, b, key in graph.edges(keys=True) if a != b] if graph.is_multigraph() else None

    def attribute(name: str, key: Any) -> Any:
        return key if callable(key) else attribute_values(name, key, "node", graph.nodes(data=True))

    return Source(_native.from_edges(len(nodes), ends.tobytes(), True, weights), nodes, attribute, keys, unused)


def from_igraph(graph: Any, options: dict[str, Any]) -> Source:
    if graph.is_directed():
        raise directed("graph.as_undirected()")
    attributes, edges = graph.vertex_attributes(), graph.get_edgelist()
    unused = unused_weights(options, attributes, graph.edge_attributes())
    label, key = options.pop("label", None), options.pop("edge_weight", False)
    refuse_options(options, "an igraph graph")

    def column(name: str, key: Any, sequence: Any) -> Any:
        if key not in sequence.attributes():
            raise ValueError(f"{name}: the graph has no attribute {key!r}{suggestion(key, sequence.attributes())}")
        return sequence[key]

    def attribute(name: str, key: Any) -> Any:
        return key if callable(key) else column(name, key, graph.vs)

    nodes, weights = Numbering(range(graph.vcount())), None
    if label:
        nodes = Numbering.given(f"the attribute {label!r}", attribute("label", label))
    elif label is None and "name" in attributes:
        # These are the names that igraph's own methods take in place of indices.
        names = graph.vs["name"]
        if all(isinstance(name, str) for name in names) and len(set(names)) == len(names):
            nodes = Numbering(names)
    if key is not False:
        weights = edge_weights(column("edge_weight", "weight" if key is True else key, graph.es), edges)
    return Source(_native.from_edges(len(nodes), edges, True, weights), nodes, attribute, None, unused)


def from_rustworkx(graph: Any, options: dict[str, Any]) -> Source:
    if hasattr(graph, "to_undirected"):
        raise directed("graph.to_undirected()")
    key = options.pop("edge_weight", False)
    refuse_options(options, "a rustworkx graph")
    # The indices have gaps where nodes were removed.
    nodes, edges, weights = Numbering(list(graph.node_indices())), list(graph.edge_list()), None
    ends = edges if nodes.is_counted else [(nodes.numbers[a], nodes.numbers[b]) for a, b in edges]
    if key is not False:
        owners = zip(edges, graph.edges(), strict=True)
        values = graph.edges() if key is True else attribute_values("edge_weight", key, "edge", owners)
        weights = edge_weights(values, edges)

    def attribute(name: str, key: Any) -> Any:
        if callable(key):
            return list(map(key, graph.nodes()))
        return attribute_values(name, key, "node", zip(nodes.items, graph.nodes(), strict=True))

    return Source(_native.from_edges(len(nodes), ends, True, weights), nodes, attribute)
