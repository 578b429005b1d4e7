"""plotly.js on its way to the browser."""

import gzip

import anywidget
import traitlets
from plotly.offline import get_plotlyjs

from .basics import static


class PlotlyScript(anywidget.AnyWidget):
    """plotly.js, compressed. It is widget state, so it arrives after a page reload and from a busy kernel."""

    _esm = static("library.js", "script.js")
    script = traitlets.Bytes().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(script=gzip.compress(get_plotlyjs().encode(), compresslevel=2))
