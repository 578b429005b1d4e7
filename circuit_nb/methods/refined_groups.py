"""Recorded cascades kept by group, for an objective that weighs the groups against each other."""

import math
from dataclasses import replace

import numpy as np

from ..choice.greedy import Plan
from ..choice.search import Score
from ..diffusion.draws import Stream
from ..network.groups import Groups
from ..runtime.jit import leaf
from .contract import Request
from .refined_race import FIRST_WORLDS, Track
from .refined_scouting import scout

# The worst-off group's reach is a small part of the whole, and the least of several: it needs more worlds.
_WORK = 24_000_000
_MOST_RECORDED = 6_000_000
_MOST_WORLDS = 32_768
_PILOT_WORLDS = 8
_TOO_DEAR = 100_000_000  # activations in the fewest worlds, above which anchors are held
_SHARES_OF_SEEDS = 2  # a poorly tied group may need more than its share of them


@leaf
def _change(
    by_source: tuple[np.ndarray, np.ndarray],
    by_pattern: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    source: int,
    step: int,
    reached_by: np.ndarray,
    gains: np.ndarray,
    totals: np.ndarray,
) -> None:
    """Add a seed (step 1) or take it away (−1). Invariant: gains count the patterns without a seed."""
    (first, patterns), (start, sources, worth, group) = by_source, by_pattern
    for pattern in patterns[first[source] : first[source + 1]]:
        reached_by[pattern] += step
        if reached_by[pattern] == (step > 0):
            totals[group[pattern]] += step * worth[pattern]
            for other in sources[start[pattern] : start[pattern + 1]]:
                gains[other, group[pattern]] -= step * worth[pattern]


class RecordedJudge:
    """Its `plan` is the request's, narrowed to a shortlist."""

    def __init__(self, request: Request, groups: Groups, worlds: int | None) -> None:
        track = Track(request.diffusion._sampler(request.net), request.seed, request.worth(), worlds, groups)
        self.plan, runs = _shortlisted(request, track, groups)
        plan = self.plan
        kept = track.record(Stream.REFINEMENT, range(runs), plan.include, plan.candidates)
        columns, worth = kept.reach.tocsc(), kept.worth / runs
        self._by_source = columns.indptr, columns.indices
        self._by_pattern = kept.reach.indptr, kept.reach.indices, worth, kept.group
        self._reached_by, self._seeds = np.zeros(len(worth), np.int32), set[int]()
        self._known: dict[frozenset[int], np.ndarray] = {}
        self._totals = kept.held_by_group / runs
        cells = kept.reach.indices * np.int64(len(groups.names)) + kept.group.repeat(
            np.diff(kept.reach.indptr)
        )
        shape = len(plan.candidates), len(groups.names)
        self._gains = (
            np.bincount(cells, worth.repeat(np.diff(kept.reach.indptr)), math.prod(shape)).reshape(shape)
            * 1.0
        )

    def reached(self, seeds: list[int]) -> np.ndarray:
        if (key := frozenset(seeds)) not in self._known:
            self._hold(seeds)
            self._known[key] = np.maximum(self._totals, 0)
        return self._known[key]

    def best_addition(self, seeds: list[int], allowed: np.ndarray, score: Score) -> int:
        self._hold(seeds)
        reached = self.reached(seeds) + np.maximum(self._gains[self.plan.candidates.searchsorted(allowed)], 0)
        best = score(allowed, reached).argmax()
        self._known.setdefault(frozenset([*seeds, int(allowed[best])]), reached[best].copy())
        return int(allowed[best])

    def _hold(self, seeds: list[int]) -> None:
        wanted = set(self.plan.candidates.searchsorted(seeds[len(self.plan.include) :]).tolist())
        for step, sources in ((1, wanted - self._seeds), (-1, self._seeds - wanted)):
            for source in sorted(sources):
                _change(
                    self._by_source,
                    self._by_pattern,
                    source,
                    step,
                    self._reached_by,
                    self._gains,
                    self._totals,
                )
        self._seeds = wanted


def _shortlisted(request: Request, track: Track, groups: Groups) -> tuple[Plan, int]:
    """The plan with the best nodes overall and for each group, and the number of worlds to try them in.

    The best seeds for a small group are far down the overall list.
    """
    plan, whole = request.plan, replace(track, groups=None)
    overall = scout(request, whole)
    listed = [overall.anchors, overall.candidates]
    share = min(1, _SHARES_OF_SEEDS / len(groups.names))
    k = len(plan.include) + math.ceil((plan.likely_size() - len(plan.include)) * share)
    for group in np.flatnonzero(groups.sizes(track.worth)):
        worth = track.worth * (groups.of_node == group)
        own = scout(replace(request, plan=replace(plan, k=k), values=worth), replace(whole, worth=worth))
        listed += [own.anchors, own.candidates]
    plan = replace(plan, candidates=np.unique(np.concatenate(listed)))

    pilot = track.record(Stream.SCREENING, range(_PILOT_WORLDS), plan.include, plan.candidates)
    if len(overall.anchors) and pilot.work * FIRST_WORLDS > _TOO_DEAR * _PILOT_WORLDS:
        held = np.concatenate([plan.include, overall.anchors])
        plan = replace(plan, include=held, candidates=np.setdiff1d(plan.candidates, held))
        pilot = track.record(Stream.SCREENING, range(_PILOT_WORLDS), plan.include, plan.candidates)
    times = min(_WORK / max(1, pilot.work), _MOST_RECORDED / max(1, pilot.reach.nnz))
    return plan, track.worlds or int(np.clip(_PILOT_WORLDS * times, FIRST_WORLDS, _MOST_WORLDS))
