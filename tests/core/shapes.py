"""A seeded family of networks and requests, and how near Circuit comes to a fine run on them."""

import warnings
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

import circuit_nb as cn
from circuit_nb.model import circuit_system
from circuit_nb.solver import solve

# A shape takes about how many nodes to make and a generator, and gives its arcs as rows (from, to).


def below(parents):
    return np.column_stack([parents, np.arange(1, len(parents) + 1)])


def of_graph(graph):
    return np.array(nx.convert_node_labels_to_integers(graph).edges)


def side_by_side(parts):
    firsts = np.cumsum([0, *(part.max() + 1 for part in parts[:-1])])
    return np.concatenate([part + first for part, first in zip(parts, firsts, strict=True)])


def all_pairs(sources, targets):
    return np.column_stack([np.repeat(sources, len(targets)), np.tile(targets, len(sources))])


def tree(n, rng):
    return below(np.arange(n - 1) // rng.choice([2, 3, 5, 10]))


def org_chart(n, rng):
    reports = rng.choice([0, 1, 2, 3, 5, 8, 20], n, p=[0.3, 0.15, 0.2, 0.15, 0.1, 0.08, 0.02])
    reports[:10] += 1
    return below(np.minimum(np.repeat(np.arange(n), reports)[: n - 1], np.arange(n - 1)))


def random_tree(n, rng):
    return below(rng.integers(np.arange(1, n)))


def chain(n, rng):
    return below(np.arange(n - 1))


def brooms(n, rng):
    """Long handles, each with all of its worth at the far end."""
    handles, heads = rng.integers(1, 25, 30), rng.integers(1, n // 15, 30)
    return side_by_side([below(np.minimum(np.arange(a + b), a)) for a, b in zip(handles, heads, strict=True)])


def grid(n, rng):
    height = int(n ** rng.choice([0.3, 0.5]))
    at = np.arange(n // height * height).reshape(height, -1)
    across, down = np.dstack([at[:, :-1], at[:, 1:]]), np.dstack([at[:-1], at[1:]])
    return np.concatenate([across.reshape(-1, 2), down.reshape(-1, 2)])


def ring(n, rng):
    at = np.arange(n)
    return np.concatenate([np.column_stack([at, (at + step) % n]) for step in range(1, rng.integers(2, 5))])


def small_world(n, rng):
    arcs = ring(n, rng)
    moved = rng.random(len(arcs)) < 0.05
    arcs[moved, 1] = rng.integers(n, size=moved.sum())
    return arcs


def stars(n, rng):
    count = rng.choice([1, n // 50, n // 10])
    return side_by_side([below(np.zeros(size, int)) for size in rng.integers(2, 2 * n // count, count)])


def cliques(n, rng):
    largest = rng.choice([8, 40])
    sizes = rng.integers(3, largest, 2 * n // largest)
    arcs = side_by_side([np.column_stack(np.triu_indices(size, 1)) for size in sizes])
    return np.concatenate([arcs, rng.integers(arcs.max(), size=(len(sizes), 2))])


def bipartite(n, rng):
    few = rng.choice([3, n // 30, n // 2])
    return np.column_stack([rng.integers(few, size=3 * n), rng.integers(few, n, 3 * n)])


def dag(n, rng):
    targets = rng.integers(1, n, 3 * n)
    return np.column_stack(
        [np.maximum(targets - rng.geometric(rng.choice([0.1, 10 / n]), 3 * n), 0), targets]
    )


def bottlenecks(n, rng):
    """Loops that leave one node, cross wide layers, and come back to it."""

    def loop(width):
        layers = [[0], *np.arange(1, 3 * width + 1).reshape(3, width), [0]]
        return np.concatenate([all_pairs(layers[at], layers[at + 1]) for at in range(4)])

    loops = [loop(width) for width in rng.integers(2, 30, max(2, n // 200))]
    return side_by_side([*loops, stars(n // 2 + 50, rng)])


def scale_free(n, rng):
    return (n * rng.random((4 * n, 2)) ** rng.choice([2, 3])).astype(int)


def sparse_random(n, rng):
    return rng.integers(n, size=(int(n * rng.choice([0.7, 1.5, 5])), 2))


def mixture(n, rng):
    parts = rng.choice([tree, org_chart, chain, grid, stars, cliques, scale_free], 4, replace=False)
    return side_by_side([part(max(100, n // 4), rng) for part in parts])


SHAPES = {
    shape.__name__: shape
    for shape in (
        *(tree, org_chart, random_tree, chain, brooms, grid, ring, small_world),
        *(stars, cliques, bipartite, dag, bottlenecks, scale_free, sparse_random, mixture),
    )
}
DIRECTIONS = ["down", "up", "undirected"]
ORDERS = ["natural", "reversed", "shuffled"]


def network(shape, n, direction, order, rng, probabilities="cascade"):
    arcs = SHAPES[shape](n, rng)
    n = arcs.max() + 1
    labels = {"natural": np.arange(n), "reversed": np.arange(n)[::-1], "shuffled": rng.permutation(n)}[order]
    ends = labels[arcs[:, ::-1] if direction == "up" else arcs]
    if direction == "undirected":
        ends.sort(axis=1)
    ends = np.unique(ends, axis=0)
    weights = rng.lognormal(0, 1.5, len(ends)) if probabilities == "weighted" else np.ones(len(ends))
    options = {"probabilities": "weighted-cascade" if isinstance(probabilities, str) else probabilities}
    matrix = sparse.coo_array((weights, tuple(ends.T)), shape=(n, n))
    return cn.load(matrix, directed=direction != "undirected", **options)


class Case(NamedTuple):
    name: str
    net: cn.Network
    options: dict


def case(shape, n, direction, order, seed):
    """Even seeds ask the default question, and odd ones draw λ, K, probabilities, values and a budget."""
    rng = np.random.default_rng([seed, n, list(SHAPES).index(shape), DIRECTIONS.index(direction)])
    name = f"{shape} {n} {direction} {order} {seed}"
    if seed % 2 == 0:
        return Case(name, network(shape, n, direction, order, rng), {"k": min(50, n // 10)})

    def draw(*choices):
        return choices[rng.integers(len(choices))]

    probabilities = draw("cascade", "cascade", "weighted", 0.1, 0.6)
    net = network(shape, n, direction, order, rng, probabilities)
    size, lam = net.n_nodes, draw(0.05, 0.1, 0.25, 1.0, "each")
    values, costs = draw(None, None, "skewed", "few"), draw(None, None, None, "random", "degree")
    options = {"k": min(draw(1, 5, 20, 50, 200), size // 3)}
    options["lam"] = pd.Series(rng.uniform(0.05, 1, size)) if lam == "each" else lam
    if values:
        chosen = rng.permutation(size) <= size // 50
        options["values"] = pd.Series(rng.lognormal(0, 2, size) if values == "skewed" else 1.0 * chosen)
    if costs:
        prices = rng.lognormal(0, 1, size) if costs == "random" else 1.0 + net._outgoing.degree()
        options |= {"costs": pd.Series(prices), "budget": max(5, options["k"]) * float(np.median(prices))}
        options["k"] = min(300, size)
    return Case(f"{name}: p={probabilities} λ={lam} k={options['k']} {values=} {costs=}", net, options)


def exact_gains(net, seeds, lam=0.25, values=None, tol=1e-5):
    """The seeds' gains, from a whole solve for each."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cn.CircuitWarning)
        system = circuit_system(net, np.asarray(lam))
    unreached, gains = np.ones(net.n_nodes) if values is None else np.array(values), []
    for seed in net._labels.get_indexer(seeds):
        column = solve(system, np.eye(1, net.n_nodes, seed)[0], tol=tol)
        gains.append(unreached @ column / column[seed])
        unreached *= 1 - column / column[seed]
        system.damping[seed] = 0
    return np.array(gains)


def shares(case, fine_tol):
    """Circuit's model spread over a fine run's, and the spread that it reports over its true one."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cn.CircuitWarning)
        pick, fine = (cn.select(case.net, **case.options, **tol) for tol in ({}, {"tol": fine_tol}))
    model = {name: case.options[name] for name in ("lam", "values") if name in case.options}
    spread, best = (exact_gains(case.net, each.seeds, **model, tol=1e-3).sum() for each in (pick, fine))
    return spread / best, pick.gains.sum() / spread
