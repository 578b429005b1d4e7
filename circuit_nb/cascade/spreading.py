"""Cascades in up to 64 worlds at once: the one loop behind simulation, CELF and reverse sampling.

A world is a lane: one bit of each node's word in `active`. A queue entry is node · 64 + lane.
Each pass below is a long loop without unpredictable branches, so its cache misses overlap.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.jit import Signal, i64, inlined, leaf, prefetch, stopped
from .draws import draw
from .sampler import (
    ALIAS_SLOTS,
    CERTAIN,
    COINS,
    FIRST_SLOT,
    HIT,
    LEVEL,
    MISS,
    ODDS,
    OUTCOMES,
    TOP_LEVEL,
    Sampler,
)

LANES = 64
_SHOOTERS_AT_ONCE = 256
_SHOTS_AT_ONCE = 1024
_MOST_QUEUED = 2**24
# Columns of Workspace.shooters.
_KEY, _FIRST_SHOT, _FIRST_SLOT, _COINS, _ALIAS_SLOTS, _LANE = range(6)

u64 = np.uint64


class Workspace(NamedTuple):
    """One thread's scratch arrays."""

    keys: np.ndarray  # each lane's world
    queue: np.ndarray  # every entry that has become active, in order
    shots: np.ndarray  # the entries that the last `fire` hit
    bits: np.ndarray  # each shot's random bits
    shooter_at: np.ndarray  # marks the first shot of each shooter; 0 between calls
    shooters: np.ndarray
    width: int  # how many lanes the queue can hold at once, even if each reaches every node


def new_workspace(sampler: Sampler) -> Workspace:
    n = len(sampler.nodes)
    width = LANES
    while width > 1 and width * n > _MOST_QUEUED:
        width //= 2
    room = _SHOTS_AT_ONCE + sampler.most_shots + 1
    return Workspace(
        keys=np.zeros(LANES, u64),
        queue=np.empty(width * n + 1, u64),
        shots=np.empty(room, u64),
        bits=np.empty(room, u64),
        shooter_at=np.zeros(room, u64),
        shooters=np.empty((_SHOOTERS_AT_ONCE, 8), u64),
        width=width,
    )


@inlined
def entry_of(node: int, lane: int) -> np.uint64:
    return u64(node) << u64(6) | u64(lane)


@inlined
def node_of(entry: np.uint64) -> np.uint64:
    return entry >> u64(6)


@inlined
def lane_of(entry: np.uint64) -> np.uint64:
    return entry & u64(LANES - 1)


@inlined
def bit_of(entry: np.uint64) -> np.uint64:
    return u64(1) << lane_of(entry)


@inlined
def _toss(slots: np.ndarray, slot: np.uint64, bits: np.uint64) -> np.uint64:
    # MISS is the column after HIT. The compiler would turn a choice between the two into a branch.
    return u64(slots[slot, u64(HIT) + u64((bits & u64(CERTAIN - 1)) >= u64(slots[slot, ODDS]))])


@inlined
def _poisson(sampler: Sampler, level: np.uint64, bits: np.uint64) -> np.uint64:
    return _toss(sampler.poisson[level], (bits >> u64(32)) % u64(OUTCOMES), bits)


@inlined
def _shoot(sampler: Sampler, space: Workspace, head: int, tail: int) -> tuple[int, int]:
    nodes, shooters, shooter_at = sampler.nodes, space.shooters, space.shooter_at
    shots = shooter = u64(0)
    last = min(tail, head + _SHOOTERS_AT_ONCE)
    while head < last and shots < u64(_SHOTS_AT_ONCE):
        entry = space.queue[u64(head)]
        node, lane = node_of(entry), lane_of(entry)
        key, level = draw(space.keys[lane], i64(node)), u64(nodes[node, LEVEL])
        count = (
            u64(nodes[node, COINS]) + u64(sampler.sure_shots) + _poisson(sampler, level % u64(TOP_LEVEL), key)
        )
        while level >= u64(TOP_LEVEL):
            count += _poisson(sampler, u64(TOP_LEVEL), draw(key, -1 - i64(level)))
            level -= u64(TOP_LEVEL)
        shooters[shooter, _KEY], shooters[shooter, _LANE], shooters[shooter, _FIRST_SHOT] = key, lane, shots
        shooters[shooter, _FIRST_SLOT], shooters[shooter, _COINS] = (
            nodes[node, FIRST_SLOT],
            nodes[node, COINS],
        )
        shooters[shooter, _ALIAS_SLOTS] = nodes[node, ALIAS_SLOTS]
        shooter_at[shots] = shooter  # the next shooter overwrites this if there is no shot
        shots += count
        shooter += u64(1)
        head += 1
    shooter_at[shots] = shooter = u64(0)
    for shot in range(shots):
        shooter = max(shooter, shooter_at[shot])
        shooter_at[shot] = 0
        number, coins = u64(shot) - shooters[shooter, _FIRST_SHOT], shooters[shooter, _COINS]
        bits = draw(shooters[shooter, _KEY], i64(number))
        aimed = coins + ((bits >> u64(32)) * shooters[shooter, _ALIAS_SLOTS] >> u64(32))
        slot = number if number < coins else aimed
        slot += shooters[shooter, _FIRST_SLOT]
        prefetch(sampler.slots, slot)
        space.shots[shot], space.bits[shot] = entry_of(slot, shooters[shooter, _LANE]), bits
    # Each shot now holds its slot, which is on its way from memory, in place of its target.
    for shot in range(shots):
        aim = space.shots[shot]
        target = _toss(sampler.slots, node_of(aim), space.bits[shot])
        prefetch(nodes, target)
        space.shots[shot] = entry_of(target, lane_of(aim))
    return head, i64(shots)


@inlined
def _ask_listeners(sampler: Sampler, space: Workspace, head: int, tail: int) -> tuple[int, int]:
    slots, shots = sampler.slots, u64(0)
    last = min(tail, head + _SHOOTERS_AT_ONCE)
    while head < last and shots < u64(_SHOTS_AT_ONCE):
        entry = space.queue[u64(head)]
        node, lane = node_of(entry), lane_of(entry)
        first, key = u64(sampler.nodes[node, FIRST_SLOT]), space.keys[lane]
        for slot in range(first, first + u64(sampler.nodes[node, COINS])):
            choice = draw(key, i64(slots[slot, HIT])) & u64(CERTAIN - 1)
            space.shots[shots] = entry_of(slots[slot, HIT], lane)
            shots += u64(choice - u64(slots[slot, MISS]) < u64(slots[slot, ODDS]))
        head += 1
    return head, i64(shots)


@leaf
def fire(sampler: Sampler, space: Workspace, head: int, tail: int) -> tuple[int, int]:
    """Follow the live arcs of some of queue[head:tail]. Returns the new head and the number of shots."""
    if sampler.by_listener:
        return _ask_listeners(sampler, space, head, tail)
    return _shoot(sampler, space, head, tail)


@inlined
def activate(active: np.ndarray, queue: np.ndarray, tail: int, entry: np.uint64) -> int:
    """Queue the entry unless it is active already. Returns the new tail."""
    word = active[node_of(entry)]
    active[node_of(entry)] = word | bit_of(entry)
    queue[u64(tail)] = entry
    return tail + i64(word & bit_of(entry) == 0)


@leaf
def spread(
    sampler: Sampler, space: Workspace, active: np.ndarray, head: int, tail: int, signal: Signal
) -> int:
    """Run the cascades that start at queue[head:tail] to their end. Returns the new tail."""
    while head < tail and not stopped(signal):
        head, shots = fire(sampler, space, head, tail)
        for shot in range(shots):
            tail = activate(active, space.queue, tail, space.shots[shot])
    return tail


@leaf
def spread_from(
    sampler: Sampler,
    space: Workspace,
    active: np.ndarray,
    seed: int,
    lanes: tuple[int, int],
    head: int,
    signal: Signal,
) -> int:
    """Add a seed in a range of lanes. What that activates is queued from `head` to the returned tail."""
    tail = head
    for lane in range(lanes[0], lanes[1]):
        tail = activate(active, space.queue, tail, entry_of(seed, lane))
    return spread(sampler, space, active, head, tail, signal)


@inlined
def enter_worlds(space: Workspace, key: np.uint64, first_run: int, lanes: int) -> None:
    for lane in range(lanes):
        space.keys[lane] = draw(key, first_run + lane)
