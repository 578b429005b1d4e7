"""Telling whether a table is an adjacency matrix, and where its labels are."""

from collections.abc import Collection, Sequence

import numpy as np

from ...errors import InputError
from .. import labels as labelling
from ..numerals import is_missing, is_number, read_numbers
from ..options import Found, Options, listed
from ..tables.header import is_serial, note_titles
from ..tables.table import Row, Table
from .matrix_cells import read_cells

_MOST_TITLE_ROWS = 10
_ZEROS = ("", "0", "0.0", "0,0")
_SETTLE = "Pass format='adjacency' or format='edgelist' to say which."


def read_labelled(table: Table, options: Options) -> Found | None:
    """The matrix, if a row near the top lists the labels that the first column has below it."""
    if options.header is False:
        return None
    for number, row in enumerate(table.sample[:_MOST_TITLE_ROWS]):
        below = table.sample[number + 1 :]
        if not below:
            break
        cornerless = all(other.n_cells > len(row.cells) for other in below) and row.cell(0) != ""
        for titles in [row.cells] * cornerless + [row.cells[1:]]:
            if found := _read_below(table, number, titles, options):
                return found
        if all(map(is_number, row.cells[1:])) and len(row.cells) > 1 and _holds_numbers(below, 1):
            break
    if _repeats_header(table.sample):
        raise _misshapen(table, options)
    return None


def _read_below(table: Table, number: int, titles: list[str], options: Options) -> Found | None:
    """The matrix under the row of that number, if its second and later columns have these titles."""
    row, below = table.sample[number], table.sample[number + 1 :]
    if len({other.cell(0) for other in below}) < len(below):
        return None
    keys = {labelling.loose_key(other.cell(0)) for other in below}
    remarks = {
        column: title
        for column, title in enumerate(titles, 1)
        if _holds_words(below, column) and labelling.loose_key(title) not in keys
    }
    labels = [title for column, title in enumerate(titles, 1) if column not in remarks]
    small = len(labels) < 4 and options.format != "adjacency"
    if len(labels) < (2 if small or remarks else 1) or (
        small and titles is not row.cells and is_number(row.cell(0))
    ):
        return None
    if not _holds_numbers([_without_words(other, titles, remarks) for other in below], 1):
        return None
    matched = keys & (set(map(labelling.loose_key, labels)) - {""})
    worded = not any(map(is_number, labels))
    # Where most names match, the rest are slips, which the reader will point out.
    if matched != keys and not (worded and len(matched) > max(1, len(keys) / 2)):
        return None
    body = table.without(number + 1)
    plainly_labels = not small or (len(keys) > 1 and worded)
    if body.n_rows != len(labels) and not (plainly_labels and not is_number(row.cell(0))):
        return None
    note_titles(table, number, options)
    if remarks:
        options.notes.add(f"Columns of text beside the matrix were ignored: {listed(remarks.values())}.")
    return read_cells(body, labels, True, options, remarks)


def read_partly_labelled(table: Table, options: Options) -> Found | None:
    """The matrix, if it has labels on one side or none. What only resembles one is refused."""
    rows, forced = table.sample, options.format == "adjacency"
    width = max(len(row.cells) for row in rows)
    if forced or len(rows) <= width + 1:
        n_rows, first = table.n_rows, rows[0]
        has_header = options.header
        if has_header is None:
            numbers_columns = n_rows == width + 1 > 3 and (
                is_serial(first) or len(set(first.cells)) == width > 6
            )
            has_header = numbers_columns or not _holds_numbers([first], 0)
        if not has_header and n_rows == width and _holds_numbers(rows, 0):
            if forced or _is_matrix(table, options):
                return read_cells(table, None, False, options)
            return None
        if has_header and n_rows == width + 1 == len(first.cells) + 1 and _holds_numbers(rows[1:], 0):
            if forced or _is_matrix(table.without(1), options):
                return read_cells(table.without(1), first.cells, False, options)
            return None
        hollow = all(row.cell(at + 1) in _ZEROS for at, row in enumerate(rows)) and n_rows > 2
        if (
            n_rows == width - 1
            and _holds_numbers(rows, 1)
            and (forced or hollow or _is_mostly_empty(rows, width))
        ):
            return read_cells(table, None, True, options)
    if forced or (_holds_numbers(rows[1:], 1) and _is_mostly_empty(rows[1:], width)):
        raise _misshapen(table, options)
    return None


def _misshapen(table: Table, options: Options) -> InputError:
    forced, width = options.format == "adjacency", max(len(row.cells) for row in table.sample)
    return InputError(
        f"It {'is no' if forced else 'looks like a matrix, but is no'} adjacency matrix: that is square, "
        "holds numbers, and has the same labels in its first row and its first column. This has "
        f"{table.n_rows:,} rows of up to {width:,} values."
        + ("" if forced else " If it is a list of ties, pass format='edgelist'.")
    )


def _repeats_header(rows: Sequence[Row]) -> bool:
    """Whether some column lists the names in the header, as only a matrix's labels do."""
    header, below = rows[0], rows[1:]
    names = {cell for cell in header.cells if cell and not is_number(cell)}
    columns = ({row.cell(column) for row in below} for column in range(header.n_cells))
    return len(below) > 2 and any(len(column) == len(below) and column <= names for column in columns)


def _holds_numbers(rows: Sequence[Row], first_column: int) -> bool:
    """Whether these cells are numbers, but for a few typing errors that the reader will point out."""
    cells = [cell for row in rows for cell in row.cells[first_column:] if not is_missing(cell)]
    return 5 * sum(not is_number(cell) for cell in cells) <= len(cells) * (len(rows) > 1)


def _without_words(row: Row, titles: list[str], remarks: Collection[int]) -> Row:
    """A matrix's row without its remarks, and without the X that people write on the diagonal."""
    cells = [
        cell
        for column, cell in enumerate(row.cells)
        if column not in remarks and not (cell in ("x", "X") and titles[column - 1 : column] == row.cells[:1])
    ]
    return row._replace(cells=cells)


def _holds_words(rows: Sequence[Row], column: int) -> bool:
    if any(is_number(row.cell(column)) for row in rows):
        return False
    return not all(is_missing(row.cell(column)) for row in rows)


def _is_mostly_empty(rows: Sequence[Row], width: int) -> bool:
    """Whether the second column, like those after it, has more zeros and ones than a column of nodes has."""

    def is_flag(cell: str) -> bool:
        return cell in (*_ZEROS, "1", "1.0")

    if width < 4 or len(rows) < 2:
        return False
    cells = [row.cell(column) for row in rows for column in range(1, width)]
    zeros = sum(cell in _ZEROS for cell in cells)
    return 4 * zeros >= len(cells) and (
        width > 6 or 4 * sum(is_flag(row.cell(1)) for row in rows) > 3 * len(rows)
    )


def _is_matrix(table: Table, options: Options) -> bool:
    if len(table.sample) > 6 or table.n_rows > 6:
        return True
    size = len(table.sample)
    if any(row.n_cells < size for row in table.sample):
        return False
    cells = [row.cell(column) or "0" for row in table.sample for column in range(size)]
    return size > 1 and is_matrix(
        read_numbers(cells, Options(decimal=options.decimal), semicolons=True).reshape(size, size)
    )


def is_matrix(square: np.ndarray) -> bool:
    """Whether a few rows of as many numbers are a matrix and not a list of ties."""
    size, ends = len(square), square[:, :2]
    whole = bool((ends == np.rint(ends)).all())
    like_ties = whole and (ends[:, 0] != ends[:, 1]).all() and len(np.unique(ends, axis=0)) == size
    hollow = not np.nan_to_num(square.diagonal()).any()
    like_matrix = not whole or hollow or np.isin(square, (0, 1)).all()
    if size == 2:
        return not whole
    if like_matrix != like_ties and (like_matrix or size < 5):
        return bool(like_matrix)
    if not like_matrix and not like_ties and size > 4:
        return True
    raise InputError(
        f"Its {size} rows of {size} numbers may be an adjacency matrix or a list of ties. {_SETTLE}"
    )
