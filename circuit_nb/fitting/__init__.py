"""Fitting the probabilities to records of adoption."""

from .estimation import fit

__all__ = ["fit"]
