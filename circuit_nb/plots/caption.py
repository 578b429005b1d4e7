"""The line under a figure that says which network and settings it is for."""

import re
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from ..diffusion import as_diffusion
from .text import as_text

_LETTERS_A_LINE = 84
_LINE_HEIGHT = 15
_MOST_SEEDS_NAMED = 3
_LONGEST_FILE_NAME = 120


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(words: Sequence[object], last_link: str = "and") -> str:
    *others, last = map(str, words)
    return f"{', '.join(others)} {last_link} {last}" if others else last


def damping(lam: Any) -> str:
    if isinstance(lam, int | float):
        return f"λ = {lam:g}"
    return f"λ from “{lam}”" if isinstance(lam, str) else "λ by node"


def diffusion(settings: Mapping[str, Any]) -> str:
    return as_diffusion(settings["model"])._in_words()


def simulation(settings: Mapping[str, Any]) -> str:
    return f"{diffusion(settings)}, {count(settings['runs'], 'run')}"


def sampling(settings: Mapping[str, Any]) -> str:
    """All that it takes to simulate the same runs again."""
    return f"{simulation(settings)}, random seed {settings['rng']}"


def planning(settings: Mapping[str, Any]) -> list[str]:
    """A phrase for each planning option in force."""
    phrases = {
        "values": "node values",
        "costs": "costs",
        "include": "some already signed up",
        "exclude": "some never seeds",
    }
    given = {name: value for name, value in settings.items() if value is not None}
    named = [words for name, words in phrases.items() if name in given and len(given[name])]
    if "groups" in given and (fairness := given.get("fairness", 1)):
        named.append(f"fairness {fairness:g}")
    return named + [f"{name} {given[name]:,.12g}" for name in ("budget", "target") if name in given]


def network_name(name: str, probabilities: str | float) -> str:
    model = probabilities.replace("-", " ") if isinstance(probabilities, str) else f"p = {probabilities:g}"
    return f"{name} ({model})"


def seed_names(seeds: Sequence[object]) -> str:
    if not 0 < len(seeds) <= _MOST_SEEDS_NAMED:
        return count(len(seeds), "seed")
    return f"seed{'s' * (len(seeds) > 1)} {listed(seeds)}"


def caption_layout(layout: dict[str, Any], *parts: str) -> dict[str, Any]:
    """`layout` with a caption below all else. `meta` has it as plain text."""
    text = ", ".join(part for part in parts if part)
    lines = textwrap.wrap(text, _LETTERS_A_LINE)
    below = layout["margin"]["b"]
    note = {
        "name": "caption",
        "text": "<br>".join(map(as_text, lines)),
        "font": {"size": 11},
        "align": "left",
        "showarrow": False,
        "yshift": -below,
    } | {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": 0, "yanchor": "top"}
    more = _LINE_HEIGHT * len(lines) + 6
    return layout | {
        "annotations": [*layout.get("annotations", ()), note],
        "margin": layout["margin"] | {"b": below + more},
        "height": layout["height"] + more,
        "meta": {"caption": text},
    }


def caption_of(figure: Any) -> str:
    """The caption of a figure or its spec; empty if it has none."""
    meta = figure["layout"].get("meta") if isinstance(figure, dict) else figure.layout.meta
    return meta.get("caption", "") if isinstance(meta, dict) else ""


def file_name(caption: str) -> str:
    """The caption in letters, digits and hyphens that every file system takes."""
    text = unicodedata.normalize("NFKD", caption.replace("λ", "lambda")).lower()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    words = re.findall(r"\d+\.\d+|[^\W_]+", re.sub(r"(?<=\d),(?=\d{3})", "", text))
    # File systems count bytes, and a letter may take four.
    return "-".join(words).encode()[:_LONGEST_FILE_NAME].decode(errors="ignore").rstrip("-.")
