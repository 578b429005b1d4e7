"""The ties of an adjacency matrix: the cell in row u and column v is the weight of u → v."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import weights
from ..options import Found, Options, shown
from ..tables.table import Shape, Table


def read_cells(
    body: Table,
    column_labels: list[str] | None,
    has_row_labels: bool,
    options: Options,
    skipped: Collection[int] = (),
) -> Found:
    """The matrix whose rows are `body`, less the `skipped` columns."""
    size = body.n_rows if column_labels is None else len(column_labels)
    width = size + has_row_labels + len(skipped)
    used = [column for column in range(has_row_labels, width) if column not in skipped]
    advice = "Each row of an adjacency matrix has a value for every node."
    row_labels, row_nodes = None, np.arange(size)
    if has_row_labels:
        texts, codes = body.texts([0])
        row_labels = [texts[code] for code in codes[:, 0]]
    labels = _labels(column_labels or row_labels, size, options)
    if column_labels and row_labels:
        row_nodes = _matched_rows(body, row_labels, column_labels)
    body = replace(body, shape=Shape(used[-1] + 1 if body.separator == " " else 0, width, 0, advice))
    if short := next((row for row in body.sample if row.n_cells <= used[-1] and not body.is_sheet), None):
        options.notes.doubt(
            f"{body.place_at(short.offset)} is shorter than the matrix; the rest was read as zeros."
        )
    cells = body.numbers(used, options, blank=0)
    own = np.arange(size), row_nodes
    cells[own] = np.nan_to_num(cells[own])  # people put NA, X or a dash on the diagonal
    rows, columns = np.nonzero(cells)
    values = cells[rows, columns]
    if options.weight is not False or np.isnan(values).any():
        weights.checked(
            np.abs(values) if options.weight is False else values,
            lambda at: f"{body.place(rows[at])}, in the column of {shown(labels[columns[at]])},",
            lambda at: body.row(rows[at]).cell(used[columns[at]]),
            advice="Correct it; 0 or an empty cell means no tie.",
        )
    if _ends_in_totals(cells):
        options.notes.doubt(
            f"The last row and column, {shown(labels[-1])}, hold the sums of the others, and were read as "
            "a node. If they are totals, remove them."
        )
    options.notes.add("Read as an adjacency matrix, each row holding the ties out of its node.")
    return matrix_found(Ties(labels, row_nodes[rows], columns, values), options)


def _matched_rows(body: Table, row_labels: list[str], column_labels: list[str]) -> np.ndarray:
    """For each row, the position of the column that has its label."""
    nodes = np.array(labelling.positions(row_labels, column_labels))
    unmatched = (nodes < 0) | pd.Index(nodes).duplicated()
    if unmatched.any():
        row = int(unmatched.argmax())
        raise InputError(
            f"{body.place(row)} is labelled {shown(row_labels[row])}, which is no column's label or "
            "another row's too. Give each node one row and one column."
        )
    if rowless := np.setdiff1d(np.arange(len(column_labels)), nodes).tolist():
        raise InputError(
            f"It is an adjacency matrix with {len(column_labels):,} columns and {len(nodes):,} rows, so it "
            f"may be truncated. Give {shown(column_labels[rowless[0]])} a row, or remove its column. If it "
            "is a list of ties, pass format='edgelist'."
        )
    return nodes


def _ends_in_totals(cells: np.ndarray) -> bool:
    if len(cells) < 3 or cells[-1, -1] == 0:
        return False
    with np.errstate(over="ignore", invalid="ignore"):
        return all(np.allclose(side[:-1].sum(axis=0), side[-1], atol=0) for side in (cells, cells.T))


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
