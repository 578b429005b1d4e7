"""`circuit-refined`: greedy choice on simulated gains, among a shortlist that Circuit draws up."""

import math
from dataclasses import replace

import numpy as np

from .. import checks
from ..cascade.draws import Stream, stream_key
from ..cascade.sampler import Sampler, build_sampler
from ..cascade.worlds import Worlds, bytes_for_worlds
from ..errors import collecting_warnings
from ..greedy import Picks, Plan, cost_divisor
from ..model import circuit_system
from ..network.inflow import overfull_nodes
from ..runtime.memory import require_memory
from ..runtime.progress import task
from . import circuit
from .celf import greedy_in
from .contract import PLANNING, Method, Request, top_ranked

_SHORTLIST_PER_SEED = 2.4
_SHORTEST_LIST = 64
_LAM_SHARES = (1.0, 0.2)  # a small λ finds the seeds of long cascades
_SMALLEST_LAM = 0.01
_SHORTLIST_TOL = 0.05

_FIRST_WORLDS = 512
_MOST_WORLDS = 32_768
_GAIN_THAT_MATTERS = 0.001
_MOST_BYTES = 2**28
_MOST_ACTIVATIONS = 10**9
_BATCH = 8
_SCREENING_WORLDS = 256


def pick(request: Request, *, worlds: int | None = None) -> Picks:
    """`worlds` fixes their number. By default it doubles until that no longer improves the seeds."""
    n = request.net.n_nodes
    most = min(_MOST_WORLDS, max(_FIRST_WORLDS // 2, _MOST_BYTES // bytes_for_worlds(n, 64) * 64))
    require_memory(
        bytes_for_worlds(n, worlds or most), f"Refining in {worlds or most:,} worlds", "Use fewer worlds."
    )
    sampler, key = build_sampler(request.net, request.model), stream_key(request.seed, Stream.REFINEMENT)
    plan = replace(request.plan, candidates=_shortlist(request))
    runs = worlds or min(_FIRST_WORLDS, most)
    if request.model == "ic" and overfull_nodes(request.net):
        plan = _widened(request, plan, sampler)

    picks = None
    while True:
        sample = Worlds(sampler, key, runs, request.values)
        earlier = 0.0 if picks is None else sample.add(picks.seeds).sum()
        picks = greedy_in(sample, plan, n, _BATCH)
        # The new seeds are flattered by the worlds that chose them, so this errs towards going on.
        settled = picks.gains.sum() <= earlier * (1 + _GAIN_THAT_MATTERS)
        if worlds or settled or 2 * runs > most or 2 * sample.work > _MOST_ACTIVATIONS:
            return picks
        runs *= 2
        del sample


def _shortlist(request: Request) -> np.ndarray:
    plan = request.plan
    length = max(_SHORTEST_LIST, math.ceil(_SHORTLIST_PER_SEED * plan.k))
    if plan.costs is None and length >= len(plan.candidates):
        return plan.candidates
    length = min(length, len(plan.candidates) + len(plan.include))
    longer = replace(plan, k=length, budget=plan.budget * _SHORTLIST_PER_SEED)
    listed = [_best_connected(request, _SHORTEST_LIST)]
    # The warning about Assumption 1 does not apply: the worlds keep the true probabilities.
    with task("Drawing up a shortlist"), collecting_warnings():
        for share in _LAM_SHARES:
            lam = np.maximum(request.lam * share, np.minimum(request.lam, _SMALLEST_LAM))
            system = circuit_system(request.net, lam)
            listed.append(
                circuit.pick_on(system, replace(request, plan=longer, lam=lam), _SHORTLIST_TOL).evaluated
            )
    return np.intersect1d(np.concatenate(listed), plan.candidates)


def _best_connected(request: Request, count: int) -> np.ndarray:
    plan = request.plan
    affordable = (
        plan.candidates if plan.costs is None else plan.candidates[plan.costs[plan.candidates] <= plan.budget]
    )
    return top_ranked(Plan(count, np.empty(0, np.int64), affordable), request.net._outgoing.degree()).seeds


def _widened(request: Request, plan: Plan, sampler: Sampler) -> Plan:
    """Add the nodes that a short simulation finds useful beside the first seeds.

    Where Assumption 1 fails, one seed can set off the whole core. The circuit does not see that, and
    goes on listing the core when the next seeds belong outside it.
    """
    n, everyone = request.net.n_nodes, request.plan.candidates
    sample = Worlds(sampler, stream_key(request.seed, Stream.SCREENING), _SCREENING_WORLDS, request.values)
    first = greedy_in(sample, plan, n, _BATCH).seeds
    sample.clear()
    sample.add(first[: max(len(plan.include), math.ceil(len(first) / 2))])
    gains = np.zeros(n)
    with task("Screening every node", len(everyone) * sample.runs) as progress:
        gains[everyone] = sample.gains(everyone, progress)
    nodes = Plan(max(_SHORTEST_LIST, 2 * len(plan.candidates)), np.empty(0, np.int64), everyone)
    scores = [gains] if plan.costs is None else [gains, gains / cost_divisor(plan.costs)]
    found = [top_ranked(nodes, score).seeds for score in scores]
    return replace(plan, candidates=np.unique(np.concatenate([plan.candidates, *found])))


METHOD = Method(
    "circuit-refined",
    "Circuit refined",
    pick,
    "sampled spread",
    PLANNING,
    {"worlds": checks.optional(checks.whole_number)},
    uses_lam=True,
)
