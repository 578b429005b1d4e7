"""The formats that declare their nodes, and workbooks."""

import csv
import json

import pytest

import circuit_nb as cn
from circuit_nb.readers.advice import advised
from tests.real_data import data_file

from .support import arcs, attempt, both_ways, load, load_quietly, workbook

MIXED = {("Ann", "Bo"): 2, ("Bo", "Cy"): 1, ("Cy", "Bo"): 1}


@pytest.mark.parametrize("folder", ["formats", "tables"])
def test_published_files_give_their_known_counts(folder, monkeypatch):
    listing = data_file(f"../{folder}/expected.tsv")
    rows = list(csv.DictReader(listing.read_text().splitlines(), delimiter="\t"))
    assert rows
    monkeypatch.chdir(listing.parent)
    for row in rows:
        [options] = advised(row["options"]) or [{}]
        for name in (row["file"], "nameless"):
            net, messages = attempt((listing.parent / row["file"]).read_bytes(), name, **options)
            counts = ("-", "-") if net is None else (str(net.n_nodes), str(net.n_arcs))
            assert counts == (row["nodes"], row["arcs"]), row["file"]
            assert row.get("must_mention", "") in " ".join(messages), row["file"]


@pytest.mark.parametrize(
    "ties",
    [
        "*Arcs\n1 2 2 c Blue\n*Edges\n2 3\n",
        "*arcslist\n1 2 2\n*EDGESLIST\n3 2\n4\n",
        '*Arcs :1 "likes"\n1 2\n% and again\n*Arcs :2 "knows"\n1 2 l "x y"\n2 3\n3 2\n*Edges\n',
        "*Matrix\n0 2 0 0\n0 0 1 0.0\n0 1 0 0\n0 0\n0 0\n",
    ],
)
def test_pajek_sections(ties):
    nodes = '*Network x\n*Vertices 4\n2 Bo 0.1 0.2 box\n1 "Ann" 0.5 0.5\n3 "Cy"\n4 "Di, Jr."\n'
    net = load_quietly(nodes + ties + "*Partition team\n*Vertices 4\n1\n1\n2\n3\n")
    assert (net.nodes, arcs(net)) == (("Ann", "Bo", "Cy", "Di, Jr."), MIXED)
    assert net.attributes.loc["Bo", ["x", "shape", "team"]].tolist() == [0.1, "box", 1]


def test_pajek_two_mode_matrix_and_shared_labels():
    assert arcs(load("*Vertices 3 1\n*Matrix\n2 3\n")) == both_ways({(1, 2): 2, (1, 3): 3})
    net = load('*Vertices 2\n1 "Lee"\n2 "Lee"\n*Edges\n1 2\n')
    assert (net.nodes, net.attributes["label"].tolist()) == ((1, 2), ["Lee", "Lee"])


def test_gml_with_repeats_escapes_and_drawing():
    net = load(
        'Creator "me"\n# a comment\ngraph\n[ directed 1\n'
        'node [ id 5 label "Zo&#235; &amp; co [1]" size 2 graphics [ x 1.5 y 2 ] ]\n'
        'node [ id 7 label "北京#" ] node [ id 9 ]\n'
        "edge [ source 5 target 7 value 2 ] edge [ source 5 target 7 value 0.5 ] ]"
    )
    assert arcs(net) == {("Zoë & co [1]", "北京#"): 2.5}
    assert net.nodes[0] == "9"
    assert net.attributes.loc["Zoë & co [1]", ["size", "x", "id"]].tolist() == [2, 1.5, 5]


def test_graphml_with_defaults_mixed_edges_and_made_up_ids():
    net = load(
        """<graphml xmlns:y="y"><key id="w" for="edge" attr.name="Weight" attr.type="double">
        <default>1</default></key><key id="n" for="node" attr.name="name"/>
        <key id="c" for="node" attr.name="cost" attr.type="int"><default>4</default></key>
        <graph edgedefault="directed"><edge source="n0" target="n1"><data key="w">2</data></edge>
        <node id="n0"><data key="n">Ann</data><data key="c">9</data></node>
        <node id="n1"><data key="n">Bo</data></node><node id="n2"><data key="n">Cy</data></node>
        <edge source="n1" target="n2" directed="false"/></graph></graphml>"""
    )
    assert arcs(net) == MIXED
    assert net.attributes["cost"].tolist() == [9, 4, 4]


def test_graphml_from_yed_and_in_a_declared_encoding():
    label = '<data key="d"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data>'.format
    text = (
        '<?xml version="1.0" encoding="windows-1250"?><graphml><graph edgedefault="undirected">'
        f'<node id="n0">{label("Łódź")}</node><node id="n1">{label("Plzeň")}</node>'
        '<edge source="n0" target="n1"/></graph></graphml>'
    )
    assert arcs(load(text.encode("cp1250"))) == both_ways({("Łódź", "Plzeň"): 1})


GEXF = """<gexf xmlns="http://www.gephi.org/gexf"><graph{}><attributes class="node">
<attribute id="0" title="vip" type="boolean"><default>false</default></attribute></attributes><nodes>
<node id="0.0" label="Ann"><attvalues><attvalue id="0" value="true"/></attvalues></node>
<node id="1.0" label="Bo"/><node id="2.0" label="Cy"/></nodes><edges>
<edge source="0.0" target="1.0" weight="2"/><edge source="1.0" target="2.0" type="mutual"/>
</edges></graph></gexf>"""


def test_gexf_with_an_old_namespace_and_omitted_weights():
    net = load(GEXF.format(' defaultedgetype="directed"'))
    assert arcs(net) == MIXED
    assert net.attributes["vip"].tolist() == [True, False, False]
    with pytest.warns(cn.CircuitWarning, match="directed=True"):
        assert not load(GEXF.format("")).directed


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 2}]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a", "value": 2}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0, "weight": "2"}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "b"}, "target": "a ", "w": 2}]},
        {"Nodes": ["a", "b"], "Edges": [{"from": "b", "to": "a", "weight": 2}]},
        {"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a", "weight": 2}]}},
        {"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"from": "b", "to": "a", "attributes": {"w": 2}}]},
        {"elements": {"edges": [{"data": {"source": "b", "target": "a", "weight": 2}}]}},
        [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "b", "target": "a", "w": 2}}],
        [{"Source": "b", "Target": "a", "Weight": 2}],
        [["b", "a", 2]],
    ],
)
def test_dialects_of_json(document):
    assert arcs(load(json.dumps(document), directed=True)) == {("b", "a"): 2}


def test_json_links_are_ids_before_they_are_positions():
    document = {"directed": True, "nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}
    assert arcs(load(json.dumps(document))) == {(0, 1): 1}


def test_matrix_market_layouts():
    banner = "%%MatrixMarket matrix {}\n% a comment\n".format
    net = load("%MatrixMarket matrix coordinate pattern symmetric \n3 3 1\n2 1\n")
    assert (net.nodes, net.directed, net.n_arcs) == ((1, 2, 3), False, 2)
    assert load(banner("coordinate pattern symmetric") + "3 3 1\n2 1\n", directed=True).n_arcs == 2
    assert arcs(load(banner("array real general") + "2 2\n0\n3\n4\n0\n")) == {(2, 1): 3, (1, 2): 4}
    assert arcs(load(banner("array real symmetric") + "2 2\n0\n3\n0\n")) == both_ways({(2, 1): 3})
    assert arcs(load(banner("array real general") + "2 2\n0\n-3\n0\n0\n", weight=False)) == {(2, 1): 1}
    with pytest.warns(cn.CircuitWarning, match="not square"):
        assert arcs(load(banner("coordinate pattern general") + "1 2 1\n1 1\n")) == both_ways(
            {("L1", "R1"): 1}
        )


MTX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (MTX + "3 3 2\n1 2 1\n", "2 entries and has 1.*truncated"),
        (MTX + "3 3 1\n0 2 1\n", "Line 3.*outside"),
        (MTX + "3 3 1\n1 2 -1\n", "Line 3.*signed"),
        (MTX.replace("real", "complex") + "3 3 1\n1 2 1 1\n", "real numbers"),
        ("*Vertices 2\n*Arcs\n1 3\n", "Line 3"),
        ("*Vertices 2\n*Arcs\n1 2 lots\n", "Line 3.*'lots'"),
        ("*Vertices 2\n*Matrix\n0 1\n", "truncated"),
        ("*Vertices 2\n*Arcs\n1 2\n*Vertices 3\n", "second network"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "Line 3.*again"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "Line 3.*does not declare"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1", "truncated"),
        ("graph [ edge [ source 1 target 2 weight 1 ]\nedge [ source 2 target 3 ] ]", "Line 2.*no weight"),
        ("graph [ node [ id 1 ] ]\ngraph [ node [ id 2 ] ]", "second graph"),
        ('<graphml><graph>\n<node id="a"/>\n<edge source="a"', "Line 3.*truncated"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "Line 2.*hyperedge"),
        ('{"nodes": [{"id": 1}], "links": [', "truncated"),
        ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}', "does not declare"),
        ('{"message": "Not Found"}', "no list of links"),
        ("a b c {}\n", "Line 1"),
    ],
)
def test_broken_documents_are_refused(text, complaint):
    with pytest.raises(cn.CircuitError, match=complaint):
        load(text)


@pytest.mark.parametrize("entity", ['"lol"', 'SYSTEM "absent.txt"'])
def test_xml_entities_are_not_expanded(entity):
    text = f'<!DOCTYPE graphml [<!ENTITY e {entity}>]><graphml><graph><node id="&e;"/></graph></graphml>'
    with pytest.raises(cn.CircuitError, match="entities"):
        load(text)


TIES = [["Source", "Target", "Weight"], [1.0, 2, 1.5], [2, "1", "2"]]


def test_a_sheet_with_a_title_and_a_margin():
    rows = [["Gifts"], [], *([None, *row] for row in TIES)]
    assert arcs(load(workbook(About=[["Made by hand"]], Data=rows))) == {(1, 2): 1.5, (2, 1): 2}
    assert arcs(load(workbook(M=[[], [None, None, "a", "b"], [None, "a", None, 2], [None, "b", 3]]))) == {
        ("a", "b"): 2,
        ("b", "a"): 3,
    }


def test_several_likely_sheets_need_a_choice():
    data = workbook(Before=TIES, After=[*TIES, [2, 3, 1]])
    with pytest.raises(cn.CircuitError, match="sheet='Before'"):
        load(data)
    assert [load(data, sheet=sheet).n_arcs for sheet in ("after", 0, "1")] == [3, 2, 3]
    with pytest.raises(cn.CircuitError, match="'Before', 'After'"):
        load(data, sheet="Later")


def test_a_fault_in_a_sheet_has_its_row():
    with pytest.raises(cn.CircuitError, match="Row 5 has no weight"):
        load(workbook(Data=[*TIES, [], [2, 3]]))


def test_nodexl_gives_direction_attributes_and_isolated_nodes():
    data = workbook(
        Vertices=[[None, "Visual Properties"], ["Vertex", "Size"], ["Ann", 3], ["Bo", 4], ["Cy", 5]],
        Edges=[[None, None, "Visual Properties"], ["Vertex 1", "Vertex 2", "Width"], ["Ann", "Bo"]],
        Misc=[["Graph Directedness", "Undirected"]],
    )
    net = load(data)
    assert (net.directed, net.n_arcs) == (False, 2)
    assert net.attributes["Size"].to_dict() == {"Ann": 3, "Bo": 4, "Cy": 5}
