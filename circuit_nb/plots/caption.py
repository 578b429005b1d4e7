"""The line under a figure that says which network and settings it is for."""

import re
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from .text import as_text

MODELS = {"ic": "independent cascade", "lt": "linear threshold"}
_LETTERS_A_LINE = 84
_LINE_HEIGHT = 15
_MOST_SEEDS_NAMED = 3
_LONGEST_FILE_NAME = 120


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def damping(lam: Any) -> str:
    if isinstance(lam, int | float):
        return f"λ = {lam:g}"
    return f"λ from “{lam}”" if isinstance(lam, str) else "λ by node"


def diffusion(settings: Mapping[str, Any]) -> str:
    return MODELS[settings["model"]]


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
    return named + ([f"budget {given['budget']:,.12g}"] if "budget" in given else [])


def network_name(name: str, probabilities: str | float) -> str:
    model = probabilities.replace("-", " ") if isinstance(probabilities, str) else f"p = {probabilities:g}"
    return f"{name} ({model})"


def seed_names(seeds: Sequence[object]) -> str:
    if not 0 < len(seeds) <= _MOST_SEEDS_NAMED:
        return count(len(seeds), "seed")
    *others, last = map(str, seeds)
    return f"seeds {', '.join(others)} and {last}" if others else f"seed {last}"


def caption_layout(layout: dict[str, Any], *parts: str) -> dict[str, Any]:
    """`layout` with a caption below all else, in place of any that it had. `meta` has it as plain text."""
    text = ", ".join(part for part in parts if part)
    lines = textwrap.wrap(text, _LETTERS_A_LINE)
    notes = list(layout.get("annotations", ()))
    below = next((-note["yshift"] for note in notes if note.get("name") == "caption"), layout["margin"]["b"])
    note = {
        "name": "caption",
        "text": "<br>".join(map(as_text, lines)),
        "font": {"size": 11},
        "align": "left",
        "showarrow": False,
        "yshift": -below,
    } | {"xref": "paper", "x": 0, "xanchor": "left", "yref": "paper", "y": 0, "yanchor": "top"}
    more = below + _LINE_HEIGHT * len(lines) + 6 - layout["margin"]["b"]
    return layout | {
        "annotations": [*(each for each in notes if each.get("name") != "caption"), note],
        "margin": layout["margin"] | {"b": layout["margin"]["b"] + more},
        "height": layout["height"] + more,
        "meta": {"caption": text},
    }


def file_name(caption: str) -> str:
    """The caption in letters, digits and hyphens that every file system takes."""
    text = unicodedata.normalize("NFKD", caption.replace("λ", "lambda")).lower()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    words = re.findall(r"\d+\.\d+|[^\W_]+", re.sub(r"(?<=\d),(?=\d{3})", "", text))
    # File systems count bytes, and a letter may take four.
    return "-".join(words).encode()[:_LONGEST_FILE_NAME].decode(errors="ignore").rstrip("-.")
