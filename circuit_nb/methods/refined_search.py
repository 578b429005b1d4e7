"""Refinement where gains can rise: under a threshold above 1, or for the worst-off group."""

import numpy as np

from ..cascade.simulation import estimate_spread
from ..choice.greedy import Picks
from ..choice.search import Objective, affordable, best_of, grown, improved, in_greedy_order
from ..diffusion.draws import Stream
from ..network.groups import Groups
from .contract import Request
from .refined_complex import RunningJudge
from .refined_groups import RecordedJudge

# Greedy choice cannot climb a minimum, so it climbs power means, from mild to nearly the minimum.
_POWERS = (1.0, 4.0, 16.0)
_FLOOR = 1e-3  # added to each share, so that a group with nothing is not infinitely bad
_SPREAD_BREAKS_TIES = 1e-3
_MOST_PASSES = 4
_SEEDS_IN_ALL_STARTS = 120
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


def pick_by_search(request: Request, worlds: int | None) -> Picks:
    plan, fairness = request.plan, request.fairness
    groups = request.groups if request.groups and fairness else Groups.everyone(request.net.n_nodes)
    sizes = groups.sizes(request.worth())
    objective, smooth = (
        fair_objective(sizes, fairness),
        [fair_objective(sizes, fairness, power) for power in _POWERS],
    )
    judge: RecordedJudge | RunningJudge
    if request.diffusion._submodular:
        judge = RecordedJudge(request, groups, worlds)
        plan, passes = judge.plan, _MOST_PASSES
        given = plan.include.tolist()
        lists = [grown(judge, plan, each, given) for each in smooth]
        # A short list depends much on its first seed, and is cheap to begin again with another.
        others = affordable(plan, given) if len(given) < plan.k else plan.candidates[:0]
        count = _SEEDS_IN_ALL_STARTS // max(1, len(lists[1])) - len(smooth)
        if count > 0:
            firsts = sorted(
                others.tolist(), key=lambda node: -float(smooth[0](judge.reached([*given, node])))
            )
            lists += [grown(judge, plan, smooth[1], [*given, node]) for node in firsts[:count]]
        lists = [improved(judge, plan, smooth[-1], seeds, passes) for seeds in _distinct(lists)]
        evaluated = plan.candidates
    else:
        judge = RunningJudge(request, groups, worlds)
        lists, passes = judge.first_lists(plan, smooth[1]), min(judge.starts, _MOST_PASSES)
        if judge.starts == 1:
            lists = [best_of(judge, objective, lists)]
        evaluated = np.concatenate([judge.leaders, *lists]).astype(np.int64)
    best = best_of(
        judge, objective, (improved(judge, plan, objective, seeds, passes) for seeds in _distinct(lists))
    )
    seeds = np.array(in_greedy_order(judge, plan, smooth[1], best), np.int64)
    if not len(seeds):
        return Picks(seeds, np.empty(0), evaluated)
    runs = worlds or _RUNS_FOR_GAINS
    curve = estimate_spread(
        request.net, seeds, runs, request.diffusion, request.seed, request.values, stream=Stream.ORDER
    ).curve
    return Picks(seeds, np.diff(curve, prepend=0), np.concatenate([evaluated, seeds]))


def _distinct(lists: list[list[int]]) -> list[list[int]]:
    return list({frozenset(seeds): seeds for seeds in lists}.values())
