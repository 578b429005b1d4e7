"""`circuit-refined`: greedy choice on simulated gains, among a shortlist that Circuit draws up."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from .. import checks
from ..cascade.draws import Stream, stream_key
from ..cascade.recorded import RecordedWorlds
from ..cascade.sampler import Sampler, build_sampler
from ..cascade.worlds import Worlds, bytes_for_worlds
from ..errors import collecting_warnings
from ..greedy import Picks, Plan, Purse, cost_divisor
from ..model import circuit_system
from ..network.inflow import overfull_nodes
from ..runtime.memory import require_memory
from ..runtime.progress import task
from ..solver import System
from . import celf, circuit
from .celf import gains_by_node, greedy_in
from .contract import PLANNING, Method, Request, top_ranked

# A share of λ, the nodes listed for each seed, and Circuit's tolerance. A small λ finds long cascades.
_LISTS = ((1.0, 2.4, 0.05), (0.2, 1.2, 0.1))
_SHORTEST_LIST = 40
_SMALLEST_LAM = 0.01

_FEWEST_WORLDS = 256
_MOST_WORLDS = 32_768
_IMPROVEMENT_THAT_MATTERS = 0.0015
_NOISE_THAT_MATTERS = 0.08
_ACTIVATIONS_THAT_COST_NOTHING = 500_000
_MOST_ACTIVATIONS = 200_000_000
_MOST_BYTES = 2**28  # for recorded cascades; half as much again for the seeds' marks
_BATCH = 4


def pick(request: Request, *, worlds: int | None = None) -> Picks:
    """`worlds` fixes their number. By default it doubles until that no longer improves the seeds."""
    n = request.net.n_nodes
    most = worlds or min(_MOST_WORLDS, max(_FEWEST_WORLDS, _MOST_BYTES // bytes_for_worlds(n, 128) * 64))
    require_memory(bytes_for_worlds(n, most), f"Refining in {most:,} worlds", "Use fewer worlds.")
    sampler = build_sampler(request.net, request.model)
    plan = replace(request.plan, candidates=_shortlist(request))
    if request.model == "ic" and overfull_nodes(request.net):
        plan = _widened(request, plan, sampler)

    samples = _samples(request, plan, sampler, Stream.REFINEMENT, worlds or _FEWEST_WORLDS, most)
    picks = greedy_in(next(samples), plan, n, _BATCH)
    for sample in samples:
        sample.clear()
        earlier, regained = picks, sample.add(picks.seeds)
        picks = greedy_in(sample, plan, n, _BATCH)
        if sample.work > _ACTIVATIONS_THAT_COST_NOTHING and _settled(earlier.gains, regained, picks.gains):
            break
    return picks


def _settled(promised: np.ndarray, regained: np.ndarray, now: np.ndarray) -> bool:
    """The earlier seeds `promised` some gains, and `regained` others in twice the worlds.

    What the new seeds add to that is about what they still lose to those of endless worlds. That
    figure is noisy, so the gains themselves must have steadied too.
    """
    steady = np.linalg.norm(promised - regained) <= _NOISE_THAT_MATTERS * np.linalg.norm(regained)
    return bool(steady and now.sum() <= regained.sum() * (1 + _IMPROVEMENT_THAT_MATTERS))


def _samples(
    request: Request, plan: Plan, sampler: Sampler, stream: Stream, runs: int, most: int
) -> Iterator[Worlds | RecordedWorlds]:
    """Twice the worlds each time, while memory and time allow.

    If even the first cascades are too large to keep, they are run again whenever they are needed.
    """
    key = stream_key(request.seed, stream)
    recorded = RecordedWorlds(sampler, key, np.union1d(plan.include, plan.candidates), request.values)
    kept = recorded.grow_to(runs, _MOST_BYTES)
    while True:
        sample = recorded if kept else Worlds(sampler, key, runs, request.values)
        yield sample
        runs *= 2
        if runs > most or sample.work > _MOST_ACTIVATIONS:
            return
        if kept and not recorded.grow_to(runs, _MOST_BYTES):
            return


def _shortlist(request: Request) -> np.ndarray:
    plan, listed = request.plan, []
    # The warning about Assumption 1 does not apply: the worlds keep the true probabilities.
    with task("Drawing up a shortlist"), collecting_warnings():
        for lam_share, length_per_seed, tol in _LISTS:
            lam = np.maximum(request.lam * lam_share, np.minimum(request.lam, _SMALLEST_LAM))
            length = max(_SHORTEST_LIST, math.ceil(length_per_seed * plan.k))
            longer = replace(plan, k=min(length, len(plan.include) + len(plan.candidates)))
            wider = replace(request, plan=longer, lam=lam)
            system = circuit_system(request.net, lam)
            if plan.costs is None:
                listed.append(circuit.pick_on(system, wider, tol).seeds)
            else:
                listed += _lists_under_a_budget(system, wider, length_per_seed, tol)
    return np.intersect1d(np.concatenate(listed), plan.candidates)


def _lists_under_a_budget(system: System, request: Request, factor: float, tol: float) -> list[np.ndarray]:
    """The best affordable nodes by gain and by gain per cost, since either kind may win."""
    plan, n = request.plan, request.net.n_nodes
    assert plan.costs is not None
    affordable = plan.candidates[
        sum(plan.costs[plan.include].tolist()) + plan.costs[plan.candidates] <= plan.budget
    ]
    lists = []
    for divisor in (np.ones(n), cost_divisor(plan.costs)):
        bought = circuit.pick_with(system, request, Purse(plan.costs, divisor, plan.budget), tol).seeds
        length = min(
            max(_SHORTEST_LIST, math.ceil(factor * len(bought))), len(plan.include) + len(affordable)
        )
        wider = replace(request, plan=Plan(length, plan.include, affordable))
        lists += [bought, circuit.pick_with(system, wider, Purse(plan.costs, divisor, math.inf), tol).seeds]
    return lists


def _widened(request: Request, plan: Plan, sampler: Sampler) -> Plan:
    """Add the nodes that a short simulation finds useful beside the first seeds.

    Where Assumption 1 fails, one seed can set off the whole core. The circuit does not see that, and
    goes on listing the core when the next seeds belong outside it.
    """
    n, everyone = request.net.n_nodes, request.plan.candidates
    first = greedy_in(next(_samples(request, plan, sampler, Stream.SCREENING, 64, 64)), plan, n, _BATCH).seeds
    sample = Worlds(sampler, stream_key(request.seed, Stream.SCREENING), _FEWEST_WORLDS, request.values)
    sample.add(first[: max(len(plan.include), math.ceil(len(first) / 2))])
    gains = gains_by_node("Screening every node", sample, everyone, n)
    nodes = Plan(2 * len(plan.candidates), np.empty(0, np.int64), everyone)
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
    also_runs=(partial(celf.pick, runs=1),),
)
