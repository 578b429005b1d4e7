"""The paper's three experiments, and the explanation and stress test of a selection."""

from ..results import read_result
from .bound_check import check_bound
from .comparison import DEFAULT_METHODS, compare
from .explanation import explain
from .lambda_sweep import DEFAULT_BASELINES, DEFAULT_LAMS, sweep_lambda
from .stress import stress_test

__all__ = [
    "DEFAULT_BASELINES",
    "DEFAULT_LAMS",
    "DEFAULT_METHODS",
    "check_bound",
    "compare",
    "explain",
    "read_result",
    "stress_test",
    "sweep_lambda",
]
