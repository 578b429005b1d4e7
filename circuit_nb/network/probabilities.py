"""The probability models: from a matrix of merged ties to the arcs out of and into each node."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import sparse

from .. import checks
from ..errors import InputError
from ..runtime.threads import run_jobs
from .arcs import Arcs, frozen

MODELS = ("weighted-cascade", "given", "trivalency")
TRIVALENCY = (0.1, 0.01, 0.001)
_ARCS_IN_BLOCK = 2**18


def check_model(probabilities: object) -> str | float:
    if isinstance(probabilities, str):
        return checks.one_of("probabilities", probabilities, MODELS)
    return checks.probability("probabilities", probabilities)


def describe(model: str | float) -> str:
    return {
        "weighted-cascade": "Probabilities: weighted cascade, an arc's share of its target's in-weight.",
        "given": "Probabilities: as given.",
        "trivalency": "Probabilities: trivalency, drawn for each tie from 0.1, 0.01 and 0.001.",
    }.get(str(model), f"Probabilities: {model} on every arc.")


def arcs_of(
    matrix: sparse.csr_array, model: str | float, directed: bool, rng: checks.Rng
) -> tuple[Arcs, Arcs]:
    """The outgoing and the incoming arcs. An undirected network needs no transposing for the latter."""
    if model == "weighted-cascade":
        forward, backward = _weighted_cascade(matrix, directed)
    else:
        forward = backward = _fixed_probabilities(matrix, model, directed, rng)
    outgoing = Arcs.of(matrix.indptr, matrix.indices, forward)
    if directed:
        transposed = outgoing.matrix().tocsc()
        return outgoing, Arcs.of(transposed.indptr, transposed.indices, transposed.data)
    return outgoing, outgoing if backward is forward else outgoing._replace(probability=frozen(backward))


def _weighted_cascade(matrix: sparse.csr_array, directed: bool) -> tuple[np.ndarray, np.ndarray]:
    """Each arc's share of its target's in-weight and, on an undirected network, that of its twin."""
    with np.errstate(over="ignore"):
        total = np.asarray(matrix.sum(axis=0), np.float64) if directed else row_sums(matrix)
    if not np.isfinite(total).all():
        raise InputError("The weights are too large to add up. Scale them down, or pass weight=False.")
    forward, backward = np.empty(matrix.nnz), np.empty(0 if directed else matrix.nnz)

    def divide(rows: slice, arcs: slice, degree: np.ndarray) -> None:
        np.divide(matrix.data[arcs], total.take(matrix.indices[arcs]), out=forward[arcs])
        if not directed:
            np.divide(matrix.data[arcs], total[rows].repeat(degree), out=backward[arcs])

    _in_blocks(matrix, divide)
    return forward, backward


def _fixed_probabilities(
    matrix: sparse.csr_array, model: str | float, directed: bool, rng: checks.Rng
) -> np.ndarray:
    if model == "given":
        return matrix.data
    if model == "trivalency":
        drawn = np.random.default_rng(checks.random_seed(rng)).choice(TRIVALENCY, matrix.nnz)
        if directed:
            return drawn
        upper = sparse.triu(sparse.csr_array((drawn, matrix.indices, matrix.indptr), shape=matrix.shape))
        return (upper + upper.T).tocsr().sorted_indices().data
    return np.full(matrix.nnz, model)


def row_sums(matrix: sparse.csr_array) -> np.ndarray:
    """`matrix.sum(axis=1)`, without its copies of whole arrays."""
    sums = np.zeros(matrix.shape[0])

    def add(rows: slice, arcs: slice, degree: np.ndarray) -> None:
        filled = degree > 0
        first = matrix.indptr[rows][filled] - arcs.start
        with np.errstate(over="ignore"):
            sums[rows][filled] = np.add.reduceat(matrix.data[arcs], first, dtype=np.float64)

    _in_blocks(matrix, add)
    return sums


def _in_blocks(matrix: sparse.csr_array, work: Callable[[slice, slice, np.ndarray], None]) -> None:
    """Call `work` on the threads for each block of whole rows, with its rows, arcs and degrees."""
    start = matrix.indptr
    cuts = np.searchsorted(start, np.arange(0, matrix.nnz, _ARCS_IN_BLOCK, dtype=start.dtype))

    def block(low: int, high: int, _: object) -> None:
        work(slice(low, high), slice(start[low], start[high]), np.diff(start[low : high + 1]))

    run_jobs([partial(block, *rows) for rows in pairwise(np.union1d(cuts, matrix.shape[0]).tolist())])
