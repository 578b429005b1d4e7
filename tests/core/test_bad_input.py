import math

import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn

NET = cn.load(nx.path_graph("abcd"))
MODEL = cn.CircuitModel(NET)
ONES = dict.fromkeys("abcd", 1)

CASES = [
    (lambda: cn.load(nx.Graph()), "empty"),
    (lambda: cn.load(nx.path_graph(3), probabilities=1.5), "from 0 to 1"),
    (lambda: cn.load(nx.path_graph(3), probabilities=math.nan), "from 0 to 1"),
    (lambda: cn.load(nx.DiGraph([(0, 1, {"probability": 2})])), "probabilit"),
    (lambda: cn.select(nx.path_graph(3)), r"cn\.load"),
    (lambda: cn.select(NET, 5), "only 4 nodes"),
    *[(lambda k=k: cn.select(NET, k), "k must be a whole number") for k in (0, -1, 2.5, "2", True)],
    *[(lambda lam=lam: cn.select(NET, lam=lam), "above 0") for lam in (0, -1, math.nan, math.inf, None)],
    (lambda: cn.select(NET, lam=1e-20), "too small"),
    (lambda: cn.CircuitModel(NET, lam=ONES | {"b": 0}), "node 'b' has 0"),
    (lambda: cn.CircuitModel(NET, lam={"a": 1}), "missing.*3 of 4"),
    (lambda: cn.select(NET, method="circut"), "Did you mean 'circuit'"),
    (lambda: cn.select(NET, lamb=1), "Did you mean 'lam'"),
    (lambda: cn.select(NET, method="degree", tol=0.1), "no option 'tol'"),
    (lambda: cn.select(NET, tol=0), "tol must"),
    (lambda: cn.select(NET, method="celf", runs=0), "runs must"),
    (lambda: cn.select(NET, method="pmia", theta=0), "theta must"),
    (lambda: cn.select(NET, method="opim", epsilon=1), "epsilon must"),
    (lambda: cn.select(NET, rng=-1), "rng must"),
    (lambda: cn.select(NET, values=ONES | {"z": 1}), "Unknown node 'z' in values"),
    (lambda: cn.select(NET, values=ONES | {"a": -1}), "node 'a' has -1"),
    (lambda: cn.select(NET, values=ONES | {"a": math.nan}), "missing"),
    (lambda: cn.select(NET, values=ONES | {"a": "many"}), "must hold numbers"),
    (lambda: cn.select(NET, values=dict.fromkeys("abcd", 0)), "0 for every node"),
    (lambda: cn.select(NET, values="worth"), "no node attribute"),
    (lambda: cn.select(NET, values=[1, 1, 1, 1]), "mapping or a Series"),
    (lambda: cn.select(NET, values=pd.Series(1, list("abcda"))), "repeated"),
    (lambda: cn.select(NET, costs=ONES), "needs a budget"),
    (lambda: cn.select(NET, budget=2), "needs costs"),
    (lambda: cn.select(NET, costs=ONES, budget=-1), "budget must"),
    (lambda: cn.select(NET, costs=ONES, budget=0.5), "buys no seed"),
    (lambda: cn.select(NET, costs=ONES, budget=1, include=["a", "b"]), "more than the budget"),
    (lambda: cn.select(NET, include=["a"], exclude=["a"]), "both include and exclude"),
    (lambda: cn.select(NET, 1, include=["a", "b"]), "count towards k"),
    (lambda: cn.select(NET, 4, exclude=["a"]), "only 3 nodes"),
    (lambda: cn.select(NET, exclude=list("abcd")), "every node"),
    (lambda: cn.select(NET, include="a"), r"write \['a'\]"),
    (lambda: cn.select(NET, include=pd.Series(["a", "b"])), "true or false"),
    (lambda: cn.simulate(NET, ["a", "z"]), "Unknown node 'z'"),
    (lambda: cn.simulate(NET, [["a"]]), "Unknown node"),
    (lambda: cn.simulate(NET, ["a", "a"]), "repeated"),
    (lambda: cn.simulate(NET, "ab"), "list of nodes"),
    (lambda: cn.simulate(cn.load(nx.path_graph(3)), ["1"]), "Did you mean 1"),
    (lambda: cn.simulate(cn.load(nx.path_graph(3)), [-1]), "Unknown node"),
    (lambda: cn.simulate(cn.load(nx.path_graph(3)), [slice(1)]), "Unknown node"),
    (lambda: cn.simulate(NET, ["a"], runs=0), "runs must"),
    (lambda: cn.simulate(NET, ["a"], model="sir"), "'ic', 'lt'"),
    (lambda: cn.simulate(NET, ["a"], executor=4), "executor must"),
    (lambda: cn.certify(NET, []), "no seeds"),
    (lambda: cn.certify(NET, ["a"], confidence=1), "confidence must"),
    (lambda: cn.explain(NET, []), "no seeds"),
    (lambda: MODEL.influence("z"), "Unknown node"),
    (lambda: MODEL.influence("a", given=["a"]), "also in given"),
    (lambda: MODEL.spread(["a"], combine="sum"), "combine must"),
    (lambda: cn.CircuitModel(cn.load(nx.DiGraph([(0, 1)]))).circuit(0), "undirected"),
    (lambda: cn.compare([]), "no network"),
    (lambda: cn.compare(NET, methods=[]), "empty"),
    (lambda: cn.compare(NET, methods=["celff"]), "Did you mean 'celf'"),
    (lambda: cn.compare(NET, methods=[1, 2]), "list of their own"),
    (lambda: cn.compare(NET, methods=["celf", "celf"]), "twice"),
    (lambda: cn.compare(NET, options={"celf": {"run": 1}}), "Did you mean 'runs'"),
    (lambda: cn.compare(NET, options={"runs": 5}), "options maps"),
    (lambda: cn.compare(NET, methods=["degree"], options={"celf": {}}), "no method of this run"),
    (lambda: cn.sweep_lambda(NET, lams=[]), "one or more"),
    (lambda: cn.sweep_lambda(NET, lams=[0.1, 0]), "above 0"),
    (lambda: cn.check_bound(NET, top=0), "top must"),
    (lambda: cn.read_result("no such file.json"), "Could not read"),
    (lambda: cn.plots.runtime(MODEL), r"cn\.compare"),
]


@pytest.mark.parametrize(("call", "message"), CASES, ids=[message for _, message in CASES])
def test_bad_input_gets_a_clear_error(call, message):
    with pytest.raises(cn.CircuitError, match=message) as caught:
        call()
    assert isinstance(caught.value, ValueError)
