"""Trying blocks in one sample of worlds."""

from functools import cached_property

import numpy as np

from ..runtime.progress import still_working
from .dominators import Ledger, Roll, by_paths_alone, close, fill_roll, list_worlds, rebuild
from .replay import new_replay, worth_reached
from .trees import new_trees
from .worlds import Worlds

_ROUNDING = 1e-11
_TRIED_A_ROUND = 8


class Sample:
    """Sums are over the worlds, and not yet divided by their number."""

    def __init__(self, worlds: Worlds, worth: np.ndarray) -> None:
        n, count = len(worth), len(worlds.starters)
        self.worlds, self._all = worlds, np.arange(count)
        self._ledger = Ledger(
            np.zeros(n, bool),
            worth,
            np.zeros(n),
            np.zeros(len(worlds.node)),
            np.zeros(count),
            new_trees(worlds),
        )
        self._replay, self._trial = new_replay(worlds), new_replay(worlds)
        rebuild(worlds, self._all, self._ledger, self._replay)
        self.exact = by_paths_alone(worlds)
        self.rounding = _ROUNDING * self.spread

    @property
    def gains(self) -> np.ndarray:
        """By node. They are `exact` unless there is a deadline or a threshold."""
        return self._ledger.gains

    @property
    def spread(self) -> float:
        return float(self._ledger.reach.sum())

    def squares(self) -> np.ndarray:
        """By node: the sum of the squares of its gain in each world."""
        return np.bincount(self.worlds.node, self._ledger.held**2, len(self.gains))

    @cached_property
    def _roll(self) -> Roll:
        n, members = len(self.gains), len(self.worlds.node)
        roll = Roll(
            np.full(n, -1, np.int32),
            np.empty(members, np.int32),
            np.empty(members, np.int32),
            np.zeros(n, np.int64),
        )
        fill_roll(self.worlds, roll)
        return roll

    @cached_property
    def _correction(self) -> np.ndarray:
        """By node: its exact gain over its entry in `gains`, when it was last tried."""
        return np.full(len(self.gains), np.nan)

    @property
    def sightings(self) -> np.ndarray:
        """In how many worlds each node is reached when none is blocked."""
        return self._roll.sightings

    def _worlds_of(self, node: int) -> np.ndarray:
        which = np.empty(self.sightings[node], np.int64)
        list_worlds(self._roll, node, which)
        return which

    def block(self, node: int) -> None:
        close(self.worlds, self._roll, node, self._ledger, self._replay)

    def block_only(self, nodes: list[int]) -> None:
        closed = self._ledger.closed
        before = closed.copy()
        closed[:] = False
        closed[nodes] = True
        touched = np.zeros(len(self._all), bool)
        for node in np.flatnonzero(closed != before).tolist():
            touched[self._worlds_of(node)] = True
        rebuild(self.worlds, np.flatnonzero(touched), self._ledger, self._replay)

    def spread_with(self, nodes: list[int]) -> float:
        """The spread if these nodes alone were blocked."""
        closed = np.zeros(len(self.gains), bool)
        closed[nodes] = True
        still_working()
        return worth_reached(self.worlds, self._all, closed, self._ledger.worth, self._trial)

    def _exact_gain(self, node: int) -> float:
        which, closed = self._worlds_of(node), self._ledger.closed.copy()
        closed[node] = True
        still_working()
        left = worth_reached(self.worlds, which, closed, self._ledger.worth, self._trial)
        return float(self._ledger.reach[which].sum()) - left

    def best(self, among: np.ndarray, divisor: np.ndarray) -> int | None:
        """The node that prevents most for its divisor; None if none prevents anything."""
        among = among[self.gains[among] > self.rounding]
        if not len(among):
            return None
        gains = self.gains[among]
        if not self.exact:
            # Nodes never tried are taken to be as underrated as any has been, so that they get their turn.
            known = self._correction[among]
            hopes = gains * np.where(np.isnan(known), np.fmax.reduce(known, initial=1.0), known)
            among = among[np.argsort(-hopes / divisor[among], kind="stable")[:_TRIED_A_ROUND]]
            gains = np.array([self._exact_gain(node) for node in among.tolist()])
            self._correction[among] = gains / self.gains[among]
        gains = np.where(gains > self.rounding, gains, 0)
        return int(among[np.argmax(gains / divisor[among])]) if gains.any() else None
