"""Refinement where gains can rise: under a threshold above 1, or for the worst-off group."""

from itertools import cycle, islice

import numpy as np

from ..cascade.simulation import estimate_spread
from ..choice.greedy import Picks, Plan
from ..choice.search import Objective, affordable, best_of, grown, improved, in_greedy_order
from ..diffusion.draws import Stream, stream_key
from ..network.groups import Groups
from ..runtime.progress import task
from .contract import Request
from .refined_complex import RunningJudge
from .refined_groups import RecordedJudge

# Greedy choice cannot climb a minimum, so it climbs power means, from mild to nearly the minimum.
_POWERS = (1.0, 4.0, 16.0)
_FLOOR = 1e-3  # added to each share, so that a group with nothing is not infinitely bad
_SPREAD_BREAKS_TIES = 1e-3
# The last hair of a minimum can cost many nodes elsewhere. Lists within this share of the best count as fair.
_AS_FAIR = 0.02
_MOST_PASSES = 4
_MOST_KNOCKS, _SEEDS_IN_ALL_KNOCKS = 16, 140
_RUNS_FOR_GAINS = 512


def fair_objective(sizes: np.ndarray, fairness: float, power: float | None = None) -> Objective:
    """(1 − fairness) · the overall share + fairness · the least group's share, or its power mean."""
    counted = sizes > 0

    def value(reached: np.ndarray) -> np.ndarray:
        shares = reached[..., counted] / sizes[counted]
        least = shares.min(axis=-1)
        if power is not None:
            relative = (shares + _FLOOR) / (least[..., None] + _FLOOR)
            least = (least + _FLOOR) * (relative**-power).mean(axis=-1) ** (-1 / power)
        return max(1 - fairness, _SPREAD_BREAKS_TIES) * reached.sum(axis=-1) / sizes.sum() + fairness * least

    return value


def _eased(objective: Objective, fairness: float, most: float) -> Objective:
    """Near the `most`, one per cent of the objective is traded for more than one of the spread."""
    floor = most * (1 - fairness * _AS_FAIR)

    def value(reached: np.ndarray) -> np.ndarray:
        own = objective(reached)
        return np.where(own >= floor, own * reached.sum(axis=-1), own - floor)

    return value


def _search_records(judge: RecordedJudge, sizes: np.ndarray, fairness: float, seed: int) -> list[int]:
    """Climb from a few greedy lists; then knock seeds out of the best, and climb again."""
    plan, objective = judge.plan, fair_objective(sizes, fairness)
    given, rng = plan.include.tolist(), np.random.default_rng(stream_key(seed, Stream.REFINEMENT))
    # Those that lean towards spread come at the optimum from another side.
    guides = [fair_objective(sizes, fairness * lean, power) for power in _POWERS for lean in (1, 2 / 3)]
    lists = _distinct([grown(judge, plan, guide, given) for guide in guides[::2]])
    found = [improved(judge, plan, objective, seeds, _MOST_PASSES) for seeds in lists]

    def eased() -> Objective:
        return _eased(objective, fairness, max(float(objective(judge.reached(seeds))) for seeds in found))

    knocks = min(_MOST_KNOCKS, _SEEDS_IN_ALL_KNOCKS // max(1, len(found[0])))
    with task("Searching", knocks) as progress:
        for guide in islice(cycle(guides[::-1]), knocks):
            free = best_of(judge, eased(), found)[len(given) :]
            kept = given + rng.permutation(free)[: len(free) * 3 // 5].tolist()
            if free and len(strangers := affordable(plan, kept)):
                kept.append(int(rng.choice(strangers)))
            seeds = improved(judge, plan, guide, grown(judge, plan, guide, kept), 1)
            found += [improved(judge, plan, aim, seeds, _MOST_PASSES) for aim in (objective, eased())]
            progress.advance()
    return improved(judge, plan, eased(), best_of(judge, eased(), found), _MOST_PASSES)


def _search_by_running(judge: RunningJudge, plan: Plan, objective: Objective, guide: Objective) -> list[int]:
    lists, passes = judge.first_lists(plan, guide), min(judge.starts, _MOST_PASSES)
    if judge.starts == 1:
        lists = [best_of(judge, objective, lists)]
    lists, found = _distinct(lists), []
    with task("Exchanging seeds", len(lists)) as progress:
        for seeds in lists:
            found.append(improved(judge, plan, objective, seeds, passes))
            progress.advance()
    return best_of(judge, objective, found)


def pick_by_search(request: Request, worlds: int | None) -> Picks:
    plan, fairness = request.plan, request.fairness
    groups = request.groups if request.groups and fairness else Groups.everyone(request.net.n_nodes)
    sizes = groups.sizes(request.worth())
    guide = fair_objective(sizes, fairness, _POWERS[1])
    judge: RecordedJudge | RunningJudge
    if request.diffusion._submodular:
        judge = RecordedJudge(request, groups, worlds)
        plan, evaluated = judge.plan, judge.plan.candidates
        best = _search_records(judge, sizes, fairness, request.seed)
    else:
        judge = RunningJudge(request, groups, worlds)
        best = _search_by_running(judge, plan, fair_objective(sizes, fairness), guide)
        evaluated = np.flatnonzero(judge.tried)
    seeds = np.array(in_greedy_order(judge, plan, guide, best), np.int64)
    if not len(seeds):
        return Picks(seeds, np.empty(0), evaluated)
    runs = worlds or _RUNS_FOR_GAINS
    curve = estimate_spread(
        request.net, seeds, runs, request.diffusion, request.seed, request.values, stream=Stream.ORDER
    ).curve
    return Picks(seeds, np.diff(curve, prepend=0), np.concatenate([evaluated, seeds]))


def _distinct(lists: list[list[int]]) -> list[list[int]]:
    return list({frozenset(seeds): seeds for seeds in lists}.values())
