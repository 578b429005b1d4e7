"""Who is worth simulating: Circuit's leaders, and those whom the circuit cannot see.

Damping hides long cascades, and the circuit does not know that one seed can set off a whole core.
Reverse-reachable sets see both.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..cascade.coverage import Coverage
from ..cascade.reverse_sets import ReverseSets
from ..choice.cover import Cover
from ..choice.greedy import Picks, Plan, Purse, cost_divisor, within_budget
from ..choice.search import within_reach
from ..diffusion.draws import Stream, stream_key
from ..errors import collecting_warnings
from ..model import circuit_system
from ..network.inflow import overfull_nodes
from ..runtime.progress import checkpoint, task
from . import circuit
from .contract import Request, top_ranked
from .refined_race import Track, in_columns, widened

_LISTED_PER_SEED = 2
_SHORTEST_LIST = 40
_LIST_TOLERANCE = 0.05  # a list twice as long as is needed forgives errors

_FEWEST_SETS = 256
_FIRST_MEMBERS = 200_000
_MOST_MEMBERS = 16_000_000
# Sets for the last seed's gain: to a fifth where they only back Circuit up, and finer where it is blind.
_TOUCHES_TO_BACK_UP, _TOUCHES_TO_RANK = 30, 300
_SCREENING_WORLDS = 32

_ANCHOR_RATIO = 10  # to the last seed's gain
_SMALLEST_GIANT = 64  # nodes: a smaller cascade is cheap to repeat
_AS_GOOD = 0.95
_SURE_OF_GIANTS = 10  # leaders


class Scouted(NamedTuple):
    """An anchor sets off a giant cascade. Holding it pays for that once a world, not once a candidate."""

    anchors: np.ndarray
    candidates: np.ndarray  # sorted, and without the anchors
    leaders: np.ndarray  # Circuit's, best first


def scout(request: Request, track: Track) -> Scouted:
    plan, n = within_reach(request.plan), request.net.n_nodes
    leaders = circuit_leaders(replace(request, plan=plan))
    backward = request.diffusion._sampler(request.net, backward=True)
    unseen = circuit.METHOD.overlooks(request.diffusion)
    sets = ReverseSets(backward, stream_key(request.seed, Stream.SCOUTING), request.values)
    count = max(_FEWEST_SETS, min(int(_FIRST_MEMBERS / sets.mean_size()), _TOUCHES_TO_BACK_UP * n))
    while True:
        sets.grow_to(count)
        coverage = Coverage(sets)
        picks = within_budget(plan, n, partial(_greedy, coverage, plan))
        last_gain = picks.gains[len(plan.include) :].min(initial=len(sets))
        if plan.costs is None and len(picks.seeds) < plan.k:
            last_gain = 1
        anchors = _anchors(coverage, plan, picks, leaders, last_gain, len(sets))
        blind = len(anchors) > 0 or overfull_nodes(request.net) > 0 or bool(unseen)
        wanted = _TOUCHES_TO_RANK if blind else _TOUCHES_TO_BACK_UP
        # Sets are cheap unless giants fill them. Running every node is cheap once anchors hold those.
        # Under a deadline they do not: a node may get through a giant sooner than its anchor.
        members = len(sets) * sets.mean_size()
        left = coverage.new.sum() if request.diffusion.steps is None else members
        by_sets, by_worlds = members * wanted / last_gain, _SCREENING_WORLDS * n * (1 + left / len(sets))
        screening = last_gain < wanted and by_worlds < min(by_sets, _MOST_MEMBERS)
        if screening or last_gain >= wanted or 2 * members > _MOST_MEMBERS:
            break
        count = int(len(sets) * min(2 * by_sets, _MOST_MEMBERS, 4 * members) / members)

    held = replace(
        plan,
        include=np.concatenate([plan.include, anchors]),
        candidates=np.setdiff1d(plan.candidates, anchors),
    )
    found, gains = [leaders, picks.seeds], coverage.new.copy()
    if screening:
        found += _screened(track, held, leaders[: _SURE_OF_GIANTS if len(anchors) else 0])
    for longer, purse in _wider(held, n, plan.k if plan.costs is None else len(picks.seeds)):
        found.append(_greedy(coverage, longer, purse).seeds)
        if blind and not screening:
            twice = replace(longer, k=2 * longer.k)
            found.append(top_ranked(twice, gains / purse.divisor).seeds)
    return Scouted(anchors, np.intersect1d(np.concatenate(found), held.candidates), leaders)


def _length(plan: Plan, seeds: int) -> int:
    return min(
        len(plan.include) + max(_SHORTEST_LIST, _LISTED_PER_SEED * (seeds - len(plan.include))),
        len(plan.include) + len(plan.candidates),
    )


def _wider(plan: Plan, n: int, seeds: int) -> list[tuple[Plan, Purse]]:
    """Longer choices than of so many seeds. Under a budget, by gain and by gain per cost: either may win."""
    longer, ones = Plan(_length(plan, seeds), plan.include, plan.candidates), np.ones(n)
    divisors = [ones] if plan.costs is None else [ones, cost_divisor(plan.costs)]
    return [(longer, Purse(ones, divisor, math.inf)) for divisor in divisors]


def circuit_leaders(request: Request) -> np.ndarray:
    plan, n = request.plan, request.net.n_nodes
    # The warning about Assumption 1 does not apply: the worlds keep the true probabilities.
    with task("Drawing up a shortlist"), collecting_warnings():
        system, lists = circuit_system(request.net, request.lam), []
        if plan.costs is not None:
            purses = (Purse(plan.costs, by, plan.budget) for by in (np.ones(n), cost_divisor(plan.costs)))
            lists = [circuit.pick_with(system, request, purse, _LIST_TOLERANCE).seeds for purse in purses]
        for longer, purse in _wider(plan, n, max(map(len, lists), default=plan.k)):
            lists.append(
                circuit.pick_with(system, replace(request, plan=longer), purse, _LIST_TOLERANCE).seeds
            )
    listed = np.concatenate(lists)
    listed = listed[np.sort(np.unique(listed, return_index=True)[1])]
    return listed[~np.isin(listed, plan.include)]


def _greedy(coverage: Coverage, plan: Plan, purse: Purse) -> Picks:
    """Not lazy: the gains are always at hand, and a small sample is full of ties. It ends at a gain of 0."""
    coverage.clear()
    seeds, gains, spent = plan.include.tolist(), [], sum(purse.costs[plan.include].tolist())
    for seed in seeds:
        gains.append(coverage.new[seed])
        coverage.add(seed)
    nodes = plan.candidates[coverage.new[plan.candidates] > 0]
    costs, weights = purse.costs[nodes], 1 / purse.divisor[nodes]
    while len(seeds) < plan.k:
        checkpoint()
        if purse.budget < math.inf:
            weights[spent + costs > purse.budget] = 0
        keys = coverage.new[nodes] * weights
        if not len(keys) or not keys[best := keys.argmax()]:
            break
        seeds.append(nodes[best])
        gains.append(coverage.new[nodes[best]])
        spent += costs[best]
        coverage.add(nodes[best])
    return Picks(np.array(seeds, np.int64), np.array(gains, float), nodes)


def _anchors(
    coverage: Coverage, plan: Plan, picks: Picks, leaders: np.ndarray, last_gain: float, sets: int
) -> np.ndarray:
    """The picks that gain many times what the last does. Afterwards `coverage` holds them."""
    coverage.clear()
    for seed in plan.include:
        coverage.add(seed)
    giant = max(_ANCHOR_RATIO * last_gain, _SMALLEST_GIANT * sets / len(coverage.new))
    anchors = []
    for seed in picks.seeds[len(plan.include) :]:
        if coverage.new[seed] >= giant:
            # Many nodes set off the same giant. Circuit's best among them adds the most beside it.
            alike = leaders[coverage.new[leaders] >= _AS_GOOD * coverage.new[seed]]
            if plan.costs is not None:
                alike = alike[plan.costs[alike] <= plan.costs[seed]]
            anchors.append(alike[0] if len(alike) else seed)
            coverage.add(anchors[-1])
    return np.array(anchors, np.int64)


def _screened(track: Track, plan: Plan, leading: np.ndarray) -> list[np.ndarray]:
    """Run every node, and then the best eighth again in more worlds, beside the included nodes and
    the `leading` ones. Those make sure of the giants, whose luck would drown every small gain."""
    nodes, plan = in_columns(plan)
    held = np.concatenate([nodes[plan.include], leading])
    sources, runs = plan.candidates, range(_SCREENING_WORLDS)
    lists: list[np.ndarray] = []
    for last in (False, True):
        new = track.record(Stream.SCREENING, runs, held, nodes[sources])
        cover, plan = (
            Cover(widened(new.reach, sources, len(nodes)), new.worth),
            replace(plan, candidates=sources),
        )
        bought = plan.k
        if plan.costs is not None:
            bought = len(cover.greedy(plan, Purse(plan.costs, cost_divisor(plan.costs), plan.budget)).seeds)
        lists = []
        for longer, purse in _wider(plan, len(nodes), 2 * bought):
            best = replace(longer, k=max(longer.k, 0 if last else len(sources) // 8))
            # The best may all stand for one cluster, which greedy choice does not do.
            lists += [cover.greedy(longer, purse).seeds, top_ranked(best, cover.alone / purse.divisor).seeds]
        sources = np.intersect1d(np.concatenate(lists), sources)
        runs = range(runs.stop, runs.stop + 6 * len(runs))
    return [nodes[sources]]
