"""The part of a network that a picture shows."""

from functools import lru_cache
from weakref import WeakKeyDictionary, ref

import numpy as np

from ..errors import collecting_warnings
from ..model import CircuitModel
from ..model.equations import DEFAULT_LAM
from ..network import Network
from ..network.lookup import labels_of
from .network_layout import MOST_TIES, TIES_KEPT_PER_NODE, Sketch, positions, scale_end, strongest_ties

_SKETCHES_KEPT = 8
_sketchers: WeakKeyDictionary = WeakKeyDictionary()


def sketch_of(net: Network, seeds: np.ndarray, max_nodes: int) -> tuple[Sketch, str]:
    """At most `max_nodes` nodes, starting with the seeds, and a note on what was left out.

    It does not depend on λ, so the nodes keep still while λ is dragged.
    """
    if net not in _sketchers:
        weak = ref(net)
        _sketchers[net] = lru_cache(_SKETCHES_KEPT)(lambda *key: _sketch(weak(), *key))  # type: ignore[arg-type]
    if net.n_nodes <= max_nodes:
        return _sketchers[net]((), max_nodes)
    return _sketchers[net](tuple(seeds.tolist()), max_nodes)


def _sketch(net: Network, seeds: tuple[int, ...], max_nodes: int) -> tuple[Sketch, str]:
    degree = net._outgoing.degree()
    reach = np.zeros(net.n_nodes)
    if seeds:
        with collecting_warnings():  # choosing what to draw is no occasion to warn about the model
            reach = CircuitModel(net).joint_influence(labels_of(net, np.array(seeds))).to_numpy(copy=True)
        reach[list(seeds)] += 1
    nodes = np.sort(np.lexsort((-degree, -reach.round(9)))[:max_nodes])

    arcs = net.transmission[nodes][:, nodes].tocoo()
    tails, heads = arcs.row, arcs.col
    thinned = arcs.nnz > MOST_TIES * (1 if net.directed else 2)
    if thinned:
        sender = reach if seeds else degree
        kept = strongest_ties(heads, arcs.data * sender[nodes][tails])
        tails, heads = tails[kept], heads[kept]
    if not net.directed:
        tails, heads = np.unique(np.sort([tails, heads], axis=0), axis=1)

    hottest = scale_end(reach[nodes])
    note = _choice(net, len(nodes), len(seeds), int(np.count_nonzero(reach)))
    if thinned:
        note += f" Each has only its {TIES_KEPT_PER_NODE} strongest incoming ties."
    return Sketch(nodes, positions(len(nodes), tails, heads), tails, heads, hottest), note.strip()


def _choice(net: Network, drawn: int, seeds: int, reached: int) -> str:
    if drawn == net.n_nodes:
        return ""
    if not seeds:
        which = "the best connected"
    elif reached < drawn:
        which = f"the {reached:,} that the seeds reach, and the best connected others"
    else:
        which = f"those that the seeds reach most at λ = {DEFAULT_LAM}"
    return f"Showing {drawn:,} of {net.n_nodes:,} nodes: {which}."
