"""`celf`: lazy greedy choice on simulated gains (Leskovec et al. 2007)."""

from dataclasses import replace

import numpy as np

from .. import checks
from ..cascade.reverse_sets import ReverseSets
from ..cascade.simulation import DEFAULT_RUNS
from ..cascade.worlds import Worlds, bytes_for_worlds
from ..choice.greedy import Picks, Plan, Purse, lazy_greedy, within_budget
from ..diffusion.draws import Stream, stream_key
from ..question import DIALS, names
from ..runtime.memory import require_memory
from ..runtime.progress import task
from .contract import PLANNING, Method, Request

_SECONDS_PER_ACTIVATION = 12e-9
_SECONDS_PER_ARC = 1.5e-9
_PILOT_SETS = 256


def gains_by_node(label: str, worlds: Worlds, nodes: np.ndarray, n: int) -> np.ndarray:
    """The gains of `nodes` over the seeds so far, and 0 for every other node."""
    gains = np.zeros(n)
    with task(label, len(nodes) * worlds.runs) as progress:
        gains[nodes] = worlds.gains(nodes, progress)
    return gains


def greedy_in(worlds: Worlds, plan: Plan, n: int, batch: int) -> Picks:
    """Evaluate every candidate once, and after that only those that might still win."""
    worlds.clear()
    first_gains = gains_by_node("Simulating every candidate", worlds, plan.candidates, n)

    def greedy(purse: Purse) -> Picks:
        worlds.clear()
        return lazy_greedy(
            plan, purse, first_gains, worlds.gains, lambda seed: worlds.add(np.array([seed])), batch
        )

    return within_budget(plan, n, greedy)._replace(evaluated=np.concatenate([plan.include, plan.candidates]))


def pick(request: Request, *, runs: int = DEFAULT_RUNS) -> Picks:
    n = request.net.n_nodes
    require_memory(bytes_for_worlds(n, runs), f"CELF with {runs:,} runs", "Use fewer runs, or method='opim'.")
    sampler = request.diffusion._sampler(request.net)
    worlds = Worlds(sampler, stream_key(request.seed, Stream.CELF), runs, request.values)
    return greedy_in(worlds, request.plan, n, batch=1)


def _forecast(request: Request, *, runs: int) -> float:
    """The first round dominates, and a node's mean spread is a reverse-reachable set's mean size."""
    net = request.net
    everyone_starts = replace(request.diffusion, attendance=1)
    pilot = ReverseSets(everyone_starts._sampler(net, backward=True), stream_key(0, Stream.CELF), None)
    pilot.grow_to(_PILOT_SETS)
    seconds = _SECONDS_PER_ACTIVATION
    if request.diffusion.model == "lt" or request.diffusion.recovery < 1:  # every arc is looked at
        seconds += _SECONDS_PER_ARC * net.n_arcs / net.n_nodes
    return len(request.plan.candidates) * runs * pilot.mean_size() * seconds


METHOD = Method(
    "celf",
    "CELF",
    pick,
    "sampled spread",
    PLANNING,
    {"runs": checks.whole_number},
    forecast=_forecast,
    sees=frozenset(names(DIALS)),
    needs_submodular=True,
)
