"""A solved circuit: potentials as colours, and currents as arrows."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .. import checks
from ..errors import InputError
from ..model.electrical import ElectricalCircuit
from . import circuit_symbols as symbols
from . import network_marks as marks
from .network_drawing import MAX_NODES, MOST_NODES_EVER
from .network_layout import MOST_TIES, TIES_KEPT_PER_NODE, Sketch, positions, scale_end, strongest_ties
from .style import as_text

MOST_NODES_IN_DIAGRAM = 10
WIRE = "#8a94a3"
CURRENT = "#2f8fdc"
_WIDTHS = (0.5, 1.3, 2.4, 3.8)
_MOST_WIDE_LINES = 20
_MOST_ARROWS = 120
_COMPASS = (
    "middle right",
    "top right",
    "top center",
    "top left",
    "middle left",
    "bottom left",
    "bottom center",
    "bottom right",
)


def circuit(circuit: ElectricalCircuit, *, max_nodes: int = MAX_NODES) -> go.Figure:
    """The result of `CircuitModel.circuit`, with the source as a star and grounded nodes as squares.

    Up to ten nodes are drawn as a wiring diagram, with resistors, grounds and the battery. A larger
    circuit has a line for each tie, as wide as its current. Hovering gives every number.
    """
    if not isinstance(circuit, ElectricalCircuit):
        raise InputError(f"Expected the result of CircuitModel.circuit(node), not {type(circuit).__name__}.")
    max_nodes = checks.whole_number("max_nodes", max_nodes, most=MOST_NODES_EVER)
    sketch, ties, note = _sketch(circuit, max_nodes)
    nodes = circuit.nodes.iloc[sketch.nodes]
    labels, volts = nodes.index.tolist(), nodes["potential"].to_numpy()
    is_source = np.array([label == circuit.source for label in labels])
    grounded = nodes["fixed"].to_numpy() & ~is_source

    amps = ties["current"].abs().to_numpy()
    tie_hover = [
        f"{as_text(labels[tail])} → {as_text(labels[head])}"
        f"<br>current {current:.3g} A<br>conductance {siemens:.3g} S"
        for tail, head, current, siemens in zip(
            sketch.tails, sketch.heads, amps, ties["conductance"], strict=True
        )
    ]
    diagram = len(circuit.nodes) == len(labels) <= MOST_NODES_IN_DIAGRAM
    if diagram:
        sketch = sketch._replace(xy=_filling(sketch.xy))
        traces, shapes, extent = _wiring(sketch, nodes, is_source, grounded, amps, tie_hover)
        sizes = np.where(is_source, 38, 31)
        names = marks.Names(
            [f"{each:.2f}" if 0 < each < 1 else f"{each:g}" for each in volts], ["middle center"] * len(volts)
        )
    else:
        traces, shapes = _flows(marks.segments(sketch.xy, sketch.tails, sketch.heads), amps, tie_hover)
        extent = sketch.xy
        sizes = marks.dot_sizes(np.bincount(np.r_[sketch.tails, sketch.heads], minlength=len(labels)))
        names = marks.legible_names(labels, sketch.xy, sizes, is_source | grounded)
        sizes = np.select([is_source, grounded], [sizes.max() + 5, sizes.max()], sizes)
    dots = marks.dots(
        sketch.nodes,
        sketch.xy,
        heat=volts,
        sizes=sizes,
        symbols=np.select([is_source, grounded], ["star", "square"], "circle").tolist(),
        hover=[_node_hover(row) for row in nodes.itertuples()],
        names=names,
        scale_title="Potential (V)",
        hottest=sketch.hottest,
    )
    figure = go.Figure(marks.picture([*traces, dots], shapes, extent, note))
    if diagram:
        figure.update_yaxes(scaleanchor="x")  # or the symbols would be skewed
        figure.data[-1].textfont.color = np.where(volts > 0.7, "white", "black").tolist()
    return figure


def _filling(xy: np.ndarray) -> np.ndarray:
    """A long, thin layout made taller, to use the figure's room."""
    width, height = np.maximum(np.ptp(xy, axis=0), 1e-9)
    return xy * (1, np.clip(0.55 * width / height, 1, 1.7))


def _sketch(circuit: ElectricalCircuit, max_nodes: int) -> tuple[Sketch, pd.DataFrame, str]:
    """The nodes of highest potential, and their ties, each pointing the way that its current flows."""
    table = circuit.nodes
    volts = table["potential"].to_numpy()
    ranked = np.argsort(-(volts.round(9) + table["fixed"].to_numpy()), kind="stable")
    nodes = np.sort(ranked[:max_nodes])
    ends = np.array([table.index[nodes].get_indexer(circuit.ties[end]) for end in ("source", "target")])
    inside = (ends >= 0).all(0)
    ties, ends = circuit.ties[inside], ends[:, inside]
    tails, heads = np.where(ties["current"].to_numpy() < 0, ends[::-1], ends)

    note = ""
    if len(nodes) < len(table):
        note = f"Showing {len(nodes):,} of {len(table):,} nodes: those of highest potential."
    if len(ties) > MOST_TIES:
        kept = strongest_ties(heads, ties["current"].abs().to_numpy())
        ties, tails, heads = ties.iloc[kept], tails[kept], heads[kept]
        note += f" Each has only its {TIES_KEPT_PER_NODE} strongest incoming currents."
    hottest = scale_end(volts[nodes]) if len(nodes) < len(table) else 1.0
    xy = positions(len(nodes), tails, heads)
    order = np.argsort(table["fixed"].to_numpy()[nodes], kind="stable")  # fixed nodes last, so on top
    place = np.argsort(order)
    return Sketch(nodes[order], xy[order], place[tails], place[heads], hottest), ties, note.strip()


def _node_hover(row: tuple) -> str:
    node, volts, siemens, electrode, amps, fixed = row
    branch = (
        f"{-amps:.3g} A from its electrode at {electrode:.3g} V" if electrode else f"{amps:.3g} A to ground"
    )
    if fixed and not electrode:
        return f"<b>{as_text(node)}</b><br>held at 0 V"
    return f"<b>{as_text(node)}</b><br>potential {volts:.3f} V<br>{branch}, through {siemens:.3g} S"


def _flows(
    lines: np.ndarray, amps: np.ndarray, hover: list[str]
) -> tuple[list[marks.Mark], list[marks.Mark]]:
    share = np.sqrt(amps / (amps.max(initial=0) or 1))
    grade = np.minimum((share * len(_WIDTHS)).astype(int), len(_WIDTHS) - 1)
    crowding = max(1.0, np.sqrt(np.count_nonzero(grade >= 2) / _MOST_WIDE_LINES))
    shapes = [
        marks.strokes(lines[grade == at], "rgba(47, 143, 220, 0.6)" if at else marks.TIE, width / crowding)
        for at, width in enumerate(_WIDTHS)
    ]
    strong = [at for at in np.argsort(-amps, kind="stable")[:_MOST_ARROWS] if amps[at] > 1e-12]
    arrows = marks.arrowheads(
        lines[strong], CURRENT, 6 + 8 * share[strong] / crowding, hover=[hover[at] for at in strong]
    )
    return [arrows], shapes


def _wiring(
    sketch: Sketch,
    nodes: pd.DataFrame,
    is_source: np.ndarray,
    grounded: np.ndarray,
    amps: np.ndarray,
    hover: list[str],
) -> tuple[list[marks.Mark], list[marks.Mark], np.ndarray]:
    z = sketch.xy @ np.array([1, 1j])
    tails, heads = z[sketch.tails], z[sketch.heads]
    unit = float(np.median(np.abs(heads - tails))) if len(tails) else 1.0
    wires = [symbols.resistor(tail, head, unit) for tail, head in zip(tails, heads, strict=True)]
    middles, across = (tails + heads) / 2, 1j * (heads - tails) / np.abs(heads - tails)
    across *= np.where((across * np.conj(middles - z.mean())).real < 0, -1, 1)  # away from the crowd
    name_sides, battery = [], []
    for at, point in enumerate(z):
        neighbours = np.r_[heads[sketch.tails == at], tails[sketch.heads == at]]
        outward = symbols.widest_gap(np.angle(neighbours - point))
        wires += symbols.branch(point, outward, unit, battery=is_source[at], short=grounded[at])
        taken = np.angle(np.r_[neighbours - point, outward])
        name_sides.append(symbols.widest_gap(taken))
        if is_source[at]:
            battery = [point + outward * unit * (0.52 + 0.09j), 1j * outward]

    names = [f"<b>{as_text(node)}</b>" for node in nodes.index]
    currents = [f"{current:.2f} A" if current > 1e-12 else "" for current in amps]
    flowing = np.flatnonzero(amps > 1e-12)
    lines = marks.segments(sketch.xy, sketch.tails, sketch.heads)[flowing]
    traces = [
        marks.arrowheads(lines, CURRENT, 12, at=0.76, hover=[hover[at] for at in flowing]),
        _writing("currents", middles + 0.06 * unit * across, across, currents, color=CURRENT),
        _writing(
            "names",
            z + np.where(is_source, 0.2, 0.16) * unit * np.array(name_sides),
            np.array(name_sides),
            names,
        ),
        _writing(
            "battery", np.array(battery[:1]), np.array(battery[1:]), [f"{nodes['electrode'].max():.2f} V"]
        ),
    ]
    drawn = [np.column_stack([wire.real, wire.imag]) for wire in wires]
    return traces, [marks.strokes(drawn, WIRE, 1.6)], np.vstack(drawn)


def _writing(name: str, spots: np.ndarray, sides: np.ndarray, texts: list[str], **font: str) -> marks.Mark:
    """Each text beside its spot, in the direction of its side."""
    octants = np.round(np.angle(sides) / (np.pi / 4)).astype(int)
    return {
        "type": "scatter",
        "mode": "text",
        "name": name,
        "x": spots.real,
        "y": spots.imag,
        "text": texts,
        "textposition": [_COMPASS[octant] for octant in octants],
        "textfont": {"size": 11, **font},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }
