"""Sampled worlds, kept as small graphs: the nodes that the sources reach, and the live arcs among them.

Blocking only takes nodes away and delays the rest, so such a graph holds all that any blocks can leave.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..diffusion.draws import Stream, draw, stream_key
from ..diffusion.firing import attends, fire
from ..diffusion.sampler import NEVER, Sampler
from ..diffusion.spreading import clear_worlds, spread_together
from ..diffusion.workspace import LANES, Clock, Workspace, entry_of, lane_of, new_workspace, node_of
from ..runtime.jit import Signal, i64, leaf, new_signal, stopped

_BATCH_ROOM = 2**17


class Worlds(NamedTuple):
    """A member is a node in one world. Those of world w lie at first[w]:first[w + 1]."""

    first: np.ndarray
    starters: np.ndarray  # how many of a world's first members are active at step 0
    node: np.ndarray
    arc_start: np.ndarray  # a member's live arcs lie at arc_start[member]:arc_start[member + 1]
    target: np.ndarray  # the member that each arc leads to
    delay: np.ndarray  # the steps that each arc takes; empty where that is 1, or does not matter
    threshold: np.ndarray  # by node; empty where it is 1
    steps: int


class Outbreak(NamedTuple):
    sources: np.ndarray
    in_turn: bool  # each world has one of the sources, rather than all
    key: np.uint64


class Scratch(NamedTuple):
    place: np.ndarray  # each node's member in the world being recorded, or −1
    last_from: np.ndarray  # the member whose arc to each node was the last one kept
    active: np.ndarray
    shooters: np.ndarray


@leaf
def _record(
    sampler: Sampler,
    space: Workspace,
    clock: Clock | None,
    outbreak: Outbreak,
    first_run: int,
    closed: np.ndarray,
    scratch: Scratch,
    worlds: Worlds,
    signal: Signal,
) -> int:
    """Record worlds until there are enough or the arrays are full, and return their number.

    Every lane is given the same world and one shooter, so a shot's lane says whose it is.
    """
    place, last_from, active, shooters = scratch
    tail = arcs = i64(0)
    worlds.first[0] = worlds.arc_start[0] = 0
    for world in range(len(worlds.starters)):
        space.keys[:] = draw(outbreak.key, first_run + world)
        turn = (first_run + world) % len(outbreak.sources)
        sources = outbreak.sources[turn : turn + 1] if outbreak.in_turn else outbreak.sources
        if tail + len(sources) > len(worlds.node) or stopped(signal):
            return world
        reached = i64(0)
        if clock is not None:  # live arcs alone would lead far beyond a deadline or a threshold
            reached = spread_together(sampler, space, clock, active, sources, (i64(0), i64(1)), signal)
        head, full = tail, False
        for source in sources:
            if not closed[source] and attends(sampler, space, entry_of(source, i64(0))):
                place[source], worlds.node[tail] = tail, source
                tail += 1
        worlds.starters[world], started = tail - head, tail
        while head < tail and not full:
            waiting = min(LANES, tail - head)
            for lane in range(waiting):
                shooters[lane] = entry_of(i64(worlds.node[head + lane]), lane)
            fired, shots = fire(sampler, space, shooters, i64(0), waiting)
            full = tail + shots > len(worlds.node) or arcs + shots > len(worlds.target)
            worlds.arc_start[head + 1 : head + fired + 1] = 0
            for shot in range(0 if full else shots):
                node, shooter = node_of(space.shots[shot]), head + i64(lane_of(space.shots[shot]))
                if closed[node] or last_from[node] == shooter or (clock is not None and not active[node]):
                    continue
                if place[node] < 0:
                    place[node], worlds.node[tail] = tail, node
                    tail += 1
                if place[node] >= started and place[node] != shooter:
                    worlds.target[arcs], last_from[node] = place[node], shooter
                    if len(worlds.delay):
                        worlds.delay[arcs] = min(space.delays[shot], NEVER - 1)
                    arcs += 1
                    worlds.arc_start[shooter + 1] += 1
            for member in range(head, head + fired):
                worlds.arc_start[member + 1] += worlds.arc_start[member]
            head += fired
        for member in range(worlds.first[world], tail):
            place[worlds.node[member]] = last_from[worlds.node[member]] = -1
        if clock is not None:
            clear_worlds(space, active, reached)
        if full:
            return world
        worlds.first[world + 1] = tail
    return len(worlds.starters)


def outbreak_of(n: int, sources: np.ndarray | None, seed: int, stream: Stream) -> Outbreak:
    """With no `sources`, the nodes take turns in a random order, which varies less than a draw each time."""
    key = stream_key(seed, stream)
    if sources is None:
        return Outbreak(np.random.default_rng(key).permutation(n), True, key)
    return Outbreak(sources, False, key)


class Recorder:
    """For one thread. Nodes that are `closed` are left out of the worlds."""

    def __init__(self, sampler: Sampler, outbreak: Outbreak, signal: Signal | None = None) -> None:
        n = len(sampler.nodes)
        self.closed = np.zeros(n, bool)
        self._sampler, self._outbreak, self._space = sampler, outbreak, new_workspace(sampler)
        self._signal = new_signal() if signal is None else signal
        self._scratch = Scratch(
            np.full(n, -1, np.int32),
            np.full(n, -1, np.int32),
            np.zeros(n, np.uint64),
            np.empty(LANES, np.uint64),
        )

    def record(self, runs: range, room: int) -> Worlds:
        """The first of these runs that fit in about `room` members and as many arcs; at least one."""
        sampler, space = self._sampler, self._space
        members, arcs = (
            max(room, most) + len(space.shots) for most in (len(sampler.nodes), len(sampler.slots))
        )
        timed = len(sampler.hazard) > 0 and sampler.steps < NEVER
        worlds = Worlds(
            np.empty(len(runs) + 1, np.uint32),
            np.empty(len(runs), np.uint32),
            np.empty(members, np.uint32),
            np.empty(members + 1, np.uint32),
            np.empty(arcs, np.uint32),
            np.empty(arcs * timed, np.uint32),
            sampler.threshold,
            sampler.steps,
        )
        count = _record(
            sampler,
            space,
            space.clock,
            self._outbreak,
            runs.start,
            self.closed,
            self._scratch,
            worlds,
            self._signal,
        )
        members = int(worlds.first[count])
        arcs = int(worlds.arc_start[members])
        return worlds._replace(
            first=worlds.first[: count + 1],
            starters=worlds.starters[:count],
            node=worlds.node[:members],
            arc_start=worlds.arc_start[: members + 1],
            target=worlds.target[:arcs],
            delay=worlds.delay[:arcs],
        )

    def batches(self, runs: range) -> Iterator[Worlds]:
        """All of these runs, a few at a time. It ends early if the signal says stop."""
        while runs and len((worlds := self.record(runs, _BATCH_ROOM)).starters):
            yield worlds
            runs = runs[len(worlds.starters) :]
