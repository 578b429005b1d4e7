import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.methods import circuit
from tests.core import obvious, shapes
from tests.core.test_planning import by_label, plans


def gains_within(steps, net, seeds, lam=0.25, values=1.0):
    """The paper's equation, applied `steps` times with the seed held at 1 and the earlier ones at 0."""
    arriving, unreached, gains = net.transmission.T, np.ones(net.n_nodes) * values, []
    for position, seed in enumerate(seeds):
        influence = np.eye(1, net.n_nodes, seed)[0]
        for _ in range(steps):
            influence = arriving @ influence / (1 + lam)
            influence[list(seeds[:position])], influence[seed] = 0, 1
        gains.append(unreached @ influence)
        unreached = unreached * (1 - influence)
    return np.array(gains)


def select(net, steps, k=None, **options):
    return cn.select(net, k, method="circuit", model=cn.Diffusion(steps=steps), **options)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("steps", [0, 1, 2, 3, 6])
@pytest.mark.parametrize(("tol", "error"), [(1e-9, 1e-6), (0.02, 1e-3)])
def test_plans_match_plain_greedy_choice(directed, steps, tol, error):
    net, lam = cn.load(obvious.random_graph(steps, 16, 0.25, directed)), np.linspace(0.1, 1, 16)
    values, tried = plans(16, steps)
    for plan in tried:
        pick = select(net, steps, values=pd.Series(values), lam=pd.Series(lam), tol=tol, **by_label(plan))
        seeds = obvious.greedy(lambda seeds: gains_within(steps, net, seeds, lam, values).sum(), 16, **plan)
        assert sorted(pick.seeds) == sorted(seeds)  # a budget's two runs can tie, in different orders
        assert pick.gains == pytest.approx(gains_within(steps, net, pick.seeds, lam, values), rel=error)


def test_a_deadline_prefers_the_near_audience():
    far = [(0, 1), (1, 2), *((2, leaf) for leaf in range(10, 60))]
    net = cn.load(nx.DiGraph([*far, *((3, leaf) for leaf in range(60, 70))]))
    assert [select(net, steps, 1, exclude=[1, 2]).seeds for steps in (2, 3)] == [[3], [0]]


def test_with_no_step_a_seed_reaches_only_itself():
    net = cn.load("karate-club", probabilities=1e-4)
    assert select(net, 0, 34).gains == pytest.approx(np.ones(34), rel=1e-12)


def test_a_deadline_that_is_never_felt_changes_nothing():
    net = cn.load("les-miserables")
    assert select(net, 10**9, 10).gains.tolist() == cn.select(net, 10).gains.tolist()


@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_the_default_tolerance_on_every_shape(shape, monkeypatch):
    monkeypatch.setattr(circuit, "_ARCS_FOR_FULL_TOLERANCE", 1)  # as coarse as on a large network
    for seed, steps in enumerate([2, 5, 12]):
        for direction in shapes.DIRECTIONS:
            net = shapes.network(shape, 1000, direction, shapes.ORDERS[seed], np.random.default_rng(seed))
            pick, fine = select(net, steps, 30), select(net, steps, 30, tol=1e-3)
            spread = gains_within(steps, net, pick.seeds).sum()
            assert spread >= 0.99 * gains_within(steps, net, fine.seeds).sum(), (steps, direction)
            assert pick.gains.sum() == pytest.approx(spread, rel=0.025), (steps, direction)
