"""`circuit`: the paper's greedy choice, from one adjoint solve and local corrections to it."""

import math
from functools import partial

import numpy as np

from .. import checks
from ..greedy import Picks, Plan, Purse, within_budget
from ..model import circuit_system
from ..runtime.jit import Signal
from ..runtime.progress import task
from ..runtime.threads import run_jobs
from ..solver import System
from ..solver.pushes import CELL, STRIDES, Pusher, new_queue, prime
from ..solver.rough import improve_adjoint
from .circuit_paper import algorithm_one
from .circuit_rounds import Ranking, State, influence_in_transit, pick_seeds
from .contract import PLANNING, Method, Request

DEFAULT_TOL = 0.02

# Each step's own tolerance as a multiple of `tol`, set so that their errors in a gain are alike.
_SOLVE = 5.0
_INFLUENCE_QUANTUM = 10.0
_LOSS_QUANTUM = 20.0
_AHEAD_QUANTUM = 2.5  # for each arc of the node, as is the next
_BEHIND_QUANTUM = 25.0
_TRUST = 5.0
_LARGEST_LEAK = 0.2
_WIDE_REACH = 500
_MOST_COARSENING = 3.0

# Rounding errors cancel over many nodes. A smaller network has too few, and time to spare instead.
_ARCS_FOR_FULL_TOLERANCE = 50_000
_PUSHES_WIN_FROM = 1e-4  # below this they reach every node, and sweeps are quicker


def pick(request: Request, *, tol: float = DEFAULT_TOL) -> Picks:
    """`tol` is about the relative error of a gain."""
    return pick_on(circuit_system(request.net, request.lam), request, tol)


def pick_on(system: System, request: Request, tol: float) -> Picks:
    if tol < _PUSHES_WIN_FROM:
        return algorithm_one(system, request, tol=tol)
    return within_budget(
        request.plan, request.net.n_nodes, lambda purse: pick_with(system, request, purse, tol)
    )


def pick_with(system: System, request: Request, purse: Purse, tol: float) -> Picks:
    """One greedy run by pushes."""
    tol *= min(1, (request.net.n_arcs + 1) / _ARCS_FOR_FULL_TOLERANCE)
    with task("Choosing seeds", request.plan.k) as progress:
        return run_jobs([partial(_greedy, system, request, purse, tol)], progress)[0]


def _new_state(system: System, tol: float) -> State:
    n = len(system.damping)
    # Large allocations get huge pages; a dozen smaller ones would spend longer in page faults.
    damping, unreached, reach, estimate, other_estimate = np.zeros((5, n))
    returned, trust = np.zeros((2, n), np.float32)
    cells = np.zeros((4, n), CELL)
    residuals, quanta = cells["residual"], cells["quantum"]
    touched, other_touched = np.empty((2, n + 1), np.uint32)
    damping[:] = system.damping
    # What is left unpushed would have travelled about 1 / leak steps, so the quanta shrink with it.
    leak = min(1 - float(damping.max()), _LARGEST_LEAK)
    # With a head start, the errors of those further steps partly cancel.
    even_leak = math.sqrt(leak * _LARGEST_LEAK)
    quanta[0][:] = _INFLUENCE_QUANTUM * tol * even_leak
    for quantum, arcs, share in (
        (quanta[2], system.outgoing, _AHEAD_QUANTUM),
        (quanta[3], system.incoming, _BEHIND_QUANTUM),
    ):
        np.maximum(arcs.degree(), 1, out=quantum, casting="unsafe")
        quantum *= share * tol * leak
    return State(
        damping,
        unreached,
        reach,
        returned,
        trust,
        evaluated=np.zeros(n, bool),
        influence=Pusher(system.outgoing, residuals[0], quanta[0], estimate, touched, STRIDES[0]),
        loss=Pusher(system.incoming, residuals[1], quanta[1], other_estimate, other_touched, STRIDES[1]),
        ahead=Pusher(system.outgoing, residuals[2], quanta[2], estimate, touched, 0),
        behind=Pusher(system.incoming, residuals[3], quanta[3], other_estimate, other_touched, 0),
        queue=new_queue(n),
        trust_when_fresh=_TRUST * tol,
        loss_share=_LOSS_QUANTUM * tol * even_leak,
    )


def _coarsening(reach: np.ndarray, plan: Plan) -> float:
    """Seeds that each reach thousands of nodes average their errors over all of them."""
    if plan.costs is not None or reach.max() <= _WIDE_REACH:
        return 1.0
    reach = reach[plan.candidates]
    wide = reach[reach > _WIDE_REACH]
    if len(wide) < plan.k:
        return 1.0
    return min(math.sqrt(np.partition(wide, -plan.k)[-plan.k] / _WIDE_REACH), _MOST_COARSENING)


def _greedy(system: System, request: Request, purse: Purse, tol: float, signal: Signal) -> Picks:
    net, plan, state = request.net, request.plan, _new_state(system, tol)
    system, unreached, reach = system._replace(damping=state.damping), state.unreached, state.reach
    unit = 1.0 if request.values is None else float(request.values.max())  # keeps quanta within float32
    unreached[:] = 1 if request.values is None else request.values / unit
    worth = unreached.sum()
    np.add(system.outgoing.matrix() @ unreached, unreached * request.lam, out=reach)
    prime(state.influence)

    seeds, gains = np.zeros(plan.k, np.int64), np.zeros(plan.k)
    seeds[: len(plan.include)] = plan.include
    candidates, count, unfinished, loss_share = plan.candidates, 0, True, state.loss_share
    while unfinished:
        inflow = None if count else net._inflow
        improve_adjoint(
            system, unreached, reach, _SOLVE * tol, signal, undirected=not net.directed, inflow=inflow
        )
        np.maximum(reach, 0, out=reach)
        state = state._replace(loss_share=loss_share * _coarsening(reach, plan))
        np.multiply(reach, state.loss_share, out=state.loss.quantum, casting="unsafe")
        prime(state.loss)
        if count:
            candidates = candidates[state.damping[candidates] > 0]
        ranking = Ranking(np.empty(len(candidates)), candidates.astype(np.uint32))
        count, unfinished = pick_seeds(state, ranking, purse, len(plan.include), seeds, gains, count, signal)

    # The gains share a small bias, from what the pushes left out. The influence that the seeds
    # really pushed is nearly free of it, so they are scaled to add up to that.
    spread = worth - unreached.sum() + influence_in_transit(state)
    if 0 < spread < math.inf and gains.any():
        gains *= spread / gains.sum()
    if purse.budget < math.inf:  # spend nothing on a gain that is only the pushes' error
        negligible = tol * (1 if request.values is None else request.values[request.values > 0].min() / unit)
        while count > len(plan.include) and gains[count - 1] <= negligible:
            count -= 1
    return Picks(seeds[:count], gains[:count] * unit, np.flatnonzero(state.evaluated))


METHOD = Method(
    "circuit",
    "Circuit",
    pick,
    "model spread",
    PLANNING,
    {"tol": partial(checks.positive_number, below=1)},
    uses_lam=True,
)
