"""The paper's quantities, by label."""

from .circuit_model import CircuitModel
from .electrical import ElectricalCircuit
from .equations import DEFAULT_LAM, Lam, checked_lam, circuit_system, influence_vector

__all__ = [
    "DEFAULT_LAM",
    "CircuitModel",
    "ElectricalCircuit",
    "Lam",
    "checked_lam",
    "circuit_system",
    "influence_vector",
]
