"""Edges, neighbors and groups, in Python's own collections or in arrays."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from . import _native
from ._nodes import Numbering, as_mapping, in_order, is_a, is_collection, is_missing, numbers
from ._numbers import switch
from ._source import Source, refuse_options


def is_table(data: object) -> bool:
    """Whether iterating over it would give rows of numbers, or headings."""
    is_matrix = is_a(data, "numpy", "ndarray") and getattr(data, "ndim", 0) == 2
    return is_matrix or is_a(data, "pandas", "DataFrame") or is_a(data, "scipy.sparse", "sparray", "spmatrix")


def plain(array: Any) -> Any:
    """A numpy array without the ways of a subclass, such as `numpy.matrix`."""
    np = sys.modules["numpy"]
    if hasattr(array, "mask") and np.ma.is_masked(array):
        raise ValueError("the array has masked entries: say what they mean with its method filled()")
    return np.asarray(array)


def numbered(name: str, members: Sequence[Any], given: Any) -> tuple[Numbering, bytes]:
    """The nodes that were given, or else those among the members, and the members' numbers."""
    try:
        distinct = dict.fromkeys(members)
    except TypeError as error:
        raise TypeError(f"{name} has a node of an {error}") from None
    for node in filter(is_missing, distinct):
        raise ValueError(f"{name} has the missing value {node!r} as a node")
    nodes = Numbering(in_order(distinct), is_implied=True) if given is None else Numbering.given("nodes", given)
    for node in distinct if given is not None else ():
        nodes.number(name, node)
    return nodes, array("I", map(nodes.numbers.__getitem__, members)).tobytes()


def from_pairs(edges: Any, options: dict[str, Any]) -> Source:
    given, is_weighted = options.pop("nodes", None), switch("edge_weight", options.pop("edge_weight", False))
    refuse_options(options, "an edge list")
    edges, width, weights = list(edges), 3 if is_weighted else 2, None
    for place, edge in enumerate(edges):
        if type(edge) is not tuple and (not is_collection(edge) or isinstance(edge, Mapping)):
            raise TypeError(f"entry {place} of the edge list is no pair of nodes: found {edge!r}")
        if len(edge) != width:
            raise ValueError(
                f"entry {place} of the edge list has {len(edge)} items, and should have {width}: give edge_weight=True "
                "for pairs with a weight, or use Graph.from_matrix or Graph.from_groups"
            )
    if is_weighted:
        weights = numbers((edge[2] for edge in edges), lambda place: f"the weight of entry {place} of the edge list")
        edges = [edge[:2] for edge in edges]
    nodes, ends = numbered("the edge list", list(chain.from_iterable(edges)), given)
    return Source(_native.from_edges(len(nodes), ends, True, weights), nodes)


def from_array(edges: Any, options: dict[str, Any]) -> Source:
    """A numpy array with an edge in each row."""
    np, edges = sys.modules["numpy"], plain(edges)
    if edges.dtype.kind == "b":
        raise ValueError("an array of edges cannot be boolean: for a table of memberships give group_by='row'")
    is_weighted = options.get("edge_weight") is True and edges.shape[1:] == (3,)
    ends = edges[:, :2] if is_weighted else edges
    if edges.dtype.kind == "f":
        # That is what `numpy.loadtxt` makes of whole numbers.
        if (faults := ends[~((np.abs(ends) < 2.0**53) & (ends == np.floor(ends)))]).size:
            raise ValueError(f"an array of edges must have whole numbers as nodes: found {faults[0]}")
        ends = ends.astype(np.int64)
    if is_weighted:
        return from_pairs([(*pair, weight) for pair, weight in zip(ends.tolist(), edges[:, 2], strict=True)], options)
    if ends.dtype.kind not in "iu" or ends.shape[1:] != (2,) or options:
        return from_pairs(ends.tolist(), options)
    if ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size:
        is_node = np.zeros(int(ends.max()) + 1, dtype=bool)
        is_node[ends] = True
        labels, ends = np.flatnonzero(is_node), (np.cumsum(is_node, dtype=np.uint32) - np.uint32(1))[ends]
    else:
        labels, ends = np.unique(ends, return_inverse=True)
    nodes = Numbering(labels.tolist(), is_implied=True)
    return Source(_native.from_edges(len(nodes), ends.astype(np.uint32).tobytes(), True, None), nodes)


def from_neighbors(neighbors: Mapping[Any, Any], options: dict[str, Any]) -> Source:
    """An edge may be listed from one of its ends or from both."""
    refuse_options(options, "a mapping of neighbors")
    nodes, (_, lists) = Numbering.given("the mapping", neighbors), named_groups("the mapping", neighbors)
    for node, others in zip(nodes.items, lists, strict=True):
        for other in others:
            if other not in nodes.numbers:
                raise ValueError(
                    f"{node!r} has the neighbor {other!r}, which is no key of the mapping: make it one, or if the "
                    "values are groups use Graph.from_groups"
                )
    edges = [(place, nodes.numbers[other]) for place, others in enumerate(lists) for other in others]
    return Source(_native.from_edges(len(nodes), edges, False, None), nodes)


def named_groups(name: str, groups: Any) -> tuple[Sequence[Any], list[list[Any]]]:
    """The keys or places of the groups, and the members of each."""
    if not is_collection(groups) or is_table(groups):
        raise TypeError(f"{name} must be a collection of collections, or a mapping to them: found a {type(groups)}")
    mapping = as_mapping(name, groups)
    named: Iterable[tuple[Any, Any]] = enumerate(groups) if mapping is None else mapping.items()
    lists = []
    for key, members in named:
        if not is_collection(members):
            raise TypeError(f"entry {key!r} of {name} must be a collection: found {members!r}")
        lists.append(members.tolist() if hasattr(members, "tolist") else list(members))
    if lists and len(lists[0]) > 2 and all(len(row) == len(lists[0]) and is_binary(row) for row in lists):
        raise ValueError(f"{name} has rows of 0 and 1, like a matrix: list the members of each instead")
    return range(len(lists)) if mapping is None else list(mapping), lists


def is_binary(row: Iterable[Any]) -> bool:
    return all(isinstance(entry, (int, float)) and entry in (0, 1) for entry in row)


def from_groups(groups: Any, options: dict[str, Any]) -> Source:
    given, (_, lists) = options.pop("nodes", None), named_groups("groups", groups)
    refuse_options(options, "groups")
    nodes, members = numbered("a group", list(chain.from_iterable(lists)), given)
    return Source(_native.from_groups(len(nodes), array("I", map(len, lists)).tobytes(), members), nodes)
