"""Adjacency and incidence matrices: scipy's, numpy's, and nested lists."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from . import _native
from ._lists import plain
from ._nodes import Numbering, is_a, is_collection, numbers
from ._numbers import switch
from ._source import Source, refuse_options

# With fewer nodes, a complete graph with weights is as likely as a table of distances.
FEWEST_MEASURED = 4


@dataclass
class Pattern:
    """Where a matrix has its entries."""

    shape: tuple[int, int]
    # Arrays of 32 bits: the number of entries in each row, and the columns of all, ascending within a row.
    lengths: bytes
    columns: bytes
    entry: Callable[[int, int], Any]
    # Gives the entries in that order.
    values: Callable[[], Iterable[Any]]
    # Whether any is neither 0 nor 1.
    has_weights: bool


def from_matrix(matrix: Any, options: dict[str, Any]) -> Source:
    given, group_by = options.pop("nodes", None), options.pop("group_by", None)
    edge_weight = None if group_by else options.pop("edge_weight", None)
    refuse_options(options, "a matrix")
    if group_by not in (None, "row", "column"):
        raise ValueError(f"group_by must be 'row' or 'column' for a matrix: found {group_by!r}")
    pattern = pattern_of(matrix, is_transposed=group_by == "column", keeps_zeros=group_by is not None)
    order = pattern.shape[1]
    if not group_by and order != pattern.shape[0]:
        raise ValueError(
            f"an adjacency matrix must be square: found {pattern.shape[0]} by {order}. An array of edges has two "
            "columns, and group_by='row' joins the columns that share a row"
        )
    nodes = Numbering(range(order)) if given is None else Numbering.given("nodes", given, count=order)
    if group_by:
        return Source(_native.from_groups(order, pattern.lengths, pattern.columns), nodes)
    native = _native.from_rows(pattern.lengths, pattern.columns)
    if isinstance(native, tuple):
        raise asymmetric(pattern, nodes, *native)
    if edge_weight is not None and switch("edge_weight", edge_weight):
        return Source(weighted(pattern, nodes), nodes)
    source = Source(native, nodes)
    if pattern.has_weights and edge_weight is None:
        source.unused["edge_weight"] = "the matrix's entries"
        if order >= FEWEST_MEASURED and native.counts()[1] == order * (order - 1) // 2:
            return source.noting(
                "no entry of the matrix is 0, so all nodes are joined: for distances or correlations pass a "
                "comparison, such as matrix > 0.7"
            )
    return source


def asymmetric(pattern: Pattern, nodes: Numbering, row: int, column: int) -> ValueError:
    a, b = nodes.items[row], nodes.items[column]
    return ValueError(
        f"the matrix is not symmetric: [{a!r}, {b!r}] is {pattern.entry(row, column)}, and [{b!r}, {a!r}] is "
        f"{pattern.entry(column, row)}. Add its transpose for a graph without directions, or give group_by='row' for "
        "a Jacobian"
    )


def weighted(pattern: Pattern, nodes: Numbering) -> _native.Input:
    rows = chain.from_iterable([row] * length for row, length in enumerate(array("I", pattern.lengths)))
    entries = dict(zip(zip(rows, array("I", pattern.columns), strict=True), pattern.values(), strict=True))
    edges = [(row, column) for row, column in entries if row <= column]
    for row, column in edges:
        if entries[row, column] != entries[column, row]:
            raise asymmetric(pattern, nodes, row, column)
    weights = numbers(map(entries.__getitem__, edges), lambda place: f"entry {list(edges[place])} of the matrix")
    return _native.from_edges(len(nodes), edges, True, weights)


def pattern_of(matrix: Any, *, is_transposed: bool, keeps_zeros: bool) -> Pattern:
    is_sparse = is_a(matrix, "scipy.sparse", "sparray", "spmatrix")
    if not is_sparse and not is_a(matrix, "numpy", "ndarray"):
        return nested_pattern(matrix, is_transposed)
    if matrix.ndim != 2:
        raise ValueError(f"a matrix must have two dimensions: found the shape {matrix.shape}")
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"a matrix must hold numbers: found {matrix.dtype}")
    if max(matrix.shape) >= 2**31:
        raise ValueError(f"the matrix is too large: found the shape {matrix.shape}")
    matrix = matrix.T if is_transposed else matrix
    return sparse_pattern(matrix, keeps_zeros) if is_sparse else dense_pattern(plain(matrix))


def refuse_nan(values: Any) -> None:
    if values.dtype.kind in "fc" and sys.modules["numpy"].isnan(values).any():
        raise ValueError("the matrix has NaN, which is neither an edge nor none: replace it, as numpy.nan_to_num does")


def has_weights(values: Any) -> bool:
    return values.dtype.kind != "b" and bool(((values != 0) & (values != 1)).any())


def dense_pattern(matrix: Any) -> Pattern:
    np = sys.modules["numpy"]
    refuse_nan(matrix)
    rows = [row.nonzero()[0].astype(np.uint32).tobytes() for row in matrix]
    lengths = array("I", (len(row) // 4 for row in rows)).tobytes()
    return Pattern(matrix.shape, lengths, b"".join(rows), matrix.item, lambda: matrix[matrix != 0], has_weights(matrix))


def sparse_pattern(matrix: Any, keeps_zeros: bool) -> Pattern:
    """A stored zero is an entry of a Jacobian. In an adjacency matrix, scipy takes it for an edge and others do not."""
    np, is_padded, matrix = sys.modules["numpy"], matrix.format == "bsr", matrix.tocsr()
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    refuse_nan(matrix.data)
    if not keeps_zeros and not matrix.data.all():
        places = np.flatnonzero(matrix.data == 0)
        rows, columns = np.searchsorted(matrix.indptr, places, side="right") - 1, matrix.indices[places]
        # `setdiag(0)` leaves zeros on the diagonal, and blocks are filled up with them.
        for place in np.flatnonzero(rows != columns)[: 0 if is_padded else 1]:
            raise ValueError(
                f"the matrix stores a zero at [{rows[place]}, {columns[place]}], which may or may not be an edge: call "
                "its eliminate_zeros() if such entries are none, or set its data to 1 if they are"
            )
        matrix = matrix.copy()
        matrix.eliminate_zeros()
    return Pattern(
        matrix.shape,
        np.diff(matrix.indptr).astype(np.int32).tobytes(),
        matrix.indices[: matrix.nnz].astype(np.int32, copy=False).tobytes(),
        lambda row, column: matrix[row, column],
        lambda: matrix.data[: matrix.nnz],
        has_weights(matrix.data),
    )


def nested_rows(name: str, rows: Any) -> list[list[Any]]:
    """Checks that they are rows of finite numbers, all of one length."""
    if not is_collection(rows) or not all(map(is_collection, rows := list(rows))):
        raise TypeError(f"{name} must be an array, or a list of rows")
    checked = [list(row) for row in rows]
    for place, row in enumerate(checked):
        if len(row) != len(checked[0]):
            raise ValueError(f"row {place} of {name} has {len(row)} entries, and the first has {len(checked[0])}")
        numbers(row, f"entry [{place}, {{}}] of {name}".format)
    return checked


def nested_pattern(matrix: Any, is_transposed: bool) -> Pattern:
    rows = nested_rows("the matrix", matrix)
    rows = [list(column) for column in zip(*rows, strict=True)] if is_transposed else rows
    columns = [[column for column, entry in enumerate(row) if entry] for row in rows]
    values = [entry for row in rows for entry in row if entry]
    return Pattern(
        (len(rows), len(rows[0]) if rows else 0),
        array("I", map(len, columns)).tobytes(),
        array("I", chain.from_iterable(columns)).tobytes(),
        lambda row, column: rows[row][column],
        lambda: values,
        any(value != 1 for value in values),
    )
