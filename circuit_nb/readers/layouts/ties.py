"""A row for each tie, or for every pair of people."""

import re

import numpy as np

from ...errors import InputError
from ...network import Ties
from .. import names as naming
from .. import preview, weights
from ..numerals import is_number
from ..options import Found, Options, listed
from ..tables.grid import Grid, TextGrid
from ..tables.preamble import with_claimed_counts
from ..tables.profile import keep_apart
from ..tables.stray_rows import report_comments
from ..tables.table import MOST_CELLS_IN_ROW
from . import all_pairs, ends
from .fit import Fit
from .pairs import Pairs, read_pairs


def fit(grid: Grid, options: Options) -> Fit:
    return Fit.NAMED if ends.named(grid) else Fit.POSSIBLE


def read(grid: Grid, options: Options) -> Found:
    if isinstance(grid, TextGrid) and not grid.rows:
        if grid.claims.n_nodes is None:
            raise InputError("It has a header and no ties, so the network is empty.")
        nobody = np.empty(0, np.int32)
        claims = grid.claims._replace(n_ties=None)
        return Found(with_claimed_counts(Ties(nobody, nobody, nobody), claims, grid.body, options))
    source, target, doubt = ends.find(grid, options)
    if doubt:
        options.notes.doubt(doubt)
    if options.columns is None and len(grid.names) > 2:
        _doubt_other_people(grid, source, target, options)
    is_unasked = options.reverse is None and options.directed is not False and options.columns is None
    if is_unasked and not ends.named(grid) and "follower" in naming.words(grid.names[source]):
        options.notes.doubt(
            "Each follower was taken to influence whom they follow; reverse=True may be meant."
        )
    return read_between(grid, source, target, options)


def read_between(grid: Grid, source: int, target: int, options: Options) -> Found:
    """The ties from one column to another, with their weights and directions."""
    roles = preview.current().roles
    roles |= {source: "source", target: "target"}
    if grid.has_header:
        options.notes.add(f"Ties run from column {grid.title(source)} to column {grid.title(target)}.")
    _expect_even_rows(grid, max(source, target) + 1, options)
    pairs = read_pairs(grid, source, [target], options)
    found = Found(pairs.ties, grid.claims.directed)
    kind = weights.direction_column(grid.names, lambda at: (row.cell(at) for row in grid.rows))
    others = [at for at in range(len(grid.names)) if at not in (source, target, kind)]
    if relations := all_pairs.relations(grid, pairs, others, options):
        all_pairs.keep_related(found, grid, relations, options)
    else:
        _add_weights(found, grid, pairs, (source, target), others, options)
    if kind is not None:
        roles[kind] = "direction"
        texts, codes = grid.texts([kind])
        rows = np.arange(len(codes)) if pairs.rows is None else pairs.rows
        place = lambda tie: grid.place(int(rows[tie]))  # noqa: E731
        mutual = weights.mutual_ties(grid.names[kind], codes[rows, 0], texts, place, options)
        found.directed, found.mutual = weights.direction_of(mutual, found.directed)
    if (source, target) == (0, 2) and options.columns is None and grid.rows[0].cell(1) in ends.ARROWS:
        if len(grid.texts([1])[0]) > 1:
            raise InputError(
                "Its ties are drawn with several kinds of arrow. Pass columns=(0, 2) to ignore them."
            )
        found.directed = ends.ARROWS[grid.rows[0].cell(1)]
    if len(pairs.alone):
        say = options.notes.doubt if options.layout is None else options.notes.add
        more = f", like {len(pairs.alone) - 1:,} more" * (len(pairs.alone) > 1)
        say(
            f"{grid.quote(int(pairs.alone[0]))} has no target, and was read as no tie{more}."
            + " Pass layout='ties' to confirm." * (options.layout is None)
        )
    if isinstance(grid, TextGrid):
        report_comments(grid, found.ties, options)
        found.ties = with_claimed_counts(found.ties, grid.claims, grid.body, options)
    return found


def _doubt_other_people(grid: Grid, source: int, target: int, options: Options) -> None:
    """Point out words beside the two ends that may be people too, or the rest of their names."""
    one, other = grid.columns[source], grid.columns[target]
    if one.is_numeric and other.is_numeric:
        return
    rest = [column for column in grid.columns[:50] if column not in (one, other) and column.is_words]
    rest = [column for column in rest if not column.values <= ends.ARROWS.keys()]
    chosen = ends.choice(grid, source, target)
    may_be_name = not grid.has_header and grid.is_text and any(c.at <= max(source, target) + 1 for c in rest)
    if grid.is_spaced and may_be_name and any(not re.match(r"\d", v) for c in rest for v in c.values):
        raise InputError(
            f"{grid.quote(0)} has {len(grid.names)} values and no header, so it is unclear which are the "
            f"nodes. Put names that hold spaces in double quotes, or else pass {chosen}."
        )
    people = one.values | other.values
    for column in rest:
        ids = column.ids(one)
        are_people = 2 * sum(each in people for each in ids) > len(ids)
        if are_people and keep_apart(column, one) and keep_apart(column, other):
            options.notes.doubt(
                f"The people in {grid.title(column.at)} were not used. Pass {chosen} to confirm, or "
                f"{ends.choice(grid, source, column.at)} to use them instead."
            )
            return
    if may_be_name and (source, target) == (0, 1):
        options.notes.doubt(
            f"{grid.quote(0)} has {len(grid.names)} values and no header. It was read with {chosen}; choose "
            "others if the nodes lie there."
        )


def _expect_even_rows(grid: Grid, least: int, options: Options) -> None:
    if not isinstance(grid, TextGrid):
        return
    body = grid.body
    if grid.is_spaced and not grid.has_header:
        grid.names = grid.names[: max(least, body.usual_width)] if options.columns is None else grid.names
    width = max(least, len(grid.names))
    if options.columns is not None and (not grid.has_header or grid.is_spaced):
        grid.expect(least, MOST_CELLS_IN_ROW, "Complete or remove it.")
    elif grid.is_spaced:
        advice = "Correct it, and put names that hold spaces in double quotes."
        if len({row.cell(0) for row in grid.rows}) == len(grid.rows):
            advice += " If each line is a person and those they name, pass layout='nominations'."
        if all(len(row.cells) > 1 for row in grid.rows):
            advice += " To read the first two values of each line, pass columns=(0, 1) and weight=False."
        grid.expect(width, width, advice)
    else:
        grid.expect(
            least,
            width,
            f"Correct or remove it, and put any value that holds {body.separator!r} in double quotes.",
        )


def _add_weights(
    found: Found, grid: Grid, pairs: Pairs, people: tuple[int, int], others: list[int], options: Options
) -> None:
    column = _weight_column(grid, people, others, options)
    if column is None:
        return
    preview.current().roles[column] = "weight"
    is_worded = grid.columns[column].is_flag and not grid.columns[column].is_numeric
    numbers = (grid.amounts([column], options).numbers if is_worded else grid.numbers([column], options))[
        :, 0
    ]
    if len(pairs.alone) and (weighted := numbers[pairs.alone] > 0).any():
        row = int(np.asarray(pairs.alone)[weighted][0])
        raise InputError(f"{grid.quote(row)} has a weight and lacks its target. Complete or remove it.")

    def row_of(tie: int) -> int:
        return tie if pairs.rows is None else int(pairs.rows[tie])

    found.ties.weights = weights.checked(
        numbers if pairs.rows is None else numbers[pairs.rows],
        lambda tie: grid.place(row_of(tie)),
        lambda tie: grid.cell(row_of(tie), column),
    )
    found.weight_name = str(grid.names[column]) if grid.has_header and grid.names[column] != "" else None


def _weight_column(grid: Grid, people: tuple[int, int], others: list[int], options: Options) -> int | None:
    if grid.has_header or options.weight is not True:
        column = weights.choose_weight(grid.names, options, lambda at: grid.columns[at].is_numeric, people)
        is_nameless = len(grid.names) == 2 and all(is_number(row.cell(2)) for row in grid.rows)
        if is_nameless and options.weight is True:
            options.notes.doubt("A third column has numbers and no name, and was ignored. Name it to use it.")
    else:
        column = max(people) + 1
        if column not in others or not any(is_number(row.cell(column)) for row in grid.rows):
            column = None
        elif grid.columns[column].ticks and not grid.columns[column].is_epoch:
            options.notes.doubt(
                f"The weights in column {column} rise like times. Pass weight=False to ignore them, or "
                f"weight={column} to confirm."
            )
        if ignored := [at for at in others if at != column]:
            options.notes.add(f"The columns at positions {listed(ignored)} (from 0) were ignored.")
    if column is None and options.weight is True:
        flags = (grid.columns[at] for at in others[:50] if grid.columns[at].is_flag)
        unused = next((flag for flag in flags if len(flag.values) > 1), None)
        if unused and not (len(others) == 1 and unused.is_numeric):  # the choice of weights has said so
            options.notes.doubt(
                f"Every row was read as a tie, whatever {grid.title(unused.at)} says. Pass "
                f"weight={grid.key(unused.at)!r} to keep the rows where it holds, or weight=False to confirm."
            )
    return column
