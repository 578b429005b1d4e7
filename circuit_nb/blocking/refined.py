"""`circuit-refined`: the circuit's gains, corrected in one sample of worlds.

Gains can rise as nodes are blocked: each of two ways round prevents little alone. Greedy choice is blind to
that, so it is set against the circuit's own list and rings round the sources, and then tried with swaps.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..diffusion.draws import Stream
from ..errors import collecting_warnings
from ..runtime.memory import require_memory
from .dominators import by_paths_alone
from .grounding import LAM, Grounding
from .pooling import Pool, pooled
from .problem import Problem
from .sample import Sample
from .worlds import Worlds

_WORLDS = 4096
_MOST_WORLDS, _MOST_WORLDS_AT_RANDOM = 2**14, 2**19
_WORLDS_A_SOURCE = 64
_FEWEST_WORLDS, _PILOT_WORLDS, _FIRST_WORLDS = 8, 64, 1024
_SLIGHT_DISAGREEMENT = 0.25
_POOLINGS = 4
# In members, or in arcs where those are more.
_CHEAP_ROOM, _ROOM, _ROOM_FOR_TRIALS = 2**17, 2**22, 2**20
_BYTES_A_MEMBER = 80
_SWEEPS = 8
_ARCS_TO_SOLVE = 100_000  # in all rounds of the circuit's own list, which has at least one
_SHORTLIST_A_BLOCK, _SHORTEST_LIST = 4, 50
_MOST_BLOCKS_TO_SWAP = 20
_MOST_SOURCES_TO_RING = 5
_MOST_WORK_TO_TRY_ALL = 2**25


def _recorded(problem: Problem, count: int | None) -> Worlds:
    """By default, more worlds where they are small, and fewer where they would not fit the room."""
    recorder = problem.recorder(Stream.BLOCKING)
    pilot = recorder.record(range(_PILOT_WORLDS), _ROOM_FOR_TRIALS)
    size = max(len(pilot.node), len(pilot.target), 1) / len(pilot.starters)
    if count is not None:
        room = math.ceil(size * count)
        while True:
            require_memory(room * _BYTES_A_MEMBER, f"Keeping {count:,} worlds", "Ask for fewer worlds.")
            if len((worlds := recorder.record(range(count), 2 * room)).starters) == count:
                return worlds
            room *= 2
    room = _ROOM if by_paths_alone(pilot) else _ROOM_FOR_TRIALS
    if problem.sources is None:  # a world then says little about any one node
        count = min(_MOST_WORLDS_AT_RANDOM, max(_MOST_WORLDS, _WORLDS_A_SOURCE * problem.net.n_nodes))
    else:
        count = min(_MOST_WORLDS, max(_WORLDS, int(_CHEAP_ROOM / size)))
    return recorder.record(range(count), max(room, math.ceil(size * _FEWEST_WORLDS)))


def _greedy(
    problem: Problem, sample: Sample, start: list[int], among: np.ndarray, divisor: np.ndarray
) -> list[int]:
    """`start` and what greedy choice adds to it. The sample is left with them blocked."""

    def choose(addable: np.ndarray, _: list[int]) -> int | None:
        if (node := sample.best(addable, divisor)) is not None:
            sample.block(node)
        return node

    sample.block_only(start)
    return problem.extended(start, among, choose)


def _pool(problem: Problem, sample: Sample, gains: np.ndarray) -> Pool:
    length = min(len(gains), max(_SHORTEST_LIST, _SHORTLIST_A_BLOCK * problem.k))
    return pooled(sample, gains, np.argpartition(-gains, length - 1)[:length])


def _pooled_greedy(problem: Problem, sample: Sample, circuit: Grounding, divisor: np.ndarray) -> list[int]:
    """Greedy choice in a few stages, each of which solves the circuit again and pools its gains anew."""
    blocked: list[int] = []
    reached = np.flatnonzero(sample.sightings)
    sample.block_only([])
    for k in np.unique(np.ceil(np.linspace(0, problem.k, _POOLINGS + 1)))[1:]:
        factors = _pool(problem, sample, circuit.gains(blocked)).factors if sample.exact else 1
        blocked = _greedy(replace(problem, k=int(k)), sample, blocked, reached, divisor / factors)
        if len(blocked) < k:
            break
    return blocked


def _ring(problem: Problem, sample: Sample, sources: np.ndarray) -> np.ndarray:
    """The nodes that these sources reach directly."""
    start, neighbour, _ = problem.net._outgoing
    ring = np.unique(np.concatenate([neighbour[start[source] : start[source + 1]] for source in sources]))
    return ring[problem.allowed[ring] & (sample.sightings[ring] > 0)].astype(np.int64)


def _rings(problem: Problem, sample: Sample) -> list[np.ndarray]:
    """Those that k blocks can close, or half close: round all the sources, and round each of a few."""
    if problem.sources is None:
        return []
    whole = _ring(problem, sample, problem.sources)
    rings = [whole] if 0 < len(whole) <= 2 * problem.k else []
    if 1 < len(problem.sources) <= _MOST_SOURCES_TO_RING and problem.k < len(whole):
        each = (_ring(problem, sample, source) for source in problem.sources[:, None])
        rings += [ring for ring in each if 1 < len(ring) <= problem.k]
    return rings


def _full_lists(problem: Problem, blocked: list[int], among: np.ndarray) -> Iterator[list[int]]:
    """Every list, in rising order, that has no room for a later node. Blocking more never does harm."""
    among = problem.addable(blocked, among)
    if not len(among):
        yield blocked
    for place, node in enumerate(among.tolist()):
        yield from _full_lists(problem, [*blocked, node], among[place + 1 :])


def _every_list(problem: Problem, sample: Sample) -> list[list[int]]:
    """All that could be best, if they are few enough to try; otherwise none."""
    most = _MOST_WORK_TO_TRY_ALL // (len(sample.worlds.node) + len(sample.worlds.starters))
    among = np.flatnonzero(problem.allowed & (sample.sightings > 0))
    if len(among) > math.isqrt(2 * most):
        return []
    lists = list(itertools.islice(_full_lists(problem, [], among), most + 1))
    return lists if len(lists) <= most else []


def _swapped(problem: Problem, sample: Sample, blocked: list[int], among: np.ndarray) -> list[int]:
    """Lift each block in turn and spend what that frees, until no such swap helps."""
    spread, untried = sample.spread_with(blocked), list(blocked)
    while untried:
        lifted = untried.pop()
        rest = [node for node in blocked if node != lifted]
        for divisor in problem.divisors():
            other = _greedy(problem, sample, rest, among[among != lifted], divisor)
            if sample.spread < spread - sample.rounding:
                blocked, spread, untried = other, sample.spread, list(rest)
                break
    return blocked


def _sample(problem: Problem, circuit: Grounding, count: int | None) -> Sample:
    """A long list needs few worlds where they bear the circuit out. Swaps always need many."""
    if count is None and problem.k > _MOST_BLOCKS_TO_SWAP and problem.sources is not None:
        worlds = problem.recorder(Stream.BLOCKING).record(range(_FIRST_WORLDS), _ROOM)
        if by_paths_alone(worlds):
            sample = Sample(worlds, problem.worth)
            full = _FEWEST_WORLDS <= len(worlds.starters) < _FIRST_WORLDS
            if full or _pool(problem, sample, circuit.gains([])).disagreement <= _SLIGHT_DISAGREEMENT:
                return sample
    return Sample(_recorded(problem, count), problem.worth)


def by_refinement(problem: Problem, *, lam: float | np.ndarray = LAM, worlds: int | None = None) -> list[int]:
    with collecting_warnings():  # the worlds have the true probabilities, whatever the circuit scales
        circuit = Grounding(problem, lam, _SWEEPS)
    sample = _sample(problem, circuit, worlds)
    reached, rings = np.flatnonzero(sample.sightings), _rings(problem, sample)

    tried: list[tuple[float, list[int]]] = []
    for divisor in problem.divisors():
        blocked = _pooled_greedy(problem, sample, circuit, divisor)
        tried.append((sample.spread, blocked))
        for ring in rings:
            blocked = _greedy(problem, sample, _greedy(problem, sample, [], ring, divisor), reached, divisor)
            tried.append((sample.spread, blocked))
    in_order = [blocked for _, blocked in tried]
    solves = max(1, _ARCS_TO_SOLVE // max(1, problem.net.n_arcs))
    every_list = _every_list(problem, sample)
    for blocked in every_list or [circuit.greedy(divisor, solves)[0] for divisor in problem.divisors()]:
        tried.append((sample.spread_with(blocked), blocked))

    least = min(spread for spread, _ in tried) + sample.rounding
    blocked = min((blocked for spread, blocked in tried if spread <= least), key=len)
    if not every_list and len(blocked) <= _MOST_BLOCKS_TO_SWAP:  # among many, one swap matters little
        blocked = _swapped(problem, sample, blocked, reached)
    if blocked not in in_order:
        ordered = _greedy(problem, sample, [], np.array(blocked, np.int64), problem.divisors()[-1])
        blocked = ordered + [node for node in blocked if node not in ordered]
    return blocked
