"""Networks: immutable CSR arrays, their labels, and the probability models."""

from .arcs import Arcs
from .build import Ties, build_network
from .network import Network, Report, require_network

__all__ = ["Arcs", "Network", "Report", "Ties", "build_network", "require_network"]
