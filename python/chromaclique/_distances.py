"""The input of maximum diversity."""

from __future__ import annotations

import sys
from array import array
from dataclasses import replace
from itertools import chain
from typing import Any

from . import _files, _frames, _native
from ._lists import plain
from ._matrices import nested_rows
from ._nodes import Numbering, as_mapping, is_a
from ._numbers import text, whole
from ._source import Source, refuse_options, warn


def convert(data: Any, options: dict[str, Any]) -> Source:
    size = whole("size", options.pop("size")) if "size" in options else None
    source = _files.from_file(data, options, "distances") if _files.is_file(data) else from_rows(data, options)
    warn(source.native.warnings())
    return replace(source, native=source.native.choosing(size))


def from_rows(data: Any, options: dict[str, Any]) -> Source:
    names, metric = None, options.pop("metric", None)
    if is_a(data, "pandas", "DataFrame"):
        if "columns" in options:
            data = data[_frames.headings("columns", data, options.pop("columns"))]
        elif metric is None and _frames.is_square(data):
            data = data[_frames.headings("the matrix", data, data.index.tolist())]
        names, data = data.index, _frames.numeric(data)
    elif (mapping := as_mapping("the points", data)) is not None:
        if any(as_mapping("a point", point) is not None for point in mapping.values()):
            raise TypeError("a point must be a sequence of coordinates, and not a mapping")
        names, data = list(mapping), list(mapping.values())
    names = options.pop("nodes", names)
    refuse_options(options, "points or distances that are in memory")
    count, width, entries = flattened(data)
    nodes = Numbering(range(count), "element") if names is None else Numbering.given("nodes", names, "element", count)
    if count and not width:
        raise ValueError("the points have no coordinates")
    if metric is not None or count != width:
        return Source(_native.from_points(width, entries, text("metric", metric or "euclidean")), nodes).labelled()
    native = _native.from_distances(count, entries)
    if isinstance(native, tuple):
        a, b = (nodes.items[element] for element in native)
        fault = f"[{a!r}, {a!r}] is not 0" if a == b else f"[{a!r}, {b!r}] differs from [{b!r}, {a!r}]"
        raise ValueError(f"a square table is taken for distances, but {fault}: give metric= if the rows are points")
    return Source(native, nodes).labelled()


def flattened(data: Any) -> tuple[int, int, bytes]:
    """The rows, the columns, and the entries as floats."""
    if is_a(data, "scipy.sparse", "sparray", "spmatrix"):
        raise TypeError("a sparse matrix leaves distances or coordinates out: pass its toarray() if they are 0")
    if not is_a(data, "numpy", "ndarray"):
        rows = nested_rows("the table", data)
        return len(rows), len(rows[0]) if rows else 0, array("d", chain.from_iterable(rows)).tobytes()
    np, data = sys.modules["numpy"], plain(data)
    if data.ndim != 2:
        raise ValueError(f"expected a point in each row, or a square matrix of distances: found the shape {data.shape}")
    if data.dtype.kind not in "biuf":
        raise TypeError(f"the table must hold real numbers: found {data.dtype}")
    for row, column in np.argwhere(~np.isfinite(data))[:1]:
        raise ValueError(f"entry [{row}, {column}] of the table must be finite: found {data[row, column]}")
    return data.shape[0], data.shape[1], data.astype(float, copy=False).tobytes()
