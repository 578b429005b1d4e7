import math
import threading

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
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
        estimate, rows = (
            cn.simulate(net, cn.select(net, 6, method=method), runs=3000),
            frame[frame["method"] == method],
        )
        assert rows.drop(columns=["network", "method"]).reset_index(drop=True).equals(estimate.to_frame())
    circuit, celf = summary.loc["circuit-paper"], summary.loc["celf"]
    assert circuit["effectiveness"] == circuit["spread"] / celf["spread"]
    assert circuit["speedup"] == celf["seconds"] / circuit["seconds"]
    assert circuit["search_ratio"] == circuit["evaluated"] / 77 < 1
    assert "effectiveness" not in cn.compare(net, 2, methods="degree").summary()


def test_scoring_never_sees_the_worlds_that_chose(net):
    [entry] = cn.compare(net, 10, methods=["celf"], runs=50, options={"celf": {"runs": 50}}).entries
    assert entry.gains.sum() != pytest.approx(entry.spread)  # in the same worlds they would be equal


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
    assert frame.loc[0.3, "spread"] == cn.simulate(net, cn.select(net, lam=0.3), runs=5000).mean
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
