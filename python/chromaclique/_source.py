"""What a conversion makes of the caller's input."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from . import _native
from ._nodes import Numbering

PACKAGE = os.path.dirname(__file__) + os.sep


class InputWarning(UserWarning):
    """Something in the input or the options was repaired or ignored, or may not mean what was intended."""


def warn(messages: Iterable[str]) -> None:
    """Points at the caller's own line."""
    for message in messages:
        level = 1
        while (frame := sys._getframe(level - 1)).f_back and frame.f_code.co_filename.startswith(PACKAGE):
            level += 1
        warnings.warn(message, InputWarning, stacklevel=level)


@dataclass
class Source:
    native: _native.Input
    nodes: Numbering
    # Gives each node's value of an attribute, or of a function of the caller's, where the input has such data.
    attribute: Callable[[str, Any], Any] | None = None
    # The key of each edge, in a multigraph that has its own.
    edge_keys: Sequence[Any] | None = None
    # For each keyword that was not given, what the input has that it would have taken.
    unused: dict[str, str] = field(default_factory=dict)

    def values(self, name: str, given: Any) -> list[int | float | str]:
        """A number for each node, from anything that `weight` may be."""
        if self.attribute and (isinstance(given, str) or callable(given)):
            given = self.attribute(name, given)
        if isinstance(given, str):
            raise ValueError(f"{name}={given!r} names an attribute, and this input has none: give a mapping")
        return self.nodes.values(name, given)

    def weighted(self, weight: Any) -> Source:
        if weight is None:
            return self
        native = self.native.with_weights(None if weight is False else self.values("weight", weight))
        unused = {name: what for name, what in self.unused.items() if name != "weight"}
        return replace(self, native=native, unused=unused)

    def labelled(self) -> Source:
        """Has the extension's messages speak of the caller's nodes."""
        return self if self.nodes.is_counted else replace(self, native=self.native.with_labels(self.nodes.items))

    def noting(self, warning: str) -> Source:
        return replace(self, native=self.native.with_warnings([*self.native.warnings(), warning]))


def refuse_options(options: Mapping[str, object], kind: str) -> None:
    """For the options that a conversion has left over."""
    for name in options:
        raise TypeError(f"{name}= does not apply to {kind}")
