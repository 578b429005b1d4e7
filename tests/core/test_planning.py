import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.methods import METHODS
from tests.core import obvious

CIRCUITS = [{"tol": 1e-9}, {"tol": 1e-4}, {"method": "circuit-paper", "sweeps": 300}]
SAMPLERS = [
    {"method": "celf", "runs": 200_000},
    {"method": "opim", "sets": 1_000_000},
    {"method": "circuit-refined", "worlds": 200_000},
]
ABLE = ["circuit", "circuit-paper", "circuit-refined", "celf", "opim"]


def plans(n, seed):
    rng = np.random.default_rng(seed)
    values, costs = rng.uniform(0, 5, n) * (rng.random(n) < 0.8), rng.uniform(0.5, 4, n)
    return values, [
        {"k": 3},
        {"k": 4, "include": [5, 2], "exclude": [0, 1]},
        {"k": n, "costs": costs, "budget": 5.0},
        {"k": 3, "costs": costs, "budget": 8.0, "include": [4], "exclude": [3]},
    ]


def by_label(plan):
    return plan | ({"costs": pd.Series(plan["costs"])} if "costs" in plan else {})


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("options", CIRCUITS)
def test_circuit_plans_match_dense_greedy(seed, options):
    net, lam = cn.load(obvious.random_graph(seed, 16, 0.25)), np.linspace(0.1, 1, 16)
    values, tried = plans(16, seed)
    for plan in tried:
        pick = cn.select(net, values=dict(enumerate(values)), lam=pd.Series(lam), **by_label(plan), **options)
        seeds = obvious.greedy(lambda seeds: obvious.model_spread(net, lam, seeds, values), 16, **plan)
        assert pick.seeds == seeds
        assert pick.gains.sum() == pytest.approx(obvious.model_spread(net, lam, seeds, values), rel=1e-4)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("options", SAMPLERS)
@pytest.mark.parametrize("model", ["ic", "lt"])
def test_sampled_plans_match_greedy_on_enumerated_worlds(seed, options, model):
    net = obvious.tiny_network(seed, model=model)
    exact, (values, tried) = obvious.Enumeration(net, model), plans(7, seed)
    for plan in tried:
        pick = cn.select(net, values=dict(enumerate(values)), model=model, **by_label(plan), **options)
        best = exact.spread(obvious.greedy(lambda seeds: exact.spread(seeds, values), 7, **plan), values)
        assert (
            exact.spread(pick.seeds, values) >= 0.99 * best
        )  # refinement's exchanges can beat greedy choice
        assert pick.gains.sum() == pytest.approx(exact.spread(pick.seeds, values), rel=0.01)
        assert pick.seeds[: len(plan.get("include", []))] == plan.get("include", [])
        assert not set(pick.seeds) & set(plan.get("exclude", []))
        assert "costs" not in plan or pick.to_frame()["cost"].sum() <= plan["budget"]


@pytest.mark.parametrize("method", ABLE)
def test_a_budget_buys_the_hub_and_not_the_cheap_loner(method):
    graph = nx.star_graph(30)
    graph.add_node(99)
    costs = dict.fromkeys(graph, 100) | {0: 10, 99: 0.01}
    assert cn.select(cn.load(graph), method=method, costs=costs, budget=10).seeds == [0]


@pytest.mark.parametrize("method", ABLE)
def test_a_budget_buys_many_small_hubs_and_not_the_dear_one(method):
    graph = nx.disjoint_union_all([nx.star_graph(12), *[nx.star_graph(7)] * 60])
    costs = {node: 100 if degree == 12 else 1 if degree == 7 else 500 for node, degree in graph.degree}
    pick = cn.select(cn.load(graph), method=method, costs=costs | {13: 0}, budget=100)
    assert (len(pick.seeds), pick.seeds[0]) == (60, 13)


@pytest.mark.parametrize("method", ABLE)
def test_an_excluded_node_still_passes_influence_on(method):
    net = obvious.with_probabilities([(0, 1, 1), (1, 2, 1), (1, 3, 1), (4, 5, 1)])
    assert cn.select(net, 1, method=method, exclude=[1]).seeds == [0]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_honours_include_and_exclude(method):
    net, options = cn.load("karate-club"), {"runs": 200} if method == "celf" else {}
    seeds = cn.select(net, method=method, include=[9, 4], exclude=[0, 33], **options).seeds
    assert (seeds[:2], sorted(seeds)) == ([9, 4], list(range(1, 33)))
    assert cn.select(net, 2, method=method, include=[9, 4], **options).seeds == [9, 4]


@pytest.mark.parametrize("method", sorted(set(METHODS) - set(ABLE)))
def test_a_method_refuses_by_name_what_it_cannot_honour(method):
    net, ones = cn.load("karate-club"), dict.fromkeys(range(34), 1)
    for name, options in {"values": {}, "costs": {"budget": 3}, "lam": {}}.items():
        with pytest.raises(cn.CircuitError, match=f"'{method}' cannot honour (a )?{name}"):
            cn.select(net, 3, method=method, **{name: ones}, **options)


def test_options_come_from_attributes_mappings_and_series_alike():
    graph = nx.relabel_nodes(obvious.random_graph(1), str)
    table = pd.DataFrame(
        np.random.default_rng(0).uniform(0.2, 2, (24, 3)), list(graph), ["values", "costs", "lam"]
    )
    table = table.assign(include=table.index == "7", exclude=table.index.isin(["0", "3"]))
    nx.set_node_attributes(graph, table.to_dict("index"))
    net = cn.load(graph)
    forms = [{name: name for name in table}, table.to_dict(), table[::-1].to_dict("series")]
    forms.append(forms[0] | {"include": ["7"], "exclude": {"0", "3"}})
    picks = [cn.select(net, budget=6, **form) for form in forms]
    assert len({(tuple(pick.seeds), tuple(pick.gains)) for pick in picks}) == 1
    assert picks[0].seeds[0] == "7"


@pytest.mark.parametrize("method", ABLE)
@pytest.mark.parametrize("unit", [1e-60, 1e60])
def test_the_unit_of_value_does_not_matter(method, unit):
    net = cn.load("les-miserables")
    values = pd.Series(0.0, net.nodes)
    values[["Napoleon", "Count", "Jondrette"]] = unit
    pick = cn.select(net, 4, method=method, values=values)
    assert pick.seeds[0] in ("Myriel", "Napoleon", "Count")
    assert pick.gains.sum() == pytest.approx(3 * unit, rel=0.01)


@pytest.mark.parametrize("model", ["ic", "lt"])
def test_an_explanation_matches_enumeration(model):
    net, values = obvious.tiny_network(3, model=model), np.arange(1.0, 8)
    exact, pick = (
        obvious.Enumeration(net, model),
        cn.select(net, 3, method="celf", model=model, values=pd.Series(values)),
    )
    why, seeds = cn.explain(net, pick, runs=300_000), pick.seeds
    curve = [exact.spread(seeds[:k], values) for k in range(4)]
    assert why.alone == pytest.approx([exact.spread([seed], values) for seed in seeds], abs=0.06)
    assert why.gain == pytest.approx(np.diff(curve), abs=0.06)
    assert why.lost_without == pytest.approx(
        [curve[-1] - exact.spread(set(seeds) - {s}, values) for s in seeds], abs=0.06
    )
    assert (why.alone >= why.gain - 1e-9).all() and (why.gain >= why.lost_without - 1e-9).all()
    reach = exact.activation(seeds[:1]) * (np.arange(7) != seeds[0])
    assert why.reaches_most[0][0] == (
        np.argmax(reach * values),
        pytest.approx(reach[np.argmax(reach * values)], abs=0.01),
    )
