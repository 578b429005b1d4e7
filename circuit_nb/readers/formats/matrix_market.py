"""Matrix Market. SciPy's reader refuses Network Repository's banner, and trusts the declared sizes."""

import re
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...network import Ties
from .. import labels as labelling
from .. import limits, weights
from ..layouts.cells import doubt_triangle, matrix_found
from ..options import Found, Options
from ..tables.table import Shape, Table

_BANNER = re.compile(
    rb"\s*%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|unsigned-integer|real|double)"
    rb"(?:[ \t]+(general|symmetric|hermitian|skew-symmetric))?[ \t]*\n",
    re.IGNORECASE,
)


def read_matrix_market(text: bytes, options: Options) -> Found:
    banner = _BANNER.match(text)
    if banner is None:
        raise InputError(
            "Its first line is no Matrix Market banner for real numbers, such as '%%MatrixMarket matrix "
            "coordinate real general'. If the file is a plain list of ties, pass format='edgelist'."
        )
    layout, kind, symmetry = (word.decode().lower() for word in banner.groups(b"general"))
    if symmetry == "skew-symmetric" and options.weight is not False:
        raise InputError(
            "It is skew-symmetric, so a signed network. Pass weight=False to count every tie as positive."
        )
    table, dense, symmetric = Table(text, " "), layout == "array", symmetry != "general"
    sizes = table.sample[0].cells if table.sample else []
    if len(sizes) != 3 - dense or not all(re.fullmatch(r"[0-9]{1,30}", size) for size in sizes):
        raise InputError(
            "The line after its banner and comments must give the numbers of rows, columns and entries."
        )
    n_rows, n_columns = int(sizes[0]), int(sizes[1])
    limits.check_nodes(n_rows if n_rows == n_columns else n_rows + n_columns, len(text))
    if symmetric and n_rows != n_columns:
        raise InputError(f"It is said to be symmetric, but has {n_rows:,} rows and {n_columns:,} columns.")
    width = 1 if dense else 2 if kind == "pattern" else 3
    # Network Repository calls some weighted files patterns.
    width = 3 if width == 2 and table.without(1).usual_width == 3 else width
    body = replace(table.without(1), shape=Shape(width, width, 0, "Correct it."))
    gap = int(symmetry == "skew-symmetric")
    expected = (
        int(sizes[2])
        if not dense
        else n_rows * (n_rows + 1 - 2 * gap) // 2
        if symmetric
        else n_rows * n_columns
    )
    if body.n_rows != expected:
        raise InputError(
            f"It announces {expected:,} entries and has {body.n_rows:,}, so it is truncated or damaged."
        )

    if not dense:
        rows, columns = _coordinates(body, n_rows, n_columns, options)
    elif symmetric:
        columns, rows = np.triu_indices(n_rows, gap)
    else:
        columns, rows = np.divmod(np.arange(expected), max(n_rows, 1))
    ties = Ties(np.arange(1, n_rows + 1), rows, columns)
    if width != 2:
        ties.weights = body.numbers([width - 1], options)[:, 0]
        if options.weight is False:
            ties.sources, ties.targets = rows[ties.weights != 0], columns[ties.weights != 0]
        else:
            weights.checked(ties.weights, body.place, lambda row: body.row(row).cell(width - 1))
    if n_rows != n_columns:
        options.notes.doubt(
            "The matrix is not square, so its rows and columns were read as two kinds of node."
        )
        ties.labels, ties.attributes = labelling.two_sides(
            np.arange(1, n_rows + 1), np.arange(1, n_columns + 1), options.notes
        )
        ties.targets = ties.targets + n_rows
    found = matrix_found(ties, options, directed=not symmetric and n_rows == n_columns)
    if found.directed:
        doubt_triangle(ties.sources, ties.targets, options)
    if symmetric:
        found.mutual = np.ones(len(ties.sources), bool)
    return found


def _coordinates(body: Table, n_rows: int, n_columns: int, options: Options) -> tuple[np.ndarray, np.ndarray]:
    cells = body.integers((0, 1))
    cells = body.numbers((0, 1), options) if cells is None else cells
    valid = ((cells >= 1) & (cells <= (n_rows, n_columns)) & (cells == np.rint(cells))).all(axis=1)
    if not valid.all():
        row = int(valid.argmin())
        raise InputError(
            f"{body.place(row)} ({body.quote(body.row(row).offset)}) lies outside the {n_rows:,} × "
            f"{n_columns:,} matrix, whose rows and columns count from 1. Correct it."
        )
    rows, columns = cells.T.astype(np.int32) - 1
    return rows, columns
