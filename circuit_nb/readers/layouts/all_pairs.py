"""A list with a row for every pair of people, whose other columns say which pairs are tied."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ...network import Ties
from .. import names as naming
from .. import preview, weights
from ..numerals import FLAGS
from ..options import Found, Options, shown
from ..tables.grid import Grid
from .pairs import Pairs

_LEAST_SHARE_OF_PAIRS = 0.9


def relations(grid: Grid, pairs: Pairs, others: list[int], options: Options) -> list[int]:
    """The columns that say which pairs are tied; none if the rows are ties themselves."""
    if not isinstance(options.weight, bool):
        others = [at for at in others if at == naming.position(grid.names, options.weight)]
    elif not grid.has_header and others and grid.columns[others[0]].is_numeric:
        others = others[:1]
    found = [at for at in others if _says_no_in_places(grid, at)]
    if not found or pairs.rows is not None or not _has_every_pair(pairs.ties):
        return []
    if not isinstance(options.weight, bool):
        return found
    named = [at for at in others if naming.weight_rank(grid.names[at]) is not None]
    # A column named as weights is read as in any other list, where 0 is no tie as well.
    if named and options.weight:
        return found if named == found and len(named) == 1 else []
    return [at for at in found if at in named] or found


def _says_no_in_places(grid: Grid, at: int) -> bool:
    column = grid.columns[at]
    if grid.has_header and column.name != "" and not naming.may_be_amount(column.name):
        return False
    if not (column.is_flag or column.is_numeric) or (column.is_distinct and column.rises):
        return False
    has_blanks = column.is_flag and "" in column.cells
    return has_blanks or any(FLAGS.get(value.lower()) == 0 for value in column.values)


def _has_every_pair(ties: Ties) -> bool:
    """Whether nearly all pairs are listed, within each class or other part that hangs together."""
    n, apart = len(ties.labels), ties.sources != ties.targets
    ends = ties.sources[apart], ties.targets[apart]
    listed = sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(n, n))
    sizes = np.bincount(connected_components(listed, directed=False)[1])
    n_pairs = int((sizes * (sizes - 1)).sum())
    # A triangle, or a few separate ties, has every pair by chance.
    return listed.nnz >= 1.5 * n and (listed + listed.T).nnz >= _LEAST_SHARE_OF_PAIRS * n_pairs


def keep_related(found: Found, grid: Grid, columns: list[int], options: Options) -> None:
    """Weigh each pair by its relations, which leaves 0, and so no tie, where none holds."""
    preview.current().roles.update(dict.fromkeys(columns, "weight"))
    numbers, _, missing = grid.amounts(columns, options)
    ties, width = found.ties, len(columns)
    numbers[ties.sources == ties.targets] = 0
    weights.checked(
        np.abs(numbers.ravel()) if options.weight is False else numbers.ravel(),
        lambda at: grid.place(at // width),
        lambda at: grid.cell(at // width, columns[at % width]),
        advice="Correct it; 0 means no tie.",
    )
    if missing is not None and (rows := missing.any(axis=1) & (ties.sources != ties.targets)).any():
        options.notes.doubt(
            f"Answers are missing for {int(rows.sum()):,} of the pairs, first in "
            f"{grid.place(int(rows.argmax())).lower()}. They were read as no tie."
        )
    are_flags = options.weight is False or bool(np.isin(numbers, (0, 1)).all())
    ties.weights = numbers.any(axis=1).astype(float) if are_flags else numbers.sum(axis=1)
    titles = " or ".join(map(grid.title, columns[:8])) + " or …" * (width > 8)
    remark = f"The table has a row for every pair. A pair is tied where {titles} holds."
    if width == 1:
        options.notes.add(remark)
        found.weight_name = str(grid.names[columns[0]]) if grid.has_header and not are_flags else None
    else:
        choices = " or ".join(f"weight={shown(grid.key(at), 400)}" for at in columns[:4])
        options.notes.doubt(
            f"{remark}{' Their values were added up.' * (not are_flags)} For one alone, pass {choices}."
        )
        found.weight_name = None if are_flags else "their sum"
