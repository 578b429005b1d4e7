"""Running a recorded world again, with some nodes closed."""

from typing import NamedTuple

import numpy as np

from ..diffusion.sampler import NEVER
from ..runtime.heap import insert, pop
from ..runtime.jit import i64, inlined, leaf
from .worlds import Worlds


class Replay(NamedTuple):
    arrival: np.ndarray  # each member's step, or NEVER
    heard: np.ndarray  # how many have succeeded with it
    state: np.ndarray  # for `_reopen`
    order: np.ndarray  # the members that the last replay reached, as they arrived
    heap_keys: np.ndarray  # successes that are still to come, where arcs have delays
    heap_members: np.ndarray


def new_replay(worlds: Worlds) -> Replay:
    members, delays = len(worlds.node), len(worlds.delay)
    return Replay(
        np.empty(members, np.int32),
        np.empty(members, np.int32),
        np.empty(members, np.int8),
        np.empty(members, np.uint32),
        np.empty(delays),
        np.empty(delays, np.uint32),
    )


@inlined
def delay_of(worlds: Worlds, arc: int) -> int:
    return i64(worlds.delay[arc]) if len(worlds.delay) else i64(1)


@inlined
def _tips(worlds: Worlds, replay: Replay, member: int) -> bool:
    """One more neighbour has succeeded with the member. Whether that is enough."""
    if not len(worlds.threshold):
        return True
    replay.heard[member] += 1
    return replay.heard[member] >= worlds.threshold[worlds.node[member]]


@leaf
def run_again(worlds: Worlds, world: int, closed: np.ndarray, replay: Replay) -> int:
    """Returns the number of members reached."""
    arrival, order = replay.arrival, replay.order
    first, last = i64(worlds.first[world]), i64(worlds.first[world + 1])
    head = tail = waiting = i64(0)
    arrival[first:last] = NEVER
    if len(worlds.threshold):
        replay.heard[first:last] = 0
    for starter in range(first, first + worlds.starters[world]):
        if not closed[worlds.node[starter]]:
            arrival[starter], order[tail] = 0, starter
            tail += 1
    while head < tail or waiting:
        if head == tail:
            due, target = i64(-replay.heap_keys[0]), replay.heap_members[0]
            waiting = pop(replay.heap_keys, replay.heap_members, waiting)
            if arrival[target] == NEVER and _tips(worlds, replay, target):
                arrival[target], order[tail] = due, target
                tail += 1
            continue
        member = order[head]
        head += 1
        for arc in range(worlds.arc_start[member], worlds.arc_start[member + 1]):
            target, due = worlds.target[arc], arrival[member] + delay_of(worlds, i64(arc))
            if due > worlds.steps or closed[worlds.node[target]]:
                continue
            if len(worlds.delay):
                waiting = insert(replay.heap_keys, replay.heap_members, waiting, -float(due), i64(target))
            elif arrival[target] == NEVER and _tips(worlds, replay, target):
                arrival[target], order[tail] = due, target
                tail += 1
    return tail


@leaf
def worth_reached(
    worlds: Worlds, which: np.ndarray, closed: np.ndarray, worth: np.ndarray, replay: Replay
) -> float:
    """The sum over the worlds in `which`."""
    total = 0.0
    for world in which:
        for member in replay.order[: run_again(worlds, world, closed, replay)]:
            total += worth[worlds.node[member]]
    return total


@inlined
def _reopen(worlds: Worlds, member: int, closed: np.ndarray, worth: np.ndarray, replay: Replay) -> float:
    """Carry the cascade on from a member that it had come to, and return what that adds.

    A closed member keeps the step at which it would arrive. Under a deadline a member passes on each
    earlier arrival again, so `order` is a ring, and `state` says who is in it and who has been counted.
    """
    unseen, queued, counted = 0, 1, 2
    arrival, state, ring = replay.arrival, replay.state, replay.order
    added, head, size = 0.0, i64(0), i64(1)
    ring[0] = member
    while size:
        at = ring[head]
        head, size = head + 1 if head + 1 < len(ring) else 0, size - 1
        if state[at] & counted == unseen:
            added += worth[worlds.node[at]]
        state[at] = counted
        for arc in range(worlds.arc_start[at], worlds.arc_start[at + 1]):
            target = worlds.target[arc]
            due = arrival[at] + delay_of(worlds, i64(arc)) if worlds.steps < NEVER else i64(0)
            if due <= worlds.steps and due < arrival[target] and _tips(worlds, replay, target):
                arrival[target] = due
                if not closed[worlds.node[target]] and not state[target] & queued:
                    state[target] |= queued
                    ring[head + size if head + size < len(ring) else head + size - len(ring)] = target
                    size += 1
    return added


@leaf
def spread_by_prefix(
    worlds: Worlds,
    turn: np.ndarray,
    closed: np.ndarray,
    worth: np.ndarray,
    replay: Replay,
    member_at: np.ndarray,
    spreads: np.ndarray,
    reached: np.ndarray,
) -> None:
    """Set spreads[world, j] to the spread with the first j blocks, and count who is reached before and after.

    `turn` is each node's place among the blocks, or −1; `closed` holds them all. They are lifted from last
    to first, so the whole curve costs about as much as one cascade. Only under a threshold and a deadline
    together is each prefix run anew.
    """
    anew = len(worlds.threshold) > 0 and worlds.steps < NEVER
    for world in range(len(worlds.starters)):
        first, last, total = i64(worlds.first[world]), i64(worlds.first[world + 1]), 0.0
        started, blocks = first + worlds.starters[world], len(member_at)
        member_at[:] = -1
        for member in range(first, last):
            replay.arrival[member] = 0 if member < started else NEVER
            replay.state[member] = replay.heard[member] = 0
            if turn[worlds.node[member]] >= 0:
                member_at[turn[worlds.node[member]]] = member
        for prefix in range(blocks, -1, -1):
            lifted = member_at[prefix] if prefix < blocks else i64(-1)
            if lifted >= 0:
                closed[worlds.node[lifted]] = False
            if anew and (lifted >= 0 or prefix == blocks):
                total = 0.0
                for each in replay.order[: run_again(worlds, world, closed, replay)]:
                    total += worth[worlds.node[each]]
            elif prefix == blocks:
                for member in range(first, started):
                    if not closed[worlds.node[member]]:
                        total += _reopen(worlds, member, closed, worth, replay)
            elif lifted >= 0 and replay.arrival[lifted] != NEVER:
                total += _reopen(worlds, lifted, closed, worth, replay)
            if prefix == blocks:
                for member in range(first, last):
                    node = worlds.node[member]
                    reached[0, node] += 1
                    reached[1, node] += replay.arrival[member] != NEVER and not closed[node]
            spreads[world, prefix] = total
        for member in member_at:
            if member >= 0:
                closed[worlds.node[member]] = True
