import math
import threading

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.cascade.reverse_sets import ReverseSets
from circuit_nb.experiments import DEFAULT_METHODS, entries
from circuit_nb.runtime.progress import Cancelled, Monitor, watching
from tests.core.obvious import with_probabilities
from tests.real_data import real_network, reference


@pytest.fixture(scope="module")
def net():
    return cn.load("les-miserables")


def test_a_comparison_is_select_and_simulate_with_the_papers_ratios(net):
    result = cn.compare(net, 6, runs=3000, options={"celf": {"runs": 3000}})
    summary, frame = result.summary().set_index("method"), result.to_frame()
    assert summary.index.tolist() == list(DEFAULT_METHODS)
    for method in ("circuit", "opim", "degree"):
        estimate = cn.simulate(net, cn.select(net, 6, method=method), runs=3000).to_frame()
        rows = frame[frame["method"] == method].reset_index()
        assert rows["seed"].equals(estimate["seed"])
        assert ((rows["spread"] - estimate["spread"]).abs() < 6 * estimate["stderr"]).all()
        assert rows["stderr"].tolist() == pytest.approx(estimate["stderr"].tolist(), rel=0.1)
    circuit, celf = summary.loc["circuit-paper"], summary.loc["celf"]
    assert circuit["effectiveness"] == circuit["spread"] / celf["spread"]
    assert summary.loc["degree", "effectiveness"] == summary.loc["degree", "spread"] / celf["spread"] < 1
    assert circuit["speedup"] == celf["seconds"] / circuit["seconds"]
    assert circuit["search_ratio"] == circuit["evaluated"] / 77 < 1
    assert "effectiveness" not in cn.compare(net, 2, methods="degree").summary()


def test_the_ratios_follow_celf_and_not_its_label(net):
    methods = {"celf": "degree", "rough": "celf", "greedy": "celf"}
    options = {"rough": {"runs": 2}, "greedy": {"runs": 500}}
    result = cn.compare(net, 6, methods=methods, options=options, runs=500)
    summary = result.summary()
    assert summary["effectiveness"].tolist() == (summary["spread"] / summary["spread"][2]).tolist()
    assert "relative to greedy" in repr(result)
    sweep = cn.sweep_lambda(net, 6, lams=[1], baselines=methods, options=options, runs=500)
    assert (sweep.reference.method, sweep.best_baseline.method) == ("greedy", "celf")
    assert "effectiveness" not in cn.compare(net, 2, methods={"celf": "degree"}, runs=10).summary()
    pick = cn.select(net, 2, method="celf", runs=50)
    assert ["speedup" in cn.compare(net, k, methods=[pick], runs=10).summary() for k in (2, 3)] == [
        True,
        False,
    ]


def lottery():
    """Equal hubs that each win 20 followers half of the time: any edge in a sample is luck."""
    hubs = range(0, 60 * 22, 22)
    arcs = [(hub, hub + 1, 0.5) for hub in hubs] + [
        (hub + 1, hub + leaf, 1) for hub in hubs for leaf in range(2, 22)
    ]
    return with_probabilities(arcs), list(hubs)


@pytest.mark.parametrize(("method", "option"), [("celf", "runs"), ("circuit-refined", "worlds")])
def test_no_method_chooses_in_the_worlds_that_score_it(method, option):
    (net, hubs), options, scores = lottery(), {option: 8}, []
    others = sorted(set(net.nodes) - set(hubs))
    for rng in range(8):
        pick = cn.select(net, 5, method=method, exclude=others, rng=rng, **options)
        shared = {"runs": 8, "rng": rng}
        scores.append(
            [
                cn.simulate(net, pick, **shared).mean,
                cn.compare(net, 5, methods=[pick], **shared).entries[0].spread,
                cn.sweep_lambda(net, 5, lams=[1], baselines=[pick], **shared).baselines[0].spread,
            ]
        )
    # The luckiest five of sixty score about 90 where they were chosen. The noise here is 3.
    assert np.mean(scores, axis=0) == pytest.approx([5 * 11.5] * 3, abs=13)


def test_a_function_built_on_simulate_gains_nothing_by_its_luck():
    net, hubs = lottery()

    def luckiest(net, k):
        return sorted(hubs, key=lambda hub: -cn.simulate(net, [hub], runs=4).mean)[:k]

    seeds = luckiest(net, 10)
    spreads = [
        cn.compare(net, 10, methods=[luckiest], runs=4).entries[0].spread,
        cn.sweep_lambda(net, 10, lams=[1], baselines=[seeds], runs=4).baselines[0].spread,
    ]
    assert max(spreads) < 160 < cn.simulate(net, seeds, runs=4).mean


def test_a_sweep_and_a_comparison_have_different_worlds(net):
    swept = cn.sweep_lambda(net, 3, lams=[0.25], baselines=[], runs=999).entries[0]
    compared = cn.compare(net, 3, methods="circuit", runs=999).entries[0]
    assert swept.seeds == compared.seeds and swept.spread != compared.spread


def test_opim_checks_its_seeds_on_sets_that_did_not_choose_them(net, monkeypatch):
    cn.select(net, 1, method="opim")
    checked, lower_bound = [], ReverseSets.lower_bound

    def noting(sets, touched, risk):
        checked.append(touched * sets.total_worth / len(sets))
        return lower_bound(sets, touched, risk)

    monkeypatch.setattr(ReverseSets, "lower_bound", noting)
    net = cn.load(nx.empty_graph(2000))
    pick = cn.select(net, 100, method="opim", epsilon=0.5)
    luck = pick.gains.sum() / 100, checked[-1] / 100  # any 100 nodes reach exactly 100
    assert luck[0] > 1.5 and luck[1] == pytest.approx(1, abs=0.25)


def test_experiments_choose_and_score_under_their_model():
    net = with_probabilities([(0, 2, 0.5), (1, 2, 0.5)])
    for model, spread in (("ic", 2.75), ("lt", 3)):
        compared = cn.compare(net, 2, methods=[[0, 1]], model=model).entries
        sweep = cn.sweep_lambda(net, 2, lams=[1], baselines=[[0, 1]], model=model)
        assert [entry.spread for entry in compared + sweep.entries + sweep.baselines] == pytest.approx(
            [spread] * 3, abs=0.02
        )
    # Node 0 reaches 4.75 under "ic" and 5 under "lt"; node 9 reaches 4.9 under both.
    net = with_probabilities(
        [
            (0, 1, 1),
            (0, 2, 1),
            (0, 4, 1),
            (1, 3, 0.5),
            (2, 3, 0.5),
            (9, 5, 1),
            (9, 6, 1),
            (9, 7, 1),
            (9, 8, 0.9),
        ]
    )
    chosen = [
        cn.compare(net, 1, methods="celf", model=model, runs=1).entries[0].seeds for model in ("ic", "lt")
    ]
    assert chosen == [[9], [0]]


def test_a_list_must_keep_to_the_budget_include_and_exclude(net):
    lists = {
        "exact": ["Javert", "Marius"],
        "dear": ["Javert", "Marius", "Cosette"],
        "lacking": ["Marius"],
        "barred": ["Javert", "Valjean"],
        "function": lambda net, k, **planning: ["Javert", "Marius", "Cosette"],
        "empty": [],
    }
    planning = {
        "costs": dict.fromkeys(net.nodes, 2),
        "budget": 4,
        "include": ["Javert"],
        "exclude": ["Valjean"],
    }
    with pytest.warns(cn.CircuitWarning):
        summary = cn.compare(net, methods=lists, runs=10, **planning).summary()
    assert summary["status"].tolist() == ["done", *["refused"] * 4, "failed"]
    for note, word in zip(
        summary["note"][1:], ["cost 6", "include", "exclude", "budget", "no seeds"], strict=True
    ):
        assert word in note
    assert summary["spread"][1:].isna().all() and summary["near_best"].tolist() == [True] + [False] * 5


def test_own_functions_lists_and_selections_on_several_networks(net):
    def alphabetical(net, k):
        return net.nodes[:k]

    seeds, pick = ["Javert", "Marius", "Valjean", "Cosette"], cn.select(net, 2)
    result = cn.compare([net, net], 3, methods=["degree", alphabetical, seeds, seeds[::-1], pick], runs=100)
    found = {entry.method: entry for entry in result.entries if entry.network == "les-miserables 2"}
    assert {label: entry.seeds for label, entry in found.items()} == {
        "degree": ["Valjean", "Gavroche", "Marius"],
        "alphabetical": ["Anzelma", "Babet", "Bahorel"],
        "given seeds": seeds[:3],
        "given seeds 2": seeds[:0:-1],
        "circuit selection": pick.seeds,
    }
    assert "first 3 of its 4" in found["given seeds"].note
    assert math.isnan(found["given seeds"].seconds) and found["alphabetical"].seconds > 0


def test_trouble_is_reported_and_the_rest_stands(net):
    release = threading.Event()
    methods = {
        "broken": lambda net, k: 1 / 0,
        "stuck": lambda net, k: release.wait(),
        "stranger": ["Nobody"],
        "celf": "celf",
        "degree": "degree",
    }
    with pytest.warns(cn.CircuitWarning) as caught:
        result = cn.compare(
            net, 3, methods=methods, time_limit=1, options={"celf": {"runs": 20_000_000}}, runs=100
        )
    release.set()
    assert [entry.status for entry in result.entries] == [
        "failed",
        "timed out",
        "failed",
        "timed out",
        "done",
    ]
    assert len(caught) == 4
    assert "ZeroDivisionError" in repr(result) and "Nobody" in repr(result)
    assert set(result.to_frame()["method"]) == {"degree"}


def test_a_slow_default_is_left_out_unless_it_is_named(net, monkeypatch):
    monkeypatch.setattr(entries, "SECONDS_FOR_A_DEFAULT", 0.03)
    left_out = [entry for entry in cn.compare(net, 2, runs=100).entries if entry.status != "done"]
    assert [(entry.method, entry.status) for entry in left_out] == [("celf", "left out")]
    assert "over a minute" in left_out[0].note
    assert cn.compare(net, 2, methods=["celf"], runs=100).entries[0].status == "done"


def test_planning_options_reach_methods_and_scoring(net):
    values = dict.fromkeys(net.nodes, 0) | {"Napoleon": 7}
    summary = (
        cn.compare(net, 1, values=values, runs=100, options={"celf": {"runs": 100}})
        .summary()
        .set_index("method")
    )
    assert summary.loc[["circuit", "circuit-refined", "celf", "opim"], "spread"].tolist() == [7] * 4
    assert summary.loc["pagerank", "status"] == "left out" and "values" in summary.loc["pagerank", "note"]
    methods = [
        "degree",
        lambda net, k: ["Myriel"],
        ["Valjean"],
        lambda net, k, values, exclude: [values.idxmax()],
    ]
    with pytest.warns(cn.CircuitWarning, match="values|exclude"):
        result = cn.compare(net, 1, methods=methods, values=values, exclude=["Valjean"], runs=100)
    assert [entry.status for entry in result.entries] == ["refused"] * 3 + ["done"]


def test_pmia_keeps_its_best_theta():
    net = with_probabilities([(0, 1, 1), *[(2, leaf, 0.002) for leaf in range(3, 2000)]])
    [best] = cn.compare(net, 1, methods=["pmia"], options={"pmia": {"theta": "best"}}).entries
    assert (best.seeds, best.options["theta"]) == ([2], 1 / 1280)
    assert cn.select(net, 1, method="pmia").seeds == [0]


def test_cancelling_keeps_what_had_finished(net):
    class StopAfterTwo(Monitor):
        def publish(self, partial):
            self.partial = partial
            if len(partial.entries) == 2:
                self.cancelled.set()

    monitor = StopAfterTwo()
    with pytest.raises(Cancelled), watching(monitor):
        cn.compare(net, 3, methods=["degree", "circuit", "celf"])
    assert monitor.partial.summary()["method"].tolist() == ["degree", "circuit"]


def test_the_lambda_sweep():
    net = real_network("nethept")
    sweep = cn.sweep_lambda(net, runs=5000, baselines=["degree", "pagerank"])
    frame = sweep.to_frame().set_index("lam")
    assert frame.index.tolist() == pytest.approx(np.arange(1, 21) / 20)
    assert sweep.entries[5].seeds == cn.select(net, lam=0.3).seeds != sweep.entries[-1].seeds
    estimate = cn.simulate(net, sweep.entries[5].seeds, runs=5000)
    assert frame.loc[0.3, "spread"] == pytest.approx(estimate.mean, abs=6 * estimate.stderr)
    assert frame.loc[sweep.best, "spread"] == frame["spread"].max()
    assert sweep.best in sweep.indistinguishable and 1.0 not in sweep.indistinguishable
    assert sweep.reference.method == "pagerank"
    assert frame["effectiveness"].tolist() == (frame["spread"] / sweep.reference.spread).tolist()


def test_the_sweep_is_relative_to_celf_or_to_its_own_best(net):
    with_celf = cn.sweep_lambda(
        net, 3, lams=[0.5, 0.1], runs=500, options={"celf": {"runs": 200}, "circuit": {"tol": 0.001}}
    )
    assert with_celf.reference.method == "celf" != with_celf.best_baseline.method
    assert [entry.options for entry in with_celf.entries] == [
        {"tol": 0.001, "lam": lam} for lam in (0.1, 0.5)
    ]
    assert (
        cn.sweep_lambda(net, 3, lams=[0.5, 5], baselines=[], runs=500).to_frame()["effectiveness"].max() == 1
    )


def test_the_bound_on_a_path():
    check = cn.check_bound(cn.load(nx.path_graph(3)), k=1)
    assert check.to_frame().to_numpy()[0] == pytest.approx([1, 1, 2, 2.6, 65 / 9])
    assert (len(check.nodes), check.spared) == (3, 0)


@pytest.mark.parametrize("name", ["wiki-vote", "ca-hepph", "nethept"])
def test_the_bound_spares_what_it_does_in_the_reference(name):
    net = real_network(name)
    check = cn.check_bound(net)
    assert check.nodes[:50] == reference(name)["degree"]["seeds"]
    assert (check.importance <= check.bound).all()
    assert (1 - check.spared) * net.n_nodes == pytest.approx(
        reference(name)["exact_circuit"]["nodes_evaluated"], abs=2
    )


def test_own_seeds_labelled_celf_stand_for_it():
    result = cn.compare(cn.load("karate-club"), 2, methods={"celf": [0, 33], "mine": [5, 6]}, runs=200)
    spread = result.summary()["spread"]
    assert result.summary()["effectiveness"].tolist() == pytest.approx([1, spread[1] / spread[0]])
