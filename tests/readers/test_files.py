"""Paths, archives, limits, and files that are no network."""

import ast
import bz2
import gzip
import inspect
import io
import lzma
import pickle
import re
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile
from pathlib import Path

import pytest

import circuit_nb as cn
from circuit_nb import readers

from .support import load, workbook

TEXT = b"".join(b"%d %d\n%d %d\n" % (n, n + 1, n + 1, n) for n in range(300))


def zipped(data, others=()):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in [("data/ties.txt", data), *others]:
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(data):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        for name, content in [("x/ent.x.name", b"Ann"), ("x/out.x", data)]:
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return stream.getvalue()


PACKERS = [
    gzip.compress,
    bz2.compress,
    lzma.compress,
    zipped,
    tarred,
    lambda data: zipped(gzip.compress(data)),
]


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "friends.txt.gz"
    path.write_bytes(gzip.compress(TEXT))
    with path.open("rb") as packed, gzip.open(path, "rt") as text:
        nets = [cn.load(source) for source in (path, str(path), packed, text, io.StringIO(TEXT.decode()))]
        assert not packed.closed
    assert {net.n_arcs for net in nets} == {600}
    assert nets[0].name == "friends"
    with pytest.raises(cn.CircuitError, match=r"Did you mean 'friends\.txt\.gz'"):
        cn.load(tmp_path / "friends.txt")
    with pytest.raises(cn.CircuitError, match="folder"):
        cn.load(tmp_path)


@pytest.mark.parametrize("pack", PACKERS)
def test_archives_are_told_by_content(pack):
    assert load(pack(TEXT), "misnamed.csv").n_arcs == 600
    with pytest.raises(cn.CircuitError, match="truncated or damaged"):
        load(pack(TEXT)[:-40])


def test_choosing_a_member():
    clutter = [("readme.html", "<html>"), ("__MACOSX/data/._ties.txt", "x"), (".DS_Store", "x")]
    assert load(zipped(TEXT, clutter)).n_arcs == 600
    assert load(zipped(b"About this", [("x.gml", "graph [ node [ id 1 ] ]")])).n_nodes == 1
    two = zipped(TEXT, [("more.txt", "1 2\n2 1")])
    with pytest.raises(cn.CircuitError, match="member="):
        load(two)
    assert [load(two, member=name).n_arcs for name in ("more.txt", "ties.txt")] == [2, 600]


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (gzip.compress(b""), "empty"),
        (b"# only\n# comments\n", "empty"),
        (b",,\n,,\n", "empty"),
        (workbook(Blank=[]), "empty"),
        (b"\n<!DOCTYPE html>\n<html>404</html>", "HTML page"),
        (b"<html><head>", "HTML page"),
        (b"404: Not Found", "error message"),
        (b'<?xml version="1.0"?><Error>AccessDenied</Error>', "neither GraphML nor GEXF"),
        (b"version https://git-lfs.example/spec/v1\nsize 5", "Git LFS"),
        (pickle.dumps([(1, 2)]), "pickle"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old Excel"),
        (b"digraph G {\na -> b\n}", "DOT"),
        (b"c comment\np edge 3 1\ne 1 2\n", "DIMACS"),
        (bytes(range(256)), "binary"),
        (TEXT * 9 + bytes(100), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_network_is_named(content, what):
    for name in ("x.csv", "x.gml", "x.txt.gz"):
        with pytest.raises(cn.CircuitError, match=f"Cannot load {name}.*{what}"):
            load(content, name)


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(bytes(2**24)) * 1024,
        lambda: bz2.compress(bytes(2**24)) * 1024,
        lambda: gzip.compress(gzip.compress(bytes(2**24)) * 1024),
        lambda: b"*Vertices 2000000000\n*Arcs\n1 2\n",
        lambda: b"%%MatrixMarket matrix coordinate pattern general\n99999999 99999999 1\n1 2\n",
        lambda: b"99999999 1\n1 2 3\n",
        lambda: b"graph [ " + b"a [ " * 100_000,
        lambda: b"<graphml>" + b"<a>" * 100_000,
        lambda: b"[" * 100_000,
    ],
)
def test_a_bomb_is_refused_in_little_memory(make):
    content = make()
    load(TEXT)
    tracemalloc.start()
    try:
        with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_MAX_"):
            load(content)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("variable", "low", "high", "content"),
    [
        ("CIRCUIT_NB_MAX_BYTES", "3000", "1e4", zipped(TEXT)),
        ("CIRCUIT_NB_MAX_BYTES", "9000", "1e6", workbook(Edges=[[1, 2], [2, 1]])),
        ("CIRCUIT_NB_MAX_NODES", "49", "50", b"*Vertices 50\n"),
        ("CIRCUIT_NB_MAX_DEPTH", "", "200", b"graph [ node [ id 1 ] " + b"a [ " * 150 + b"] " * 151),
        ("CIRCUIT_NB_MAX_DEPTH", "", "5", zipped(zipped(zipped(zipped(zipped(TEXT)))))),
    ],
    ids=["zip", "xlsx", "nodes", "lists", "archives"],
)
def test_limits_can_be_moved(monkeypatch, variable, low, high, content):
    monkeypatch.setenv(variable, low)
    with pytest.raises(cn.CircuitError, match=variable):
        load(content)
    monkeypatch.setenv(variable, high)
    assert load(content).n_nodes


@pytest.mark.parametrize(
    "option",
    [
        {"directed": "no"},
        {"weight": None},
        {"probabilities": "cascade"},
        {"probabilities": 1.5},
        {"format": "dot"},
        {"format": "xlsx"},
        {"columns": "ab"},
        {"columns": (0, 5)},
        {"columns": (0, 0)},
        {"header": 0},
        {"separator": "::"},
        {"decimal": ";"},
        {"encoding": "rot13"},
        {"sheet": "Edges"},
        {"member": "x"},
        {"nodes": 3},
        {"rng": -1},
    ],
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(cn.CircuitError, match=next(iter(option))):
        load(TEXT, **option)


def test_messages_name_only_options_that_exist():
    trees = [ast.parse(path.read_bytes()) for path in Path(readers.__file__).parent.rglob("*.py")]
    texts = [node.value for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    named = {name for text in texts if isinstance(text, str) for name in re.findall(r" ([a-z_]+)=", text)}
    assert "directed" in named
    assert named <= inspect.signature(cn.load).parameters.keys()


def test_an_edge_list_needs_no_optional_import():
    script = (
        "import io, sys, circuit_nb as cn; cn.load(io.StringIO('1 2\\n2 1'));"
        "print(*{'networkx', 'openpyxl', 'pooch', 'igraph'} & sys.modules.keys())"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
    )
