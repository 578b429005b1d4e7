"""Paired differences between seed lists that were simulated in the same worlds."""

from typing import NamedTuple

import numpy as np


class Batches(NamedTuple):
    """The runs, dealt into a few hundred independent batches: enough for a variance, and small to keep.

    With equally many runs, a batch holds the same worlds for every list of seeds.
    """

    means: np.ndarray  # prefix × batch
    sizes: np.ndarray  # the runs in each batch


def stderr_of(means: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """The standard error of the overall mean, for each row of batch means. NaN for a single batch."""
    if len(sizes) < 2:
        return np.full(len(means), np.nan)
    centred = means - means[:, :1]
    centred -= np.average(centred, axis=1, weights=sizes, keepdims=True)
    return np.sqrt((centred**2 * sizes).sum(axis=1) / ((len(sizes) - 1) * sizes.sum()))


def paired_stderrs(own: np.ndarray, best: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The standard errors of best − own and, by the delta method, of own / best, row by row."""
    part, whole = (np.average(means, axis=1, weights=sizes) for means in (own, best))
    whole = np.where(whole > 0, whole, np.nan)
    return stderr_of(best - own, sizes), stderr_of(own - (part / whole)[:, None] * best, sizes) / whole
