import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.methods import circuit
from circuit_nb.model import circuit_system
from circuit_nb.solver import solve
from tests.core import obvious
from tests.real_data import REFERENCE_NETWORKS, real_network, reference


def exact_gains(net, seeds, lam=0.25, tol=1e-4):
    system, unreached, gains = circuit_system(net, lam), np.ones(net.n_nodes), []
    for seed in map(net.nodes.index, seeds):
        column = solve(system, np.eye(1, net.n_nodes, seed)[0], tol=tol)
        gains.append(unreached @ column / column[seed])
        unreached *= 1 - column / column[seed]
        system.damping[seed] = 0
    return np.array(gains)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("lam", [0.02, 0.25, 3.0])
@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"tol": 1e-10}, 1e-8),
        ({"tol": 1e-4}, 1e-4),
        ({}, 0.01),
        ({"method": "circuit-paper", "sweeps": 2000}, 1e-8),
    ],
)
def test_every_pick_is_greedy_by_dense_algebra(seed, directed, lam, options, error):
    net = cn.load(obvious.random_graph(seed, directed=directed))
    pick = cn.select(net, 12, lam=lam, **options)

    def spread(seeds):
        return obvious.model_spread(net, lam, seeds)

    for k in (0, 1, 2, 5, 11):
        before = spread(pick.seeds[:k])
        best = spread(obvious.greedy(spread, 24, k + 1, include=pick.seeds[:k])) - before
        assert [spread(pick.seeds[: k + 1]) - before, pick.gains[k]] == pytest.approx(
            [best] * 2, rel=error, abs=error / 10
        )


def test_the_papers_algorithm_uses_ten_sweeps():
    net = cn.load("les-miserables")
    pick, seed = cn.select(net, 1, method="circuit-paper"), net.nodes.index("Valjean")
    column = solve(circuit_system(net, 0.25), np.eye(77)[seed], sweeps=10)
    assert pick.gains[0] == pytest.approx(column.sum() / column[seed], rel=1e-12)
    assert pick.gains[0] < cn.CircuitModel(net).importance(nodes=["Valjean"]).iloc[0] - 0.1


@pytest.mark.parametrize("name", ["wiki-vote", "wiki-vote reversed", "nethept"])
def test_the_papers_algorithm_evaluates_as_many_nodes_as_the_reference(name):
    pick = cn.select(real_network(name), method="circuit-paper", sweeps=60)
    assert pick.evaluated == reference(name)["exact_circuit"]["nodes_evaluated"]


@pytest.mark.parametrize("name", REFERENCE_NETWORKS)
def test_a_tight_tolerance_gives_the_reference_gains(name):
    pick = cn.select(real_network(name), tol=1e-8)
    assert pick.gains == pytest.approx(reference(name)["exact_circuit"]["gains"], abs=1e-4, rel=0)


@pytest.mark.parametrize("name", REFERENCE_NETWORKS)
def test_the_default_tolerance_on_the_reference_networks(name):
    net, known = real_network(name), reference(name)
    pick = cn.select(net)
    gains = exact_gains(net, pick.seeds, tol=1e-3)
    assert gains.sum() >= 0.995 * known["exact_circuit"]["model_spread"]
    assert pick.gains.sum() == pytest.approx(gains.sum(), rel=0.02)
    assert pick.gains == pytest.approx(gains, rel=0.08)
    assert cn.simulate(net, pick, runs=40_000).mean >= 0.985 * known["best_known"]["simulated"]["mean"]


def test_seeds_of_wide_reach_keep_their_accuracy_under_coarser_pushes(monkeypatch):
    net = real_network("wiki-vote reversed")
    monkeypatch.setattr(circuit, "_WIDE_REACH", 1)
    gains = exact_gains(net, cn.select(net).seeds)
    assert gains.sum() >= 0.995 * reference("wiki-vote reversed")["exact_circuit"]["model_spread"]


OTHER_NETWORKS = {
    "preferential": lambda: nx.barabasi_albert_graph(3000, 3, seed=1),
    "clustered": lambda: nx.powerlaw_cluster_graph(3000, 4, 0.8, seed=1),
    "small world": lambda: nx.watts_strogatz_graph(3000, 6, 0.05, seed=1),
    "sparse directed": lambda: nx.fast_gnp_random_graph(3000, 2 / 3000, seed=1, directed=True),
    "tree": lambda: nx.gnr_graph(3000, 0.2, seed=1).reverse(),
    "one giant hub": lambda: nx.compose(nx.star_graph(1500), nx.barabasi_albert_graph(3000, 2, seed=1)),
    "cliques": lambda: nx.relaxed_caveman_graph(150, 12, 0.05, seed=1),
}


@pytest.mark.parametrize("shape", OTHER_NETWORKS)
@pytest.mark.parametrize(("k", "lam"), [(40, 0.25), (20, 0.03), (300, 0.25), (40, 2.0)])
def test_the_default_tolerance_on_other_networks(shape, k, lam, monkeypatch):
    monkeypatch.setattr(circuit, "_ARCS_FOR_FULL_TOLERANCE", 1)  # as coarse as on a large network
    net = cn.load(OTHER_NETWORKS[shape]())
    pick, fine = cn.select(net, k, lam=lam), cn.select(net, k, lam=lam, tol=1e-3)
    spread = exact_gains(net, pick.seeds, lam).sum()
    assert spread >= 0.99 * exact_gains(net, fine.seeds, lam).sum()
    assert pick.gains.sum() == pytest.approx(spread, rel=0.025)
