"""Reading networks: one file a format, and the catalogue of named networks."""

from .catalogue import datasets
from .loading import load
from .options import FORMATS

__all__ = ["FORMATS", "datasets", "load"]
