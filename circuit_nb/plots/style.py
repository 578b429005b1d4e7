"""What all figures share: the layout, and one colour and marker for each method."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

import plotly.graph_objects as go

from ..errors import InputError
from ..methods import METHODS
from .caption import caption_layout
from .figure import Figure
from .text import as_text

T = TypeVar("T")
# A figure as plotly.js reads it. Making a go.Figure of one checks every value, which takes longer than
# solving for them, so a picture that follows a slider is sent like this.
Spec = dict[str, Any]


class Look(NamedTuple):
    label: str
    colour: str
    symbol: str
    dash: str = "solid"


# From Okabe and Ito's and Paul Tol's palettes for colour-blind readers, less the colours that vanish
# on white or on black. Markers and dashes tell the methods apart in grey too.
VERMILLION, ORANGE, BLUE, SKY, GREEN, PURPLE = (
    "#D55E00",
    "#E69F00",
    "#0072B2",
    "#56B4E9",
    "#009E73",
    "#AA4499",
)
PINK, OLIVE, GREY, TEAL = "#CC79A7", "#999933", "#808080", "#44AA99"
GRID = "rgba(128, 128, 128, 0.2)"
# Most influences are small, so the scale spends its hues there. The higher, the further from the page's own
# brightness: darker on white, and lighter on black.
HEAT = {0: "#dfe3e9", 0.12: "#f6d58f", 0.3: "#fba83a", 0.6: "#ea5c2b", 1: "#b3123f"}
_DARK_HEAT = ("#404854", "#6d4470", "#c8524f", "#f89a35", "#fff0a0")
# What the panels draw in place of each of these colours under a dark theme.
ON_DARK = dict(zip(HEAT.values(), _DARK_HEAT, strict=True)) | {BLUE: "#3d85dd", PURPLE: "#c45fb3"}

_METHOD_LOOKS = {
    "circuit": (VERMILLION, "circle"),
    "circuit-refined": (PURPLE, "star"),
    "circuit-paper": (ORANGE, "circle-open", "dash"),
    "celf": (BLUE, "square"),
    "opim": (SKY, "diamond", "dash"),
    "pmia": (GREEN, "triangle-up"),
    "pagerank": (PINK, "cross", "dashdot"),
    "degree-discount": (OLIVE, "triangle-down", "dashdot"),
    "degree": (GREY, "x", "dot"),
    "random": (TEAL, "hourglass", "dot"),
}
_OWN_COLOURS = ("#EE3377", "#6677DD", "#997700", "#33BBEE")
_OWN_SYMBOLS = ("pentagon", "hexagram", "triangle-left", "triangle-right", "bowtie")


def looks(methods: Iterable[str]) -> dict[str, Look]:
    """Each method's look. A user's own methods take spare ones, in the order given."""
    known: dict[str, Look] = {}
    own = 0
    for method in dict.fromkeys(methods):
        if method in _METHOD_LOOKS:
            known[method] = Look(METHODS[method].label, *_METHOD_LOOKS[method])
        else:
            colour, symbol = _OWN_COLOURS[own % len(_OWN_COLOURS)], _OWN_SYMBOLS[own % len(_OWN_SYMBOLS)]
            known[method] = Look(as_text(method), colour, symbol, "longdash")
            own += 1
    return known


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"


def band(x: list[Any], low: Iterable[float], high: Iterable[float], look: Look) -> go.Scatter:
    """The shaded interval around a method's line."""
    return go.Scatter(
        x=x + x[::-1],
        y=[*map(float, high), *list(map(float, low))[::-1]],
        mode="none",
        fill="toself",
        fillcolor=translucent(look.colour, 0.2),
        hoverinfo="skip",
        legendgroup=look.label,
        showlegend=False,
    )


def nested_bars(name: str, lengths: list[float], colour: str, width: float) -> dict[str, Any]:
    """One layer of horizontal bars, in rows 0, 1, 2 and so on. A narrower layer lies inside a wider."""
    rows, marker = list(range(len(lengths))), {"color": colour, "line_width": 0}
    return {"name": name, "x": lengths, "y": rows, "orientation": "h", "width": width, "marker": marker}


def _template() -> dict[str, Any]:
    axis = {
        "automargin": True,
        "gridcolor": GRID,
        "linecolor": GREY,
        "showline": True,
        "tickcolor": GREY,
        "ticks": "outside",
        "title": {"standoff": 8},
        "zeroline": False,
    }
    return {
        "layout": {
            "colorway": [BLUE, VERMILLION, GREEN, ORANGE, PURPLE, SKY],
            "font": {"family": "system-ui, Helvetica, Arial, sans-serif", "size": 13},
            "hovermode": "closest",
            "xaxis": axis,
            "yaxis": axis,
        }
    }


def new_figure(**layout: Any) -> go.Figure:
    return Figure(layout=new_layout(**layout))


def captioned(figure: go.Figure, *parts: str) -> go.Figure:
    """`figure` with `parts` as its caption."""
    layout = caption_layout(figure.layout.to_plotly_json(), *parts)
    figure.layout.annotations = layout["annotations"]
    return figure.update_layout({name: layout[name] for name in ("margin", "height", "meta")})


def captioned_spec(spec: Spec, *parts: str) -> Spec:
    return spec | {"layout": caption_layout(spec["layout"], *parts)}


def new_layout(**layout: Any) -> dict[str, Any]:
    """A layout on white, with its legend on top. The panels recolour it to suit the theme."""
    base = {
        "template": _template(),
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "height": 440,
        "margin": {"l": 60, "r": 20, "t": 30, "b": 58},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
    }
    return base | layout


def log_axis(title: str, numbers: Iterable[float]) -> dict[str, Any]:
    """Whole labels: plotly's own write 0.002 as a small 2. Over few powers of ten, 2 and 5 get one too."""
    positive = [number for number in numbers if number > 0] or [1.0]
    steps = (1,) if max(positive) / min(positive) > 300 else (1, 2, 5)
    ticks = [step * 10.0**power for power in range(-7, 10) for step in steps]
    labels = [f"{tick:,.7f}".rstrip("0").rstrip(".") for tick in ticks]
    return {"title": {"text": title}, "type": "log", "tickvals": ticks, "ticktext": labels}


def time_axis(title: str, seconds: Iterable[float]) -> dict[str, Any]:
    """A log axis that spans a power of ten at least, or a timer's noise would fill it."""
    powers = [math.log10(each) for each in seconds if each > 0] or [0.0]
    margin = max(0.2, (1 - max(powers) + min(powers)) / 2)
    ends = [min(powers) - margin, max(powers) + margin]
    return log_axis(title, [10**end for end in ends]) | {"range": ends}


def spread_title(valued: bool) -> str:
    return f"Simulated spread ({'value' if valued else 'nodes'} reached)"


def require(result: object, kind: type[T], source: str) -> T:
    if not isinstance(result, kind):
        raise InputError(f"This plot draws the result of {source}, not a {type(result).__name__}.")
    return result
