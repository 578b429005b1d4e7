"""Using a panel's controls from a test, as the browser would."""

import threading

import ipywidgets as ipw
import numpy as np

import circuit_nb as cn
from circuit_nb.panels.panel import Panel

PATIENCE = 300
FOR_EVER = 2_000_000_000  # runs that no test outlasts
AWKWARD_NAMES = ["<img src=x onerror=alert(1)>", "=1+1", 'it\'s "so"\nimport os', "$x^2$", "</script>", "R&D"]


def parts(widget):
    if isinstance(widget, Panel) and widget.comm is not None:
        with widget._store.lock:
            widget._build()
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def controls(panel, words):
    return [p for p in parts(panel) if words in (getattr(p, "description", None), getattr(p, "label", None))]


def control(panel, words):
    return controls(panel, words)[0]


def send(widget, content, *buffers):
    widget._handle_custom_msg(content, list(buffers))


def upload(widget, name, data):
    send(widget, {"transfer": name, "offset": 0, "name": name, "size": len(data)}, data)


def markup(panel):
    return "\n".join(part.value for part in parts(panel) if isinstance(part, ipw.HTML))


def until(panel, trait, condition):
    """Block until `condition()` holds, checking each time that the trait changes."""
    met = threading.Event()
    panel.observe(lambda _: condition() and met.set(), trait)
    assert condition() or met.wait(PATIENCE)


def rerun(code, **given):
    """The variables that the code under "Show code" leaves behind."""
    exec(code, given)
    return given


def colours(figure, net):
    """The number behind each node's colour, by label."""
    dots = next(trace for trace in figure.data if trace.name == "nodes")
    return {
        net.nodes[int(id)]: heat for id, heat in zip(dots.ids, np.asarray(dots.marker.color), strict=True)
    }


def awkward_network():
    import networkx as nx

    return cn.load(nx.relabel_nodes(nx.wheel_graph(6), dict(enumerate(AWKWARD_NAMES))))
