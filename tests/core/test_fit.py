import io
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import circuit_nb as cn
from circuit_nb.plots.fit import adoption
from tests.core.adoption import draw, expected_adoptions, log_likelihood
from tests.real_data import real_network

SHAPES = {
    "directed": lambda: nx.gnm_random_graph(150, 500, 1, directed=True),
    "hubs": lambda: nx.barabasi_albert_graph(150, 2, 1),
    "ring": lambda: nx.cycle_graph(150),
    "tree": lambda: nx.balanced_tree(3, 4, nx.DiGraph),
}


def weighted(graph, scale=None):
    rng = np.random.default_rng(0)
    graph = nx.relabel_nodes(graph, dict(zip(graph, map(str, rng.permutation(len(graph))), strict=True)))
    if scale:
        nx.set_edge_attributes(graph, {edge: scale * rng.uniform(0.2, 3) for edge in graph.edges}, "weight")
    net = cn.load(graph)
    return net, nx.to_scipy_sparse_array(graph, net.nodes)


def example(shape="hubs", scale=1, strength=0.25, seed=0):
    net, weights = weighted(SHAPES[shape](), scale)
    return (
        net,
        weights,
        draw(net, weights, [0.08, 0.02, 0, 0.1, 0.03], strength, 0.5, np.random.default_rng(seed)),
    )


@pytest.mark.parametrize(
    ("name", "without", "undiluted", "free"),
    [
        ("korean-family-planning", -2211.7, (-2180.7, 0.0236), (-2179.1, 0.043, 0.31)),
        ("brazilian-farmers", -1716.7, (-1694.3, 0.0201), (-1690.5, 0.055, 0.80)),
        ("medical-innovation", -334.5, (-334.4, 0.0045), (-334.4, 0.0045, 0)),
    ],
)
def test_the_reference_fits(name, without, undiluted, free):
    net = real_network(name)
    for fit, (value, strength, *dilution) in (
        (cn.fit(net, "adopted", dilution=0), (*undiluted, 0)),
        (cn.fit(net, "adopted"), free),
    ):
        assert [fit.log_likelihood_without, fit.log_likelihood] == pytest.approx([without, value], abs=0.1)
        assert fit.strength == pytest.approx(strength, rel=0.01)
        assert [fit.dilution] == pytest.approx(dilution, abs=0.01)
        assert ("no sign of contagion" in repr(fit)) == (name == "medical-innovation")


def plain_best(weights, when, periods, strength=None, dilution=None):
    """The highest likelihood that a general optimiser finds, over whatever is not given."""

    def loss(numbers):
        return -log_likelihood(weights, when, dict(zip(periods, numbers[2:], strict=True)), *numbers[:2])

    bounds = [
        (0, 3) if strength is None else (strength,) * 2,
        (0, 1) if dilution is None else (dilution,) * 2,
    ]
    start = [*(np.mean(each) / 3 for each in bounds), *[0.05] * len(periods)]
    return -optimize.minimize(loss, start, bounds=bounds + [(1e-7, 2)] * len(periods), method="SLSQP").fun


@pytest.mark.parametrize("scale", [None, 1])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_peak_and_the_profiles_are_those_of_the_plain_likelihood(shape, scale):
    net, weights, when = example(shape, scale)
    fit, weights, when = cn.fit(net, when, until=4), weights.toarray(), when.to_numpy()
    model = weights, when, fit.spontaneous, fit.strength, fit.dilution
    assert fit.log_likelihood == pytest.approx(log_likelihood(*model), abs=1e-6)
    assert fit.by_period["fitted"].tolist() == pytest.approx(expected_adoptions(*model))
    assert fit.log_likelihood == pytest.approx(plain_best(weights, when, range(5)), abs=1e-3)
    for name, (_, *ends) in fit.to_frame().iterrows():
        for end in ends:
            drop = fit.log_likelihood - plain_best(weights, when, range(5), **{name: end})
            assert drop < 1.93 if end in (0, 1) else drop == pytest.approx(1.9207, abs=0.01)


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_the_unit_of_the_weights_changes_only_the_strength(scale):
    net, _, when = example()
    fit, scaled = cn.fit(net, when), cn.fit(example(scale=scale, strength=0)[0], when)
    assert scaled.log_likelihood == pytest.approx(fit.log_likelihood, abs=1e-4)
    assert scaled.dilution_interval == pytest.approx(fit.dilution_interval, abs=1e-3)
    assert scaled.strength == pytest.approx(fit.strength * scale ** (fit.dilution - 1), rel=0.01)


def test_intervals_hold_the_truth_about_as_often_as_they_say():
    net, weights = weighted(nx.barabasi_albert_graph(400, 2, 1))
    rng, rates, held = np.random.default_rng(0), np.array([0.06, 0.03, 0.06, 0.04, 0.05]), []
    for _ in range(120):
        fit = cn.fit(net, draw(net, weights, rates, 0.3, 0.5, rng), until=4)
        ends = pd.concat([fit.to_frame(), fit.by_period])
        truth = [0.3, 0.5, *rates]
        held.append(((ends["low"] <= truth) & (ends["high"] >= truth)).tolist())
    shares = np.mean(held, axis=0)
    # 120 fits tell 95% from 88%, and 840 intervals together from 98%. benchmarks/fitting.py has more.
    assert shares.min() >= 0.88 and 0.92 <= shares.mean() <= 0.98


def test_many_thin_periods_share_their_rates_so_that_the_strength_is_not_inflated():
    net, weights = weighted(nx.barabasi_albert_graph(400, 2, 1))
    rng, rates, held = np.random.default_rng(0), [0.1, *[0.002] * 149], 0
    for _ in range(40):
        when = draw(net, weights, rates, 0.008, 0.5, rng)
        fit = cn.fit(net, when, dilution=0.5)
        held += fit.strength_interval[0] <= 0.008 <= fit.strength_interval[1]
    assert held >= 34 and "share a spontaneous rate" in repr(fit)
    assert fit.spontaneous[0] > 10 * fit.spontaneous[1] and fit.spontaneous.nunique() < 25
    model = weights, when.to_numpy(), fit.spontaneous, fit.strength, fit.dilution
    assert fit.log_likelihood == pytest.approx(log_likelihood(*model))
    assert adoption(fit).data[1].y == pytest.approx(np.cumsum(expected_adoptions(*model)))


@pytest.mark.parametrize("rates", [[0.1] * 5, [0.002] * 300], ids=["own rates", "shared rates"])
def test_without_contagion_the_test_seldom_rejects(rates):
    net, _ = weighted(nx.barabasi_albert_graph(150, 2, 1))
    rng, rejected = np.random.default_rng(0), 0
    for _ in range(100):
        when = pd.Series(np.floor(rng.exponential(1 / rates[0], net.n_nodes)), net.nodes)
        fit = cn.fit(net, when[when < len(rates)], dilution=0)
        rejected += fit.p_value <= 0.05
        assert fit.p_value <= 0.05 or fit.strength_interval[0] == 0
    assert rejected <= 10


def test_the_test_holds_with_one_adoption_a_period():
    """Here the likelihood ratio alone rejects a quarter of the time."""
    net, rng = cn.load(nx.barabasi_albert_graph(150, 2, 1)), np.random.default_rng(0)
    fits = [cn.fit(net, pd.Series(range(30), rng.permutation(150)[:30]), dilution=0) for _ in range(100)]
    assert sum(fit.p_value <= 0.05 for fit in fits) <= 10


def test_the_verdict_tells_contagion_from_none_and_from_too_little():
    net, _, when = example()
    assert "show contagion" in cn.fit(net, when).verdict
    large, weights = weighted(nx.barabasi_albert_graph(2000, 2, 1))
    none = cn.fit(large, draw(large, weights, [0.1] * 5, 0, 0, np.random.default_rng(1)))
    assert "no sign of contagion" in none.verdict
    few = cn.fit(cn.load(nx.path_graph(5)), {0: 1, 1: 3, 4: 2})
    assert "too little to tell" in repr(few) and "overstated" not in repr(few)
    assert "overstated" in repr(cn.fit(net, dict(zip(net.nodes, range(12), strict=False))))
    one_tie = nx.empty_graph(200)
    one_tie.add_edge(0, 1)
    assert "too little to tell" in cn.fit(cn.load(one_tie), {n: 2 * (n % 2) for n in range(99)}).verdict
    with pytest.warns(cn.CircuitWarning, match="no evidence"):
        none.apply(large)


def test_records_at_the_edge_of_what_can_be_fitted():
    chain = cn.load(nx.path_graph(30, nx.DiGraph))
    certain = cn.fit(chain, {node: node for node in range(20)})
    assert certain.strength == math.inf and 1 < certain.strength_interval[0] < math.inf
    assert set(certain.apply(chain).transmission.data) == {1}
    assert certain.by_period["fitted"].tolist() == pytest.approx([1] * 20)
    unexposed = cn.fit(chain, {29: 1, 28: 2})
    assert (unexposed.strength, unexposed.strength_interval, unexposed.p_value) == (0, (0, math.inf), 1)
    everyone = cn.fit(chain, {node: node % 2 for node in range(30)}, until=3)
    assert everyone.spontaneous.tolist() == pytest.approx(
        [math.log(2), math.inf, np.nan, np.nan], nan_ok=True
    )
    assert everyone.by_period["fitted"].tolist() == pytest.approx([15, 15, 0, 0])
    for fit in unexposed, everyone:
        assert "too little to tell" in fit.verdict
    for fit in certain, unexposed, everyone:
        assert cn.read_result(io.StringIO(fit._to_json())) == fit


@pytest.mark.filterwarnings("ignore:.*code for never")
def test_any_records_on_a_tiny_network_give_a_sound_fit():
    rng = np.random.default_rng(0)
    for seed in range(60):
        graph = nx.gnm_random_graph(6, int(rng.integers(1, 12)), seed, directed=bool(seed % 2))
        net, _ = weighted(graph, seed % 3)
        fit = cn.fit(net, dict(zip(net.nodes, [0, 1, *rng.choice([0, 1, 2, np.nan], 4)], strict=True)))
        frame = fit.to_frame()
        assert (frame["low"] <= frame["estimate"]).all() and (frame["estimate"] <= frame["high"]).all()
        assert fit.log_likelihood_without - 1e-9 <= fit.log_likelihood <= 0 < fit.p_value <= 1


def test_apply_gives_the_chance_of_one_period_to_any_network():
    net, _, when = example()
    fit = cn.fit(net, when)
    other, weights = weighted(nx.lollipop_graph(4, 3), 1)
    fitted, weights = fit.apply(other), weights.toarray()
    expected = 1 - np.exp(-fit.strength * weights / weights.sum(axis=0) ** fit.dilution)
    assert fitted.transmission.toarray() == pytest.approx(expected)
    assert fitted._incoming.matrix().toarray() == pytest.approx(expected.T)
    assert cn.load(fitted.to_networkx()).transmission.toarray() == pytest.approx(expected)
    assert cn.fit(fit.apply(net), when).to_frame().equals(fit.to_frame())
    assert not cn.fit(net, when, dilution=0).apply(net).directed
    assert "weighted cascade" not in repr(fitted.report)


def test_given_probabilities_serve_as_weights_and_a_uniform_one_does_not():
    net, _, when = example(scale=0.3, strength=0.6)
    graph, value = net.to_networkx(), cn.fit(net, when).log_likelihood
    given = cn.load(graph, probabilities="given")
    assert cn.fit(cn.fit(given, when).apply(given), when).log_likelihood == pytest.approx(value)
    uniform, unweighted = cn.load(graph, probabilities=0.1), cn.load(graph, weight=False)
    assert cn.fit(uniform, when).log_likelihood == cn.fit(unweighted, when).log_likelihood != value


def test_simulating_the_fitted_network_is_the_fitted_model_without_spontaneous_adoption():
    net, weights, when = example()
    fit, rng = cn.fit(net, when), np.random.default_rng(0)
    start = np.where(np.arange(net.n_nodes) < 5, np.inf, 0)
    sizes = [
        draw(net, weights, [start, 0, 0, 0], fit.strength, fit.dilution, rng).count() for _ in range(400)
    ]
    estimate = cn.simulate(fit.apply(net), net.nodes[:5], model=cn.Diffusion(recovery=0, steps=3), runs=4000)
    assert estimate.mean == pytest.approx(np.mean(sizes), abs=4 * np.std(sizes) / 20)


def test_the_plot_shows_the_records_beside_the_fit():
    net, _, when = example()
    fit = cn.fit(net, when + 1990)
    observed, fitted, unprompted = adoption(fit).data
    assert dict(zip(observed.x, observed.y, strict=True)) == (when + 1990).value_counts().to_dict()
    assert list(fitted.y) == fit.by_period["fitted"].tolist()
    assert unprompted.y[0] == pytest.approx(fitted.y[0]) and sum(unprompted.y) < 0.7 * sum(fitted.y)
    with pytest.raises(cn.CircuitError, match=r"cn\.fit"):
        adoption(net)
