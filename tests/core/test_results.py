import datetime
import io
import json
import os
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.results import files
from circuit_nb.results.csv import to_csv

SAVED = Path(__file__).parent.parent / "saved"
LABELS = ["<b>é</b>", 7, (1, "a"), 2.5, 2**70, "7", frozenset({1, 2}), datetime.date(2020, 1, 2), b"x"]


def every_result():
    net = cn.load(nx.wheel_graph(LABELS))
    numbers = dict(zip(LABELS, range(1, 10), strict=True))
    pick = cn.select(
        net, values=numbers, costs=numbers, budget=12, lam=numbers, include=[(1, "a")], exclude=[7]
    )
    with pytest.warns(cn.CircuitWarning):
        comparison = cn.compare(net, 3, methods=["circuit", "celf", LABELS[-3:], ["unknown"]], runs=100)
    return {
        "selection": pick,
        "estimate": cn.simulate(net, LABELS[2:], runs=1),
        "certificate": cn.certify(net, pick, sets=1000),
        "comparison": comparison,
        "sweep": cn.sweep_lambda(net, 2, lams=[0.1, 0.5], baselines=["degree"], runs=100),
        "bound": cn.check_bound(net, k=2),
        "explanation": cn.explain(net, pick, runs=100),
    }


KINDS = ["selection", "estimate", "certificate", "comparison", "sweep", "bound", "explanation"]


@pytest.fixture(scope="module")
def results():
    return every_result()


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_reads_back_whole(results, kind, tmp_path):
    result, path = results[kind], tmp_path / "result.json"
    result.save(path)
    again = cn.read_result(path)
    assert again == result == cn.read_result(io.BytesIO(path.read_bytes()))
    assert repr(again) == repr(result)
    pd.testing.assert_frame_equal(again.to_frame(), result.to_frame(), check_exact=True)
    json.loads(path.read_text(), parse_constant=pytest.fail)
    assert again.libraries["pandas"] == pd.__version__
    assert cn.load(nx.wheel_graph(LABELS))._fingerprint in path.read_text()
    assert "<b>é" not in getattr(result, "_repr_html_", str)()


@pytest.mark.parametrize("version", range(1, files.VERSION + 1))
@pytest.mark.parametrize("kind", KINDS)
def test_files_of_every_format_version_open(version, kind):
    result = cn.read_result(SAVED / f"v{version}" / f"{kind}.json")
    assert to_csv(result.to_frame().round(6)) == (SAVED / f"v{version}" / f"{kind}.csv").read_text("utf-8")
    assert result.libraries["circuit_nb"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: text.replace('"evaluated": ', '"evaluated": 1'), "checksum"),
        (lambda text: text.replace('"sha256"', '"x"'), "damaged"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "newer circuit_nb"),
        (lambda text: '{"nodes": []}', "not a result"),
    ],
)
def test_a_bad_file_is_named_for_what_it_is(results, damage, message):
    with pytest.raises(cn.CircuitError, match=message):
        cn.read_result(io.StringIO(damage(results["selection"]._to_json())))


def test_a_failed_save_leaves_the_old_file(results, tmp_path, monkeypatch):
    path = tmp_path / "result.json"
    path.write_text("old")
    with pytest.raises(cn.CircuitError, match="cannot hold"):
        cn.select(cn.load(nx.path_graph([object(), object()]))).save(path)
    with pytest.raises(cn.CircuitError, match="Could not save"):
        results["bound"].save(tmp_path / "no" / "folder.json")

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(cn.CircuitError, match="No space"):
        results["bound"].save(path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("result.json", "old")]


def test_names_stay_text_in_csv():
    frame = pd.DataFrame({"=name": ["=1+1", "@x", " -2", -2, "a,b"], "gain": [-1.5, 0, 0, 0, 0]})
    assert to_csv(frame).splitlines() == [
        "'=name,gain",
        "'=1+1,-1.5",
        "'@x,0.0",
        "' -2,0.0",
        "-2,0.0",
        '"a,b",0.0',
    ]
