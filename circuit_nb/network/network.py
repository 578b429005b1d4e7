"""The Network class and its load report."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..errors import InputError
from .arcs import Arcs, frozen


@dataclass(frozen=True, repr=False)
class Report:
    """What was read, guessed, merged and dropped while a network was loaded."""

    ties_read: int
    repeats_merged: int
    loops_dropped: int
    zero_weights_dropped: int
    isolated_nodes: int
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        counts = {
            "Ties read": self.ties_read,
            "Repeated ties merged": self.repeats_merged,
            "Loops dropped": self.loops_dropped,
            "Ties of weight zero dropped": self.zero_weights_dropped,
            "Isolated nodes kept": self.isolated_nodes,
        }
        return "\n".join([*self.notes, *(f"{what}: {count:,}." for what, count in counts.items() if count)])


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An immutable network with a transmission probability on each arc. Make one with `cn.load`.

    An arc u → v means that u influences v. Nodes stand in the order of their sorted labels, so the
    order of a file's rows changes no result.
    """

    name: str
    directed: bool
    report: Report
    _labels: pd.Index
    _outgoing: Arcs
    _incoming: Arcs
    _inflow: np.ndarray  # the paper's θ: the sum of the probabilities into each node
    _weights: np.ndarray | None  # in the order of _outgoing; None when all are 1, or unused
    _probabilities: str | float  # the model that set them
    _attributes: pd.DataFrame | None

    @cached_property
    def nodes(self) -> tuple[Hashable, ...]:
        return tuple(self._labels.tolist())

    @property
    def n_nodes(self) -> int:
        return len(self._labels)

    @property
    def n_arcs(self) -> int:
        """The number of arcs; an undirected tie counts twice."""
        return len(self._outgoing.neighbour)

    @property
    def transmission(self) -> sparse.csr_array:
        """T, read-only: T[i, j] is the probability that nodes[i] passes something to nodes[j]."""
        return self._outgoing.matrix()

    @property
    def attributes(self) -> pd.DataFrame:
        """A copy of the nodes' attributes, a row for each node."""
        return pd.DataFrame(index=self._labels) if self._attributes is None else self._attributes.copy()

    def to_networkx(self) -> Any:
        """A new networkx graph that loads back as this network.

        Its edges carry `weight` under the weighted cascade, and `probability` under any other model.
        """
        import networkx as nx

        graph = nx.DiGraph(name=self.name) if self.directed else nx.Graph(name=self.name)
        graph.add_nodes_from(self.nodes)
        for column, values in self.attributes.items():
            nx.set_node_attributes(graph, values.dropna().to_dict(), column)
        sources, targets = self._labels[self._outgoing.owner()], self._labels[self._outgoing.neighbour]
        key = "weight" if self._probabilities == "weighted-cascade" else "probability"
        graph.add_weighted_edges_from(zip(sources, targets, self._strength().tolist(), strict=True), key)
        return graph

    def _strength(self) -> np.ndarray:
        """A number for each outgoing arc that is the same both ways on an undirected tie."""
        if self._probabilities != "weighted-cascade":
            return self._outgoing.probability
        return np.ones(self.n_arcs) if self._weights is None else self._weights

    @cached_property
    def _fingerprint(self) -> str:
        """A hash of the labels, arcs and probabilities."""
        labels = self._labels
        digest = hashlib.sha256(
            labels.to_numpy("<i8").tobytes() if labels.dtype.kind == "i" else ascii(self.nodes).encode()
        )
        for array in self._outgoing:
            digest.update(array.data)
        return digest.hexdigest()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "nodes"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A copy sent to a worker may arrive writeable, which numba would compile for anew.
        arcs = {name: Arcs.of(*state[name]) for name in ("_outgoing", "_incoming")}
        vars(self).update(state | arcs | {"_inflow": frozen(state["_inflow"])})

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        model = self._probabilities
        if not isinstance(model, str):
            model = f"probability {model:g}"
        return f"<Network {self.name!r}: {self.n_nodes:,} nodes, {self.n_arcs:,} arcs, {kind}, {model}>"


def require_network(net: object) -> Network:
    if not isinstance(net, Network):
        kind = type(net).__name__
        advice = "Pass fit.apply(net)." if kind == "Fit" else "Pass it through cn.load(...) first."
        raise InputError(f"Expected a Network, not {kind}. {advice}")
    return net
