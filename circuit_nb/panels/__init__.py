"""The widgets. Each panel stands alone, and `Workbench` shows them all in tabs.

A panel's settings are its attributes, named as in the functions that it calls:

    panel = cn.panels.Compare("karate-club", k=3)
    panel.lam = 0.1
    panel.run().wait()
"""

from .block import Block
from .bound import Bound
from .compare import Compare, Runtime
from .data import Data
from .explain import Explain
from .explore import Explore
from .plan import Plan
from .tune import TuneLambda
from .workbench import Workbench

__all__ = [
    "Block",
    "Bound",
    "Compare",
    "Data",
    "Explain",
    "Explore",
    "Plan",
    "Runtime",
    "TuneLambda",
    "Workbench",
]
