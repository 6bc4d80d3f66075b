#!/usr/bin/env python3
"""Runs the Python package beside networkx, igraph, rustworkx and gcol on the same seeded graphs, and prints Markdown.

    pip install . networkx igraph rustworkx gcol scipy
    scripts/compare_python.py

It takes about two minutes. The searches have step limits and one thread, so the values are the same on every machine.
The times are processor time. Ours include the conversion, and the others get graphs of their own kind.
"""

import argparse
import itertools
import random
import statistics
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import gcol
import igraph
import networkx as nx
import numpy as np
import rustworkx
import scipy.sparse

import chromaclique as cc

LIBRARIES = ["chromaclique", "networkx", "igraph", "rustworkx", "gcol"]
COLORING_STEPS = 3_000_000
SET_STEPS = 1_000_000
# gcol's moves are written in Python, so that these take longer than all of ours.
GCOL_STEPS = 10_000


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    began = time.process_time()
    return call(), time.process_time() - began


def row(title: str, calls: Mapping[str, Callable[[], Any]], value: Callable[[Any], object]) -> None:
    """`value` checks an answer, outside the time."""
    cells = dict.fromkeys(LIBRARIES, "")
    for library, call in calls.items():
        random.seed(1)
        answer, seconds = timed(call)
        cells[library] = f"{value(answer):,} ({seconds:.{1 if seconds >= 1 else 2 if seconds >= 0.01 else 3}f} s)"
    print(f"| {title} | {' | '.join(cells.values())} |", flush=True)


def pauli_graph(count: int, qubits: int) -> Any:
    """Random Pauli operators, with an edge between two that do not commute."""
    codes = random.Random(1).sample(range(1, 4**qubits), count)
    operators = [divmod(code, 2**qubits) for code in codes]
    graph = nx.empty_graph(count)
    for (a, (ax, az)), (b, (bx, bz)) in itertools.combinations(enumerate(operators), 2):
        if ((ax & bz) ^ (az & bx)).bit_count() % 2:
            graph.add_edge(a, b)
    return graph


def in_igraph(graph: Any) -> Any:
    return igraph.Graph(len(graph), list(graph.edges))


def colors(name: str, graph: Any) -> None:
    for_igraph, for_rustworkx = in_igraph(graph), rustworkx.PyGraph()
    for_rustworkx.add_nodes_from(list(graph))
    for_rustworkx.add_edges_from_no_data(list(graph.edges))
    saturation = rustworkx.ColoringStrategy.Saturation
    calls = {
        "chromaclique": lambda: cc.color(graph, max_steps=COLORING_STEPS, threads=1),
        "networkx": lambda: nx.greedy_color(graph, "DSATUR"),
        "igraph": lambda: for_igraph.vertex_coloring_greedy("dsatur"),
        "rustworkx": lambda: rustworkx.graph_greedy_color(for_rustworkx, strategy=saturation),
        "gcol": lambda: gcol.node_coloring(graph, opt_alg=2, it_limit=GCOL_STEPS),
    }
    row(f"Colors of {name}", calls, lambda answer: cc.verify("color", graph, answer))


def clique(name: str, graph: Any) -> None:
    for_igraph = in_igraph(graph)
    calls = {
        "chromaclique": lambda: cc.clique(graph, time_limit=None, threads=1),
        "networkx": lambda: nx.max_weight_clique(graph, None)[0],
        "igraph": lambda: for_igraph.largest_cliques()[0],
    }
    row(f"Proved clique of {name}", calls, lambda answer: cc.verify("clique", graph, answer))


def independent_set(name: str, graph: Any) -> None:
    calls = {
        "chromaclique": lambda: cc.independent_set(graph, max_steps=SET_STEPS, threads=1),
        "networkx": lambda: nx.approximation.maximum_independent_set(graph),
        "gcol": lambda: gcol.max_independent_set(graph, it_limit=GCOL_STEPS),
    }
    row(f"Independent set of {name}", calls, lambda answer: cc.verify("independent_set", graph, answer))


def maximal_cliques(name: str, graph: Any) -> None:
    def count(cliques: Iterable[object]) -> int:
        return sum(1 for _ in cliques)

    for_igraph = in_igraph(graph)
    calls = {
        "chromaclique": lambda: count(cc.cliques(graph, threads=1)),
        "networkx": lambda: count(nx.find_cliques(graph)),
        "igraph": lambda: count(for_igraph.maximal_cliques()),
    }
    row(f"Maximal cliques of {name}", calls, int)


def table() -> None:
    def gnp(order: int, density: float) -> tuple[str, Any]:
        return f"G({order}, {density})", nx.gnp_random_graph(order, density, seed=1)

    print(f"| | {' | '.join(LIBRARIES)} |\n| --- |{' ---: |' * len(LIBRARIES)}")
    colors(*gnp(250, 0.5))
    colors(*gnp(500, 0.5))
    colors(*gnp(1000, 0.1))
    colors("400 Pauli operators", pauli_graph(400, 6))
    clique(*gnp(300, 0.5))
    independent_set(*gnp(400, 0.1))
    maximal_cliques(*gnp(200, 0.5))


def overheads() -> None:
    graphs = [in_igraph(nx.gnp_random_graph(50, 0.5, seed=seed)) for seed in range(200)]
    calls: dict[str, Callable[[], list[Any]]] = {
        "chromaclique": lambda: [cc.clique(graph).value for graph in graphs],
        "igraph": lambda: [graph.clique_number() for graph in graphs],
    }
    rounds = [{library: timed(call) for library, call in calls.items()} for _ in range(7)]
    assert rounds[0]["chromaclique"][0] == rounds[0]["igraph"][0]
    for library in calls:
        seconds = statistics.median(each[library][1] for each in rounds) / len(graphs)
        print(f"The maximum clique of an igraph G(50, 0.5), by {library}: {seconds * 1000:.2f} ms")

    order, edges = 1_000_000, 5_000_000
    ends = np.random.default_rng(1).integers(order, size=(2, edges), dtype=np.int32)
    ends = ends[:, ends[0] != ends[1]]
    matrix = scipy.sparse.csr_array((np.ones(ends.shape[1], dtype=bool), tuple(ends)), shape=(order, order))
    matrix = (matrix + matrix.T).astype(float)
    seconds = statistics.median(timed(lambda: cc.Graph(matrix))[1] for _ in range(3))
    print(f"Taking a CSR matrix with {order:,} rows and {matrix.nnz:,} entries: {seconds:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", choices=["table", "overheads"])
    only = parser.parse_args().only
    for part in (table, overheads):
        if only in (None, part.__name__):
            part()


if __name__ == "__main__":
    main()
