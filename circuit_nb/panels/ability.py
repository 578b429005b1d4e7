"""Which methods can honour the settings, known before anything runs."""

from collections.abc import Iterable

from ..diffusion import as_diffusion
from ..methods import METHODS
from .state.rules import PLANNING
from .state.settings import Values
from .wording import listed

DECIDING = (*PLANNING, "model")  # the settings that can rule a method out
_WORDS = {
    "values": "node values",
    "budget": "a budget",
    "include": "nodes already signed up",
    "exclude": "nodes that are never seeds",
    "threshold": "a threshold above 1",
}


def _refused(method: str, settings: Values) -> list[str]:
    """`settings` may lack the planning options, in a panel that does not use them."""
    asked = {name: settings.get(name) is not None for name in PLANNING}
    # Groups alone ask for fairness, and with a fairness of 0 they are only reported.
    asked["fairness"] = asked.pop("groups") and settings["fairness"] != 0
    refused = [name for name, used in asked.items() if used and name not in METHODS[method].honours]
    unsound = METHODS[method].needs_submodular and not as_diffusion(settings["model"])._submodular
    return refused + ["threshold"] * unsound


def unable(methods: Iterable[str], settings: Values) -> list[str]:
    return [method for method in methods if _refused(method, settings)]


def why_unable(methods: Iterable[str], settings: Values) -> str:
    """Sentences on those of `methods` that cannot run; empty if all can."""
    by_reason: dict[str, list[str]] = {}
    for method in unable(methods, settings):
        reason = listed([_WORDS.get(name, name) for name in _refused(method, settings)], "or")
        by_reason.setdefault(reason, []).append(METHODS[method].label)
    return " ".join(f"{listed(labels)} cannot honour {reason}." for reason, labels in by_reason.items())
