"""Results to plain JSON values and back, keeping the type of every label."""

import dataclasses
import datetime
import decimal
import fractions
import math
import uuid
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..diffusion import Diffusion
from ..errors import InputError

TAG = "$type"

# Labels that are written as text: their type, how to write one, and how to read it.
_AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "float": (float, repr, float),  # NaN and the infinities, which JSON lacks
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "timestamp": (pd.Timestamp, pd.Timestamp.isoformat, pd.Timestamp),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
    "decimal": (decimal.Decimal, str, decimal.Decimal),
    "fraction": (fractions.Fraction, str, fractions.Fraction),
    "uuid": (uuid.UUID, str, uuid.UUID),
}


class Later:
    """A field that takes work, which is done when it is first read, saved, compared or pickled."""

    def __init__(self, compute: Callable[[], Any]) -> None:
        self._compute: Callable[[], Any] | None = compute
        self._value = None

    def value(self) -> Any:
        if (compute := self._compute) is not None:
            self._value, self._compute = compute(), None
        return self._value

    def __reduce__(self) -> tuple[Any, ...]:
        return at_hand, (self.value(),)


def at_hand(value: Any) -> Any:
    return value.value() if isinstance(value, Later) else value


def encode(value: Any) -> Any:
    value = at_hand(value)
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, list):
        return [encode(item) for item in value]
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return {TAG: "tuple", "items": encode(list(value))}
    if isinstance(value, frozenset):
        return {TAG: "frozenset", "items": sorted(encode(list(value)), key=repr)}
    if isinstance(value, np.ndarray):
        numbers = value.astype(float).tolist()
        return {TAG: "array", "items": numbers if np.isfinite(value).all() else encode(numbers)}
    if isinstance(value, pd.Series):
        return {
            TAG: "series",
            "name": value.name,
            "nodes": encode(value.index.tolist()),
            "numbers": encode(value.tolist() if value.dtype == object else value.values),
        }
    if _is_record(value):
        fields = {field.name: encode(getattr(value, field.name)) for field in dataclasses.fields(value)}
        return {TAG: type(value).__name__, **fields}
    for name, (kind, write, _) in _AS_TEXT.items():
        if isinstance(value, kind):
            return {TAG: name, "text": write(value)}
    raise InputError(
        f"The label {value!r} is a {type(value).__name__}, which a result file cannot hold. "
        "Label the nodes with numbers, text or tuples of them."
    )


def same(one: Any, other: Any) -> bool:
    """Whether two results, or parts of them, hold the same. NaN equals NaN, and a label may be anything."""
    one, other = at_hand(one), at_hand(other)
    if _is_record(one) or isinstance(one, list | dict | np.ndarray | pd.Series):
        if type(one) is not type(other):
            return False
    elif isinstance(other, np.ndarray | pd.Series):
        return False
    if _is_record(one):
        return all(
            same(getattr(one, field.name), getattr(other, field.name)) for field in dataclasses.fields(one)
        )
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(same(item, other[key]) for key, item in one.items())
    if isinstance(one, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, pd.Series):
        labelled_alike = one.name == other.name and one.index.tolist() == other.index.tolist()
        return labelled_alike and same(
            *(each.tolist() if each.dtype == object else each.to_numpy() for each in (one, other))
        )
    if isinstance(one, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return (
        one is other
        or bool(one == other)
        or all(isinstance(x, float) and math.isnan(x) for x in (one, other))
    )


def _is_record(value: Any) -> bool:
    own = dataclasses.is_dataclass(value) and type(value).__module__.startswith(str(__package__))
    return own or isinstance(value, Diffusion)


def label_index(labels: list[Any]) -> pd.Index:
    whole = all(type(label) is int and -(2**63) <= label < 2**63 for label in labels)
    return pd.Index(labels, dtype=np.int64 if whole else object, name="node", tupleize_cols=False)


def decode(value: Any, classes: Mapping[str, type]) -> Any:
    """The inverse of `encode`. It builds nothing but plain values and the given `classes`."""
    if isinstance(value, list):
        return [decode(item, classes) for item in value]
    if not isinstance(value, dict):
        return value
    fields = {key: decode(item, classes) for key, item in value.items() if key != TAG}
    match value.get(TAG):
        case None:
            return fields
        case "tuple":
            return tuple(fields["items"])
        case "frozenset":
            return frozenset(fields["items"])
        case "array":
            return np.array(fields["items"], float)
        case "series":
            kind = object if isinstance(fields["numbers"], list) else float
            return pd.Series(fields["numbers"], label_index(fields["nodes"]), kind, fields["name"])
        case name if name in _AS_TEXT:
            return _AS_TEXT[name][2](fields["text"])
        case name:
            return classes[name](**fields)
