import networkx as nx
import numpy as np
import pytest
from scipy import stats

import circuit_nb as cn
from circuit_nb.cascade.recorded import record
from circuit_nb.cascade.reverse_sets import ReverseSets
from circuit_nb.cascade.worlds import Worlds
from circuit_nb.diffusion import workspace
from circuit_nb.diffusion.draws import Stream, stream_key
from tests.core.obvious import Enumeration, random_graph, tiny_network, with_probabilities
from tests.real_data import REFERENCE_NETWORKS, real_network, reference

models = pytest.mark.parametrize("model", ["ic", "lt"])


@models
@pytest.mark.parametrize("seed", range(4))
def test_simulation_matches_enumeration(model, seed):
    net, runs = tiny_network(seed, model=model), 400_000
    exact, seeds, values = Enumeration(net, model), [2, 0, 5], np.arange(7.0)
    estimate = cn.simulate(net, seeds, runs=runs, model=model, values=dict(enumerate(values)))
    curve = [exact.spread(seeds[:k], values) for k in (1, 2, 3)]
    assert (np.abs(estimate.curve - curve) <= 4.5 * estimate.curve_stderr + 1e-9).all()
    assert estimate.activation.to_numpy() == pytest.approx(exact.activation(seeds), abs=0.004)
    variance = exact.chances @ (exact.reaches[:, seeds].any(axis=1) @ values) ** 2 - curve[-1] ** 2
    assert estimate.stderr == pytest.approx(np.sqrt(max(variance, 0) / runs), rel=0.03, abs=1e-7)


def test_the_threshold_model_matches_random_thresholds():
    net, rng = cn.load(random_graph(5)), np.random.default_rng(0)
    thresholds, active = rng.random((40_000, net.n_nodes)), np.zeros((40_000, net.n_nodes), bool)
    active[:, [0, 1]] = True
    for _ in range(net.n_nodes):
        active |= active @ net.transmission.toarray() >= thresholds
    simulated = cn.simulate(net, [0, 1], runs=40_000, model="lt").activation
    assert simulated.to_numpy() == pytest.approx(active.mean(axis=0), abs=0.016)


@pytest.mark.parametrize("highest", [1e-3, 0.3, 1.0])
def test_a_hubs_arcs_are_live_independently_at_their_own_odds(highest):
    chances, runs = np.random.default_rng(0).uniform(0, highest, 3000), 20_000
    estimate = cn.simulate(
        with_probabilities([(0, leaf, p) for leaf, p in enumerate(chances, 1)]), [0], runs=runs
    )
    hits = np.round(estimate.activation.to_numpy()[1:] * runs)
    assert (
        min(stats.binom.cdf(hits, runs, chances).min(), stats.binom.sf(hits - 1, runs, chances).min()) > 1e-7
    )
    assert estimate.mean == pytest.approx(1 + chances.sum(), abs=4.5 * estimate.stderr)
    assert estimate.stderr**2 * runs == pytest.approx(np.sum(chances * (1 - chances)), rel=0.06)


def test_certain_and_impossible_arcs():
    assert cn.simulate(cn.load(nx.complete_graph(1500), probabilities=1), [0], runs=3).mean == 1500
    assert cn.simulate(cn.load(nx.complete_graph(9), probabilities=0), [0, 1]).curve.tolist() == [1, 2]
    assert cn.simulate(cn.load(nx.path_graph(2)), []).mean == 0


@models
def test_only_the_seed_changes_a_result(model, monkeypatch):
    net = cn.load("les-miserables")
    options = {
        "runs": 5001,
        "model": model,
        "values": dict(zip(net.nodes, np.linspace(0.1, 3, 77), strict=True)),
    }
    seeds, estimates = ["Javert", "Myriel", "Cosette"], []
    for threads in ("1", "2", "7"):
        monkeypatch.setenv("CIRCUIT_NB_THREADS", threads)
        estimates.append(cn.simulate(net, seeds, **options))
    assert estimates[0] == estimates[1] == estimates[2] != cn.simulate(net, seeds, rng=1, **options)
    assert cn.simulate(net, seeds[::-1], **options).activation.equals(estimates[0].activation)
    monkeypatch.setattr(workspace, "_MOST_QUEUED", 500)  # as on a huge network: four worlds at a time
    assert cn.simulate(net, seeds, **options).activation.equals(estimates[0].activation)


@pytest.mark.parametrize("name", REFERENCE_NETWORKS)
@pytest.mark.parametrize("whose", ["exact_circuit", "degree"])
def test_reference_spreads(name, whose):
    known = reference(name)[whose]
    estimate = cn.simulate(real_network(name), known["seeds"], runs=10_000)
    noise = np.hypot(estimate.stderr, known["simulated"]["stderr"])
    assert estimate.mean == pytest.approx(known["simulated"]["mean"], abs=4 * noise)


@models
@pytest.mark.parametrize("rng", range(5))
def test_a_sampled_cascade_is_the_first_run_and_follows_arcs(model, rng):
    net, seeds = cn.load("les-miserables"), ["Valjean", "Marius"]
    table, graph = cn.sample_cascade(net, seeds, model=model, rng=rng), net.to_networkx()
    activation = cn.simulate(net, seeds, runs=1, model=model, rng=rng).activation
    assert sorted(table["node"]) == activation.index[activation == 1].tolist()
    assert table[:2].to_numpy().tolist() == [[0, "Valjean", None], [0, "Marius", None]]
    step = dict(zip(table["node"], table["step"], strict=True))
    for node, parent in zip(table["node"][2:], table["activated_by"][2:], strict=True):
        assert graph.has_edge(parent, node)
        assert step[node] == step[parent] + 1


@models
def test_reverse_sets_estimate_spread(model):
    net, values = tiny_network(1, model=model), np.array([0, 1, 2, 0, 4, 1, 0.0])
    sets = ReverseSets(
        cn.Diffusion(model)._sampler(net, backward=True), stream_key(0, Stream.OPIM_CHOICE), values
    )
    sets.grow_to(300_000)
    exact = Enumeration(net, model)
    for seeds in ([0], [3], [1, 6]):
        estimate = sets.touched_by(np.array(seeds)) / len(sets) * values.sum()
        assert estimate == pytest.approx(exact.spread(seeds, values), abs=0.035)


@models
@pytest.mark.parametrize("values", [None, np.linspace(0, 2, 24)])
@pytest.mark.parametrize("queued", [2**24, 200])
def test_stored_and_recorded_worlds_are_those_of_simulate(model, values, queued, monkeypatch):
    monkeypatch.setattr(workspace, "_MOST_QUEUED", queued)
    net, seeds, key = cn.load(random_graph(6)), np.array([7, 2, 11]), stream_key(0, Stream.SIMULATION)
    estimate = cn.simulate(
        net, seeds, runs=200, model=model, values=None if values is None else dict(enumerate(values))
    )
    sampler, gains = cn.Diffusion(model)._sampler(net), np.diff(estimate.curve, prepend=0)
    worlds = Worlds(sampler, key, 200, values)
    assert [*worlds.add(seeds[:2]), *worlds.gains(seeds[[2, 2, 0]])] == pytest.approx([*gains, gains[2], 0])
    kept = record(
        sampler, key, range(200), seeds[:2], seeds[2:], np.ones(24) if values is None else values, 1
    )
    assert np.array([*kept.held_gains, kept.worth.sum()]) / 200 == pytest.approx(gains)


def test_the_threshold_model_warns_each_time_that_it_scales():
    net = with_probabilities([(0, 2, 0.9), (1, 2, 0.6)])
    for _ in range(2):
        with pytest.warns(cn.CircuitWarning, match="linear threshold"):
            assert cn.simulate(net, [0], model="lt").mean == pytest.approx(1.6, abs=0.02)


@models
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("values", [None, np.array([5, 0, 1, 1, 0, 2, 3.0])])
def test_the_certificate_holds_against_brute_force(model, seed, values):
    net = tiny_network(seed, model=model)
    exact, worth = Enumeration(net, model), 1.0 if values is None else values
    for seeds in ([1], [0, 4], [6, 2, 3]):
        options = {"model": model, "values": None if values is None else dict(enumerate(values))}
        certificate, best = (
            cn.certify(net, seeds, confidence=0.9999, **options),
            exact.optimum(len(seeds), worth),
        )
        assert certificate.lower <= exact.spread(seeds, worth) + 1e-9
        assert best - 1e-9 <= certificate.upper
        assert 0.6 * exact.spread(seeds, worth) / best <= certificate.ratio <= 1


def test_the_certificate_keeps_its_confidence_on_a_tiny_sample():
    net = tiny_network(2)
    exact = Enumeration(net)
    share = exact.spread([3]) / exact.optimum(1)
    ratios = np.array([cn.certify(net, [3], confidence=0.8, sets=60, rng=rng).ratio for rng in range(200)])
    assert np.mean(ratios > share) <= 0.2
    assert len(set(ratios)) > 5
