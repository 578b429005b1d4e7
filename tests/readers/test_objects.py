"""Graphs, matrices and tables in memory, and tables of node attributes."""

import copy
import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import circuit_nb as cn

from .support import arcs, both_ways, load, workbook

MATRIX = np.array([[0, 2, 0, 0], [0, 0, 3, 0], [4, 5, 0, 0], [0, 0, 0, 0]])
TIES = {(0, 1): 2, (1, 2): 3, (2, 0): 4, (2, 1): 5}
ROWS = [(*pair, weight) for pair, weight in TIES.items()]


@pytest.mark.parametrize(
    "source",
    [
        MATRIX,
        MATRIX.astype(np.float16),
        sparse.csr_matrix(MATRIX),
        sparse.dok_array(MATRIX),
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX).iloc[::-1],
        pd.DataFrame(MATRIX).rename(columns=str).reset_index(),
        nx.DiGraph(MATRIX),
        nx.MultiDiGraph([(0, 1, {"weight": 1}), *((u, v, {"weight": w - (u == 0)}) for u, v, w in ROWS)]),
        igraph.Graph.Weighted_Adjacency(MATRIX.tolist()),
        ROWS,
        [(u, v, {"weight": w}) for u, v, w in ROWS],
        np.array(ROWS, float),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, columns=["From", "To", "Weight"]).iloc[:, ::-1],
        pd.DataFrame(ROWS, columns=["a", "b", "count"]).astype({"a": "Int64", "b": float, "count": str}),
        pd.DataFrame(ROWS, columns=["a", "b", "count"]).astype({"a": "category", "b": "uint8"}),
    ],
    ids=lambda source: type(source).__name__,
)
def test_forms_of_one_network(source):
    net = cn.load(source)
    assert arcs(net) == TIES
    assert {type(node) for node in net.nodes} == {int}


def test_a_graph_keeps_its_labels_and_attributes_and_is_not_changed():
    graph = nx.Graph(name="odd")
    graph.add_node("007", cost=2, tags=["a"], big=2**70)
    graph.add_edges_from([((0, 1), "7"), ("7", 7), (7, 7)])
    before = copy.deepcopy(graph)
    net = cn.load(graph)
    assert (net.name, net.nodes) == ("odd", (7, "007", "7", (0, 1)))
    assert net.attributes.loc["007"].tolist() == [2, ["a"], 2**70]
    assert nx.utils.graphs_equal(graph, before)


def test_an_undirected_graph_taken_as_directed_keeps_both_arcs():
    assert arcs(cn.load(nx.path_graph(2), directed=True)) == both_ways({(0, 1): 1})


def test_igraph_names():
    assert cn.load(igraph.Graph.from_networkx(nx.path_graph("ab"))).nodes == ("a", "b")
    assert arcs(cn.load(igraph.Graph.TupleList([("a", "b")]))) == both_ways({("a", "b"): 1})


def test_the_four_probability_models():
    graph = nx.DiGraph([(0, 2, {"weight": 0.1}), (1, 2, {"weight": 0.3})])

    def probabilities(**options):
        return cn.load(graph, **options).transmission.data.tolist()

    assert probabilities() == pytest.approx([0.25, 0.75])
    assert probabilities(weight=False) == [0.5, 0.5]
    assert probabilities(reverse=True) == [1, 1]
    assert probabilities(probabilities="given") == [0.1, 0.3]
    assert probabilities(probabilities=0.2) == [0.2, 0.2]
    assert set(probabilities(probabilities="trivalency")) <= {0.1, 0.01, 0.001}


@pytest.mark.parametrize("model", [None, "trivalency", 0.2])
def test_a_network_passes_through_or_takes_new_options(model):
    net = cn.load("karate-club", probabilities=model)
    assert cn.load(net) is net
    assert cn.load(net.to_networkx())._fingerprint == net._fingerprint
    again = cn.load(net, nodes=pd.DataFrame({"id": range(34), "cost": 2}))
    assert (again._fingerprint, list(again.attributes)) == (net._fingerprint, ["club", "cost"])
    assert set(cn.load(net, probabilities=0.5).transmission.data) == {0.5}


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (nx.Graph(), "empty"),
        (pd.DataFrame(), "empty"),
        (np.zeros((0, 0)), "empty"),
        ([], "empty"),
        (sparse.csr_array((2, 3)), "square"),
        (np.zeros(4), "square"),
        (np.eye(2) * 1j, "real numbers"),
        (np.array([[0, np.nan], [1, 0]]), r"\[0, 1\]"),
        (-MATRIX, "signed"),
        (sparse.coo_array((10**9, 10**9)), "CIRCUIT_NB_MAX_NODES"),
        (nx.Graph([(0, 1, {"weight": 2}), (1, 2)]), "1 → 2 has no weight"),
        (nx.Graph([(0, 1, {"probability": 2})]), r"\[0, 1\]"),
        (pd.DataFrame({"from": ["a", None], "to": ["b", "a"]}), "Row 1"),
        (pd.DataFrame({"from": ["a"], "to": ["b"], "weight": [pd.NA]}), "Row 0 has no weight"),
        (pd.DataFrame({"from": [["a"]], "to": ["b"]}), "hashable"),
        (pd.DataFrame({"only": [1, 2]}), "two columns"),
        (None, "NoneType"),
        ({"a": ["b"]}, "dict"),
        ("wiki-vot", "Did you mean 'wiki-vote'"),
        ("1 2\n2 3", "StringIO"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_bad_objects_are_refused(source, complaint):
    with pytest.raises(cn.CircuitError, match=complaint):
        cn.load(source)


def test_ids_of_two_types_warn():
    with pytest.warns(cn.CircuitWarning, match="separate nodes"):
        cn.load(pd.DataFrame({"from": [1, 2], "to": ["2", "1"]}), directed=True)


def with_nodes(table, ties="1 2\n2 1\n2 7\n"):
    return load(ties, nodes=io.BytesIO(table) if isinstance(table, bytes) else table)


@pytest.mark.parametrize(
    "table",
    [
        b"id,cost\n7,3\n1,1.5\n2,2\n",
        b"cost,Node ID\n3,7.0\n1.5,1.0\n2,2.0\n",
        b"customer,cost\n7,3\n1,1.5\n2,2\n",
        b"Our prices\n\nId;cost;\n7;3;\n1;1,5;\n2;2;\n",
        "id\tcost\r\n7\t3\r\n1\t1.5\r\n2\t2\r\n".encode("utf-16"),
        workbook(Notes=[["By hand"]], Prices=[["id", "cost"], [7, 3], [1, 1.5], [2, 2]]),
        pd.DataFrame({"cost": [3, 1.5, 2], "node": ["7", "1", "2"]}),
        pd.DataFrame({"customer": [7, 1, 2], "cost": [3, 1.5, 2]}),
        pd.DataFrame({"cost": [3, 1.5, 2]}, index=[7, 1, 2]),
        pd.DataFrame({"who": [7, 1, 2], "cost": [3, 1.5, 2]}).set_index("who"),
    ],
    ids=lambda table: type(table).__name__,
)
def test_spellings_of_one_table_of_nodes(table):
    assert with_nodes(table).attributes.to_dict() == {"cost": {1: 1.5, 2: 2, 7: 3}}


def test_attributes_get_their_types(tmp_path):
    path = tmp_path / "nodes.csv"
    path.write_text("id,name,zip,vip,age\n0,Ann,01234,TRUE,30\n1,Bo,20000,false,NA\n")
    table = with_nodes(path, "Ann Bo\nBo Ann\n").attributes
    assert table.loc["Ann"].tolist() == [0, "01234", True, 30]
    assert np.isnan(table.loc["Bo", "age"])


def test_extra_rows_are_isolated_nodes_and_a_misspelt_id_warns():
    assert with_nodes(b"id\n1\n2\n7\n9\n").nodes == (1, 2, 7, 9)
    assert with_nodes(b"id,cost\nann,1\nBO,2\n", "Ann Bo\nBo Ann\n").nodes == ("Ann", "Bo")
    for table in (b"id,cost\n1,1\n2,1\n77,1\n", b"id,cost\n1,1\n2,1\n7,1\nTotal,3\n"):
        with pytest.warns(cn.CircuitWarning, match="table of nodes"):
            with_nodes(table)


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        (b"id,cost\n1,1\n1.0,2\n", "two rows"),
        (b"id,cost\nAnn,5\n", "None of its ids"),
        (b"id,cost\n1,1\n,2\n", "Line 3 has no id"),
        (b"id,cost\n1,1\n2,0,5\n", "Line 3"),
        (b"1,5\n2,6\n", "header"),
        (b"id,cost,cost\n1,5,6\n", "Two columns"),
        (b"", "empty"),
        (pd.DataFrame({"id": [1, None], "cost": [1, 2]}), "no id"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_table_of_nodes_is_refused(table, complaint):
    with pytest.raises(cn.CircuitError, match=f"table of nodes.*{complaint}"):
        with_nodes(table)
