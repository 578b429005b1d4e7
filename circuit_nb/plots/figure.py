"""The figure that `cn.plots` returns: plotly's own, which also shows in a notebook converted to HTML."""

import base64
import gzip
import os
import sys
import uuid
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio

from .caption import caption_of, file_name

_MIME = "application/vnd.plotly.v1+json"
# `define` is hidden from the script, or it would register with nbconvert's require.js and return nothing.
_LIBRARY = """<script>
window.circuitNbPlotly ??= (async () => {
  const bytes = Uint8Array.from(atob("%s"), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const module = { exports: {} };
  new Function("module", "exports", "define", await new Response(unpacked).text())(module, module.exports);
  return module.exports;
})();
</script>"""
_DRAWING = """<div id="%(id)s"></div><script>
window.circuitNbPlotly.then((Plotly) => {
  const figure = %(figure)s;
  if (!document.createElement("canvas").getContext("webgl")) {
    for (const trace of figure.data) trace.type = trace.type?.replace("scattergl", "scatter");
  }
  Plotly.newPlot("%(id)s", figure);
});
</script>"""


class Figure(go.Figure):
    """A plotly figure whose download is named after its caption.

    Plotly's own output is drawn by an extension of JupyterLab, so nbconvert drops it. When a program runs
    the notebook, the output therefore has HTML too, and the first such figure carries plotly.js.
    """

    _library_sent = False

    def show(self, *args: Any, **kwargs: Any) -> None:
        request = _cell_request()
        if request is None or args or "renderer" in kwargs:
            return super().show(*args, **kwargs)
        name = file_name(caption_of(self)) or "figure"
        kwargs.setdefault("config", {"toImageButtonOptions": {"filename": name}})
        needs_extension = pio.renderers.default in ("plotly_mimetype", "jupyterlab", "vscode")
        by_a_program = request.get("allow_stdin") is False  # an editor offers to answer input()
        if needs_extension and by_a_program and not os.environ.get("PLOTLY_RENDERER"):
            return self._show_with_html(kwargs["config"])
        return super().show(**kwargs)

    def _ipython_display_(self) -> None:
        if pio.renderers.render_on_display and pio.renderers.default:
            self.show()
        else:
            print(repr(self))

    def _show_with_html(self, config: dict[str, Any]) -> None:
        from IPython.display import display
        from plotly.io.json import from_json_plotly, to_json_plotly
        from plotly.offline import get_plotlyjs

        # to_json_plotly escapes "<", so no name can end the script.
        text = to_json_plotly(self.to_dict() | {"config": {"responsive": True} | config})
        html = _DRAWING % {"id": f"figure-{uuid.uuid4().hex}", "figure": text}
        if not Figure._library_sent:
            html = _LIBRARY % base64.b64encode(gzip.compress(get_plotlyjs().encode(), 6)).decode() + html
            Figure._library_sent = True
        display({_MIME: from_json_plotly(text), "text/html": html}, raw=True)


def _cell_request() -> dict[str, Any] | None:
    """The message that asked for the running cell; None outside a kernel."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    if kernel is None or not hasattr(kernel, "get_parent"):
        return None
    return kernel.get_parent().get("content", {})
