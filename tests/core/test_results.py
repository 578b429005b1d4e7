import dataclasses
import io
import json
import os

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn
from circuit_nb.results import Result, files
from circuit_nb.results.csv import to_csv
from tests.saved.store import EXAMPLES, LABELS, SAVED, as_csv, every_result


@pytest.fixture(scope="module")
def results():
    return every_result()


@pytest.mark.parametrize("kind", EXAMPLES)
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


@pytest.mark.parametrize(
    "path", sorted(SAVED.glob("v*/*.json")), ids=lambda path: path.parent.name + path.stem
)
def test_files_of_every_format_version_open(path):
    result = cn.read_result(path)
    assert as_csv(result) == path.with_suffix(".csv").read_text("utf-8")
    assert result.libraries["circuit_nb"] and repr(result)
    assert cn.read_result(io.StringIO(result._to_json())) == result


def test_the_newest_files_hold_every_kind_and_field(results):
    def kinds(base):
        return {each for kind in base.__subclasses__() for each in (kind, *kinds(kind))}

    def fields(text):
        found = set()
        json.loads(text, object_hook=lambda each: found.update((each.get("$type"), key) for key in each))
        # Which kinds of label occur depends on which of several tied seeds won.
        return {(kind, key) for kind, key in found if kind is None or kind[0].isupper()}

    assert set(map(type, results.values())) == {kind for kind in kinds(Result) if not kind.__subclasses__()}
    for kind, result in results.items():
        stored = (SAVED / f"v{files.VERSION}" / f"{kind}.json").read_text("utf-8")
        assert fields(stored) == fields(result._to_json()), "Run python -m tests.saved.store"


def test_version_1_has_gaps_without_intervals_and_one_timing():
    comparison, sweep = (cn.read_result(SAVED / "v1" / f"{kind}.json") for kind in ("comparison", "sweep"))
    for result in (comparison, sweep):
        gaps, timings = result.gaps(), result.timings()
        assert not result.paired and "without paired" in repr(result)
        assert gaps["gap"].max() > 0 and gaps["share"].max() == 1
        assert gaps.filter(regex="_low|_high").isna().all(axis=None)
        assert timings["seconds"].equals(timings["seconds_min"])
    assert [entry.algorithm for entry in comparison.entries] == ["circuit", "celf", "", ""]
    assert [entry.algorithm for entry in sweep.entries] == ["circuit"] * 2
    assert comparison.timings()["repeats"].tolist() == [1, 1, 0]
    assert comparison.summary()["effectiveness"][1] == 1


def test_equality_needs_no_label_that_can_be_saved():
    nodes = [object(), frozenset({object()}), (1, object())]
    net = cn.load(nx.path_graph(nodes))
    estimate = cn.simulate(net, nodes[:1], runs=1)
    assert estimate == cn.simulate(net, nodes[:1], runs=1) != cn.simulate(net, nodes[2:], runs=1)
    assert estimate not in (None, "text", cn.select(net))
    assert cn.compare(net, 1, methods=[nodes], runs=5) == cn.compare(net, 1, methods=[nodes], runs=5)


def test_equality_sees_every_field(results):
    estimate = results["estimate"]
    changes = {
        "seeds": estimate.seeds[:-1],
        "curve": estimate.curve + 1,
        "curve_stderr": np.zeros(7),
        "activation": estimate.activation.set_axis(range(9)),
        "parameters": estimate.parameters | {"values": estimate.activation},
        "network": dataclasses.replace(estimate.network, name="other"),
        "libraries": {},
    }
    for name, value in changes.items():
        assert estimate != dataclasses.replace(estimate, **{name: value}) != estimate


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: text.replace('"evaluated": ', '"evaluated": 1'), "checksum"),
        (lambda text: text.replace('"sha256"', '"x"'), "damaged"),
        (lambda text: text.replace('"version": ', '"version": 9'), "newer circuit_nb"),
        (lambda text: text.replace('"version": ', '"version": -'), "no format version"),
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
