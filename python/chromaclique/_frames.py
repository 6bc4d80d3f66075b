"""A pandas DataFrame of edges, of memberships, or with a matrix."""

from __future__ import annotations

import sys
from typing import Any

from . import _lists, _matrices
from ._keywords import suggestion
from ._nodes import is_collection
from ._source import Source, refuse_options

# Two columns with these headings hold edges, even if they share no node.
END_HEADINGS = [{"source", "target"}, {"from", "to"}, {"u", "v"}, {"a", "b"}, {"0", "1"}]


def headings(name: str, frame: Any, given: Any) -> list[Any]:
    """Checks that each names one column."""
    chosen, known = list(given) if is_collection(given) else [given], frame.columns.tolist()
    for heading in chosen:
        if heading not in known:
            raise ValueError(f"{name}: the DataFrame has no column {heading!r}{suggestion(heading, known)}")
        if known.count(heading) > 1 or chosen.count(heading) > 1:
            raise ValueError(f"{name}: the column {heading!r} is there twice")
    return chosen


def cells(frame: Any, heading: Any) -> list[Any]:
    column = frame[heading]
    for row in frame.index[column.isna()][:1].tolist():
        raise ValueError(f"row {row!r} of the DataFrame has nothing in column {heading!r}")
    return list(column.tolist())


def is_square(frame: Any) -> bool:
    """Whether its rows have the names of its columns."""
    return len(frame.index) == len(frame.columns) and set(frame.index) == set(frame.columns)


def numeric(frame: Any) -> Any:
    """Its entries as an array, with NaN for the missing ones."""
    for heading, dtype in frame.dtypes.items():
        if dtype.kind not in "biuf":
            raise TypeError(f"column {heading!r} of the DataFrame holds no numbers: make it the index, or leave it out")
    return frame.to_numpy(dtype=float, na_value=float("nan"))


def from_frame(frame: Any, options: dict[str, Any]) -> Source:
    group_by = options.get("group_by")
    if group_by in ("row", "column") and group_by not in frame.columns:
        return from_matrix(frame, options)
    if group_by is not None:
        return from_memberships(frame, options)
    if "columns" in options or not is_square(frame) or frame.empty:
        return from_edges(frame, options)
    if frame.columns.tolist() == [0, 1]:
        raise ValueError("a 2 by 2 DataFrame may be a matrix or two edges: use Graph.from_matrix or Graph.from_edges")
    return from_matrix(frame, options)


def from_matrix(frame: Any, options: dict[str, Any]) -> Source:
    group_by = options.get("group_by")
    if group_by is None:
        if not is_square(frame):
            raise ValueError("an adjacency matrix must have the same names for its rows and its columns")
        frame = frame[headings("the matrix", frame, frame.index.tolist())]
    options.setdefault("nodes", frame.columns if group_by == "row" else frame.index)
    return _matrices.from_matrix(numeric(frame), options)


def from_edges(frame: Any, options: dict[str, Any]) -> Source:
    key = options.pop("edge_weight", False)
    weight = [] if key is False else headings("edge_weight", frame, ["weight" if key is True else key])
    others = [heading for heading in frame.columns.tolist() if heading not in weight]
    is_chosen, ends = "columns" in options, headings("columns", frame, options.pop("columns", others))
    if len(ends) != 2:
        raise ValueError(
            f"an edge has two ends, and the columns are {ends!r}: choose two with columns=, or give group_by= if the "
            "rows are memberships"
        )
    refuse_options({name: None for name in options if name != "nodes"}, "a DataFrame")
    first, second = frame[ends[0]], frame[ends[1]]
    if (
        not weight
        and first.dtype == second.dtype
        and first.dtype.kind in "if"
        and not frame[ends].isna().any(axis=None)
    ):
        source = _lists.from_array(sys.modules["numpy"].column_stack([first.to_numpy(), second.to_numpy()]), options)
    else:
        rows = zip(*(cells(frame, heading) for heading in ends + weight), strict=True)
        source = _lists.from_pairs(rows, {**options, "edge_weight": bool(weight)})
    if key is False and "weight" in others and "weight" not in ends:
        source.unused["edge_weight"] = "the column 'weight'"
    are_ends = is_chosen or {str(heading).lower() for heading in ends} in END_HEADINGS
    if not are_ends and first.duplicated().any() and not first.isin(second).any():
        return source.noting(
            f"the columns {ends[0]!r} and {ends[1]!r} share no node: give group_by= if the rows are memberships, or "
            "columns= if they are edges"
        )
    return source


def groups_of(frame: Any, options: dict[str, Any]) -> dict[Any, list[Any]]:
    """The members of each group, from a table with a membership in each row."""
    [key] = headings("group_by", frame, [options.pop("group_by")])
    others = [heading for heading in frame.columns.tolist() if heading != key]
    if "columns" not in options and len(others) != 1:
        raise ValueError(f"the members may be in any of the columns {others!r}: choose with columns=")
    groups: dict[Any, list[Any]] = {}
    for heading in headings("columns", frame, options.pop("columns", others)):
        for group, member in zip(cells(frame, key), cells(frame, heading), strict=True):
            groups.setdefault(group, []).append(member)
    return groups


def from_memberships(frame: Any, options: dict[str, Any]) -> Source:
    return _lists.from_groups(groups_of(frame, options), options)
