"""One function for each problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from ._keywords import ColorOptions, DiversityOptions, PackingOptions, SolveOptions, check_keywords, suggestion
from ._result import Result
from ._task import KEYWORDS, SEARCH, Task, solve

if TYPE_CHECKING:
    from typing_extensions import Unpack


def run(problem: str, data: Any, options: Mapping[str, Any]) -> Result:
    check_keywords(problem.replace("-", "_"), options, KEYWORDS[problem])
    return solve(problem, data, dict(options))


def clique(graph: Any, **options: Unpack[SolveOptions]) -> Result:
    """Looks for a largest clique, or with `weight` a heaviest.

    `graph` is anything that `Graph` takes. The search ends with a proof, at the `target`, or after `time_limit`, which
    is 10 seconds by default. `SearchOptions` and `GraphOptions` explain the keywords. Ctrl-C raises a
    `KeyboardInterrupt` whose `result` is the best so far, or None if the search had not begun.

    >>> clique([(1, 2), (2, 3)], weight={1: 5, 2: 1, 3: 2.5}).solution
    [1, 2]
    """
    return run("clique", graph, options)


def independent_set(graph: Any, **options: Unpack[SolveOptions]) -> Result:
    """Looks for the most nodes, or with `weight` the heaviest, of which no two are adjacent. Arguments as for `clique`.

    >>> independent_set([(1, 2), (2, 3)]).solution
    [1, 3]
    """
    return run("independent-set", graph, options)


def vertex_cover(graph: Any, **options: Unpack[SolveOptions]) -> Result:
    """Looks for the fewest nodes, or with `weight` the lightest, that touch every edge. Arguments as for `clique`.

    >>> vertex_cover([(1, 2), (2, 3)]).solution
    [2]
    """
    return run("vertex-cover", graph, options)


def color(graph: Any, **options: Unpack[ColorOptions]) -> Result:
    """Looks for a coloring with the fewest colors, or for one under `Constraints`. Other arguments as for `clique`.

    Constraints that cannot be met are no error: the result's `status` is "infeasible", or "unknown" without a proof.

    >>> color([("Logic", "Art"), ("Art", "Optics")], palette=["Mon", "Tue"], fixed={"Art": "Mon"}).colors
    {'Art': 'Mon', 'Logic': 'Tue', 'Optics': 'Tue'}
    """
    return run("color", graph, options)


def sum_color(graph: Any, **options: Unpack[SolveOptions]) -> Result:
    """Looks for a coloring with the least sum of colors. Arguments as for `clique`.

    The value counts the colors from 1, and the result's `colors` from 0.

    >>> sum_color([(1, 2), (2, 3)]).value
    4
    """
    return run("sum-color", graph, options)


def set_packing(sets: Any, **options: Unpack[PackingOptions]) -> Result:
    """Looks for the most sets, or with `weight` the heaviest, of which no two share an item.

    `sets` is a mapping from names to collections of items, a sequence of such collections, a DataFrame with `group_by`,
    or a file. The solution has the sets' names, or their places from 0. `SearchOptions` explains the other keywords.

    >>> set_packing([{"lamp", "desk"}, {"desk"}, {"lamp", "rug"}], weight=[5, 3, 4]).solution
    [1, 2]
    """
    return run("set-packing", sets, options)


def diversity(
    data: Any,
    size: int | None = None,
    *,
    metric: Literal["euclidean", "manhattan", "cosine"] | None = None,
    **options: Unpack[DiversityOptions],
) -> Result:
    """Looks for `size` elements with the largest sum of distances between them.

    `data` has a point in each row, or is a square matrix of distances: an array, nested lists, a mapping from names to
    rows, a DataFrame, or a file. A square table is taken for points only if `metric` is given. The solution has the
    rows' names, or their places from 0. `SearchOptions` explains the other keywords.

    >>> diversity([(0, 0), (1, 1), (3, 4)], 2).solution
    [0, 2]
    """
    return run("diversity", data, {"size": size, "metric": metric, **options})


def verify(problem: str, data: Any, solution: Any, **options: Any) -> int | float:
    """Checks a solution, ours or another library's, and returns its value.

    `problem` is the name of a solving function, and `data` and the keywords are as for that, without those of the
    search. `solution` is a `Result` or a collection of nodes. A coloring is a list of classes, a mapping from nodes to
    colors, or a list with the color of each node. `InvalidSolution` names the first violation.

    >>> verify("color", [("a", "b"), ("b", "c")], {"a": 0, "b": 1, "c": 0})
    2
    """
    name = str(problem).replace("_", "-")
    if name not in KEYWORDS:
        raise ValueError(f"there is no problem {problem!r}{suggestion(problem, KEYWORDS)}")
    check_keywords("verify", options, KEYWORDS[name] - SEARCH)
    if name == "diversity" and options.get("size") is None:
        solution = solution.solution if isinstance(solution, Result) else list(solution)
        options["size"] = len(solution)
    return Task(name, data, options).verify(solution)
