"""`circuit-paper`: Algorithm 1 of the paper, with one whole solve for each node that it evaluates."""

import numpy as np

from .. import checks
from ..choice.greedy import Picks, Purse, lazy_greedy, within_budget
from ..model import circuit_system, influence_vector
from ..solver import System, lanes, solve
from ..solver.system import TOLERANCE, columns_as_rows
from .contract import PLANNING, Method, Request

_SOLVES_PER_SEED = 8
_SECONDS_PER_ARC = 2e-9


def pick(request: Request, *, sweeps: int = 10) -> Picks:
    """Each influence vector is what `sweeps` Gauss–Seidel sweeps from zero give."""
    return algorithm_one(circuit_system(request.net, request.lam), request, sweeps=sweeps)


def algorithm_one(
    system: System, request: Request, *, sweeps: int | None = None, tol: float = TOLERANCE
) -> Picks:
    """With `sweeps`, as printed. Without, solved to `tol`, for a block of leaders at a time."""
    bounds = solve(system, request.worth(), adjoint=True, tol=tol) / system.damping  # (1 + λ) 𝒫

    def greedy(purse: Purse) -> Picks:
        rest, unreached = system.without(np.empty(0, np.int64)), request.worth()  # Γ without S, and 1 − F_S
        leader: tuple[float, int, np.ndarray] | None = None  # this round's 𝔉_max, s, and its influence

        def influences(nodes: np.ndarray) -> np.ndarray:
            if sweeps is not None:
                return np.array([influence_vector(rest, node, sweeps) for node in nodes])
            rows = columns_as_rows(rest, nodes, tol)
            return rows / rows[np.arange(len(nodes)), nodes][:, None]

        def update_increment(nodes: np.ndarray) -> np.ndarray:
            nonlocal leader
            rows = influences(nodes)
            gains = (rows * unreached).sum(axis=1)
            for node, row, key in zip(nodes, rows, gains / purse.divisor[nodes], strict=True):
                if leader is None or key > leader[0]:
                    leader = key, node, row
            return gains

        def add(seed: int) -> None:
            nonlocal leader
            influence = leader[2] if leader and leader[1] == seed else influences(np.array([seed]))[0]
            unreached[:] *= np.maximum(1 - influence, 0)
            rest.damping[seed], leader = 0, None

        return lazy_greedy(
            request.plan, purse, bounds, update_increment, add, 1 if sweeps else 2 * lanes.WIDTH
        )

    return within_budget(request.plan, request.net.n_nodes, greedy)


def _forecast(request: Request, *, sweeps: int) -> float:
    work = request.net.n_arcs + 4 * request.net.n_nodes
    return request.plan.likely_size() * _SOLVES_PER_SEED * sweeps * work * _SECONDS_PER_ARC


METHOD = Method(
    "circuit-paper",
    "Circuit as printed",
    pick,
    "model spread",
    PLANNING,
    {"sweeps": checks.whole_number},
    uses_lam=True,
    forecast=_forecast,
)
