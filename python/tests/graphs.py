"""Seeded graphs, and answers by brute force."""

import itertools
import random

import networkx as nx


def random_graph(order, density, seed):
    return nx.gnp_random_graph(order, density, seed=seed)


def hard_graph(order=200):
    """No search proves its coloring optimal."""
    return random_graph(order, 0.5, 1)


def with_mixed_nodes(graph):
    """Its nodes cannot be sorted, and some are written alike."""
    kinds = [lambda n: n, lambda n: str(n - 1), lambda n: (n, "x"), lambda n: frozenset([n]), lambda n: n + 0.5]
    return nx.relabel_nodes(graph, {node: kinds[node % len(kinds)](node) for node in graph})


def random_weights(graph, seed):
    generator = random.Random(seed)
    return {node: generator.randint(1, 20) for node in graph}


def subsets(items):
    items = list(items)
    return itertools.chain.from_iterable(itertools.combinations(items, size) for size in range(len(items) + 1))


def is_clique(graph, nodes):
    return all(graph.has_edge(a, b) for a, b in itertools.combinations(nodes, 2))


def is_independent(graph, nodes):
    return not any(graph.has_edge(a, b) for a, b in itertools.combinations(nodes, 2))


def assignments(graph, count):
    return (dict(zip(graph, colors, strict=True)) for colors in itertools.product(range(count), repeat=len(graph)))


def is_proper(graph, colors):
    return colors.keys() == set(graph) and all(colors[a] != colors[b] for a, b in graph.edges())


def colorings(graph, count):
    return (colors for colors in assignments(graph, count) if is_proper(graph, colors))


def edge_set(edges):
    return {frozenset(edge[:2]) for edge in edges}
