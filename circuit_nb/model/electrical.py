"""The electrical circuit whose potentials are a node's influence."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..network import Network


@dataclass(frozen=True, eq=False, repr=False)
class ElectricalCircuit:
    """A solved circuit: a conductor for each tie, and one from each node to its own electrode.

    `nodes` has each node's `potential`; the `ground_conductance` to its electrode; that `electrode`'s
    potential, which is 0 but for the source's; the `ground_current` from the node into it; and whether
    the potential is `fixed`, as the source's is at 1 and the given nodes' are at 0.
    `ties` has each tie once, with its `conductance` and the `current` from `source` to `target`.
    """

    source: Hashable
    given: list[Hashable]
    nodes: pd.DataFrame
    ties: pd.DataFrame

    @property
    def potentials(self) -> pd.Series:
        return self.nodes["potential"]

    @property
    def conductances(self) -> pd.Series:
        return self.ties.set_index(["source", "target"])["conductance"]

    @property
    def currents(self) -> pd.Series:
        return self.ties.set_index(["source", "target"])["current"]

    def __repr__(self) -> str:
        grounded = f", {self.given!r} at 0 V" if self.given else ""
        size = f"{len(self.nodes):,} nodes, {len(self.ties):,} ties"
        return f"<ElectricalCircuit: {size}, {self.source!r} at 1 V{grounded}>"


def electrical_circuit(
    net: Network, lam: float | np.ndarray, source: int, given: np.ndarray, potential: np.ndarray
) -> ElectricalCircuit:
    """Wire the circuit of the paper's section 2.2 around potentials that are already solved."""
    labels, arcs, conductance = net._labels, net._outgoing, net._strength()
    tails, heads = arcs.owner(), arcs.neighbour.view(np.int32)
    current = conductance * (potential[tails] - potential[heads])

    total = np.bincount(tails, conductance, net.n_nodes)
    theta = np.minimum(net._inflow, 1)
    # The paper's d / θ is 0 / 0 at an isolated node, where any positive value serves.
    ground = (1 + lam - theta) * np.divide(total, theta, out=np.ones(net.n_nodes), where=theta > 0)
    electrode = np.zeros(net.n_nodes)
    electrode[source] = 1 + current[tails == source].sum() / ground[source]
    fixed = np.zeros(net.n_nodes, bool)
    fixed[source] = fixed[given] = True

    once = tails < heads
    nodes = {
        "potential": potential,
        "ground_conductance": ground,
        "electrode": electrode,
        "ground_current": ground * (potential - electrode),
        "fixed": fixed,
    }
    ties = {
        "source": labels[tails[once]],
        "target": labels[heads[once]],
        "conductance": conductance[once],
        "current": current[once],
    }
    return ElectricalCircuit(
        net.nodes[source], labels[given].tolist(), pd.DataFrame(nodes, index=labels), pd.DataFrame(ties)
    )
