"""The input of set packing."""

from __future__ import annotations

from itertools import chain
from typing import Any

from . import _files, _frames, _native
from ._lists import named_groups
from ._nodes import Numbering, is_a, is_missing
from ._source import Source, refuse_options, warn


def convert(sets: Any, options: dict[str, Any]) -> Source:
    weight = options.pop("weight", None)
    if _files.is_file(sets):
        source = _files.from_file(sets, options, "sets")
    else:
        if is_a(sets, "pandas", "DataFrame"):
            if "group_by" not in options:
                raise ValueError("give group_by=, the column of the DataFrame that names the sets")
            sets = _frames.groups_of(sets, options)
        refuse_options(options, "sets that are in memory")
        names, lists = named_groups("sets", sets)
        spellings = spelled(list(dict.fromkeys(chain.from_iterable(lists))))
        native = _native.from_sets([[spellings[item] for item in items] for items in lists])
        source = Source(native.with_labels(names), Numbering(names, "set"))
    source = source.weighted(weight)
    warn(source.native.warnings())
    return source


def spelled(items: list[Any]) -> dict[Any, str]:
    """A different text for each item. 1 and "1" are two items."""
    for item in filter(is_missing, items):
        raise ValueError(f"a set has the missing value {item!r} as an item")
    texts = [str(item).encode(errors="replace").decode() for item in items]
    if len(set(texts)) < len(texts):
        texts = [f"{text}#{place}" for place, text in enumerate(texts)]
    return dict(zip(items, texts, strict=True))
