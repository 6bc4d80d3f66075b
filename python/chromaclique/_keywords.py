"""The keyword arguments, which have the names of the command's flags. Each is declared once, here."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsFloat, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._result import Result

Seconds: TypeAlias = float | timedelta | str | None
Numbers: TypeAlias = Mapping[Any, SupportsFloat] | Iterable[SupportsFloat]
Weight: TypeAlias = str | Numbers | Callable[[Any], SupportsFloat] | Literal[False] | None
SimdLevel: TypeAlias = Literal["auto", "portable", "avx2", "avx512", "neon"]


class Event(Protocol):
    def is_set(self) -> bool: ...


class TableOptions(TypedDict, total=False):
    """How to read a file or a DataFrame. The manual's page on tables explains each as a flag."""

    input_format: str | None
    header: bool | None
    columns: Iterable[Hashable] | None
    sheet: str | int | None
    decimal_mark: Literal[".", ","] | None


class GroupOptions(TableOptions, total=False):
    group_by: Hashable
    split: str | None
    missing: str | None
    weights_column: str | int | None


class GraphOptions(GroupOptions, total=False):
    """How to understand a graph. One that does not apply to the kind of input is a `TypeError`.

    nodes:
        All the nodes, in order: the names of a matrix's rows, or those of an edge list with its isolated ones.
    weight:
        The nodes' weights: an attribute's name, a mapping, a sequence in the order of the nodes, or a function of the
        node (in rustworkx, of its payload). False ignores those of a file or a `Graph`.
    edge_weight:
        What an edge counts under `minimize="conflicts"`: the name of an attribute or column, or True for a matrix's
        entries, the third entries of an edge list, a rustworkx payload, or a file's weights.
    keep_loops:
        A node with a self loop is in every cover and in no independent set. By default loops are dropped.
    columns:
        The two columns of a table that hold the ends of the edges.
    group_by:
        The column that names the groups in a table of memberships. For a matrix, "row" joins the columns that share a
        row, as for a Jacobian, and "column" does the reverse.
    label:
        The attribute that names the vertices of igraph or of a file. For igraph, False means their indices.
    parallel_edges:
        Keep the edges that a file repeats, for `edges=True` and `minimize="conflicts"`.
    input_format, header, split, edge_if, sheet, missing, decimal_mark, weights_column, mirrored:
        For files, as the command's flags.
    """

    nodes: Iterable[Hashable] | None
    weight: Weight
    edge_weight: Hashable
    keep_loops: bool
    label: str | Literal[False] | None
    edge_if: str | None
    parallel_edges: bool
    mirrored: Literal["same", "parallel"] | None


class SearchOptions(TypedDict, total=False):
    """How to search.

    time_limit:
        Seconds, a `timedelta`, a text such as "10m", or None for no limit. It counts from the end of the conversion.
        Default: 10, or none with another limit.
    target:
        Stop at a value this good.
    max_steps:
        Total search steps. The same seed and number of threads then always give the same result.
    seed:
        Default: 1.
    threads:
        Default: the cores that the process may use.
    callback:
        Called with a `Result` for each better solution, on the calling thread. Returning True stops the search.
    cancel:
        A `threading.Event` that stops the search when it is set.
    initial:
        A valid solution to start from, in any form that `verify` takes.
    certificate:
        A file for evidence of the bound, which the command's `verify --certificate` checks.
    checkpoint, checkpoint_interval, total_time_limit:
        A file to save the search in and resume it from, the time between two saves, and the time of all its runs.
    strategy, param:
        Only these strategies, and their parameters, such as `{"amts.depth": 4000}`.
    cooperation, simd:
        Whether the workers share what they find, and the instruction set.
    """

    time_limit: Seconds
    target: SupportsFloat | None
    max_steps: int | None
    seed: int
    threads: int | None
    callback: Callable[[Result], object] | None
    cancel: Event | None
    initial: Any
    certificate: str | os.PathLike[str] | None
    checkpoint: str | os.PathLike[str] | None
    checkpoint_interval: Seconds
    total_time_limit: Seconds
    strategy: str | Iterable[str] | None
    param: Mapping[str, object] | None
    cooperation: bool
    simd: SimdLevel


class Constraints(TypedDict, total=False):
    """What a coloring has to satisfy. They combine freely. A color is a number from 0, or an entry of the palette.

    colors:
        At most this many. The search stops at the first such coloring, unless `minimize` is given.
    palette:
        The colors' names, in order.
    fixed:
        The color that a node must have.
    allowed, forbidden:
        The colors that a node may, or may not, have. A node that is not listed is free.
    sizes:
        What a node adds to its class's load: "unit", "groups" (the number that it is in), or anything that `weight`
        takes.
    capacity:
        The largest load of a class, or a mapping with that of each color that has one.
    minimize:
        "colors", "load" (of the heaviest class) or "conflicts". The last two need `colors` or `palette`.
    distance:
        2 if nodes with a common neighbor must differ too.
    edges:
        Color the edges. They then take the place of the nodes, in the constraints and in the result: as pairs, or in a
        graph with parallel edges as triples of two nodes and a key.
    """

    colors: int | None
    palette: Iterable[Hashable] | None
    fixed: Mapping[Any, Any] | None
    allowed: Mapping[Any, Any] | None
    forbidden: Mapping[Any, Any] | None
    sizes: Weight
    capacity: SupportsFloat | Numbers | None
    minimize: Literal["colors", "load", "conflicts"] | None
    distance: Literal[1, 2]
    edges: bool


class SolveOptions(SearchOptions, GraphOptions, total=False):
    """`SearchOptions` and `GraphOptions`. `complement` solves the problem on the graph's complement."""

    complement: bool


class ColorOptions(SolveOptions, Constraints, total=False):
    """`SolveOptions` and `Constraints`."""


class CliqueOptions(GraphOptions, total=False):
    """Which cliques to list, and `GraphOptions`.

    min_size:
        Only those with at least this many nodes.
    containing:
        Only those that have all these nodes.
    maximum:
        Only the largest, or with `weight` the heaviest. None comes before that value is proved.
    top:
        Only this many of the largest or heaviest, best first. They come when the search ends.
    limit, time_limit:
        End after this many, or this long. By default there is no limit.
    complement:
        List the maximal independent sets.
    threads, simd:
        As in `SearchOptions`. On one thread the order of the cliques is always the same.
    """

    min_size: int
    containing: Iterable[Hashable] | None
    maximum: bool
    top: int | None
    limit: int | None
    time_limit: Seconds
    complement: bool
    threads: int | None
    simd: SimdLevel


class PackingOptions(SearchOptions, GroupOptions, total=False):
    weight: Weight


class DiversityOptions(SearchOptions, TableOptions, total=False):
    nodes: Iterable[Hashable] | None


def check_keywords(function: str, given: Mapping[str, object], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{suggestion(name, known)}")


def suggestion(name: object, known: Iterable[object]) -> str:
    """The end of a message about a name that is not among the known ones."""
    from difflib import get_close_matches
    from itertools import islice

    # Comparing a name takes microseconds, and a graph may have millions.
    spellings = {str(other): other for other in islice(known, 10_000)}
    close = get_close_matches(str(name), spellings, n=1)
    return f"; did you mean {spellings[close[0]]!r}?" if close else ""


def take(options: dict[str, Any], names: Collection[str]) -> dict[str, Any]:
    """Removes these options, and returns those of them that are not None."""
    taken = {name: options.pop(name) for name in list(options) if name in names}
    return {name: value for name, value in taken.items() if value is not None}
