"""Choosing among recorded sources: greedily, and then by exchanges. Nodes are columns of the record."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..runtime.jit import leaf
from ..runtime.progress import checkpoint
from .greedy import Picks, Plan, Purse, lazy_greedy, within_budget
from .search import affordable

_BATCH = 8
_SHORT_LIST, _SMALL_RECORD, _RESTARTS = 6, 500_000, 12
_MOST_EXCHANGES = 20  # each costs a pass over the record, and the first few bring nearly all the gain
_ROUNDING = 1e-12


@leaf
def _sum_columns(
    start: np.ndarray, rows: np.ndarray, unreached: np.ndarray, columns: np.ndarray, sums: np.ndarray
) -> None:
    for place, column in enumerate(columns):
        total = 0.0
        for row in rows[start[column] : start[column + 1]]:
            total += unreached[np.uint32(row)]
        sums[place] = total


@leaf
def _sum_blocks(
    start: np.ndarray,
    columns: np.ndarray,
    worth: np.ndarray,
    reached_by: np.ndarray,
    is_seed: np.ndarray,
    bounds: np.ndarray,
    margins: np.ndarray,
) -> None:
    for block in range(len(margins)):
        for row in range(bounds[block], bounds[block + 1]):
            if reached_by[row] <= 1:
                for column in columns[start[row] : start[row + 1]]:
                    margins[block, column] += worth[row] * (reached_by[row] == is_seed[column])


class Exchanges(NamedTuple):
    """Putting `entering[i]` in the place of `leaving[i]` adds `change[i]`."""

    entering: np.ndarray
    leaving: np.ndarray
    change: np.ndarray
    shared: np.ndarray  # the part of the leaving seed's margin that the entering one would keep


class Standing(NamedTuple):
    """What each column adds to all the other seeds, and what is shared by a seed and a rival alone."""

    margin: np.ndarray
    seeds: np.ndarray  # those that may leave
    rivals: np.ndarray
    overlaps: Exchanges  # the pairs that share something
    reached_by: np.ndarray  # the number of seeds in each pattern

    def exchanges(self, margin: np.ndarray, best_rival: np.ndarray | None = None) -> Exchanges:
        """Pairs among which is the best for each seed and for each rival, by the given margins."""
        seeds, rivals, overlaps = self.seeds, self.rivals, self.overlaps
        if best_rival is None:
            best_rival = np.full(len(seeds), rivals[margin[rivals].argmax()])
        entering = np.concatenate([overlaps.entering, best_rival, rivals])
        leaving = np.concatenate(
            [overlaps.leaving, seeds, np.full(len(rivals), seeds[margin[seeds].argmin()])]
        )
        shared = np.concatenate([overlaps.shared, np.zeros(len(seeds) + len(rivals))])
        return Exchanges(entering, leaving, margin[entering] - margin[leaving] + shared, shared)


class Cover:
    def __init__(self, reach: sparse.csr_array, worth: np.ndarray) -> None:
        self._reach, self._worth, self._by_column = reach, worth, reach.tocsc()
        self.alone = worth @ reach

    def greedy(self, plan: Plan, purse: Purse) -> Picks:
        unreached, start, rows = self._worth.copy(), self._by_column.indptr, self._by_column.indices

        def gains(columns: np.ndarray) -> np.ndarray:
            sums = np.empty(len(columns))
            _sum_columns(start, rows, unreached, columns, sums)
            return sums

        def add(column: int) -> None:
            unreached[rows[start[column] : start[column + 1]]] = 0

        return lazy_greedy(plan, purse, self.alone, gains, add, _BATCH)

    def choose(self, plan: Plan) -> tuple[np.ndarray, Standing]:
        """The best of a few greedy lists, after exchanges."""
        seeds = self._greedy_within_budget(plan)
        # A short list depends much on its first seed, and is cheap to begin again with others.
        if 0 < len(seeds) - len(plan.include) <= _SHORT_LIST and self._reach.nnz <= _SMALL_RECORD:
            lists = [seeds]
            firsts = affordable(plan, plan.include.tolist())
            for first in firsts[np.argsort(-self.alone[firsts], kind="stable")[:_RESTARTS]]:
                include, others = np.append(plan.include, first), plan.candidates[plan.candidates != first]
                lists.append(self._greedy_within_budget(replace(plan, include=include, candidates=others)))
            seeds = max(lists, key=self.worth_of)
        return self._exchanged(plan, seeds)

    def _greedy_within_budget(self, plan: Plan) -> np.ndarray:
        return within_budget(plan, len(self.alone), lambda purse: self.greedy(plan, purse)).seeds

    def _exchanged(self, plan: Plan, seeds: np.ndarray) -> tuple[np.ndarray, Standing]:
        """Seeds that no single exchange improves, if a few exchanges get there."""
        standing = self.standing(plan, seeds)
        for _ in range(_MOST_EXCHANGES):
            if not (len(standing.seeds) and len(standing.rivals)):
                break
            entering, leaving, change, _ = _affordable_exchanges(standing, plan, seeds)
            if change.max(initial=0) <= _ROUNDING * standing.margin.max():
                break
            seeds[seeds == leaving[change.argmax()]] = entering[change.argmax()]
            if plan.costs is not None:  # the exchange may have freed some of the budget
                rest = Plan(plan.k, seeds, np.setdiff1d(plan.candidates, seeds), plan.costs, plan.budget)
                seeds = self.greedy(rest, Purse(plan.costs, np.ones(len(plan.costs)), plan.budget)).seeds
            standing = self.standing(plan, seeds)
        return seeds, standing

    def worth_of(self, seeds: np.ndarray) -> float:
        reached, start = np.zeros(len(self._worth), bool), self._by_column.indptr
        for seed in seeds:
            reached[self._by_column.indices[start[seed] : start[seed + 1]]] = True
        return float(self._worth[reached].sum())

    def standing(self, plan: Plan, seeds: np.ndarray) -> Standing:
        checkpoint()
        free, columns = seeds[len(plan.include) :], self._by_column[:, seeds]
        reached_by = np.bincount(columns.indices, minlength=len(self._worth))
        margin = np.where(reached_by, 0, self._worth) @ self._reach
        # A row for each seed, with the worth of the patterns that it alone reaches.
        sole = columns.T
        sole.data = np.where(reached_by == 1, self._worth, 0)[sole.indices]
        sole.eliminate_zeros()
        margin[seeds] = sole.sum(axis=1)
        shared = (sole @ self._reach).tocoo()
        is_rival = np.zeros(len(margin), bool)
        is_rival[plan.candidates] = True
        is_rival[seeds] = False
        pairs = is_rival[shared.col] & (shared.row >= len(plan.include))
        entering, leaving, kept = shared.col[pairs], seeds[shared.row[pairs]], shared.data[pairs]
        overlaps = Exchanges(entering, leaving, margin[entering] - margin[leaving] + kept, kept)
        return Standing(margin, free, np.flatnonzero(is_rival), overlaps, reached_by)

    def margins_by_block(self, standing: Standing, bounds: np.ndarray) -> np.ndarray:
        """Block × column. Block i has the patterns from bounds[i] to bounds[i + 1]."""
        is_seed = np.zeros(len(self.alone), bool)
        is_seed[standing.seeds] = True
        margins, reach = np.zeros((len(bounds) - 1, len(is_seed))), self._reach
        _sum_blocks(reach.indptr, reach.indices, self._worth, standing.reached_by, is_seed, bounds, margins)
        return margins


def _affordable_exchanges(standing: Standing, plan: Plan, seeds: np.ndarray) -> Exchanges:
    if plan.costs is None:
        return standing.exchanges(standing.margin)
    costs, spare = plan.costs, plan.budget - plan.costs[seeds].sum()
    by_margin = standing.rivals[np.argsort(-standing.margin[standing.rivals], kind="stable")]
    cheapest_so_far = np.minimum.accumulate(costs[by_margin])
    first_affordable = np.searchsorted(-cheapest_so_far, -(spare + costs[standing.seeds]))
    exchanges = standing.exchanges(standing.margin, by_margin[first_affordable % len(by_margin)])
    within = costs[exchanges.entering] - costs[exchanges.leaving] <= spare
    return Exchanges(*(column[within] for column in exchanges))
