"""What only one of the seeds reaches."""

from functools import partial

import numpy as np

from ..diffusion.clock import turn_back
from ..diffusion.sampler import Sampler
from ..diffusion.spreading import spread_from
from ..diffusion.workspace import (
    Workspace,
    bit_of,
    enter_worlds,
    new_workspace,
    node_of,
)
from ..runtime.jit import DONE, Signal, i64, leaf, stopped
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split

_PARTS = 16  # fixed, so that rounding does not depend on the threads


@leaf
def _add_sole_reach(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    runs: tuple[int, int],
    seeds: np.ndarray,
    worth: np.ndarray,
    masks: np.ndarray,
    totals: np.ndarray,
    signal: Signal,
) -> None:
    """Spread from each seed alone, twice: to find what several reach, then to count the rest."""
    active, once, twice = masks[0], masks[1], masks[2]
    empty = i64(0)
    for run in range(runs[0], runs[1], space.width):
        if stopped(signal):
            return
        lanes = min(space.width, runs[1] - run)
        enter_worlds(space, key, run, lanes)
        once[:] = twice[:] = 0
        for counting in (False, True):
            for position, seed in enumerate(seeds):
                for entry in space.queue[
                    : spread_from(sampler, space, active, seed, (empty, lanes), empty, signal)
                ]:
                    node, bit = node_of(entry), bit_of(entry)
                    active[node] = 0
                    if counting:
                        totals[position] += worth[node] * (twice[node] & bit == 0)
                    else:
                        twice[node] |= once[node] & bit
                        once[node] |= bit
                turn_back(space, space.clock)
        signal[DONE] += lanes


def sole_reach(
    sampler: Sampler, key: np.uint64, runs: int, seeds: np.ndarray, worth: np.ndarray
) -> np.ndarray:
    """For each seed, the mean worth that would be lost without it, where spread is coverage."""

    def job(part: range, signal: Signal) -> np.ndarray:
        masks, totals = np.zeros((3, len(worth)), np.uint64), np.zeros(len(seeds))
        space = new_workspace(sampler)
        _add_sole_reach(sampler, space, key, (part.start, part.stop), seeds, worth, masks, totals, signal)
        return totals

    with task("Finding overlaps", runs) as progress:
        return np.sum(run_jobs([partial(job, part) for part in split(runs, _PARTS)], progress), axis=0) / runs
