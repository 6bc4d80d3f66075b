"""The list of maximal cliques, against networkx's."""

import itertools
from collections import Counter

import networkx as nx
import pytest
from graphs import random_graph, random_weights, with_mixed_nodes

import chromaclique as cc

GRAPH = with_mixed_nodes(random_graph(45, 0.5, 1))
ALL = list(nx.find_cliques(GRAPH))


def counted(cliques):
    return Counter(map(frozenset, cliques))


def test_every_clique_comes_once():
    cliques = cc.cliques(GRAPH)
    first = next(cliques)
    assert (cliques.complete, cliques.stopped_by, cliques.count) == (False, "running", 1)
    assert counted([first, *cliques]) == counted(ALL)
    assert (cliques.complete, cliques.count, list(cliques)) == (True, len(ALL), [])
    assert cc.count_cliques(GRAPH) == cc.CliqueCount(len(ALL), Counter(map(len, ALL)), True, "finished")
    assert counted(cc.cliques(GRAPH, complement=True)) == counted(nx.find_cliques(nx.complement(GRAPH)))


def test_the_filters_choose_among_them():
    pair, largest, weights = ALL[0][:2], max(map(len, ALL)), random_weights(GRAPH, 1)
    assert counted(cc.cliques(GRAPH, min_size=6)) == counted(each for each in ALL if len(each) >= 6)
    assert counted(cc.cliques(GRAPH, containing=pair)) == counted(each for each in ALL if set(pair) <= set(each))
    assert counted(cc.cliques(GRAPH, maximum=True)) == counted(each for each in ALL if len(each) == largest)
    totals = [
        [sum(map(weights.get, each)) for each in some] for some in (cc.cliques(GRAPH, top=5, weight=weights), ALL)
    ]
    assert totals[0] == sorted(totals[1], reverse=True)[:5]


def test_a_limit_equal_to_the_count_is_still_complete():
    for limit, stopped_by in ((len(ALL), "finished"), (len(ALL) - 1, "limit")):
        cliques = cc.cliques(GRAPH, limit=limit)
        assert (len(list(cliques)), cliques.stopped_by) == (limit, stopped_by)
        assert cliques.complete == cc.count_cliques(GRAPH, limit=limit).complete == (limit == len(ALL))


def test_loops_isolated_nodes_zero_weights_and_the_empty_graph():
    with pytest.warns(cc.InputWarning, match="self loop"):
        assert sorted(cc.cliques([(0, 1), (1, 1)], nodes=range(3))) == [[0, 1], [2]]
    assert sorted(cc.cliques([(0, 1), (1, 2)], weight=[0, 0, 0], maximum=True)) == [[0, 1], [1, 2]]
    cliques = cc.cliques(nx.Graph())
    assert list(cliques) == [] and cliques.complete


def test_an_endless_list_is_streamed():
    graph = nx.complete_multipartite_graph(*[3] * 40)
    assert {len(each) for each in itertools.islice(cc.cliques(graph), 1000)} == {40}
    assert cc.count_cliques(graph, time_limit=0.05).stopped_by == "time"


@pytest.mark.parametrize(
    "options, error, fault",
    [
        ({"minsize": 3}, TypeError, "did you mean 'min_size'"),
        ({"containing": ["nobody"]}, ValueError, "no node"),
        ({"containing": "0"}, TypeError, "collection"),
        ({"top": 2, "maximum": True}, ValueError, "together"),
        ({"weight": lambda node: 1}, ValueError, "only with"),
    ],
)
def test_a_wrong_option_is_an_error_before_the_first_clique(options, error, fault):
    with pytest.raises(error, match=fault):
        cc.cliques(GRAPH, **options)
