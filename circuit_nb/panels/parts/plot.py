"""A plotly figure in the browser, without FigureWidget's 5 MB for each."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import traitlets
from plotly.io.json import to_json_plotly

from ...plots.caption import caption_of, file_name
from ...plots.style import ON_DARK, Spec
from ...plots.text import as_text
from .basics import ScriptedWidget, module, shared
from .plotly_script import PlotlyScript


class Plot(ScriptedWidget):
    """One figure, in the colours of the page's theme, with buttons that save it."""

    _esm = module("library.js", "export.js", "plot.js")
    script_id = traitlets.Unicode().tag(sync=True)
    figure = traitlets.Unicode().tag(sync=True)  # as JSON; empty for none
    name = traitlets.Unicode().tag(sync=True)
    saved_as = traitlets.Dict().tag(sync=True)  # the caption and the name that a file gets
    on_dark = traitlets.Dict(ON_DARK).tag(sync=True)
    webgl = traitlets.Bool(True).tag(sync=True)  # a page that finds none says so

    def __init__(self, **traits: Any) -> None:
        super().__init__(script_id=shared(PlotlyScript).model_id, **traits)

    def show(self, figure: go.Figure | Spec | None, caption: str = "") -> None:
        """`caption` replaces the figure's own in the files that are saved."""
        with self.hold_sync():
            if figure is not None:
                caption = caption or caption_of(figure)
                self.saved_as = {"caption": as_text(caption), "name": f"{self.name}-{file_name(caption)}"}
            self.figure = "" if figure is None else to_json_plotly(figure)

    def on_click(self, action: Callable[[dict[str, Any]], None]) -> None:
        """Call `action` with the clicked point's `x` and `id`."""
        self.on_msg(lambda _, point, __: action(point))
