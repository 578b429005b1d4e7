"""Which two columns of a list of ties hold the people."""

from itertools import combinations
from typing import NamedTuple

from ...errors import InputError
from .. import names as naming
from ..options import Options, listed
from ..tables.grid import Grid
from ..tables.profile import Profile, keep_apart, n_alike, overlap

ARROWS = {"->": True, "-->": True, "→": True, "--": False, "<->": False}  # and whether each is directed
_MOST_CANDIDATES = 24
_ROWS_BEYOND_CHANCE = 12  # in fewer, any two columns of small integers may overlap
_PERIODS = ("from", "to", "start", "end")

Pair = tuple[Profile, Profile]


class Ends(NamedTuple):
    source: int
    target: int
    doubt: str = ""


def named(grid: Grid) -> Ends | None:
    """The columns that the header calls source and target, unless it means the two ends of a period."""
    ends = naming.named_ends(grid.names) if grid.has_header else None
    if ends is None:
        return None
    if len(grid.names) > 3 and naming.key(grid.names[ends[0]]) in _PERIODS:
        pair = [grid.columns[end] for end in ends]
        are_years = all(len(v) == 4 and "1500" <= v <= "2100" for column in pair for v in column.values)
        if are_years or all(column.is_time or column.is_fraction or column.is_epoch for column in pair):
            others = [column for column in candidates(grid) if column not in pair]
            if (people := _best_pair(others)) and not people[0].is_numeric:
                return _passing_over(grid, people, pair)
            if len(others) > 1 and (pair[0].is_time or pair[0].is_fraction):
                return _passing_over(grid, people or (others[0], others[1]), pair)
    return _by_name(grid, ends)


def _by_name(grid: Grid, ends: tuple[int, int]) -> Ends:
    keys = list(map(naming.key, grid.names))
    is_repeated = any(keys.count(keys[end]) > 1 for end in ends)
    return Ends(*ends, f"The header repeats a name. It was read with columns={ends!r}." * is_repeated)


def find(grid: Grid, options: Options) -> Ends:
    names = grid.names
    if len(names) < 2:
        raise InputError("A list of ties needs two columns, the source and the target.")
    if options.columns is not None:
        source, target, *more = naming.chosen_columns(names, options)
        if more:
            raise InputError("A list of ties has two columns of people. For more, pass layout='nominations'.")
        return Ends(source, target)
    if ends := named(grid):
        return ends
    if not grid.has_header and len(names) > 2 and {row.cell(1) for row in grid.rows} <= ARROWS.keys():
        return Ends(0, 2)
    paired = naming.paired_ends(names) if grid.has_header else None
    first, second = paired or (naming.plain_ends(names) if grid.has_header else (0, 1))
    if len(names) > 2 and (ends := _by_content(grid, (grid.columns[first], grid.columns[second]))):
        return ends
    if paired:
        return _by_name(grid, paired)
    return Ends(first, second, _unexplained(grid, first, second, options) if grid.has_header else "")


def recurring(grid: Grid) -> tuple[int, int] | None:
    """The two columns whose ids recur in each other, if there are such."""
    pair = _best_pair(candidates(grid))
    return pair and (pair[0].at, pair[1].at)


def choice(grid: Grid, source: int, target: int) -> str:
    return f"columns={(grid.key(source), grid.key(target))!r}"


def candidates(grid: Grid) -> list[Profile]:
    usable = (
        column
        for column in grid.columns
        if naming.weight_rank(column.name) is None
        and not naming.is_time(column.name)
        and column.may_be_people
    )
    return [column for column, _ in zip(usable, range(_MOST_CANDIDATES), strict=False)]


def _best_pair(columns: list[Profile]) -> Pair | None:
    """The two columns whose ids recur most in each other. An earlier pair gives way only to a far better."""
    best, most = None, 0.0
    for pair in combinations(columns, 2):
        shared = overlap(*pair)
        if shared >= max(1.5 * most, 0.3 if pair[0].is_numeric else 0.1) and keep_apart(*pair):
            best, most = pair, shared
    return best


def _by_content(grid: Grid, leading: Pair) -> Ends | None:
    """Other columns than the leading ones, or a doubt about those, if the cells call for either."""
    usable, shared = candidates(grid), overlap(*leading)
    best = _best_pair(usable)
    if best is not None and set(best) != set(leading):
        passed = [column for column in leading if column not in best]
        is_long = len(leading[0].cells) >= _ROWS_BEYOND_CHANCE
        is_better = shared == 0 or (3 * shared <= overlap(*best) and (is_long or not best[0].is_numeric))
        are_alike = 2 * n_alike(*leading) > len(leading[0].cells) or all(c.is_flag for c in leading)
        if (is_better or are_alike) and all(_is_no_source(column, best, grid) for column in passed):
            return _passing_over(grid, best, passed)
        has_loops = n_alike(*leading) > 2 and not keep_apart(*leading)
        if (
            is_long
            and 50 * n_alike(*best) < len(best[0].cells)
            and overlap(*best) > max(0.6, 0 if has_loops else 1.5 * shared)
        ):
            own, other = (choice(grid, one.at, two.at) for one, two in (leading, best))
            doubt = f"It was read with {own}, but the ids recur more plainly with {other}."
            return Ends(leading[0].at, leading[1].at, doubt)
    times = [column for column in leading if column.is_time or column.is_fraction]
    if leading[0].is_epoch and leading[0].rises and all(len(value) < 8 for value in leading[1].values):
        times.append(leading[0])
    others = [column for column in usable if column not in times]
    if times and len(others) > 1 and (shared == 0 or len(times) == 2):
        return _passing_over(grid, (others[0], others[1]), times)
    return None


def _is_no_source(column: Profile, people: Pair, grid: Grid) -> bool:
    """Among bare integers, a few hubs with their weights look like people beside a column of counts."""
    if grid.has_header or not (people[0].is_numeric and column.is_numeric) or column.is_fraction:
        return True
    ids = people[0].values | people[1].values
    if column.rises and (2 * len(column.values & ids) < len(column.values) or len(column.values) >= len(ids)):
        return True
    return people[0].at > 1 and len(ids) > max(2 * len(column.values), _ROWS_BEYOND_CHANCE)


def _passing_over(grid: Grid, people: Pair, passed: list[Profile]) -> Ends:
    source, target = people[0].at, people[1].at
    return Ends(
        source,
        target,
        f"The people seem to be in {grid.title(source)} and {grid.title(target)}, with times, row numbers "
        f"or other values in {' and '.join(grid.title(column.at) for column in passed)}. Pass "
        f"{choice(grid, source, target)} to confirm.",
    )


def _unexplained(grid: Grid, source: int, target: int, options: Options) -> str:
    """What speaks against the leading columns of a table whose header does not name its ends."""
    names, chosen = grid.names, choice(grid, source, target)
    if naming.key(names[0]) in ("id", "node", "nodeid") and naming.key(names[1]) in ("label", "name"):
        raise InputError(
            f"Its columns are {listed(names)}, which looks like a table of nodes. Load the ties, and give "
            "this table as nodes=. If these are ties, name their two ends with columns=."
        )
    if any(naming.weight_rank(names[end]) == 0 for end in (source, target)):
        raise InputError(f"Its columns are {listed(names)}: the source or the target is missing.")
    first, second = grid.columns[source], grid.columns[target]
    recur = overlap(first, second) >= 0.3 and keep_apart(first, second)
    subject = next((column for column in grid.columns if naming.is_subject(column.name)), None)
    if (
        options.table_layout is None
        and subject
        and subject.at <= source
        and subject.is_distinct
        and len(subject.filled) > 2
    ):
        are_people = recur and (subject.at == source or not subject.is_numeric or len(first.values) > 5)
        are_people |= not second.is_numeric and overlap(first, second) > 0
        if not are_people and not naming.is_nominee(names[target]):
            return (
                f"Each row has its own {grid.title(subject.at)}, so this looks like a table of people, which "
                f"belongs in nodes= beside a file of ties. It was read as ties, with {chosen}."
            )
    skipped = [name for at, name in enumerate(names[:target]) if at != source]
    others = [name for name in names[target + 1 :] if name != "" and not str(name).isdigit()]
    is_plain = len(others) < 2 and all(name == "" or "unnamed" in naming.words(name) for name in skipped)
    remark = f"No columns are named source and target, so it was read with {chosen}."
    if (is_plain or recur) and not any(naming.key(name) in ("source", "target") for name in names):
        options.notes.add(remark)
        return ""
    return remark
