"""Reverse-reachable sets: the nodes that would reach a random root in a random world.

The share of sets that some seeds touch, times the total worth, is an unbiased estimate of their
spread (Borgs et al. 2014).
"""

import math
from functools import partial

import numpy as np

from ..diffusion.draws import uniform
from ..diffusion.firing import attends
from ..diffusion.sampler import Sampler
from ..diffusion.spreading import clear_worlds, spread, spread_from
from ..diffusion.workspace import (
    LANES,
    Clock,
    Workspace,
    activate,
    enter_worlds,
    entry_of,
    lane_of,
    new_workspace,
    node_of,
)
from ..runtime.jit import DONE, Signal, i64, kernel, leaf, stopped
from ..runtime.memory import require_memory
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split, thread_count

_PILOT_SETS = 1024


@leaf
def _from_roots(
    sampler: Sampler,
    space: Workspace,
    clock: Clock | None,
    active: np.ndarray,
    roots: np.ndarray,
    signal: Signal,
) -> int:
    """Each lane has a root of its own. Returns the queue's tail."""
    tail = i64(0)
    if clock is not None:
        for lane, root in enumerate(roots):
            tail = spread_from(sampler, space, active, root, (lane, lane + 1), tail, signal)
        return tail
    for lane, root in enumerate(roots):
        tail = activate(active, space.queue, tail, entry_of(root, lane))
    return spread(sampler, space, active, i64(0), tail, signal)


@kernel
def _sample(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    cumulative_worth: np.ndarray,
    first: int,
    sizes: np.ndarray,
    signal: Signal,
) -> np.ndarray:
    """The members of the sets from number `first` on, one set after another. Fills their `sizes`."""
    n = len(sampler.nodes)
    active, cursor, roots = np.zeros(n, np.uint64), np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    members, used = np.empty(4 * len(sizes), np.uint32), 0
    for done in range(0, len(sizes), space.width):
        if stopped(signal):
            break
        lanes = min(space.width, len(sizes) - done)
        enter_worlds(space, key, first + done, lanes)
        for lane in range(lanes):
            share = uniform(space.keys[lane], -2)
            root = int(share * n)
            if len(cumulative_worth):
                root = np.searchsorted(cumulative_worth, share * cumulative_worth[-1], side="right")
            roots[lane] = min(root, n - 1)
        tail = _from_roots(sampler, space, space.clock, active, roots[:lanes], signal)
        clear_worlds(space, active, tail)
        if len(sampler.attendance):  # a member that would not start is of no use as a seed
            kept = 0
            for entry in space.queue[:tail]:
                space.queue[kept] = entry
                kept += attends(sampler, space, entry)
            tail = kept
        reached = space.queue[:tail]

        if used + len(reached) > len(members):
            larger = np.empty(2 * (used + len(reached)), np.uint32)
            for at in range(used):
                larger[at] = members[at]
            members = larger
        size = sizes[done:]
        for entry in reached:
            size[lane_of(entry)] += 1
        for lane in range(lanes):
            cursor[lane] = used
            used += size[lane]
        for entry in reached:
            members[cursor[lane_of(entry)]] = node_of(entry)
            cursor[lane_of(entry)] += 1
        signal[DONE] += lanes
    return members[:used]


@leaf
def _count_touched(start: np.ndarray, members: np.ndarray, is_seed: np.ndarray, signal: Signal) -> int:
    touched = 0
    for each in range(len(start) - 1):
        if stopped(signal):
            break
        found = False
        for member in members[start[each] : start[each + 1]]:
            found |= is_seed[member]
        touched += found
    return touched


class ReverseSets:
    """A growing collection in CSR form. Roots are drawn in proportion to their worth."""

    def __init__(self, backward: Sampler, key: np.uint64, values: np.ndarray | None) -> None:
        self._sampler, self._key = backward, key
        self._cumulative_worth = np.empty(0) if values is None else np.cumsum(values)
        self.n_nodes = len(backward.nodes)
        self.total_worth = float(self.n_nodes if values is None else values.sum())
        self.start = np.zeros(1, np.int64)
        self.members = np.empty(0, np.uint32)

    def __len__(self) -> int:
        return len(self.start) - 1

    def mean_size(self) -> float:
        if not len(self):
            self._append(_PILOT_SETS // 16)
        return max(1.0, len(self.members) / len(self))  # an empty set takes room too

    def grow_to(self, count: int) -> None:
        if len(self) < min(count, _PILOT_SETS):
            self._append(min(count, _PILOT_SETS) - len(self))
        if len(self) < count:
            size = self.mean_size()
            what = f"A collection of {count:,} reverse-reachable sets, of about {size:,.0f} nodes each,"
            require_memory(count * (12 * size + 24), what, "Ask for fewer sets.")
            self._append(count - len(self))

    def _append(self, count: int) -> None:
        sizes, first = np.zeros(count, np.int64), len(self)

        def job(part: range, signal: Signal) -> np.ndarray:
            space, size = new_workspace(self._sampler), sizes[part.start : part.stop]
            return _sample(
                self._sampler, space, self._key, self._cumulative_worth, first + part.start, size, signal
            )

        with task("Sampling", count) as progress:
            pieces = run_jobs([partial(job, part) for part in split(count, thread_count())], progress)
        self.members = np.concatenate([self.members, *pieces])
        self.start = np.concatenate([self.start, self.start[-1] + np.cumsum(sizes)])

    def touched_by(self, seeds: np.ndarray) -> int:
        is_seed = np.zeros(self.n_nodes, bool)
        is_seed[seeds] = True
        return run_jobs([partial(_count_touched, self.start, self.members, is_seed)])[0]

    def lower_bound(self, touched: float, risk: float) -> float:
        """A floor, wrong with probability `risk`, for seeds that touch this many sets unseen.

        This and `upper_bound` are the martingale bounds of Tang, Tang, Xiao and Yuan (2018).
        """
        a = math.log(1 / risk)
        count = (math.sqrt(touched + 2 * a / 9) - math.sqrt(a / 2)) ** 2 - a / 18
        return max(0.0, count) * self.total_worth / len(self) if touched > a else 0.0

    def upper_bound(self, most_touched: float, risk: float) -> float:
        """A ceiling, wrong with probability `risk`, if no seeds touch more sets than this."""
        a = math.log(1 / risk)
        count = (math.sqrt(most_touched + a / 2) + math.sqrt(a / 2)) ** 2
        return min(1.0, count / len(self)) * self.total_worth
