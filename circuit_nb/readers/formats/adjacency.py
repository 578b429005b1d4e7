"""Adjacency matrices: the cell in row u and column v is the weight of u → v."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import weights
from ..numerals import is_missing, is_number, read_numbers
from ..options import Found, Options, shown
from ..tables.header import is_serial, note_titles
from ..tables.table import Row, Shape, Table

_MOST_TITLE_ROWS = 10
_ZEROS = ("", "0", "0.0", "0,0")
_SETTLE = "Pass format='adjacency' or format='edgelist' to say which."


def read_labelled(table: Table, options: Options) -> Found | None:
    """The matrix, if a row near the top lists the labels that the first column has below it."""
    if options.header is False:
        return None
    for number, row in enumerate(table.sample[:_MOST_TITLE_ROWS]):
        below = table.sample[number + 1 :]
        if not below or not _holds_numbers(below, 1):
            continue
        keys = {labelling.loose_key(other.cell(0)) for other in below}
        distinct = len({other.cell(0) for other in below}) == len(below)
        cornerless = all(other.n_cells > len(row.cells) for other in below) and row.cell(0) != ""
        for labels in [row.cells] * cornerless + [row.cells[1:]]:
            small = len(labels) < 4 and options.format != "adjacency"
            if len(labels) < 1 + small or (small and labels is not row.cells and is_number(row.cell(0))):
                continue
            if distinct and keys <= set(map(labelling.loose_key, labels)) - {""}:
                body = table.without(number + 1)
                plainly_labels = not small or (len(keys) > 1 and not any(map(is_number, labels)))
                if body.n_rows == len(labels) or (plainly_labels and not is_number(row.cell(0))):
                    note_titles(table, number, options)
                    return _read(body, labels, True, options)
        if all(map(is_number, row.cells[1:])) and len(row.cells) > 1:
            break
    if _repeats_header(table.sample):
        raise _misshapen(table, options)
    return None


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
                return _read(table, None, False, options)
            return None
        if has_header and n_rows == width + 1 == len(first.cells) + 1 and _holds_numbers(rows[1:], 0):
            if forced or _is_matrix(table.without(1), options):
                return _read(table.without(1), first.cells, False, options)
            return None
        hollow = all(row.cell(at + 1) in _ZEROS for at, row in enumerate(rows)) and n_rows > 2
        if (
            n_rows == width - 1
            and _holds_numbers(rows, 1)
            and (forced or hollow or _is_mostly_empty(rows, width))
        ):
            return _read(table, None, True, options)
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


def _read(body: Table, column_labels: list[str] | None, has_row_labels: bool, options: Options) -> Found:
    size = body.n_rows if column_labels is None else len(column_labels)
    if body.n_rows != size:
        raise InputError(
            f"It is an adjacency matrix with {size:,} columns and {body.n_rows:,} rows, so it may be "
            "truncated. Give each node a row. If it is a list of ties, pass format='edgelist'."
        )
    width = size + has_row_labels
    advice = "Each row of an adjacency matrix has a value for every node."
    body = replace(body, shape=Shape(width if body.separator == " " else 0, width, 0, advice))
    row_labels = None
    if has_row_labels:
        texts, codes = body.texts([0])
        row_labels = [texts[code] for code in codes[:, 0]]
    if short := next((row for row in body.sample if row.n_cells < width and not body.is_sheet), None):
        options.notes.doubt(
            f"{body.place_at(short.offset)} is shorter than the matrix; the rest was read as zeros."
        )
    cells = body.numbers(range(has_row_labels, width), options, blank=0)
    labels = _labels(column_labels or row_labels, size, options)
    row_nodes = np.arange(size)
    if column_labels and row_labels:
        row_nodes = np.array(labelling.positions(row_labels, column_labels))
        unmatched = (row_nodes < 0) | pd.Index(row_nodes).duplicated()
        if unmatched.any():
            row = int(unmatched.argmax())
            raise InputError(
                f"{body.place(row)} is labelled {shown(row_labels[row])}, which is no column's label or "
                "another row's too. Give each node one row and one column."
            )
    own = np.arange(size), row_nodes
    cells[own] = np.nan_to_num(cells[own])  # people put NA, X or a dash on the diagonal
    rows, columns = np.nonzero(cells)
    values = cells[rows, columns]
    if options.weight is not False or np.isnan(values).any():
        weights.checked(
            np.abs(values) if options.weight is False else values,
            lambda at: f"{body.place(rows[at])}, in the column of {shown(labels[columns[at]])},",
            lambda at: body.row(rows[at]).cell(columns[at] + has_row_labels),
            advice="Correct it; 0 or an empty cell means no tie.",
        )
    options.notes.add("Read as an adjacency matrix, each row holding the ties out of its node.")
    return matrix_found(Ties(labels, row_nodes[rows], columns, values), options)


def _labels(texts: list[str] | None, size: int, options: Options) -> labelling.Labels:
    if texts is None:
        options.notes.add("The matrix has no labels, so its nodes are numbered from 0.")
        return np.arange(size)
    labels, merged = labelling.from_texts(texts, options.notes)
    if merged is not None or len(set(texts) - {""}) < size:
        raise InputError("The labels of the adjacency matrix are not all different. Give each node its own.")
    return labels


def matrix_found(ties: Ties, options: Options, directed: bool | None = None) -> Found:
    """Apply `weight` to the nonzero cells of a matrix, which has no columns to choose from."""
    if not isinstance(options.weight, bool):
        raise InputError(
            f"weight={options.weight!r} does not apply to a matrix. Pass weight=True or weight=False."
        )
    return Found(ties if options.weight else replace(ties, weights=None), directed)
