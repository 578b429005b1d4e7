"""Seed-selection methods: one file each, behind the contract in `contract`."""

from .selection import METHODS, select

__all__ = ["METHODS", "select"]
