"""Pooling the circuit's gains, which are smooth but biased, with the worlds', which are unbiased but noisy.

On a log scale, each sampled gain moves towards the circuit's, the more so the noisier it is and the
better the two agree on the circuit's shortlist.
"""

import math
from dataclasses import dataclass

import numpy as np

from .sample import Sample

_FURTHEST_MOVE = 2  # in standard errors, since the circuit can be wholly wrong about one node


@dataclass(frozen=True)
class Pool:
    factors: np.ndarray  # by node: what to multiply its sampled gain by
    disagreement: float  # the standard deviation of log(sampled / circuit) that noise does not explain


def pooled(sample: Sample, circuit_gains: np.ndarray, shortlist: np.ndarray) -> Pool:
    factors = np.ones(len(circuit_gains))
    both = (sample.gains > sample.rounding) & (circuit_gains > 0)
    nodes = np.flatnonzero(both)
    listed = np.searchsorted(nodes, shortlist[both[shortlist]])
    if len(listed) < 2:
        return Pool(factors, math.inf)
    gains, count = sample.gains[nodes], len(sample.worlds.starters)
    noise = np.maximum(sample.squares()[nodes] / gains**2 - 1 / count, 1 / count**2)  # of each log
    # A node that has missed its rare large gains looks both smaller and steadier than it is.
    rarity = 1 / sample.sightings[nodes]
    noise = np.maximum(noise, rarity * np.mean(noise[listed] / rarity[listed]))
    gap = np.log(gains) - np.log(circuit_gains[nodes])

    # The method of moments, with each node weighed by its precision.
    weights = 1 / (noise[listed] + np.median(noise[listed]))
    gap -= np.average(gap[listed], weights=weights)
    variance = max(0.0, float(np.average(gap[listed] ** 2 - noise[listed], weights=weights)))
    furthest = _FURTHEST_MOVE * np.sqrt(noise)
    factors[nodes] = np.exp(np.clip(-gap * noise / (noise + variance), -furthest, furthest))
    return Pool(factors, math.sqrt(variance))
