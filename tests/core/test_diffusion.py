"""`Diffusion`'s dials against exact chances, and what each function does with them."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.diffusion import workspace
from tests.core.obvious import random_graph, tiny_network, with_probabilities
from tests.core.stepping import exact_activation, exact_threshold_activation

TURNED = {"steps": 2, "recovery": 0.4, "threshold": 2, "attendance": 0.6}
SETTINGS = [
    *(
        {dial: TURNED[dial] for dial in dials}
        for size in (1, 2, 4)
        for dials in itertools.combinations(TURNED, size)
    ),
    {"steps": 0},
    {"recovery": 0, "steps": 4},
    {"threshold": dict(enumerate([1, 2, 1, 3, 2, 1])), "recovery": 0.5},
    {"attendance": dict(enumerate([0, 0.3, 1, 0.5, 0.9, 0.2]))},
]
COVERING = [dials for dials in SETTINGS if "threshold" not in dials]
RUNS = 100_000


def named(dials):
    return "-".join(f"{dial}={'each' if isinstance(value, dict) else value}" for dial, value in dials.items())


@pytest.mark.parametrize("dials", SETTINGS, ids=named)
@pytest.mark.parametrize("seed", range(2))
def test_simulation_agrees_with_exact_chances(dials, seed):
    net, seeds, values = tiny_network(seed, n=6, arcs=13), [3, 0, 4], np.linspace(0.5, 1.5, 6)
    estimate = cn.simulate(net, seeds, runs=RUNS, model=cn.Diffusion(**dials), values=dict(enumerate(values)))
    exact = [exact_activation(net, seeds[:k], **dials, longest=25) for k in (1, 2, 3)]
    assert estimate.activation.to_numpy() == pytest.approx(exact[-1][-1], abs=0.007)
    assert estimate.curve == pytest.approx([each[-1] @ values for each in exact], abs=0.025)
    by_step = estimate.by_step.to_numpy()
    assert by_step[:20] == pytest.approx((exact[-1] @ values)[: min(20, len(by_step))], abs=0.025)
    assert by_step[-1] == pytest.approx(estimate.mean, rel=1e-9)


@pytest.mark.parametrize(("steps", "attendance"), [(1, 1), (2, 0.5), (None, 0.5)])
def test_the_threshold_model_agrees_with_exact_chances(steps, attendance):
    net = tiny_network(1, n=6, arcs=9, model="lt")
    estimate = cn.simulate(
        net, [2, 5], runs=RUNS, model=cn.Diffusion("lt", steps=steps, attendance=attendance)
    )
    exact = exact_threshold_activation(net, [2, 5], steps or 6, attendance)
    assert estimate.activation.to_numpy() == pytest.approx(exact[-1], abs=0.007)
    assert estimate.by_step.to_numpy() == pytest.approx(exact.sum(axis=1)[: len(estimate.by_step)], abs=0.02)


def test_a_later_seed_gets_further_through_active_nodes():
    chain, model = cn.load(nx.path_graph(9, nx.DiGraph)), cn.Diffusion(steps=3)
    assert cn.simulate(chain, [0, 2], model=model).curve.tolist() == [4, 6]
    assert cn.explain(chain, [0, 2], model=model).lost_without.tolist() == [2, 2]
    shortcut = with_probabilities(
        [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (9, 2, 1), (0, 7, 1), (0, 8, 1)]
    )
    for method in ("celf", "opim", "circuit-refined"):
        pick = cn.select(
            shortcut, 2, method=method, model=cn.Diffusion(steps=2), include=[0], exclude=[2, 3, 4]
        )
        assert pick.seeds == [0, 9] and pick.gains == pytest.approx([5, 2], rel=0.1)


def test_endless_tries_reach_all_that_can_be_reached():
    graph = random_graph(4, 40, 0.08)
    estimate = cn.simulate(cn.load(graph, probabilities=1e-12), [5], runs=50, model=cn.Diffusion(recovery=0))
    assert estimate.mean == len(nx.descendants(graph, 5)) + 1 > 5
    assert estimate.by_step.iloc[0] == 1


@pytest.mark.parametrize("dials", SETTINGS[:11], ids=named)
def test_runs_are_the_same_worlds_however_they_are_run(dials, monkeypatch):
    net, model, seeds = (
        cn.load(random_graph(2, 50, 0.12), probabilities=0.4),
        cn.Diffusion(**dials),
        [3, 9, 4, 20],
    )
    estimate = cn.simulate(net, seeds, runs=150, model=model)
    monkeypatch.setattr(workspace, "_MOST_QUEUED", 200)
    monkeypatch.setenv("CIRCUIT_NB_THREADS", "3")
    assert cn.simulate(net, seeds, runs=150, model=model) == estimate
    assert cn.simulate(net, seeds[::-1], runs=150, model=model).mean == estimate.mean

    why = cn.explain(net, seeds, runs=150, model=model)
    without = [
        cn.simulate(net, [v for v in seeds if v != seed], runs=150, model=model).mean for seed in seeds
    ]
    assert why.lost_without == pytest.approx(estimate.mean - np.array(without))

    for rng in range(5):
        cascade, first = (
            cn.sample_cascade(net, seeds, model=model, rng=rng),
            cn.simulate(net, seeds, runs=1, model=model, rng=rng),
        )
        assert sorted(cascade["node"]) == first.activation.index[first.activation > 0].tolist()
        assert [(cascade["step"] <= step).sum() for step in first.by_step.index] == first.by_step.tolist()
        steps = dict(zip(cascade["node"], cascade["step"], strict=True))
        for step, node, cause in cascade.itertuples(index=False):
            assert step == 0 if cause is None else steps[cause] < step and net.transmission[cause, node] > 0


@pytest.mark.parametrize("dials", COVERING, ids=named)
def test_sampling_methods_and_certificates_honour_the_dials(dials):
    net, model = tiny_network(5, n=6, arcs=8), cn.Diffusion(**dials)
    spreads = {
        frozenset(seeds): exact_activation(net, list(seeds), **dials, longest=20)[-1].sum()
        for k in (1, 2)
        for seeds in itertools.combinations(range(6), k)
    }
    best = max(spreads.values())
    for method, options in (("celf", {"runs": RUNS}), ("opim", {"sets": 400_000}), ("circuit-refined", {})):
        pick = cn.select(net, 2, method=method, model=model, **options)
        greedy = max(spread for seeds, spread in spreads.items() if pick.seeds[0] in seeds)
        assert spreads[frozenset(pick.seeds)] >= 0.99 * (greedy if options else best)
        assert pick.gains.sum() == pytest.approx(spreads[frozenset(pick.seeds)], rel=0.02)
    certificate = cn.certify(net, pick, model=model, sets=RUNS)
    assert (
        0.96 * best <= certificate.lower <= spreads[frozenset(pick.seeds)] + 1e-9 <= certificate.upper + 1e-9
    )


def test_what_is_unsound_under_a_threshold_is_refused_by_name():
    net, model = cn.load("karate-club"), cn.Diffusion(threshold=2)
    for method in ("celf", "opim"):
        with pytest.raises(cn.CircuitError, match=f"'{method}' cannot honour a threshold"):
            cn.select(net, 2, method=method, model=model)
    with pytest.raises(cn.CircuitError, match="certify cannot honour a threshold"):
        cn.certify(net, [0], model=model)
    assert cn.select(net, 2, method="opim", model=cn.Diffusion(threshold=dict.fromkeys(net.nodes, 1))).seeds


def test_a_method_that_overlooks_a_dial_says_so_and_is_no_default():
    net, model = cn.load("karate-club"), cn.Diffusion(recovery=0.5)
    assert cn.select(net, 2, model=model).method == "circuit-refined"
    with pytest.warns(cn.CircuitWarning, match="cannot honour recovery"):
        assert cn.select(net, 2, method="circuit", model=model).seeds == cn.select(net, 2).seeds
    [entry] = cn.compare(net, 2, methods=["degree"], model=model).entries
    assert "recovery" in entry.note
    assert entry.spread == pytest.approx(cn.simulate(net, entry.seeds, model=model).mean, rel=0.02)
    [swept] = cn.sweep_lambda(net, 2, lams=[0.25], baselines=[], model=model).entries
    assert swept.spread == pytest.approx(cn.simulate(net, swept.seeds, model=model).mean, rel=0.02)


def test_results_keep_their_diffusion(tmp_path):
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, {node: 0.5 + node % 2 / 4 for node in graph}, "keen")
    net, model = cn.load(graph), cn.Diffusion(steps=3, attendance="keen")
    pick = cn.select(net, 2, model=model)
    estimate = cn.simulate(net, pick, model=pick.parameters["model"], runs=200)
    assert estimate == cn.simulate(net, pick, model=model, runs=200) == pickle.loads(pickle.dumps(estimate))
    assert cn.explain(net, pick, runs=200).gain.sum() == pytest.approx(estimate.mean)
    assert "3 steps, attendance by node" in repr(estimate)
    with pytest.warns(cn.CircuitWarning, match="steps=3"):
        cn.simulate(net, pick, runs=10)
    for result in (pick, estimate, cn.compare(net, 2, methods=["degree"], model=model, runs=50)):
        result.save(tmp_path / "result.json")
        back = cn.read_result(tmp_path / "result.json")
        assert back == result and back.parameters["model"] == pick.parameters["model"]
    assert cn.simulate(net, [0], model=cn.Diffusion("lt"), runs=9) == cn.simulate(
        net, [0], model="lt", runs=9
    )


@pytest.mark.parametrize(
    ("dials", "words"),
    [
        ({"steps": -1}, "steps must be"),
        ({"steps": 1.5}, "steps must be"),
        ({"threshold": 0}, "threshold must be"),
        ({"threshold": 0.5}, "threshold must be"),
        ({"recovery": 1.1}, "recovery must be"),
        ({"attendance": float("nan")}, "attendance must be"),
        ({"model": "sir"}, "model must be"),
        ({"model": "lt", "recovery": 0.5}, "has no recovery"),
        ({"model": "lt", "threshold": 2}, "has no threshold"),
        ({"step": 2}, "Did you mean 'steps'"),
        ({"threshold": {0: 1, 1: 0, 2: 1}}, "node 1 has 0"),
        ({"threshold": pd.Series([1, 1, 2.5])}, "node 2 has 2.5"),
        ({"attendance": {0: 1, 1: 2, 2: 1}}, "node 1 has 2"),
        ({"attendance": {0: 1}}, "missing"),
        ({"attendance": "keen"}, "no node attribute"),
    ],
)
def test_bad_dials_are_named(dials, words):
    with pytest.raises(cn.CircuitError, match=words):
        cn.simulate(cn.load(nx.path_graph(3)), [0], model=cn.Diffusion(**dials))
