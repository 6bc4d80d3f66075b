"""A graph that has been converted."""

from __future__ import annotations

import os
import sys
from array import array
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import replace
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from . import _files, _frames, _libraries, _lists, _matrices, _native
from ._keywords import GraphOptions, check_keywords, take
from ._nodes import Edges, Numbering, is_a, is_collection
from ._numbers import switch
from ._source import Source, refuse_options, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

KEYWORDS = GraphOptions.__optional_keys__
Converter = Callable[[Any, dict[str, Any]], Source]


class Graph:
    """An undirected graph, converted once so that it can be solved many times. It cannot be changed.

    `data`, like the first argument of each solving function, is one of these:

    - a graph of networkx, igraph or rustworkx. The nodes of rustworkx are its indices. So are those of igraph, unless
      its vertices have distinct names.
    - a symmetric matrix of scipy, numpy or pandas, whose nonzero entries are edges
    - pairs of nodes: a collection, an array with two columns, or a DataFrame
    - a mapping from each node to its neighbors
    - a path or an open file, in any format of the command

    Whatever could be read in two ways is a `ValueError` that says how to choose. `GraphOptions` has the keywords.
    """

    _source: Source

    def __init__(self, data: Any, **options: Unpack[GraphOptions]) -> None:
        self._convert("Graph", None, data, dict(options))

    @classmethod
    def from_edges(cls, edges: Any, **options: Unpack[GraphOptions]) -> Graph:
        """Takes pairs of nodes, also where they look like a matrix. A repeated pair is a parallel edge."""
        return cls.__new__(cls)._convert("from_edges", edges_converter(edges), edges, dict(options))

    @classmethod
    def from_matrix(cls, matrix: Any, **options: Unpack[GraphOptions]) -> Graph:
        """Takes an adjacency matrix, also as nested lists or where it looks like pairs."""
        converter = _frames.from_matrix if is_a(matrix, "pandas", "DataFrame") else _matrices.from_matrix
        return cls.__new__(cls)._convert("from_matrix", converter, matrix, dict(options))

    @classmethod
    def from_groups(cls, groups: Any, **options: Unpack[GraphOptions]) -> Graph:
        """Joins the nodes that share a group. `groups` is a collection of groups, or a mapping to them.

        >>> Graph.from_groups({"Ada": ["Logic", "Optics"], "Ken": ["Logic", "Art"]}).edges
        [('Art', 'Logic'), ('Logic', 'Optics')]
        """
        return cls.__new__(cls)._convert("from_groups", _lists.from_groups, groups, dict(options))

    def _convert(self, function: str, converter: Converter | None, data: Any, options: dict[str, Any]) -> Graph:
        check_keywords(function, options, KEYWORDS)
        # Without its attributes, the graph is independent of what it was made from.
        self._source = replace(convert(data, take(options, KEYWORDS), converter), attribute=None)
        return self

    @property
    def nodes(self) -> list[Any]:
        """The nodes, in the order that a sequence of weights or sizes follows."""
        return list(self._source.nodes.items)

    @property
    def edges(self) -> list[Any]:
        """The edges as pairs, without loops. If there are parallel edges, each has a key as its third item."""
        return list(edges_of(self._source).items)

    @property
    def edge_count(self) -> int:
        """The number of adjacent pairs."""
        return self._source.native.counts()[1]

    @property
    def warnings(self) -> list[str]:
        """What was repaired or ignored in the input."""
        return self._source.native.warnings()

    def __len__(self) -> int:
        return len(self._source.nodes)

    def __repr__(self) -> str:
        return f"<chromaclique.Graph of {len(self)} nodes and {self.edge_count} edges>"

    def __getstate__(self) -> dict[str, Any]:
        source = self._source
        own = {"nodes": source.nodes.items, "is_implied": source.nodes.is_implied, "edge_keys": source.edge_keys}
        return {**source.native.parts(), **own, "unused": source.unused, "warnings": self.warnings}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        nodes, groups = Numbering(state["nodes"], is_implied=state["is_implied"]), state["groups"]
        if groups is None:
            ends, loops = array("I", state["ends"]), state["kept_loops"] or []
            if sys.byteorder == "big":
                ends.byteswap()
            ends.extend(end for node in loops for end in (node, node))
            weights = None if state["edge_weights"] is None else state["edge_weights"] + [0] * len(loops)
            native = _native.from_edges(len(nodes), ends.tobytes(), state["lists_edges"], weights)
        else:
            lengths, members = array("I", map(len, groups)), array("I", chain.from_iterable(groups))
            native = _native.from_groups(len(nodes), lengths.tobytes(), members.tobytes())
        native = native if state["kept_loops"] is None else native.keeping_loops()
        native = native.with_weights(state["weights"]).with_warnings(state["warnings"])
        self._source = Source(native, nodes, None, state["edge_keys"], state["unused"]).labelled()


def read(file: str | os.PathLike[str] | IO[Any], **options: Unpack[GraphOptions]) -> Graph:
    """Reads a graph in any format of the command, plain or compressed. Its nodes are the file's labels.

    A faulty file is a `ValueError` with the line and the cause.
    """
    if not _files.is_file(file):
        raise TypeError(f"read() takes a path or an open file: found a {type(file)}")
    return Graph.__new__(Graph)._convert("read", None, file, dict(options))


def convert(data: Any, options: dict[str, Any], converter: Converter | None = None) -> Source:
    """Takes the options that are not None, and warns of what it repairs."""
    weight, known = options.pop("weight", None), 0
    if isinstance(data, Graph) and converter is None:
        refuse_options(options, "a Graph, which has been converted already")
        if weight is None:
            return data._source
        source, known = data._source, len(data.warnings)
    elif _files.is_file(data) and converter is None:
        source = _files.from_file(data, options)
    else:
        keeps_loops = switch("keep_loops", options.pop("keep_loops", False))
        source = (converter or converter_of(data, options))(data, options).labelled()
        source = replace(source, native=source.native.keeping_loops()) if keeps_loops else source
    source = source.weighted(weight)
    warn(source.native.warnings()[known:])
    return source


def converter_of(data: Any, options: Mapping[str, Any]) -> Converter:
    if is_a(data, "networkx", "Graph"):
        return _libraries.from_networkx
    if is_a(data, "igraph", "Graph"):
        return _libraries.from_igraph
    if is_a(data, "rustworkx", "PyGraph", "PyDiGraph"):
        return _libraries.from_rustworkx
    if is_a(data, "pandas", "DataFrame"):
        return _frames.from_frame
    if is_a(data, "scipy.sparse", "sparray", "spmatrix"):
        return _matrices.from_matrix
    if is_a(data, "numpy", "ndarray") and data.ndim != 1:
        width = 3 if options.get("edge_weight") is True and data.shape[1:] == (3,) else 2
        if data.shape[1:] != (width,) or "group_by" in options:
            return _matrices.from_matrix
        if len(data) == width and data.dtype.kind in "iuf":
            raise ValueError(
                f"a {width} by {width} array may be a matrix or a list of edges: use Graph.from_matrix or "
                "Graph.from_edges"
            )
        return _matrices.from_matrix if len(data) == width and data.dtype.kind == "b" else _lists.from_array
    # The view `edges` of networkx is both a mapping and a set.
    if isinstance(data, Mapping) and not isinstance(data, AbstractSet):
        return _lists.from_neighbors
    return _matrices.from_matrix if "group_by" in options else edges_converter(data)


def edges_converter(edges: Any) -> Converter:
    if is_a(edges, "pandas", "DataFrame"):
        return _frames.from_edges
    if not is_collection(edges):
        raise TypeError(f"expected a graph, a matrix, pairs of nodes or a path: found a {type(edges)}")
    return _lists.from_array if is_a(edges, "numpy", "ndarray") and edges.ndim == 2 else _lists.from_pairs


def edges_of(source: Source) -> Edges:
    nodes, ends = source.nodes.items, source.native.edges()
    keys: Sequence[Any] | None = source.edge_keys
    if keys is None and len(ends) > source.native.counts()[1]:
        seen: Counter[frozenset[int]] = Counter()
        keys = []
        for pair in map(frozenset, ends):
            keys.append(seen[pair])
            seen[pair] += 1
    if keys is None:
        return Edges([(nodes[a], nodes[b]) for a, b in ends], "edge")
    return Edges([(nodes[a], nodes[b], key) for (a, b), key in zip(ends, keys, strict=True)], "edge")
