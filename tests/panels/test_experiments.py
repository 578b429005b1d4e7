import pytest

import circuit_nb as cn
from tests.panels.driving import control, markup, rerun, send


def test_curves_arrive_one_method_at_a_time():
    panel, sizes = cn.panels.Compare(methods=["degree", "circuit", "pagerank"], runs=100), []
    panel.observe(lambda change: sizes.append(len(change.new.summary())), "result")
    panel.run().wait()
    assert sorted(set(sizes)) == [1, 2, 3]
    assert panel.tables["seeds"]["Circuit"].tolist() == cn.select(panel.network, 5).seeds


def test_no_method_ticked_is_an_error_in_words():
    with pytest.raises(cn.CircuitError, match="at least one method"):
        cn.panels.Compare(methods=[]).run().wait()


def test_a_method_out_of_time_is_named_and_the_rest_are_shown():
    options = {"celf": {"runs": 3_000_000}}
    panel = cn.panels.Compare(methods=["celf"], runs=50, options=options, time_limit=0.01)
    panel.run().wait()
    assert "time limit" in markup(panel)


def test_a_click_on_the_sweep_sets_lam_everywhere_and_spoils_no_sweep():
    bench = cn.Workbench(runs=100)
    sweep = bench.tune.set(lams=[0.1, 0.7]).run().wait()
    send(bench.tune._display.plots["sweep"], {"x": 0.7, "id": None})
    assert (bench.compare.lam, bench.tune.stale) == (0.7, False)
    control(bench.tune, "Use the best λ").click()
    assert bench.lam == sweep.best


def test_runtime_takes_more_networks():
    panel = cn.panels.Runtime(methods=["degree", "circuit"], runs=50)
    control(panel, "karate-club").value = True
    summary = panel.run().wait().summary()
    assert summary["network"].tolist() == ["les-miserables"] * 2 + ["karate-club"] * 2
    assert rerun(panel.code)["result"].summary()["spread"].tolist() == summary["spread"].tolist()


def test_bound_reports_its_tightness_and_what_it_spared():
    panel = cn.panels.Bound("karate-club", top=10, k=3)
    check = panel.wait()
    assert len(panel.tables["nodes"]) == 10 and f"{check.spared:.1%}" in markup(panel)


def test_explain_takes_a_selection():
    net = cn.load("karate-club")
    pick = cn.select(net, 3)
    assert cn.panels.Explain(net, seeds=pick, runs=100).wait().to_frame()["seed"].tolist() == pick.seeds


def test_runtime_names_the_network_that_is_too_small_for_k():
    with pytest.raises(cn.CircuitError, match="karate-club has only 34 nodes"):
        cn.panels.Runtime(k=50, networks=["karate-club"]).run().wait()
