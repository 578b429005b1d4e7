"""Which entry is the best, and how far behind it the others are."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from .base import Z_95
from .entry import Entry

_ROUNDING = 1e-14  # the same values, added in another order, differ by up to about this share


class Gap(NamedTuple):
    """The best spread less an entry's, and the entry's over the best, each with a 95% interval."""

    gap: float = math.nan
    gap_low: float = math.nan
    gap_high: float = math.nan
    share: float = math.nan
    share_low: float = math.nan
    share_high: float = math.nan
    near_best: bool = False


def best_of(entries: Iterable[Entry]) -> Entry:
    return max(entries, key=lambda entry: entry.spread)


def best_of_sweep(entries: Iterable[Entry]) -> Entry:
    """Of equal spreads, that of the largest λ, which is the quickest."""
    return max(entries, key=lambda entry: (entry.spread, entry.options["lam"]))


def best_at_each_k(entries: list[Entry]) -> list[Entry]:
    """For k = 1, 2, …, the best of the entries that have as many seeds."""
    return [
        max((entry for entry in entries if k < len(entry.seeds)), key=lambda entry: entry.curve[k])
        for k in range(max((len(entry.seeds) for entry in entries), default=0))
    ]


def whole_gap(entry: Entry, best: Entry, paired: bool) -> Gap:
    noise = entry.gap_stderr if paired else math.hypot(entry.stderr, best.stderr)
    return _gap(entry.spread, best.spread, entry.gap_stderr, entry.share_stderr, noise)


def gap_at(position: int, entry: Entry, best: Entry, paired: bool) -> Gap:
    if paired:
        errors = entry.curve_gap_stderr[position], entry.curve_share_stderr[position]
        noise = errors[0]
    else:
        errors = math.nan, math.nan
        noise = math.hypot(entry.curve_stderr[position], best.curve_stderr[position])
    return _gap(entry.curve[position], best.curve[position], *errors, noise)


def _gap(own: float, best: float, gap_stderr: float, share_stderr: float, noise: float) -> Gap:
    """Where the noise is unknown, as after a single run, no gap counts as shown."""
    if best - own <= _ROUNDING * best:
        own = best
    gap, share = best - own, own / best if best else math.nan
    gap_margin, share_margin = Z_95 * gap_stderr, Z_95 * share_stderr
    return Gap(
        gap,
        gap - gap_margin,
        gap + gap_margin,
        share,
        share - share_margin,
        share + share_margin,
        not gap > Z_95 * noise,
    )
