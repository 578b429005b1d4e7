"""The dominator tree of a recorded world, by the semi-NCA method (Georgiadis, Tarjan and Werneck 2006).

Members are numbered from 1 in the order of a depth-first search. Number 0 is a root above the sources.
"""

from typing import NamedTuple

import numpy as np

from ..diffusion.sampler import NEVER
from ..runtime.jit import i64, inlined, leaf
from .replay import Replay
from .worlds import Worlds

ROOT = -1  # as a member


class Trees(NamedTuple):
    parent: np.ndarray  # by member: its immediate dominator
    by_number: np.ndarray  # scratch, with the columns below
    by_arc: np.ndarray  # scratch: lists of the arcs into each number that the search did not take


_ABOVE, _CURSOR, _LAST_ARC, _SEMI, _LOWEST, _ANCESTOR = range(6)
_STACK = _CURSOR  # once the search is over
_FROM, _EARLIER_ARC = range(2)


def new_trees(worlds: Worlds) -> Trees:
    largest = int(np.diff(worlds.first).max(initial=0))
    most_arcs = int(np.diff(worlds.arc_start[worlds.first]).max(initial=0))
    return Trees(
        np.empty(len(worlds.node), np.int32),
        np.empty((largest + 1, 6), np.int32),
        np.empty((most_arcs, 2), np.int32),
    )


@inlined
def _visit(worlds: Worlds, replay: Replay, table: np.ndarray, member: int, number: int, above: int) -> None:
    replay.arrival[member], replay.order[number - 1] = number, member
    table[number, _ABOVE] = table[number, _ANCESTOR] = above
    table[number, _CURSOR], table[number, _LAST_ARC] = worlds.arc_start[member], -1


@inlined
def _search(worlds: Worlds, world: int, closed: np.ndarray, replay: Replay, trees: Trees) -> int:
    table, first = trees.by_number, i64(worlds.first[world])
    count = arcs = i64(0)
    replay.arrival[first : worlds.first[world + 1]] = NEVER
    for starter in range(first, first + worlds.starters[world]):  # no arc leads into one
        if closed[worlds.node[starter]]:
            continue
        count += 1
        at = count
        _visit(worlds, replay, table, starter, count, i64(0))
        while at:
            if table[at, _CURSOR] == worlds.arc_start[i64(replay.order[at - 1]) + 1]:
                at = i64(table[at, _ABOVE])
                continue
            target = i64(worlds.target[table[at, _CURSOR]])
            table[at, _CURSOR] += 1
            number = replay.arrival[target]
            if number != NEVER:
                trees.by_arc[arcs, _FROM], trees.by_arc[arcs, _EARLIER_ARC] = at, table[number, _LAST_ARC]
                table[number, _LAST_ARC] = arcs
                arcs += 1
            elif not closed[worlds.node[target]]:
                count += 1
                _visit(worlds, replay, table, target, count, at)
                at = count
    return count


@inlined
def _lowest_semi(table: np.ndarray, start: int, limit: int) -> int:
    """The least semidominator among `start` and its ancestors numbered above `limit`."""
    at, size = start, i64(0)
    while table[at, _ANCESTOR] > limit:
        table[size, _STACK], at, size = at, i64(table[at, _ANCESTOR]), size + 1
    for place in range(size - 1, -1, -1):
        below = i64(table[place, _STACK])
        table[below, _LOWEST] = min(table[below, _LOWEST], table[at, _LOWEST])
        table[below, _ANCESTOR], at = table[at, _ANCESTOR], below
    return i64(table[start, _LOWEST])


@leaf
def find_dominators(worlds: Worlds, world: int, closed: np.ndarray, replay: Replay, trees: Trees) -> int:
    """Returns how many members are reached. Their numbers stand in `replay` for the steps of arrival."""
    table, count = trees.by_number, _search(worlds, world, closed, replay, trees)
    for number in range(count, 0, -1):
        semi, arc = i64(table[number, _ABOVE]), table[number, _LAST_ARC]
        while arc >= 0:
            origin, arc = i64(trees.by_arc[arc, _FROM]), trees.by_arc[arc, _EARLIER_ARC]
            semi = min(semi, origin if origin < number else _lowest_semi(table, origin, number))
        table[number, _SEMI] = table[number, _LOWEST] = semi
    for number in range(1, count + 1):
        above = table[number, _ABOVE]
        while above > table[number, _SEMI]:
            above = table[above, _ABOVE]
        table[number, _ABOVE] = above
        trees.parent[replay.order[number - 1]] = i64(replay.order[above - 1]) if above else ROOT
    return count
