"""Groups, fairness, targets, blocked nodes and thresholds, against brute force."""

import functools
import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.cascade.joint import JointWorlds
from tests.core.obvious import Enumeration, tiny_network, with_probabilities
from tests.core.stepping import exact_activation
from tests.real_data import real_network

GROUPS = dict(enumerate("aaaabbcc"))
MEMBERS = np.array([[group == name for group in GROUPS.values()] for name in "abc"])
VALUES, COSTS = np.array([1, 2, 0.5, 1, 3, 1, 0, 2]), np.array([1, 2, 3, 1, 2, 4, 1, 2.0])


def by_node(numbers):
    return dict(enumerate(numbers))


@functools.cache
def tiny(seed, model="ic"):
    net = tiny_network(seed, n=8, arcs=10, model=model)
    return net, Enumeration(net, model)


def subsets(most=8):
    return [list(seeds) for k in range(1, most + 1) for seeds in itertools.combinations(range(8), k)]


def fair_value(activation, fairness, values=1.0):
    worth = np.ones(8) * values
    least = (MEMBERS @ (activation * worth) / (MEMBERS @ worth)).min()
    return (1 - fairness) * activation @ worth / worth.sum() + fairness * least


@pytest.mark.parametrize("model", ["ic", "lt"])
def test_reach_by_group_is_exact_and_adds_up(model):
    net, exact = tiny(0, model)
    estimate = cn.simulate(net, [0, 5], runs=100_000, groups=GROUPS, values=by_node(VALUES), model=model)
    table, worth = estimate.by_group, MEMBERS @ VALUES
    assert table.index.tolist() == ["a", "b", "c"] and table["size"].tolist() == worth.tolist()
    shares = exact.reaches[:, [0, 5]].any(axis=1) * VALUES @ MEMBERS.T / worth
    assert table["share"].to_numpy() == pytest.approx(exact.chances @ shares, abs=0.006)
    deviation = np.sqrt(exact.chances @ (shares - exact.chances @ shares) ** 2)
    assert table["stderr"].to_numpy() * 100_000**0.5 == pytest.approx(deviation, abs=0.006)
    assert table["reached"].sum() == pytest.approx(estimate.mean)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("fairness", [0.4, 1])
def test_fair_seeds_match_brute_force(seed, fairness):
    net, exact = tiny(seed)
    pick = cn.select(net, 2 + seed % 2, groups=GROUPS, fairness=fairness)
    best = max(fair_value(exact.activation(seeds), fairness) for seeds in subsets(2 + seed % 2))
    assert fair_value(exact.activation(pick.seeds), fairness) >= best - 0.01

    planning = {
        "values": by_node(VALUES),
        "costs": by_node(COSTS),
        "budget": 5,
        "include": [3],
        "exclude": [4],
    }
    pick = cn.select(net, groups=GROUPS, fairness=fairness, **planning)
    allowed = [seeds for seeds in subsets() if COSTS[seeds].sum() <= 5 and 3 in seeds and 4 not in seeds]
    assert pick.seeds[0] == 3 and sorted(pick.seeds) in allowed
    best = max(fair_value(exact.activation(seeds), fairness, VALUES) for seeds in allowed)
    assert fair_value(exact.activation(pick.seeds), fairness, VALUES) >= best - 0.01


@pytest.mark.parametrize(
    "dials", [{"steps": 1, "attendance": 0.7}, {"recovery": 0.5, "steps": 2}, {"threshold": 2}]
)
@pytest.mark.parametrize("fairness", [0, 1])
def test_the_dials_and_fairness_work_together(dials, fairness):
    net = tiny_network(2, n=8, arcs=20 if "threshold" in dials else 10)
    values = {
        frozenset(seeds): fair_value(exact_activation(net, list(seeds), **dials, longest=8)[-1], fairness)
        for seeds in itertools.combinations(range(8), 3)
    }
    pick = cn.select(net, 3, groups=GROUPS, fairness=fairness, model=cn.Diffusion(**dials))
    assert values[frozenset(pick.seeds)] >= max(values.values()) - 0.015


def test_fair_seeds_lift_a_school_s_worst_off_class():
    net = real_network("high-school")
    usual, fair = (
        cn.simulate(net, cn.select(net, 10, **how), groups="class") for how in ({}, {"groups": "class"})
    )
    assert usual.by_group["share"].min() < 0.2
    assert fair.by_group["share"].min() >= 0.3 and fair.mean >= 46


def test_a_small_group_far_down_the_list_gets_its_seed():
    graph = nx.disjoint_union(nx.barabasi_albert_graph(1500, 2, seed=1), nx.star_graph(3))
    pick = cn.select(cn.load(graph), 4, groups={node: node >= 1500 for node in graph})
    assert max(pick.seeds) >= 1500 and sorted(pick.seeds)[-2] < 1500


@pytest.mark.parametrize("seed", range(3))
def test_seeds_for_a_threshold_match_brute_force_among_many_nodes(seed):
    graph = nx.relaxed_caveman_graph(5, 8, 0.35, seed=seed)
    net, model = cn.load(graph, probabilities=1), cn.Diffusion(threshold=2 + seed % 2, steps=2)
    worlds = JointWorlds(model._sampler(net), np.uint64(0), np.ones(40))
    best = worlds.spreads([np.array(seeds) for seeds in itertools.combinations(range(40), 3)], 1).mean.max()
    assert cn.simulate(net, cn.select(net, 3, model=model), model=model, runs=1).mean >= 0.95 * best


@pytest.mark.parametrize(
    "planning",
    [{"k": 1}, {"k": 34}, {"k": 3, "include": [9], "exclude": [0, 33]}, {"budget": 7}, {"budget": 1}],
)
def test_a_threshold_keeps_to_the_plan_on_any_threads(planning, monkeypatch):
    net, model = cn.load("karate-club"), cn.Diffusion(threshold=2, attendance=0.9)
    costs = {"costs": {node: 1 + node % 3 for node in net.nodes}} if "budget" in planning else {}
    picks = []
    for threads in "13":
        monkeypatch.setenv("CIRCUIT_NB_THREADS", threads)
        picks.append(cn.select(net, model=model, worlds=32, **planning, **costs))
    seeds = picks[0].seeds
    assert seeds == picks[1].seeds and len(set(seeds)) == planning.get("k", len(seeds)) > 0
    assert not costs or sum(costs["costs"][seed] for seed in seeds) <= planning["budget"]
    assert "include" not in planning or (seeds[0] == 9 and not {0, 33} & set(seeds))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("priced", [False, True])
def test_a_target_gets_the_fewest_or_cheapest_seeds(seed, priced):
    net, exact = tiny(seed)
    costs, spreads = COSTS if priced else np.ones(8), [(seeds, exact.spread(seeds)) for seeds in subsets()]
    for target in (2.7, 5.3, 7.4, 8):
        pick = cn.select(net, target=target, costs=by_node(costs) if priced else None)
        assert exact.spread(pick.seeds) >= target - 1e-9
        assert pick.confirmed == pytest.approx(exact.spread(pick.seeds), abs=0.05)
        clear = min(target + 0.04, 8 - 1e-9)
        assert costs[pick.seeds].sum() <= min(
            costs[seeds].sum() for seeds, spread in spreads if spread >= clear
        )


def test_a_target_keeps_included_seeds_and_works_with_any_method():
    net = cn.load("les-miserables")
    assert cn.select(net, target=2, include=["Valjean", "Myriel"]).seeds == ["Valjean", "Myriel"]
    pick = cn.select(net, target=50, method="degree")
    curve = cn.simulate(net, pick).curve
    assert (
        pick.seeds == cn.select(net, len(pick.seeds), method="degree").seeds
        and curve[-2] < 50.2 < curve[-1] + 0.4
    )
    free = cn.select(net, target=60, costs={node: float(node != "Valjean") for node in net.nodes})
    assert "Valjean" in free.seeds and free.parameters["budget"] is None


def test_blocked_nodes_are_never_reached_and_pass_nothing_on():
    net = with_probabilities([(0, 1, 1), (1, 2, 1), (0, 3, 0.5), (1, 3, 0.5)])
    for model in ("ic", "lt", cn.Diffusion(steps=5), cn.Diffusion(recovery=0.999)):
        estimate = cn.simulate(net, [0], blocked=[1], model=model)
        assert estimate.activation.tolist() == pytest.approx([1, 0, 0, 0.5], abs=0.015)
        assert estimate.by_step.iloc[-1] == pytest.approx(estimate.mean)
    assert estimate.network == cn.simulate(net, [0]).network


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"groups": {**GROUPS, 3: None}}, "missing for 1 of 8 nodes, such as 3"),
        ({"groups": pd.Series([*"aaaabb", " ", np.nan])}, "missing for 2"),
        ({"groups": by_node("abcdefgh")}, "group of its own"),
        ({"groups": {**GROUPS, 0: ["a", "b"]}}, "one group"),
        ({"groups": list("aaaabbcc")}, "must be a mapping"),
        ({"fairness": 0.5}, "needs groups"),
        ({"groups": GROUPS, "fairness": 2}, "from 0 to 1"),
        ({"groups": GROUPS, "method": "celf"}, "cannot honour groups and fairness"),
        ({"target": 0}, "target must be"),
        ({"target": 9}, "the spread is 8"),
        ({"target": 7.9, "k": 1}, r"at most 1 seeds: the best 1 seed found reach \d"),
        ({"target": 7.9, "costs": by_node(COSTS), "budget": 1}, r"budget of 1: .* reach \d"),
    ],
)
def test_bad_objectives_are_named(options, words):
    with pytest.raises(cn.CircuitError, match=words):
        cn.select(tiny(0)[0], **options)


def test_bad_simulations_are_named():
    with pytest.raises(cn.CircuitError, match="Node 2 is both a source and blocked"):
        cn.simulate(tiny(0)[0], [1, 2], blocked=[2])
    with pytest.raises(cn.CircuitError, match="groups="):
        _ = cn.simulate(tiny(0)[0], [1], runs=1).by_group


def test_free_seeds_are_preferred_and_do_not_swamp_a_stress_test():
    net = cn.load("karate-club")
    costs = {node: node % 4 for node in net.nodes}
    assert not any(costs[seed] for seed in cn.select(net, target=20, costs=costs).seeds)
    alone = cn.load(nx.empty_graph(10))
    assert cn.stress_test(
        alone, cn.select(alone, target=3, costs=dict.fromkeys(range(10), 0)), runs=500
    ).holds


def test_a_comparison_names_each_worst_off_group():
    net = cn.load(nx.disjoint_union(nx.star_graph(5), nx.path_graph(2)))
    result = cn.compare(net, 1, methods={"hub": [0]}, groups=by_node("aaaaaabb"), runs=10)
    assert "0.0% of its worst-off group, 'b'" in repr(result)


def test_a_misplaced_option_is_told_where_it_belongs():
    net = cn.load("karate-club")
    for call in (lambda: cn.select(net, 2, steps=3), lambda: cn.simulate(net, [0], steps=3)):
        with pytest.raises(cn.CircuitError, match=r"model=cn.Diffusion\(steps="):
            call()
    with pytest.raises(cn.CircuitError, match=r"option of cn\.select"):
        cn.block(net, [0], 1, include=[3])
    result = cn.block(net, [1], 2, method="degree", runs=10)
    assert cn.simulate(net, [1], blocked=result, runs=10).parameters["blocked"] == result.blocked
