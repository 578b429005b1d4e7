"""An adjacency matrix: the cell in row u and column v is the weight of u → v."""

import re
from collections.abc import Hashable, Sequence
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import names as naming
from ..numerals import FLAGS, is_missing, is_number, read_numbers
from ..options import Found, Options, shown
from ..tables.grid import Grid
from ..tables.table import Row
from .cells import (
    Block,
    Cells,
    doubt_triangle,
    holds_values,
    is_flag,
    is_zero,
    matrix_found,
    nonzero,
    read_cells,
    without_totals,
)
from .fit import Fit

_MOST_ROWS_BY_CHANCE = 6  # a list of ties can be square, but hardly a longer one


def fit(grid: Grid, options: Options) -> Fit:
    return _find(grid, options)[0]


def labelled_block(grid: Grid, options: Options) -> Block | None:
    """The cells, if a column repeats the labels of the header."""
    width, forced = len(grid.names), options.table_layout == "matrix"
    if not grid.has_header or not grid.rows or width < 2:
        return None
    for label in dict.fromkeys([grid.label_column, *range(min(width, 3)), width - 1]):
        rows = [row for row in grid.rows if row is not grid.rows[-1] or not naming.is_total(row.cell(label))]
        rows = rows if len(rows) > 1 else grid.rows
        written = [row.cell(label) for row in rows]
        if (
            len(set(written)) < len(written)
            or not any(written[:-1] or written)
            or (label and str(grid.names[label]) in written)
        ):
            continue
        others = [at for at in range(width) if at != label]
        matched = {others[at] for at in _matches(written, [str(grid.names[at]) for at in others]) if at >= 0}
        if not matched:
            continue
        # Numbers before the first label count the rows; later ones are nodes that lack a row.
        columns = [
            at for at in others if at in matched or (at > min(label, *matched) and not _holds_words(rows, at))
        ]
        is_worded = not any(is_number(str(grid.names[at])) for at in columns)
        is_small = len(columns) < 4 and not forced
        # Where most names match, the rest are slips, which the reader will point out.
        if len(matched) < len(rows) and not (is_worded and len(matched) > max(1, len(rows) / 2)):
            continue
        has_numbered_corner = is_number(str(grid.names[label]))
        if len(columns) < 1 + (is_small or len(columns) < len(others)) or (is_small and has_numbered_corner):
            continue
        if has_numbered_corner and any(row.n_cells < width for row in rows):
            continue
        if holds_values(rows, columns):
            _, inner, n_rows = without_totals(grid, Block(label, columns))
            is_plain = len(rows) > 1 and (is_worded or not is_small) and not has_numbered_corner
            if n_rows == len(inner) or grid.n_rows == len(columns) or is_plain:
                return Block(label, columns)
    return None


def _holds_words(rows: Sequence[Row], column: int) -> bool:
    cells = [cell for row in rows if not is_missing(cell := row.cell(column))]
    return bool(cells) and not any(is_number(cell) or cell.lower() in FLAGS for cell in cells)


def _matches(rows: Sequence[Hashable], titles: Sequence[Hashable]) -> list[int]:
    """For each row's label the position of its title, which R may have made a valid name of, or -1."""
    found = labelling.positions(rows, titles)
    if -1 not in found:
        return found
    altered = labelling.positions(list(map(_as_r_name, rows)), list(map(_as_r_name, titles)))
    return [at if at >= 0 else other for at, other in zip(found, altered, strict=True)]


def _as_r_name(label: Hashable) -> str:
    return re.sub(r"^X(?=[\d._])", "", re.sub(r"\W", ".", str(label))).replace("_", ".") + "."


def is_generated(labels: Sequence[Hashable]) -> bool:
    """Whether the labels only count: 0, 1, 2 or V1, V2, V3 or A, B, C."""
    texts = [str(label) for label in labels]
    if texts[:26] == list(ascii_uppercase[: len(texts)]):
        return True
    first = re.fullmatch(r"(\D*)0*([01])", texts[0])
    return first is not None and all(
        re.fullmatch(rf"{re.escape(first[1])}0*{number}", text)
        for number, text in enumerate(texts, int(first[2]))
    )


def _find(grid: Grid, options: Options) -> tuple[Fit, Block | None]:
    if block := labelled_block(grid, options):
        return Fit.CERTAIN, block
    width, forced, label = len(grid.names), options.table_layout == "matrix", grid.label_column
    if not grid.rows or len(grid.rows) > width + 1 or width < 2 - forced:
        return Fit.NONE, None
    whole = Block(None, list(range(width)))
    has_corner = grid.has_header and grid.names[0] == ""
    if label == 0 and not has_corner and grid.n_rows == width and holds_values(grid.rows, whole.columns):
        # Ids beside flags are square by chance.
        has_ids = width > 3 and grid.columns[0].is_distinct and all(c.is_flag for c in grid.columns[1:])
        if not forced and (has_ids or (grid.has_header and naming.named_ends(grid.names))):
            return Fit.NONE, None
        verdict = forced or is_matrix(grid.rows, grid.n_rows, options)
        is_hollow = all(is_zero(row.cell(at)) for at, row in enumerate(grid.rows))
        if not forced and not is_hollow and any(map(_is_measure, grid.names)):
            return Fit.NONE, None
        if verdict is None:
            return Fit.LIKELY, None
        return (Fit.NAMED if is_hollow else Fit.LIKELY, whole) if verdict else (Fit.NONE, None)
    if width < 2:
        return Fit.NONE, None
    block = Block(label, [at for at in range(width) if at != label])
    rows, columns, n_rows = without_totals(grid, block)
    labels = [row.cell(label) for row in rows]
    if (
        n_rows != len(columns)
        or not rows
        or len(set(labels)) < len(labels)
        or not holds_values(rows, columns)
    ):
        return Fit.NONE, None
    if forced:
        return Fit.LIKELY, block
    is_hollow = n_rows > 2 and all(is_zero(row.cell(at)) for row, at in zip(rows, columns, strict=False))
    has_pattern = n_rows > _MOST_ROWS_BY_CHANCE or (
        n_rows > 2 and all(is_flag(row.cell(at)) for row in rows for at in columns)
    )
    if not grid.has_header or is_generated(labels) or is_generated([grid.names[at] for at in columns]):
        if is_hollow:
            return (Fit.LIKELY if naming.named_ends(grid.names) else Fit.NAMED), block
        return (Fit.LIKELY, block) if has_pattern else (Fit.NONE, None)
    return (Fit.LIKELY, block) if is_hollow and has_pattern else (Fit.NONE, None)


def _is_measure(name: Hashable) -> bool:
    return len(str(name)) > 3 and (naming.is_time(name) or naming.weight_rank(name) is not None)


def is_matrix(rows: Sequence[Row], size: int, options: Options) -> bool | None:
    """Whether as many rows as columns are a matrix and not a list of ties; None if they may be either."""
    if size > _MOST_ROWS_BY_CHANCE:
        return True
    if size < 2 or any(row.n_cells < size for row in rows):
        return False
    cells = [row.cell(column) for row in rows for column in range(size)]
    if any(cell.lower() in FLAGS and not is_number(cell) for cell in cells):
        return all(map(is_flag, cells))
    written = ["0" if is_missing(cell) else cell for cell in cells]
    square = read_numbers(written, Options(decimal=options.decimal), semicolons=True).reshape(size, size)
    if size > 3 and (square == square.T).all():
        return True
    ends = square[:, :2]
    whole = bool((ends == np.rint(ends)).all())
    like_ties = whole and (ends[:, 0] != ends[:, 1]).all() and len(np.unique(ends, axis=0)) == size
    hollow = not np.nan_to_num(square.diagonal()).any()
    like_matrix = not whole or hollow or np.isin(square, (0, 1)).all()
    if size == 2:
        return not whole and not np.isnan(ends).any()
    if np.isnan(ends).all(axis=0).any():
        return False
    if like_matrix != like_ties and (like_matrix or size < 5):
        return bool(like_matrix)
    return True if not like_matrix and not like_ties and size > 4 else None


def read(grid: Grid, options: Options) -> Found:
    options.refuse("columns", source="a matrix")
    how, block = _find(grid, options)
    if block is None and how:
        raise InputError(
            f"Its {grid.n_rows} rows of {grid.n_rows} numbers may be an adjacency matrix or a list of ties. "
            "Pass layout='matrix' or layout='ties' to say which."
        )
    if block is None:
        raise InputError(
            "It is no adjacency matrix: that is square, holds numbers, and has the same labels in its first "
            f"row and its first column. This has {grid.n_rows:,} rows of up to {len(grid.names):,} values."
        )
    cells = read_cells(grid, block, options)
    titles = [grid.names[at] for at in cells.columns] if grid.has_header else None
    nodes, written = np.arange(len(cells.numbers)), titles or cells.row_labels
    if titles and cells.row_labels and how == Fit.CERTAIN:
        nodes, written = _matched_rows(grid, cells, titles, options)
    elif cells.numbers.shape[0] != cells.numbers.shape[1]:
        raise InputError(
            "It is no adjacency matrix: its last row or column is no total, and leaves no square."
        )
    elif titles and cells.row_labels:
        by_rows = is_generated(titles) or not is_generated(cells.row_labels)
        written = cells.row_labels if by_rows else titles
        options.notes.add(
            f"Rows and columns differ in their labels. {'Rows' if by_rows else 'Columns'} name the nodes."
        )
    labels = _labels(grid, written, len(nodes), options)
    own = np.arange(len(nodes)), nodes
    if cells.worded is not None and cells.missing is not None:  # people put NA, X or a dash on the diagonal
        cells.numbers[own] = np.where(cells.worded[own], 0, cells.numbers[own])
        cells.missing[own] = False
        for half in (np.triu, np.tril):  # and NA in the half that they leave out
            if not half(cells.numbers).any() and cells.missing.sum() == half(cells.missing).sum():
                cells.missing[:] = False
    rows, columns, values = nonzero(grid, cells, options)
    if _ends_in_totals(cells.numbers):
        options.notes.doubt(
            f"The last row and column, {shown(labels[-1])}, hold the sums of the others, and were read as "
            "a node. If they are totals, remove them."
        )
    options.notes.add("Read as an adjacency matrix, each row holding the ties out of its node.")
    found = matrix_found(Ties(labels, nodes[rows], columns, values), options, grid.claims.directed)
    if found.directed is None and (doubt_triangle(nodes[rows], columns, options) or not grid.is_text):
        found.directed = True
    return found


def _matched_rows(
    grid: Grid, cells: Cells, titles: list[Any], options: Options
) -> tuple[np.ndarray, list[Any]]:
    """For each row, the position of the column that has its label; and the labels, as they were meant."""
    labels = cells.row_labels or []
    nodes = np.array(_matches(labels, titles))
    unmatched = (nodes < 0) | pd.Index(nodes).duplicated()
    if unmatched.any():
        row = int(unmatched.argmax())
        raise InputError(
            f"{grid.place(row)} is labelled {shown(labels[row])}, which is no column's label or "
            "another row's too. Give each node one row and one column."
        )
    if rowless := np.setdiff1d(np.arange(len(titles)), nodes).tolist():
        may_be_people = cells.numbers[:, rowless].max() <= cells.numbers[:, nodes].max()
        if options.layout is None or not may_be_people:
            raise InputError(
                f"It is an adjacency matrix with {len(titles):,} columns and {len(nodes):,} rows, so it "
                f"may be truncated. Give {shown(titles[rowless[0]])} a row, or remove its column."
                + " If those without a row did not answer, pass layout='matrix'."
                * bool(may_be_people)
            )
    written = list(titles)
    for label, at, exact in zip(labels, nodes.tolist(), labelling.positions(labels, titles), strict=True):
        if exact < 0 or not grid.is_text:
            written[at] = label
    return nodes, written


def _ends_in_totals(cells: np.ndarray) -> bool:
    if len(cells) < 3 or cells[-1, -1] == 0:
        return False
    with np.errstate(over="ignore", invalid="ignore"):
        return all(np.allclose(side[:-1].sum(axis=0), side[-1], atol=0) for side in (cells, cells.T))


def _labels(grid: Grid, written: list[Any] | None, size: int, options: Options) -> labelling.Labels:
    if written is None:
        options.notes.add("The matrix has no labels, so its nodes are numbered from 0.")
        return np.arange(size)
    labels, merged = grid.labels(written, options)
    if merged is not None or len(set(written) - {""}) < len(written):
        raise InputError("The labels of the adjacency matrix are not all different. Give each node its own.")
    return labels
