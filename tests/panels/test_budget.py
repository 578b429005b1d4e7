"""A budget is spent in full unless the user caps the seeds, and the panels say what was spent."""

import networkx as nx
import pytest

import circuit_nb as cn
from tests.panels.driving import control, markup, rerun


@pytest.fixture
def bench():
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, 60, "fee")
    return cn.Workbench(graph, tab="compare", methods=["circuit", "circuit-refined"], runs=50, costs="fee")


def bought(bench):
    bench.compare.run().wait()
    return bench.compare.tables["results"][["seeds", "spent"]].drop_duplicates().to_numpy().tolist()


def test_the_default_k_does_not_cap_a_budget(bench):
    bench.budget = 610
    assert bought(bench) == [[10, 600]]
    assert "Spent 600 of the budget of 610 on 10 seeds.<" in markup(bench.compare)
    assert len(rerun(bench.compare.code, source=bench.network)["result"].entries[0].seeds) == 10
    assert bench.runtime.tables["results"]["spent"].tolist() == [600, 600]
    for panel in bench.explore, bench.explain:
        panel.set(seeds=[0]).choose().wait()
        assert len(bench.seeds) == 10 and "Spent 600 of the budget of 610" in markup(panel)


def test_a_k_caps_it_if_typed_beside_the_budget_or_ticked(bench):
    k, cap = control(bench.compare, "Seeds K"), control(bench.compare, "Buy at most K seeds")
    k.value = 3
    control(bench.compare, "Budget").value = "600"
    assert bought(bench) == [[10, 600]]
    cap.value = True
    assert bench.compare.stale and bought(bench) == [[3, 180]]
    assert "K = 3 allows no more" in markup(bench.compare)
    cap.value = False
    k.value = 4
    assert cap.value and bought(bench) == [[4, 240]]


def test_from_python_a_given_k_caps_it_as_in_select(bench):
    bench.k = 5
    bench.budget = 600
    assert bought(bench) == [[5, 300]]
    bench.k = None
    assert bought(bench) == [[10, 600]]
