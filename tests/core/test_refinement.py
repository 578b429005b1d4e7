"""`circuit-refined` against brute force and a large sample, on shapes that the circuit does not see."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import circuit_nb as cn
from circuit_nb.cascade.recorded import record
from circuit_nb.cascade.worlds import Worlds
from circuit_nb.choice.cover import Cover
from circuit_nb.choice.greedy import Plan
from circuit_nb.runtime import memory
from tests.core.obvious import Enumeration, random_graph, tiny_network, with_probabilities
from tests.real_data import real_network


def refined(net, k=None, **options):
    return cn.select(net, k, method="circuit-refined", **options)


def union(*graphs):
    return nx.disjoint_union_all([graph.to_directed() for graph in graphs])


def out_star(leaves):
    return nx.DiGraph((0, leaf) for leaf in range(1, leaves + 1))


def shuffled(graph):
    order = np.random.default_rng(0).permutation(len(graph)).tolist()
    return nx.relabel_nodes(graph, dict(zip(graph, order, strict=True)))


def forest(n, roots, reach_back):
    rng = np.random.default_rng(1)
    return nx.DiGraph((int(rng.integers(max(0, v - reach_back), v)), v) for v in range(roots, n) if v % 97)


SHAPES = {
    "a chain beside stars": (lambda: union(nx.path_graph(300, nx.DiGraph), *[out_star(12)] * 60), None),
    "chains": (lambda: union(*(nx.path_graph(n, nx.DiGraph) for n in range(20, 220, 5))), None),
    "leaky chains": (lambda: union(*(nx.path_graph(n, nx.DiGraph) for n in range(20, 220, 5))), 0.98),
    "a deep forest": (lambda: forest(4000, 30, 60), None),
    "sparse and directed": (lambda: nx.gnm_random_graph(3000, 3600, seed=1, directed=True), None),
    "near the critical point": (lambda: nx.gnm_random_graph(2000, 6000, seed=2), 0.17),
    "two cores and cliques": (
        lambda: union(
            nx.gnp_random_graph(300, 0.05, seed=1),
            nx.gnp_random_graph(150, 0.1, seed=2),
            *(nx.complete_graph(n) for n in range(3, 14)),
        ),
        0.4,
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_refinement_matches_a_large_sample(shape):
    make, probabilities = SHAPES[shape]
    net = cn.load(shuffled(make()), probabilities=probabilities)
    own, best = (
        cn.simulate(net, pick, runs=20_000 if probabilities else 2000)
        for pick in (refined(net, 10), cn.select(net, 10, method="opim", sets=100_000))
    )
    assert own.mean >= 0.995 * best.mean
    assert (own.curve >= 0.95 * best.curve).all()


@pytest.mark.parametrize(
    ("name", "probability", "best_known"),
    [
        ("wiki-vote", 0.01, 277.3),
        ("wiki-vote", 0.1, 1863.5),
        ("ca-hepph", 0.01, 569.8),
        ("ca-hepph", 0.1, 4148.5),
    ],
)
def test_refinement_nears_the_best_known_with_equal_probabilities(name, probability, best_known):
    real_network(name)
    net = cn.load(name, probabilities=probability)
    assert (
        cn.simulate(net, refined(net), runs=4000 if probability > 0.05 else 20_000).mean >= 0.995 * best_known
    )


@pytest.mark.parametrize("model", ["ic", "lt"])
@pytest.mark.parametrize("seed", range(6))
def test_refinement_nears_brute_force(model, seed):
    net = tiny_network(seed, n=9, model=model)
    exact = Enumeration(net, model)
    for k in (1, 2, 3):
        assert exact.spread(refined(net, k, model=model).seeds) >= 0.99 * exact.optimum(k)


@pytest.mark.parametrize("scale", [1, 150])
def test_a_first_pick_that_the_others_make_needless_is_exchanged(scale):
    """At the larger scale it is an anchor."""
    left, right = range(100, 100 + 2 * scale), range(1000, 1000 + 2 * scale)
    arcs = [(0, v) for v in [*left, *right]] + [(1, v) for v in [*left, 11]] + [(2, v) for v in [*right, 12]]
    spare = [(hub, 10_000 * hub + leaf) for hub, leaves in ((3, 5), (4, 4)) for leaf in range(leaves)]
    more = [(hub, 5000 + 10 * hub + leaf) for hub in (1, 2) for leaf in range(6 * (scale > 1))]
    net = with_probabilities([(u, v, 1) for u, v in arcs + (spare + more) * (scale > 1)])
    expected = {1, 2, 3, 4} if scale > 1 else {1, 2}
    assert set(refined(net, len(expected)).seeds) == expected


@pytest.mark.parametrize("model", ["ic", "lt"])
@pytest.mark.parametrize("blocks", [1, 7])
def test_a_record_answers_as_the_same_worlds_do(model, blocks):
    net = cn.load(random_graph(3, 60, 0.06))
    sampler, key, worth = (
        cn.Diffusion(model)._sampler(net),
        np.uint64(5),
        np.random.default_rng(0).integers(0, 4, 60) * 1.0,
    )
    held, sources = np.array([7, 2]), np.arange(10, 40)
    kept, worlds = (
        record(sampler, key, range(150), held, sources, worth, blocks),
        Worlds(sampler, key, 150, worth),
    )
    assert kept.held_gains / 150 == pytest.approx(worlds.add(held))
    cover = Cover(kept.reach, kept.worth)
    assert cover.alone / 150 == pytest.approx(worlds.gains(sources))
    some = np.array([0, 4, 5, 17, 29])
    assert cover.worth_of(some) / 150 == pytest.approx(worlds.add(sources[some]).sum())


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("budget", [None, 7])
def test_no_allowed_exchange_improves_a_cover(seed, budget):
    rng = np.random.default_rng(seed)
    reach, worth = rng.random((40, 12)) < 0.25, rng.random(40)
    costs = rng.integers(1, 4, 12) * 1.0
    plan = Plan(4, np.array([3]), np.delete(np.arange(12), [3, 5]), *([costs, budget] if budget else []))
    seeds = Cover(sparse.csr_array(reach * 1.0), worth).choose(plan)[0].tolist()
    assert seeds[0] == 3 and 5 not in seeds and costs[seeds].sum() <= (budget or np.inf)
    for leaving, entering in itertools.product(seeds[1:], set(plan.candidates) - set(seeds)):
        other = [entering if each == leaving else each for each in seeds]
        if costs[other].sum() <= (budget or np.inf):
            assert worth[reach[:, other].any(axis=1)].sum() <= worth[reach[:, seeds].any(axis=1)].sum() + 1e-9


def test_too_many_worlds_are_refused(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**9)
    with pytest.raises(cn.CircuitError, match="fewer worlds"):
        refined(cn.load("les-miserables"), 5, worlds=10**8)
