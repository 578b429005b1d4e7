import ipywidgets as ipw
import plotly.graph_objects as go
import pytest

from circuit_nb.panels.base import Configurable


@pytest.fixture(autouse=True)
def close_panels(monkeypatch):
    """Stop whatever a test left running, and open no browser for a figure."""
    monkeypatch.setattr(go.Figure, "show", lambda _: None)
    made = []
    ipw.Widget.on_widget_constructed(made.append)
    yield
    ipw.Widget.on_widget_constructed(None)
    for widget in made:
        if isinstance(widget, Configurable):
            widget.close()
