"""A network in which some nodes cannot be reached."""

from dataclasses import replace

import numpy as np

from .arcs import Arcs, frozen
from .network import Network


def with_blocked(net: Network, blocked: np.ndarray) -> Network:
    """Arcs into these nodes have probability 0. Every other arc keeps its own, and all keep their places."""
    if not len(blocked):
        return net
    is_open, outgoing, incoming = np.ones(net.n_nodes), net._outgoing, net._incoming
    is_open[blocked] = 0
    return replace(
        net,
        _outgoing=Arcs.of(
            outgoing.start, outgoing.neighbour, outgoing.probability * is_open[outgoing.neighbour]
        ),
        _incoming=Arcs.of(
            incoming.start, incoming.neighbour, incoming.probability * is_open[incoming.owner()]
        ),
        _inflow=frozen(net._inflow * is_open),
    )
