"""The same nodes and arcs with other probabilities, for use within one computation."""

from dataclasses import replace

import numpy as np

from .arcs import Arcs, frozen
from .network import Network
from .probabilities import row_sums


def with_probabilities(net: Network, probability: np.ndarray) -> Network:
    """One for each outgoing arc. It counts as directed, since a tie's two arcs may now differ at will."""
    outgoing = Arcs.of(net._outgoing.start, net._outgoing.neighbour, probability)
    columns = outgoing.matrix().tocsc()
    incoming = Arcs.of(columns.indptr, columns.indices, columns.data)
    inflow = frozen(row_sums(incoming.matrix()))
    return replace(
        net,
        directed=True,
        _outgoing=outgoing,
        _incoming=incoming,
        _inflow=inflow,
        _weights=None,
        _probabilities="given",
    )


def with_blocked(net: Network, blocked: np.ndarray) -> Network:
    """Arcs into these nodes have probability 0. Every other arc keeps its own."""
    if not len(blocked):
        return net
    is_open = np.ones(net.n_nodes)
    is_open[blocked] = 0
    return with_probabilities(net, net._outgoing.probability * is_open[net._outgoing.neighbour])
