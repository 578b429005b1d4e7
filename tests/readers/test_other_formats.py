"""Files of arrays, and what other tools write."""

import io
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import circuit_nb as cn

from .support import arcs, attempt, both_ways, load, workbook
from .test_files import zipped

MATRIX = np.array([[0, 2, 0], [0, 0, 3], [4, 5, 0]])
TIES = {(0, 1): 2, (1, 2): 3, (2, 0): 4, (2, 1): 5}
FRAME = pd.DataFrame([(*tie, weight) for tie, weight in TIES.items()], columns=["from", "to", "weight"])


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


FILES = {
    "mat": saved(scipy.io.savemat, {"W": MATRIX, "info": np.ones((3, 7)), "title": "x"}),
    "mat-struct": saved(scipy.io.savemat, {"Problem": {"A": sparse.csc_array(MATRIX)}}, do_compression=True),
    "npz-sparse": saved(sparse.save_npz, sparse.csr_array(MATRIX)),
    "npz-dense": saved(np.savez, graph=MATRIX),
    "npy": saved(np.save, MATRIX),
    "parquet": saved(FRAME.to_parquet),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_of_arrays_reads_back_equal_and_half_of_one_is_refused(kind):
    data = FILES[kind]
    assert arcs(load(data)) == arcs(load(zipped(data))) == TIES
    assert attempt(data[: len(data) // 2 + 40])[0] is None


def test_member_chooses_among_matrices():
    data = saved(scipy.io.savemat, {"advice": MATRIX, "trust": MATRIX.T})
    with pytest.raises(cn.CircuitError, match="member='advice'"):
        load(data)
    assert arcs(load(data, member="advice")) == TIES
    with pytest.raises(cn.CircuitError, match="none of its matrices"):
        load(data, member="love")


def test_files_of_arrays_are_not_trusted(monkeypatch):
    with pytest.raises(cn.CircuitError, match=r"(?i)pickle"):
        load(saved(np.savez, graph=np.array([[{}, {}], [{}, {}]])))
    beyond = {"data": [1.0], "indices": [99], "indptr": [0, 1, 1], "shape": [2, 2], "format": "csr"}
    with pytest.raises(cn.CircuitError, match="damaged"):
        load(saved(np.savez, **beyond))
    monkeypatch.setenv("CIRCUIT_NB_MAX_BYTES", "100000")
    with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_MAX_BYTES"):
        load(saved(scipy.io.savemat, {"A": np.zeros((500, 500))}, do_compression=True))


def test_parquet_says_what_it_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(cn.CircuitError, match="pip install pyarrow"):
        load(FILES["parquet"])


@pytest.mark.parametrize("table", [b"# index, name, cost\n0,Ida,7\n1,Max,8\n2,Uma,9\n", None])
def test_tables_of_nodes_from_netzschleuder_and_parquet(table):
    table = table or saved(pd.DataFrame({"id": [0, 1, 2], "cost": [7, 8, 9]}).to_parquet)
    net = load("# source, target\n0,1\n1,0\n", nodes=io.BytesIO(table))
    assert net.attributes["cost"].to_dict() == {0: 7, 1: 8, 2: 9}


def test_kumu_lists_its_nodes_as_elements():
    elements = [["Label", "Cost"], ["Ida", 1], ["Max", 2], ["Kai", 3]]
    net = load(workbook(Elements=elements, Connections=[["From", "To"], ["Ida", "Max"], ["Max", "Ida"]]))
    assert net.attributes["Cost"].to_dict() == {"Ida": 1, "Kai": 3, "Max": 2}


@pytest.mark.parametrize(
    ("comment", "directed"),
    [
        ("# Unweighted, undirected", False),
        ("% friendships (undirected)", False),
        ("# a non-directed network", False),
        ("# weighted and directed", True),
        ("# films directed by her; undirected", False),
    ],
)
def test_a_comment_gives_the_direction(comment, directed):
    assert load(f"{comment}\n1 2\n2 3\n").directed == directed


@pytest.mark.parametrize(
    ("column", "one_way", "mutual"),
    [
        ("Type", "Dirigé", "Non dirigé"),
        ("Type", "Orienté", "Non-orienté"),
        ("Tipo", "Dirigida", "No dirigida"),
    ],
)
def test_gephi_in_other_languages(column, one_way, mutual):
    text = f"Source,Target,{column}\na,b,{mutual}\nb,c,{one_way}\n"
    assert arcs(load(text)) == both_ways({("a", "b"): 1}) | {("b", "c"): 1}


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_tuples_for_ids(delimiter, data):
    graph = nx.grid_2d_graph(2, 3)
    nx.set_edge_attributes(graph, 1, "weight")
    net = load("\n".join(nx.generate_edgelist(graph, delimiter, data)), directed=False)
    assert arcs(net) == both_ways({(str(u), str(v)): 1 for u, v in graph.edges})


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("a Ann Lee\nb Bo\n#\na b knows\n", "TGF"),
        ("% a path\n4 2\n2\n1 3\n2\n\n", "METIS"),
        ("3 2 1\n2 7\n1 7 3 9\n2 9\n", "METIS"),
    ],
)
def test_formats_that_resemble_edge_lists_are_refused_by_name(text, title):
    with pytest.raises(cn.CircuitError, match=title):
        load(text)


def test_an_edge_list_with_a_bare_comment_is_no_tgf():
    assert load("1 2\n2 1\n#\n1 2\n").n_arcs == 2


def test_pajek_signs_references_and_relations():
    nodes = '*Vertices 3\n1 "Zo&#235;"\n2 "R&D"\n3 "A&amp;B"\n'
    assert arcs(load(nodes + "*Arcslist\n1 -2 3\n")) == {("Zoë", "R&D"): 1, ("Zoë", "A&B"): 1}
    for relations in ('*Arcs :1 "likes"\n1 2\n*Edges :2 "knows"\n2 3\n', "*Arcs\n1: 1 2\n2: 2 3\n"):
        with pytest.warns(cn.CircuitWarning, match="2 relations, which were merged"):
            load(nodes + relations)
