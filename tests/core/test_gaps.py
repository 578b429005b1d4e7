"""Paired gaps, standard errors and timings, against plain versions."""

import threading
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.cascade.simulation import estimate_spread
from circuit_nb.diffusion import workspace
from circuit_nb.diffusion.draws import Stream
from circuit_nb.experiments import entries
from circuit_nb.results.base import Z_95
from circuit_nb.runtime.progress import Cancelled, Monitor, TimeLimitError, watching
from tests.core.obvious import Enumeration, tiny_network, with_probabilities
from tests.real_data import real_network


@pytest.fixture(scope="module")
def net():
    return cn.load("les-miserables")


@pytest.mark.parametrize("model", ["ic", "lt"])
@pytest.mark.parametrize("seed", range(3))
def test_gaps_and_their_errors_match_enumeration(model, seed):
    net, values, runs = tiny_network(seed, model=model), np.arange(1.0, 8), 30_001
    exact, lists = Enumeration(net, model), {"a": [0, 1, 2], "b": [3, 1, 0], "c": [5, 4]}
    with_lists = {"methods": lists, "model": model, "runs": runs, "values": dict(enumerate(values))}
    result = cn.compare(net, 3, **with_lists)

    def error(by_world):
        return np.sqrt(exact.chances @ (by_world - exact.chances @ by_world) ** 2 / runs)

    def check_gap(row, seeds, best_seeds):
        own, best = (exact.reaches[:, each].any(axis=1) @ values for each in (seeds, best_seeds))
        assert row.gap == pytest.approx(exact.chances @ (best - own), abs=4.5 * error(best - own) + 1e-9)
        margins = row.gap_high - row.gap, row.gap - row.gap_low
        assert margins == pytest.approx([Z_95 * error(best - own)] * 2, rel=0.2, abs=1e-9)
        return own, best

    gaps, spreads = result.gaps(), result.to_frame().set_index(["k", "method"])["spread"].sort_index()
    assert gaps[["method", "k"]].equals(result.to_frame()[["method", "k"]])
    for row in gaps.itertuples():
        assert row.best == spreads[row.k].idxmax()
        assert row.share == pytest.approx(spreads[row.k, row.method] / spreads[row.k].max())
        own, best = check_gap(row, lists[row.method][: row.k], lists[row.best][: row.k])
        margin = Z_95 * error(own - row.share * best) / (exact.chances @ best)
        margins = row.share_high - row.share, row.share - row.share_low
        assert margins == pytest.approx([margin] * 2, rel=0.2, abs=1e-9)
        assert row.near_best == (row.gap_low <= 0)
    summary = result.summary().set_index("method")
    for row in summary.itertuples():
        check_gap(row, lists[row.Index], lists[summary["spread"].idxmax()])


def test_a_small_sure_gap_shows_beside_large_shared_noise():
    net = with_probabilities([(0, 1, 0.5), *[(1, leaf, 1) for leaf in range(2, 500)], (600, 601, 0.5)], [700])
    summary = cn.compare(net, 2, methods={"more": [0, 600], "less": [0, 700]}, runs=1000).summary()
    assert summary["near_best"].tolist() == [True, False]
    assert 0.4 < summary["gap_low"][1] < summary["gap_high"][1] < 0.6 < summary["stderr"][1]


def test_each_network_has_its_own_best():
    nets = {"out": with_probabilities([(0, 1, 1), (0, 2, 1)]), "in": with_probabilities([(1, 0, 1)])}
    result = cn.compare(nets, 1, methods={"zero": [0], "one": [1]}, runs=10)
    for table in (result.gaps(), result.summary()):
        assert table["gap"].tolist() == table["gap_high"].tolist() == [0, 2, 1, 0]


def test_the_same_seeds_in_another_order_have_no_gap(net):
    values, seeds = dict(zip(net.nodes, np.linspace(0.1, 3, 77), strict=True)), list(net.nodes[::7])
    orders = [list(np.random.default_rng(number).permutation(seeds)) for number in range(8)]
    summary = cn.compare(net, len(seeds), methods=orders, values=values, runs=3).summary()
    assert summary["near_best"].all() and not summary["gap"].any()


def test_one_run_or_no_spread_shows_no_gap(net):
    gaps = cn.compare(net, 1, methods=[["Valjean"], ["Napoleon"]], runs=1).gaps()
    assert gaps["near_best"].all() and gaps["gap_low"].isna().all()
    apart = with_probabilities([], [0, 1, 2])
    gaps = cn.compare(apart, 1, methods=[[0], [1]], values={0: 0, 1: 0, 2: 1}, runs=9).gaps()
    assert gaps["near_best"].all() and gaps["share"].isna().all()


def test_the_sweep_tells_apart_what_unpaired_errors_cannot():
    sweep = cn.sweep_lambda(
        real_network("nethept"), lams=[0.1, 0.2, 0.3, 0.4, 0.5, 0.6], baselines=[], runs=5000
    )
    frame, gaps = sweep.to_frame().set_index("lam"), sweep.gaps().set_index("lam")
    assert gaps["gap"].tolist() == (frame["spread"].max() - frame["spread"]).tolist()
    assert frame["gap_low"].equals(gaps["gap_low"]) and gaps["gap_high"][sweep.best] == 0
    assert sweep.indistinguishable == gaps.index[gaps["gap_low"] <= 0].tolist()
    assert set(sweep.indistinguishable) < set(replace(sweep, paired=False).indistinguishable)


def test_of_equal_spreads_the_largest_lambda_is_best():
    sweep = cn.sweep_lambda(cn.load(nx.star_graph(5)), 1, lams=[0.5, 0.1, 0.9], baselines=[], runs=50)
    assert (sweep.best, sweep.indistinguishable) == (0.9, [0.1, 0.5, 0.9])


@pytest.mark.parametrize("queued", [2**24, 500])
def test_the_standard_error_is_that_of_the_single_runs(net, queued, monkeypatch):
    monkeypatch.setattr(workspace, "_MOST_QUEUED", queued)
    seeds = np.array([3, 70])
    totals = [
        estimate_spread(net, seeds, runs, cn.Diffusion(), 0, None).curve * runs for runs in range(1, 151)
    ]
    single, spread = (
        np.diff(totals, axis=0, prepend=0),
        estimate_spread(net, seeds, 150, cn.Diffusion(), 0, None),
    )
    assert spread.stderr == pytest.approx(single.std(axis=0, ddof=1) / np.sqrt(150))
    assert spread.batches.means == pytest.approx(single.T)


@pytest.mark.parametrize("runs", [2, 65, 1000, 20_000])
@pytest.mark.parametrize("sure", [0, 1], ids=["a seed", "a sure follower"])
def test_a_huge_sure_value_leaves_the_errors_alone(runs, sure):
    net = with_probabilities(
        [(0, 1, 1), *[(hub, leaf, 0.5) for hub in (0, 40) for leaf in range(2, 40)]], [41]
    )
    ones = dict.fromkeys(net.nodes, 1)
    small, huge = (
        cn.compare(net, 2, methods=[[0, 40], [0, 41]], values=ones | {sure: value}, runs=runs).summary()
        for value in (1, 1e12)
    )
    for column in ("stderr", "gap", "gap_low"):
        assert huge[column].tolist() == pytest.approx(small[column].tolist(), rel=1e-3)
    estimates = [cn.simulate(net, [0], values=ones | {sure: value}, runs=runs) for value in (1, 1e12)]
    assert estimates[1].stderr == pytest.approx(estimates[0].stderr)


def test_no_two_uses_share_a_stream():
    assert len(Stream.__members__) == len(Stream)


@pytest.fixture
def clock(monkeypatch):
    """A list of the seconds that the built-in methods will report, or of errors, or of things to do."""
    script, run_method = [], entries.run_method

    def scripted(*arguments):
        step = script.pop(0)
        if isinstance(step, Exception):
            raise step
        return replace(run_method(*arguments), seconds=step() if callable(step) else step)

    monkeypatch.setattr(entries, "run_method", scripted)
    return script


def test_quick_runs_are_repeated_and_slow_ones_and_own_functions_are_not(net, clock):
    calls = []
    clock += [0.09, 0.01, 0.5, 0.02, 0.03, 7.0]
    methods = ["degree", "pagerank", lambda net, k: calls.append(k) or ["Javert"], ["Javert"]]
    result = cn.compare(net, 1, methods=methods, runs=10)
    timings = result.timings().drop(columns=["network", "method"])
    assert timings[:2].to_numpy().tolist() == [[0.03, 0.01, 0.5, 5], [7, 7, 7, 1]]
    assert (timings["repeats"].tolist(), calls, result.summary()["seconds"][0]) == ([5, 1, 1, 0], [1], 0.03)
    clock += [0.05, 0.01, 0.02, 0.04, 0.03]
    timings = cn.sweep_lambda(net, 1, lams=[0.5], baselines=[], runs=10).timings()
    assert timings.to_numpy().tolist() == [[0.5, 0.03, 0.01, 0.05, 5]]


def test_the_time_limit_ends_the_repeats_and_keeps_the_result(net, clock, monkeypatch):
    clock += [0.01, 0.03, TimeLimitError()]
    [entry] = cn.compare(net, 1, methods="degree", runs=10, time_limit=60).entries
    assert (entry.status, entry.seconds, entry.repeats) == ("done", 0.02, 2)
    clock += [lambda: threading.Event().wait(0.03) or 0.01] * 5
    [entry] = cn.compare(net, 1, methods="degree", runs=10, time_limit=0.02).entries
    assert (entry.status, entry.repeats) == ("done", 1)


def test_cancelling_ends_the_repeats(net, clock):
    monitor = Monitor()
    clock += [0.01, lambda: monitor.cancelled.set() or 0.01, 0.01]
    with pytest.raises(Cancelled), watching(monitor):
        cn.compare(net, 1, methods="degree", runs=10)
    assert clock == [0.01]
