import io
from contextlib import suppress

import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.panels.parts import files
from circuit_nb.panels.state.sources import GENERATORS
from tests.panels.driving import control, controls, markup, rerun, send, upload

CHOOSE = "Choose or drop a file"
TIES = b"from,to\nAnn,Bo\nBo,Ann\nBo,Cy\nCy,Di\n"


def test_the_catalogue_and_the_options_load_for_every_panel():
    bench = cn.Workbench(tab="data")
    control(bench.data, "Network (nodes)").value = "karate-club"
    control(bench.data, "Probabilities").value = "The same on every arc"
    control(bench.data, "Probability of each arc").value = "0.02"
    bench.wait()
    assert bench.explore.network is bench.data.result
    assert set(bench.network.transmission.data) == {0.02} and bench.seeds == [33, 0]
    assert "cn.load('karate-club', probabilities=0.02)" in bench.data.code


def test_an_upload_loads_and_can_be_loaded_again_another_way():
    panel = cn.panels.Data()
    upload(control(panel, CHOOSE), "<b>friends.csv", TIES)
    assert panel.wait().n_arcs == 4
    assert "<b>" not in markup(panel) and control(panel, "Source").value == "Upload"
    control(panel, "Reverse every arc").value = True
    assert panel.wait().to_networkx().has_edge("Di", "Cy")


def test_an_uploads_name_is_never_opened(tmp_path):
    private = tmp_path / "private.csv"
    private.write_text("from,to\nx,y\ny,x\n")
    panel = cn.panels.Data(allow_paths=False)
    upload(control(panel, CHOOSE), str(private), TIES)
    assert panel.wait().nodes == ("Ann", "Bo", "Cy", "Di")


def test_visitors_get_no_field_for_a_path():
    assert controls(cn.Workbench(), "Path or URL of the file")
    bench = cn.Workbench(allow_paths=False)
    assert not controls(bench, "Path or URL of the file")
    assert "Path or URL" not in control(bench, "Source").options


def test_a_path_loads_and_a_wrong_one_leaves_the_network_as_it_was(tmp_path):
    (tmp_path / "ties.csv").write_bytes(TIES)
    panel = cn.panels.Data()
    control(panel, "Path or URL of the file").value = f'"{tmp_path / "ties.csv"}"'
    net = panel.wait()
    assert rerun(panel.code)["net"].nodes == net.nodes == ("Ann", "Bo", "Cy", "Di")
    control(panel, "Path or URL of the file").value = str(tmp_path / "missing.csv")
    with pytest.raises(cn.CircuitError, match="missing"):
        panel.wait()
    assert panel.network is net and panel.stale


def test_file_options_apply_to_their_file_alone():
    panel = cn.panels.Data()
    upload(control(panel, CHOOSE), "odd.csv", b"day,left,right\n1,Ann,Bo\n2,Cy,Di\n")
    with suppress(cn.CircuitError):
        panel.wait()
    assert control(panel, "File options").value  # opened by the message about this file
    control(panel, "Source, target").value = "left, right"
    control(panel, "Weights").value = "Ignore them"
    assert panel.wait().nodes == ("Ann", "Bo", "Cy", "Di")
    upload(control(panel, CHOOSE), "plain.csv", TIES)
    assert panel.wait().n_nodes == 4 and panel.columns is None


def test_an_open_file_from_python_is_kept():
    panel = cn.panels.Data(io.BytesIO(TIES), directed=False)
    assert panel.wait().n_arcs == 6
    assert panel.set(directed=True).wait().n_arcs == 4


def test_a_graph_from_python_is_shown_as_such():
    panel = cn.panels.Data()
    panel.network = nx.path_graph(4)
    assert panel.wait() is panel.network and control(panel, "Source").value == "From Python"
    assert rerun(panel.code, source=nx.path_graph(4))["net"].n_arcs == 6


@pytest.mark.parametrize("generator", GENERATORS)
def test_a_generator_is_seeded_and_has_the_degree_asked_for(generator):
    panel = cn.panels.Data(source={"generator": generator, "size": 400, "degree": 6, "rng": 5})
    net = panel.wait()
    assert (net.name, net.n_nodes) == (generator, 400) and net.n_arcs / 400 == pytest.approx(6, rel=0.1)
    assert rerun(panel.code)["net"]._fingerprint == net._fingerprint
    control(panel, "Generator's seed").value = 6
    assert panel.wait()._fingerprint != net._fingerprint


def test_a_generator_refuses_a_huge_network():
    panel = cn.panels.Data(source={"generator": "random"})
    control(panel, "Nodes").value = 10**9
    assert "200,000" in panel.error and control(panel, "Nodes").value == 200


def test_a_table_of_nodes_feeds_the_planning_options():
    bench = cn.Workbench(io.BytesIO(TIES), methods=["circuit"], runs=100, k=3)
    table = b"name,worth,fee,partner\nAnn,1,5,no\nBo,1,5,no\nCy,9,2,no\nDi,9,1,yes\n"
    upload(control(bench.data, "Choose a table"), "people.csv", table)
    bench.wait()
    control(bench.compare, "Value of reaching a node").value = "Column “worth”"
    control(bench.compare, "Cost of a seed").value = "Column “fee”"
    control(bench.compare, "Budget").value = "3"
    control(bench.compare, "Already signed up, by column").value = "Column “partner”"
    result = bench.compare.run().wait()
    assert result.to_frame()["seed"].tolist() == ["Di", "Cy"] and control(bench.compare, "Planning (4 set)")
    assert "values='worth'" in bench.compare.code and "nodes='people.csv'" in bench.compare.code

    control(bench.data, "Remove the table").click()
    bench.wait()
    assert (bench.values, bench.costs, bench.budget, bench.include) == (None,) * 4


def test_a_series_set_from_python_is_written_into_the_code():
    net = cn.load("karate-club")
    panel = cn.panels.Compare("karate-club", methods=["circuit"], runs=100, values=pd.Series(net.nodes) * 1.0)
    pd.testing.assert_frame_equal(panel.run().wait().to_frame(), rerun(panel.code)["result"].to_frame())


def test_chunks_join_in_order_and_a_gap_or_an_excess_is_refused(monkeypatch):
    received, answers = [], []
    uploader = files.Uploader(receive=received.append)
    monkeypatch.setattr(uploader, "send", lambda answer: answers.append(answer["refusal"]))

    def chunk(transfer, offset, data, size=6):
        send(uploader, {"transfer": transfer, "offset": offset, "name": "f", "size": size}, data)

    chunk("a", 0, b"abc")
    chunk("a", 4, b"ef")
    chunk("b", 0, b"x", size=files.MOST_UPLOAD_BYTES + 1)
    chunk("c", 0, b"uvw")
    chunk("c", 3, b"xyz")
    assert [each.data for each in received] == [b"uvwxyz"]
    assert "interrupted" in answers[1] and "1 GiB" in answers[2]


def test_a_file_that_changed_on_disk_can_be_read_again(tmp_path):
    path = tmp_path / "ties.csv"
    path.write_bytes(TIES)
    panel = cn.panels.Data(path)
    assert panel.wait().n_nodes == 4
    path.write_bytes(TIES + b"Di,Ed\n")
    control(panel, "Read it again").click()
    assert panel.wait().n_nodes == 5
    path.write_bytes(TIES + b"Di,Ed\nEd,Flo\n")
    panel.network = path
    assert panel.wait().n_nodes == 6
