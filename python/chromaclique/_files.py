"""Files, which the library's own readers understand."""

from __future__ import annotations

import io
import os
from typing import Any

from . import _native
from ._keywords import GraphOptions
from ._nodes import Numbering, is_collection
from ._numbers import switch, text
from ._source import Source, refuse_options

SWITCHES = {"header", "keep_loops", "parallel_edges", "edge_weight"}
READING = GraphOptions.__optional_keys__ - {"nodes", "weight"} | {"metric"}


def is_file(data: object) -> bool:
    return isinstance(data, (str, os.PathLike, io.IOBase))


def checked(name: str, value: Any) -> Any:
    if name in SWITCHES:
        return switch(name, value)
    if name == "columns":
        return [str(column) for column in value] if is_collection(value) else str(value).split(",")
    if name == "mirrored":
        if value not in ("same", "parallel"):
            raise ValueError(f"mirrored must be 'same' or 'parallel': found {value!r}")
        return value == "same"
    if name == "decimal_mark" and value not in (".", ","):
        raise ValueError(f"decimal_mark must be '.' or ',': found {value!r}")
    return str(value) if type(value) is int else text(name, value)


def from_file(file: Any, options: dict[str, Any], kind: str = "graph") -> Source:
    refuse_options({name: None for name in options if name not in READING}, "a file")
    if isinstance(options.get("edge_weight"), str):
        options.update(weights_column=options["edge_weight"], edge_weight=True)
    reading = {name: checked(name, value) for name, value in options.items()}
    if kind == "graph" and "weights_column" in reading and not reading.setdefault("edge_weight", True):
        raise ValueError("weights_column names the edges' weights, and edge_weight=False ignores them")
    if isinstance(file, io.TextIOBase):
        native = _native.read(kind, io.BytesIO(file.read().encode()), str(getattr(file, "name", "the file")), reading)
    elif isinstance(file, io.IOBase):
        native = _native.read(kind, file, str(getattr(file, "name", "the file")), reading)
    else:
        with open(file, "rb") as opened:
            native = _native.read(kind, opened, os.fsencode(file).decode(errors="replace"), reading)
    source = Source(native, Numbering(native.labels(), {"graph": "node", "sets": "set"}.get(kind, "element")))
    if kind == "graph" and not reading.get("edge_weight") and "group_by" not in reading:
        if "edge_weight" not in reading:
            source.unused["edge_weight"] = "any weights of the file's edges"
        if "parallel_edges" not in reading:
            source.unused["parallel_edges"] = "any edges that the file repeats"
    return source
