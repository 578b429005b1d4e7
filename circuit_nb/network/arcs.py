"""The arrays that kernels see."""

from typing import NamedTuple

import numpy as np
from scipy import sparse


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


class Arcs(NamedTuple):
    """Arcs in CSR form: those of node i lie at start[i]:start[i + 1].

    The indices are unsigned, which spares kernels numba's check for negative ones.
    """

    start: np.ndarray
    neighbour: np.ndarray
    probability: np.ndarray

    @classmethod
    def of(cls, start: np.ndarray, neighbour: np.ndarray, probability: np.ndarray) -> "Arcs":
        """Arcs of the one set of array types for which kernels are compiled."""
        start, neighbour = (
            indices.view(np.uint32) if indices.itemsize == 4 else indices.astype(np.uint32)
            for indices in (start, neighbour)
        )
        return cls(frozen(start), frozen(neighbour), frozen(np.ascontiguousarray(probability, np.float64)))

    def degree(self) -> np.ndarray:
        return np.diff(self.start.view(np.int32))

    def owner(self) -> np.ndarray:
        """For each arc, the node in whose row it lies."""
        return np.repeat(np.arange(len(self.start) - 1, dtype=np.int32), self.degree())

    def matrix(self, data: np.ndarray | None = None) -> sparse.csr_array:
        """A SciPy view of the probabilities, or of other `data` on the same arcs."""
        n = len(self.start) - 1
        data = self.probability if data is None else data
        return sparse.csr_array(
            (data, self.neighbour.view(np.int32), self.start.view(np.int32)), shape=(n, n)
        )
