"""The spreads of whole seed sets in the same worlds, for diffusions where a gain cannot be had apart."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..diffusion.sampler import Sampler
from ..diffusion.spreading import clear_worlds, spread_together
from ..diffusion.workspace import Workspace, enter_worlds, new_workspace, node_of
from ..runtime.jit import DONE, Signal, i64, leaf, stopped
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split, thread_count


@leaf
def _add_spreads(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    runs: tuple[int, int],
    start: np.ndarray,
    seeds: np.ndarray,
    worth: np.ndarray,
    active: np.ndarray,
    totals: np.ndarray,
    signal: Signal,
) -> None:
    for run in range(runs[0], runs[1], space.width):
        lanes = i64(0), min(space.width, runs[1] - run)
        enter_worlds(space, key, run, lanes[1])
        for each in range(len(totals)):
            if stopped(signal):
                return
            own = seeds[start[each] : start[each + 1]]
            tail = spread_together(sampler, space, space.clock, active, own, lanes, signal)
            for entry in space.queue[:tail]:
                totals[each] += worth[node_of(entry)]
            clear_worlds(space, active, tail)
            signal[DONE] += lanes[1]


def joint_spreads(
    sampler: Sampler, key: np.uint64, runs: range, sets: Sequence[np.ndarray], worth: np.ndarray
) -> np.ndarray:
    """Each set's mean spread. Threads share out the sets, so rounding does not depend on them."""
    start, seeds = np.cumsum([0, *map(len, sets)]), np.concatenate(sets).astype(np.int64)
    totals = np.zeros(len(sets))

    def job(part: range, signal: Signal) -> None:
        space, active = new_workspace(sampler), np.zeros(len(worth), np.uint64)
        span, own = (runs.start, runs.stop), totals[part.start : part.stop]
        _add_spreads(sampler, space, key, span, start[part.start :], seeds, worth, active, own, signal)

    with task("Simulating", len(runs) * len(sets)) as progress:
        run_jobs([partial(job, part) for part in split(len(sets), thread_count())], progress)
    return totals / len(runs)
