"""Γᵀ y = rhs to a loose tolerance, in as few sweeps as possible."""

import math

import numpy as np

from ..runtime.jit import Signal, leaf
from .sweeps import sweep
from .system import MOST_SWEEPS, System, not_converged

_BALANCED_SWEEPS = 8


@leaf
def _balance(damping: np.ndarray, inflow: np.ndarray, supply: float, y: np.ndarray) -> None:
    leak = 0.0
    for i in range(len(y)):
        leak += (1 / damping[i] - min(inflow[i], 1.0)) * y[i]
    if leak > 0:
        scale = supply / leak
        for i in range(len(y)):
            y[i] *= scale


def improve_adjoint(
    system: System,
    rhs: np.ndarray,
    y: np.ndarray,
    tol: float,
    signal: Signal,
    *,
    undirected: bool,
    inflow: np.ndarray | None = None,
) -> None:
    """Improve the guess `y` in place.

    An undirected network's system is similar to a positive definite one, so over-relaxation is safe.

    With no node removed, pass the `inflow` θ. Summing the equations gives Σ (1 + λ − θ) y = Σ rhs, and
    scaling y to meet this takes out the error that sweeps shrink most slowly. Only the first sweeps
    are scaled, so convergence stays certain.
    """
    contraction = float(system.damping.max())
    relaxation = 2 / (1 + math.sqrt(1 - contraction**2)) if undirected else 1.0
    limit, supply = max(tol * (1 - contraction), 1e-14), float(rhs.sum())
    if supply == 0:  # a relative change never settles on the way to 0
        y[:] = 0
    for done in range(MOST_SWEEPS):
        if inflow is not None and done < _BALANCED_SWEEPS:
            _balance(system.damping, inflow, supply, y)
        change, norm = sweep(system.outgoing, system.damping, rhs, y, relaxation, signal)
        if change <= limit * norm:
            return
    raise not_converged()
