"""Results as plotly figures. The names in `__all__` are public; the submodules are not."""

from .blocking import blocking
from .circuit_drawing import circuit
from .comparison import runtime, spread, tradeoff
from .degree_distribution import degrees
from .fit import adoption
from .groups import fairness
from .network_drawing import network
from .studies import bound, explanation
from .sweep import lambda_sweep

__all__ = [
    "adoption",
    "blocking",
    "bound",
    "circuit",
    "degrees",
    "explanation",
    "fairness",
    "lambda_sweep",
    "network",
    "runtime",
    "spread",
    "tradeoff",
]
