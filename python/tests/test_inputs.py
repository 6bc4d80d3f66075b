"""Every kind of input gives the same graph, or an error that says how to choose."""

import gzip
import io
import math

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.sparse as sp
from graphs import edge_set, random_graph

import chromaclique as cc

GRAPH = random_graph(12, 0.4, 3)
EDGES = list(GRAPH.edges)
MATRIX = nx.to_numpy_array(GRAPH)
NAMES = [f"n{node}" for node in GRAPH]
NAMED_EDGES = [(NAMES[a], NAMES[b]) for a, b in EDGES]


def in_rustworkx(edges, payloads):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(payloads)
    graph.add_edges_from([(*edge, None)[:3] for edge in edges])
    return graph


def unsorted_csr():
    rows = [np.flatnonzero(row)[::-1] for row in MATRIX]
    starts = np.cumsum([0, *map(len, rows)])
    return sp.csr_array((np.ones(starts[-1]), np.concatenate(rows), starts))


def without_diagonal():
    matrix = sp.csr_array(MATRIX + np.eye(12))
    matrix.setdiag(0)
    return matrix


@pytest.mark.parametrize(
    "data",
    [
        GRAPH,
        nx.MultiGraph(EDGES * 2),
        GRAPH.edges,
        nx.to_dict_of_lists(GRAPH),
        nx.to_dict_of_dicts(GRAPH),
        igraph.Graph(EDGES),
        in_rustworkx(EDGES, NAMES),
        EDGES,
        iter(EDGES),
        edge_set(EDGES),
        [list(edge) for edge in EDGES],
        np.array(EDGES),
        np.array(EDGES, dtype=np.uint8, order="F"),
        np.array(EDGES, dtype=float),
        MATRIX,
        MATRIX > 0,
        MATRIX.astype(">i2"),
        *(sp.csr_array(MATRIX).asformat(name) for name in ("csr", "csc", "coo", "lil", "dok", "dia")),
        sp.csr_matrix(MATRIX),
        sp.bsr_array(MATRIX, blocksize=(3, 3)),
        unsorted_csr(),
        without_diagonal(),
        pd.DataFrame(EDGES),
        pd.DataFrame(EDGES, dtype="Int64"),
        pd.DataFrame(MATRIX),
        io.StringIO("".join(f"{a} {b}\n" for a, b in EDGES)),
    ],
    ids=lambda data: type(data).__name__,
)
def test_numbered_inputs_give_one_graph(data):
    graph = cc.Graph(data)
    assert sorted(graph.nodes) == list(GRAPH) and {type(node) for node in graph.nodes} == {int}
    assert edge_set(graph.edges) == edge_set(EDGES) and graph.edge_count == len(EDGES)


@pytest.mark.parametrize(
    "data, options",
    [
        (igraph.Graph.TupleList(NAMED_EDGES), {}),
        (igraph.Graph(EDGES, vertex_attrs={"id": NAMES}), {"label": "id"}),
        (np.array(NAMED_EDGES), {}),
        (MATRIX, {"nodes": np.array(NAMES)}),
        (pd.DataFrame(MATRIX, NAMES, NAMES)[NAMES[::-1]], {}),
        (pd.DataFrame(NAMED_EDGES, dtype="category"), {}),
        (pd.DataFrame(NAMED_EDGES, columns=["x", "y"]).assign(note=1), {"columns": ["y", "x"]}),
    ],
)
def test_named_inputs_keep_their_names(data, options):
    graph = cc.Graph(data, **options)
    assert edge_set(graph.edges) == edge_set(NAMED_EDGES) and {type(node) for node in graph.nodes} == {str}


def test_a_conversion_leaves_its_input_alone():
    for matrix in (unsorted_csr(), without_diagonal()):
        before = matrix.indices.copy()
        cc.Graph(matrix)
        assert np.array_equal(matrix.indices, before)


def test_nodes_with_gaps_or_without_edges_are_kept():
    graph = in_rustworkx([(0, 3)], "abcd")
    graph.remove_node(1)
    assert (cc.Graph(graph).nodes, cc.clique(graph).solution) == ([0, 2, 3], [0, 3])
    for ends in ([3, 5], [-4, 10**15]):
        assert cc.Graph(np.array([ends])).edges == [tuple(ends)]
    assert cc.independent_set([("a", "b"), ("b", "c")], nodes=["d", "c", "b", "a"]).solution == ["d", "c", "a"]


def test_weights_come_from_each_librarys_attributes():
    scores, edges = [5, 1, 7], [(0, 1), (1, 2)]
    with_dicts = nx.Graph(edges)
    nx.set_node_attributes(with_dicts, dict(enumerate(scores)), "score")
    payloads = in_rustworkx(edges, [{"score": score} for score in scores])
    for graph in (with_dicts, igraph.Graph(edges, vertex_attrs={"score": scores}), payloads):
        assert cc.clique(graph, weight="score").value == 8
        with pytest.raises(ValueError, match="no attribute 'scroe'; did you mean 'score'"):
            cc.clique(graph, weight="scroe")
    assert cc.clique(in_rustworkx(edges, scores), weight=float).value == 8
    assert cc.clique(edges, weight=pd.Series(scores)[::-1]).solution == [1, 2]
    converted = cc.Graph(with_dicts, weight="score")
    assert [cc.clique(converted, weight=weight).value for weight in (False, [1, 1, 2], None)] == [2, 3, 8]


def test_an_attribute_called_weight_is_not_ignored_silently():
    graph = igraph.Graph([(0, 1)], vertex_attrs={"weight": [3, 4]})
    with pytest.warns(cc.InputWarning, match="ignored the nodes' attribute 'weight'"):
        assert cc.clique(graph).value == 2
    assert cc.clique(graph, weight=False).value == cc.color(graph).value == 2


def test_groups_come_from_lists_tables_and_matrices():
    groups = {"Ada": ["Art", "Law", "Logic"], "Ken": {"Logic", "Optics"}, "Lin": ("Zen",)}
    rows = pd.DataFrame([(who, exam) for who in groups for exam in groups[who]], columns=["student", "exam"])
    table = pd.crosstab(rows.student, rows.exam)
    graphs = [
        cc.Graph.from_groups(groups),
        cc.Graph.from_groups(rows.groupby("student").exam.agg(list)),
        cc.Graph(rows, group_by="student"),
        cc.Graph(table, group_by="row"),
        cc.Graph(table.T, group_by="column"),
        cc.Graph(sp.csr_array(table), group_by="row", nodes=table.columns),
        cc.Graph(table.to_numpy().T.tolist(), group_by="column", nodes=table.columns),
    ]
    for graph in graphs:
        assert graph.nodes == ["Art", "Law", "Logic", "Optics", "Zen"]
        assert graph.edges == [("Art", "Law"), ("Art", "Logic"), ("Law", "Logic"), ("Logic", "Optics")]
    with pytest.warns(cc.InputWarning, match="share no node: give group_by="):
        cc.Graph(rows)


def test_a_stored_zero_is_an_entry_of_a_jacobian():
    jacobian = sp.csr_array(([0.0, 1.0], ([0, 0], [0, 2])), shape=(1, 3))
    assert cc.Graph(jacobian, group_by="row").edges == [(0, 2)]


def test_asymmetry_is_found_wherever_it_is():
    for a, b in np.argwhere(~np.eye(12, dtype=bool)):
        matrix = MATRIX.copy()
        matrix[a, b] = 1 - matrix[a, b]
        row, column = (a, b) if matrix[a, b] else (b, a)
        with pytest.raises(ValueError, match=rf"not symmetric: \[{row}, {column}\] is 1"):
            cc.Graph(matrix)


def test_the_explicit_constructors_settle_a_two_by_two_array():
    for square in (np.array([[0, 2], [2, 0]]), pd.DataFrame([[0, 2], [2, 0]])):
        assert cc.Graph.from_matrix(square).nodes == [0, 1]
        assert cc.Graph.from_edges(square).nodes == [0, 2]


def test_a_matrix_without_zeros_gets_a_warning():
    with pytest.warns(cc.InputWarning, match="all nodes are joined"):
        cc.Graph(np.abs(np.arange(5)[:, None] - np.arange(5)))


@pytest.mark.parametrize(
    "data, error, fault",
    [
        (nx.DiGraph(EDGES), ValueError, "directed.*to_undirected"),
        (igraph.Graph(EDGES, directed=True), ValueError, "directed.*as_undirected"),
        (rustworkx.PyDiGraph(), ValueError, "directed"),
        (sp.triu(MATRIX), ValueError, "not symmetric"),
        (np.array(EDGES).T, ValueError, "must be square"),
        (sp.csr_array((3, 2)), ValueError, "must be square"),
        (np.zeros((2, 2, 2)), ValueError, "two dimensions"),
        (np.full((3, 3), "a"), TypeError, "hold numbers"),
        (np.full((3, 3), math.nan), ValueError, "NaN"),
        (sp.csr_array(np.full((3, 3), math.nan)), ValueError, "NaN"),
        (np.ma.masked_equal(MATRIX, 1), ValueError, "masked"),
        (sp.csr_array(([0, 0], ([1, 2], [2, 1]))), ValueError, r"stores a zero at \[1, 2\]"),
        (np.array([[0, 1], [1, 0]]), ValueError, "2 by 2"),
        (pd.DataFrame([[0, 1], [1, 2]]), ValueError, "2 by 2"),
        (np.array([[0, 0.5]] * 3), ValueError, "whole numbers"),
        (np.array([[0, math.nan]] * 3), ValueError, "whole numbers"),
        (pd.DataFrame({"u": [1], "v": [2], "w": [3]}), ValueError, "choose two with columns="),
        (pd.DataFrame({"u": [1, 2, 3], "v": [2, None, 1]}), ValueError, "row 1 .* nothing in column 'v'"),
        (pd.DataFrame([(1, 2)], columns=["u", "u"]), ValueError, "twice"),
        (MATRIX.tolist(), ValueError, "Graph.from_matrix"),
        ([(1, 2, 0.5)], ValueError, "edge_weight=True"),
        (["ab", "cd"], TypeError, "no pair"),
        ([1, 2], TypeError, "no pair"),
        ([(1, None)], ValueError, "missing value"),
        ([(1, math.nan)], ValueError, "missing value"),
        ([(1, pd.NA)], ValueError, "missing value"),
        ([([1], [2])], TypeError, "unhashable"),
        ({"Ada": ["Art", "Law"]}, ValueError, "Graph.from_groups"),
        ({"a": "b", "b": "a"}, TypeError, "must be a collection"),
        (None, TypeError, "expected a graph"),
        ("no such file", FileNotFoundError, "no such file"),
        (io.BytesIO(b"p edge 2 1\ne 1 7\n"), ValueError, "line 2"),
        (io.BytesIO(b"Bw\nBw\n"), ValueError, "several"),
    ],
)
def test_a_doubtful_input_is_refused(data, error, fault):
    with pytest.raises(error, match=fault):
        cc.Graph(data)


def test_doubtful_nodes_and_groups_are_refused():
    for nodes, fault in ((NAMES[1:], "must have 12"), (["a"] * 12, "'a' twice")):
        with pytest.raises(ValueError, match=fault):
            cc.Graph(MATRIX, nodes=nodes)
    with pytest.raises(ValueError, match="'b', which is no node"):
        cc.Graph([("a", "b")], nodes=["a"])
    for groups in (MATRIX, MATRIX.tolist(), pd.DataFrame(EDGES), ["abc"]):
        for convert in (cc.Graph.from_groups, cc.set_packing):
            with pytest.raises((TypeError, ValueError), match="collection|matrix|group_by"):
                convert(groups)


def test_files_are_read_as_the_command_reads_them(tmp_path):
    weighted, table = tmp_path / "graph.clq.gz", tmp_path / "enrolments.csv"
    weighted.write_bytes(gzip.compress(b"p edge 3 1\nn 1 1\nn 2 1\nn 3 9\ne 1 2\n"))
    assert cc.clique(weighted).solution == cc.clique(cc.read(str(weighted))).solution == [3]
    assert cc.clique(weighted, weight=False).solution == [1, 2]
    table.write_text("student,exam,grade\nAda,Art,1\nAda,Law,2\nKen,Zen,1\n")
    assert cc.clique(table, group_by="student", columns=["exam"]).solution == ["Art", "Law"]
    with pytest.raises(OSError):
        cc.read(tmp_path)


def test_an_error_of_the_file_object_gets_through():
    class Failing(io.RawIOBase):
        def read(self, size):
            raise PermissionError("no access")

    with pytest.raises(PermissionError, match="no access"):
        cc.read(Failing())
