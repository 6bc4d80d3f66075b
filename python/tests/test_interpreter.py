"""Signals, callbacks, threads, forks, pickles and notebooks."""

import io
import multiprocessing
import os
import pickle
import signal
import threading
from html.parser import HTMLParser

import networkx as nx
import pytest
from graphs import hard_graph, is_proper, random_graph, with_mixed_nodes

import chromaclique as cc

# A small graph is searched on the calling thread, and a large one beside it. No search of either ends by itself.
both_sizes = pytest.mark.parametrize("graph", [hard_graph(150), hard_graph(300)], ids=["small", "large"])
ENDLESS = {"time_limit": None}


def interrupt():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture(autouse=True)
def usual_handler():
    """A shell starts its background jobs with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@both_sizes
def test_ctrl_c_keeps_the_best_answer_and_the_interpreter(graph):
    timer, values = threading.Timer(0.2, interrupt), []

    def note(result):
        if not values:
            timer.start()
        values.append(result.value)

    with pytest.raises(KeyboardInterrupt) as caught:
        cc.color(graph, callback=note, **ENDLESS)
    result = caught.value.result
    assert result.stopped_by == "signal" and is_proper(graph, result.colors) and result.value <= min(values)
    assert cc.color(nx.cycle_graph(5)).value == 3


def test_ctrl_c_before_the_search_has_no_result():
    def edges():
        interrupt()
        yield from ()

    with pytest.raises(KeyboardInterrupt) as caught:
        cc.clique(edges())
    assert caught.value.result is None


def test_ctrl_c_ends_a_count():
    graph = cc.Graph(nx.complete_multipartite_graph(*[3] * 40))
    threading.Timer(0.3, interrupt).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        cc.count_cliques(graph)
    assert (caught.value.result.complete, caught.value.result.stopped_by) == (False, "signal")


@both_sizes
def test_a_callback_sees_valid_answers_on_its_own_thread_and_can_stop(graph):
    seen = []

    def note(result):
        assert is_proper(graph, result.colors) and threading.current_thread() is threading.main_thread()
        seen.append(result.value)
        return len(seen) >= 2

    result = cc.color(graph, callback=note, **ENDLESS)
    assert seen[0] > seen[1] >= result.value


@both_sizes
def test_a_callbacks_exception_propagates(graph):
    calls = []

    def fail(result):
        calls.append(result)
        raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        cc.color(graph, callback=fail, **ENDLESS)
    assert len(calls) == 1


@both_sizes
def test_another_thread_runs_meanwhile_and_can_cancel(graph):
    converted, event = cc.Graph(graph), threading.Event()
    threading.Timer(0.1, event.set).start()
    assert cc.color(converted, cancel=event, **ENDLESS).stopped_by == "signal"


def solve_on_two_threads(graph):
    return cc.color(graph, max_steps=20_000, threads=2)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_solves_after_its_parent():
    graph = cc.Graph(with_mixed_nodes(hard_graph(100)))
    own = solve_on_two_threads(graph)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_on_two_threads, [graph]).get(120).solution == own.solution


@pytest.mark.parametrize(
    "graph, solve, options",
    [
        (cc.Graph(with_mixed_nodes(random_graph(9, 0.5, 1)), weight=[0.1 * n for n in range(9)]), cc.clique, {}),
        (cc.Graph([("a", "a"), ("b", "c")], keep_loops=True), cc.vertex_cover, {}),
        (cc.Graph(nx.MultiGraph([(1, 2, "x", {}), (1, 2, "y", {})])), cc.color, {"edges": True}),
        (cc.Graph([(1, 2, 0.5), (2, 1, 2)], edge_weight=True), cc.color, {"colors": 1, "minimize": "conflicts"}),
        (cc.Graph.from_groups([[1, 2], [1, 2], [1]]), cc.color, {"colors": 2, "minimize": "load", "sizes": "groups"}),
        (cc.read(io.StringIO("p edge 3 1\nn 1 1\nn 2 1\nn 3 9\ne 1 2\n")), cc.clique, {}),
        (cc.Graph([(1, 2)]), cc.color, {"palette": ["Mon"]}),
    ],
)
def test_graphs_and_results_are_pickled_whole(graph, solve, options):
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.nodes, copy.edges) == (graph.nodes, graph.edges)
    result, other = (solve(each, max_steps=1000, threads=1, **options) for each in (graph, copy))
    other = pickle.loads(pickle.dumps(other))
    for field in ("status", "value", "solution", "colors", "conflicts", "reason", "warnings"):
        assert getattr(other, field) == getattr(result, field)


def test_a_notebook_shows_nodes_and_colors_as_text():
    class Page(HTMLParser):
        def __init__(self, html):
            super().__init__()
            self.tags, self.text = set(), ""
            self.feed(html)

        def handle_starttag(self, tag, attributes):
            self.tags.add(tag)

        def handle_data(self, data):
            self.text += data

    edge = [("<script>alert(1)</script>", "a&amp;b")]
    for result in (cc.clique(edge), cc.color(edge, palette=["<b>", "<i>"]), cc.color(edge, colors=1)):
        page = Page(result._repr_html_())
        assert page.tags == {"table", "tr", "th", "td"} and all(node in page.text for node in edge[0])
    large = cc.independent_set(nx.empty_graph(5000))
    assert len(large._repr_html_()) < 2000 and len(repr(large)) < 200
