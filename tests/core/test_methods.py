"""The contract that all methods keep, and the baselines against their definitions."""

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.methods import METHODS, opim
from tests.core.obvious import Enumeration, greedy, random_graph, tiny_network
from tests.real_data import REFERENCE_NETWORKS, real_network, reference

GRAPHS = {
    "directed": nx.relabel_nodes(random_graph(0), lambda node: f"n{node}"),
    "disconnected": nx.disjoint_union_all([nx.complete_graph(4), nx.star_graph(5), nx.path_graph(2)]),
    "cycle": nx.cycle_graph(6, nx.DiGraph),
    "grid": nx.grid_2d_graph(3, 3),
    "edgeless": nx.empty_graph("abcde"),
    "single": nx.empty_graph(["only"]),
}
QUICK = {"celf": {"runs": 300}}


def share_of_best(name, pick):
    net, runs = real_network(name), 4000 if name == "com-dblp" else 20_000
    best = cn.simulate(net, reference(name)["best_known"]["seeds"], runs=runs)
    return cn.simulate(net, pick, runs=runs).mean / best.mean


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", GRAPHS)
def test_contract(method, shape, monkeypatch):
    net = cn.load(GRAPHS[shape])
    for k in {1, min(3, net.n_nodes), net.n_nodes}:
        monkeypatch.setenv("CIRCUIT_NB_THREADS", "3")
        pick = cn.select(net, k, method=method, **QUICK.get(method, {}))
        monkeypatch.setenv("CIRCUIT_NB_THREADS", "1")
        again = cn.select(net, k, method=method, **QUICK.get(method, {}))
        assert len(set(pick.seeds)) == len(pick.seeds) == len(pick.gains) == k
        assert set(pick.seeds) <= set(net.nodes)
        assert (pick.seeds, pick.gains.tolist()) == (again.seeds, again.gains.tolist())
        assert np.isfinite(pick.gains).all()
        assert method == "circuit-paper" or (np.diff(pick.gains) <= 1e-3).all()
        assert 0 <= pick.evaluated <= net.n_nodes
        assert pick.to_frame()["seed"].tolist() == pick.seeds


def test_k_defaults_to_fifty_or_every_node():
    assert [len(cn.select(cn.load(name)).seeds) for name in ("les-miserables", "karate-club")] == [50, 34]


@pytest.mark.parametrize("name", REFERENCE_NETWORKS)
def test_degree_matches_the_reference(name):
    assert cn.select(real_network(name), method="degree").seeds == reference(name)["degree"]["seeds"]


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("p", [0.01, 0.9])
def test_degree_discount_follows_its_formula(directed, p):
    graph, seeds = random_graph(1, 60, directed=directed).to_directed(), []

    def score(node):
        d, t = graph.out_degree(node), sum(graph.has_edge(seed, node) for seed in seeds)
        return d - 2 * t - (d - t) * t * p

    while len(seeds) < 60:
        seeds.append(max(sorted(set(graph) - set(seeds)), key=score))
    assert cn.select(cn.load(graph), 60, method="degree-discount", p=p).seeds == seeds


@pytest.mark.parametrize("probabilities", [None, "trivalency", 0.9])
def test_pagerank_matches_networkx_on_the_reversed_network(probabilities):
    net = cn.load(random_graph(2, 40), probabilities=probabilities)
    walk = nx.from_scipy_sparse_array(net.transmission.T, create_using=nx.DiGraph)
    ranks = nx.pagerank(walk, alpha=0.85, tol=1e-14, max_iter=1000)
    pick = cn.select(net, 40, method="pagerank")
    assert dict(zip(pick.seeds, pick.gains, strict=True)) == pytest.approx(ranks, abs=1e-9)


def test_random_follows_its_seed():
    net = cn.load("les-miserables")
    assert len({tuple(cn.select(net, 5, method="random", rng=rng).seeds) for rng in (0, 0, 1, 2)}) == 3


@pytest.mark.parametrize("model", ["ic", "lt"])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("method", "options"),
    [("celf", {"runs": 300_000}), ("opim", {"sets": 1_000_000}), ("circuit-refined", {"worlds": 300_000})],
)
def test_sampling_methods_match_greedy_on_enumerated_worlds(model, seed, method, options):
    net = tiny_network(seed, model=model)
    exact, pick = Enumeration(net, model), cn.select(net, 3, method=method, model=model, **options)
    for k in range(3):
        before = exact.spread(pick.seeds[:k])
        # Refinement exchanges seeds for better ones, and orders those that are left.
        others = set(range(7)) - set(pick.seeds) if method == "circuit-refined" else ()
        best = exact.spread(greedy(exact.spread, 7, k + 1, include=pick.seeds[:k], exclude=others))
        assert exact.spread(pick.seeds[: k + 1]) == pytest.approx(best, abs=0.015)
        assert pick.gains[k] == pytest.approx(best - before, abs=0.02)


def test_celf_nears_the_best_known():
    assert share_of_best("wiki-vote", cn.select(real_network("wiki-vote"), method="celf")) >= 0.99


@pytest.mark.parametrize("name", ["wiki-vote", "ca-hepph", "nethept"])
def test_opim_with_a_million_sets_nears_the_best_known(name):
    assert share_of_best(name, cn.select(real_network(name), method="opim", sets=1_000_000)) >= 0.99


def test_opim_stops_at_its_guarantee():
    net = real_network("nethept")
    loose, tight = (cn.select(net, method="opim", epsilon=epsilon) for epsilon in (0.3, 0.01))
    assert cn.certify(net, tight).ratio >= 1 - 1 / np.e - 0.01
    assert 1 - 1 / np.e - 0.3 <= share_of_best("nethept", loose) < share_of_best("nethept", tight)


def test_opim_says_when_memory_stops_it(monkeypatch):
    net = cn.load(nx.cycle_graph(3000))
    cn.select(net, 1, method="opim", sets=1)
    monkeypatch.setattr(opim, "_MOST_MEMBERS", 2000)
    with pytest.warns(cn.CircuitWarning, match="bound its memory"):
        assert len(cn.select(net, 5, method="opim").seeds) == 5


@pytest.mark.parametrize("name", REFERENCE_NETWORKS)
def test_refinement_nears_the_best_known(name):
    assert share_of_best(name, cn.select(real_network(name), method="circuit-refined")) >= 0.997


def test_refinement_looks_beyond_a_core_that_one_seed_sets_off():
    graph = nx.disjoint_union(
        nx.gnp_random_graph(300, 0.1, seed=1), nx.disjoint_union_all([nx.complete_graph(6)] * 9)
    )
    net = cn.load(graph, probabilities=0.9)
    assert cn.simulate(net, cn.select(net, 10, method="circuit-refined"), runs=200).mean > 353
