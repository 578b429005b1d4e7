"""Γᵀ y = w, with a bound on the error of every gain (docs/fast-circuit.md, step 2)."""

import math

import numpy as np

from ..runtime.jit import Signal, leaf
from .sweeps import told_to_stop
from .system import MOST_SWEEPS, System, not_converged


@leaf
def first_guess(system: System, inflow: np.ndarray, w: np.ndarray, y: np.ndarray) -> None:
    """Fill in a y that grows with the out-degree and has the right total, which is the slowest to find.

    Summing the equations gives Σ (1 + λ − θ) y = Σ w, for the `inflow` θ. No node may be removed.
    """
    start = system.outgoing.start
    supply = leak = 0.0
    for i in range(len(y)):
        y[i] = w[i] * (1 + start[i + 1] - start[i])
        supply += w[i]
        leak += (1 / system.damping[i] - min(inflow[i], 1.0)) * y[i]
    for i in range(len(y)):
        y[i] *= supply / leak


@leaf
def _complete_residual(damping: np.ndarray, w: np.ndarray, y: np.ndarray, product: np.ndarray) -> None:
    """Turn the product T y into the residual w − Γᵀ y."""
    for i in range(len(y)):
        product[i] = product[i] + w[i] - y[i] / damping[i] if damping[i] > 0 else 0.0


@leaf
def _push_in_order(
    system: System,
    w: np.ndarray,
    y: np.ndarray,
    residual: np.ndarray,
    share: float,
    slack: float,
    relaxation: float,
    signal: Signal,
) -> bool:
    """Push each residual that is above share × w + slack, and tell whether there was one.

    This is a Gauss–Seidel sweep that skips what is good enough, and keeps residual = w − Γᵀ y.
    """
    (start, neighbour, probability), damping = system.incoming, system.damping
    found = False
    for row in range(len(y)):
        if told_to_stop(row, signal):
            return False
        i = np.uint64(row)  # unsigned, which spares numba's check for a negative index
        if abs(residual[i]) > share * w[i] + slack and damping[i] > 0:
            found = True
            pushed = relaxation * residual[i]
            residual[i] -= pushed
            amount = pushed * damping[i]
            y[i] += amount
            for arc in range(start[i], start[np.uint64(row + 1)]):
                residual[neighbour[arc]] += amount * probability[arc]
    return found


def improve_adjoint(
    system: System,
    w: np.ndarray,
    y: np.ndarray,
    tol: float,
    floor: float,
    signal: Signal,
    *,
    undirected: bool,
) -> None:
    """Improve the guess `y` in place, until no gain is off by more than tol × (that gain + floor).

    A residual r moves the gain of s by Σ f[s→j] r_j, where 0 ≤ f ≤ 1 and the gain is Σ f[s→j] w_j.
    So it is enough that |r_j| ≤ tol × (w_j + floor / n) at every node, whatever the network's shape.
    """
    # An undirected network's system is similar to a positive definite one, so any factor below 2 is safe.
    # This one is Young's, the best if each step keeps that share of the influence.
    kept = float(system.damping.mean())
    relaxation = 2 / (1 + math.sqrt(1 - kept**2)) if undirected else 1.0
    residual = system.outgoing.matrix() @ y
    _complete_residual(system.damping, w, y, residual)
    for _ in range(MOST_SWEEPS):
        if not _push_in_order(system, w, y, residual, tol, tol * floor / len(y), relaxation, signal):
            return
    raise not_converged()
