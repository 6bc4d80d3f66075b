"""The caller's nodes, and their numbers."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from functools import cached_property
from typing import Any

from ._keywords import suggestion
from ._numbers import number


def is_a(value: object, module: str, *classes: str) -> bool:
    """Whether it is of one of a library's classes. If that has not been imported, it cannot be."""
    library = sys.modules.get(module)
    return library is not None and any(isinstance(value, getattr(library, name, ())) for name in classes)


def is_missing(node: Any) -> bool:
    """None, NaN and what pandas has for them."""
    return node is None or type(node).__name__ == "NAType" or node != node


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def as_mapping(name: str, value: Any) -> Mapping[Any, Any] | None:
    """A pandas Series maps its index to its values."""
    if is_a(value, "pandas", "Series"):
        if not value.index.is_unique:
            raise ValueError(f"{name} has {value.index[value.index.duplicated()].tolist()[0]!r} in its index twice")
        return dict(zip(value.index.tolist(), value.array, strict=True))
    return value if isinstance(value, Mapping) else None


def in_order(items: Iterable[Any]) -> Sequence[Any]:
    """Sorts distinct items if that can be done, so that their numbers do not depend on the order of a set."""
    items = list(items)
    try:
        return sorted(items)
    except TypeError:
        return items


class Numbering:
    """Distinct nodes, edges or colors, in the order of their numbers."""

    def __init__(self, items: Sequence[Any], noun: str = "node", *, is_implied: bool = False) -> None:
        self.items = items
        self.noun = noun
        # Whether they were gathered from edges or groups, so that the caller has seen neither all of them nor an order.
        self.is_implied = is_implied

    @classmethod
    def given(cls, name: str, items: Any, noun: str = "node", count: int | None = None) -> Numbering:
        """Checks a list that the caller has made. With a `count`, it names that many things in their order."""
        if not is_collection(items) or (count is not None and isinstance(items, (set, frozenset))):
            raise TypeError(f"{name} must be a sequence: found {items!r}")
        if isinstance(items, (set, frozenset)):
            items = in_order(items)
        numbering = cls(items.tolist() if hasattr(items, "tolist") else list(items), noun)
        if count is not None and count != len(numbering):
            raise ValueError(f"{name} must have {count} entries: found {len(numbering)}")
        if len(numbering.numbers) < len(numbering):
            raise ValueError(f"{name} has {Counter(numbering.items).most_common(1)[0][0]!r} twice")
        if any(map(is_missing, numbering.items)):
            raise ValueError(f"{name} has a missing value")
        return numbering

    def __len__(self) -> int:
        return len(self.items)

    @cached_property
    def numbers(self) -> dict[Any, int]:
        return dict(zip(self.items, range(len(self.items)), strict=True))

    @cached_property
    def is_counted(self) -> bool:
        """Whether each is its own number."""
        return isinstance(self.items, range) or all(
            type(item) is int and item == place for place, item in enumerate(self.items)
        )

    def number(self, name: str, item: Hashable) -> int:
        """`name` is the argument that has the item."""
        try:
            return self.numbers[item]
        except (KeyError, TypeError):
            hint = "" if isinstance(item, int) and self.is_counted else suggestion(item, self.items)
            hint = hint or ("; give nodes= if it has no edge" if self.is_implied else "")
            raise ValueError(f"{name} has {item!r}, which is no {self.noun} of the input{hint}") from None

    def values(self, name: str, given: Any) -> list[int | float | str]:
        """A number for each item, from a mapping, a sequence or a function."""
        if (mapping := as_mapping(name, given)) is not None:
            found = self.looked_up(name, mapping)
        elif callable(given):
            found = list(map(given, self.items))
        elif not is_collection(given) or isinstance(given, AbstractSet):
            raise TypeError(f"{name} must be an attribute's name, a mapping, a sequence or a function: found {given!r}")
        elif self.is_implied and not self.is_counted:
            raise ValueError(f"the {self.noun}s have no order that {name} could follow: give a mapping, or nodes=")
        elif len(found := list(given)) != len(self):
            raise ValueError(f"{name} must have a number for each of the {len(self)} {self.noun}s: found {len(found)}")
        return numbers(found, lambda place: f"the {name} of {self.noun} {self.items[place]!r}")

    def looked_up(self, name: str, mapping: Mapping[Any, Any]) -> list[Any]:
        """Further keys are harmless, unless they may be isolated nodes that an edge list has left out."""
        for key in mapping if self.is_implied else ():
            self.number(name, key)
        try:
            return [mapping[item] for item in self.items]
        except KeyError:
            item = next(item for item in self.items if item not in mapping)
            raise ValueError(f"{name} has nothing for {self.noun} {item!r}") from None


def numbers(values: Iterable[Any], name: Callable[[int], str]) -> list[int | float | str]:
    """Checks many numbers. `name` is asked only for the place of a faulty one."""
    checked: list[int | float | str] = []
    for value in values:
        try:
            checked.append(number("", value))
        except (TypeError, ValueError) as error:
            raise type(error)(f"{name(len(checked))}{error}") from None
    return checked


class Edges(Numbering):
    """Edges, which may be written from either end."""

    @cached_property
    def numbers(self) -> dict[Any, int]:
        turned = {(b, a, *key): place for place, (a, b, *key) in enumerate(self.items)}
        return turned | {edge: place for place, edge in enumerate(self.items)}

    def looked_up(self, name: str, mapping: Mapping[Any, Any]) -> list[Any]:
        turned: dict[Any, Any] = {}
        for edge, value in mapping.items():
            own = self.items[self.number(name, edge)]
            if own in turned and turned[own] != value:
                raise ValueError(f"{name} has two values for edge {edge!r}")
            turned[own] = value
        return super().looked_up(name, turned)
