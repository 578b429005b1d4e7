"""What blocking each node would prevent in recorded worlds, kept up to date as nodes are blocked.

A member dominates those that every path from the sources reaches only through it. So what it holds, the
worth of its subtree in the dominator tree, is what blocking it prevents (Xie et al. 2023). Under a
deadline or a threshold more is lost than that, and what a member holds is only a guide.
"""

from typing import NamedTuple

import numpy as np

from ..diffusion.sampler import NEVER
from ..runtime.jit import i64, inlined, leaf
from .replay import Replay, delay_of, run_again
from .trees import ROOT, Trees, find_dominators
from .worlds import Worlds


class Ledger(NamedTuple):
    closed: np.ndarray  # by node
    worth: np.ndarray  # by node
    gains: np.ndarray  # by node: the sum of what its members hold
    held: np.ndarray  # by member
    reach: np.ndarray  # by world: the worth of all that is reached
    trees: Trees


class Roll(NamedTuple):
    """Each node's members, as a linked list that ends in −1."""

    last: np.ndarray
    earlier: np.ndarray
    world: np.ndarray
    sightings: np.ndarray  # by node: how many they are


@inlined
def by_paths_alone(worlds: Worlds) -> bool:
    return worlds.steps == NEVER and not len(worlds.threshold)


@leaf
def fill_roll(worlds: Worlds, roll: Roll) -> None:
    for world in range(len(worlds.starters)):
        for member in range(worlds.first[world], worlds.first[world + 1]):
            node = worlds.node[member]
            roll.earlier[member], roll.world[member] = roll.last[node], world
            roll.last[node] = member
            roll.sightings[node] += 1


@leaf
def list_worlds(roll: Roll, node: int, which: np.ndarray) -> None:
    member = roll.last[node]
    for place in range(len(which)):
        which[place], member = roll.world[member], roll.earlier[member]


@inlined
def _share_out(worlds: Worlds, replay: Replay, count: int, held: np.ndarray) -> None:
    """Each member passes what it holds back, in equal shares, to those who reached it in time."""
    arrival, causes = replay.arrival, replay.heard
    for member in replay.order[:count]:
        causes[member] = 0
    for sharing in (False, True):
        for place in range(count - 1, -1, -1):
            member = replay.order[place]
            for arc in range(worlds.arc_start[member], worlds.arc_start[member + 1]):
                target = worlds.target[arc]
                if arrival[member] + delay_of(worlds, i64(arc)) <= arrival[target] < NEVER:
                    if sharing:
                        held[member] += held[target] / causes[target]
                    else:
                        causes[target] += 1


@leaf
def _rebuild(worlds: Worlds, world: int, ledger: Ledger, replay: Replay) -> None:
    held, total = ledger.held, 0.0
    for member in range(worlds.first[world], worlds.first[world + 1]):
        ledger.gains[worlds.node[member]] -= held[member]
        held[member] = 0
    if by_paths_alone(worlds):
        count = find_dominators(worlds, world, ledger.closed, replay, ledger.trees)
    else:
        count = run_again(worlds, world, ledger.closed, replay)
    for member in replay.order[:count]:
        held[member] = ledger.worth[worlds.node[member]]
        total += held[member]
    if not by_paths_alone(worlds):
        _share_out(worlds, replay, count, held)
    for place in range(count - 1, -1, -1):
        member = replay.order[place]
        ledger.gains[worlds.node[member]] += held[member]
        if by_paths_alone(worlds) and ledger.trees.parent[member] != ROOT:
            held[ledger.trees.parent[member]] += held[member]
    ledger.reach[world] = total


@leaf
def rebuild(worlds: Worlds, which: np.ndarray, ledger: Ledger, replay: Replay) -> None:
    for world in which:
        _rebuild(worlds, world, ledger, replay)


@inlined
def _prune(worlds: Worlds, world: int, top: int, ledger: Ledger, replay: Replay) -> bool:
    """Take away a member's subtree. False, and half done, if that may change others' dominators.

    It cannot where every arc that leaves the subtree leads back to an ancestor, as most do in thin worlds.
    """
    parent, arrival, held = ledger.trees.parent, replay.arrival, ledger.held
    lost, head, tail = held[top], i64(0), i64(1)
    replay.order[0], arrival[top] = top, NEVER
    while head < tail:
        member = replay.order[head]
        head += 1
        ledger.gains[worlds.node[member]] -= held[member]
        held[member] = 0
        for arc in range(worlds.arc_start[member], worlds.arc_start[member + 1]):
            target = worlds.target[arc]
            if arrival[target] == NEVER:
                continue
            if parent[target] != ROOT and arrival[parent[target]] == NEVER:
                replay.order[tail], arrival[target] = target, NEVER
                tail += 1
                continue
            above = i64(parent[top])
            while above != ROOT and arrival[above] > arrival[target]:
                above = i64(parent[above])
            if above != target:
                return False
    above = i64(parent[top])
    while above != ROOT:
        held[above] -= lost
        ledger.gains[worlds.node[above]] -= lost
        above = i64(parent[above])
    ledger.reach[world] -= lost
    return True


@leaf
def close(worlds: Worlds, roll: Roll, node: int, ledger: Ledger, replay: Replay) -> None:
    ledger.closed[node] = True
    member = i64(roll.last[node])
    while member >= 0:
        world = i64(roll.world[member])
        if replay.arrival[member] != NEVER and not (
            by_paths_alone(worlds) and _prune(worlds, world, member, ledger, replay)
        ):
            _rebuild(worlds, world, ledger, replay)
        member = i64(roll.earlier[member])
