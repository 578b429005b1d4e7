"""The widgets. Each panel stands alone, and `Workbench` shows them all in tabs.

A panel's settings are its attributes, named as in the functions that it calls:

    panel = cn.panels.Compare("karate-club", k=3)
    panel.lam = 0.1
    panel.run().wait()
"""

# ruff: noqa: E402
from .parts import plotly_script as _plotly_script

# The browser takes a second to start plotly, and the imports below take another. So they run side by side.
_plotly_script.send_if_in_kernel()

from .bound import Bound
from .compare import Compare, Runtime
from .data import Data
from .explain import Explain
from .explore import Explore
from .tune import TuneLambda
from .workbench import Workbench

__all__ = ["Bound", "Compare", "Data", "Explain", "Explore", "Runtime", "TuneLambda", "Workbench"]
