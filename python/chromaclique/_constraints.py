"""The constraints of a coloring, from the caller's nodes and colors to their numbers."""

from __future__ import annotations

from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from typing import Any

from ._native import MAX_COLORS
from ._nodes import Numbering, as_mapping, is_collection
from ._numbers import number, switch, text, whole
from ._source import Source


class Palette:
    """The colors: the caller's names, or else the numbers from 0."""

    def __init__(self, constraints: Mapping[str, Any]) -> None:
        self.count = whole("colors", constraints["colors"], 0, MAX_COLORS) if "colors" in constraints else None
        self.names = None
        if "palette" in constraints:
            if isinstance(constraints["palette"], Mapping):
                raise TypeError("palette must be a sequence of names: give their capacities as capacity=")
            self.names = Numbering.given("palette", constraints["palette"], "color")
            if not self.names:
                raise ValueError("palette has no colors")

    def number(self, name: str, color: Any) -> int:
        if self.names:
            return self.names.number(name, color)
        if isinstance(color, str):
            raise ValueError(f"{name} has the color {color!r}: without palette=, colors are numbers from 0")
        found = whole(f"a color of {name}", color, 0, MAX_COLORS - 1)
        if self.count is not None and found >= self.count:
            raise ValueError(f"{name} has the color {found}, but there are {self.count} colors, counted from 0")
        return found

    def is_one_color(self, colors: Any) -> bool:
        """As opposed to a collection of them. A name may be a tuple."""
        return not is_collection(colors) or bool(
            self.names and isinstance(colors, tuple) and colors in self.names.numbers
        )


def numbered(constraints: Mapping[str, Any], source: Source, items: Numbering, palette: Palette) -> dict[str, Any]:
    """`items` are the nodes or the edges, whichever are colored."""
    options: dict[str, Any] = {}
    for name, value in constraints.items():
        if name in ("fixed", "allowed", "forbidden"):
            options[name] = pairs(name, value, items, palette)
        elif name == "sizes" and not (isinstance(value, str) and value in ("unit", "groups")):
            options[name] = source.values(name, value) if items is source.nodes else edge_sizes(value, items)
        elif name == "sizes" and value == "groups":
            options[name] = value
        elif name == "capacity" and is_collection(value):
            options["capacities"] = capacities(value, palette)
        elif name in CHECKS:
            options[name] = CHECKS[name](name, value)
    if palette.count is not None:
        options["colors"] = palette.count
    if palette.names:
        spellings = [str(color) for color in palette.names.items]
        options["palette"] = (
            spellings if len(set(spellings)) == len(spellings) else list(map(repr, palette.names.items))
        )
    return options


CHECKS: dict[str, Any] = {
    "capacity": number,
    "minimize": text,
    "distance": lambda name, value: whole(name, value, 1, 2),
    "edges": switch,
}


def pairs(name: str, given: Any, items: Numbering, palette: Palette) -> list[tuple[int, int]]:
    if (mapping := as_mapping(name, given)) is None:
        raise TypeError(f"{name} must be a mapping from {items.noun}s to colors: found a {type(given)}")
    found: list[tuple[int, int]] = []
    for item, colors in mapping.items():
        place = items.number(name, item)
        colors = [colors] if name == "fixed" or palette.is_one_color(colors) else list(colors)
        if name == "allowed" and not colors:
            raise ValueError(f"allowed has no color for {items.noun} {item!r}: leave it out if it may have any")
        found.extend((place, color) for color in sorted({palette.number(name, color) for color in colors}))
    return found


def edge_sizes(given: Any, edges: Numbering) -> list[int | float | str]:
    if isinstance(given, str):
        raise ValueError(f"sizes={given!r}: with edges=True, give the edges' sizes as a mapping or a function")
    return edges.values("sizes", given)


def capacities(given: Any, palette: Palette) -> list[int | float | str | None]:
    if (mapping := as_mapping("capacity", given)) is not None:
        of_color = {palette.number("capacity", color): capacity for color, capacity in mapping.items()}
    elif isinstance(given, AbstractSet):
        raise TypeError("capacity must be a number, a mapping or a sequence: found a set")
    else:
        of_color, count = dict(enumerate(given)), len(palette.names) if palette.names else palette.count
        if len(of_color) != count:
            raise ValueError("a sequence as capacity must have one entry for each of colors= or palette=")
    found = (of_color.get(color) for color in range(max(of_color, default=-1) + 1))
    return [None if capacity is None else number("a capacity", capacity) for capacity in found]
