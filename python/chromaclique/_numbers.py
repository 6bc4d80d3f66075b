"""Checks of numbers, times and switches. Each takes the name to use in a message."""

from __future__ import annotations

import math
import numbers
import operator
import re
from datetime import timedelta
from typing import Any

SECONDS_OF_UNIT = {"": 1, "ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400}


def is_boolean(value: object) -> bool:
    """Python's or numpy's."""
    return type(value).__name__ in ("bool", "bool_")


def number(name: str, value: Any) -> int | float | str:
    """A finite number as the extension takes it. A `Decimal` or a short float goes as its digits, and so stays exact."""
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, numbers.Integral) or is_boolean(value):
        return int(value)
    if not isinstance(value, numbers.Real) and type(value).__name__ != "Decimal":
        raise TypeError(f"{name} must be a number: found {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite: found {value!r}")
    return float(value) if isinstance(value, numbers.Rational) else str(value)


def whole(name: str, value: Any, least: int = 0, most: int = 2**64 - 1) -> int:
    """It takes a float such as 1e6 too."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if is_boolean(value) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number: found {value!r}")
    if not least <= (found := operator.index(value)) <= most:
        raise ValueError(f"{name} must be {f'at least {least}' if found < least else f'at most {most}'}: found {found}")
    return found


def seconds(name: str, value: Any) -> float:
    """Infinity stands for no limit."""
    if value is None or value == "none":
        return math.inf
    if isinstance(value, timedelta):
        value = value.total_seconds()
    elif isinstance(value, str):
        if not (match := re.fullmatch(r"(\d+\.?\d*|\.\d+) ?(ms|[smhd]?)", value)):
            raise ValueError(f"{name} must be a time such as 2.5, '90s', '10m' or '48h': found {value!r}")
        value = float(match[1]) * SECONDS_OF_UNIT[match[2]]
    elif is_boolean(value) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number of seconds: found {value!r}")
    if not float(value) >= 0:
        raise ValueError(f"{name} must be at least 0: found {value!r}")
    return float(value)


def switch(name: str, value: object) -> bool:
    if not is_boolean(value):
        raise TypeError(f"{name} must be True or False: found {value!r}")
    return bool(value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str: found {value!r}")
    return value
