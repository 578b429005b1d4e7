"""Whom to block, so that what spreads from some sources reaches the fewest."""

from .choice import block

__all__ = ["block"]
