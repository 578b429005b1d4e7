"""Telling titles and the header from the first tie."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from .. import names as naming
from ..numerals import is_missing, is_number
from ..options import Options
from .dialect import MOST_TITLE_ROWS, leading_comments
from .table import Row, Table

SETTLE = "Pass header=True if it names the columns, or header=False if it is a tie."


class Headed(NamedTuple):
    header: Row | None
    body: Table


def is_numeric_column(rows: Sequence[Row], column: int) -> bool:
    cells = [row.cell(column) for row in rows if not is_missing(row.cell(column))]
    return bool(cells) and all(map(is_number, cells))


def has_numbers(rows: Sequence[Row], column: int) -> bool:
    """Whether at least half of a column is numbers. The reader will point out the rest."""
    cells = [row.cell(column) for row in rows if not is_missing(row.cell(column))]
    return 2 * sum(map(is_number, cells)) >= max(len(cells), 1)


def note_titles(table: Table, n_rows: int, options: Options) -> None:
    """Report the rows that are skipped; with a warning, if one has the width of a tie."""
    if n_rows:
        like_ties = [row for row in table.sample[:n_rows] if sum(map(bool, row.cells)) == table.usual_width]
        doubtful = [row for row in like_ties if table.separator != " " and not row.cells[0].endswith(":")]
        offset = (doubtful or table.sample)[0].offset
        more = f", with {n_rows - 1} more above the table" if n_rows > 1 else ""
        say = options.notes.doubt if doubtful else options.notes.add
        say(f"{table.place_at(offset)} ({table.quote(offset)}) was skipped as a title{more}.")


def named_header(table: Table, options: Options) -> Headed | None:
    """The header, if a row near the top, or the comment just above, has names that say so."""
    if options.header is False:
        return None
    for number, row in enumerate(table.sample[:MOST_TITLE_ROWS]):
        if _is_named_header(table, number, options):
            note_titles(table, number, options)
            return Headed(row, table.without(number + 1))
        if len(row.cells) > 1 and all(map(is_number, row.cells[:2])):
            break
    for comment in reversed(leading_comments(table)[-3:]):
        line = comment.lstrip("#% ")
        for cells in (table.split(line), line.split()):
            if len(cells) == table.usual_width and (
                naming.named_ends(cells) or naming.paired_ends(cells) or _has_chosen_names(cells, options)
            ):
                return Headed(Row(-1, cells, len(cells)), table)
    return None


def _has_chosen_names(cells: list[str], options: Options) -> bool:
    chosen = [name for name in options.columns or () if not str(name).isdigit()]
    return bool(chosen) and all(naming.position(cells, name) is not None for name in chosen)


def _is_named_header(table: Table, number: int, options: Options) -> bool:
    row, above, below = table.sample[number], table.sample[:number], table.sample[number + 1 :]
    if _has_chosen_names(row.cells, options):
        return True
    named = naming.named_ends(row.cells)
    ends = named or naming.paired_ends(row.cells) or next((run[:2] for run in naming.series(row.cells)), None)
    if ends is None or (table.separator == " " and len(row.cells) > max(table.usual_width, 2)):
        return False
    names = [row.cells[end] for end in ends]
    nodes = {other.cell(end) for other in below if other.cells != row.cells for end in ends}
    if any(len(other.cells) > 1 and other.cell(end) in nodes - {""} for other in above for end in ends):
        return False
    if (options.header and not above) or _titles_numbers(row, below):
        return True
    if any(is_number(cell) for cell in row.cells) and (named is None or len(row.cells) == 3):
        return False
    if named is None:  # node1 and node2 may well be the first of node1, node2, node3 …
        if not below or any(len(other.cells) == len(row.cells) and all(other.cells) for other in above):
            return False
        alike = {_pattern(name) for name in names} & set(map(_pattern, nodes))
        return not alike and not _occur(names, table.without(number + 1), ends)
    if nodes.isdisjoint(names):
        return True
    if number == 0 and naming.key(names[1]) in ("target", "to"):
        options.notes.doubt(f"The first row was read as a header, though its names are nodes too. {SETTLE}")
        return True
    return False


def _titles_numbers(row: Row, below: Sequence[Row]) -> bool:
    """Whether the row has a word such as `weight` at the top of a column of numbers."""
    return any(
        naming.weight_rank(cell) is not None and has_numbers(below, column)
        for column, cell in enumerate(row.cells)
    )


def _pattern(text: str) -> str:
    return "a" if len(text) == 1 and text.isalpha() else re.sub(r"\d+|(?<=[ _])[A-Za-z]$", "0", text)


def _occur(names: Sequence[str], body: Table, ends: Sequence[int] = (0, 1)) -> bool:
    """Whether any of these is a node somewhere in the body."""
    wanted = set(names) - {""}
    if any(row.cell(end) in wanted for row in body.sample for end in ends):
        return True
    if all(body.text.find(name.partition('"')[0].encode(), body.start) < 0 for name in wanted):
        return False
    return not wanted.isdisjoint(body.texts(ends)[0])


def without_titles(table: Table, options: Options) -> Table:
    """The table from its header or first tie, when no names say where that is."""
    rows, width = table.sample[: MOST_TITLE_ROWS + 1], table.usual_width
    numeric = [column for column in range(min(width, 20)) if is_numeric_column(table.tail, column)]
    numeric_ids = numeric[:2] == [0, 1]

    def is_wordy(row: Row) -> bool:
        return bool(numeric) and not any(is_number(row.cell(column)) for column in numeric)

    def is_title(row: Row, below: Row) -> bool:
        filled = [cell for cell in row.cells if cell]
        if len(filled) < 2:
            return not any(map(is_number, filled))
        if is_wordy(row) and is_wordy(below) and len(below.cells) == width:
            return True
        if table.separator == " " and len(filled) > width:
            return not all(map(is_number, filled[:2]))
        return numeric_ids and len(row.cells) != width and not is_number(filled[0])

    count = 0
    while count + 1 < len(rows) and width > 1 and is_title(rows[count], rows[count + 1]):
        count += 1
    # A row that names a node is a broken tie, which the reader will point out.
    while count and _occur([cell for row in rows[:count] for cell in row.cells[:2]], table.without(count)):
        count -= 1
    if count and table.separator == " " and not numeric:
        options.notes.doubt(
            f"{table.place_at(rows[0].offset)} ({table.quote(rows[0].offset)}) was skipped as a title."
        )
    else:
        note_titles(table, count, options)
    return table.without(count)


def guessed_header(table: Table, options: Options) -> Headed:
    """Split off the first row if it is a header, though its names are unknown."""
    body = table.without(1)
    first = table.sample[0]
    if options.header is None and is_serial(first) and _are_all_names(body):
        options.notes.add("The first row, which numbers the columns, was skipped.")
        return Headed(None, body)
    if options.header is None and is_serial(first) and table.separator != " " and _starts_later(body):
        options.notes.doubt(
            f"{table.place_at(first.offset)} ({table.quote(first.offset)}) was read as a tie, but may be the "
            f"header that pandas gives to columns without names. {SETTLE}"
        )
    if options.header is None:
        is_header = _is_header(first, body, options) if body.sample else _are_roles(first.cells[:2])
    else:
        is_header = options.header and not is_count_line(first)
    return Headed(first, body) if is_header else Headed(None, table)


def is_serial(row: Row) -> bool:
    """Whether the row is 0, 1, 2 …, which is what pandas writes above columns without names."""
    return len(row.cells) > 1 and row.cells == [str(column) for column in range(len(row.cells))]


def _are_all_names(body: Table) -> bool:
    has_numbers = any(is_number(cell) for row in body.sample for cell in row.cells[:2])
    return len(body.sample) > 1 and not has_numbers and not _occur(["0", "1"], body)


def _starts_later(body: Table) -> bool:
    return len(body.sample) > 1 and not _occur(["0", "1", "2"], body)


def heads_lists(table: Table) -> bool:
    """Whether the first of some ragged lines is a header: words for people, which name nobody below."""
    first, below = table.sample[0], table.sample[1:]
    if not {cell for row in below for cell in row.cells}.isdisjoint(set(first.cells) - {""}):
        return False
    above_numbers = is_numeric_column(below, 0) and not is_number(first.cell(0))
    return above_numbers or any(naming.is_role(cell) or naming.is_nominee(cell) for cell in first.cells)


def is_count_line(row: Row) -> bool:
    """Whether the row could be `n`, `n m` or `n n m`: the numbers of nodes and ties."""
    cells = row.cells
    counts = all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells) and len(cells) in (1, 2, 3)
    return counts and int(cells[0]) > 0 and (len(cells) < 3 or cells[0] == cells[1])


def _are_roles(names: Sequence[str]) -> bool:
    return all(map(naming.is_role, names))


def _is_header(row: Row, body: Table, options: Options) -> bool:
    below, names = body.sample, row.cells[:2]
    if len(row.cells) < 2:
        return False
    if _titles_numbers(row, below) or (len(row.cells) > 2 and not names[0] and counts_rows(below)):
        return True
    if any(map(is_number, row.cells)) or "" in names:
        return False
    numeric = [column for column in range(min(body.usual_width, 20)) if is_numeric_column(below, column)]
    nodes = {other.cell(end) for other in below for end in (0, 1)}
    numbered = {_pattern(node) for node in nodes if _pattern(node) != node}
    if not numbered.isdisjoint(map(_pattern, names)) or _occur(names, body):
        return False
    if numeric:
        return not any(is_missing(row.cell(column)) for column in numeric)
    if _are_roles(names) or any(naming.key(cell) in ("type", "label") for cell in row.cells[2:]):
        return True
    repeats_below = any(
        cell and cell == other.cell(at) for other in below for at, cell in enumerate(row.cells)
    )
    if repeats_below or all(re.search(r"[\d@#]|^.$", name) for name in names):
        return False
    where = f"{body.place_at(row.offset)} ({body.quote(row.offset)})"
    if any(map(naming.is_role, names)) or all(re.search(r"[\d@]", node) for node in nodes):
        options.notes.doubt(f"{where} was read as a header. {SETTLE}")
        return True
    if body.separator == " ":
        options.notes.doubt(f"{where} was read as a tie, though its names occur nowhere else. {SETTLE}")
        return False
    raise InputError(f"{where} may be a header or a tie: its names occur nowhere else. {SETTLE}")


def counts_rows(rows: Sequence[Row]) -> bool:
    """Whether the first column holds rising row numbers, as pandas and R write them."""
    cells = [row.cell(0) for row in rows]
    if not all(re.fullmatch(r"[0-9]{1,18}", cell) for cell in cells):
        return False
    return bool((np.diff(np.array(cells, np.int64)) > 0).all())
