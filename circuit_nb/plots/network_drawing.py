"""A network, coloured by what its seeds reach."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .. import checks
from ..errors import InputError
from ..model import CircuitModel
from ..model.equations import DEFAULT_LAM, Lam
from ..network import Network, require_network
from ..network.lookup import Nodes, indices_of, labels_of, numbers_of, seed_indices
from . import network_marks as marks
from .network_layout import Sketch
from .network_sketch import sketch_of
from .style import Spec, as_text

MAX_NODES = 300
MOST_NODES_EVER = 2_000
_MOST_SHARES = 6
_MOST_SHARE_CELLS = 20_000_000
_MOST_ARROWS = 300
# Each state of a cascade, and its place on the colour scale.
_STATES = {"not reached": 0.0, "active": 0.3, "newly active": 1.0}


def network(
    net: Network,
    seeds: Nodes = (),
    *,
    lam: Lam = DEFAULT_LAM,
    combine: str = "sequential",
    activation: pd.Series | None = None,
    cascade: pd.DataFrame | None = None,
    step: int | None = None,
    max_nodes: int = MAX_NODES,
) -> go.Figure:
    """The network, with its seeds as stars and each node coloured by their joint influence.

    Hovering gives each seed's influence, independent of the other seeds. To colour by simulation
    instead, pass `activation=cn.simulate(...).activation`. To show one cascade, pass
    `cascade=cn.sample_cascade(...)`, and the `step` at which to stop it.
    Of a network above `max_nodes`, the nodes that the seeds reach most are drawn, and the figure says so.
    """
    chosen = seed_indices(require_network(net), seeds)
    max_nodes = checks.whole_number("max_nodes", max_nodes, most=MOST_NODES_EVER)
    if activation is not None and cascade is not None:
        raise InputError("Pass activation= or cascade=, not both.")
    if step is not None and cascade is None:
        raise InputError("step= needs a cascade: pass cascade=cn.sample_cascade(net, seeds).")
    if cascade is not None:
        spec = _cascade_spec(net, chosen, cascade, step, max_nodes)
    elif activation is not None:
        spec = _activation_spec(net, chosen, activation, max_nodes)
    elif not len(chosen):
        spec = bare_spec(net, max_nodes)
    else:
        model, labels = CircuitModel(net, lam=lam), labels_of(net, chosen)
        influence = model.joint_influence(labels, combine=combine)
        spec = influence_spec(net, chosen, influence, shares_of(model, net, labels), max_nodes)
    return go.Figure(spec)


def bare_spec(net: Network, max_nodes: int = MAX_NODES) -> Spec:
    """`network` without seeds."""
    nobody = seed_indices(net, ())
    sketch, note = sketch_of(net, nobody, nobody, max_nodes)
    degrees = net._outgoing.degree()[sketch.nodes]
    hover = [f"ties to {degree:,} others" for degree in degrees]
    return _spec(net, nobody, sketch, note, np.zeros(len(degrees)), hover, None)


def _activation_spec(net: Network, seeds: np.ndarray, activation: pd.Series, max_nodes: int) -> Spec:
    sketch, note = sketch_of(net, seeds, seeds, max_nodes)
    heat = numbers_of(net, activation, "activation", allow_zero=True)[sketch.nodes]
    hover = [f"activated in {chance:.1%} of runs" for chance in heat]
    return _spec(net, seeds, sketch, note, heat, hover, "Chance of activation")


def shares_of(model: CircuitModel, net: Network, seeds: list) -> pd.DataFrame | None:
    """Each seed's independent influence, where there are several seeds and the table is of a modest size."""
    return model._shares(seeds) if 1 < len(seeds) <= _MOST_SHARE_CELLS / net.n_nodes else None


def influence_spec(
    net: Network,
    seeds: np.ndarray,
    influence: pd.Series,
    shares: pd.DataFrame | None,
    max_nodes: int = MAX_NODES,
) -> Spec:
    """`network` for influences that are already computed."""
    sketch, note = sketch_of(net, seeds, seeds, max_nodes)
    heat = influence.to_numpy()[sketch.nodes]
    hover = [f"influence {value:.3f}" for value in heat]
    if shares is not None:
        names = [as_text(seed) for seed in shares.columns]
        drawn = shares.to_numpy()[sketch.nodes]
        ranked = np.argsort(-drawn, kind="stable")[:, :_MOST_SHARES].tolist()
        for at, row in enumerate(drawn.tolist()):
            largest = [seed for seed in ranked[at] if row[seed] >= 5e-4]
            if largest:
                hover[at] += "<br><i>each seed, independent of the others:</i>"
                hover[at] += "".join(f"<br>{row[seed]:.3f} from {names[seed]}" for seed in largest)
    return _spec(net, seeds, sketch, note, heat, hover, "Influence")


def _cascade_spec(
    net: Network, seeds: np.ndarray, cascade: pd.DataFrame, step: int | None, max_nodes: int
) -> Spec:
    if not isinstance(cascade, pd.DataFrame) or not {"step", "node", "activated_by"} <= set(cascade):
        raise InputError("cascade must be a table from cn.sample_cascade(net, seeds).")
    reached, steps = indices_of(net, cascade["node"].tolist(), "cascade"), cascade["step"].to_numpy()
    seeds = seeds if len(seeds) else reached[steps == 0]
    step = int(steps.max(initial=0)) if step is None else checks.whole_number("step", step, least=0)
    sketch, note = sketch_of(net, seeds, reached, max_nodes)

    place = {label: at for at, label in enumerate(labels_of(net, sketch.nodes))}
    heat, hover, passed = np.zeros(len(place)), ["not reached"] * len(place), []
    for when, node, sender in zip(steps, cascade["node"], cascade["activated_by"], strict=True):
        if when <= step and node in place:
            heat[place[node]] = _STATES["newly active" if when == step else "active"]
            hover[place[node]] = (
                f"activated at step {when} by {as_text(sender)}" if when else "active from the start"
            )
            if when and sender in place:
                passed.append((place[sender], place[node]))
    lines = marks.segments(sketch.xy, *np.array(passed, int).reshape(-1, 2).T)
    colours = marks.HEAT
    legend = [
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": state}
        | {"marker": {"color": colours[level], "size": 11}}
        for state, level in _STATES.items()
    ]
    traces = [marks.arrowheads(lines, colours[0.6], 9), *legend]
    return _spec(
        net, seeds, sketch, note, heat, hover, None, traces, [marks.strokes(lines, colours[0.6], 1.6)]
    )


def _spec(
    net: Network,
    seeds: np.ndarray,
    sketch: Sketch,
    note: str,
    heat: np.ndarray,
    details: Sequence[str],
    scale_title: str | None,
    traces: Sequence[marks.Mark] = (),
    shapes: Sequence[marks.Mark] = (),
) -> Spec:
    order = np.argsort(np.isin(sketch.nodes, seeds), kind="stable")  # seeds last, so that nothing covers them
    nodes, xy = sketch.nodes[order], sketch.xy[order]
    labels, degree, is_seed = labels_of(net, nodes), net._outgoing.degree()[nodes], np.isin(nodes, seeds)
    sizes = marks.dot_sizes(degree)
    titles = [
        f"<b>{as_text(label)}</b>{' (seed)' if seed else ''}"
        for label, seed in zip(labels, is_seed, strict=True)
    ]
    dots = marks.dots(
        nodes,
        xy,
        heat=heat[order],
        sizes=np.where(is_seed, sizes.max() + 5, sizes),
        symbols=np.where(is_seed, "star", "circle").tolist(),
        hover=[f"{title}<br>{details[at]}" for title, at in zip(titles, order, strict=True)],
        names=marks.legible_names(labels, xy, degree, is_seed),
        scale_title=scale_title,
        hottest=sketch.hottest if scale_title else 1,
    )
    ties = marks.segments(sketch.xy, sketch.tails, sketch.heads)
    if net.directed and len(ties) <= _MOST_ARROWS:
        traces = [marks.arrowheads(ties, "rgba(130, 140, 155, 0.8)", 9 if len(ties) > 60 else 13), *traces]
    width = 1.0 if len(ties) <= _MOST_ARROWS else 0.6
    return marks.picture([*traces, dots], [marks.strokes(ties, marks.TIE, width), *shapes], sketch.xy, note)
