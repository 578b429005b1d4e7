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

    lines = marks.segments(sketch.xy, sketch.tails, sketch.heads)
    amps = ties["current"].abs().to_numpy()
    tie_hover = [
        f"{as_text(labels[tail])} → {as_text(labels[head])}"
        f"<br>current {current:.3g} A<br>conductance {siemens:.3g} S"
        for tail, head, current, siemens in zip(
            sketch.tails, sketch.heads, amps, ties["conductance"], strict=True
        )
    ]
    sizes = marks.dot_sizes(np.bincount(np.r_[sketch.tails, sketch.heads], minlength=len(labels)))
    diagram = len(circuit.nodes) == len(labels) <= MOST_NODES_IN_DIAGRAM
    if diagram:
        traces, shapes, extent = _wiring(sketch, nodes, is_source, grounded, amps, tie_hover)
        names = marks.Names([], [])
    else:
        (traces, shapes), extent = _flows(lines, amps, tie_hover), sketch.xy
        names = marks.legible_names(labels, sketch.xy, sizes, nodes["fixed"].to_numpy())
    dots = marks.dots(
        sketch.nodes,
        sketch.xy,
        heat=volts,
        sizes=np.select([is_source, grounded], [sizes.max() + 5, sizes.max()], sizes)
        * (0.7 if diagram else 1),
        symbols=np.select([is_source, grounded], ["star", "square"], "circle").tolist(),
        hover=[_node_hover(row) for row in nodes.itertuples()],
        names=names,
        scale_title="Potential (V)",
        hottest=sketch.hottest,
    )
    figure = marks.picture([*traces, dots], shapes, extent, note)
    if diagram:
        figure.update_yaxes(scaleanchor="x")  # or the symbols would be skewed
    return figure


def _sketch(circuit: ElectricalCircuit, max_nodes: int) -> tuple[Sketch, pd.DataFrame, str]:
    """The nodes of highest potential, and their ties, each pointing the way that its current flows."""
    table = circuit.nodes
    volts = table["potential"].to_numpy()
    ranked = np.argsort(-(volts.round(9) + table["fixed"].to_numpy()), kind="stable")
    nodes = np.sort(ranked[:max_nodes])
    nodes = nodes[np.argsort(table["fixed"].to_numpy()[nodes], kind="stable")]  # drawn last, so on top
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
    return Sketch(nodes, positions(len(nodes), tails, heads), tails, heads, hottest), ties, note.strip()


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
    beside = (tails + heads) / 2 + 0.13j * unit * (heads - tails) / np.abs(heads - tails)
    name_spots, battery = [], []
    for at, point in enumerate(z):
        neighbours = np.r_[heads[sketch.tails == at], tails[sketch.heads == at]]
        outward = symbols.widest_gap(np.angle(neighbours - point))
        wires += symbols.branch(point, outward, unit, battery=is_source[at], short=grounded[at])
        taken = np.angle(np.r_[neighbours - point, outward])
        name_spots.append(point + 0.22 * unit * symbols.widest_gap(taken))
        if is_source[at]:
            battery.append(point + outward * unit * (0.45 + 0.2j))

    names = [f"<b>{as_text(node)}</b><br>{volts:.2f} V" for node, volts in nodes["potential"].items()]
    flowing = np.flatnonzero(amps > 1e-12)
    lines = marks.segments(sketch.xy, sketch.tails, sketch.heads)[flowing]
    traces = [
        marks.arrowheads(lines, CURRENT, 12, at=0.82, hover=[hover[at] for at in flowing]),
        _writing("currents", beside, [f"{current:.2f} A" for current in amps], color=CURRENT),
        _writing("names", np.array(name_spots), names),
        _writing("battery", np.array(battery), [f"{nodes['electrode'].max():.2f} V"]),
    ]
    drawn = [np.column_stack([wire.real, wire.imag]) for wire in wires]
    spots = np.array(name_spots)
    return (
        traces,
        [marks.strokes(drawn, WIRE, 1.6)],
        np.vstack([*drawn, np.column_stack([spots.real, spots.imag])]),
    )


def _writing(name: str, spots: np.ndarray, texts: list[str], **font: str) -> marks.Mark:
    placed = {
        "type": "scatter",
        "mode": "text",
        "name": name,
        "x": spots.real,
        "y": spots.imag,
        "text": texts,
    }
    return placed | {"textfont": {"size": 11, **font}, "hoverinfo": "skip", "showlegend": False}
