"""The figure of a fit."""

import plotly.graph_objects as go

from ..results.fit import Fit
from .style import BLUE, GREY, VERMILLION, captioned, new_figure, require, translucent

_MOST_MARKERS = 40


def adoption(result: Fit) -> go.Figure:
    """Observed and fitted adoptions in each period, and those expected without any tie.

    Every period has a rate of its own, so the fitted line lies near the bars by construction. The gap
    between the two lines is what the ties explain.
    """
    frame = require(result, Fit, "cn.fit").by_period
    periods = frame.index.tolist()
    figure = new_figure(height=400, hovermode="x unified")
    figure.add_bar(
        x=periods,
        y=frame["observed"].tolist(),
        name="Observed",
        marker={"color": translucent(GREY, 0.4), "line_width": 0},
    )
    for column, name, colour, dash in (
        ("fitted", "Fitted", VERMILLION, "solid"),
        ("unprompted", "Fitted, unprompted only", BLUE, "dash"),
    ):
        figure.add_scatter(
            x=periods,
            y=frame[column].tolist(),
            name=name,
            mode="lines+markers" if len(frame) <= _MOST_MARKERS else "lines",
            line={"color": colour, "dash": dash},
            hovertemplate="%{y:,.1f}",
        )
    figure.update_xaxes(title_text=result._unit().capitalize(), showgrid=False)
    if isinstance(periods[0], int):  # plotly would tick a short axis at halves
        figure.update_xaxes(tickformat="d", dtick=1 if periods[-1] - periods[0] < 12 else None)
    figure.update_yaxes(title_text="New adopters (nodes)", rangemode="tozero")
    return captioned(
        figure, result.network.name, f"strength {result.strength:.3g}", f"dilution {result.dilution:.2g}"
    )
