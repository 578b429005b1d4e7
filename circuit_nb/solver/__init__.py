"""The shared sparse solver: sweeps, pushes and stopping rules, on plain arrays."""

from .system import System, solve, solve_columns

__all__ = ["System", "solve", "solve_columns"]
