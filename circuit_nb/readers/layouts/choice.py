"""Choosing the layout that explains a table, and checking what came of it."""

import numpy as np

from .. import preview
from ..options import Found, Options
from ..tables.grid import Grid
from . import matrix, memberships, nominations, ties
from .fit import Fit

# Of two that fit equally well, the earlier is taken.
_LAYOUTS = {"ties": ties, "nominations": nominations, "matrix": matrix, "memberships": memberships}
_WORDS = {
    "ties": "a list of ties",
    "matrix": "an adjacency matrix",
    "nominations": "each person followed by those they name",
    "memberships": "people and their groups",
}
_ROWS_FOR_TWO_NODES = 10


def read_grid(grid: Grid, options: Options) -> Found:
    seen = preview.current()
    seen.names = [str(name) * grid.has_header for name in grid.names]
    seen.rows = [row.cells for row in grid.rows[: preview.ROWS_SHOWN]]
    seen.layout = layout = stated_layout(grid, options) or _best_layout(grid, options)
    found = _LAYOUTS[layout].read(grid, options)
    if layout == "ties" and options.columns is None:
        _check_outcome(found, grid, options)
    return found


def stated_layout(grid: Grid, options: Options) -> str | None:
    """The layout that the options or the file's comments leave no doubt about."""
    if options.table_layout is not None:
        return (
            "memberships" if options.format == "edgelist" and grid.claims.two_mode else options.table_layout
        )
    if grid.claims.two_mode:
        return "memberships"
    if options.columns is not None:
        return "ties" if len(options.columns) == 2 else "nominations"
    if grid.claims.is_adjacency_list:
        return "nominations"
    return "ties" if grid.claims.n_ties is not None or not grid.rows else None


def _best_layout(grid: Grid, options: Options) -> str:
    fits: dict[str, Fit] = {name: layout.fit(grid, options) for name, layout in _LAYOUTS.items()}
    best, *rivals = (name for name, fit in fits.items() if fit == max(fits.values()))
    for rival in rivals:
        options.notes.doubt(
            f"The table was read as {_WORDS[best]}, but may be {_WORDS[rival]}. Pass layout={rival!r} for "
            f"that, or layout={best!r} to confirm."
        )
    return best


def _check_outcome(found: Found, grid: Grid, options: Options) -> None:
    """A network that nobody would keep is a misreading until shown otherwise."""
    ties = found.ties
    n_ties, n_loops = len(ties.sources), int(np.count_nonzero(ties.sources == ties.targets))
    if n_ties and ties.weights is not None and not ties.weights.any():
        fault = "Every tie has the weight 0, so no arc is left"
    elif 2 * n_loops > n_ties:
        fault = f"{n_loops:,} of its {n_ties:,} ties lead from a node to itself"
    elif len(ties.labels) < 3 and n_ties >= _ROWS_FOR_TWO_NODES and len(grid.names) > 2:
        fault = f"Its {n_ties:,} rows name only two nodes"
    else:
        return
    options.notes.doubt(
        f"{fault}. The table may have been misread: choose its columns with columns=, or its layout "
        "with layout=."
    )
