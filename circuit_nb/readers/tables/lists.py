"""Telling a cell that lists several people from a name with a comma in it."""

import re
from collections.abc import Collection
from itertools import islice

_MOST_LISTS_TO_JUDGE = 2000
_MARKS = (";", "|", "\n", ",")  # the rarer within a name, the earlier
_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+")


def parts_of(cell: str, mark: str) -> list[str]:
    if cell.startswith("[") and cell.endswith("]"):  # a list as Python or JSON writes it
        return [part for each in cell[1:-1].split(",") if (part := each.strip().strip("'\""))]
    if "@" in cell:  # one column of addresses often mixes its marks
        pieces = re.findall(r"[^\s,;|]+", cell)
        if all(map(_ADDRESS.fullmatch, pieces)):
            return pieces
    return [part for each in cell.split(mark) if (part := each.strip())]


def marks_in(text: str) -> list[str]:
    """The marks that may divide people in this text. A space does so only between numbers or addresses."""
    found = [mark for mark in _MARKS if mark in text]
    return found + [" "] * (" " in text and bool(re.search(r" (?<=\d )\d| \S{1,64}@", text)))


def list_mark(cells: Collection[str], others: Collection[str], *, expected: bool = False) -> str | None:
    """The mark that divides these distinct cells into people, given the column of people beside them.

    Parts are people if they also stand alone, or change places. `expected` asks for no such proof.
    """
    own, beside = "\0".join(cells), "\0".join(others)
    if all(cell.startswith("[") and cell.endswith("]") for cell in cells) and "[" not in beside:
        return "," if own else None
    for mark in marks_in(own):
        if mark in beside:
            continue
        marked = (cell for cell in cells if mark in cell and not cell.startswith("("))
        lists = [parts_of(cell, mark) for cell in islice(marked, _MOST_LISTS_TO_JUDGE)]
        parts = [part for each in lists for part in each]
        if mark == " " and not all(part.isdecimal() or "@" in part for part in parts):
            continue
        moving = {each[0] for each in lists if each} & {part for each in lists for part in each[1:]}
        n_known = sum(
            part in moving or part in cells or part in others or bool(_ADDRESS.fullmatch(part))
            for part in parts
        )
        if parts and (expected or 2 * n_known > len(parts)):
            return mark
    return None
