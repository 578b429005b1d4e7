"""plotly.js on its way to the browser. This module must stay quick to import."""

import gzip

import anywidget
import traitlets
from IPython import get_ipython
from plotly.offline import get_plotlyjs

from .basics import shared, static


class PlotlyScript(anywidget.AnyWidget):
    """plotly.js, compressed. It is widget state, so it arrives after a page reload and from a busy kernel."""

    _esm = static("library.js", "script.js")
    script = traitlets.Bytes().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(script=gzip.compress(get_plotlyjs().encode(), compresslevel=2))


def send_if_in_kernel() -> None:
    if getattr(get_ipython(), "kernel", None) is not None:
        shared(PlotlyScript)
