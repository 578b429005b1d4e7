"""Reading networks: one file a format, and the catalogue of named networks."""

from .catalogue import datasets
from .loading import load

__all__ = ["datasets", "load"]
