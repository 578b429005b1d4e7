"""How far a cascade has come by each step."""

from functools import partial

import numpy as np

from ..diffusion.clock import cell_of
from ..diffusion.sampler import NEVER, Sampler
from ..diffusion.spreading import clear_worlds, spread_together
from ..diffusion.workspace import Workspace, enter_worlds, new_workspace, node_of
from ..runtime.jit import DONE, Signal, i64, leaf, stopped
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split

_PARTS = 16  # fixed, so that rounding does not depend on the threads
_MOST_STEPS = 10_000  # or as many as there are nodes: only endless tries at faint arcs take longer


@leaf
def _add_arrivals(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    runs: tuple[int, int],
    seeds: np.ndarray,
    worth: np.ndarray,
    active: np.ndarray,
    totals: np.ndarray,
    signal: Signal,
) -> None:
    for run in range(runs[0], runs[1], space.width):
        if stopped(signal):
            return
        lanes = min(space.width, runs[1] - run)
        enter_worlds(space, key, run, lanes)
        tail = spread_together(sampler, space, space.clock, active, seeds, (i64(0), lanes), signal)
        for entry in space.queue[:tail]:
            step = space.clock.arrival[cell_of(space, entry)]
            if step < len(totals):
                totals[step] += worth[node_of(entry)]
        clear_worlds(space, active, tail)
        signal[DONE] += lanes


def reached_by_step(
    sampler: Sampler, key: np.uint64, runs: int, seeds: np.ndarray, worth: np.ndarray
) -> np.ndarray:
    """The mean worth reached by step 0, 1 and so on: up to the deadline, or else the last arrival."""
    length = min(sampler.steps, max(_MOST_STEPS, len(worth))) + 1

    def job(part: range, signal: Signal) -> np.ndarray:
        space, active, totals = (
            new_workspace(sampler, timed=True),
            np.zeros(len(worth), np.uint64),
            np.zeros(length),
        )
        _add_arrivals(sampler, space, key, (part.start, part.stop), seeds, worth, active, totals, signal)
        return totals

    with task("Timing cascades", runs) as progress:
        totals = np.sum(run_jobs([partial(job, part) for part in split(runs, _PARTS)], progress), axis=0)
    if sampler.steps == NEVER:
        totals = totals[: np.flatnonzero(totals).max(initial=0) + 1]
    return totals.cumsum() / runs
