"""Local pushes: solving only where the residual is large.

Along outgoing arcs they solve Γ x = rhs, and along incoming arcs Γᵀ x = rhs. The invariant is
true solution = estimate + Γ⁻¹ (residual − its first value).

A residual waits until it reaches the node's quantum. Starting from 0, what waits is always missing
from the estimate, and that adds up over thousands of nodes. Starting from a `head_start` and pushing
whole quanta, the estimate is too high as often as too low, and far coarser quanta will do.
"""

import math
from typing import NamedTuple

import numpy as np

from ..network import Arcs
from ..runtime.jit import Signal, i64, inlined, leaf, prefetch, stopped


class Pusher(NamedTuple):
    """One system under way. A node waits in the queue exactly when its residual holds a quantum."""

    arcs: Arcs
    residual: np.ndarray
    quantum: np.ndarray
    estimate: np.ndarray
    touched: np.ndarray  # the nodes whose estimate is not 0
    stride: int  # one of STRIDES, to push whole quanta from a head start; or 0, to push everything


# The fractional parts of √2 and √3, in 32 bits. Pushers that work together need different ones.
STRIDES = tuple(int(math.sqrt(number) % 1 * 2**32) for number in (2, 3))
# A deposit reads both, so side by side they cost one cache miss and not two.
CELL = np.dtype([("residual", np.float64), ("quantum", np.float32)], align=True)
_SMALL_DEGREE = 32
_NODES_IN_CACHE = 100_000
_ARCS_AHEAD = 24


def new_queue(n: int) -> np.ndarray:
    """A ring with room for every node and one more, whose length is a power of two."""
    return np.empty(1 << n.bit_length(), np.uint32)


@inlined
def head_start(pusher: Pusher, node: int) -> float:
    """A share of the node's quantum. Over any run of nodes, the shares are spread evenly in [0, 1)."""
    return np.int32((node * pusher.stride >> 8) & 0xFFFFFF) * 2.0**-24 * pusher.quantum[node]


@leaf
def prime(pusher: Pusher) -> None:
    for node in range(len(pusher.residual)):
        pusher.residual[node] = head_start(pusher, node)


@inlined
def waiting(pusher: Pusher, node: int) -> float:
    """What the node has received and not pushed; negative if it has pushed ahead of time."""
    return pusher.residual[node] - head_start(pusher, node)


@inlined
def deposit(pusher: Pusher, node: int, amount: float, queue: np.ndarray, tail: int) -> int:
    """Add to a node's residual, and return the queue's new tail."""
    before = pusher.residual[node]
    after = before + amount
    pusher.residual[node] = after
    # Written always and kept sometimes: a branch here would be mispredicted all the time.
    queue[np.uint64(tail & (len(queue) - 1))] = node
    quantum = pusher.quantum[node]
    return tail + ((before < quantum) & (after >= quantum))


@inlined
def scatter(pusher: Pusher, node: int, amount: float, queue: np.ndarray, tail: int) -> int:
    """Pass `amount` along the node's arcs, and return the queue's new tail."""
    start, neighbour, probability = pusher.arcs
    first, last = i64(start[node]), i64(start[node + 1])
    uncached = len(start) > _NODES_IN_CACHE
    if uncached:
        for arc in range(first, min(last, first + _ARCS_AHEAD)):
            prefetch(pusher.residual, neighbour[np.uint64(arc)])
    for arc in range(first, last):
        if uncached:
            prefetch(pusher.residual, neighbour[np.uint64(min(arc + _ARCS_AHEAD, last - 1))])
        tail = deposit(pusher, neighbour[np.uint64(arc)], amount * probability[np.uint64(arc)], queue, tail)
    return tail


@inlined
def _fetch_ahead(pusher: Pusher, damping: np.ndarray, queue: np.ndarray, head: int, tail: int) -> None:
    """Ask early for what the next nodes in the queue need: on a large network, none of it is in the cache."""
    if head + 4 < tail:
        soon = queue[np.uint64((head + 1) & (len(queue) - 1))]
        prefetch(pusher.arcs.neighbour, pusher.arcs.start[soon])
        prefetch(pusher.arcs.probability, pusher.arcs.start[soon])
        later = queue[np.uint64((head + 4) & (len(queue) - 1))]
        prefetch(pusher.arcs.start, later)
        prefetch(damping, later)
        prefetch(pusher.estimate, later)


@leaf
def drain(pusher: Pusher, damping: np.ndarray, queue: np.ndarray, tail: int, signal: Signal) -> int:
    """Push until no residual holds a quantum. Returns how many nodes it lists in `touched`."""
    head = count = 0
    while head < tail and not stopped(signal):
        node = queue[np.uint64(head & (len(queue) - 1))]
        head += 1
        _fetch_ahead(pusher, damping, queue, head, tail)
        residual, quantum = pusher.residual[node], pusher.quantum[node]
        rest = residual - quantum * np.floor(residual / quantum)
        if pusher.stride == 0 or not 0 <= rest < quantum:  # the latter by rounding
            rest = 0.0
        pusher.residual[node] = rest
        amount = (residual - rest) * damping[node]
        if amount > 0:
            pusher.touched[count] = node
            count += pusher.estimate[node] == 0
            pusher.estimate[node] += amount
            tail = scatter(pusher, node, amount, queue, tail)
    return count


@leaf
def _clear(pusher: Pusher, source: int, count: int) -> None:
    start, neighbour, _ = pusher.arcs
    pusher.touched[count] = source
    for at in range(count + 1):
        node = pusher.touched[at]
        pusher.estimate[node] = 0
        for arc in range(start[node], start[node + 1]):
            pusher.residual[neighbour[arc]] = 0


@leaf
def return_probability(
    forward: Pusher, backward: Pusher, damping: np.ndarray, node: int, queue: np.ndarray, signal: Signal
) -> float:
    """The share R of a node's influence that comes back to it, so that P[node, node] = damping / (1 − R).

    Coarse pushes from both ends meet in the middle: the error is the product of their residuals.
    Both pushers start and end at zero.
    """
    own, damping[node] = damping[node], 0.0
    start, neighbour, probability = backward.arcs
    # Starting with more is the same as finer quanta. Incoming probabilities are about 1 / degree, so
    # they are scaled up to about 1; and a node of small degree can afford to look further.
    degree = max(1, i64(start[node + 1] - start[node]))
    behind_scale = float(max(degree, _SMALL_DEGREE))
    ahead_scale = behind_scale / degree
    empty = i64(0)
    ahead = drain(forward, damping, queue, scatter(forward, node, ahead_scale, queue, empty), signal)
    behind = drain(backward, damping, queue, scatter(backward, node, behind_scale, queue, empty), signal)
    damping[node] = own

    returned = 0.0
    for at in range(behind):
        other = backward.touched[at]
        returned += forward.residual[other] * backward.estimate[other] / behind_scale
    for arc in range(start[node], start[node + 1]):
        other = neighbour[arc]
        returned += probability[arc] * forward.estimate[other]
        if backward.estimate[other] == 0:
            returned += probability[arc] * forward.residual[other] * damping[other]
    _clear(forward, node, ahead)
    _clear(backward, node, behind)
    return own * returned / ahead_scale
