"""From what the user knows of each node's adoption to periods that count from 0."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError, warn
from ..network import Network
from ..network.lookup import attribute, indices_of, labels_of
from ..readers.numerals import is_missing
from .dates import Date, from_digits, read_date, settled

# Each unit's NumPy type, and its length in those.
UNITS = {"day": ("D", 1), "week": ("D", 7), "month": ("M", 1), "quarter": ("M", 3), "year": ("M", 12)}
MOST_PERIODS = 100_000

_MULTIPLE = re.compile(rf"([1-9]\d{{0,5}}) ({'|'.join(UNITS)})s")
# What surveys, spreadsheets and databases write where there is nothing to record.
_CODE = re.compile(r"0|-1|-?9+|-?9+[78]|-?88+|1899-12-3.|(1900|1970|0001)-01-01|(2099|9999)-12-31")
_NEVER = ("never", "no", "not yet", "nat", "inf")
_NUMBER = re.compile(
    r"(?:(?:period|wave|round|step|day|week|month|year|[tpw]) ?)?(-?\d{1,20}(?:\.\d+)?)", re.I
)


class Records(NamedTuple):
    adopted: np.ndarray  # each node's period; len(periods) for never
    periods: list[Any]  # the number or the date with which each begins
    unit: str | int  # a period's length

    def as_numbers(self) -> np.ndarray:
        """Each node's period in a form that saves, and that `fit` reads again: a date is like 20240325."""
        numbers = [p if isinstance(p, int) else 10_000 * p.year + 100 * p.month + p.day for p in self.periods]
        return np.array([*numbers, math.nan])[self.adopted]


def _is_never(value: object) -> bool:
    if isinstance(value, str):
        return is_missing(value) or value.strip().lower() in _NEVER
    return isinstance(value, Real) and value == math.inf


def _distinct(net: Network, adopted: Any) -> tuple[np.ndarray, list[Any]]:
    """The distinct entries, and which of them each node has: -1 for never."""
    if isinstance(adopted, str):
        adopted = attribute(net, adopted, "adopted")
    if isinstance(adopted, Mapping):
        nodes, entries = list(adopted), pd.Series(np.fromiter(adopted.values(), object), dtype=object)
    elif isinstance(adopted, pd.Series):
        nodes, entries = [] if adopted.index.equals(net._labels) else list(adopted.index), adopted
    else:
        raise InputError(
            "adopted must be a mapping or a Series from node to period or date, or the name of a node "
            f"attribute, not {type(adopted).__name__}."
        )
    at = indices_of(net, nodes, "adopted") if nodes else np.arange(len(entries))
    if any(kind in (bool, np.bool_) for kind in set(map(type, entries))):
        raise InputError("adopted says whether each node adopted, but must say when: a period or a date.")
    try:
        codes, values = entries.factorize()
    except TypeError:
        raise InputError("adopted must have one period or date for each node, and no lists.") from None
    kept = np.array([not _is_never(value) for value in values] + [False])
    which = np.full(net.n_nodes, -1)
    which[at] = np.where(kept, kept.cumsum() - 1, -1)[codes]
    return which, [value for value, keep in zip(values.tolist(), kept[:-1], strict=True) if keep]


def _number(value: object) -> float | None:
    if isinstance(value, str):
        found = _NUMBER.fullmatch(value.strip())
        return float(found[1]) if found else None
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else None


def _numbers_or_dates(values: list[Any], holder: Callable[[int], str], day_first: bool | None) -> list[Any]:
    numbers = [_number(value) for value in values]
    dates = [read_date(v) if n is None else from_digits(n) for v, n in zip(values, numbers, strict=True)]
    if None not in dates:
        return settled([date for date in dates if date], day_first)
    for at, (number, date) in enumerate(zip(numbers, dates, strict=True)):
        if number is None and date is None:
            raise InputError(
                f"{holder(at)}, which is neither a period nor a date. Give whole numbers such as 3, or dates "
                "such as 2024-03-25, and leave the entry empty for a node that never adopted."
            )
        if number is not None and not (number.is_integer() and abs(number) < 2**53):
            raise InputError(f"{holder(at)}, but a period is a whole number. Round it, or give dates.")
    spelling = [re.sub(r"[^a-z]", "", value.lower()) if isinstance(value, str) else "" for value in values]
    if None in numbers:
        one, other = dates.index(None), numbers.index(None)
    elif len(words := [word for word in dict.fromkeys(spelling) if word]) > 1:
        one, other = map(spelling.index, words[:2])
    else:
        return numbers
    raise InputError(f"The periods are mixed: {holder(one)}, and {holder(other)}. Write them all in one way.")


def _coarsest_grid(dates: Sequence[Date], days: np.ndarray) -> str:
    """The longest unit that loses nothing: monthly records are often dated the first, or the last."""
    months = days.astype("M8[M]")
    if np.ptp(days - months) == 0 or ((days + 1).astype("M8[M]") > months).all():
        step = np.gcd.reduce((months - months.min()).astype(int))
        grid = "year" if step % 12 == 0 else "quarter" if step % 3 == 0 else "month"
    else:
        grid = "day" if ((days - days.min()).astype(int) % 7).any() else "week"
    return max({grid, *(date.unit for date in dates)}, key=list(UNITS).index)


def _ticks(days: np.ndarray, unit: str | int) -> tuple[np.ndarray, int, str]:
    """Days or months since 1970, how many of them make a period, and their type."""
    several = _MULTIPLE.fullmatch(str(unit))
    code, length = UNITS[several[2] if several else unit] if isinstance(unit, str) else ("D", unit)
    ticks = days.astype(f"M8[{code}]").astype(np.int64)
    # Quarters and years are the calendar's, and weeks count from the first adoption.
    return (
        ticks - ticks % length if code == "M" else ticks,
        length * (int(several[1]) if several else 1),
        f"M8[{code}]",
    )


def _last_day(date: Date) -> np.datetime64:
    code, length = UNITS[date.unit]
    return (np.array(date.day, f"M8[{code}]") + length).astype("M8[D]") - 1


def checked_period(period: object) -> str | int | None:
    if isinstance(period, str):
        return period if _MULTIPLE.fullmatch(period) else checks.one_of("period", period, UNITS)
    return None if period is None else checks.whole_number("period", period)


def _doubt_codes_for_never(times: np.ndarray, n_nodes: int) -> None:
    """A code for never, taken as an adoption, hides any contagion. `times` has one for each adopter."""
    distinct, counts = np.unique(times, return_counts=True)
    if len(distinct) < 2:
        return
    everybody, gaps = len(times) == n_nodes, np.diff(distinct).astype(np.int64)
    for end, beside in (0, 1), (-1, -2):
        apart = len(gaps) > 1 and 2 * gaps[end] > gaps.sum()
        crowded = everybody and counts[end] > counts[beside]
        # Some studies give those who never adopted the period after the last.
        after_the_last = everybody and end == -1 and counts[end] > counts[:-1].max()
        if after_the_last or ((apart or crowded) and _CODE.fullmatch(str(distinct[end]))):
            warn(
                f"{'Every node has an adoption, and ' * everybody}{counts[end]:,} of the {len(times):,} "
                f"are at {distinct[end]}, which may be a code for never. It was taken as a real adoption, "
                "which can hide contagion. If it means never, empty those entries."
            )


def read_records(
    net: Network, adopted: Any, until: Any, period: str | int | None, day_first: bool | None
) -> Records:
    which, values = _distinct(net, adopted)
    n_values = len(values)
    if (which < 0).all():
        raise InputError("Nobody adopted, so there is nothing to fit. Give each adopter's period or date.")

    def holder(at: int) -> str:
        if at == n_values:
            return f"until is {until!r}"
        return f"node {labels_of(net, np.flatnonzero(which == at)[:1])[0]!r} has {values[at]!r}"

    if until is not None and not (pd.api.types.is_scalar(until) and pd.notna(until)):
        raise InputError(f"until must be one period or date, not {until!r}.")
    try:
        read = _numbers_or_dates(values + [until] * (until is not None), holder, day_first)
    except InputError as error:
        raise InputError(
            f"Cannot read when the nodes adopted. {str(error)[0].upper()}{str(error)[1:]}"
        ) from None

    if isinstance(read[0], Date):
        times = np.array([date.day for date in read[:n_values]], "M8[D]")
        unit = period or _coarsest_grid(read[:n_values], times)
        times = np.append(times, times.max() if until is None else _last_day(read[-1]))
        ticks, length, kind = _ticks(times, unit)
    elif isinstance(period, str):
        raise InputError(
            f"period={period!r} needs dates, but {holder(0)}. Give a whole number, or leave it out."
        )
    else:
        times = ticks = np.array([*read[:n_values], max(read) if until is None else read[-1]], np.int64)
        unit = length = period or 1
        kind = ""

    _doubt_codes_for_never(times[which[which >= 0]], net.n_nodes)
    if (late := np.flatnonzero(times > times[-1])).size:
        raise InputError(
            f"An adoption comes after until={until!r}: {holder(int(late[0]))}. Set until to the last period "
            "that was watched, or empty the later entries."
        )
    counted = (ticks - ticks.min()) // length
    if not counted[:-1].any():
        span = unit if isinstance(unit, str) else "period"
        raise InputError(
            f"Everybody who adopted did so at once, in the same {span}, so nobody can have followed another. "
            "A fit needs adoptions in at least two periods."
        )
    # Waves are often numbered by day or by year, and nobody could have adopted in between.
    if period is None and (spacing := int(np.gcd.reduce(counted[:-1]))) > 1:
        unit = f"{spacing} {unit}s" if isinstance(unit, str) else spacing
        counted, length = counted // spacing, length * spacing
    n_periods = int(counted[-1]) + 1
    if n_periods > MOST_PERIODS:
        raise InputError(
            f"The records span {n_periods:,} periods, and a fit takes up to {MOST_PERIODS:,}. Look for a "
            "mistyped entry, or make periods longer: period=86400 turns seconds into days."
        )
    starts = ticks.min() + length * np.arange(n_periods)
    periods = (starts.astype(kind).astype("M8[D]") if kind else starts).tolist()
    return Records(np.where(which < 0, n_periods, counted[which]), periods, unit)
