"""One cascade as a tree with a ring for each step, beside the curve of the number reached."""

import math

import numpy as np

from ..network import Network
from ..network.lookup import labels_of
from . import network_marks as marks
from .style import BLUE, GREY, GRID, HEAT, Spec
from .text import as_text

# Each state of a node in a cascade, and its place on the colour scale.
STATES = {"not reached": 0.0, "active": 0.3, "seed": 0.6, "newly active": 1.0}
# Not from HEAT, whose hues change places under a dark theme.
_COLOURS = {"not reached": HEAT[0], "active": "#e3b65a", "seed": BLUE, "newly active": "#dc2f45"}
STATE_SCALE = [(STATES[state], colour) for state, colour in _COLOURS.items()]
NEWEST = _COLOURS["newly active"]
_MOST_RINGS = 12
_TREE_WIDTH = 0.66


def state_heat(steps: np.ndarray, step: int) -> np.ndarray:
    """The place on STATE_SCALE, at `step`, of nodes that were activated at `steps`."""
    return np.select([steps == 0, steps == step], [STATES["seed"], STATES["newly active"]], STATES["active"])


def state_legend(*states: str) -> list[marks.Mark]:
    return [
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": state}
        | {
            "marker": {
                "color": _COLOURS[state],
                "size": 11,
                "symbol": "star" if state == "seed" else "circle",
            }
        }
        for state in states
    ]


def tree_spec(
    net: Network, reached: np.ndarray, steps: np.ndarray, parents: np.ndarray, step: int, most: int
) -> Spec:
    """The cascade up to `step`. Its rows are in order of step; `parents` are rows, and -1 for none.

    The places are those of the whole cascade, so that nothing moves as it grows.
    """
    drawn = _branches(steps, parents, most)
    last, note = int(steps.max()), "Each ring is one step further from the seeds."
    if len(drawn) < len(reached):
        note += f" Showing a sample of {len(drawn):,} of the {len(reached):,} nodes reached."
    curve = _curve(steps, step)
    reached, steps = reached[drawn], steps[drawn]
    parents = np.where(parents[drawn] < 0, -1, np.searchsorted(drawn, parents[drawn]))

    # A crowded step gets a wider ring, as do the seeds' large stars. A lone seed stands in the middle.
    crowds = np.bincount(steps, minlength=last + 1)
    gaps = np.sqrt(np.r_[12 * (crowds[0] - 1), crowds[1:]].clip(0)) + 2 * (np.arange(last + 1) > 0)
    radii = np.cumsum(gaps) / max(gaps.sum(), 1)
    angles, descendants = _angles(parents)
    xy = radii[steps, None] * np.column_stack([np.cos(angles), np.sin(angles)])

    active = np.flatnonzero(steps <= step)[::-1]  # seeds last, so that nothing covers them
    labels, is_seed = labels_of(net, reached), steps == 0
    size = float(np.clip(150 / np.sqrt(len(reached)), 4, 12))
    frame = np.array([[-1.0, -1.0], [1.0, 1.0]])
    names = marks.legible_names(
        [*labels, "", ""], np.vstack([xy, frame]), np.r_[descendants, 0, 0], np.r_[is_seed, False, False]
    )
    named = is_seed & (is_seed.sum() <= marks.MOST_VITAL_NAMES)
    dots = marks.dots(
        reached[active],
        xy[active],
        heat=state_heat(steps[active], step),
        sizes=np.where(is_seed[active], 20 if named.any() else 14, size),
        symbols=np.where(is_seed[active], "star", "circle").tolist(),
        hover=[
            f"<b>{as_text(labels[at])}</b><br>"
            + activation_words(steps[at], labels[parents[at]] if parents[at] >= 0 else None)
            for at in active
        ],
        names=marks.Names(
            [names.texts[at] if named[at] else "" for at in active], [names.sides[at] for at in active]
        ),
        scale_title=None,
        hottest=1,
    )
    dots["marker"]["colorscale"] = STATE_SCALE
    dots["marker"]["line"]["width"] = np.where(is_seed[active], 1, 0.3)
    children = active[parents[active] >= 0]
    lines, newest = marks.segments(xy, parents[children], children), steps[children] == step
    turn = np.linspace(0, 2 * np.pi, 73)
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    shapes = [
        marks.strokes([radius * circle for radius in radii[:: math.ceil(len(radii) / _MOST_RINGS)]], GRID, 1),
        marks.strokes(lines[~newest], marks.TIE, 0.8),
        marks.strokes(lines[newest], NEWEST, 0.8),
    ]
    spec = marks.picture([*state_legend("seed", "active", "newly active"), *curve, dots], shapes, frame, note)
    layout = spec["layout"]
    layout["xaxis"] |= {"domain": [0, _TREE_WIDTH], "range": [-1.05, 1.05]}
    layout["yaxis"] |= {"scaleanchor": "x", "range": [-1.05, 1.05]}
    layout["legend"] |= {"x": _TREE_WIDTH / 2}
    layout["margin"] |= {"r": 16}
    layout["uirevision"] = f"{len(reached)} {last} {reached[-1]}"
    across = {"title": {"text": "Step"}, "range": [-0.04 * max(last, 1), 1.04 * max(last, 1)]}
    upwards = {"title": {"text": "Nodes reached"}, "range": [0, 1.06 * curve[0]["y"][-1]], "tickformat": ",d"}
    layout["xaxis2"] = across | {"domain": [0.79, 1], "anchor": "y2"} | ({"dtick": 1} if last < 6 else {})
    layout["yaxis2"] = upwards | {"domain": [0.2, 0.8], "anchor": "x2"}
    if curve[0]["y"][-1] < 8:
        layout["yaxis2"]["dtick"] = 1
    return spec


def activation_words(step: int, sender: object) -> str:
    if not step:
        return "active from the start"
    return f"activated at step {step}" + ("" if sender is None else f" by {as_text(sender)}")


def _curve(steps: np.ndarray, step: int) -> list[marks.Mark]:
    """The whole course, faintly, and on it the part so far. It counts every node, drawn or not."""
    totals = np.cumsum(np.bincount(steps)).tolist()
    common = {"type": "scatter", "xaxis": "x2", "yaxis": "y2", "showlegend": False}
    common["hovertemplate"] = "%{y:,} nodes by step %{x}<extra></extra>"
    so_far = totals[: step + 1]
    return [
        common
        | {"name": "whole course", "x": list(range(len(totals))), "y": totals, "mode": "lines"}
        | {"line": {"color": GREY, "dash": "dot", "width": 1}},
        common
        | {"name": "reached", "x": list(range(len(so_far))), "y": so_far, "mode": "lines+markers"}
        | {"line": {"color": NEWEST, "width": 2.5}}
        | {"marker": {"color": NEWEST, "size": [0] * (len(so_far) - 1) + [10], "opacity": 1}},
    ]


def _branches(steps: np.ndarray, parents: np.ndarray, most: int) -> np.ndarray:
    """At most `most` rows: nodes at random, each with its whole line back to a seed.

    The seeds and one of the deepest nodes come first, so that every step has something to show.
    """
    if len(steps) <= most:
        return np.arange(len(steps))
    kept: set[int] = set()
    seeds = np.flatnonzero(steps == 0)[: max(most // 4, 1)]
    for row in np.r_[seeds, len(steps) - 1, np.random.default_rng(0).permutation(len(steps))].tolist():
        line = []
        while row >= 0 and row not in kept:
            line.append(row)
            row = int(parents[row])
        kept.update(line[::-1][: most - len(kept)])
        if len(kept) == most:
            break
    return np.array(sorted(kept))


def _angles(parents: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middle of each node's wedge, and its number of leaves. Children divide their parent's wedge."""
    leaves = np.zeros(len(parents) + 1)  # the last is the parent of the roots
    for row in reversed(range(len(parents))):
        leaves[row] = max(leaves[row], 1)
        leaves[parents[row]] += leaves[row]
    start, used = np.zeros((2, len(parents) + 1))
    for row, parent in enumerate(parents.tolist()):
        start[row] = start[parent] + used[parent]
        used[parent] += leaves[row]
    return 2 * np.pi * (start + leaves / 2)[:-1] / leaves[-1], leaves[:-1]
