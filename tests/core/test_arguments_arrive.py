"""Each argument reaches the computation that it is meant for, and each sample is its own."""

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.cascade.certificate import _most_to_add
from circuit_nb.cascade.reverse_sets import ReverseSets
from circuit_nb.choice.greedy import Plan
from circuit_nb.experiments import entries
from tests.core.obvious import with_probabilities

NET = cn.load("les-miserables")


def test_lam_and_the_swept_method_arrive():
    compared = cn.compare(NET, 8, methods="circuit", lam=3, runs=1).entries[0]
    assert compared.gains.tolist() == cn.select(NET, 8, lam=3).gains.tolist()
    swept = cn.sweep_lambda(NET, 8, lams=[3], method="circuit-paper", baselines=[], runs=1).entries[0]
    assert swept.gains.tolist() == cn.select(NET, 8, lam=3, method="circuit-paper").gains.tolist()
    assert swept.algorithm == "circuit-paper"
    check = cn.check_bound(NET, 2, lam=3)
    assert check.bound == pytest.approx(cn.CircuitModel(NET, lam=3).upper_bound()[check.nodes].to_numpy())


@pytest.mark.parametrize(
    "figure",
    [
        lambda rng: cn.compare(NET, 1, methods=[["Javert"]], runs=999, rng=rng).entries[0].spread,
        lambda rng: cn.sweep_lambda(NET, 1, lams=[1], baselines=[], runs=999, rng=rng).entries[0].spread,
        lambda rng: cn.explain(NET, ["Javert"], runs=999, rng=rng).alone[0],
        lambda rng: cn.certify(NET, ["Javert"], sets=9999, rng=rng).ratio,
        lambda rng: tuple(cn.select(NET, 3, method="celf", runs=99, rng=rng).gains),
        lambda rng: tuple(cn.select(NET, 3, method="opim", sets=999, rng=rng).gains),
    ],
    ids=["compare", "sweep", "explain", "certify", "celf", "opim"],
)
def test_the_rng_arrives(figure):
    assert figure(1) == figure(1) != figure(2)


def test_the_baselines_have_their_papers_defaults():
    assert cn.select(NET, 1, method="pmia").options == {"theta": 1 / 320}
    assert cn.select(NET, 1, method="degree-discount").options == {"p": 0.01}


def test_theta_is_not_tuned_in_the_worlds_that_score(monkeypatch):
    figures, estimate_spread = [], entries.estimate_spread

    def noting(*arguments, **named):
        spread = estimate_spread(*arguments, **named)
        figures.append(spread.curve.tolist())
        return spread

    monkeypatch.setattr(entries, "estimate_spread", noting)
    [entry] = cn.compare(NET, 3, methods="pmia", options={"pmia": {"theta": "best"}}, runs=200).entries
    assert len(figures) == 8 and figures.count(entry.curve.tolist()) == 1


def test_a_longer_selection_is_cut_with_its_gains():
    pick = cn.select(NET, 5)
    [entry] = cn.compare(NET, 2, methods=[pick], runs=1).entries
    assert (entry.seeds, entry.gains.tolist()) == (pick.seeds[:2], pick.gains[:2].tolist())


def test_an_explanation_uses_one_set_of_worlds_and_ranks_by_worth():
    why = cn.explain(NET, ["Javert", "Marius", "Myriel"], runs=99)
    assert (why.gain[0], why.gain[-1]) == pytest.approx((why.alone[0], why.lost_without[-1]))
    net = with_probabilities([(0, 1, 1), (0, 2, 0.5)])
    assert [node for node, _ in cn.explain(net, [0], values={0: 1, 1: 1, 2: 9}).reaches_most[0]] == [2, 1]


def test_the_certificates_two_bounds_share_its_risk(monkeypatch):
    risks = []
    for name in ("lower_bound", "upper_bound"):
        monkeypatch.setattr(ReverseSets, name, lambda sets, count, risk: risks.append(risk) or 1.0)
    cn.certify(NET, ["Javert"], confidence=0.9, sets=10)
    assert len(risks) == 2 and sum(risks) == pytest.approx(0.1)


def test_the_certificate_is_not_fooled_by_the_luck_of_sampled_seeds():
    graph = nx.disjoint_union_all([nx.path_graph(2)] * 1000)
    net = cn.load(graph)
    pick = cn.select(net, 100, method="opim", sets=2000)
    assert pick.gains.sum() > 400 and cn.certify(net, pick, sets=2000).lower <= 200


def test_the_certificates_ceiling_passes_an_optimum_that_greedy_misses():
    # Greedy takes "middle" first and ends with 1 + 140 + 1 + 30; the two sides reach 2 + 200.
    reach = {"left": range(100), "right": range(100, 200), "middle": range(30, 170)}
    net = with_probabilities([(hub, str(leaf), 1) for hub, leaves in reach.items() for leaf in leaves])
    assert cn.certify(net, ["middle", "left"], sets=50_000).upper >= 202


@pytest.mark.parametrize("seed", range(5))
def test_the_ceiling_under_a_budget_passes_every_affordable_set(seed):
    rng = np.random.default_rng(seed)
    gains, costs = rng.integers(0, 20, 8), rng.uniform(0.5, 4, 8)
    plan = Plan(8, np.empty(0, np.int64), np.arange(8), costs, 7.0)
    subsets = (np.arange(256)[:, None] >> np.arange(8)) & 1
    best = (subsets @ gains)[subsets @ costs <= 7].max()
    assert best <= _most_to_add(plan, gains) <= best + gains.max()


def test_the_certificate_answers_for_its_model():
    net = with_probabilities([(0, 2, 0.5), (1, 2, 0.5), *[(2, leaf, 1) for leaf in range(3, 50)]])
    lower = [cn.certify(net, [0, 1], model=model, sets=20_000).lower for model in ("ic", "lt")]
    assert lower == pytest.approx([38, 50], rel=0.05)


def test_included_nodes_may_use_the_whole_budget():
    costs = dict.fromkeys(NET.nodes, 2)
    assert cn.select(NET, costs=costs, budget=2, include=["Javert"]).seeds == ["Javert"]
