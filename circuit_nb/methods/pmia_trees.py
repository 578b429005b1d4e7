"""PMIA's kernels: trees of most probable paths, and what each tree adds to its nodes' gains."""

from typing import NamedTuple

import numpy as np

from ..network import Arcs
from ..runtime import heap
from ..runtime.jit import DONE, Signal, i64, leaf, stopped

# Lengths are −log p in whole units. Their sums are exact, so a path is as long from either end,
# and the trees into a node and out of a seed agree on which paths pass θ.
_UNITS = 2.0**32
_ROUNDING_UNITS = 4096


class Paths(NamedTuple):
    arcs: Arcs
    length: np.ndarray
    shortest: np.ndarray  # of each node's arcs
    limit: float


class Tree(NamedTuple):
    """One thread's current tree. Arrays from `order` on go by position, parents first."""

    distance: np.ndarray  # by node; infinite outside the tree
    via_position: np.ndarray
    via_probability: np.ndarray
    heap_keys: np.ndarray
    heap_nodes: np.ndarray
    order: np.ndarray
    active: np.ndarray  # ap: the chance that the seeds activate the node
    all_miss: np.ndarray  # the chance that the node's children, so far, all fail to
    later_miss: np.ndarray  # the same over the node's later siblings
    alpha: np.ndarray  # the root's ap rises by this much for each unit of the node's
    effective: np.ndarray  # by node: scratch marks for the seeds


class SeedPaths(NamedTuple):
    """For each node, a linked list of the seeds that reached it when they were picked, and from how far."""

    newest: np.ndarray
    older: np.ndarray
    seed: np.ndarray
    distance: np.ndarray


def new_paths(arcs: Arcs, theta: float) -> Paths:
    with np.errstate(divide="ignore"):
        length = np.round(-np.log(arcs.probability) * _UNITS) + 1  # of equally likely paths, fewer hops win
    shortest, has_arcs = np.full(len(arcs.start) - 1, np.inf), arcs.degree() > 0
    shortest[has_arcs] = np.minimum.reduceat(length, arcs.start[:-1][has_arcs].astype(np.intp))
    return Paths(arcs, length, shortest, float(np.round(-np.log(theta) * _UNITS)) + _ROUNDING_UNITS)


def new_tree(n: int, m: int) -> Tree:
    heap_room = m + 1
    return Tree(
        np.full(n, np.inf),
        np.empty(n, np.uint32),
        np.empty(n),
        np.empty(heap_room),
        np.empty(heap_room, np.uint32),
        np.empty(n, np.uint32),
        active=np.empty(n),
        all_miss=np.empty(n),
        later_miss=np.empty(n),
        alpha=np.empty(n),
        effective=np.zeros(n, bool),
    )


@leaf
def grow(paths: Paths, is_seed: np.ndarray, root: int, tree: Tree) -> int:
    """Dijkstra from `root`, in which seeds are leaves. Returns the size; the caller resets `distance`."""
    start, neighbour, probability = paths.arcs
    keys, nodes, distance = tree.heap_keys, tree.heap_nodes, tree.distance
    distance[root] = keys[0] = 0.0
    nodes[0], waiting, size = root, i64(1), 0
    while waiting:
        node, so_far = nodes[0], -keys[0]
        waiting = heap.pop(keys, nodes, waiting)
        if so_far > distance[node]:
            continue
        tree.order[size] = node
        size += 1
        if is_seed[node] or so_far + paths.shortest[node] > paths.limit:
            continue
        for arc in range(start[node], start[node + 1]):
            further, other = so_far + paths.length[arc], neighbour[arc]
            if further <= paths.limit and further < distance[other]:
                distance[other] = further
                tree.via_position[other], tree.via_probability[other] = size - 1, probability[arc]
                waiting = heap.insert(keys, nodes, waiting, -further, other)
    return size


@leaf
def add_trees(
    incoming: Paths,
    is_seed: np.ndarray,
    seed_paths: SeedPaths,
    roots: np.ndarray,
    scale: float,
    tree: Tree,
    gains: np.ndarray,
    signal: Signal,
) -> int:
    """Add `scale` α (1 − ap) from each root's in-tree to `gains`. Returns the trees' total size."""
    order, active, all_miss, alpha = tree.order, tree.active, tree.all_miss, tree.alpha
    total_size = 0
    for root in roots:
        if stopped(signal):
            break
        size = grow(incoming, is_seed, root, tree)
        # A seed that is further away than when it was picked has had its path cut by a later seed.
        link = seed_paths.newest[root]
        while link >= 0:
            seed = seed_paths.seed[link]
            tree.effective[seed] = tree.distance[seed] == seed_paths.distance[link]
            link = seed_paths.older[link]

        all_miss[:size] = 1.0
        for at in range(size - 1, -1, -1):
            node = order[at]
            active[at] = 1.0 * tree.effective[node] if is_seed[node] else 1 - all_miss[at]
            if at:
                parent = tree.via_position[node]
                tree.later_miss[at] = all_miss[parent]
                all_miss[parent] *= 1 - active[at] * tree.via_probability[node]
        for at in range(size):
            node = order[at]
            alpha[at] = all_miss[at] = 1.0
            if at:
                parent, p = tree.via_position[node], tree.via_probability[node]
                alpha[at] = alpha[parent] * p * all_miss[parent] * tree.later_miss[at]
                all_miss[parent] *= 1 - active[at] * p
            if not is_seed[node]:
                gains[node] += int(scale * alpha[at] * (1 - active[at]))
            tree.distance[node] = np.inf
        total_size += size
        signal[DONE] += 1
    return total_size
