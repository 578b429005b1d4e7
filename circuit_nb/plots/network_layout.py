"""Which ties of a picture are drawn, and where its nodes go."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

MOST_TIES = 800
TIES_KEPT_PER_NODE = 2
_ROUNDS = 200


class Sketch(NamedTuple):
    """The geometry of a picture. `tails` and `heads` are positions in `nodes`."""

    nodes: np.ndarray  # indices into the network
    xy: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    hottest: float  # where the colour scale ends


def scale_end(heat: np.ndarray) -> float:
    """A round end for the colour scale, low enough that the faint influences of a large network differ."""
    typical = np.quantile(heat, 0.9)
    return next((end for end in (0.02, 0.05, 0.1, 0.2, 0.5) if 0 < 1.5 * typical <= end), 1.0)


def strongest_ties(heads: np.ndarray, strength: np.ndarray, most: int = TIES_KEPT_PER_NODE) -> np.ndarray:
    """Positions of the few strongest ties into each node."""
    order = np.lexsort((-strength, heads))
    rank = np.arange(len(order)) - np.searchsorted(heads[order], heads[order])
    return order[rank < most]


def positions(n: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Coordinates whose distances follow those in the graph, with the longer axis across.

    Stress majorization from a classical scaling. It is the same on every run, copes with several
    components, and is quick enough to follow a click; networkx's layouts each lack one of these.
    """
    if n < 3:
        return np.column_stack([np.arange(n, dtype=float), np.zeros(n)])
    wanted = _distances(n, tails, heads).astype(np.float32)
    weight = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    weight /= weight.sum(axis=1, keepdims=True)
    push, xy = weight * wanted, _classical_scaling(wanted).astype(np.float32)
    for _ in range(_ROUNDS):
        # Each node moves to the weighted mean of where the others would have it.
        offsets = xy[:, :, None] - xy[:, None, :]
        ratio = push / np.sqrt(offsets[0] ** 2 + offsets[1] ** 2 + 1e-12)
        xy = np.einsum("ij,aj->ai", weight, xy) + np.einsum("ij,aij->ai", ratio, offsets)
    z = xy[0] + 1j * xy[1].astype(float)
    z -= z.mean()
    z *= np.exp(-0.5j * np.angle((z**2).sum()))
    return np.column_stack([z.real, z.imag]).round(3)


def _classical_scaling(distances: np.ndarray) -> np.ndarray:
    """Two rows of coordinates, by power iteration: threaded LAPACK is far slower on a busy machine."""
    squared = distances.astype(float) ** 2
    gram = (squared.mean(0) + squared.mean(1)[:, None] - squared - squared.mean()) / 2
    noise = np.random.default_rng(0).normal(size=(2, len(gram)))
    axes = noise
    for _ in range(30):
        axes = np.einsum("ij,aj->ai", gram, axes) + 1e-6 * noise
        axes[1] -= axes[0] * (axes[0] @ axes[1]) / (axes[0] @ axes[0])
        stretch = np.linalg.norm(axes, axis=1, keepdims=True)
        axes /= stretch
    # Without the noise, nodes with the same neighbours would start, and so stay, on one spot.
    return axes * np.sqrt(stretch) + 0.05 * noise


def _distances(n: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    ends = tails.astype(np.int32), heads.astype(np.int32)  # older SciPy takes no wider ones
    linked = sparse.csr_array((np.ones(len(tails)), ends), shape=(n, n))
    linked = (linked + linked.T).tocoo()
    degree = np.bincount(linked.row, minlength=n)
    # Longer ties at a hub leave room around it.
    linked.data = (degree[linked.row] + degree[linked.col]) ** 0.3
    distances = csgraph.shortest_path(linked.tocsr())
    apart = np.isinf(distances)
    distances[apart] = max(distances[~apart].max() * 0.7, 2 * linked.data.max(initial=1))
    return distances
