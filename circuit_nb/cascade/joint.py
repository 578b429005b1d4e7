"""The spreads of whole seed sets in the same worlds, group by group."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np

from ..diffusion.sampler import Sampler
from ..diffusion.spreading import clear_worlds, spread_together
from ..diffusion.workspace import LANES, Workspace, enter_worlds, lane_of, new_workspace, node_of
from ..network.groups import Groups
from ..runtime.jit import DONE, Signal, i64, leaf, stopped
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split, thread_count

_PARTS = 4  # of the runs, where there are fewer sets than this: fixed, so that rounding is too


class Joint(NamedTuple):
    """Set × group."""

    mean: np.ndarray
    stderr: np.ndarray
    work: int  # activations


@leaf
def _add_spreads(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    runs: tuple[int, int],
    sets: tuple[np.ndarray, np.ndarray],
    nodes: tuple[np.ndarray, np.ndarray, np.ndarray],
    reached: np.ndarray,
    moments: np.ndarray,
    signal: Signal,
) -> int:
    """`moments` is set × group × (mean, squares about it), kept as Welford (1962) does."""
    (start, seeds), (worth, group_of, active), work = sets, nodes, 0
    for run in range(runs[0], runs[1], space.width):
        lanes = i64(0), min(space.width, runs[1] - run)
        enter_worlds(space, key, run, lanes[1])
        for each in range(len(moments)):
            if stopped(signal):
                return work
            own = seeds[start[each] : start[each + 1]]
            tail = spread_together(sampler, space, space.clock, active, own, lanes, signal)
            for entry in space.queue[:tail]:
                reached[lane_of(entry), group_of[node_of(entry)]] += worth[node_of(entry)]
            for lane in range(lanes[1]):
                weight = 1 / (run + lane - runs[0] + 1)
                for group in range(reached.shape[1]):
                    surprise, reached[lane, group] = reached[lane, group] - moments[each, group, 0], 0
                    moments[each, group, 0] += surprise * weight
                    moments[each, group, 1] += surprise**2 * (1 - weight)
            clear_worlds(space, active, tail)
            work += tail
            signal[DONE] += lanes[1]
    return work


class JointWorlds:
    """Runs any sets of seeds from the start, as a threshold needs: there, a gain cannot be had apart."""

    def __init__(
        self, sampler: Sampler, key: np.uint64, worth: np.ndarray, groups: Groups | None = None
    ) -> None:
        self._sampler, self._key, self._worth = sampler, key, worth
        self._groups = groups or Groups.everyone(len(worth))
        self._idle: list[tuple[Workspace, np.ndarray]] = []  # a clock is dear to make

    def spreads(self, sets: Sequence[np.ndarray], runs: int, *, shown: bool = True) -> Joint:
        """One of many short calls is not `shown`, so that the progress stays its caller's."""
        start, seeds = np.cumsum([0, *map(len, sets)]), np.concatenate(sets).astype(np.int64)
        spans = split(runs, _PARTS if len(sets) < _PARTS else 1)
        moments = np.zeros((len(spans), len(sets), len(self._groups.names), 2))

        def job(place: int, part: range, signal: Signal) -> int:
            try:
                space, active = self._idle.pop()
            except IndexError:
                space, active = new_workspace(self._sampler), np.zeros(len(self._worth), np.uint64)
            work = _add_spreads(
                self._sampler,
                space,
                self._key,
                (spans[place].start, spans[place].stop),
                (start[part.start :], seeds),
                (self._worth, self._groups.of_node, active),
                np.zeros((LANES, moments.shape[2])),
                moments[place, part.start : part.stop],
                signal,
            )
            self._idle.append((space, active))
            return work

        parts = split(len(sets), thread_count())
        with task("Simulating", runs * len(sets)) if shown else nullcontext() as progress:
            work = run_jobs(
                [partial(job, place, part) for place in range(len(spans)) for part in parts], progress
            )
        counts, means = np.array([len(span) for span in spans])[:, None, None], moments[..., 0]
        mean = means[0] + (counts * (means - means[0])).sum(axis=0) / runs
        squares = (moments[..., 1] + counts * (means - mean) ** 2).sum(axis=0)
        return Joint(mean, np.sqrt(squares / (runs * (runs - 1.0) or np.nan)), sum(work))
