"""Slow, plain versions of what the package computes fast, and small networks to try them on."""

import itertools
import math

import networkx as nx
import numpy as np

import circuit_nb as cn


def random_graph(seed, n=24, density=0.15, directed=True, weighted=True):
    """It has an isolated node, and when directed a sink and a source."""
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(n - 3, density, seed=seed, directed=directed)
    graph.add_edges_from([(0, n - 3), (n - 2, 1)])
    graph.add_node(n - 1)
    for *_, data in graph.edges(data=True):
        data["weight"] = float(rng.uniform(1.1, 5)) if weighted else 1
    return graph


def with_probabilities(arcs, nodes=()):
    graph = nx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from(arcs, "probability")
    return cn.load(graph)


def tiny_network(seed, n=7, arcs=11, model="ic"):
    """Few enough arcs to list every world. For "lt", probabilities into a node sum to at most 1."""
    rng = np.random.default_rng(seed)
    pairs = list(nx.gnm_random_graph(n, arcs, seed=seed, directed=True).edges)
    chances = rng.uniform(0.05, 1, arcs)
    chances[0] = 1
    if model != "ic":
        into = np.bincount([v for _, v in pairs], chances, n)
        chances = [p / max(1, into[v]) for p, (_, v) in zip(chances, pairs, strict=True)]
    return with_probabilities([(u, v, p) for (u, v), p in zip(pairs, chances, strict=True)], range(n))


def gamma(net, lam):
    return np.diag(1 + np.broadcast_to(lam, net.n_nodes)) - net.transmission.toarray().T


def influence(net, lam, source, given=()):
    kept = [node for node in range(net.n_nodes) if node not in given]
    column = np.linalg.inv(gamma(net, lam)[np.ix_(kept, kept)])[:, kept.index(source)]
    vector = np.zeros(net.n_nodes)
    vector[kept] = column / column[kept.index(source)]
    return vector


def model_spread(net, lam, seeds, values=1.0):
    unreached = np.ones(net.n_nodes)
    for position, seed in enumerate(seeds):
        unreached *= 1 - influence(net, lam, seed, seeds[:position])
    return float(np.sum((1 - unreached) * values))


def greedy(spread, n, k, include=(), exclude=(), costs=None, budget=math.inf):
    """Plain greedy choice on a function of the seed list; the better of two runs under a budget."""
    costs = np.ones(n) if costs is None else costs

    def run(divisor):
        seeds = list(include)
        while len(seeds) < k:
            left = budget - sum(costs[seeds])
            allowed = [v for v in range(n) if v not in seeds and v not in exclude and costs[v] <= left]
            before = spread(seeds)
            if budget < math.inf:
                allowed = [v for v in allowed if spread([*seeds, v]) > before + 1e-12]
            if not allowed:
                break
            seeds.append(max(allowed, key=lambda v: (spread([*seeds, v]) - before) / divisor[v]))
        return seeds

    return max(
        (run(divisor) for divisor in ([np.ones(n)] if budget == math.inf else [np.ones(n), costs])),
        key=spread,
    )


class Enumeration:
    """Every world of live arcs, with its probability."""

    def __init__(self, net, model="ic"):
        matrix, self.n = net.transmission.tocoo(), net.n_nodes
        arcs = list(zip(matrix.row, matrix.col, matrix.data, strict=True))
        if model == "ic":
            choices = [[((u, v), p), (None, 1 - p)] for u, v, p in arcs]
        else:
            into = [[((u, v), p) for u, v, p in arcs if v == node] for node in range(self.n)]
            choices = [[*each, (None, 1 - sum(p for _, p in each))] for each in into]
        reaches, chances = [], []
        for world in itertools.product(*choices):
            live = np.eye(self.n)
            for arc, _ in world:
                if arc:
                    live[arc] = 1
            reaches.append(np.linalg.matrix_power(live, self.n) > 0)
            chances.append(math.prod(p for _, p in world))
        self.reaches, self.chances = np.array(reaches), np.array(chances)

    def activation(self, seeds):
        return self.chances @ self.reaches[:, list(seeds)].any(axis=1)

    def spread(self, seeds, values=1.0):
        return float(np.sum(self.activation(seeds) * values))

    def optimum(self, k, values=1.0):
        return max(self.spread(seeds, values) for seeds in itertools.combinations(range(self.n), k))
