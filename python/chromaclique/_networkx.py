"""The backend for networkx. Its functions have the arguments, results and errors of networkx's own."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ._cliques import cliques
from ._graph import Graph
from ._problems import clique, color, independent_set, vertex_cover
from ._result import Result

# `clique_removal` colors the complement, which is dense.
MOST_NODES_TO_COVER = 20_000


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Each call converts for itself, so that what networkx caches cannot be out of date."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if name == "clique_removal" and len(args[0] if args else kwargs["G"]) > MOST_NODES_TO_COVER:
        return f"the graph has more than {MOST_NODES_TO_COVER} nodes"
    return True


def converted(graph: Any, *, keep_loops: bool = False) -> Graph:
    """Without directions. networkx ignores loops silently, except in a cover."""
    edges = graph.edges() if keep_loops else [(a, b) for a, b in graph.edges() if a != b]
    return Graph.from_edges(edges, nodes=graph, keep_loops=keep_loops)


def settings(*, is_exact: bool = False) -> dict[str, Any]:
    config = sys.modules["networkx"].config.backends.chromaclique
    return {"time_limit": None if is_exact else config.time_limit, "threads": config.threads, "seed": config.seed}


def chosen(result: Result) -> list[Any]:
    assert result.solution is not None, "only constraints can leave a problem without a solution"
    return result.solution


def find_cliques(G: Any, nodes: Any = None) -> Iterator[list[Any]]:
    if len(G) == 0:
        return
    given = [] if nodes is None else list(nodes)
    if any(a not in G or any(a == b or b not in G[a] for b in given[:place]) for place, a in enumerate(given)):
        raise ValueError(f"The given `nodes` {nodes} do not form a clique")
    yield from cliques(converted(G), containing=given)


def max_weight_clique(G: Any, weight: Any = "weight") -> tuple[list[Any], int]:
    weights = dict.fromkeys(G, 1)
    for node, data in G.nodes(data=True) if weight is not None else ():
        if weight not in data:
            raise KeyError(f"Node {node!r} does not have the requested weight field.")
        if not isinstance(data[weight], int):
            raise ValueError(f"The {weight!r} field of node {node!r} is not an integer.")
        if data[weight] >= 2**64:
            raise NotImplementedError("a weight has more than 64 bits")
        weights[node] = data[weight]
    positive = None if weight is None else {node: max(value, 0) for node, value in weights.items()}
    found = chosen(clique(converted(G), weight=positive, **settings(is_exact=True)))
    found = [node for node in found if weights[node] > 0]
    return found, sum(weights[node] for node in found)


def max_clique(G: Any) -> set[Any]:
    return set(chosen(clique(converted(G), **settings())))


def large_clique_size(G: Any) -> int:
    return len(max_clique(G))


def maximum_independent_set(G: Any) -> set[Any]:
    return set(chosen(independent_set(converted(G), **settings())))


def clique_removal(G: Any) -> tuple[set[Any], list[set[Any]]]:
    graph = converted(G)
    cover = chosen(color(graph, complement=True, **settings()))
    return set(chosen(independent_set(graph, **settings()))), [set(members) for members in cover]


def min_weighted_vertex_cover(G: Any, weight: Any = None) -> set[Any]:
    weights = None if weight is None else dict(G.nodes(data=weight, default=1))
    # networkx promises at most twice the least weight, which a search that starts from its answer keeps.
    start = sys.modules["networkx"].approximation.min_weighted_vertex_cover(G, weight, backend="networkx")
    negative = {node for node, value in (weights or {}).items() if value < 0}
    weights = weights and weights | dict.fromkeys(negative, 0)
    graph = converted(G, keep_loops=True)
    return negative.union(chosen(vertex_cover(graph, weight=weights, initial=start | negative, **settings())))
