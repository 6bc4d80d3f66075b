from collections.abc import Callable, Sequence
from typing import Any, Final, Literal, TypeAlias, TypedDict, final, type_check_only

__all__ = [
    "MAX_COLORS",
    "VERSION",
    "Cliques",
    "Input",
    "InvalidSolution",
    "from_distances",
    "from_edges",
    "from_groups",
    "from_points",
    "from_rows",
    "from_sets",
    "main",
    "read",
    "solve",
    "verify",
]

_Number: TypeAlias = int | float | str

VERSION: Final[str]
MAX_COLORS: Final[int]

class InvalidSolution(ValueError): ...

@type_check_only
class Answer(TypedDict):
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    value: int | float | None
    bound: int | float | None
    classes: list[list[int]] | None
    conflicts: list[tuple[int, int, int | float]]
    warnings: list[str]
    json: str

@type_check_only
class Summary(TypedDict):
    count: int
    sizes: dict[int, int]
    stopped_by: str
    warnings: list[str]

@final
class Input:
    def counts(self) -> tuple[int, int]: ...
    def warnings(self) -> list[str]: ...
    def labels(self) -> list[int | str]: ...
    def edges(self) -> list[tuple[int, int]]: ...
    def with_labels(self, nodes: Sequence[object]) -> Input: ...
    def with_warnings(self, warnings: Sequence[str]) -> Input: ...
    def with_weights(self, weights: Sequence[_Number] | None) -> Input: ...
    def keeping_loops(self) -> Input: ...
    def choosing(self, size: int | None) -> Input: ...
    def parts(self) -> dict[str, Any]: ...

@final
class Cliques:
    def __new__(cls, input: Input, options: dict[str, Any]) -> Cliques: ...
    def take(self) -> tuple[list[list[int]], bool]: ...
    def summary(self) -> Summary: ...

def from_edges(
    order: int, ends: bytes | Sequence[tuple[int, int]], is_listed: bool, weights: Sequence[_Number] | None
) -> Input: ...
def from_rows(lengths: bytes, columns: bytes) -> Input | tuple[int, int]: ...
def from_groups(order: int, lengths: bytes, members: bytes) -> Input: ...
def from_sets(sets: Sequence[Sequence[str]]) -> Input: ...
def from_distances(order: int, entries: bytes) -> Input | tuple[int, int]: ...
def from_points(dimension: int, coordinates: bytes, metric: str) -> Input: ...
def read(kind: str, file: object, name: str, options: dict[str, Any]) -> Input: ...
def solve(
    problem: str,
    input: Input,
    options: dict[str, Any],
    callback: Callable[[Answer], bool] | None,
    is_cancelled: Callable[[], bool] | None,
) -> tuple[Answer, BaseException | None]: ...
def verify(
    problem: str, input: Input, solution: tuple[bool, list[list[int]]], options: dict[str, Any]
) -> int | float: ...
def main(host_command: Sequence[str], arguments: Sequence[str]) -> int: ...
