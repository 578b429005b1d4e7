"""Blocking by the circuit: a blocked node is a grounded one.

With the sources held at 1, let x be the potentials, and let y solve Γᵀ y = worth without the sources and
the blocked nodes. Grounding v then lowers the total by x_v y_v / P[v, v].
"""

import math

import numpy as np

from ..model.equations import circuit_system
from ..solver import solve
from .problem import Problem

LAM = 0.1
_TOLERANCE = 1e-3


class Grounding:
    """With `sweeps`, each solve stops after that many."""

    def __init__(self, problem: Problem, lam: float | np.ndarray, sweeps: int | None = None) -> None:
        system = circuit_system(problem.net, lam)
        forward = system.outgoing.matrix()
        if problem.sources is None:
            self._injection = 1 / (system.damping * problem.net.n_nodes)
        else:
            self._injection = np.asarray(forward[problem.sources].sum(axis=0)).ravel()
            system = system.without(problem.sources)
        self._problem, self._system, self._sweeps = problem, system, sweeps
        self._round_trips = forward.multiply(system.incoming.matrix())
        self._unblocked: np.ndarray | None = None

    def gains(self, blocked: list[int]) -> np.ndarray:
        """P[v, v] counts only the walks that return to v from a neighbour, so two solves rank every node."""
        if not blocked and self._unblocked is not None:
            return self._unblocked
        system = self._system.without(np.array(blocked, np.int64))
        potential = solve(system, self._injection, tol=_TOLERANCE, sweeps=self._sweeps)
        onward = solve(system, self._problem.worth, adjoint=True, tol=_TOLERANCE, sweeps=self._sweeps)
        damping = system.damping
        returning = damping * (self._round_trips @ damping)
        gains = potential * onward * (1 - returning) / np.where(damping > 0, damping, 1)
        if not blocked:
            self._unblocked = gains
        return gains

    def greedy(self, divisor: np.ndarray, most_solves: float = math.inf) -> tuple[list[int], float]:
        """The blocks and the sum of their gains. Gains can rise, so each round solves anew if it may."""
        problem, total = self._problem, 0.0
        between, gains = max(1, math.ceil(problem.k / most_solves)), self.gains([])

        def choose(among: np.ndarray, blocked: list[int]) -> int | None:
            nonlocal gains, total
            if blocked and len(blocked) % between == 0:
                gains = self.gains(blocked)
            node = int(among[np.argmax(gains[among] / divisor[among])])
            total += gains[node]
            return node if gains[node] > 0 else None

        return problem.extended([], np.flatnonzero(gains > 0), choose), total


def by_circuit(problem: Problem, *, lam: float | np.ndarray = LAM) -> list[int]:
    circuit = Grounding(problem, lam)
    return max((circuit.greedy(divisor) for divisor in problem.divisors()), key=lambda each: each[1])[0]
