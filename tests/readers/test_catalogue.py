"""Named networks, and downloads from a server on loopback."""

import gzip
import hashlib
import io
import json
import socket
import ssl
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import trustme

import circuit_nb as cn
from circuit_nb.readers import download
from circuit_nb.readers.catalogue import CATALOGUE
from circuit_nb.readers.entry import Entry, Pinned
from circuit_nb.runtime.progress import Cancelled, Monitor, watching
from tests.real_data import data_file, real_network

TEXT = b"# a toy\n1 2\n2 3\n3 1\n"
PACKED = gzip.compress(TEXT)


@pytest.mark.parametrize("name", [name for name, entry in CATALOGUE.items() if entry.is_pinned])
def test_a_named_network_has_its_listed_counts(name):
    net = cn.load(name) if CATALOGUE[name].generator else real_network(name)
    listed = cn.datasets().loc[name, ["nodes", "arcs", "directed", "available"]].tolist()
    assert [net.n_nodes, net.n_arcs, net.directed, True] == listed
    assert net.name == name


def test_pupils_are_influenced_by_those_whom_they_named():
    net = real_network("high-school")
    lines = gzip.decompress(data_file("HighSchool2013_friendship_network.csv.gz").read_bytes()).splitlines()
    assert set(net.to_networkx().edges) == {
        (int(named), int(namer)) for namer, named in map(bytes.split, lines)
    }
    assert net.attributes.loc[1].to_dict() == {"class": "2BIO3", "gender": "M"}
    assert net.attributes.notna().all(axis=None)


def test_congress_has_its_names_and_measured_probabilities():
    (study,) = json.loads(data_file("congress_network_data.json").read_text())
    names, graph = study["usernameList"], real_network("congress-twitter").to_networkx()
    into_first = {source: p for source, _, p in graph.in_edges(names[0], "probability")}
    assert into_first == {
        names[at]: p for at, p in zip(study["inList"][0], study["inWeight"][0], strict=True)
    }
    unweighted = cn.load("congress-twitter", weight=False)
    assert {weight for *_, weight in unweighted.to_networkx().edges(data="weight")} == {1}


@pytest.mark.parametrize(
    ("name", "communities", "last", "never"),
    [
        ("korean-family-planning", 25, 10, 374),
        ("brazilian-farmers", 11, 19, 152),
        ("medical-innovation", 4, 17, 16),
    ],
)
def test_a_study_of_adoption_says_who_adopted_when_and_where(name, communities, last, never):
    people = real_network(name).attributes
    assert people["community"].nunique() == communities
    assert (people["adopted"].max(), people["adopted"].isna().sum()) == (last, never)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.server.mishaps:
            self.server.mishaps.pop(0)(self)
            return
        self.send_response(self.server.status)
        self.send_header("Content-Length", str(len(self.server.body) + self.server.withheld))
        self.end_headers()
        self.wfile.write(self.server.body)

    def hang_up(self):
        pass

    def break_off(self):
        self.send_response(200)
        self.send_header("Content-Length", str(len(PACKED)))
        self.end_headers()
        self.wfile.write(PACKED[:20])

    def keep_silent(self):
        self.rfile.read(1)  # until the client gives up

    def stall(self):
        self.break_off()
        self.keep_silent()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """A server of the catalogue's `toy`, with an empty cache and an empty folder of local copies."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.body, server.status, server.withheld, server.requests = PACKED, 200, 0, 0
        server.mishaps = []  # what happens to the first requests
        monkeypatch.setattr(download, "SECONDS_BETWEEN_ATTEMPTS", 0)
        server.url = f"http://127.0.0.1:{server.server_port}/Toy.txt.gz"
        server.pinned = Pinned("Toy.txt", server.url, hashlib.sha256(TEXT).hexdigest())
        entry = Entry(3, 3, True, "A toy", "Nobody", files=(server.pinned,))
        monkeypatch.setitem(CATALOGUE, "toy", entry)
        monkeypatch.setenv("CIRCUIT_NB_OFFLINE", "0")
        monkeypatch.setenv("CIRCUIT_NB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("CIRCUIT_NB_DATA", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def test_a_download_is_cached(server, monkeypatch):
    assert not cn.datasets().loc["toy", "available"]
    assert cn.load("toy").n_arcs == 3
    monkeypatch.setenv("CIRCUIT_NB_OFFLINE", "1")
    assert cn.load("toy").n_arcs == 3
    assert server.requests == 1


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        ({"body": PACKED[:20], "withheld": len(PACKED) - 20}, "cut off"),
        ({"body": PACKED[:20]}, "truncated"),
        ({"body": gzip.compress(TEXT.replace(b"3 1", b"1 3"))}, "checksum"),
        ({"body": b"<html>Sign in</html>"}, "checksum"),
        ({"status": 404}, "answered 404"),
    ],
)
def test_a_bad_download_is_refused_and_not_kept(server, tmp_path, fault, complaint):
    vars(server).update(fault)
    with pytest.raises(cn.CircuitError, match=rf"{complaint}.*put Toy\.txt\.gz"):
        cn.load("toy")
    assert not list(tmp_path.glob("cache/*"))


@pytest.mark.parametrize("mishap", [Handler.hang_up, Handler.break_off, Handler.stall])
def test_a_download_that_breaks_off_is_tried_again(server, monkeypatch, mishap):
    monkeypatch.setattr(download, "SECONDS_TO_WAIT", 2)
    server.mishaps = [mishap, Handler.break_off]
    assert cn.load("toy").n_arcs == 3
    assert server.requests == 3


def test_the_attempts_are_few_and_a_refusal_gets_one(server):
    server.mishaps = [Handler.break_off] * 3
    with pytest.raises(cn.CircuitError, match="after 3 attempts: it was cut off"):
        cn.load(server.url)
    server.status = 403
    with pytest.raises(cn.CircuitError, match="failed: the server answered 403"):
        cn.load(server.url)
    assert server.requests == 4


def test_a_time_out_is_told_from_no_connection(server, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(cn.CircuitError, match="no connection"):
            cn.load(f"http://127.0.0.1:{deaf.getsockname()[1]}/ties.txt")
    monkeypatch.setattr(download, "SECONDS_TO_WAIT", 0.2)
    server.mishaps = [Handler.keep_silent]
    with pytest.raises(cn.CircuitError, match="timed out"):
        cn.load("toy")


def test_a_tls_error_is_named_and_its_remedy_works(server, monkeypatch, tmp_path):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    accept = server.get_request

    def accept_securely():
        connection, address = accept()
        return context.wrap_socket(connection, server_side=True), address

    server.get_request, url = accept_securely, server.url.replace("http", "https")
    with pytest.raises(cn.CircuitError, match=r"TLS certificate.*REQUESTS_CA_BUNDLE"):
        cn.load(url)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "authority.pem"))
    assert cn.load(url, directed=True).n_arcs == 3
    context.set_ciphers("PSK")
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    with pytest.raises(cn.CircuitError, match=r"no secure \(TLS\) connection"):
        cn.load(url)


def test_a_damaged_cache_is_fetched_again(server, tmp_path):
    cn.load("toy")
    (tmp_path / "cache" / "Toy.txt.gz").write_bytes(PACKED[:20])
    assert cn.load("toy").n_arcs == 3
    assert server.requests == 2


def test_without_a_checksum_the_counts_are_checked(server):
    CATALOGUE["toy"] = CATALOGUE["toy"]._replace(files=(server.pinned._replace(sha256=""),))
    server.body = gzip.compress(TEXT[:-4])
    with pytest.raises(cn.CircuitError, match="2 arcs, not 3"):
        cn.load("toy")
    server.body = PACKED
    assert cn.load("toy").n_arcs == 3


def test_an_entry_of_two_files_needs_both(server, tmp_path):
    (tmp_path / "more.txt").write_bytes(b"3 4")
    more = Pinned("more.txt", server.url + "/more.txt", hashlib.sha256(b"3 4").hexdigest())

    def translate(first, second):
        return json.dumps([line.split() for line in (first + second).decode().splitlines()[1:]]).encode()

    CATALOGUE["toy"] = CATALOGUE["toy"]._replace(files=(server.pinned, more), translate=translate)
    assert not cn.datasets().loc["toy", "available"]
    assert cn.load("toy").n_arcs == 4
    assert cn.datasets().loc["toy", "available"]
    assert server.requests == 1


def test_the_listed_file_is_taken_from_a_zip(server):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("other.txt", "5 6")
        archive.writestr("data/Toy.txt", TEXT)
    server.body = stream.getvalue()
    in_zip = server.pinned._replace(url=server.url.replace("Toy.txt.gz", "all.zip"))
    CATALOGUE["toy"] = CATALOGUE["toy"]._replace(files=(in_zip,))
    assert [cn.load("toy").n_arcs for _ in range(2)] == [3, 3]
    assert server.requests == 1


@pytest.mark.parametrize(
    ("name", "content"), [("TOY.txt", TEXT), ("toy.TXT.gz", PACKED)], ids=["plain", "gz"]
)
def test_a_local_copy_spares_the_download_and_is_checked(server, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert cn.load("toy").n_arcs == 3
    (tmp_path / name).write_bytes(TEXT[:-4])
    with pytest.raises(cn.CircuitError, match="no good copy"):
        cn.load("toy")
    assert server.requests == 0


def test_offline_the_error_says_which_file_to_put_where(server, monkeypatch, tmp_path):
    monkeypatch.setenv("CIRCUIT_NB_OFFLINE", "1")
    with pytest.raises(cn.CircuitError, match=r"put Toy\.txt\.gz") as caught:
        cn.load("toy")
    assert str(tmp_path) in str(caught.value)
    with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_OFFLINE"):
        cn.load(server.url)
    assert server.requests == 0


def test_an_address_is_read_like_a_file_within_the_size_limit(server, monkeypatch):
    net = cn.load(server.url + "?raw=1", directed=False)
    assert (net.name, net.n_arcs) == ("Toy", 6)
    monkeypatch.setenv("CIRCUIT_NB_MAX_BYTES", "25")
    with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_MAX_BYTES"):
        cn.load(server.url)


def test_a_download_shows_progress_and_can_be_cancelled(server, tmp_path):
    class Impatient(Monitor):
        def show(self, labels, fraction):
            if labels[-1] == "Downloading Toy.txt.gz" and fraction > 0:
                self.cancelled.set()

    with watching(Impatient()), pytest.raises(Cancelled):
        cn.load("toy")
    assert not list(tmp_path.glob("cache/*"))
