"""Phrases that several panels use to say what a result was computed for."""

from typing import Any

from .state.rules import PLANNING
from .state.settings import Values

_MODELS = {"ic": "independent cascade", "lt": "linear threshold"}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def damping(lam: Any) -> str:
    if isinstance(lam, float):
        return f"λ = {lam:g}"
    return f"λ from “{lam}”" if isinstance(lam, str) else "λ by node"


def diffusion(settings: Values) -> str:
    return _MODELS[settings["model"]]


def simulation(settings: Values) -> str:
    return f"{diffusion(settings)}, {count(settings['runs'], 'run')}"


def planning(settings: Values) -> str:
    """The planning options in force, as a sentence with a leading space; empty for none."""
    named = [name for name in PLANNING if settings.get(name) is not None]
    return f" With {', '.join(named)}." if named else ""


def spread(mean: float, stderr: float, settings: Values) -> str:
    amount = f"{mean:,.1f} ± {stderr:.{1 if stderr >= 0.1 else 2}f}"
    if settings.get("values") is not None:
        return f"a value of {amount}"
    return f"{amount} of {count(settings['network'].n_nodes, 'node')}"
