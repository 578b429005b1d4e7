"""The calls that a panel makes, written out as the code that makes them again."""

import inspect
import os
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ...diffusion import Diffusion

LINE_LENGTH = 88
_MOST_ENTRIES_WRITTEN = 1_000


class Name(str):
    """Code that goes in as it stands: a variable, or an expression of ours."""

    def __repr__(self) -> str:
        return str(self)


class Script:
    """Lines of code. Each value goes in by its repr, so that no name can become code."""

    def __init__(self, *lines: str) -> None:
        self.lines = list(lines)

    def call(self, head: str, /, *arguments: Any, **options: Any) -> None:
        """Add a line such as `head(arguments, options)`."""
        parts = [self._literal(argument, "source") for argument in arguments]
        parts += [f"{name}={self._literal(value, name)}" for name, value in options.items()]
        if len(head) + len(", ".join(parts)) + 2 <= LINE_LENGTH:
            self.lines.append(f"{head}({', '.join(parts)})")
        else:
            self.lines += [f"{head}(", *(f"    {part}," for part in parts), ")"]

    def assign(self, name: str, value: Any) -> None:
        self.lines.append(f"{name} = {self._literal(value, name)}")

    def _literal(self, value: Any, name: str) -> str:
        if isinstance(value, Diffusion):
            dials = [f"{dial}={self._literal(each, dial)}" for dial, each in value._turned.items()]
            return f"cn.Diffusion({', '.join([repr(value.model), *dials])})"
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        elif isinstance(value, pd.Series) and len(value) <= _MOST_ENTRIES_WRITTEN:
            value = value.to_dict()
        if _is_plain(value):
            return repr(value)
        self.lines.append(f"# Set {name} to the {type(value).__name__} that the panel was given.")
        return name

    def __str__(self) -> str:
        lines = list(dict.fromkeys(line for line in self.lines if line.startswith("import ")))
        body = [line for line in self.lines if line not in lines]
        return "\n".join(["import circuit_nb as cn", *lines, "", *body])


def _is_plain(value: Any) -> bool:
    if isinstance(value, dict):
        return len(value) <= _MOST_ENTRIES_WRITTEN and _is_plain(list(value.items()))
    if isinstance(value, list | tuple | frozenset):
        return all(map(_is_plain, value))
    if type(value) is float:
        return bool(np.isfinite(value))
    return value is None or type(value) in (bool, int, str, bytes, Name)


def unusual(function: Callable[..., Any], **options: Any) -> dict[str, Any]:
    """Those of `options` that differ from the defaults of `function`."""
    parameters = inspect.signature(function).parameters

    def is_default(name: str, value: Any) -> bool:
        default = parameters[name].default if name in parameters else None
        return value is default or (type(value) is type(default) and value == default)

    return {name: value for name, value in options.items() if not is_default(name, value)}
