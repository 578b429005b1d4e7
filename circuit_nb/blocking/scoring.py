"""The spread before and after blocking, in the worlds of `simulate`, which no method chooses in."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..diffusion.draws import Stream
from ..runtime.jit import DONE, Signal
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split
from .problem import Problem
from .replay import new_replay, spread_by_prefix
from .worlds import Recorder

_PARTS = 16  # however many threads there are, so that rounding cannot depend on them
_MOST_SPREADS_AT_ONCE = 2**20


@dataclass(frozen=True)
class Score:
    """Entry j of each curve is for the first j blocks."""

    spread: np.ndarray
    stderr: np.ndarray
    prevented_stderr: np.ndarray
    risk: np.ndarray  # before and after × node


def score(problem: Problem, blocked: list[int], runs: int) -> Score:
    n, k = problem.net.n_nodes, len(blocked)
    sampler, outbreak = problem.diffusion._kept_sampler(problem.net), problem.outbreak(Stream.SIMULATION)
    turn = np.full(n, -1)
    turn[blocked] = np.arange(k)

    def job(part: range, signal: Signal) -> tuple[list[tuple[int, np.ndarray, np.ndarray]], np.ndarray]:
        """For each batch its size, means and variances; and how often each node was reached."""
        recorder, closed = Recorder(sampler, outbreak, signal), turn >= 0
        moments, reached, member_at = [], np.zeros((2, n), np.int32), np.empty(k, np.int64)
        at_once = max(1, _MOST_SPREADS_AT_ONCE // (k + 1))
        for first in range(0, len(part), at_once):
            for worlds in recorder.batches(part[first : first + at_once]):
                spreads = np.empty((len(worlds.starters), k + 1))
                spread_by_prefix(
                    worlds, turn, closed, problem.worth, new_replay(worlds), member_at, spreads, reached
                )
                both = np.stack([spreads, spreads[:, :1] - spreads])
                moments.append((len(spreads), both.mean(axis=1), both.var(axis=1)))
                signal[DONE] += len(spreads)
        return moments, reached

    with task("Simulating", runs) as progress:
        parts = run_jobs([partial(job, part) for part in split(runs, _PARTS)], progress)
    sizes, means, variances = map(
        np.array, zip(*(batch for moments, _ in parts for batch in moments), strict=True)
    )
    mean = means[0] + np.average(means - means[0], axis=0, weights=sizes)
    variance = np.average(variances + (means - mean) ** 2, axis=0, weights=sizes)
    stderr = np.sqrt(variance / (runs - 1)) if runs > 1 else np.full_like(mean, np.nan)
    return Score(mean[0], stderr[0], stderr[1], np.sum([reached for _, reached in parts], axis=0) / runs)
