"""A person, then those they name: in columns, in one cell, or as a ragged list."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, dropwhile
from typing import NamedTuple

from ...errors import InputError
from .. import names as naming
from .. import preview
from ..numerals import MISSING, is_missing
from ..options import Found, Options, listed, shown
from ..tables.grid import Grid, TextGrid
from ..tables.header import is_count_line
from ..tables.lists import list_mark
from ..tables.profile import Profile, n_alike
from ..tables.stray_rows import report_comments
from ..tables.table import MOST_CELLS_IN_ROW
from .fit import Fit
from .pairs import read_pairs

_MOST_PERSON_COLUMNS = 8
_MOST_TYPED_BY_HAND = 2000
_SLIPS = 0.1  # the share of rows in which people name themselves, or somebody twice


class Survey(NamedTuple):
    fit: Fit
    person: int
    named: list[int]


def fit(grid: Grid, options: Options) -> Fit:
    return _survey(grid).fit if isinstance(options.weight, bool) else Fit.NONE


def is_ragged(grid: Grid) -> bool:
    """Whether lines of several lengths each start with another person, and go on with people."""
    seen = Counter(cell for row in grid.rows for cell in row.cells)
    rows = grid.rows[1:] if is_count_line(grid.rows[0]) else grid.rows
    rows = list(dropwhile(lambda row: all(seen[cell] < 2 for cell in row.cells if cell), rows))  # titles
    if len({len(row.cells) for row in rows}) < 2 or len(grid.names) < 3:
        return False
    if len({row.cell(0) for row in grid.rows}) < len(grid.rows):
        return False
    lists = [[cell for cell in row.cells if cell] for row in grid.rows]
    if sum(len(set(cells)) < len(cells) for cells in lists) > _SLIPS * len(lists):
        return False
    further = [cell for row in grid.rows for cell in row.cells[2:] if cell]
    people = _everybody(grid, 0) | {row.cell(1) for row in grid.rows}
    if 2 * sum(cell in people for cell in further) > len(further):
        return True
    # Those who name nobody may have no line. Then names recur, or lines are longer than a tie's.
    return len({len(row.cells) for row in rows}) > 3 and len(set(further)) > len(further) / 4


def _everybody(grid: Grid, column: int) -> set[str]:
    return Profile(column, "", grid.texts([column])[0]).values


def _survey(grid: Grid) -> Survey:
    columns = grid.columns
    if not grid.has_header and grid.rows and is_ragged(grid):
        return Survey(Fit.LIKELY, 0, list(range(1, len(columns))))
    series = naming.series(grid.names) if grid.has_header else []
    in_series = {at for each in series for at in each}
    persons = [
        c for c in columns if c.at not in in_series and c.may_be_people and _is_roster(c, bool(series))
    ]
    if not grid.has_header:
        persons = [column for column in persons if column.at == grid.label_column]
    surveys = [_named_by(grid, person, series) for person in persons[:_MOST_PERSON_COLUMNS]]

    def merit(survey: Survey) -> tuple[Fit, int]:
        known = columns[survey.person].values
        return survey.fit, sum(cell in known for at in survey.named for cell in columns[at].filled)

    return max(surveys, key=merit, default=Survey(Fit.NONE, 0, []))


def _is_roster(column: Profile, may_repeat: bool) -> bool:
    """Whether it has each person once; or a few times, in a survey with several waves."""
    is_measure = naming.is_time(column.name) or naming.weight_rank(column.name) is not None
    if is_measure or len(column.filled) < 0.9 * len(column.cells):
        return False
    return column.is_distinct or (may_repeat and len(column.values) > max(2, len(column.filled) / 6))


def _named_by(grid: Grid, person: Profile, series: list[list[int]]) -> Survey:
    columns = grid.columns
    others = [
        column
        for column in columns[:200]
        if column is not person and naming.weight_rank(column.name) is None and not column.is_time
    ]
    has_lists = any(list_mark(c.values, person.values) for c in others if not c.is_numeric or len(others) < 4)
    if len(others) < 2 and not has_lists:
        return Survey(Fit.NONE, person.at, [])
    everybody = _everybody(grid, person.at)
    nobody = _fillers([columns[at] for each in series for at in each] or others, everybody)

    def share_known(group: Sequence[Profile]) -> float:
        ids = [each for column in group for each in column.ids(person) if each not in nobody]
        return sum(each in everybody for each in ids) / max(len(ids), 1)

    def are_apart(group: Sequence[Profile], slips: float) -> bool:
        rows = zip(person.cells, *(column.cells for column in group), strict=True)
        lists = ([cell for cell in row if cell and cell not in nobody] for row in rows)
        return sum(len(set(cells)) < len(cells) for cells in lists) <= slips * len(person.cells)

    named: list[int] = []
    for each in series:
        group, name = [columns[at] for at in each], columns[each[0]].name
        if (naming.is_end(name) and len(group) == 2) or all(c.is_flag or c.is_fraction for c in group):
            continue
        is_called_so = naming.is_nominee(name) and (person.is_numeric == group[0].is_numeric)
        # People fill in the first place first. A 0 before somebody is a node, as in a numbered list of ties.
        first, second = ([not cell or cell in nobody for cell in column.cells] for column in group[:2])
        has_gaps = any(second) and not any(one and not two for one, two in zip(first, second, strict=True))
        is_pair = len(group) == 2 and not is_called_so and person.is_numeric and not has_gaps
        least = 0 if is_called_so else 0.9 if person.is_numeric else 0.5
        if not is_pair and share_known(group) >= least and are_apart(group, _SLIPS * (1 + 2 * is_called_so)):
            named += each
    loose = [
        column
        for column in others
        if column.at not in named
        and column.values
        and not column.is_flag
        and not naming.is_bookkeeping(column.name or "unnamed column")
        and share_known([column]) >= (0.9 if column.is_numeric else 0.5)
        and n_alike(column, person) <= _SLIPS * len(person.cells) * (not column.is_numeric)
    ]
    plain = [c.at for c in loose if not c.is_numeric or naming.is_nominee(c.name)]
    if named or (person.is_distinct and (len(plain) > 1 or (plain and has_lists))):
        return Survey(Fit.LIKELY, person.at, sorted(named + plain))
    # Integers that no name explains may be ages or weights, so they must be spread as people are.
    loose = [column for column in loose if 3 * len(column.values) >= len(column.filled)]
    if len(loose) < 2 or len(everybody) < grid.n_rows or not are_apart(loose, 0):
        return Survey(Fit.NONE, person.at, [])
    by_chance = sum(len(one.filled) / len(everybody) for one, _ in combinations([*loose, person], 2))
    is_spread = 2 * len(set().union(*(column.values for column in loose[1:]))) >= len(person.values)
    if len(loose) > 2 and by_chance > 4 and grid.n_rows > 5 and is_spread:
        return Survey(Fit.LIKELY, person.at, [column.at for column in loose])
    is_rival = grid.n_rows >= 8 and is_spread and not naming.paired_ends(grid.names)
    return Survey(Fit.POSSIBLE if is_rival else Fit.NONE, person.at, [column.at for column in loose])


def _fillers(columns: Sequence[Profile], everybody: set[str]) -> set[str]:
    """The codes for nobody, such as 0, -9 or 999: they are no person's, and lie outside the ids."""
    longest = max(map(len, everybody), default=0)
    values = {value for column in columns for value in column.values} - everybody
    codes = {v for v in values if re.fullmatch(r"0|-\d+|(?i:nobody|no ?one)", v)}
    return codes | {v for v in values if re.fullmatch(r"9{2,}|8{3,}|7{3,}", v) and len(v) >= longest}


def _chosen(grid: Grid, options: Options) -> tuple[int, list[int]]:
    if options.columns is not None:
        person, *named = naming.chosen_columns(grid.names, options)
        return person, named
    survey = _survey(grid)
    if survey.named and grid.has_header:
        return survey.person, survey.named
    columns = [column for column in grid.columns if not column.is_time and not naming.is_time(column.name)]
    if grid.has_header and (pair := naming.named_ends(grid.names)):
        return pair[0], [pair[1]]
    if len(columns) < 2:
        raise InputError("A table of nominations needs a column of people, and one of those they name.")
    return columns[0].at, [column.at for column in columns[1:]]


def read(grid: Grid, options: Options) -> Found:
    if not isinstance(options.weight, bool):
        raise InputError(f"weight={options.weight!r} does not apply to nominations. Leave it out.")
    if not grid.rows:
        raise InputError("It has a header and no people, so the network is empty.")
    person, named = _chosen(grid, options)
    preview.current().roles.update({person: "source"} | dict.fromkeys(named, "target"))
    is_open_ended = isinstance(grid, TextGrid) and not grid.has_header and options.columns is None
    most = MOST_CELLS_IN_ROW if not grid.has_header else len(grid.names)
    grid.expect(0, most, "Give each column a name, and put a list within one cell in double quotes.")
    everybody = _everybody(grid, person)
    # A list of lines has no empty places to fill, and its last nodes may have no line.
    is_list = is_open_ended and len({len(row.cells) for row in grid.rows}) > 1
    codes = set() if is_list else _fillers([grid.columns[at] for at in named], everybody)
    words = {cell for at in named for cell in grid.columns[at].written if cell and is_missing(cell)}
    nobody = codes | {f"{code}.0" for code in codes} | words | {word.upper() for word in MISSING}
    if isinstance(grid, TextGrid) and is_open_ended:
        found = Found(read_pairs(grid.as_pairs(person), 0, [1], options, nobody).ties, grid.claims.directed)
    else:
        found = Found(read_pairs(grid, person, named, options, nobody).ties, grid.claims.directed)
    if isinstance(grid, TextGrid):
        report_comments(grid, found.ties, options)
    where = "the rest of the row" if is_open_ended else ", ".join(map(grid.title, named[:12]))
    options.notes.add(f"Read as nominations: the person in {grid.title(person)} names those in {where}.")
    if (
        grid.has_header
        and options.columns is None
        and not naming.are_one_relation([grid.names[at] for at in named])
    ):
        options.notes.doubt(
            f"The columns {where} were merged into one relation, though their headings differ. Leave "
            f"out any that mean something else, or pass columns={tuple(map(grid.key, [person, *named]))!r} "
            "to confirm."
        )
    _doubt_misspellings(found, everybody, options)
    if codes:
        say = options.notes.doubt if codes - {"0"} or "1" not in everybody else options.notes.add
        say(f"{listed(sorted(codes))} has no row, and was read as nobody.")
    if (
        options.reverse is None
        and (found.directed if options.directed is None else options.directed) is not False
    ):
        options.notes.doubt(
            "Each person was taken to influence those they name. If people named those who influence them, "
            "as in a survey of advice or friends, pass reverse=True. Pass reverse=False to confirm."
        )
    return found


def _doubt_misspellings(found: Found, everybody: set[str], options: Options) -> None:
    """A name that has no row of its own, and nearly spells one that has, was probably mistyped."""
    if len(found.ties.labels) > _MOST_TYPED_BY_HAND:
        return
    strangers = [name for name in found.ties.labels if isinstance(name, str) and name not in everybody]
    for name in [name for name in strangers if not re.search(r"\d", name)][:20]:
        if near := difflib.get_close_matches(name, everybody, n=1, cutoff=0.85):
            options.notes.doubt(
                f"{shown(name)} is named and has no row, while {shown(near[0])} has one. If they are one "
                "person, spell them alike."
            )
            return
