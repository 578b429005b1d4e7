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
    leading = grid.columns[first], grid.columns[second]
    ends = (_by_recurrence(grid, leading) or _beside_times(grid, leading)) if len(names) > 2 else None
    if not ends:
        ends = _by_name(grid, paired) if paired else Ends(first, second, _unexplained(grid, leading, options))
    if options.table_layout is None and (subject := _subject(grid, ends)):
        return ends._replace(
            doubt=f"Each row has its own {grid.title(subject.at)}, so this looks like a table of people, "
            f"which belongs in nodes= beside a file of ties. It was read with {choice(grid, *ends[:2])}."
        )
    return ends


def _subject(grid: Grid, ends: Ends) -> Profile | None:
    """The column that a table of people is about, if the two ends look like facts about them."""
    first, second = grid.columns[ends.source], grid.columns[ends.target]
    if not grid.has_header or naming.is_nominee(second.name) or naming.is_end(second.name):
        return None
    for column in grid.columns[: ends.source + 1]:
        is_labelled = naming.is_subject(column.name) or (column.name == "" and column.is_words)
        if is_labelled and column.is_distinct and len(column.filled) > 2:
            shared = overlap(first, second)
            if second.is_numeric:
                has_spread = 2 * len(second.values) >= len(first.values) > 5 * (column is not first)
                return None if shared >= 0.3 and has_spread and keep_apart(first, second) else column
            are_couples = len(grid.names) == 2 and 2 * len(second.values) > len(first.values)
            return None if shared or are_couples else column
    return None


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


def _by_recurrence(grid: Grid, leading: Pair) -> Ends | None:
    """Other columns than the leading ones, or a doubt about those, if the cells call for either."""
    best, shared = _best_pair(candidates(grid)), overlap(*leading)
    if best is not None and set(best) != set(leading):
        passed = [column for column in leading if column not in best]
        is_long = len(leading[0].cells) >= _ROWS_BEYOND_CHANCE
        is_better = shared == 0 or (3 * shared <= overlap(*best) and (is_long or not best[0].is_numeric))
        are_alike = 2 * n_alike(*leading) > len(leading[0].cells) or all(c.is_flag for c in leading)
        if (is_better or are_alike) and all(_is_no_source(column, best, grid) for column in passed):
            return _passing_over(grid, best, passed)
        has_loops = n_alike(*leading) > 2 and not keep_apart(*leading)
        is_loopless = 50 * n_alike(*best) < len(best[0].cells)
        if is_long and is_loopless and overlap(*best) > max(0.6, 0 if has_loops else 1.5 * shared):
            return _with_rival(grid, leading, best)
    return None


def _beside_times(grid: Grid, leading: Pair) -> Ends | None:
    """As `_by_recurrence`, for a log in which too few people recur: a leading column must look like time."""
    first, second = leading
    times = [column for column in leading if column.is_time or column.is_fraction]
    is_epoch = first.is_epoch and first.rises and all(len(value) < 8 for value in second.values)
    if is_epoch or (first.ticks and not all(value.endswith("0") for value in second.values)):
        times.append(first)
    others = [column for column in candidates(grid) if column not in (times or [first])][:2]
    if len(others) < 2:
        return None
    people = others[0], others[1]
    if times and (overlap(*leading) < 0.1 or len(times) == 2):
        return _passing_over(grid, people, times)
    # Ids are of one size, and a clock outruns them.
    tops = [column.top for column in (first, *people)]
    is_varied = len(people[1].values) >= (4 if first.is_distinct else _ROWS_BEYOND_CHANCE)
    are_alike = 0 < max(tops[1:]) <= 2 * min(tops[1:]) and is_varied
    if first.rises and are_alike and tops[0] > 2 * max(tops[1:]) and keep_apart(*people):
        return _with_rival(grid, leading, people)
    return None


def _with_rival(grid: Grid, leading: Pair, rival: Pair) -> Ends:
    own, other = (choice(grid, one.at, two.at) for one, two in (leading, rival))
    doubt = f"It was read with {own}. If that takes in times or row numbers, pass {other}."
    return Ends(leading[0].at, leading[1].at, doubt)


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


def _unexplained(grid: Grid, leading: Pair, options: Options) -> str:
    """What speaks against the leading columns of a table whose header does not name its ends."""
    if not grid.has_header:
        return ""
    source, target = (column.at for column in leading)
    names, chosen = grid.names, choice(grid, source, target)
    if naming.key(names[0]) in ("id", "node", "nodeid") and naming.key(names[1]) in ("label", "name"):
        raise InputError(
            f"Its columns are {listed(names)}, which looks like a table of nodes. Load the ties, and give "
            "this table as nodes=. If these are ties, name their two ends with columns=."
        )
    if any(naming.weight_rank(names[end]) == 0 for end in (source, target)):
        raise InputError(f"Its columns are {listed(names)}: the source or the target is missing.")
    recur = overlap(*leading) >= 0.3 and keep_apart(*leading)
    skipped = [name for at, name in enumerate(names[:target]) if at != source]
    others = [name for name in names[target + 1 :] if name != "" and not str(name).isdigit()]
    is_plain = len(others) < 2 and all(name == "" or "unnamed" in naming.words(name) for name in skipped)
    remark = f"No columns are named source and target, so it was read with {chosen}."
    if (is_plain or recur) and not any(naming.key(name) in ("source", "target") for name in names):
        options.notes.add(remark)
        return ""
    return remark
