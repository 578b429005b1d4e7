"""The network before and after blocking."""

import numpy as np
import pandas as pd

from ..network import Network
from ..network.lookup import indices_of
from ..results import Blocking
from .network_drawing import Extent, activation_spec
from .style import BLUE, Spec
from .text import as_text


def risk_specs(net: Network, result: Blocking, extent: Extent) -> dict[str, Spec]:
    """Two pictures on one scale, coloured by the chance of being reached. The second has the blocks."""
    sources = indices_of(net, result.sources or [], "sources")
    # From a random source every chance is small, and a scale up to 1 would show none of them.
    hottest = None if len(sources) else float(result.risk_before.max()) or None

    def picture(risk: pd.Series, title: str) -> Spec:
        return activation_spec(net, sources, risk, extent, title=title, role="source", hottest=hottest)

    before, after = picture(result.risk_before, "Risk before"), picture(result.risk_after, "Risk after")
    after["data"].append(_crosses(net, result, after))
    return {"before": before, "after": after}


def _crosses(net: Network, result: Blocking, spec: Spec) -> Spec:
    dots = next(trace for trace in spec["data"] if trace["name"] == "nodes")
    drawn = np.array(dots["ids"], int)
    places = np.flatnonzero(np.isin(drawn, indices_of(net, result.blocked, "blocked")))
    return {
        "type": dots["type"],
        "name": "blocked",
        "mode": "markers",
        "ids": drawn[places].astype(str).tolist(),
        "x": dots["x"][places],
        "y": dots["y"][places],
        "hovertext": [f"<b>{as_text(net.nodes[node])}</b> (blocked)" for node in drawn[places].tolist()],
        "hoverinfo": "text",
        "showlegend": False,
        "marker": {
            "symbol": "x",
            "size": 15 if len(places) <= 20 else 10,
            "color": BLUE,
            "opacity": 1,
            "line": {"color": "white", "width": 1},
        },
    }
