"""From ids as they are written to node labels."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from decimal import Decimal

import numpy as np
import pandas as pd

from .options import Notes, shown

Labels = list[Hashable] | np.ndarray

_PLAIN_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,99})(?:[.,]0{1,2}|\.0{4,})?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,]([0-9]{1,40}))?[eE]\+([0-9]{2})")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


def trimmed(text: str) -> str:
    return text.strip().strip(_INVISIBLE).strip()


def as_integer(text: str) -> int | None:
    """The integer that an id spells: plainly, as `1.0`, or with an exponent that hides no digit."""
    if plain := _PLAIN_INTEGER.fullmatch(text):
        return int(plain[1])
    if (match := _SCIENTIFIC.fullmatch(text)) and len(match[1] or "") >= int(match[2]):
        number = Decimal(text.replace(",", "."))
        return int(number) if number == int(number) else None
    return None


def match_key(label: Hashable) -> Hashable:
    """One value for the spellings of an id in two tables: 7, 7.0 and "7", or é in one or two code points."""
    if isinstance(label, float) and label.is_integer():
        return int(label)
    if not isinstance(label, str):
        return label
    text = unicodedata.normalize("NFC", trimmed(label))
    number = as_integer(text)
    return text if number is None else number


def from_texts(texts: Sequence[str], notes: Notes) -> tuple[Labels, np.ndarray | None]:
    """Labels for distinct, trimmed texts. If some are one id, also where each text lies among the labels."""
    integers: list[Hashable] = []
    for text in texts:
        if (number := as_integer(text)) is None:
            break
        integers.append(number)
    else:
        return _merged(integers, integers)
    whole = "\n".join(texts)
    _doubt_spreadsheet_damage(whole, texts, notes)
    if unicodedata.is_normalized("NFC", whole):
        return list(texts), None
    return _merged(list(texts), [unicodedata.normalize("NFC", text) for text in texts])


def _merged(labels: list[Hashable], keys: Sequence[Hashable]) -> tuple[Labels, np.ndarray | None]:
    if len(set(keys)) == len(keys):
        return labels, None
    codes, distinct = pd.factorize(np.array(keys, object))
    return distinct.tolist(), codes.astype(np.int32)


def _doubt_spreadsheet_damage(whole: str, texts: Sequence[str], notes: Notes) -> None:
    if "E+" in whole or "e+" in whole:
        rounded = (text for text in texts if _SCIENTIFIC.fullmatch(text) and as_integer(text) is None)
        if example := next(rounded, None):
            notes.doubt(
                f"The id {example!r} looks rounded by a spreadsheet, so different nodes may have become "
                "one. Export the ids again as text."
            )
    if ".0" in whole:
        twins = {text[:-2] for text in texts if text.endswith(".0")}.intersection(texts)
        if twins:
            twin = min(twins)
            notes.doubt(
                f"{shown(twin)} and {shown(twin + '.0')} are separate nodes, since not every id is an "
                "integer. If they are one, spell them alike."
            )


def from_integers(ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct ids, and the position of each id among them."""
    if ids.size and ids.min() >= 0 and (top := int(ids.max())) < 4 * ids.size:
        present = np.zeros(top + 1, bool)
        present[ids] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[ids]
    codes, distinct = pd.factorize(ids.ravel())
    return distinct, codes.astype(np.int32).reshape(ids.shape)


def two_sides(left: Labels, right: Labels, notes: Notes) -> tuple[list[Hashable], pd.DataFrame]:
    """Labels and attributes for a two-mode network, whose sides are numbered apart."""
    notes.add("The network has two kinds of node, numbered apart: L1, L2, … and R1, R2, …")
    labels: list[Hashable] = [*(f"L{label}" for label in left), *(f"R{label}" for label in right)]
    return labels, pd.DataFrame({"side": ["left"] * len(left) + ["right"] * len(right)})
