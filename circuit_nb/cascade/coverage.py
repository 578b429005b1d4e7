"""How many reverse-reachable sets each node would newly touch, as seeds are added."""

from functools import partial

import numpy as np

from ..runtime.jit import Signal, leaf, stopped
from ..runtime.threads import run_jobs
from .reverse_sets import ReverseSets


@leaf
def _index_by_node(
    start: np.ndarray, members: np.ndarray, first: np.ndarray, sets_of: np.ndarray, signal: Signal
) -> None:
    """A counting sort: afterwards the sets that hold a node lie at sets_of[first[node]:first[node + 1]]."""
    for member in members:
        first[member] += 1
    for node in range(1, len(first)):
        first[node] += first[node - 1]
    for each in range(len(start) - 1):
        if stopped(signal):
            return
        for member in members[start[each] : start[each + 1]]:
            first[member] -= 1
            sets_of[first[member]] = each


@leaf
def _cover(
    start: np.ndarray, members: np.ndarray, sets: np.ndarray, covered: np.ndarray, new: np.ndarray
) -> None:
    for each in sets:
        if not covered[each]:
            covered[each] = True
            for member in members[start[each] : start[each + 1]]:
                new[member] -= 1


class Coverage:
    def __init__(self, sets: ReverseSets) -> None:
        self._sets = sets
        self._first = np.zeros(sets.n_nodes + 1, np.int64)
        self._sets_of = np.empty(len(sets.members), np.uint32)
        run_jobs([partial(_index_by_node, sets.start, sets.members, self._first, self._sets_of)])
        self.clear()

    def clear(self) -> None:
        self.new = np.diff(self._first)  # for each node, the sets that it would newly touch
        self.touched = 0
        self._covered = np.zeros(len(self._sets), bool)

    def add(self, seed: int) -> None:
        self.touched += int(self.new[seed])
        holding = self._sets_of[self._first[seed] : self._first[seed + 1]]
        _cover(self._sets.start, self._sets.members, holding, self._covered, self.new)
