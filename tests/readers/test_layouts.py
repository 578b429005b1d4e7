"""Surveys, logs, matrices and memberships as people keep them."""

import io
import itertools
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import circuit_nb as cn
from circuit_nb.cli import main

from .support import arcs, attempt, both_ways, load, load_quietly, workbook

TRIO = dict.fromkeys([("Ida", "Max"), ("Ida", "Uma"), ("Max", "Ida"), ("Uma", "Max")], 1)
NUMBERED = dict.fromkeys([(1, 2), (1, 3), (2, 1), (3, 2)], 1)
CLUBS = ",chess,choir,drama\nIda,1,1,0\nMax,1,1,1\nUma,0,0,1\nKai,0,0,0\n"
SHARED = both_ways({("Ida", "Max"): 2, ("Max", "Uma"): 1})


@pytest.mark.parametrize(
    "text",
    [
        "name,first choice,second choice\nIda,Max,Uma\nMax,Ida,\nUma,Max,none\n",
        "Survey of 5b\n\nage,Friend 2,Pupil,Friend 1\n11,Uma,Ida,Max\n12,,Max,Ida\n11,NA,Uma,Max\n",
        'Timestamp,Your name,Whom do you ask?\n3/1/2024 9:00,Ida,"Max, Uma"\n3/1/2024 9:05,Max,Ida\n'
        "3/2/2024 8:00,Uma,Max\n",
        "user,follows\nIda,\"['Max', 'Uma']\"\nMax,['Ida']\nUma,['Max']\n",
        "Ida Max Uma\nMax Ida\nUma Max\n",
        "```csv\npupil,friend1,friend2\nIda,Max,Uma\nMax,Ida,\nUma,Max,\n```\n",
        "Ida: Max, Uma\nMax: Ida\nUma: Max\n",
        "Gifts\nMay\n\npost_id,giver,taker\n91,Ida,Max\n92,Ida,Uma\n93,Max,Ida\n94,Uma,Max\n",
        "person\tfriends\nIda\tMax\tUma\nMax\tIda\nUma\tMax\n",
        "from,to\nIda,Max|Uma\nMax,Ida\nUma,Max\n",
        "a,b,from,to\nIda,Max,1990,1995\nIda,Uma,1991,1992\nMax,Ida,1990,1999\nUma,Max,1993,1995\n",
        "2024-01-01,Ida,Max\n2024-01-01,Ida,Uma\n2024-01-02,Max,Ida\n2024-01-03,Uma,Max\n",
        "ego,alter,knows\nIda,Max,yes\nIda,Uma,yes\nMax,Ida,yes\nMax,Uma,NA\nUma,Ida,no\nUma,Max,yes\n",
        "Ida,Max,1\nIda,Uma,1\nMax,Ida,1\nMax,Uma,0\nUma,Ida,0\nUma,Max,1\n",
        ",Ida,Max,Uma,Sum\nIda,-,x,x,2\nMax,x,-,,1\nUma,,x,-,1\n",
        '"V1" "V2" "V3"\n"Ida" 0 1 1\n"Max" 1 0 0\n"Uma" 0 1 0\n',
        "Ida,Max,Uma\nFALSE,TRUE,TRUE\nTRUE,FALSE,FALSE\nFALSE,TRUE,FALSE\n",
    ],
)
@pytest.mark.parametrize("weight", [True, False])
def test_spellings_of_one_survey(text, weight):
    net = load_quietly(text, weight=weight)
    assert (arcs(net), net.n_nodes) == (TRIO, 3)


@pytest.mark.parametrize(
    "source",
    [
        "id,nom1,nom2,nom3\n1,2,3,0\n2,1,0,0\n3,2,-9,99\n",
        "id,pick1,pick2,\n1,2,3,\n2,1,,\n3,2,,\n",
        "1: 2 3\n2: 1\n3: 2\n",
        "id,friend1,friend2\n1,2.0,3.0\n2,1.0,\n3,2.0,\n",
        "#-c\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2 1\n3 2\n",
        '"","X1","X2","X3"\n"1",0,1,1\n"2",1,0,0\n"3",0,1,0\n',
        pd.DataFrame({"who": [1, 2, 3], "friends": [[2, 3], [1], [2]]}),
        pd.DataFrame({"who": [1, 2, 3], "friends": ["2; 3", "1", "2"]}),
        pd.DataFrame({"id": [1, 2, 3], "pick1": [2, 1, 2], "pick2": [3, None, None]}).set_index("id"),
        pd.DataFrame([[0, 1, 1], [1, 0, 0], [0, 1, 0]], [1, 2, 3], ["V1", "V2", "V3"]).astype(bool),
    ],
    ids=lambda source: source if isinstance(source, str) else "frame",
)
def test_spellings_of_one_numbered_survey(source):
    net, messages = attempt(source)
    assert net is not None, messages
    assert (arcs(net), net.nodes) == (NUMBERED, (1, 2, 3))


@pytest.mark.parametrize(
    "names",
    [
        ["Roth, Ida", "Ida, Max", "Max, Roth"],
        ["Paris, TX", "Paris, ON", "London, ON"],
        ["US", "DE", "NA"],
        ["1,2", "2,3", "3,1"],
    ],
)
def test_names_that_resemble_lists_or_gaps_stay_whole(names):
    ties = [(names[0], names[1]), (names[1], names[0]), (names[1], names[2])]
    text = "from\tto\n" + "".join(f"{u}\t{v}\n" for u, v in ties)
    assert arcs(load_quietly(text)) == dict.fromkeys(ties, 1)


def test_a_quoted_na_is_a_name_and_a_bare_one_is_nobody():
    assert load('"from","to"\n"Ida","Max"\n"Max","Ida"\n"Zoe","NA"\n').nodes == ("Ida", "Max", "NA", "Zoe")
    assert load('"from","to"\n"Ida","Max"\n"Max","Ida"\n"Zoe",NA\n', layout="ties").nodes == (
        "Ida",
        "Max",
        "Zoe",
    )


def test_each_person_in_a_cell_gets_the_rows_weight():
    text = "from,to,weight\nIda,Max;Uma,2\nMax,Ida,3\nUma,,\n"
    assert arcs(load(text, layout="ties")) == {("Ida", "Max"): 2, ("Ida", "Uma"): 2, ("Max", "Ida"): 3}


def test_every_pair_within_each_class():
    pairs = [pair for first in (10, 20) for pair in itertools.permutations(range(first, first + 4), 2)]
    text = "ego,alter,hours\n" + "".join(f"{u},{v},{2.5 * (abs(u - v) == 1)}\n" for u, v in pairs)
    assert arcs(load(text)) == {(u, v): 2.5 for u, v in pairs if abs(u - v) == 1}


def test_nominations_warn_until_reverse_is_given():
    text = "Ida Max Uma\nMax Ida\nUma Max\n"
    with pytest.warns(cn.CircuitWarning, match="reverse=True"):
        load(text)
    assert arcs(load(text, reverse=False)) == TRIO
    assert arcs(load(text, reverse=True)) == {(v, u): 1 for u, v in TRIO}
    assert not load(text, directed=False).directed


def test_numbered_ties_among_nodes_from_zero_are_no_nominations():
    text = "id,character1,character2\n1,0,2\n2,3,0\n3,1,2\n4,2,1\n"
    assert set(arcs(load_quietly(text))) == {(0, 2), (3, 0), (1, 2), (2, 1)}


def test_nominations_as_lists():
    assert arcs(cn.load([[1, 2, 3], [2, 1], [3, 2]], layout="nominations", reverse=False)) == NUMBERED


def test_columns_choose_among_nominations():
    text = "pupil,friend1,friend2,rival\nIda,Max,Uma,Uma\nMax,Ida,,Uma\nUma,Max,,Ida\n"
    assert arcs(load(text, columns=("pupil", "friend1", "friend2"), reverse=False)) == TRIO


def test_a_long_line_far_down_a_ragged_list_is_read_whole():
    graph = nx.gnm_random_graph(3000, 9000, seed=1, directed=True)
    graph.add_edges_from((2999, node) for node in range(2500))
    net = load("\n".join(nx.generate_adjlist(graph)), reverse=False)
    assert (set(arcs(net)), net.n_nodes) == (set(graph.edges), 3000)


def test_a_long_sorted_log_is_judged_by_more_than_its_top():
    pairs = np.random.default_rng(0).integers(1, 300, (30_000, 2)).tolist()
    text = "".join(f"{20 * (row // 500)} {u} {v}\n" for row, (u, v) in enumerate(pairs))
    with pytest.warns(cn.CircuitWarning, match=r"columns=\(1, 2\)"):
        assert set(arcs(load(text))) == {(u, v) for u, v in pairs if u != v}


@pytest.mark.parametrize(
    "source",
    [
        CLUBS,
        '"chess" "choir" "drama"\n"Ida" 1 1 0\n"Max" 1 1 1\n"Uma" 0 0 1\n"Kai" 0 0 0\n',
        ",chess,choir,drama\nIda,12,3,0\nMax,7,2,9\nUma,0,0,4\nKai,0,0,0\n",
        CLUBS.replace("1", "TRUE").replace("0", "FALSE"),
        "name,class,chess,choir,drama,Total\nIda,5a,x,x,,2\nMax,5b,x,x,x,3\nUma,5a,,,x,1\nKai,5a,,,,0\n",
        "club,pupil\nchess,Ida\nchess,Max\nchoir,Ida\nchoir,Max\nchoir,Max\ndrama,Max\ndrama,Uma\nart,Kai\n",
        "paper,authors\np1,Ida; Max\np2,Max; Ida\np3,Uma; Max\np4,Kai\n",
        "pupil,clubs\nIda,chess;choir\nMax,choir;drama;chess\nUma,drama\nKai,\n",
        workbook(Clubs=[row.split(",") for row in CLUBS.split()]),
        pd.read_csv(io.StringIO(CLUBS)),
        pd.read_csv(io.StringIO(CLUBS), index_col=0),
        '*Vertices 7 4\n1 "Ida"\n2 "Max"\n3 "Uma"\n4 "Kai"\n*Edges\n1 5\n1 6\n2 5\n2 6\n7 2\n3 7\n',
    ],
    ids=lambda source: source if isinstance(source, str) else type(source).__name__,
)
def test_people_are_tied_by_the_groups_they_share(source):
    net, messages = attempt(source, project=True)
    assert net is not None, messages
    assert (arcs(net), net.nodes, net.directed) == (SHARED, ("Ida", "Kai", "Max", "Uma"), False)


def test_projection_matches_networkx():
    graph = nx.davis_southern_women_graph()
    expected = nx.bipartite.weighted_projected_graph(graph, graph.graph["top"])
    assert arcs(cn.load("davis-southern-women", project=True)) == arcs(cn.load(expected))
    matrix = nx.bipartite.biadjacency_matrix(graph, graph.graph["top"])
    numbered = arcs(cn.load(nx.convert_node_labels_to_integers(expected)))
    assert arcs(cn.load(matrix, project=True)) == arcs(cn.load(matrix.toarray(), project=True)) == numbered


def test_people_keep_their_ids_and_attributes_when_groups_share_them():
    text = "user_id,group_id\n1,1\n1,2\n2,1\n3,2\n"
    assert load(text, layout="memberships").nodes == ("L1", "L2", "L3", "R1", "R2")
    net = load(text, project=True, nodes=pd.DataFrame({"id": [1, 2, 3], "cost": [5, 6, 7]}))
    assert arcs(net) == both_ways({(1, 2): 1, (1, 3): 1})
    assert net.attributes.to_dict() == {"cost": {1: 5, 2: 6, 3: 7}}


def test_a_huge_group_is_refused_before_its_ties_are_made():
    with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_MAX_PROJECTED_TIES"):
        cn.load([(person, "all") for person in range(10_000)], project=True)


@pytest.mark.parametrize(
    "source",
    [
        ",a,b,c\na,0,1,2\nb,0,0,3\nc,0,0,0\n",
        ",a,b,c\na,NA,NA,NA\nb,1,NA,NA\nc,2,3,NA\n",
        np.triu(np.ones((3, 3)), 1),
        sparse.csr_array(np.triu(np.ones((3, 3)), 1)),
        pd.DataFrame(np.triu(np.ones((3, 3)), 1), list("abc"), list("abc")),
    ],
    ids=lambda source: type(source).__name__,
)
def test_half_a_matrix_is_doubted_once(source):
    [message] = attempt(source)[1]
    assert "triangle" in message
    net, messages = attempt(source, directed=False)
    assert (net.n_arcs, messages) == (6, [])


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("from,to\n1,1\n2,2\n3,3\n1,2\n2,1\n", "3 of its 5 ties lead from a node to itself"),
        ("from,to,weight\na,b,0\nb,c,0\n", "no arc is left"),
        ("from,to,note\n" + "yes,no,a\nno,yes,b\n" * 25, "50 rows name only two nodes"),
        ("from,to,cc\nIda,Max,Uma\nMax,Ida,\nUma,Ida,Max\n", "people in 'cc' were not used"),
        ("from,to,active\nIda,Max,TRUE\nMax,Ida,FALSE\nUma,Kai,TRUE\n", "whatever 'active' says"),
        ("id,gender,grade\n1,f,7\n2,m,8\n3,f,7\n", "nodes="),
        (
            "id,q1,q2,q3\n" + "".join(f"{n},{n % 5 + 1},{n % 3 + 1},{n % 4 + 1}\n" for n in range(20)),
            "nodes=",
        ),
        (
            "pupil,friend1,friend2\nIda,Maxim,Uma\nMaxim,Ida,\nUma,Maxime,\n",
            "'Maxime' is named and has no row",
        ),
        ("".join(f"{20 * n} {1100 + n} {1200 + n % 7}\n" for n in range(9)), "people seem to be in column 1"),
        ("".join(f"{n**3} {300 + n} {400 + n}\n" for n in range(20)), "pass columns=(1, 2)"),
        ("".join(f"{n % 4} {n % 3 + 4} {20 * n + 20}\n" for n in range(9)), "rise like times"),
    ],
)
def test_what_a_reading_leaves_unexplained_is_said(text, doubt):
    assert doubt in " ".join(attempt(text)[1])


@pytest.mark.parametrize(
    ("source", "options", "complaint"),
    [
        (CLUBS, {"layout": "table"}, "ties.*matrix.*nominations.*memberships"),
        (CLUBS, {"layout": "matrix"}, "no adjacency matrix"),
        (CLUBS, {"layout": "ties", "project": True}, "applies to memberships"),
        (CLUBS, {"layout": "ties", "format": "adjacency"}, "Leave one out"),
        (CLUBS, {"project": "yes"}, "True or False"),
        ("a b c\n", {"layout": "nominations", "weight": 2}, "does not apply to nominations"),
        ("graph [ node [ id 1 ] ]", {"layout": "ties"}, "does not apply to GML"),
        (nx.path_graph(3), {"project": True}, "needs people and groups"),
    ],
)
def test_an_option_that_cannot_hold_is_refused(source, options, complaint):
    net, [message] = attempt(source, **options)
    assert net is None
    assert re.search(complaint, message), message


def test_the_command_line_takes_layout_and_project(tmp_path, capsys):
    path = tmp_path / "clubs.csv"
    path.write_text(CLUBS)
    main(["select", str(path), "-k", "1", "--method", "degree", "--layout", "memberships", "--project"])
    assert "Max" in capsys.readouterr().out.splitlines()[1]


def pairs_of(net):
    return {"".join(sorted(pair)) for pair in arcs(net)}


def test_a_number_that_everybody_has_is_no_club():
    text = "Name,Year,Chess,Choir,Rugby\nA,2,1,0,0\nB,3,1,0,1\nC,1,0,0,1\nD,2,0,1,0\n"
    net, said = attempt(text, project=True)
    assert pairs_of(net) == {"AB", "BC"} and "Year" in " ".join(said)
    assert "project=True" in " ".join(attempt(text)[1])
    assert "Year" in " ".join(attempt(text.replace("C,1,", "C,,"), project=True)[1])


@pytest.mark.parametrize("options", [{}, {"columns": ("Student", "Club 1", "Club 2")}])
def test_groups_may_take_several_columns(options):
    text = "Student,Club 1,Club 2\nA,Chess,\nB,Rugby,Chess\nC,Rugby,NA\nD,Choir,NA\nE,,\n"
    net, said = attempt(text, project=True, **options)
    assert pairs_of(net) == {"AB", "BC"} and net.n_nodes == 5 and not said


def test_another_column_of_groups_is_not_dropped_in_silence():
    text = "Student,Club,Team\nA,Chess,Red\nB,Rugby,Red\nC,Rugby,Blue\n"
    assert "columns=('Student', 'Club', 'Team')" in " ".join(attempt(text, project=True)[1])
    assert pairs_of(attempt(text, project=True, columns=("Student", "Club", "Team"))[0]) == {"AB", "BC"}


def test_unlike_questions_are_not_merged_in_silence():
    rows = "Ann,Bob,Cid,Dee\nBob,Cid,Ann,Dee\nCid,Dee,Ann,Bob\nDee,Ann,Bob,Cid\n"
    assert (
        "headings differ"
        in attempt("Name,Best friend,Second friend,Would avoid\n" + rows, reverse=True)[1][0]
    )
    assert "headings differ" in attempt("Name,Best friend,Friend,Not a friend\n" + rows, reverse=True)[1][0]
    assert not attempt("Name,Best friend,Second friend,Third friend\n" + rows, reverse=True)[1]


@pytest.mark.parametrize("header", ["Destinataire;Expéditeur", "Empfänger;Absender"])
def test_senders_are_known_in_other_languages(header):
    net, _ = attempt(f"Date;{header}\n2026-03-01;Ann;Bob\n2026-03-02;Cid;Ann\n")
    assert set(arcs(net)) == {("Bob", "Ann"), ("Ann", "Cid")}
