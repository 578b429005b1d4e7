"""Calls that could mean two things warn; those that cannot, do not. A warning fails a test by default."""

import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn

NET = cn.load("karate-club")
DEGREES = pd.Series(dict(nx.karate_club_graph().degree))
JUDGES = {
    "simulate": lambda pick, **named: cn.simulate(NET, pick, runs=50, **named),
    "certify": lambda pick, **named: cn.certify(NET, seeds=pick, sets=50, **named),
    "compare": lambda pick, **named: cn.compare(NET, 2, methods={"mine": pick}, runs=50, **named),
}


@pytest.mark.parametrize("judge", JUDGES.values(), ids=JUDGES)
@pytest.mark.parametrize(("name", "made_for", "default"), [("model", "lt", "ic"), ("values", DEGREES, None)])
def test_a_selection_for_another_question_warns_unless_that_is_named(judge, name, made_for, default):
    pick = cn.select(NET, 2, **{name: made_for})
    with pytest.warns(cn.CircuitWarning, match=f"made for {name}") as caught:
        unnamed = judge(pick)
    assert [warning.filename for warning in caught] == [__file__]
    assert unnamed == judge(pick, **{name: default}) != judge(pick, **{name: made_for})
    judge(pick.seeds)
    judge(cn.select(NET, 2, values=DEGREES * 0 + 1))


def test_naming_the_model_does_not_excuse_the_values():
    pick = cn.select(NET, 2, model="lt", values=DEGREES)
    with pytest.warns(cn.CircuitWarning, match="made for values"):
        cn.simulate(NET, pick, model="lt", runs=10)
    with pytest.warns(cn.CircuitWarning, match="made for model"):
        cn.sweep_lambda(NET, 2, lams=[1], baselines=[pick], runs=10)


TAKERS = {
    "simulate": lambda nodes: cn.simulate(NET, nodes, runs=10).seeds,
    "certify": lambda nodes: cn.certify(NET, nodes, sets=10).seeds,
    "explain": lambda nodes: cn.explain(NET, nodes, runs=10).seeds,
    "list": lambda nodes: cn.compare(NET, 3, methods=[nodes], runs=10).entries[0].seeds,
    "function": lambda nodes: cn.compare(NET, 3, methods=[lambda *_: nodes], runs=10).entries[0].seeds,
    "importance": lambda nodes: cn.CircuitModel(NET).importance(nodes=nodes).index.tolist(),
}


@pytest.mark.parametrize("take", TAKERS.values(), ids=TAKERS)
def test_a_series_with_nodes_on_both_sides_warns(take):
    for series in (DEGREES.nlargest(3), pd.Series([17, 16, 12, 1]).nlargest(3)):
        with pytest.warns(cn.CircuitWarning, match=r"values were taken: \[17"):
            assert take(series) == [17, 16, 12]
    for series in (pd.Series([12, 17, 16], [4, 9, 2]), pd.Series([12.0, 17.0, 16.0])):
        with pytest.warns(cn.CircuitWarning, match="values were taken"):
            assert take(series) == [12, 17, 16]
    table = pd.DataFrame({"seed": [9, 33, 0, 32]})
    for plain in (
        DEGREES.nlargest(3).index,
        pd.Series([33, 0, 32]),
        table["seed"][1:],
        pd.Series([33, 0, 32], list("abc")),
    ):
        assert take(plain) == [33, 0, 32]


def test_a_series_with_nodes_in_its_index_alone_is_refused_with_the_cure():
    with pytest.raises(cn.CircuitError, match=r"pass series\.index\."):
        cn.simulate(cn.load("les-miserables"), pd.Series({"Valjean": 36}))
    with pytest.raises(cn.CircuitError, match=r"series\.index\[series\]"):
        cn.simulate(NET, DEGREES > 10)
    with pytest.raises(cn.CircuitError, match="Unknown node 99"):
        cn.simulate(NET, pd.Series([1, 99]))


@pytest.mark.parametrize("name", ["include", "exclude"])
def test_flags_that_could_be_nodes_warn(name):
    def flagged(series):
        return cn.select(NET, 5, method="degree", **{name: series}).parameters[name]

    for series, nodes in [
        (pd.Series([0, 1]), [1]),
        (pd.Series([1], [7]), [7]),
        (pd.Series([0, 1, 1]), [1, 2]),
    ]:
        with pytest.warns(cn.CircuitWarning, match="could be a list of nodes"):
            assert flagged(series) == nodes
    assert flagged(pd.Series([False, True])) == flagged({0: 0, 1: 1}) == [1]
    assert flagged(DEGREES > 15) == flagged((DEGREES > 15) * 1) == [0, 33]
