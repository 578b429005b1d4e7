import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.panels import explore
from tests.panels.driving import (
    AWKWARD_NAMES,
    FOR_EVER,
    awkward_network,
    colours,
    control,
    markup,
    parts,
    rerun,
    send,
    until,
)


def click(panel, node):
    send(panel._display.plots["network"], {"x": 0, "id": str(panel.network.nodes.index(node))})


def test_the_colours_follow_lam():
    panel = cn.panels.Explore(nx.path_graph(3), seeds=[0], lam=1)
    for lam in 0.9, 0.5, 0.25:
        control(panel, "Damping λ").value = lam
    panel.wait()
    assert colours(panel.figures["network"], panel.network) == pytest.approx({0: 1, 1: 10 / 17, 2: 8 / 17})
    assert "λ = 0.25" in markup(panel)


@pytest.mark.parametrize("view", ["influence", "simulation", "circuit", "cascade"])
def test_each_views_code_draws_the_same_figure(view):
    panel = cn.panels.Explore(view=view, lam=0.4, runs=300, rng=3, model="lt", combine="symmetric", cascade=2)
    panel.seeds = ["Myriel", "Javert", "Cosette", "Marius", "Fantine"]
    panel.wait()
    *lines, last = panel.code.splitlines()
    assert (
        rerun("\n".join([*lines, f"figure = {last}"]))["figure"].to_json()
        == panel.figures["network"].to_json()
    )


def test_a_click_adds_a_seed_and_another_removes_it():
    panel = cn.panels.Explore(seeds=["Valjean"])
    panel.wait()
    click(panel, "Myriel")
    assert panel.seeds == ["Valjean", "Myriel"]
    click(panel, "Valjean")
    click(panel, "Myriel")
    assert panel.wait() is None and "No seeds yet" in markup(panel)


def test_search_takes_any_case_and_any_part_that_names_one_node():
    panel = cn.panels.Explore(seeds=[])
    picker = control(panel, "Seeds")
    send(picker, {"action": "search", "text": "thenar"})
    assert picker.suggestions == ["Thenardier", "MmeThenardier"]
    for text in "thenardier", "gavr", "Gavroche":
        send(picker, {"action": "add", "text": text})
    assert panel.seeds == picker.chips == ["Thenardier", "Gavroche"]
    for text, message in ("mme", "Type more"), ("Valjaen", "Did you mean 'Valjean'"):
        send(picker, {"action": "add", "text": text})
        assert message in panel.error and len(panel.seeds) == 2


def test_part_of_a_number_is_not_taken_for_it():
    panel = cn.panels.Explore(nx.path_graph([10, 234]), seeds=[])
    send(control(panel, "Seeds"), {"action": "add", "text": "23"})
    assert panel.seeds == [] and "Unknown node" in panel.error


def test_a_directed_network_has_no_circuit_and_says_where_to_change_that():
    panel = cn.panels.Explore(nx.path_graph(3, nx.DiGraph), view="circuit")
    with pytest.raises(cn.CircuitError, match="Data panel"):
        panel.wait()
    assert panel.set(view="influence").wait().iloc[0] == 1 and panel.error == ""


def test_play_goes_through_every_step_and_stops(monkeypatch):
    monkeypatch.setattr(explore, "SECONDS_PER_STEP", 0.01)
    net = cn.load(nx.path_graph(4, nx.DiGraph), probabilities=1.0)
    panel, steps = cn.panels.Explore(net, seeds=[0], view="cascade"), []
    panel.wait()
    panel.observe(lambda change: steps.append(change.new), "step")
    control(panel, "Play").click()
    until(panel, "step", lambda: steps[-1:] == [3])
    panel.wait()
    assert steps == [0, 1, 2, 3] and len(panel.tables["nodes"]) == 4 and control(panel, "Play")


def test_choose_honours_the_plan():
    panel = cn.panels.Explore(k=4, include=["Napoleon"], exclude=["Valjean"]).choose()
    influence = panel.wait()
    assert (
        panel.seeds
        == cn.select(
            panel.network, 4, method="circuit-refined", include=["Napoleon"], exclude=["Valjean"]
        ).seeds
    )
    assert (influence[panel.seeds] == 1).all() and not panel.stale


def test_a_method_that_cannot_honour_an_option_says_so():
    panel = cn.panels.Explore(method="pagerank", values=dict.fromkeys(cn.load("les-miserables").nodes, 2))
    with pytest.raises(cn.CircuitError, match="values"):
        panel.choose().wait()


def test_lam_of_each_node_comes_from_a_column():
    table = pd.DataFrame({"node": [0, 1, 2], "topic": [0.1, 0.5, 0.9]})
    panel = cn.panels.Explore(cn.load(nx.path_graph(3), nodes=table), seeds=[0])
    control(panel, "λ of each node").value = "Column “topic”"
    expected = cn.CircuitModel(panel.network, lam="topic").joint_influence([0])
    pd.testing.assert_series_equal(panel.wait(), expected)
    assert control(panel, "Damping λ").disabled
    control(panel, "λ of each node").value = "The same for all"
    assert panel.lam == 0.25


def test_names_stay_text_on_screen_in_code_and_in_csv():
    net = awkward_network()
    panel = cn.panels.Explore(net, seeds=AWKWARD_NAMES, view="circuit").set(seeds=AWKWARD_NAMES[::-1])
    panel.wait()
    assert "&lt;img" in markup(panel) and "<img" not in markup(panel) and "</script" not in markup(panel)
    assert rerun(panel.code, net=net)["seeds"] == AWKWARD_NAMES[::-1]
    table = next(part for part in parts(panel) if getattr(part, "name", "") == "nodes.csv")
    assert b"=1+1" in table._content() and b"\n=1+1" not in table._content()


def test_a_change_of_settings_stops_a_choice_that_it_would_spoil():
    panel = cn.panels.Explore(seeds=["Javert"])
    with panel._store.lock:  # which holds the choice back until the settings have changed
        panel.choose().set(k=2)
    panel.wait()
    assert panel.seeds == ["Javert"] and not panel.stale


def test_the_shares_keep_their_decimals_when_the_rows_shown_are_all_whole():
    panel = cn.panels.Explore(nx.path_graph(300), seeds=list(range(0, 300, 2)))
    panel.wait()
    assert '"cn-number">0.000<' in markup(panel)
    assert '"cn-number">0<' not in markup(panel)


def test_a_new_network_is_drawn_before_its_numbers_are_known():
    panel = cn.panels.Explore(view="simulation", runs=10)
    panel.wait()
    panel.set(network="karate-club", runs=FOR_EVER)
    until(panel, "result", lambda: panel.result is None)
    assert panel.busy and "karate-club" in markup(panel)
