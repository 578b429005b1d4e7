"""Lazy greedy choice under the planning options, for any gain that only falls as seeds are added."""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..runtime.progress import task

_FIRST_SORTED = 4096


@dataclass(frozen=True)
class Plan:
    """Which lists of seeds are allowed, in indices."""

    k: int
    include: np.ndarray  # picked first, in this order
    candidates: np.ndarray  # sorted: the nodes that are neither included nor excluded
    costs: np.ndarray | None = None
    budget: float = math.inf

    def likely_size(self) -> int:
        """k, or under a budget the most seeds that it can buy."""
        if self.costs is None:
            return self.k
        return min(
            self.k, int(np.searchsorted(np.cumsum(np.sort(self.costs)), self.budget, side="right")) + 1
        )


class Picks(NamedTuple):
    seeds: np.ndarray
    gains: np.ndarray
    evaluated: np.ndarray  # the nodes whose gain or score was computed; repeats are allowed


class Purse(NamedTuple):
    """The budget as a greedy loop sees it. Nodes are ranked by gain / divisor."""

    costs: np.ndarray
    divisor: np.ndarray
    budget: float


def within_budget(plan: Plan, n: int, greedy: Callable[[Purse], Picks]) -> Picks:
    """Run `greedy`; under a budget, take the better of its runs by gain and by gain per cost.

    Either alone can be arbitrarily bad (Leskovec et al. 2007).
    """
    ones = np.ones(n)
    if plan.costs is None:
        return greedy(Purse(ones, ones, math.inf))
    by_gain = greedy(Purse(plan.costs, ones, plan.budget))
    by_ratio = greedy(Purse(plan.costs, cost_divisor(plan.costs), plan.budget))
    better = by_ratio if by_ratio.gains.sum() > by_gain.gains.sum() else by_gain
    return better._replace(evaluated=np.concatenate([by_gain.evaluated, by_ratio.evaluated]))


def cost_divisor(costs: np.ndarray) -> np.ndarray:
    """Costs to divide by, under which free nodes come first, in the order of their gains."""
    return np.maximum(costs / (costs.max() or 1.0), 1e-100)


def _by_falling_key(nodes: np.ndarray, keys: np.ndarray) -> Iterator[tuple[float, int]]:
    """Sorts only the leaders at first: greedy choice seldom looks further."""
    cut = np.partition(keys, -_FIRST_SORTED)[-_FIRST_SORTED] if len(keys) > _FIRST_SORTED else -math.inf
    for part in (keys > cut, keys <= cut):
        at = np.flatnonzero(part)
        at = at[np.argsort(-keys[at], kind="stable")]
        yield from zip(keys[at].tolist(), nodes[at].tolist(), strict=True)


def lazy_greedy(
    plan: Plan,
    purse: Purse,
    bounds: np.ndarray,
    gains_of: Callable[[np.ndarray], np.ndarray],
    add: Callable[[int], object],
    batch: int = 1,
) -> Picks:
    """Pick the best node each round, and evaluate a node only if its last gain might still win.

    `bounds` are upper bounds on the first gains. `gains_of` is given up to `batch` nodes at a time.
    """
    seeds: list[int] = []
    gains: list[float] = []
    evaluated: list[int] = []
    spent, cheapest = 0.0, float(purse.costs[plan.candidates].min(initial=math.inf))
    unseen = _by_falling_key(plan.candidates, (bounds / purse.divisor)[plan.candidates])
    # Entries are (−gain / divisor, −seeds at the evaluation, node, gain): fresh gains win ties.
    # The best node never yet evaluated is always among them, with a 1 in second place.
    heap: list[tuple[float, int, int, float]] = []

    def admit_next() -> None:
        for key, node in unseen:
            if spent + purse.costs[node] <= purse.budget:
                return heapq.heappush(heap, (-key, 1, node, math.nan))

    def evaluate(nodes: list[int]) -> list[float]:
        evaluated.extend(nodes)
        return gains_of(np.array(nodes)).tolist()

    def next_pick() -> tuple[int, float] | None:
        stale: list[int] = []
        while heap or stale:
            if stale and (len(stale) == batch or not heap or heap[0][1] == -len(seeds)):
                for node, gain in zip(stale, evaluate(stale), strict=True):
                    heapq.heappush(heap, (-gain / purse.divisor[node], -len(seeds), node, gain))
                stale.clear()
            _, age, node, gain = heapq.heappop(heap)
            if age == 1:
                admit_next()
            if spent + purse.costs[node] > purse.budget:
                continue
            if age == -len(seeds):
                return None if gain <= 0 and purse.budget < math.inf else (node, gain)
            stale.append(node)
        return None

    admit_next()
    with task("Choosing seeds", plan.k) as progress:
        while len(seeds) < plan.k:
            if len(seeds) < len(plan.include):
                seed = int(plan.include[len(seeds)])
                pick: tuple[int, float] | None = seed, evaluate([seed])[0]
            else:
                pick = next_pick() if spent + cheapest <= purse.budget else None
            if pick is None:
                break
            add(pick[0])
            seeds.append(pick[0])
            gains.append(pick[1])
            spent += purse.costs[pick[0]]
            progress.advance()
    return Picks(np.array(seeds, np.int64), np.array(gains), np.array(evaluated, np.int64))
