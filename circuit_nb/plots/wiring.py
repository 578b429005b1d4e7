"""A small circuit as a wiring diagram, in which every wire runs across or down.

Each node is an upright wire, one unit from the next. A tie is a resistor between two of them, in a row
where it overlaps no other. Wires join only at a dot. Below the rows, each node has its way to ground.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from . import network_marks as marks
from .text import as_text, shortened

WIRE = "#8a94a3"
CURRENT = "#2f8fdc"
ROW_HEIGHT = 50  # pixels
_ZIGZAG = np.array([(-6, 0), (-5, 1), (-3, -1), (-1, 1), (1, -1), (3, 1), (5, -1), (6, 0)]) / (6, 1)
_LETTERS_ACROSS = 80


class Wiring(NamedTuple):
    xy: np.ndarray  # of the nodes
    traces: list[marks.Mark]
    shapes: list[marks.Mark]
    corners: np.ndarray


def wire_up(
    nodes: pd.DataFrame,
    columns: np.ndarray,
    ends: np.ndarray,
    ties: pd.DataFrame,
    hover: list[str],
) -> Wiring:
    """`columns` has each node's place from the left. `ends` has a row for each tie, the way that it flows."""
    n = len(nodes)
    tails, heads = columns[ends.T]
    left, right = np.minimum(tails, heads), np.maximum(tails, heads)
    rows = -_rows(left, right)
    floor = rows.min(initial=0) - 0.7
    dx, dy = max(n, 5) / 700, 1 / ROW_HEIGHT  # about a pixel

    # A resistor stands in the first gap that its current crosses.
    middles = tails + 0.5 * np.sign(heads - tails)
    wires = [
        np.vstack([(start, row), (middle, row) + _ZIGZAG * (13 * dx, 5 * dy), (end, row)])
        for start, end, middle, row in zip(left, right, middles, rows, strict=True)
    ]
    electrodes, fixed = nodes["electrode"].to_numpy(), nodes["fixed"].to_numpy()
    shorted = fixed & (electrodes == 0)
    for column, battery, short in zip(columns, electrodes > 0, shorted, strict=True):
        wires += [line * (dx, dy) + (column, floor) for line in _branch(-floor / dy, battery, short)]

    amps = ties["current"].abs().to_numpy()
    flowing = np.flatnonzero(amps > 1e-12)
    tips = middles + np.sign(heads - tails) * 22 * dx
    arrows = np.stack([np.column_stack([middles, rows]), np.column_stack([tips, rows])], axis=1)
    joints = np.column_stack([np.r_[left, right], np.r_[rows, rows]])
    to_ground = nodes["ground_conductance"].to_numpy()
    longest = max(_LETTERS_ACROSS // n, 6)
    names = [f"<b>{as_text(shortened(node, longest))}</b>" for node in nodes.index]
    currents = [f"{_digits(current)} A" if current > 1e-12 else "" for current in amps]
    traces = [
        _marks("joints", *joints.T) | {"mode": "markers", "marker": {"color": WIRE, "size": 7}},
        marks.arrowheads(arrows[flowing], CURRENT, 10, at=1, hover=[hover[at] for at in flowing]),
        _writing("currents", middles, rows - 8 * dy, currents, "bottom center", color=CURRENT),
        _writing("conductances", middles, rows + 6 * dy, _siemens(ties["conductance"]), "top center"),
        _writing(
            "to ground",
            columns[~shorted] + 8 * dx,
            np.full(n, floor - 15 * dy)[~shorted],
            _siemens(to_ground[~shorted]),
            "middle right",
        ),
        _writing(
            "battery",
            columns[electrodes > 0] + 13 * dx,
            np.full(n, floor - 47 * dy)[electrodes > 0],
            [f"{volts:.2f} V" for volts in electrodes[electrodes > 0]],
            "middle right",
        ),
        _writing("names", columns, np.full(n, 34 * dy), names, "top center"),
    ]
    half = max(n, 5) / 2 - 0.6
    corners = np.array([((n - 1) / 2 - half, floor - 72 * dy), ((n - 1) / 2 + half + 20 * dx, 40 * dy)])
    return Wiring(np.column_stack([columns, np.zeros(n)]), traces, [marks.strokes(wires, WIRE, 1.6)], corners)


def _rows(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Row 0, which holds the nodes, is for ties between neighbouring columns. Short ties lie high."""
    rows = np.zeros(len(left), int)
    placed = right - left == 1
    for tie in np.lexsort((left, right - left)):
        if not placed[tie]:
            taken = set(rows[placed & (left < right[tie]) & (right > left[tie])].tolist())
            rows[tie], placed[tie] = min(set(range(1, len(left) + 1)) - taken), True
    return rows


def _branch(top: float, battery: bool, short: bool) -> list[np.ndarray]:
    """In pixels, a node's wire from `top` down: a resistor unless `short`, any battery, and the ground."""

    def bar(y: float, half_width: float) -> np.ndarray:
        return np.array([(-half_width, y), (half_width, y)])

    resistor = np.empty((0, 2)) if short else _ZIGZAG[:, ::-1] * (5, -14) + (0, -15)
    lines = [np.vstack([(0, top), resistor, (0, -44 if battery else -64)])]
    if battery:
        lines += [bar(-44, 11), bar(-50, 5), np.array([(0, -50), (0, -64)])]
    return [*lines, bar(-64, 9), bar(-68, 6), bar(-72, 2)]


def _digits(number: float) -> str:
    return f"{number:.2f}" if 0.01 <= number < 100 else f"{number:.1g}" if number < 1 else f"{number:.3g}"


def _siemens(conductances: np.ndarray) -> list[str]:
    return [f"{each:.3g} S" for each in conductances]


def _marks(name: str, x: np.ndarray, y: np.ndarray) -> marks.Mark:
    return {"type": "scatter", "name": name, "x": x, "y": y, "hoverinfo": "skip", "showlegend": False}


def _writing(name: str, x: np.ndarray, y: np.ndarray, texts: list[str], side: str, **font: str) -> marks.Mark:
    style = {"textposition": side, "textfont": {"size": 11, **font}, "cliponaxis": False}
    return _marks(name, x, y) | {"mode": "text", "text": texts} | style
