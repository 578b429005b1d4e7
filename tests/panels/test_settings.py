"""What holds for every panel: settings, controls, staleness, errors and cancelling."""

import ipywidgets as ipw
import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn
from tests.panels.driving import FOR_EVER, control, controls, markup, parts, rerun, send, until

PANELS = [getattr(cn.panels, name) for name in cn.panels.__all__ if name != "Workbench"]


@pytest.mark.parametrize("kind", PANELS)
def test_a_panel_stands_alone_and_its_code_reproduces_its_result(kind):
    panel = kind("karate-club")
    result = panel.run().wait()
    assert repr(panel) == f"<{kind.__name__} on 'karate-club': 34 nodes, 156 arcs>"
    assert (panel.busy, panel.stale, panel.error) == (False, False, "")
    assert panel.figures and panel.tables

    again = rerun(panel.code)
    assert again["net"]._fingerprint == panel.network._fingerprint
    if kind is not cn.panels.Data:
        frames = [
            each.to_frame().drop(columns="seconds", errors="ignore") for each in (result, again["result"])
        ]
        pd.testing.assert_frame_equal(*frames)


@pytest.mark.parametrize("kind", [*PANELS, cn.Workbench])
def test_a_misspelt_setting_is_refused(kind):
    with pytest.raises(cn.CircuitError, match="Did you mean 'network'"):
        kind(netwrok="karate-club")


@pytest.mark.parametrize(
    "name, value",
    [("lam", 0), ("lam", float("nan")), ("k", 0), ("k", 2.5), ("model", "sir"), ("methods", ["cirquit"]),
     ("methods", "degree"), ("include", ["Nobody"]), ("values", "wealth"), ("budget", -1),
     ("options", {"celf": 3})],
)  # fmt: skip
def test_a_bad_value_is_refused_and_nothing_changes(name, value):
    panel = cn.panels.Compare()
    with pytest.raises(cn.CircuitError):
        panel.set(rng=7, **{name: value})
    assert panel.rng == 0


def test_controls_and_attributes_follow_each_other():
    panel, seen = cn.panels.Compare(), []
    panel.observe(lambda change: seen.append((change.old, change.new)), "lam")
    control(panel, "Damping λ").value = 0.4
    assert (panel.lam, seen) == (0.4, [(0.25, 0.4)])
    panel.set(lam=3.0, model="lt", methods=["degree"])
    assert control(panel, "Damping λ").value == 3.0
    assert control(panel, "Diffusion model").value == "Linear threshold"
    assert [p.description for p in parts(panel) if isinstance(p, ipw.Checkbox) and p.value] == ["Degree"]
    assert panel.lam == 3.0


def test_a_bad_entry_is_explained_and_taken_back():
    panel = cn.panels.Compare(k=3)
    control(panel, "Seeds K").value = -2
    assert (panel.k, control(panel, "Seeds K").value) == (3, 3)
    assert "whole number" in panel.error and "whole number" in markup(panel)
    control(panel, "Seeds K").value = 4
    assert (panel.k, panel.error) == (4, "")


def test_an_error_in_the_work_is_shown_and_raised_and_the_panel_goes_on():
    panel = cn.panels.Compare("karate-club", k=35, methods=["degree"], runs=50)
    with pytest.raises(cn.CircuitError, match="35"):
        panel.run().wait()
    assert "35" in panel.error
    assert len(panel.set(k=2).run().wait().to_frame()) == 2
    assert panel.error == ""


def test_a_result_is_stale_exactly_while_its_settings_differ():
    panel = cn.panels.Compare(methods=["degree"], runs=50)
    result = panel.run().wait()
    panel.k = 7
    assert panel.stale and "Out of date, after a change of K" in markup(panel)
    assert panel.result is result and "k=5" in panel.code
    panel.k = 5
    assert not panel.stale and "Out of date" not in markup(panel)


def test_run_pressed_twice_is_one_run_and_new_settings_replace_it():
    panel = cn.panels.Compare(methods=["degree"], runs=FOR_EVER).run()
    job = panel._runner.job
    assert panel.run()._runner.job is job
    panel.set(runs=50, k=2).run().wait()
    assert job.cancelled.is_set() and len(panel.result.to_frame()) == 2 and not panel.stale


def test_a_change_of_network_stops_the_run():
    panel = cn.panels.Compare(methods=["degree"], runs=FOR_EVER).run()
    panel.network = "karate-club"
    assert not panel.busy and panel.wait() is None


def test_cancel_keeps_what_had_finished_with_code_for_just_that():
    panel = cn.panels.Compare(
        methods=["degree", "celf"], runs=50, options={"celf": {"runs": 3_000_000}}
    ).run()
    until(panel, "result", lambda: panel.result is not None)
    control(panel, "Cancel").click()
    assert not panel.busy and "Cancelled" in markup(panel)
    assert panel.result.summary()["method"].tolist() == ["degree"]
    pd.testing.assert_frame_equal(rerun(panel.code)["result"].to_frame(), panel.result.to_frame())


def test_wait_can_give_up():
    with pytest.raises(TimeoutError):
        cn.panels.Compare(methods=["degree"], runs=FOR_EVER).run().wait(timeout=0)


def test_warnings_appear_in_the_panel():
    panel = cn.panels.Explore(cn.load("karate-club", probabilities=0.5))
    panel.wait()
    assert "sum to more than 1" in markup(panel)


def test_nodes_carry_over_only_to_a_network_with_the_same_ones():
    bench = cn.Workbench("karate-club", seeds=[5], exclude=[0], k=30)
    bench.network = cn.load("karate-club", weight=False)
    assert (bench.seeds, bench.exclude) == ([5], [0])
    bench.network = nx.star_graph(9)
    assert (bench.seeds, bench.exclude, bench.k) == ([0, 1], None, 10)


def test_a_workbench_shares_settings_and_results_but_two_do_not():
    bench, other = cn.Workbench(methods=["circuit", "degree"], runs=100), cn.Workbench()
    bench.tune.lam = 0.5
    assert {slider.value for slider in controls(bench, "Damping λ")} == {0.5}
    assert (bench.explore.lam, other.lam) == (0.5, 0.25)
    assert bench.compare.run().wait() is bench.runtime.result
    assert set(bench.runtime.figures) == {"runtime", "tradeoff"} and not bench.runtime.stale


def test_a_closed_tab_does_no_work_until_it_is_opened():
    bench = cn.Workbench().wait()
    assert bench.bound.result is None and bench.explore.result is not None
    bench.tab = "bound"
    first = bench.wait().bound.result
    bench.tab, bench.lam = "data", 0.5
    assert bench.bound.stale and bench.bound.result is first
    assert bench.bound.wait() is not first and not bench.bound.stale


def test_a_methods_seeds_go_on_to_be_explained():
    bench = cn.Workbench(tab="compare", methods=["circuit", "degree"], runs=100, k=3)
    bench.compare.run().wait()
    control(bench.compare, "Take the seeds of").value = "Degree"
    control(bench.compare, "Why these?").click()
    expected = cn.select(bench.network, 3, method="degree").seeds
    assert bench.tab == "explain" and bench.explain.wait().to_frame()["seed"].tolist() == expected


def test_closing_frees_every_part_and_spares_other_panels():
    bench, other = cn.Workbench(), cn.panels.Explore()
    bench.close()
    assert all(part.comm is None for part in parts(bench))
    assert all(part.comm is not None and part.layout.comm is not None for part in parts(other))


def test_an_observer_that_raises_harms_no_panel():
    bench = cn.Workbench().wait()
    bench.explore.observe(lambda _: 1 / 0, ["busy", "result"])
    bench.observe(lambda _: 1 / 0, "lam")
    with pytest.raises(ZeroDivisionError):
        bench.lam = 0.5
    bench.explore.wait()
    assert "lam=0.5" in bench.explore.code and not bench.explore.busy


def test_a_page_that_opens_late_is_sent_the_outcome_again(monkeypatch):
    panel, sent = cn.panels.Explore(), []
    panel.wait()
    monkeypatch.setattr(ipw.Widget, "_send", lambda _, message, buffers=None: sent.append(message["state"]))
    send(panel.children[0], "shown")
    assert panel._display.plots["network"].figure in [state.get("figure") for state in sent]
    assert any("Model spread" in state.get("value", "") for state in sent)
