"""From the `methods` and `options` arguments to a list of contenders."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from .. import checks
from ..errors import InputError, OptionError, did_you_mean
from ..methods import METHODS
from ..methods.pmia import PAPER_THETAS
from ..results import Selection


@dataclass(frozen=True)
class Contender:
    """`source` is a method's name, a function of (net, k), a selection or a list of seeds."""

    label: str
    source: Any
    options: dict[str, Any] = field(default_factory=dict)
    optional: bool = False  # not asked for by name, so left out if it is too slow or cannot serve
    lam: float | None = None  # in place of the request's


def line_up(
    methods: Any, defaults: Iterable[str], options: Mapping[str, Mapping[str, Any]] | None
) -> list[Contender]:
    """Contenders with distinct labels and checked options."""
    sources = _by_label(defaults if methods is None else methods)
    options = {} if options is None else options
    if not isinstance(options, Mapping) or not all(isinstance(own, Mapping) for own in options.values()):
        raise InputError("options maps a method to its own options, as in options={'celf': {'runs': 1000}}.")
    named = [label for label, source in sources.items() if isinstance(source, str)]
    for label in options:
        if label not in named:
            raise OptionError(
                f"options names {label!r}, which is no method of this run.{did_you_mean(label, named)}"
            )
    return [
        Contender(label, source, _checked_options(source, options.get(label, {})), optional=methods is None)
        for label, source in sources.items()
    ]


def _by_label(methods: Any) -> dict[str, Any]:
    if isinstance(methods, Mapping):
        pairs = [(str(label), source) for label, source in methods.items()]
    else:
        single = isinstance(methods, str) or not isinstance(methods, Iterable)
        pairs = [(_label(source), source) for source in ([methods] if single else methods)]
    sources: dict[str, Any] = {}
    for label, source in pairs:
        if isinstance(source, str):
            checks.one_of("A method", source, METHODS)
        elif isinstance(source, Iterable):
            source = source if isinstance(source, set | frozenset | pd.Series) else list(source)
        elif not callable(source) and not isinstance(source, Selection):
            raise InputError(
                f"{source!r} is no method's name, function or list. Seeds go in a list of their own, "
                "as in methods=['circuit', [1, 2, 3]]."
            )
        if isinstance(source, str) and isinstance(sources.get(label), str) and sources[label] == source:
            raise InputError(
                f"Method {source!r} is listed twice. To vary it, give methods as a dict by label."
            )
        sources[distinct(label, sources)] = source
    return sources


def distinct(label: str, taken: Iterable[str]) -> str:
    taken, unique, number = set(taken), label, 1
    while unique in taken:
        number += 1
        unique = f"{label} {number}"
    return unique


def _label(source: Any) -> str:
    if isinstance(source, str):
        return source
    if isinstance(source, Selection):
        return f"{source.method} selection"
    name = getattr(source, "__name__", "<function>") if callable(source) else "given seeds"
    return "own method" if name.startswith("<") else f"own {name}" if name in METHODS else name


def tunes_theta(source: Any, options: Mapping[str, Any]) -> bool:
    return source == "pmia" and isinstance(options.get("theta"), str) and options["theta"] == "best"


def _checked_options(source: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(source, str):
        return {}
    if tunes_theta(source, given):
        return METHODS[source].checked_options({**given, "theta": PAPER_THETAS[0]}) | {"theta": "best"}
    return METHODS[source].checked_options(given)
