"""Which methods can honour the settings, known before anything runs."""

from collections.abc import Iterable

from ..methods import METHODS
from .state.rules import PLANNING
from .state.settings import Values
from .wording import listed

_WORDS = {
    "values": "node values",
    "costs": "costs",
    "budget": "a budget",
    "include": "nodes already signed up",
    "exclude": "nodes that are never seeds",
}


def _refused(method: str, settings: Values) -> list[str]:
    return [name for name in PLANNING if settings[name] is not None and name not in METHODS[method].honours]


def unable(methods: Iterable[str], settings: Values) -> list[str]:
    return [method for method in methods if _refused(method, settings)]


def why_unable(methods: Iterable[str], settings: Values) -> str:
    """Sentences on those of `methods` that cannot run; empty if all can."""
    by_reason: dict[str, list[str]] = {}
    for method in unable(methods, settings):
        reason = listed([_WORDS[name] for name in _refused(method, settings)], "or")
        by_reason.setdefault(reason, []).append(METHODS[method].label)
    return " ".join(f"{listed(labels)} cannot honour {reason}." for reason, labels in by_reason.items())
