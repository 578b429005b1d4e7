import math

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from tests.core.obvious import Enumeration, with_probabilities
from tests.real_data import real_network, reference


def best_paths(graph, root, avoided, theta):
    """Each node's most probable path to the root."""
    backwards = graph.subgraph(set(graph) - set(avoided)).reverse()
    return nx.single_source_dijkstra_path(
        backwards, root, -math.log(theta), lambda u, v, arc: -math.log(arc["probability"])
    )


def pmia_activation(graph, root, seeds, theta):
    """The root's ap in its tree, straight from the definition."""
    if root in seeds:
        return 1
    tree = nx.DiGraph()
    tree.add_node(root)
    for position, seed in enumerate(seeds):
        path = best_paths(graph, root, seeds[:position], theta).get(seed)
        if path and not set(path[:-1]) & set(seeds):
            nx.add_path(tree, path)

    def ap(node):
        return (
            1
            if node in seeds
            else 1 - math.prod(1 - ap(c) * graph[c][node]["probability"] for c in tree[node])
        )

    return ap(root)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("theta", [0.1, 1 / 320])
def test_gains_match_the_definition(seed, theta):
    rng = np.random.default_rng(seed)
    arcs = nx.gnm_random_graph(14, 45, seed=seed, directed=True).edges
    net = with_probabilities([(u, v, rng.uniform(0.05, 0.9)) for u, v in arcs], range(14))
    graph, pick = net.to_networkx(), cn.select(net, 6, method="pmia", theta=theta)

    def gain(seeds, node):
        """In the trees of `seeds`: those that are ineffective stay so, and the others stay."""
        total = 0
        for root in set(graph) - set(seeds):
            effective = [
                each
                for position, each in enumerate(seeds)
                if (path := best_paths(graph, root, seeds[:position], theta).get(each))
                and not set(path[:-1]) & set(seeds)
            ]
            without_others = graph.subgraph(set(graph) - (set(seeds) - set(effective)))
            after = pmia_activation(without_others, root, [*effective, node], theta)
            total += after - pmia_activation(without_others, root, effective, theta)
        return total

    for k in range(6):
        gains = {node: gain(pick.seeds[:k], node) for node in set(graph) - set(pick.seeds[:k])}
        assert pick.gains[k] == pytest.approx(gains[pick.seeds[k]], abs=1e-9)
        assert pick.gains[k] == pytest.approx(max(gains.values()), abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_gains_are_exact_on_a_tree(seed):
    rng = np.random.default_rng(seed)
    arcs = nx.random_labeled_tree(7, seed=seed).to_directed().edges
    net = with_probabilities([(u, v, rng.choice([0.2, 0.5, 0.7, 1.0])) for u, v in arcs])
    exact, pick = Enumeration(net), cn.select(net, 7, method="pmia", theta=1e-9)
    assert np.cumsum(pick.gains) == pytest.approx(
        [exact.spread(pick.seeds[:k]) for k in range(1, 8)], abs=1e-9
    )


def test_a_path_of_exactly_theta_counts():
    net = with_probabilities([(0, 1, 1 / 16), (1, 2, 1 / 20), (2, 3, 0.01)])
    assert cn.select(net, 1, method="pmia").gains[0] == pytest.approx(1 + 1 / 16 + 1 / 320)


@pytest.mark.parametrize("name", ["wiki-vote", "ca-hepph", "nethept"])
def test_spread_matches_an_independent_implementation(name):
    net = real_network(name)
    known = reference(name)["pmia_theta_1_320"]["simulated"]["mean"]
    assert cn.simulate(net, cn.select(net, method="pmia")).mean == pytest.approx(known, rel=0.015)
