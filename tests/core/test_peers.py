"""`simulate` agrees with NDlib where their definitions coincide.

NDlib's iteration 0 reports the seeds, and each later one is a synchronous step.

- In its SIR model an infected node tries every susceptible successor with chance beta, and only then
  recovers with chance gamma. That is `recovery=gamma` with the probability beta on every arc.
- In its threshold model a node adopts once a given share of its predecessors has. With uniform random
  shares, that is the linear threshold model on equal weights. With fixed ones, it is `threshold=` on
  arcs that never fail.
"""

import networkx as nx
import numpy as np
import pytest
from ndlib.models.epidemics import SIRModel, ThresholdModel
from ndlib.models.ModelConfig import Configuration

import circuit_nb as cn

GRAPHS = {
    "undirected": nx.barabasi_albert_graph(24, 2, seed=1),
    "directed": nx.gnm_random_graph(24, 80, seed=2, directed=True),
}
SEEDS, STEPS, BETA = [5, 11, 17], 5, 0.25
RUNS, PEER_RUNS = 20_000, 800

each_graph = pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)


def reached(peer, settings, seeds, steps):
    """Who is reached in one of NDlib's runs: a row for each step from 0, and a column for each node."""
    settings.add_model_initial_configuration("Infected", seeds)
    peer.set_initial_status(settings)
    rows = []
    for _ in range(steps + 1):
        peer.iteration(node_status=False)
        rows.append([peer.status[node] != 0 for node in sorted(peer.status)])
    return np.array(rows)


def sir_run(graph, gamma, run, steps=STEPS):
    settings = Configuration()
    settings.add_model_parameter("beta", BETA)
    settings.add_model_parameter("gamma", gamma)
    return reached(SIRModel(graph, seed=run), settings, SEEDS, steps)


def threshold_run(graph, shares, seeds=SEEDS, steps=STEPS):
    settings = Configuration()
    for node in graph:
        settings.add_node_configuration("threshold", node, shares[node])
    return reached(ThresholdModel(graph), settings, seeds, steps)


def padded(by_step, steps):
    """`by_step` ends at the last arrival."""
    return np.pad(by_step, (0, steps + 1 - len(by_step)), mode="edge")


def assert_agrees(estimate, peer_runs):
    """The spread by each step, and each node's chance, within four and a half standard errors."""
    peer_runs = np.array(peer_runs)
    margin = 4.5 * np.sqrt(1 / RUNS + 1 / len(peer_runs))
    counts = peer_runs.sum(axis=2)
    gaps = padded(estimate.by_step, STEPS) - counts.mean(axis=0)
    assert (abs(gaps) <= margin * counts.std(axis=0) + 1e-9).all()
    chances = estimate.activation.to_numpy()
    gaps = chances - peer_runs[:, -1].mean(axis=0)
    assert (abs(gaps) <= margin * np.sqrt(chances * (1 - chances)) + 1 / len(peer_runs)).all()


@each_graph
@pytest.mark.parametrize("gamma", [0.0, 0.4, 1.0])
def test_recovery_is_ndlibs_sir(graph, gamma):
    how = cn.Diffusion(recovery=gamma, steps=STEPS)
    estimate = cn.simulate(cn.load(graph, probabilities=BETA), SEEDS, model=how, runs=RUNS)
    assert_agrees(estimate, [sir_run(graph, gamma, run) for run in range(PEER_RUNS)])


@each_graph
def test_an_epidemic_without_a_deadline_ends_as_large(graph):
    # So long that NDlib's epidemics are over.
    sizes = [sir_run(graph, 0.6, run, steps=25)[-1].sum() for run in range(PEER_RUNS)]
    estimate = cn.simulate(cn.load(graph, probabilities=BETA), SEEDS, model=cn.Diffusion(recovery=0.6))
    assert estimate.mean == pytest.approx(np.mean(sizes), abs=4.5 * np.std(sizes) / np.sqrt(PEER_RUNS))


@each_graph
def test_the_linear_threshold_model_is_ndlibs_with_random_shares(graph):
    shares = 1 - np.random.default_rng(0).random((PEER_RUNS, len(graph)))
    estimate = cn.simulate(cn.load(graph), SEEDS, model=cn.Diffusion("lt", steps=STEPS), runs=RUNS)
    assert_agrees(estimate, [threshold_run(graph, drawn) for drawn in shares])


@each_graph
def test_a_threshold_on_sure_arcs_is_ndlibs_with_fixed_shares(graph):
    net, rng, steps = cn.load(graph, probabilities=1.0), np.random.default_rng(0), len(graph)
    heard = graph.to_directed().in_degree
    sizes = set()
    for _ in range(15):
        needed = {node: int(rng.integers(1, 4)) for node in graph}
        seeds = rng.choice(len(graph), 4, replace=False).tolist()
        # Half a neighbour less, so that no rounding decides.
        shares = {node: (needed[node] - 0.5) / max(heard[node], 1) for node in graph}
        peer = threshold_run(graph, shares, seeds, steps)
        estimate = cn.simulate(net, seeds, model=cn.Diffusion(threshold=needed), runs=8)
        assert estimate.activation.tolist() == peer[-1].tolist()
        assert padded(estimate.by_step, steps).tolist() == peer.sum(axis=1).tolist()
        sizes.add(peer[-1].sum())
    assert len(sizes) > 3  # the cases neither all die out nor all take over
