"""Tables from which a node's live arcs are drawn in time proportional to their number.

Independent cascade: an arc has the hazard h = −log(1 − p). A node fires a Poisson number of shots with
mean Σ h, each along an arc chosen in proportion to h from an alias table. So each arc is hit with
probability p, independently. An arc too likely for that to pay has a coin of its own.

With recovery below 1, a node's arcs share its number of tries, and each is drawn by itself.

Linear threshold: each node listens to at most one in-neighbour, chosen with the arc's probability.
This gives the same cascades as random thresholds (Kempe, Kleinberg and Tardos 2003).
"""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..network import Arcs
from ..runtime.jit import DONE, Signal, i64, inlined, kernel, stopped
from ..runtime.threads import run_jobs, split, thread_count

NEVER = 2**31 - 1  # as a step

# Columns of Sampler.nodes and of Sampler.slots.
FIRST_SLOT, COINS, ALIAS_SLOTS, LEVEL = range(4)
ODDS, HIT, MISS = range(3)
CERTAIN = 2**31  # odds are out of this

# Σ h is rounded up to a level, and the excess is aimed at the node itself, where it does nothing.
LEVELS_PER_SHOT = 16
TOP_LEVEL = 64  # a higher one is drawn as a sum of several
OUTCOMES = 32  # more shots than this from one level are rarer than 1e-17

_COIN_ABOVE = 0.6
_ARCS_WORTH_A_THREAD = 200_000


class Sampler(NamedTuple):
    nodes: np.ndarray
    slots: np.ndarray  # a node's coins, then its alias table: go to HIT at these ODDS, else to MISS
    poisson: np.ndarray  # an alias table of shot counts for each level
    sure_shots: int  # fired besides the Poisson ones
    most_shots: int
    by_listener: bool  # the target's draw decides: the arc is live if that lies in MISS + [0, ODDS)
    hazard: np.ndarray = np.empty(0)  # of each slot, where nodes try for several steps
    backward: bool = False  # the arcs lead into each node
    # The dials. An empty array stands for 1 at every node.
    steps: int = NEVER
    stop_hazard: float = math.inf
    threshold: np.ndarray = np.empty(0, np.uint32)
    attendance: np.ndarray = np.empty(0)


@inlined
def _fill_alias(weight: np.ndarray, slots: np.ndarray, stack: np.ndarray) -> None:
    """Set ODDS and MISS so that slot i's HIT is drawn in proportion to weight[i] (Vose 1991)."""
    count, total = len(slots), 0.0
    for slot in range(count):
        total += weight[slot]
    light, heavy = 0, count  # two stacks that grow towards each other
    for slot in range(count):
        weight[slot] = weight[slot] / total * count
        slots[slot, ODDS], slots[slot, MISS] = CERTAIN, slots[slot, HIT]
        if weight[slot] < 1:
            stack[light] = slot
            light += 1
        else:
            heavy -= 1
            stack[heavy] = slot
    while light > 0 and heavy < count:
        small, large = stack[light - 1], stack[heavy]
        slots[small, ODDS], slots[small, MISS] = int(weight[small] * CERTAIN + 0.5), slots[large, HIT]
        weight[large] -= 1 - weight[small]
        if weight[large] < 1:
            stack[light - 1] = large
            heavy += 1
        else:
            light -= 1


@kernel
def _fill_tables(
    arcs: Arcs,
    single_shot: bool,
    nodes: np.ndarray,
    slots: np.ndarray,
    weight: np.ndarray,
    stack: np.ndarray,
    first: int,
    last: int,
    signal: Signal,
) -> None:
    start, neighbour, probability = arcs
    for node in range(first, last):
        if stopped(signal):
            return
        base = i64(start[node]) + node  # each node has one slot more than it has arcs
        coins = count = 0
        for arc in range(start[node], start[node + 1]):
            if probability[arc] > _COIN_ABOVE and not single_shot:
                slot = base + coins
                slots[slot, ODDS] = int(probability[arc] * CERTAIN + 0.5)
                slots[slot, HIT], slots[slot, MISS] = neighbour[arc], node
                coins += 1
        table, total = slots[base + coins :], 0.0
        for arc in range(start[node], start[node + 1]):
            if probability[arc] <= _COIN_ABOVE or single_shot:
                weight[count] = probability[arc] if single_shot else -math.log1p(-probability[arc])
                table[count, HIT] = neighbour[arc]
                total += weight[count]
                count += 1
        level = 0 if single_shot else math.ceil(total * LEVELS_PER_SHOT)
        weight[count] = max(0.0, (1.0 if single_shot else level / LEVELS_PER_SHOT) - total)
        table[count, HIT] = node
        if single_shot or level:
            _fill_alias(weight, table[: count + 1], stack)
        nodes[node, FIRST_SLOT], nodes[node, COINS] = base, coins
        nodes[node, ALIAS_SLOTS], nodes[node, LEVEL] = count + 1, level
        signal[DONE] += 1


@functools.cache
def _poisson_tables() -> np.ndarray:
    tables = np.zeros((TOP_LEVEL + 1, OUTCOMES, 3), np.uint32)
    tables[:, :, HIT] = np.arange(OUTCOMES)
    for level, table in enumerate(tables):
        mean = level / LEVELS_PER_SHOT
        weight = np.array([mean**shots / math.factorial(shots) for shots in range(OUTCOMES)])
        _fill_alias(weight, table, np.empty(OUTCOMES, np.int64))
    return tables


def shooting(arcs: Arcs, single_shot: bool) -> Sampler:
    n, m = len(arcs.start) - 1, len(arcs.neighbour)
    nodes, slots = np.empty((n, 4), np.uint32), np.zeros((m + n, 3), np.uint32)
    room = int(arcs.degree().max()) + 1

    def job(part: range) -> Callable[[Signal], None]:
        scratch = np.empty(room), np.empty(room, np.int64)
        return functools.partial(
            _fill_tables, arcs, single_shot, nodes, slots, *scratch, part.start, part.stop
        )

    run_jobs([job(part) for part in split(n, 1 if m < _ARCS_WORTH_A_THREAD else 4 * thread_count())])
    most = int((nodes[:, COINS] + OUTCOMES * (nodes[:, LEVEL] // TOP_LEVEL + 1)).max())
    return Sampler(nodes, slots, _poisson_tables(), int(single_shot), most, False)


@kernel
def _fill_intervals(outgoing: Arcs, slots: np.ndarray, used: np.ndarray) -> None:
    _, neighbour, probability = outgoing
    for arc in range(len(neighbour)):
        target = neighbour[arc]
        low = int(used[target] * CERTAIN + 0.5)
        used[target] += probability[arc]
        slots[arc, ODDS] = int(used[target] * CERTAIN + 0.5) - low
        slots[arc, HIT], slots[arc, MISS] = target, low


def listening(outgoing: Arcs) -> Sampler:
    n = len(outgoing.start) - 1
    nodes, slots = np.zeros((n, 4), np.uint32), np.empty((len(outgoing.neighbour), 3), np.uint32)
    nodes[:, FIRST_SLOT], nodes[:, COINS] = outgoing.start[:-1], outgoing.degree()
    run_jobs([lambda _: _fill_intervals(outgoing, slots, np.zeros(n))])
    return Sampler(nodes, slots, _poisson_tables(), 0, int(nodes[:, COINS].max()), True)


def lingering(arcs: Arcs) -> Sampler:
    n = len(arcs.start) - 1
    nodes, slots = np.zeros((n, 4), np.uint32), np.zeros((len(arcs.neighbour), 3), np.uint32)
    nodes[:, FIRST_SLOT], nodes[:, COINS], slots[:, HIT] = arcs.start[:-1], arcs.degree(), arcs.neighbour
    with np.errstate(divide="ignore"):
        hazard = -np.log1p(-arcs.probability)
    return Sampler(nodes, slots, _poisson_tables(), 0, int(nodes[:, COINS].max()), False, hazard)
