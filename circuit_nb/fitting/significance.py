"""The test against a strength of 0."""

import math

import numpy as np

from ..network import Network
from ..network.fitted import arc_hazards
from ..runtime.progress import checkpoint
from .likelihood import Likelihood
from .records import Records

_FEWEST_SHUFFLES, _MOST_SHUFFLES = 39, 999
_ARCS_IN_ALL, _ARCS_AT_ONCE = 20_000_000, 2**16
_ENOUGH_RIVALS = 100  # by then the p-value is known to a tenth


def _likelihood_ratio_test(gain: float, dilution_is_free: bool) -> float:
    """Strength cannot fall below 0, which halves the tail of χ² with one degree of freedom.

    A free dilution adds a share of the tail with two: the angle between the scores at its ends over 2π,
    here taken to be a right angle.
    """
    return math.erfc(math.sqrt(gain)) / 2 + dilution_is_free * math.exp(-gain) / 4


def _shuffling_test(net: Network, records: Records, likelihood: Likelihood, dilutions: list[float]) -> float:
    """How often shuffled records follow the ties as closely as the real ones; 0 if none does.

    Without contagion all nodes are alike, so every shuffle is as likely as the records. The measure is the
    log-rank score: over all periods, the adopters' pressure less that expected of as many random nodes.
    """
    chance = likelihood.observed / np.maximum(likelihood.observed + likelihood.waiting, 1)
    expected = np.append(chance, 0).cumsum()
    # An arc whose source is the earlier adds surprise[target's period] + expected[source's period].
    surprise = np.append(np.ones(len(chance)), 0) - expected
    hazards = np.array([arc_hazards(net, 1, dilution) for dilution in dilutions])
    hazards /= hazards.max(axis=1, keepdims=True)
    hazards /= np.linalg.norm(hazards, axis=1, keepdims=True)
    sources, targets = net._outgoing.owner(), net._outgoing.neighbour

    def scores(when: np.ndarray) -> np.ndarray:
        total = np.zeros((len(when), len(dilutions)))
        for first in range(0, net.n_arcs, _ARCS_AT_ONCE):
            arcs = slice(first, first + _ARCS_AT_ONCE)
            source, target = when.take(sources[arcs], axis=1), when.take(targets[arcs], axis=1)
            total += ((source < target) * (surprise.take(target) + expected.take(source))) @ hazards[
                :, arcs
            ].T
        return total.max(axis=1)

    adopted, rng = records.adopted.astype(np.int32), np.random.default_rng(0)
    real = scores(adopted[None])[0]
    size = max(net.n_arcs, net.n_nodes)
    wanted = min(max(_ARCS_IN_ALL // size, _FEWEST_SHUFFLES), _MOST_SHUFFLES)
    done = rivals = 0
    while done < wanted and rivals < _ENOUGH_RIVALS:
        checkpoint()
        batch = min(max(_ARCS_AT_ONCE // size, 1), wanted - done)
        shuffled = rng.permuted(np.tile(adopted, (batch, 1)), axis=1)
        rivals += int((scores(shuffled) >= real - 1e-9).sum())
        done += batch
    return (rivals + 1) / (done + 1) if rivals else 0.0


def p_value(
    net: Network, records: Records, likelihood: Likelihood, gain: float, dilution: float | None
) -> float:
    """The larger of two tests' p-values. `gain` is what the ties add to the log-likelihood.

    The likelihood ratio alone finds contagion in noise when periods hold few adoptions. Shuffling is exact
    there too, but cannot resolve a small p-value.
    """
    if gain <= 0:
        return 1.0
    dilutions = [0.0, 1.0] if dilution is None else [dilution]
    return max(
        _likelihood_ratio_test(gain, dilution is None), _shuffling_test(net, records, likelihood, dilutions)
    )
