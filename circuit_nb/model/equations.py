"""From a network and λ to the solver's system."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..network import Network
from ..network.inflow import capped_arcs
from ..network.lookup import PerNode, numbers_of
from ..solver import System, solve

Lam: TypeAlias = float | PerNode
DEFAULT_LAM = 0.25


def checked_lam(net: Network, lam: Lam) -> float | np.ndarray:
    """λ as one number, or as a number for each node."""
    checked: float | np.ndarray
    if isinstance(lam, str | Mapping | pd.Series):
        checked = numbers_of(net, lam, "lam", allow_zero=False)
    else:
        checked = checks.positive_number("lam (λ)", lam)
    if 1 + np.min(checked) == 1:
        raise InputError("lam (λ) is too small to be told from 0. The paper's values lie from 0.05 to 1.")
    return checked


def circuit_system(net: Network, lam: float | np.ndarray) -> System:
    outgoing, incoming = capped_arcs(
        net,
        "That breaks the paper's Assumption 1, so the circuit scales them down to 1; simulation keeps the "
        "true ones. Circuit's seeds may fall short here: try method='opim' or 'circuit-refined'.",
    )
    return System(outgoing, incoming, np.full(net.n_nodes, 1 / (1 + lam)))


def influence_vector(system: System, source: int, sweeps: int | None = None) -> np.ndarray:
    """f[source → ·]: the source's column of Γ⁻¹ over its diagonal entry."""
    unit = np.zeros(len(system.damping))
    unit[source] = 1
    column = solve(system, unit, sweeps=sweeps)
    return column / column[source]
