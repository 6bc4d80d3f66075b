"""Each problem, against brute force."""

import itertools
import json
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import (
    colorings,
    hard_graph,
    is_clique,
    is_independent,
    is_proper,
    random_graph,
    random_weights,
    subsets,
    with_mixed_nodes,
)

import chromaclique as cc

STEPS = {"max_steps": 5000, "threads": 1}


@pytest.mark.parametrize("seed", range(6))
def test_sets_of_nodes_are_the_best(seed):
    graph = with_mixed_nodes(random_graph(9, 0.5, seed))
    weights = random_weights(graph, seed) if seed % 2 else None

    def weight(nodes):
        return sum(weights[node] if weights else 1 for node in nodes)

    rules = [
        (cc.clique, max, lambda nodes: is_clique(graph, nodes)),
        (cc.independent_set, max, lambda nodes: is_independent(graph, nodes)),
        (cc.vertex_cover, min, lambda nodes: is_independent(graph, set(graph) - set(nodes))),
    ]
    for solve, best, is_valid in rules:
        result = solve(graph, weight=weights)
        assert set(result.solution) <= set(graph) and is_valid(result.solution)
        assert weight(result.solution) == result.value == best(map(weight, filter(is_valid, subsets(graph))))
        assert (result.optimal, result.bound, result.colors) == (True, result.value, None)
        assert cc.verify(solve.__name__, graph, result, weight=weights) == result.value
    assert cc.clique(graph, complement=True).value == cc.independent_set(graph).value


@pytest.mark.parametrize("seed", range(3))
def test_colorings_are_the_best(seed):
    graph = with_mixed_nodes(random_graph(6, 0.5, seed))
    result = cc.color(graph)
    assert is_proper(graph, result.colors) and set(result.colors.values()) == set(range(result.value))
    assert result.optimal and not any(colorings(graph, result.value - 1))
    assert all(result.colors[node] == color for color, members in enumerate(result.solution) for node in members)

    result = cc.sum_color(graph, **STEPS)
    least = min(sum(colors.values()) for colors in colorings(graph, 4))
    assert is_proper(graph, result.colors) and sum(result.colors.values()) == least == result.value - len(graph)


def test_set_packing_is_the_best():
    generator = random.Random(1)
    sets = {("bid", place): set(generator.sample([1, "1", 2, (3, 4), "a", "b"], 2)) for place in range(8)}
    weights = random_weights(sets, 1)
    packings = (names for names in subsets(sets) if len(set().union(*map(sets.get, names))) == 2 * len(names))
    result = cc.set_packing(sets, weight=weights)
    assert result.value == sum(map(weights.get, result.solution)) == max(sum(map(weights.get, p)) for p in packings)
    assert cc.set_packing([[1], ["1"], [1, "1"]]).solution == [0, 1]
    bids = pd.DataFrame({"bid": list("xxyz"), "item": ["lamp", "desk", "lamp", "desk"]})
    assert cc.set_packing(bids, group_by="bid").solution == ["y", "z"]


def test_diversity_is_the_best_from_points_and_from_distances(tmp_path):
    points = np.random.default_rng(1).random((8, 3))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    best = max(itertools.combinations(range(8), 3), key=lambda chosen: distances[np.ix_(chosen, chosen)].sum())
    for data in (points, points.tolist(), distances, distances.astype(np.float32)):
        result = cc.diversity(data, 3, **STEPS)
        assert result.solution == list(best)
        assert result.value == pytest.approx(distances[np.ix_(best, best)].sum() / 2)
    names = list("abcdefgh")
    pd.DataFrame(points, names, list("xyz")).rename_axis("name").to_csv(tmp_path / "points.csv")
    shuffled = pd.DataFrame(distances, names, names)[names[::-1]]
    for data in (pd.DataFrame(points, names), dict(zip(names, points, strict=True)), shuffled):
        assert cc.diversity(data, 3, **STEPS).solution == [names[place] for place in best]
    with pytest.warns(cc.InputWarning, match="Euclidean"):
        assert cc.diversity(tmp_path / "points.csv", 3, **STEPS).solution == [names[place] for place in best]
    assert cc.verify("diversity", [(0, 0), (1, 2), (9, 9)], [0, 1], metric="manhattan") == 3


@pytest.mark.parametrize(
    "data, size, fault",
    [
        ([[0, 1], [2, 0]], 1, "differs from"),
        (np.ones((3, 3)), 2, "is not 0: give metric="),
        (np.array([[0, 1, math.nan]]), 1, r"\[0, 2\].*finite"),
        ([[0, 1], [2]], 1, "row 1"),
        (np.ones(3), 2, "shape"),
        ([[0], [1]], 3, "cannot choose 3"),
        ([[0], [1]], None, "give size"),
    ],
)
def test_doubtful_distances_are_refused(data, size, fault):
    with pytest.raises(ValueError, match=fault):
        cc.diversity(data, size)


@pytest.mark.parametrize("kind", [float, np.float32, np.float64, Decimal, Fraction])
def test_decimal_weights_add_up_exactly(kind):
    assert cc.clique([(0, 1)], weight=[kind("0.1"), kind("0.2")]).value == 0.3


def test_whole_weights_stay_whole():
    for weights in ([np.int8(100), np.uint64(2**63 + 1)], [True, 2**64 - 1], np.array([3, 4]), pd.Series([3, 4])):
        value = cc.clique([(0, 1)], weight=weights).value
        assert type(value) is int and value == sum(map(int, weights))


def test_the_empty_graph_has_empty_answers():
    for solve in (cc.clique, cc.independent_set, cc.vertex_cover, cc.color, cc.sum_color):
        for graph in (nx.Graph(), [], np.zeros((0, 0))):
            result = solve(graph)
            assert (result.value, result.solution, result.optimal) == (0, [], True)


def test_loops_are_dropped_with_a_warning_or_kept():
    with pytest.warns(cc.InputWarning, match="1 self loop") as caught:
        assert cc.vertex_cover([("a", "a")]).solution == []
    assert [warning.filename for warning in caught] == [__file__]
    assert cc.vertex_cover([("a", "a")], keep_loops=True).solution == ["a"]


def test_a_step_limit_repeats_and_a_seed_differs():
    graph = cc.Graph(hard_graph(100))
    first, again, other = (cc.color(graph, max_steps=2e4, threads=2, seed=seed) for seed in (1, 1, 2))
    assert first.solution == again.solution != other.solution
    assert (first.stopped_by, first.status) == ("steps", "feasible") and first.bound < first.value


def test_the_options_reach_the_search():
    options = {"strategy": "amts", "param": {"amts.depth": 50}, "cooperation": False, "simd": "portable"}
    result = cc.clique(hard_graph(60), target=5, time_limit="2m", seed=np.int64(7), threads=1, **options)
    assert result.value >= 5 and result.stopped_by == "target"
    found = json.loads(result.to_json())
    assert (found["seed"], found["threads"], found["simd"], found["solution"]) == (7, 1, "portable", result.solution)
    expected = {"strategies": ["amts"], "params": {"amts.depth": 50}, "cooperation": False, "time_limit": 120}
    assert expected.items() <= found["options"].items()


def test_a_search_starts_from_a_solution_or_a_checkpoint(tmp_path):
    graph, file = with_mixed_nodes(hard_graph(100)), tmp_path / "search.json"
    good = cc.color(graph, max_steps=20_000, threads=1, checkpoint=file)
    assert cc.color(graph, max_steps=0).value > good.value
    for initial in (good, good.solution, good.colors):
        assert cc.color(graph, max_steps=0, initial=initial).value == good.value
    resumed = cc.color(graph, max_steps=0, checkpoint=file)
    assert (resumed.value, resumed.details["checkpoint"]["runs"]) == (good.value, 2)


def test_verify_names_the_violation_in_the_callers_nodes():
    path = nx.path_graph(["x", ("y", 1), "z"])
    assert cc.verify("color", path, nx.greedy_color(path)) == cc.verify("color", path, [5, 9, 5]) == 2
    assert cc.verify("sum_color", path, {"x": 0, ("y", 1): 2, "z": 0}) == 5
    faults = [
        ("clique", ["x", "z"], "x and z are not adjacent"),
        ("clique", ["w"], "'w', which is no node"),
        ("vertex-cover", ["x"], r"\('y', 1\).* and z"),
        ("color", {"x": 0, ("y", 1): 1}, "z has no color"),
    ]
    for problem, solution, fault in faults:
        with pytest.raises(cc.InvalidSolution, match=fault):
            cc.verify(problem, path, solution)


@pytest.mark.parametrize(
    "options, error, fault",
    [
        ({"timelimit": 1}, TypeError, "did you mean 'time_limit'"),
        ({"colors": 3}, TypeError, "unexpected keyword"),
        ({"sheet": "One"}, TypeError, "does not apply to an edge list"),
        ({"time_limit": -1}, ValueError, "at least 0"),
        ({"time_limit": math.nan}, ValueError, "at least 0"),
        ({"time_limit": "soon"}, ValueError, "a time such as"),
        ({"threads": 0}, ValueError, "at least 1"),
        ({"threads": 10**6}, ValueError, "threads"),
        ({"seed": 1.5}, TypeError, "whole number"),
        ({"seed": 2**64}, ValueError, "at most"),
        ({"target": "big"}, TypeError, "must be a number"),
        ({"complement": "no"}, TypeError, "True or False"),
        ({"strategy": "best"}, ValueError, "no strategy `best`"),
        ({"simd": "mmx"}, ValueError, "auto, portable"),
        ({"callback": 3}, TypeError, "function"),
        ({"checkpoint_interval": 3}, ValueError, "needs checkpoint"),
        ({"initial": ["a", "c"]}, ValueError, "a and c are not adjacent"),
        ({"weight": "score"}, ValueError, "this input has none"),
        ({"weight": [1, 2, 3]}, ValueError, "no order"),
        ({"weight": {"a": 1, "b": 1}}, ValueError, "nothing for node 'c'"),
        ({"weight": dict.fromkeys("abcd", 1)}, ValueError, "'d', which is no node.*nodes="),
        ({"weight": dict.fromkeys("abc", math.nan)}, ValueError, "weight of node 'a' must be finite"),
        ({"weight": dict.fromkeys("abc", "1")}, TypeError, "weight of node 'a' must be a number"),
        ({"weight": dict.fromkeys("abc", 10**30)}, ValueError, "64 bits"),
    ],
)
def test_a_wrong_option_is_an_error_of_the_usual_type(options, error, fault):
    with pytest.raises(error, match=fault):
        cc.clique([("a", "b"), ("b", "c")], **options)
