"""Constraints, in the caller's nodes and colors."""

import io
import random
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import assignments, colorings, hard_graph, is_proper, random_graph, random_weights, with_mixed_nodes

import chromaclique as cc

STEPS = {"max_steps": 20_000, "threads": 1}
EXAMS = {"Ada": ["Art", "Law"], "Ken": ["Art", "Law", "Zen"], "Lin": ["Art"], "Max": ["Art", "Zen"]}


@pytest.mark.parametrize("seed", range(12))
def test_lists_and_capacities_agree_with_brute_force(seed):
    generator, graph = random.Random(seed), with_mixed_nodes(random_graph(6, 0.4, seed))
    palette, sizes = ["Mon", ("Tue", "am"), 0], random_weights(graph, seed)
    fixed, allowed, forbidden = generator.sample(list(graph), 3)
    constraints = {
        "fixed": {fixed: palette[1]},
        "allowed": {allowed: set(generator.sample(palette, 2))},
        "forbidden": {forbidden: generator.choice(palette)},
        "capacity": {"Mon": 15},
    }

    def heaviest_load(colors):
        loads = Counter()
        for node, color in colors.items():
            loads[color] += sizes[node]
        is_listed = colors[fixed] == palette[1] and colors[allowed] in constraints["allowed"][allowed]
        is_valid = is_listed and colors[forbidden] != constraints["forbidden"][forbidden] and loads["Mon"] <= 15
        return max(loads.values()) if is_valid else None

    named = ({node: palette[color] for node, color in colors.items()} for colors in colorings(graph, 3))
    least = min(filter(None, map(heaviest_load, named)), default=None)
    constraints.update(palette=palette, sizes=sizes, minimize="load")
    result = cc.color(graph, **constraints, **STEPS)
    assert result.value == least
    if least is None:
        assert (result.status, result.solution, result.colors) == ("infeasible", None, None) and result.reason
    else:
        assert is_proper(graph, result.colors) and heaviest_load(result.colors) == least == max(result.loads)
        assert cc.verify("color", graph, result.colors, **constraints) == least


def test_numbered_colors_count_from_0():
    path = nx.path_graph("abcd")
    result = cc.color(path, fixed={"a": 0, "d": 0})
    assert (result.value, result.colors["a"], result.colors["d"]) == (3, 0, 0)
    assert cc.color(path, colors=5, fixed=pd.Series({"b": 4})).colors["b"] == 4
    assert cc.color(path, colors=2, capacity=[1, 3], **STEPS).status == "infeasible"
    with pytest.raises(cc.InvalidSolution, match="a may not have color 0"):
        cc.verify("color", path, dict(zip("abcd", [0, 1, 0, 1], strict=True)), fixed={"a": 7})


def test_no_coloring_is_a_status_with_a_reason():
    result = cc.color(nx.complete_graph(["Art", "Law", "Zen"]), colors=2)
    assert (result.status, result.value, result.optimal) == ("infeasible", None, False)
    assert all(exam in result.reason for exam in ("Art", "Law", "Zen"))
    assert "infeasible" in repr(result) and "Law" in result._repr_html_()
    result = cc.color(hard_graph(100), colors=14, max_steps=100)
    assert (result.status, result.stopped_by, result.solution) == ("unknown", "steps", None)


def test_groups_give_sizes_and_conflicts():
    exams = cc.Graph.from_groups(EXAMS)
    result = cc.color(exams, colors=3, sizes="groups", minimize="load", fixed={"Art": 2}, **STEPS)
    assert (result.value, result.loads) == (4, [2, 2, 4])
    result = cc.color(exams, colors=2, minimize="conflicts", **STEPS)
    assert (result.value, result.conflicts) == (1, [("Law", "Zen", 1)])


def test_edge_weights_come_from_each_kind_of_input():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, random_weights(graph.edges, 1), "weight")
    triples = list(graph.edges(data="weight"))
    least = min(sum(w for a, b, w in triples if colors[a] == colors[b]) for colors in assignments(graph, 2))
    text = "from,to,weight\n" + "".join(f"{a},{b},{w}\n" for a, b, w in triples)
    inputs = [
        (graph, "weight"),
        (igraph.Graph.from_networkx(graph), "weight"),
        (nx.to_pandas_edgelist(graph), "weight"),
        (nx.to_scipy_sparse_array(graph), True),
        (nx.to_numpy_array(graph), True),
        (triples, True),
        (np.array(triples), True),
        (io.StringIO(text), None),
    ]
    for data, edge_weight in inputs:
        result = cc.color(data, colors=2, minimize="conflicts", edge_weight=edge_weight, **STEPS)
        assert result.value == least == sum(weight for _, _, weight in result.conflicts)
    with pytest.warns(cc.InputWarning, match="ignored the edges' attribute 'weight'"):
        assert cc.color(graph, colors=2, minimize="conflicts", **STEPS).value == 4
    with pytest.raises(ValueError, match="not symmetric"):
        cc.Graph.from_matrix([[0, 1], [2, 0]], edge_weight=True)


def test_edges_are_colored_under_their_own_names():
    games = nx.complete_graph("abcd")
    result = cc.color(games, edges=True, fixed={("b", "a"): 2}, **STEPS)
    assert result.value == 3 and result.colors["a", "b"] == 2
    assert is_proper(nx.line_graph(games), result.colors)
    assert cc.verify("color", games, result, edges=True) == 3

    triple = nx.MultiGraph([(a, b, key, {}) for a, b in ("ab", "bc", "ca") for key in "xyz"])
    result = cc.color(triple, edges=True, **STEPS)
    assert result.value == 9 and result.colors.keys() == set(triple.edges)
    assert cc.color([(1, 2), (2, 1)], edges=True).colors.keys() == {(1, 2, 0), (2, 1, 1)}


def test_distance_2_is_a_coloring_of_the_square():
    cycle = nx.cycle_graph(7)
    result = cc.color(cycle, distance=2)
    assert result.value == 4 and is_proper(nx.power(cycle, 2), result.colors)


@pytest.mark.parametrize(
    "constraints, error, fault",
    [
        ({"fixed": {"Mathz": 0}}, ValueError, "'Mathz', which is no node.*did you mean 'Maths'"),
        ({"fixed": {"Art": 3}, "colors": 3}, ValueError, "3 colors, counted from 0"),
        ({"fixed": {"Art": -1}}, ValueError, "at least 0"),
        ({"fixed": {"Art": "Mon"}}, ValueError, "without palette="),
        ({"fixed": {"Art": "Sun"}, "palette": ["Mon"]}, ValueError, "'Sun', which is no color"),
        ({"fixed": [("Art", 0)]}, TypeError, "mapping"),
        ({"allowed": {"Art": []}}, ValueError, "no color for node 'Art'"),
        ({"palette": ["Mon", "Mon"]}, ValueError, "twice"),
        ({"palette": []}, ValueError, "no colors"),
        ({"palette": "Mon"}, TypeError, "sequence"),
        ({"colors": 2, "capacity": [1]}, ValueError, "one entry for each"),
        ({"sizes": "groups", "capacity": 3}, ValueError, "group"),
        ({"sizes": {"Art": -1, "Maths": 1}, "capacity": 3}, ValueError, "negative"),
        ({"minimize": "load"}, ValueError, "colors"),
        ({"minimize": "clashes"}, ValueError, "colors, load, conflicts"),
        ({"distance": 3}, ValueError, "at most 2"),
        ({"weight": "score"}, TypeError, "did you mean 'edge_weight'"),
    ],
)
def test_a_wrong_constraint_is_an_error(constraints, error, fault):
    with pytest.raises(error, match=fault):
        cc.color([("Art", "Maths")], **constraints)
