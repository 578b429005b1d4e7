"""Numbers as people write them: decimal commas, grouped thousands, per cents."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..errors import InputError
from .options import Options

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", "?", "."})

FLAGS = {
    **dict.fromkeys(
        ("1", "1.0", "1,0", "true", "yes", "y", "x", "✓", "wahr", "vrai", "verdadero", "ja", "oui"), 1
    ),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "no", "n", "falsch", "faux", "falso", "nein", "non"), 0),
}

_LONGEST = 400
_DECORATION = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))|^[$€£] ?| ?[$€£]$")
_GRAMMAR = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def _read(text: str, mark: str) -> float:
    if len(text) > _LONGEST:
        return math.nan
    text = _DECORATION.sub("", unicodedata.normalize("NFKC", text).strip().replace("−", "-"))
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    if not _GRAMMAR[mark].fullmatch(text):
        return math.nan
    return float(text.replace("," if mark == "." else ".", "").replace(",", ".")) / scale


def is_number(text: str) -> bool:
    return text.isdecimal() or not (math.isnan(_read(text, ".")) and math.isnan(_read(text, ",")))


def is_missing(text: str) -> bool:
    return text.strip().lower() in MISSING


def read_numbers(texts: Sequence[str], options: Options, *, semicolons: bool = False) -> np.ndarray:
    """One column's numbers, NaN where there is none.

    `1,234` can be read in two ways. The column's other numbers settle it, else the file's semicolons.
    """
    if options.decimal is not None:
        return np.array([_read(text, options.decimal) for text in texts], float)
    by_point = np.array([_read(text, ".") for text in texts], float)
    if not semicolons and not any("," in text for text in texts):
        return by_point
    by_comma = np.array([_read(text, ",") for text in texts], float)
    only_comma, only_point = (
        np.isnan(by_point) & ~np.isnan(by_comma),
        np.isnan(by_comma) & ~np.isnan(by_point),
    )
    unclear = [texts[at] for at in np.flatnonzero((by_point < by_comma) | (by_point > by_comma)).tolist()]
    comma = bool(only_comma.any())
    if unclear and comma == only_point.any():
        question = (
            f"{unclear[0]!r} may have a decimal mark or a thousands separator. Pass decimal='.' or "
            "decimal=',' to say which mark the decimals have."
        )
        commas = {"," in text for text in unclear}
        if comma or not semicolons or len(commas) > 1:
            raise InputError(f"The number {question}")
        comma = commas == {True}
        if not comma:
            options.notes.doubt(f"Points were read as decimal marks, but {question}")
    return np.where(only_comma | (comma & ~only_point), by_comma, by_point)


def typed_column(texts: Sequence[str], options: Options, *, semicolons: bool = False) -> pd.Series:
    """A column of node attributes as numbers or truth values if all of it is, and else as text."""
    present = [text for text in set(texts) if not is_missing(text)]
    if present and all(text.lower() in ("true", "false") for text in present):
        return pd.Series([None if is_missing(text) else text.lower() == "true" for text in texts])
    # A postcode or a long id would not survive as a float.
    is_code = re.compile(r"0\d+|\d{16,}").fullmatch
    if present and all(is_number(text) and not is_code(text) for text in present):
        numbers = read_numbers(texts, options, semicolons=semicolons)
        whole = (np.abs(numbers) < 2**53).all() and (numbers == np.rint(numbers)).all()
        return pd.Series(numbers.astype(np.int64) if whole else numbers)
    return pd.Series([text or None for text in texts], dtype=object)
