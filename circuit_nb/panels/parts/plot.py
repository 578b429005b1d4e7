"""A plotly figure in the browser, without FigureWidget's 5 MB for each."""

import gzip
from collections.abc import Callable
from typing import Any

import anywidget
import plotly.graph_objects as go
import traitlets
from plotly.offline import get_plotlyjs

from .basics import ScriptedWidget, module, shared, static


class PlotlyScript(anywidget.AnyWidget):
    """plotly.js, compressed. It is widget state, so it arrives after a page reload and from a busy kernel."""

    _esm = static("library.js", "script.js")
    script = traitlets.Bytes().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(script=gzip.compress(get_plotlyjs().encode(), compresslevel=2))


class Plot(ScriptedWidget):
    """One figure, in the colours of the page's theme, with buttons that save it."""

    _esm = module("library.js", "plot.js")
    script_id = traitlets.Unicode().tag(sync=True)
    figure = traitlets.Unicode().tag(sync=True)  # as JSON; empty for none
    name = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(script_id=shared(PlotlyScript).model_id, **traits)

    def show(self, figure: go.Figure | None) -> None:
        self.figure = "" if figure is None else figure.to_json()

    def on_click(self, action: Callable[[dict[str, Any]], None]) -> None:
        """Call `action` with the clicked point's `x` and `id`."""
        self.on_msg(lambda _, point, __: action(point))
