"""What the fast Circuit keeps from round to round, and its quanta (docs/fast-circuit.md, step 5)."""

import math
from typing import NamedTuple

import numpy as np

from ..runtime.jit import i64, inlined, leaf
from ..solver import System
from ..solver.pushes import Pusher, deposit, new_pushers, restart

# Errors that are split among arcs can meet again, as at the leaves of a star. So splitting may at most
# double a quantum.
_MOST_SHARERS = 4
# A return probability's error is a product of two roundings, and most of that product is then added
# back. So its quanta can be coarser than the formula asks.
_COARSER_IN_PAIRS = 2


class State(NamedTuple):
    damping: np.ndarray  # 0 at the seeds
    unreached: np.ndarray  # w
    reach: np.ndarray  # y
    solved_reach: np.ndarray  # y at the last whole solve
    returned: np.ndarray  # a node's return probability, when it was last evaluated
    trust: np.ndarray  # how much more influence may land on a node before that is stale
    evaluated: np.ndarray
    influence: Pusher  # the seeds' influence; what is too small to push waits for later rounds
    loss: Pusher  # what y loses to the seeds; it waits likewise
    ahead: Pusher  # this and `behind` find return probabilities, and are empty in between
    behind: Pusher
    tol: float
    negligible: float  # a gain that cannot be told from 0


def new_state(system: System, tol: float, negligible: float, *, paired: bool) -> State:
    """The state before any seed, with w and y still to be filled in.

    `paired` tells whether `ahead` will be met by `behind`, or must find what returns by itself.
    """
    n, outgoing, incoming = len(system.damping), system.outgoing, system.incoming
    damping, unreached, reach = np.zeros((3, n))
    solved_reach, returned, trust = np.zeros((3, n), np.float32)
    damping[:] = system.damping
    influence, loss, ahead, behind = new_pushers(outgoing, incoming, outgoing, incoming)
    evaluated = np.zeros(n, bool)
    state = State(
        damping,
        unreached,
        reach,
        solved_reach,
        returned,
        trust,
        evaluated,
        influence,
        loss,
        ahead,
        behind,
        tol,
        negligible,
    )
    _set_lasting_quanta(state, paired)
    return state


@inlined
def _quantum(state: State, node: int, sharers: int) -> float:
    """The quantum whose roundings give a gain a standard error of at most `tol` of itself (step 5).

    Rounding to q has the variance q² / 6. A gain adds that up over about 1 / leak steps, and an error
    that is split among several arcs counts for less.
    """
    leak = 1 - state.damping[node]
    return state.tol * math.sqrt(6 * leak * sharers)


@inlined
def _degree(pusher: Pusher, node: int) -> int:
    return max(1, i64(pusher.arcs.start[node + 1] - pusher.arcs.start[node]))


@leaf
def _set_lasting_quanta(state: State, paired: bool) -> None:
    for node in range(len(state.damping)):
        outgoing, incoming = _degree(state.ahead, node), _degree(state.behind, node)
        alone = _quantum(state, node, min(outgoing, _MOST_SHARERS))
        in_pairs = _COARSER_IN_PAIRS * _quantum(state, node, outgoing)
        restart(state.influence, node, alone, prime=2)
        restart(state.ahead, node, in_pairs if paired else alone, prime=5)
        restart(state.behind, node, _COARSER_IN_PAIRS * _quantum(state, node, incoming), prime=7)


@leaf
def accept_solve(state: State, least_gain: float) -> None:
    """After a whole solve no loss waits, and its quanta follow the new y (step 5)."""
    for node in range(len(state.reach)):
        reach = max(state.reach[node], 0.0)
        state.reach[node] = state.solved_reach[node] = reach
        share = _quantum(state, node, min(_degree(state.loss, node), _MOST_SHARERS))
        restart(state.loss, node, share * math.sqrt(least_gain * reach), prime=3)


@leaf
def influence_in_transit(state: State) -> float:
    """The spread still to come from the influence that waits to be pushed."""
    total = 0.0
    for node in range(len(state.reach)):
        total += state.influence.residual[node] * state.reach[node]
    return total


@leaf
def absorb_influence(state: State, reached: int, tail: int) -> int:
    """Lower w by the influence just pushed, and hand that to `loss`, whose queue's new tail is returned."""
    influence = state.influence
    for at in range(reached):
        node = influence.touched[at]
        share = min(influence.estimate[node], 1.0)
        influence.estimate[node] = 0
        state.trust[node] -= share
        tail = deposit(state.loss, node, share * state.unreached[node], tail)
        state.unreached[node] *= 1 - share
    return tail
