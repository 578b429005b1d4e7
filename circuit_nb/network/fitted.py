"""A network under a fitted strength and dilution."""

from dataclasses import replace

import numpy as np

from .altered import with_probabilities
from .network import Network
from .probabilities import describe

FITTED = "fitted"


def tie_weights(net: Network) -> tuple[np.ndarray, np.ndarray]:
    """The weight of each outgoing arc, and each node's in-weight. Given probabilities serve as weights."""
    if net._probabilities == "given":
        weights = net._outgoing.probability
    else:
        weights = np.ones(net.n_arcs) if net._weights is None else net._weights
    return weights, np.bincount(net._outgoing.neighbour, weights, net.n_nodes)


def arc_hazards(net: Network, strength: float, dilution: float) -> np.ndarray:
    weights, inweight = tie_weights(net)
    return strength * (weights / inweight[net._outgoing.neighbour] ** dilution)


def with_fitted(net: Network, strength: float, dilution: float) -> Network:
    """`net` with each arc's chance in one period. It keeps the weights, so it can be fitted again."""
    fitted = with_probabilities(net, -np.expm1(-arc_hazards(net, strength, dilution)))
    directed = net.directed or not np.array_equal(fitted._outgoing.probability, fitted._incoming.probability)
    notes = [
        note
        for note in net.report.notes
        if note != describe(net._probabilities) and not note.startswith("Probabilities: fitted")
    ]
    notes.append(
        f"Probabilities: fitted, with strength {strength:.3g} and dilution {dilution:.2g}. They are for one "
        "period: to follow several, set recovery to 0, and steps to their number."
    )
    if directed and not net.directed:
        notes.append("Dilution makes a tie stronger one way than the other, so each is now two arcs.")
    return replace(
        fitted,
        directed=directed,
        report=replace(net.report, notes=tuple(notes)),
        _weights=net._outgoing.probability if net._probabilities == "given" else net._weights,
        _probabilities=FITTED,
    )
