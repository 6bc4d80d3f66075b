"""Maximum cliques, minimum colorings and their relatives, by a team of heuristics and exact searches.

>>> import chromaclique as cc
>>> result = cc.clique([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")])
>>> result.solution, result.optimal
(['a', 'b', 'c'], True)

There is one function for each problem. `Graph` says what they take, `SearchOptions` how they search, and `Result` what
they give back. Every answer is verified, and called optimal only with a proof.
"""

from ._cliques import CliqueCount, Cliques, cliques, count_cliques
from ._graph import Graph, read
from ._keywords import CliqueOptions, ColorOptions, Constraints, GraphOptions, SearchOptions, SolveOptions
from ._native import VERSION as __version__
from ._native import InvalidSolution
from ._problems import clique, color, diversity, independent_set, set_packing, sum_color, verify, vertex_cover
from ._result import Result
from ._source import InputWarning

__all__ = [
    "CliqueCount",
    "CliqueOptions",
    "Cliques",
    "ColorOptions",
    "Constraints",
    "Graph",
    "GraphOptions",
    "InputWarning",
    "InvalidSolution",
    "Result",
    "SearchOptions",
    "SolveOptions",
    "__version__",
    "clique",
    "cliques",
    "color",
    "count_cliques",
    "diversity",
    "independent_set",
    "read",
    "set_packing",
    "sum_color",
    "verify",
    "vertex_cover",
]

# Pickles name a class by its module, and must outlast a change of the private ones.
for _class in (CliqueCount, Cliques, Graph, InputWarning, Result):
    _class.__module__ = __name__
