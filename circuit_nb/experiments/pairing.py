"""Adding to each entry the error of its gap to the best, which was scored in the same worlds."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cascade.batches import Batches, paired_stderrs
from ..results import Entry
from ..results.gaps import best_at_each_k, best_of, best_of_sweep


class Scored(NamedTuple):
    entry: Entry
    batches: Batches | None = None  # None unless the entry has seeds


def paired_by_network(scored: list[Scored]) -> list[Entry]:
    """Each entry against the best on its network: as a whole list, and at each k."""
    means = {entry: batches.means for entry, batches in scored if batches}
    entries = []
    for entry, batches in scored:
        if batches:
            rivals = [rival for rival in means if rival.network == entry.network]
            leaders = best_at_each_k(rivals)[: len(entry.seeds)]
            best = np.array([means[leader][k] for k, leader in enumerate(leaders)])
            gap, share = paired_stderrs(batches.means, best, batches.sizes)
            entry = replace(entry, curve_gap_stderr=gap, curve_share_stderr=share)
            entry = _against(entry, batches, means[best_of(rivals)])
        entries.append(entry)
    return entries


def paired_with_best_lam(scored: list[Scored]) -> list[Entry]:
    means = {entry: batches.means for entry, batches in scored if batches}
    return [
        _against(entry, batches, means[best_of_sweep(means)]) if batches else entry
        for entry, batches in scored
    ]


def _against(entry: Entry, own: Batches, best: np.ndarray) -> Entry:
    (gap,), (share,) = paired_stderrs(own.means[-1:], best[-1:], own.sizes)
    return replace(entry, gap_stderr=float(gap), share_stderr=float(share))
