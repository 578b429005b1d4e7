"""Random cascades: simulation, reverse-reachable sets and certificates."""

from .certificate import certify
from .simulation import simulate
from .trace import sample_cascade

__all__ = ["certify", "sample_cascade", "simulate"]
