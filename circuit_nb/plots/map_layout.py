"""Where the nodes go on the map of a whole network, in time close to linear in its size.

Ties pull with a constant force and all nodes push each other away (Noack's LinLog model), which gathers
communities. The push is summed on a grid, by FFT. The start is Brandes and Pich's pivot MDS.
"""

import numpy as np
from scipy import fft, sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from .network_layout import strongest_ties

_TIES_THAT_PULL = 6  # for each node, so that a dense network takes no longer
_PIVOTS = 16
_ROUNDS = 250
_MOMENTUM = 0.8
_CELLS = 96
_REACH = 1.5  # of the grid. Without ties the nodes would fill the unit disc.
_PULL = 1.0
_SPACING_ROUNDS = 25


def lay_out(arcs: sparse.csr_array) -> np.ndarray:
    """The same map on every run, with the longer axis across. The arcs' directions and values are ignored."""
    n, rng = arcs.shape[0], np.random.default_rng(0)
    tails, heads, strength = _ties(arcs, rng)
    z = _start(n, tails, heads, rng)
    z = _spaced(_settled(z, tails, heads, strength))
    z -= z.mean()
    z *= np.exp(-0.5j * np.angle((z**2).sum())) * np.sqrt(n)
    return np.column_stack([z.real, z.imag]).round(2)


def _ties(arcs: sparse.csr_array, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ties that pull, in both directions. A tie counts for more, the fewer others its ends have."""
    n = arcs.shape[0]
    linked = sparse.csr_array((np.ones(arcs.nnz, np.float32), arcs.indices, arcs.indptr), shape=(n, n))
    linked = (linked + linked.T).tocoo()
    degree = np.bincount(linked.row, minlength=n)
    # Equal ties are chosen at random, or the nodes that happen to come first would become hubs.
    kept = strongest_ties(linked.row, rng.random(linked.nnz) - degree[linked.col], _TIES_THAT_PULL)
    rows, columns = linked.row[kept].astype(np.int64), linked.col[kept].astype(np.int64)
    tails, heads = np.divmod(np.unique(np.r_[rows * n + columns, columns * n + rows]), n)
    degree = np.bincount(tails, minlength=n)
    return tails, heads, (0.5 / degree[tails] + 0.5 / degree[heads]).astype(np.float32)


def _graph(n: int, tails: np.ndarray, heads: np.ndarray) -> sparse.csr_array:
    """A matrix whose entries are in the order of the ties, which are sorted."""
    starts = np.searchsorted(tails, np.arange(n + 1)).astype(np.int32)
    return sparse.csr_array((np.ones(len(heads), np.float32), heads.astype(np.int32), starts), shape=(n, n))


def _start(n: int, tails: np.ndarray, heads: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The largest component by its distances from a few pivots, and the others around it."""
    graph = _graph(n, tails, heads)
    parts, part = csgraph.connected_components(graph, directed=False)
    z = np.exp(2j * np.pi * rng.random(parts))[part]
    giant = np.flatnonzero(part == np.bincount(part).argmax())
    if len(giant) > 2:
        pivots = rng.choice(giant, min(_PIVOTS, len(giant)), replace=False)
        squared = csgraph.dijkstra(graph, indices=pivots, unweighted=True)[:, giant] ** 2
        centred = squared - squared.mean(0) - squared.mean(1)[:, None] + squared.mean()
        axes = np.linalg.eigh(np.einsum("an,bn->ab", centred, centred))[1]
        inner = np.einsum("a,an->n", axes[:, -1] + 1j * axes[:, -2], centred)
        z[giant] = 0.5 * inner / max(np.sqrt(np.mean(np.abs(inner) ** 2)), 1e-9)
    return (z + 0.02 * (rng.normal(size=n) + 1j * rng.normal(size=n))).astype(np.complex64)


def _settled(z: np.ndarray, tails: np.ndarray, heads: np.ndarray, strength: np.ndarray) -> np.ndarray:
    graph, step = _graph(len(z), tails, heads), np.zeros_like(z)
    cell = 2 * _REACH / _CELLS
    offsets = fft.fftfreq(2 * _CELLS, 1 / (2 * _CELLS)) * cell
    apart = offsets[:, None] + 1j * offsets
    kernel = fft.fft2((apart / (np.abs(apart) ** 2 + cell**2)).astype(np.complex64))
    for done in range(_ROUNDS):
        graph.data = _PULL * strength / (np.abs(z[tails] - z[heads]) + np.float32(cell))
        stiffness = graph @ np.ones(len(z), np.float32) + 1  # the 1 is gravity, which holds loose nodes
        force = graph @ z.real + 1j * (graph @ z.imag) - stiffness * z + _push(z, kernel)
        step = _MOMENTUM * step + (1 - done / _ROUNDS) * force / (stiffness + 2)
        z = (z + step).astype(np.complex64)
    return z.astype(complex)


def _push(z: np.ndarray, kernel: np.ndarray) -> np.ndarray:
    """The mean push of all nodes on each, which falls as one over the distance."""
    place = (np.stack([z.real, z.imag]) + _REACH) * (_CELLS / (2 * _REACH))
    place = np.clip(place, 0, _CELLS - 1.001)
    corner = place.astype(np.int64)
    (x, y), side = place - corner, 2 * _CELLS
    cells = corner[0] * side + corner[1] + np.array([[0], [1], [side], [side + 1]])
    shares = np.stack([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
    density = np.bincount(cells.ravel(), shares.ravel(), side * side).astype(np.float32) / len(z)
    field = fft.ifft2(fft.fft2(density.reshape(side, side)) * kernel).ravel()
    return (field[cells] * shares).sum(0)


def _spaced(z: np.ndarray) -> np.ndarray:
    """The grid cannot tell apart the nodes in one cell, so near ones are moved until each can be clicked."""
    n, room = len(z), 1.0 / np.sqrt(len(z))
    z = z + 0.3 * room * np.exp(2.4j * np.arange(n))
    for _ in range(_SPACING_ROUNDS):
        points = np.column_stack([z.real, z.imag])
        distance, nearest = KDTree(points, balanced_tree=False).query(points, 5, distance_upper_bound=room)
        node, rank = np.nonzero(distance[:, 1:] < room)
        away = z[node] - z[nearest[node, rank + 1]]
        move = 0.5 * away * (room / np.maximum(np.abs(away), 1e-12) - 1)
        z = z + np.bincount(node, move.real, n) + 1j * np.bincount(node, move.imag, n)
    return z
