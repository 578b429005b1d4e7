"""Each method's share of the best spread, which parts curves that would lie on top of each other."""

import html
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy.optimize import isotonic_regression

from .style import GREY, Look, band, translucent
from .text import as_text, shortened

_LABEL_HEIGHT = 16  # pixels
_LONGEST_LABEL = 22
_NARROWEST = 0.02  # the least that the axis spans, so that a hair's breadth looks like one
_FAR_BEHIND = 0.5  # a method that ends below this share would flatten all the others


def draw_shares(
    figure: go.Figure, gaps: pd.DataFrame, styles: dict[str, Look], place: dict[str, int], height: int
) -> None:
    """One network's rows of `Comparison.gaps`, in a plot that is about `height` pixels high."""
    curves = dict(iter(gaps.dropna(subset="share").groupby("method", sort=False)))
    if not curves:
        return
    # The first methods are drawn last, so that nothing covers Circuit.
    for method, rows in reversed(curves.items()):
        look, k = styles[method], rows["k"].tolist()
        if rows["share_low"].notna().all():
            figure.add_trace(band(k, rows["share_low"], rows["share_high"], look), **place)
        line = go.Scatter(
            x=k,
            y=rows["share"].tolist(),
            name=look.label,
            mode="lines+markers",
            line={"color": look.colour, "dash": look.dash, "width": 2},
            marker={"symbol": look.symbol, "size": [0] * (len(k) - 1) + [9], "opacity": 1},
            text=[_interval(row) + f"<br>best: {styles[row.best].label}" for row in rows.itertuples()],
            hovertemplate="K = %{x}: %{y:.2%}%{text}",
        )
        line.marker.line.width = 1.5 * look.symbol.endswith("open")
        figure.add_trace(line, **place)

    low, high = _window(list(curves.values()))
    for method, rows in curves.items():
        _mark_below(figure, _exits(rows, low), styles[method], low + 0.02 * (high - low), place)
    longest = int(gaps["k"].max())
    reach = 0.02 * max(longest - 1, 1)
    figure.update_xaxes(range=[1 - reach, longest + reach], **place)
    figure.update_yaxes(range=[low, high], tickformat=".1~%", **place)
    ends = np.array([rows["share"].iloc[-1] for rows in curves.values()])
    pixels = (np.maximum(ends, low) - low) / (high - low) * height
    # Under a budget the lists differ in length, and a share at the end of one says nothing about the whole.
    level = all(len(rows) == longest for rows in curves.values())
    for method, end, at, moved in zip(curves, ends, pixels, _apart(pixels, height), strict=True):
        look = styles[method]
        text = _name(look) + (f" {end:.1%}" if level else "") + " ↓" * bool(end < low)
        figure.add_annotation(
            name="label",
            text=f'<span style="color:{look.colour}">■</span> {text}',
            font_size=12,
            x=longest + reach,
            y=max(end, low),
            ax=16,
            ay=at - moved,
            xanchor="left",
            arrowcolor=translucent(GREY, 0.7 * level),
            arrowwidth=1,
            **place,
        )


def _exits(rows: pd.DataFrame, low: float) -> pd.DataFrame:
    """The lowest row of each stretch of a line that lies below `low`."""
    below = rows["share"] < low
    return rows.loc[rows["share"][below].groupby((~below).cumsum()[below]).idxmin()]


def _mark_below(figure: go.Figure, rows: pd.DataFrame, look: Look, y: float, place: dict[str, int]) -> None:
    """An arrow at the foot of the axis for each of `rows`."""
    for k, share in zip(rows["k"], rows["share"], strict=True):
        words = f"{look.label} at K = {k}: {share:.1%}, below the axis"
        font = {"color": look.colour, "size": 13}
        figure.add_annotation(
            name="below", text="↓", hovertext=words, x=k, y=y, showarrow=False, font=font, **place
        )


def label_room(styles: dict[str, Look]) -> int:
    """The pixels that the labels need on the right."""
    return 90 + round(7.2 * max(min(len(look.label), _LONGEST_LABEL) for look in styles.values()))


def _name(look: Look) -> str:
    return as_text(shortened(html.unescape(look.label), _LONGEST_LABEL))


def _interval(row: Any) -> str:
    if not row.share_high > row.share_low:
        return ""
    return f"<br>95% interval {row.share_low:.2%} to {row.share_high:.2%}"


def _window(curves: list[pd.DataFrame]) -> tuple[float, float]:
    """The axis holds the lines' last three quarters: a poor first seed would take all the room."""
    later = [rows["share"].iloc[len(rows) // 4 :] for rows in curves]
    low = min((shares.min() for shares in later if shares.iloc[-1] >= _FAR_BEHIND), default=0)
    span = max(1 - low, _NARROWEST)
    return 1 - 1.08 * span, 1 + 0.06 * span


def _apart(wanted: np.ndarray, height: float) -> np.ndarray:
    """The nearest heights at which no two labels overlap, in the same order and below `height`."""
    order = np.lexsort((-np.arange(len(wanted)), wanted))
    stack = _LABEL_HEIGHT * np.arange(len(wanted))
    placed = np.empty(len(wanted))
    placed[order] = (
        np.minimum(isotonic_regression(wanted[order] - stack).x.clip(0), height - stack[-1]) + stack
    )
    return placed
