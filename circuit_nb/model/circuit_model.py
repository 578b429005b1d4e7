"""CircuitModel."""

from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..network import Network, require_network
from ..network.lookup import Nodes, Seeds, index_of, indices_of, seed_indices
from ..runtime.memory import require_memory
from ..runtime.progress import task
from ..solver import solve, solve_columns
from ..solver.system import TOLERANCE, columns_as_rows
from .electrical import ElectricalCircuit, electrical_circuit
from .equations import DEFAULT_LAM, Lam, checked_lam, circuit_system, influence_vector
from .independent import independent_influences

_MOST_SEEDS_AT_ONCE = 400
_MOST_CELLS_AT_ONCE = 10**7


class CircuitModel:
    """Influence as voltage: f[i → j] = P[j, i] / P[i, i], where P = (I + Λ − Tᵀ)⁻¹.

    `lam` is the damping λ > 0: a number, a mapping or Series from node to number, or the name of a
    node attribute. From Xiang et al., *A Social Influence Model Based On Circuit Theory*.

    >>> import circuit_nb as cn, networkx as nx
    >>> model = cn.CircuitModel(cn.load(nx.path_graph(3)), lam=0.25)
    >>> model.influence(1).round(3).tolist()
    [0.8, 1.0, 0.8]
    """

    def __init__(self, net: Network, *, lam: Lam = DEFAULT_LAM) -> None:
        self._net = require_network(net)
        self._lam = checked_lam(net, lam)
        self._system = circuit_system(net, self._lam)
        self._last_columns: tuple[np.ndarray, np.ndarray] = np.empty(0), np.empty(0)

    def influence(self, node: Hashable, *, given: Nodes = ()) -> pd.Series:
        """The influence of `node` on every node, independent of those in `given`, which block it."""
        return self._series(self._influence(*self._source_and_blockers(node, given)), "influence")

    def influence_matrix(self, *, nodes: Nodes | None = None) -> pd.DataFrame:
        """A row of influences for each of `nodes`, or for every node."""
        sources, labels = self._sources(nodes), self._net._labels
        shape = len(sources), len(labels)
        require_memory(
            8 * shape[0] * shape[1],
            f"An influence matrix of {shape[0]:,} × {shape[1]:,}",
            "Ask for fewer rows with nodes=[...].",
        )
        matrix = np.empty(shape)

        def keep_rows(at: slice, columns: np.ndarray) -> None:
            matrix[at] = (columns / columns[sources[at]].diagonal()).T

        with task("Influence matrix", len(sources)) as progress:
            solve_columns(self._system, sources, keep_rows, progress)
        return pd.DataFrame(matrix, index=labels[sources].rename("source"), columns=labels, copy=False)

    def importance(self, *, nodes: Nodes | None = None) -> pd.Series:
        """The total influence of each of `nodes`, or of every node. Each costs one solve."""
        sources = self._sources(nodes)
        importance = np.empty(len(sources))

        def keep_sums(at: slice, columns: np.ndarray) -> None:
            importance[at] = columns.sum(axis=0) / columns[sources[at]].diagonal()

        with task("Importance", len(sources)) as progress:
            solve_columns(self._system, sources, keep_sums, progress)
        return pd.Series(importance, index=self._net._labels[sources], name="importance")

    def upper_bound(self) -> pd.Series:
        """(1 + λ) y with Γᵀ y = 1: a bound on every node's importance, from a single solve."""
        with task("Upper bound"):
            reach = solve(self._system, np.ones(self._net.n_nodes), adjoint=True)
        # Sweeps approach y from below, and on a node that nothing returns to the bound is met exactly.
        return self._series(reach / self._system.damping * (1 + 10 * TOLERANCE), "upper_bound")

    def joint_influence(self, seeds: Seeds, *, combine: str = "sequential") -> pd.Series:
        """The influence of a set: 1 − Π (1 − f) over its seeds' independent influences f.

        "sequential" takes each seed independent of the earlier ones, as Algorithm 1 does, and depends
        on their order. "symmetric" takes each independent of all the others.
        """
        checks.one_of("combine", combine, ("sequential", "symmetric"))
        unreached = np.ones(self._net.n_nodes)
        indices = seed_indices(self._net, seeds)
        with task("Joint influence", len(indices)) as progress:
            for influence in self._independent(indices, combine):
                unreached *= 1 - influence
                progress.advance()
        return self._series(1 - unreached, "influence")

    def spread(self, seeds: Seeds, *, combine: str = "sequential") -> float:
        """The model spread: the sum of the joint influence. For the simulated spread, see `cn.simulate`."""
        return float(self.joint_influence(seeds, combine=combine).sum())

    def circuit(self, node: Hashable, *, given: Nodes = ()) -> ElectricalCircuit:
        """The equivalent circuit of an undirected network, with `node` at 1 V and `given` at 0 V."""
        if self._net.directed:
            raise InputError(
                "A conductor has no direction, so only an undirected network has an equivalent circuit. "
                "Load it with directed=False, or use influence()."
            )
        source, blockers = self._source_and_blockers(node, given)
        return electrical_circuit(self._net, self._lam, source, blockers, self._influence(source, blockers))

    def _shares(self, seeds: Seeds) -> pd.DataFrame:
        """A column for each seed: its influence, independent of all the other seeds."""
        indices, labels = seed_indices(self._net, seeds), self._net._labels
        shares = np.reshape(list(self._independent(indices, "symmetric")), (len(indices), len(labels)))
        return pd.DataFrame(shares.T, index=labels, columns=labels[indices].rename("seed"))

    def _independent(self, seeds: np.ndarray, combine: str) -> Iterator[np.ndarray]:
        if 1 < len(seeds) <= _MOST_SEEDS_AT_ONCE and len(seeds) * self._net.n_nodes <= _MOST_CELLS_AT_ONCE:
            yield from independent_influences(self._columns(seeds), seeds, combine)
            return
        for position, seed in enumerate(seeds):
            blockers = seeds[:position] if combine == "sequential" else np.delete(seeds, position)
            yield self._influence(seed, blockers)

    def _columns(self, seeds: np.ndarray) -> np.ndarray:
        """The seeds' columns of P, as rows. The last are kept: a picture asks twice about the same seeds."""
        known_seeds, rows = self._last_columns
        if not np.array_equal(seeds, known_seeds):
            rows = columns_as_rows(self._system, seeds)
            self._last_columns = seeds, rows
        return rows

    def _influence(self, source: int, blockers: np.ndarray) -> np.ndarray:
        return influence_vector(self._system.without(blockers), source)

    def _source_and_blockers(self, node: Hashable, given: Nodes) -> tuple[int, np.ndarray]:
        source, blockers = index_of(self._net, node), indices_of(self._net, given, "given")
        if source in blockers:
            raise InputError(
                f"Node {node!r} is also in given: its influence cannot be independent of itself."
            )
        return source, blockers

    def _sources(self, nodes: Nodes | None) -> np.ndarray:
        return np.arange(self._net.n_nodes) if nodes is None else indices_of(self._net, nodes, "nodes")

    def _series(self, numbers: np.ndarray, name: str) -> pd.Series:
        return pd.Series(numbers, index=self._net._labels, name=name)

    def __repr__(self) -> str:
        lam = self._lam
        damping = f"λ = {lam:g}" if isinstance(lam, float) else f"λ from {lam.min():g} to {lam.max():g}"
        return f"<CircuitModel of {self._net.name!r}, {damping}>"
