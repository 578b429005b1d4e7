"""Probabilities that sum to at most 1 into each node, as the circuit and the threshold model need."""

import numpy as np

from ..errors import warn
from .arcs import Arcs
from .network import Network

_ROUNDING = 1e-9
# Probabilities printed to a few digits, such as six times 0.1667, are scaled without a word.
_WORTH_A_WARNING = 1e-3


def overfull_nodes(net: Network) -> int:
    return int(np.count_nonzero(net._inflow > 1 + _WORTH_A_WARNING))


def capped_arcs(net: Network, consequence: str) -> tuple[Arcs, Arcs]:
    """Outgoing and incoming arcs, scaled down where they sum to more than 1, with a warning."""
    outgoing, incoming = net._outgoing, net._incoming
    if net._inflow.max() <= 1 + _ROUNDING:
        return outgoing, incoming
    if count := overfull_nodes(net):
        warn(f"The probabilities into {count:,} of {net.n_nodes:,} nodes sum to more than 1. {consequence}")
    excess = np.maximum(net._inflow, 1)
    return (
        Arcs.of(outgoing.start, outgoing.neighbour, outgoing.probability / excess[outgoing.neighbour]),
        Arcs.of(incoming.start, incoming.neighbour, incoming.probability / excess[incoming.owner()]),
    )
