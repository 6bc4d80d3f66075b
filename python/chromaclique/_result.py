"""What a search gives back."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

# A notebook shows this many classes, and this many nodes of each.
MOST_SHOWN = 40


@dataclass(repr=False, eq=False)
class Result:
    """The best answer of a search, verified against the input, in the caller's own nodes.

    problem:
        As the command names it, such as "independent-set".
    status:
        "optimal" or "feasible". Under constraints also "infeasible", which is proved, or "unknown". In those two cases
        `value` and `solution` are None, and `reason` says why.
    value:
        The solution's size, weight, colors, sum of colors or sum of distances, or what `minimize` names.
    bound:
        The best proved bound on the other side of the optimum.
    solution:
        The chosen nodes. For a coloring its classes, of which class i has color i, and may be empty under constraints.
    conflicts:
        Under `minimize="conflicts"`, each two adjacent nodes with one color, and what they count.
    palette:
        The names of the colors, if they were given.
    warnings:
        What was repaired or ignored.
    """

    problem: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    value: int | float | None
    bound: int | float | None
    solution: list[Any] | None
    conflicts: list[tuple[Any, Any, int | float]]
    palette: list[Any] | None
    warnings: list[str]
    _json: str

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no solution is better."""
        return self.status == "optimal"

    @cached_property
    def colors(self) -> dict[Any, Any] | None:
        """The color of each node: its number from 0, or its name in the palette. None if there is no coloring."""
        if self.solution is None or not self._is_coloring():
            return None
        return {node: color for color, members in self._classes() for node in members}

    @cached_property
    def details(self) -> dict[str, Any]:
        """All that the command's `--json` has, such as `history`, `strategies` and `read_as`."""
        import json

        return dict(json.loads(self._json))

    @property
    def stopped_by(self) -> str:
        """Why it ended: "optimal", "target", "time", "steps", "signal" or "finished". A callback sees "running"."""
        return str(self.details["stopped_by"])

    @property
    def bound_by(self) -> str:
        """What the bound rests on, such as "clique", "fractional", "sat" or "search"."""
        return str(self.details["bound_by"])

    @property
    def reason(self) -> str | None:
        """Why there is no solution, if there is none."""
        return None if self.solution is not None else str(self.details["reason"])

    @property
    def loads(self) -> list[int | float] | None:
        """The load of each class, for a coloring under constraints."""
        return self.details.get("loads")

    @property
    def seconds(self) -> float:
        """The wall time of the search."""
        return float(self.details["seconds"]["total"])

    @property
    def steps(self) -> int:
        """The moves and branches of all workers."""
        return int(self.details["steps"])

    def to_json(self) -> str:
        """The object that the command's `--json` prints. Nodes that are not all plain numbers are there as text."""
        return self._json

    def _is_coloring(self) -> bool:
        return self.problem in ("color", "sum-color")

    def _classes(self) -> list[tuple[Any, Any]]:
        classes = self.solution or []
        return list(zip(self.palette or range(len(classes)), classes, strict=False))

    def __repr__(self) -> str:
        if self.solution is None:
            return f"<Result of {self.problem}: {self.status}, {self.reason}>"
        figures = f"value={self.value}, bound={self.bound}, {self.status}"
        return f"<Result of {self.problem}: {figures}, solution={reprlib.repr(self.solution)}>"

    def _repr_html_(self) -> str:
        from html import escape

        rows: list[tuple[object, object]] = [("problem", self.problem), ("status", self.status)]
        rows += [("value", self.value), ("bound", self.bound), ("reason", self.reason)]
        rows += [("stopped by", f"{self.stopped_by}, after {self.seconds:.3g} s")]
        if self._is_coloring():
            classes = self._classes()
            rows += [(f"color {color}", listed(members)) for color, members in classes[:MOST_SHOWN]]
            rows += [("…", f"{len(classes) - MOST_SHOWN} more colors")] if len(classes) > MOST_SHOWN else []
        elif self.solution is not None:
            rows += [("solution", listed(self.solution))]
        rows += [("conflicts", listed(self.conflicts))] if self.conflicts else []
        rows += [("warning", warning) for warning in self.warnings]
        row = '<tr><th style="text-align: left">{}</th><td style="text-align: left">{}</td></tr>'
        cells = (row.format(escape(str(name)), escape(str(value))) for name, value in rows if value is not None)
        return f"<table>{''.join(cells)}</table>"


def listed(items: list[Any]) -> str:
    rest = f", and {len(items) - MOST_SHOWN} more" if len(items) > MOST_SHOWN else ""
    return ", ".join(map(str, items[:MOST_SHOWN])) + rest
