"""One problem on one input: its options and solutions go to the extension as numbers, and its answers come back."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

from . import _constraints, _distances, _files, _graph, _native, _sets
from ._keywords import ColorOptions, Constraints, DiversityOptions, PackingOptions, SearchOptions, SolveOptions, take
from ._nodes import Numbering, as_mapping, is_collection
from ._numbers import is_boolean, number, seconds, switch, text, whole
from ._result import Result
from ._source import Source, warn

SEARCH = SearchOptions.__optional_keys__
CONSTRAINTS = Constraints.__optional_keys__
FOR_SETS = SolveOptions.__optional_keys__ - {"edge_weight", "parallel_edges", "mirrored", "weights_column"}
KEYWORDS = {
    "clique": FOR_SETS - {"keep_loops"},
    "independent-set": FOR_SETS,
    "vertex-cover": FOR_SETS,
    "color": ColorOptions.__optional_keys__ - {"weight", "keep_loops"},
    "sum-color": FOR_SETS - {"weight", "keep_loops"},
    "set-packing": PackingOptions.__optional_keys__,
    "diversity": DiversityOptions.__optional_keys__ | {"size", "metric"},
}
TIMES = ("time_limit", "total_time_limit", "checkpoint_interval")
CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "target": number,
    "max_steps": whole,
    "seed": whole,
    "threads": lambda name, value: whole(name, value, 1),
    "cooperation": switch,
    "simd": text,
    "strategy": lambda name, value: [text(name, each) for each in (value if is_collection(value) else [value])],
    "param": lambda name, value: {text(name, key): spelled(each) for key, each in dict(value).items()},
}


def spelled(parameter: object) -> str:
    return str(int(bool(parameter))) if is_boolean(parameter) else str(parameter)


class Task:
    def __init__(self, problem: str, data: Any, options: dict[str, Any]) -> None:
        """Takes the options besides those of the search."""
        self.problem, self.is_coloring = problem, problem in ("color", "sum-color")
        self.options = {name: switch(name, value) for name, value in take(options, ["complement"]).items()}
        constraints = take(options, CONSTRAINTS)
        self.palette = _constraints.Palette(constraints)
        colors_edges = switch("edges", constraints.get("edges", False))
        # What an input may have that this problem would take.
        wanted = [] if self.is_coloring else ["weight"]
        if constraints.get("minimize") == "conflicts" and not colors_edges:
            wanted = ["edge_weight", "parallel_edges"]
        elif colors_edges:
            wanted = ["parallel_edges"]
        options = take(options, options)
        if self.is_coloring and _files.is_file(data):
            options = dict.fromkeys(wanted, True) | options
        self.source = CONVERTERS.get(problem, _graph.convert)(data, options)
        self.notes = ignored(self.source, wanted)
        warn(self.notes)
        self.items: Numbering = _graph.edges_of(self.source) if colors_edges else self.source.nodes
        self.options.update(_constraints.numbered(constraints, self.source, self.items, self.palette))
        self.has_named_colors = problem == "sum-color" or bool(constraints.keys() - {"edges", "distance"})

    def numbered(self, name: str, solution: Any) -> tuple[bool, list[list[int]]]:
        """Whether it is a coloring, and its classes. Any other solution is one class."""
        if isinstance(solution, Result):
            solution = solution.solution
        mapping = as_mapping(name, solution)
        if not is_collection(solution) or (mapping is not None and not self.is_coloring):
            shape = "classes, or a mapping to colors" if self.is_coloring else f"a collection of {self.items.noun}s"
            raise TypeError(f"{name} must be {shape}: found a {type(solution)}")
        if not self.is_coloring:
            if any(map(is_boolean, solution := list(solution))) and self.items.is_counted:
                raise TypeError(f"{name} must list the chosen {self.items.noun}s, and not be a mask")
            return False, [[self.items.number(name, item) for item in solution]]
        if mapping is None and all(map(is_collection, solution := list(solution))):
            return True, [[self.items.number(name, item) for item in members] for members in solution]
        if mapping is None:
            if len(solution) != len(self.items) or (self.items.is_implied and not self.items.is_counted):
                raise ValueError(f"{name} must be a list of classes, or a mapping from {self.items.noun}s to colors")
            mapping = dict(zip(self.items.items, solution, strict=True))
        return True, self.classes(name, mapping)

    def classes(self, name: str, colors: Mapping[Any, Any]) -> list[list[int]]:
        members: dict[Any, list[int]] = {}
        for item, color in colors.items():
            color = self.palette.number(name, color) if self.has_named_colors else color
            members.setdefault(color, []).append(self.items.number(name, item))
        if not self.has_named_colors:
            return list(members.values())
        return [members.get(color, []) for color in range(max(members, default=-1) + 1)]

    def result(self, answer: _native.Answer) -> Result:
        items, solution = self.items.items, answer["classes"]
        if solution is not None and not isinstance(items, range):
            solution = [[items[item] for item in members] for members in solution]
        return Result(
            problem=self.problem,
            status=answer["status"],
            value=answer["value"],
            bound=answer["bound"],
            solution=solution if solution is None or self.is_coloring else solution[0],
            conflicts=[(items[a], items[b], count) for a, b, count in answer["conflicts"]],
            palette=list(self.palette.names.items) if self.palette.names else None,
            warnings=self.source.native.warnings() + self.notes + answer["warnings"],
            _json=answer["json"],
        )

    def verify(self, solution: Any) -> int | float:
        try:
            numbered = self.numbered("the solution", solution)
        except ValueError as error:
            raise _native.InvalidSolution(error) from None
        return _native.verify(self.problem, self.source.native, numbered, self.options)


CONVERTERS: dict[str, Callable[[Any, dict[str, Any]], Source]] = {
    "set-packing": _sets.convert,
    "diversity": _distances.convert,
}


def ignored(source: Source, wanted: list[str]) -> list[str]:
    """Warnings of what the input has, the problem would take, and the caller has not decided on."""
    unused = [(name, source.unused[name]) for name in wanted if name in source.unused]
    return [f"ignored {what}: choose with {name}=, where False ignores without this warning" for name, what in unused]


def search_options(given: dict[str, Any]) -> dict[str, Any]:
    """Removes and checks the options that mean the same for every input."""
    options = {name: seconds(name, given.pop(name)) for name in TIMES if name in given}
    checked: dict[str, Any] = options | {name: CHECKS[name](name, value) for name, value in take(given, CHECKS).items()}
    if "max_steps" in checked or checked.get("total_time_limit", float("inf")) < float("inf"):
        checked.setdefault("time_limit", float("inf"))
    interval = checked.pop("checkpoint_interval", None)
    if (path := given.pop("certificate", None)) is not None:
        checked["certificate"] = os.fspath(path)
    if (path := given.pop("checkpoint", None)) is not None:
        checked["checkpoint"] = (os.fspath(path), interval)
    elif interval not in (None, float("inf")):
        raise ValueError("checkpoint_interval needs checkpoint=")
    return checked


def solve(problem: str, data: Any, given: dict[str, Any]) -> Result:
    result = None
    try:
        options = search_options(given)
        callback, cancel, initial = given.pop("callback", None), given.pop("cancel", None), given.pop("initial", None)
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be a function: found {callback!r}")
        if cancel is not None and not hasattr(cancel, "is_set"):
            raise TypeError(f"cancel must be an event, such as a threading.Event: found {cancel!r}")
        task = Task(problem, data, given)
        options.update(task.options)
        if initial is not None:
            options["initial"] = task.numbered("initial", initial)

        def report(answer: _native.Answer) -> bool:
            wish = callback(task.result(answer))
            return is_boolean(wish) and bool(wish)

        answer, raised = _native.solve(
            problem,
            task.source.native,
            options,
            None if callback is None else report,
            None if cancel is None else cancel.is_set,
        )
        result = task.result(answer)
        if raised is not None:
            raise raised
        warn(answer["warnings"])
        return result
    except KeyboardInterrupt as interrupt:
        interrupt.result = result  # type: ignore[attr-defined]
        raise
