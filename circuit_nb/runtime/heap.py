"""A binary max-heap of nodes for kernels. Of two equal keys, the lower node comes first."""

import numpy as np

from .jit import i64, leaf


@leaf
def sift_down(keys: np.ndarray, nodes: np.ndarray, size: int, at: int) -> None:
    """Restore the order after the key at position `at` has fallen."""
    key, node = keys[at], nodes[at]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size:
            left, right = keys[child], keys[child + 1]
            child += (right > left) | ((right == left) & (nodes[child + 1] < nodes[child]))
        if (key, nodes[child]) > (keys[child], node):
            break
        keys[at], nodes[at] = keys[child], nodes[child]
        at = child
    keys[at], nodes[at] = key, node


@leaf
def heapify(keys: np.ndarray, nodes: np.ndarray, size: int) -> None:
    for at in range(size // 2 - 1, -1, -1):
        sift_down(keys, nodes, size, at)


@leaf
def pop(keys: np.ndarray, nodes: np.ndarray, size: int) -> int:
    """Drop the top, and return the new size."""
    size -= 1
    keys[0], nodes[0] = keys[size], nodes[size]
    sift_down(keys, nodes, size, i64(0))
    return size


@leaf
def insert(keys: np.ndarray, nodes: np.ndarray, size: int, key: float, node: int) -> int:
    """Add a node, and return the new size."""
    at = size
    while at > 0:
        parent = (at - 1) // 2
        if (keys[parent], node) >= (key, nodes[parent]):
            break
        keys[at], nodes[at] = keys[parent], nodes[parent]
        at = parent
    keys[at], nodes[at] = key, node
    return size + 1
