"""`opim`: OPIM-C (Tang, Tang, Xiao and Yuan 2018), with subset sampling (Guo et al. 2020)."""

import math
from functools import partial

import numpy as np

from .. import checks
from ..cascade.certificate import GREEDY_SHARE, greedy_cover
from ..cascade.reverse_sets import ReverseSets
from ..choice.greedy import Picks
from ..diffusion.draws import Stream, stream_key
from ..errors import warn
from ..question import DIALS, names
from .contract import PLANNING, Method, Request

_FEWEST_SETS = 4096
_MOST_MEMBERS = 60_000_000


def pick(request: Request, *, epsilon: float = 0.01, sets: int | None = None) -> Picks:
    """Double the sample until the seeds are certified to 1 − 1/e − `epsilon`; or draw exactly `sets`."""
    backward = request.diffusion._sampler(request.net, backward=True)
    choosing, checking = (
        ReverseSets(backward, stream_key(request.seed, stream), request.values)
        for stream in (Stream.OPIM_CHOICE, Stream.OPIM_CHECK)
    )
    if sets is None:
        picks = _until_certified(request, choosing, checking, epsilon)
    else:
        choosing.grow_to(sets)
        picks, _ = greedy_cover(choosing, request.plan)
    return Picks(
        picks.seeds, picks.gains * choosing.total_worth / len(choosing), np.arange(request.net.n_nodes)
    )


def _until_certified(request: Request, choosing: ReverseSets, checking: ReverseSets, epsilon: float) -> Picks:
    n, k = request.net.n_nodes, request.plan.likely_size()
    failure = 1 / max(n, 100)
    log_choices = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
    log_failure = math.log(6 / failure)
    first = (
        2
        * (GREEDY_SHARE * math.sqrt(log_failure) + math.sqrt(GREEDY_SHARE * (log_choices + log_failure))) ** 2
    )
    # The paper's θ_max is θ_0 n / (ε² k), at which the guarantee holds without a check.
    doublings = math.ceil(math.log2(n / k) - 2 * math.log2(epsilon))
    risk = failure / (3 * (doublings + 1))

    affordable = max(1, int(_MOST_MEMBERS / choosing.mean_size()))
    count = min(max(math.ceil(first), _FEWEST_SETS), affordable)
    while True:
        choosing.grow_to(count)
        checking.grow_to(count)
        picks, ceiling = greedy_cover(choosing, request.plan)
        shown = checking.lower_bound(checking.touched_by(picks.seeds), risk) / choosing.upper_bound(
            ceiling, risk
        )
        # Under a budget, greedy choice may fall short of 1 − 1/e however many sets it has.
        wanted = min(GREEDY_SHARE, picks.gains.sum() / ceiling if ceiling else 0) - epsilon
        if shown >= wanted > -epsilon or math.log2(count / first) >= doublings:
            return picks
        if 2 * len(choosing) * choosing.mean_size() > _MOST_MEMBERS:
            warn(
                f"opim stopped at {count:,} sets to bound its memory. Its seeds are certified to "
                f"{shown:.0%} of the optimum, not {wanted:.0%}. Pass sets= to draw more."
            )
            return picks
        count *= 2


METHOD = Method(
    "opim",
    "OPIM-C",
    pick,
    "sampled spread",
    PLANNING,
    {"epsilon": partial(checks.positive_number, below=1), "sets": checks.optional(checks.whole_number)},
    also_runs=(pick,),
    sees=frozenset(names(DIALS)),
    needs_submodular=True,
)
