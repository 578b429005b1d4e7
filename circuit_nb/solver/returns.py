"""A lower bound on every node's return probability at once (docs/fast-circuit.md, step 7)."""

import numpy as np
from scipy import sparse

from ..runtime.jit import STOP, Signal
from .system import System


def retraced_returns(system: System, tol: float, signal: Signal) -> np.ndarray:
    """The share of each node's influence that comes back by the way it went: all that does, on a tree.

    A walk from j to i may make any number of such trips from i to its other neighbours before it steps
    back. Each sweep allows trips one arc deeper, until that adds no more than the share `tol`.
    """
    damping, matrix = system.damping, system.outgoing.matrix()
    pairs = sparse.csr_array(matrix.multiply(matrix.T))
    pairs.sort_indices()
    # The pattern is symmetric, so in order of columns the entries are the opposites of those in row order.
    positions = np.arange(pairs.nnz, dtype=pairs.indptr.dtype)
    opposite = sparse.csr_array((positions, pairs.indices, pairs.indptr), pairs.shape).tocsc().data
    there_and_back = pairs.data * damping[pairs.indices] * np.repeat(damping, np.diff(pairs.indptr))

    returns, ones = np.zeros(len(damping)), np.ones(len(damping))
    pairs.data = np.zeros(pairs.nnz)  # what returns to the row's node through the column's
    while not signal[STOP]:
        pairs.data = there_and_back / ((1 - returns)[pairs.indices] + pairs.data[opposite])
        before, returns = returns.sum(), pairs @ ones
        if returns.sum() - before <= tol * before:
            break
    return np.minimum(returns, damping)  # rounded probabilities may sum to a little over 1
