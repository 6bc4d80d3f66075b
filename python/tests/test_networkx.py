"""The backend for networkx."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from _chromaclique_backend_info import describe
from graphs import is_clique, is_independent, random_graph, random_weights, with_mixed_nodes

OURS = {"backend": "chromaclique"}
pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs are saved")


def test_networkx_passes_its_own_tests_with_the_backend(tmp_path):
    folder = Path(nx.__file__).parent / "algorithms"
    files = [folder / "tests" / name for name in ("test_clique.py", "test_max_weight_clique.py")]
    files += [folder / "approximation" / "tests" / name for name in ("test_clique.py", "test_vertex_cover.py")]
    (tmp_path / "pytest.ini").touch()
    settings = ["-c", tmp_path / "pytest.ini", "--confcutdir", folder.parent, "-p", "no:cacheprovider"]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-rPfx", "--log-level=DEBUG", *settings, *files],
        env=os.environ | {"NETWORKX_TEST_BACKEND": "chromaclique", "NETWORKX_FALLBACK_TO_NX": "True"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0 and "xfailed" not in run.stdout, run.stdout[-3000:] + run.stderr
    for name in describe()["functions"]:
        assert f"Using backend 'chromaclique' for call to '{name}'" in run.stdout


@pytest.mark.parametrize("seed", range(3))
def test_the_answers_are_networkxs_or_better(seed):
    graph = with_mixed_nodes(random_graph(30, 0.4, seed))
    weights = {node: weight - 3 for node, weight in random_weights(graph, seed).items()}
    nx.set_node_attributes(graph, weights, "weight")
    graph.add_edge(0, 0)
    approximation = nx.approximation

    clique, weight = nx.max_weight_clique(graph, **OURS)
    assert is_clique(graph, clique) and weight == sum(map(weights.get, clique)) == nx.max_weight_clique(graph)[1]
    cliques = list(nx.find_cliques(graph))
    assert set(map(frozenset, nx.find_cliques(graph, **OURS))) == set(map(frozenset, cliques))
    assert len(approximation.max_clique(graph, **OURS)) == max(map(len, cliques))

    independent, parts = approximation.clique_removal(graph, **OURS)
    assert is_independent(graph, independent) and all(is_clique(graph, part) for part in parts)
    assert set().union(*parts) == set(graph) and sum(map(len, parts)) == len(graph)
    assert len(independent) == nx.max_weight_clique(nx.complement(graph), None)[1]

    ours, theirs = (approximation.min_weighted_vertex_cover(graph, "weight", **choice) for choice in (OURS, {}))
    assert all(a in ours or b in ours for a, b in graph.edges)
    assert sum(map(weights.get, ours)) <= sum(map(weights.get, theirs))


def test_the_configuration_chooses_the_backend_and_its_time():
    graph = random_graph(40, 0.5, 1)
    largest = max(map(len, nx.find_cliques(graph)))
    assert len(nx.approximation.max_clique(graph)) < largest
    with nx.config(backend_priority=["chromaclique"]):
        assert len(nx.approximation.max_clique(graph)) == largest
        with nx.config.backends.chromaclique(time_limit=-1), pytest.raises(ValueError, match="time_limit"):
            nx.approximation.max_clique(graph)
