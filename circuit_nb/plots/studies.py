"""Figures of the λ sweep, the bound and an explanation."""

import plotly.graph_objects as go

from ..results import BoundCheck, Explanation, LambdaSweep
from ..results.base import Z_95
from .caption import count, damping, network_name, planning, sampling
from .style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    VERMILLION,
    captioned,
    log_axis,
    looks,
    new_figure,
    require,
    spread_title,
    translucent,
)
from .text import as_text

_PAPER_RANGE = (0.1, 0.4)


def _network(result: LambdaSweep | BoundCheck | Explanation) -> str:
    return network_name(result.network.name, result.network.probabilities)


def lambda_sweep(result: LambdaSweep) -> go.Figure:
    """Effectiveness with its 95% band, and time, against λ. The paper's range for λ is shaded."""
    frame, reference = require(result, LambdaSweep, "cn.sweep_lambda").to_frame(), result.reference
    styles = looks([result.parameters["method"], *result.parameters["baselines"]])
    look, lams = styles[result.parameters["method"]], frame["lam"].tolist()
    figure = new_figure(height=520).set_subplots(
        2, 1, shared_xaxes=True, row_heights=[0.64, 0.36], vertical_spacing=0.06
    )
    whole = reference.spread if reference else 1.0
    low, high = (
        (frame["effectiveness"] + sign * Z_95 * frame["stderr"].fillna(0) / whole).tolist()
        for sign in (-1, 1)
    )
    style = {"mode": "lines+markers", "line_color": look.colour, "marker": {"symbol": look.symbol, "size": 8}}
    figure.add_scatter(
        x=lams + lams[::-1],
        y=high + low[::-1],
        mode="none",
        fill="toself",
        fillcolor=translucent(look.colour, 0.2),
        hoverinfo="skip",
        showlegend=False,
    )
    figure.add_scatter(
        x=lams,
        y=frame["effectiveness"].tolist(),
        name=look.label,
        customdata=frame["spread"].tolist(),
        hovertemplate="λ = %{x}: %{y:.4f}, a spread of %{customdata:,.1f}<extra></extra>",
        **style,
    )
    near = frame[frame["near_best"].astype(bool)]
    figure.add_scatter(
        x=near["lam"].tolist(),
        y=near["effectiveness"].tolist(),
        mode="markers",
        marker={"symbol": "circle-open", "size": 16, "color": look.colour},
        name="Best λ, within the noise",
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=lams,
        y=frame["seconds"].tolist(),
        name="Time",
        showlegend=False,
        hovertemplate="λ = %{x}: %{y:.3g} s<extra></extra>",
        row=2,
        col=1,
        **style,
    )
    for rival in result.baselines:
        if rival is reference or rival is result.best_baseline:
            own = styles[rival.method]
            figure.add_scatter(
                x=[min(result.parameters["lams"]), max(result.parameters["lams"])],
                y=[rival.spread / whole] * 2,
                mode="lines",
                line={"color": own.colour, "dash": "dash"},
                name=own.label + " (best heuristic)" * (rival is result.best_baseline),
                hoverinfo="skip",
            )
    for axis in ("y", "y2"):
        figure.add_shape(
            type="rect",
            xref=axis.replace("y", "x"),
            yref=f"{axis} domain",
            x0=_PAPER_RANGE[0],
            x1=_PAPER_RANGE[1],
            y0=0,
            y1=1,
            fillcolor=translucent(GREY, 0.14),
            line_width=0,
            layer="below",
            name="The paper's range",
            showlegend=axis == "y",
        )
    over = styles[reference.method].label if reference and reference in result.baselines else "the best λ"
    figure.update_yaxes(title_text=f"Effectiveness<br>(spread over {over}'s)", row=1)
    figure.update_yaxes(log_axis("Time (s)", frame["seconds"]), row=2)
    figure.update_xaxes(title_text="Damping λ", row=2)
    return captioned(figure, _network(result), f"K = {result.parameters['k']}", sampling(result.parameters))


def bound(result: BoundCheck) -> go.Figure:
    """Importance and its upper bound for the nodes of highest degree, with their degree below."""
    frame = require(result, BoundCheck, "cn.check_bound").to_frame()
    figure = new_figure(height=440).set_subplots(
        2, 1, shared_xaxes=True, row_heights=[0.68, 0.32], vertical_spacing=0.06
    )
    # The bound's line is the wider, since importance often lies right on top of it.
    for column, name, colour, dash, row in (
        ("bound", "Upper bound", BLUE, "dash", 1),
        ("importance", "Importance", VERMILLION, "solid", 1),
        ("degree", "Out-degree", GREEN, "solid", 2),
    ):
        figure.add_scatter(
            x=frame["rank"].tolist(),
            y=frame[column].tolist(),
            name=name,
            mode="lines+markers" if len(frame) <= 30 else "lines",
            line={"color": colour, "dash": dash, "width": 4 if column == "bound" else 2},
            text=[as_text(node) for node in result.nodes],
            hovertemplate="%{text}: %{y:,.4~g}",
            row=row,
            col=1,
        )
    figure.update_yaxes(title_text="Total influence (nodes)", rangemode="tozero", row=1)
    figure.update_yaxes(title_text="Out-degree (arcs)", rangemode="tozero", row=2)
    figure.update_xaxes(title_text="Node, ranked by out-degree", row=2)
    return captioned(figure, _network(result), f"top {len(frame):,}", damping(result.parameters["lam"]))


def explanation(result: Explanation) -> go.Figure:
    """For each seed: its reach alone, its gain after the earlier seeds, and what is lost without it."""
    frame = require(result, Explanation, "cn.explain").to_frame()
    names, places = [as_text(seed) for seed in result.seeds], list(range(len(frame)))
    figure = new_figure(height=max(260, 130 + 28 * len(frame)), barmode="overlay")
    # Each is at most the one before, so the bars nest.
    for column, name, colour, width in (
        ("alone", "Alone", translucent(GREY, 0.4), 0.8),
        ("gain", "Gain after earlier seeds", BLUE, 0.5),
        ("lost_without", "Lost without it", ORANGE, 0.22),
    ):
        figure.add_bar(
            x=frame[column].tolist(),
            y=places,
            orientation="h",
            width=width,
            name=name,
            marker={"color": colour, "line_width": 0},
            customdata=[
                [seed, as_text(whom or "no one")]
                for seed, whom in zip(names, frame["reaches_most"], strict=True)
            ],
            hovertemplate="%{customdata[0]}: %{x:,.2f}<br>reaches most: %{customdata[1]}",
        )
    figure.update_yaxes(
        title_text="Seed, in order", tickvals=places, ticktext=names, autorange="reversed", showgrid=False
    )
    figure.update_xaxes(title_text=spread_title(result.parameters["values"] is not None))
    settings = result.parameters
    return captioned(
        figure, _network(result), count(len(frame), "seed"), *planning(settings), sampling(settings)
    )
