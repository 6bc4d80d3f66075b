"""All the maximal cliques."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from . import _graph, _native
from ._keywords import CliqueOptions, check_keywords, take
from ._nodes import is_collection
from ._numbers import seconds, switch, text, whole
from ._source import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

KEYWORDS = CliqueOptions.__optional_keys__ - {
    "edge_weight",
    "parallel_edges",
    "mirrored",
    "weights_column",
    "keep_loops",
}
CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "min_size": whole,
    "maximum": switch,
    "top": lambda name, value: whole(name, value, 1),
    "limit": whole,
    "time_limit": seconds,
    "complement": switch,
    "threads": lambda name, value: whole(name, value, 1),
    "simd": text,
}


@dataclass(frozen=True)
class CliqueCount:
    """How many cliques there are, how many of each size, and whether those are all."""

    count: int
    sizes: dict[int, int]
    complete: bool
    stopped_by: str


class Cliques(Iterator[list[Any]]):
    """The iterator that `cliques` returns. The search keeps only a little ahead of it, and ends when it is dropped."""

    def __init__(self, function: str, graph: Any, given: Mapping[str, Any]) -> None:
        check_keywords(function, given, KEYWORDS)
        rest = take(dict(given), given)
        options = {name: CHECKS[name](name, value) for name, value in take(rest, CHECKS).items()}
        if not is_collection(containing := rest.pop("containing", ())):
            raise TypeError(f"containing must be a collection of nodes: found {containing!r}")
        if rest.get("weight", False) is not False and not options.get("maximum") and "top" not in options:
            raise ValueError("weight= has an effect only with maximum= or top=")
        source = _graph.convert(graph, rest)
        options["containing"] = [source.nodes.number("containing", node) for node in containing]
        self._native = _native.Cliques(source.native, options | {"count_only": function == "count_cliques"})
        self._nodes = None if source.nodes.is_counted else source.nodes.items
        self._batch: deque[list[Any]] = deque()
        self._has_ended, self._process, self._count = False, os.getpid(), 0

    def __next__(self) -> list[Any]:
        while not self._batch:
            if self._has_ended:
                raise StopIteration
            if os.getpid() != self._process:
                raise RuntimeError("a list of cliques cannot go on in a forked process, which lacks its threads")
            batch, self._has_ended = self._native.take()
            nodes = self._nodes
            self._batch.extend(batch if nodes is None else ([nodes[node] for node in clique] for clique in batch))
            if self._has_ended:
                warn(self._native.summary()["warnings"])
        self._count += 1
        return self._batch.popleft()

    @property
    def count(self) -> int:
        """The cliques that have been returned."""
        return self._count

    @property
    def stopped_by(self) -> str:
        """Until the last clique has been returned it is "running", and then "finished", "limit" or "time"."""
        if self._batch or not self._has_ended:
            return "running"
        summary = self._native.summary()
        # Ctrl-C can lose a batch on its way from the extension.
        return summary["stopped_by"] if summary["count"] == self._count else "signal"

    @property
    def complete(self) -> bool:
        """Whether every clique that was asked for has been returned."""
        return self.stopped_by == "finished"

    def _counted(self) -> CliqueCount:
        summary = self._native.summary()
        return CliqueCount(
            summary["count"], summary["sizes"], summary["stopped_by"] == "finished", summary["stopped_by"]
        )


def cliques(graph: Any, **options: Unpack[CliqueOptions]) -> Cliques:
    """Iterates over the maximal cliques, each a list of nodes, in memory that does not grow with their number.

    `graph` is anything that `Graph` takes, and `CliqueOptions` explains the keywords. A node without an edge is a
    clique. Afterwards the iterator's `complete` says whether a limit has cut the list short.

    >>> sorted(cliques([(1, 2), (2, 3), (1, 3), (3, 4)]))
    [[1, 2, 3], [3, 4]]
    """
    return Cliques("cliques", graph, options)


def count_cliques(graph: Any, **options: Unpack[CliqueOptions]) -> CliqueCount:
    """Counts what `cliques` would list, much more quickly. After Ctrl-C, the exception's `result` is the count so far.

    >>> count_cliques([(1, 2), (2, 3), (1, 3), (3, 4)])
    CliqueCount(count=2, sizes={2: 1, 3: 1}, complete=True, stopped_by='finished')
    """
    listing = None
    try:
        listing = Cliques("count_cliques", graph, options)
        next(listing, None)
        return listing._counted()
    except KeyboardInterrupt as interrupt:
        so_far = None if listing is None else replace(listing._counted(), complete=False, stopped_by="signal")
        interrupt.result = so_far  # type: ignore[attr-defined]
        raise
