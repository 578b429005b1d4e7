"""The kernels of the fast Circuit: one round after another, by local pushes.

With Γ_Sᵀ y = w, the gain of every node s is y_s / P_S[s, s], and (1 + λ_s) y_s bounds it. So a round
needs the diagonal for a few leaders, the winner's influence, and a correction to y.
"""

import math
from typing import NamedTuple

import numpy as np

from ..greedy import Purse
from ..runtime import heap
from ..runtime.jit import DONE, Signal, i64, inlined, leaf, stopped
from ..solver.pushes import Pusher, deposit, drain, return_probability, scatter, waiting

# Errors in y are relative to its value at the last whole solve, so they swamp a y that has shrunk.
_SHARE_THAT_CALLS_FOR_A_SOLVE = 0.5


class State(NamedTuple):
    damping: np.ndarray  # 0 at the seeds
    unreached: np.ndarray  # w
    reach: np.ndarray  # y
    returned: np.ndarray  # a node's return probability, when it was last evaluated
    trust: np.ndarray  # how much more influence may land on a node before that is stale
    evaluated: np.ndarray
    influence: Pusher  # the seeds' influence; what is too small to push waits for later rounds
    loss: Pusher  # what y loses to the seeds; it waits likewise
    ahead: Pusher  # this and `behind` are scratch space for return probabilities
    behind: Pusher
    queue: np.ndarray
    trust_when_fresh: float
    loss_share: float  # a node's quantum of loss, as a share of its y at the last whole solve


class Ranking(NamedTuple):
    """A heap whose keys are upper bounds on gain / divisor. They stay so, since gains only fall."""

    keys: np.ndarray
    nodes: np.ndarray


@inlined
def _gain(state: State, node: int) -> float:
    """The node's gain if its return probability is known, and else a bound on it."""
    bound = state.reach[node] / state.damping[node] - waiting(state.loss, node)
    if state.trust[node] > 0:
        bound *= 1 - state.returned[node]
    return max(bound, state.unreached[node])


@leaf
def _add_seed(state: State, seed: int, signal: Signal) -> None:
    damping, influence, loss, queue = state.damping, state.influence, state.loss, state.queue
    empty = i64(0)
    damping[seed] = state.unreached[seed] = 0
    reached = drain(influence, damping, queue, scatter(influence, seed, 1.0, queue, empty), signal)
    tail = scatter(loss, seed, state.reach[seed], queue, empty)
    state.reach[seed] = 0
    for at in range(reached):
        node = influence.touched[at]
        share = min(influence.estimate[node], 1.0)
        influence.estimate[node] = 0
        state.trust[node] -= share
        tail = deposit(loss, node, share * state.unreached[node], queue, tail)
        state.unreached[node] *= 1 - share
    for at in range(drain(loss, damping, queue, tail, signal)):
        node = loss.touched[at]
        state.reach[node] = max(state.reach[node] - loss.estimate[node], 0.0)
        loss.estimate[node] = 0


@leaf
def pick_seeds(
    state: State,
    ranking: Ranking,
    purse: Purse,
    included: int,
    seeds: np.ndarray,
    gains: np.ndarray,
    count: int,
    signal: Signal,
) -> tuple[int, bool]:
    """Go on from `count` seeds; the first `included` are already listed.

    Returns the new count, and whether y must be solved afresh before more can be picked.
    """
    keys, nodes = ranking
    size, top = len(nodes), i64(0)
    spent, cheapest, count_at_solve = 0.0, math.inf, count
    for at in range(count):
        spent += purse.costs[seeds[at]]
    for at in range(size):
        keys[at] = _gain(state, nodes[at]) / purse.divisor[nodes[at]]
        cheapest = min(cheapest, purse.costs[nodes[at]])
    heap.heapify(keys, nodes, size)

    while count < len(seeds) and not stopped(signal):
        free = count >= included
        if free and (size == 0 or spent + cheapest > purse.budget):
            break
        node = nodes[top] if free else np.uint32(seeds[count])
        gain = _gain(state, node)
        solved_reach = state.loss.quantum[node] / state.loss_share
        if free and spent + purse.costs[node] > purse.budget:
            size = heap.pop(keys, nodes, size)
        elif free and gain / purse.divisor[node] < keys[top]:
            keys[top] = gain / purse.divisor[node]
            heap.sift_down(keys, nodes, size, top)
        elif count > count_at_solve and state.reach[node] < _SHARE_THAT_CALLS_FOR_A_SOLVE * solved_reach:
            return count, True
        elif state.trust[node] <= 0:
            state.returned[node] = return_probability(
                state.ahead, state.behind, state.damping, node, state.queue, signal
            )
            state.trust[node], state.evaluated[node] = state.trust_when_fresh, True
        else:
            if free:
                gain = min(gain, keys[top] * purse.divisor[node])
                if gain <= 0 and purse.budget < math.inf:
                    break
                size = heap.pop(keys, nodes, size)
            seeds[count], gains[count] = node, gain
            count += 1
            spent += purse.costs[node]
            _add_seed(state, node, signal)
            signal[DONE] += 1
    return count, False


@leaf
def influence_in_transit(state: State) -> float:
    """The spread still to come from the influence that waits to be pushed."""
    total = 0.0
    for node in range(len(state.reach)):
        total += waiting(state.influence, node) * state.reach[node]
    return total
