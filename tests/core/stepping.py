"""The four dials by their definition: a chain of states, stepped with exact chances."""

import itertools
from collections import defaultdict

import numpy as np


def _outcomes(items, chance_of):
    """Every subset of the items, with the chance that exactly those come up."""
    for picks in itertools.product((False, True), repeat=len(items)):
        chance = np.prod(
            [chance_of(x) if up else 1 - chance_of(x) for x, up in zip(items, picks, strict=True)]
        )
        if chance:
            yield frozenset(itertools.compress(items, picks)), chance


def exact_activation(net, seeds, steps=None, recovery=1, threshold=1, attendance=1, longest=60):
    """Step × node: the chance of being active by then, under the independent cascade."""
    n, matrix = net.n_nodes, net.transmission.tocoo()
    arcs = dict(zip(zip(matrix.row.tolist(), matrix.col.tolist(), strict=True), matrix.data, strict=True))
    needed, starts = (
        [dial[v] for v in range(n)] if isinstance(dial, dict) else [dial] * n
        for dial in (threshold, attendance)
    )
    states = {(start, start, frozenset()): chance for start, chance in _outcomes(seeds, starts.__getitem__)}
    rows = []
    for _ in range((longest if steps is None else steps) + 1):
        rows.append(
            [sum(chance for (active, _, _), chance in states.items() if v in active) for v in range(n)]
        )
        following = defaultdict(float)
        for (active, trying, won), chance in states.items():
            tried = [(u, v) for u, v in arcs if u in trying and v not in active and (u, v) not in won]
            for new, luck in _outcomes(tried, arcs.get):
                tipped = {v for v in range(n) if sum(w == v for _, w in won | new) >= needed[v]} - active
                now = active | tipped
                still_won = frozenset(arc for arc in won | new if arc[1] not in now)
                useful = {u for u, v in arcs if v not in now and (u, v) not in still_won}
                for staying, stay in _outcomes(sorted(trying & useful), lambda _: 1 - recovery):
                    following[now, staying | tipped, still_won] += chance * luck * stay
        states = following
    return np.array(rows)


def exact_threshold_activation(net, seeds, steps, attendance=1):
    """The same under the linear threshold model, where each node listens to at most one neighbour."""
    n, matrix = net.n_nodes, net.transmission.toarray()
    choices = [
        [*((u, p) for u, p in enumerate(matrix[:, v]) if p), (None, 1 - matrix[:, v].sum())] for v in range(n)
    ]
    rows = np.zeros((steps + 1, n))
    for world in itertools.product(*choices):
        for active, chance in _outcomes(seeds, lambda _: attendance):
            for step in range(steps + 1):
                rows[step, list(active)] += chance * np.prod([p for _, p in world])
                active = active | {v for v, (u, _) in enumerate(world) if u in active}
    return rows
