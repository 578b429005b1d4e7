"""Random networks read back equal, and random bytes give a network or a CircuitError."""

import gzip
import random
import warnings

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import circuit_nb as cn
from circuit_nb.readers import FORMATS
from circuit_nb.readers.options import LAYOUTS

from .layout_writers import WRITERS, as_text
from .support import arcs, load, load_quietly
from .test_files import tarred, zipped
from .writers import DOCUMENTS, LISTS, matrix_market, xlsx

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=40)

NAMES = st.tuples(st.sampled_from("ABÉ北Ж"), st.text("abë,;#' .&<-", max_size=6), st.sampled_from("xy#")).map(
    "".join
)
IDS = st.sampled_from([st.integers(0, 12), st.integers(-5, 10**20), NAMES])
WEIGHTS = st.sampled_from([1.0, 2.0, 0.5, 12.25, 1e-07, 30000.0])
BARE = {"csv-bare": ",", "semicolons-bare": ";", "tsv-bare": "tab", "spaces": "space"}
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])
NEWLINES = st.sampled_from(["\n", "\r\n", "\r"])


@st.composite
def graphs(draw):
    nodes = draw(st.lists(draw(IDS), min_size=2, max_size=9, unique=True))
    graph = draw(st.sampled_from([nx.Graph, nx.DiGraph]))()
    graph.add_nodes_from(nodes)
    for order in draw(st.lists(st.permutations(nodes), min_size=1, max_size=12)):
        graph.add_edge(*order[:2], weight=draw(WEIGHTS))
    return graph


def ties_of(graph):
    return {(u, v): weight for u, v, weight in graph.to_directed().edges(data="weight")}


@pytest.mark.parametrize("spelling", LISTS | DOCUMENTS)
@seeded
@given(graph=graphs(), encoding=ENCODINGS, newline=NEWLINES, packed=st.booleans())
def test_a_network_reads_back_equal(spelling, graph, encoding, newline, packed):
    data = (LISTS | DOCUMENTS)[spelling](graph).replace("\n", newline).encode(encoding)
    says_direction = spelling not in (*BARE, "pandas", "adjacency")
    options = {} if says_direction else {"directed": graph.is_directed()}
    try:
        net = load_quietly(gzip.compress(data) if packed else data, **options)
        message = str(net.report)
    except cn.CircuitError as error:
        net, message = None, str(error)
    # Without a header, a few rows can be read in two ways. The message must then name the way out.
    if spelling in BARE and ("separator=" in message or "layout='ties'" in message):
        net = load_quietly(data, format="edgelist", separator=BARE[spelling], **options)
    assert net is not None, message
    assert arcs(net) == ties_of(graph)
    assert net.directed == graph.is_directed()
    assert set(net.nodes) == {node for node in graph if spelling in DOCUMENTS or graph.degree(node)}


@seeded
@given(graph=graphs())
def test_a_workbook_reads_back_equal(graph):
    graph = nx.relabel_nodes(graph, lambda node: node if isinstance(node, str) else node % 10**15)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    if graph.number_of_edges():
        net = load_quietly(xlsx(graph))
        assert (arcs(net), set(net.nodes), net.directed) == (ties_of(graph), set(graph), graph.is_directed())


@seeded
@given(graph=graphs())
def test_matrix_market_reads_back_equal(graph):
    graph = nx.convert_node_labels_to_integers(graph, first_label=1)
    net = load_quietly(matrix_market(graph))
    assert (arcs(net), set(net.nodes), net.directed) == (ties_of(graph), set(graph), graph.is_directed())


PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;|\"'#%*[]{}<>&-.:\\/=019e\0\xe9\xff\x1f"),
    *b'NA nan 1e999 99999999999999999999999 source target weight type Directed id label "" null true'.split(),
    *b"*Vertices *Arcs *Matrix *Edgeslist *Partition graph node edge".split(),
    *b"<node/> <edge/> <graph> &#0; \\ud800".split(),
    *b"[[]] {} sep=; bip -> \xc2\xb2 \xc2\xa0 \xd9\xa3 \xef\xbb\xbf \xff\xfe \xc2\x85".split(b" "),
    b"7" * 5000,
]


def originals():
    names = nx.DiGraph([("Ann", "Zoë", {"weight": 1.5}), ("Zoë", "Smith, J.", {"weight": 2})])
    names.add_node("Ann", team="red")
    numbers = nx.Graph([(1, 2, {"weight": 3}), (2, 3, {"weight": 1}), (3, 4, {"weight": 0.5})])
    texts = {name: [write(names), write(numbers)] for name, write in (LISTS | DOCUMENTS).items()}
    texts["mtx"] = [matrix_market(numbers), "%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n0\n"]
    texts["pajek"].append("*Vertices 3 1\n*Matrix\n2 3\n*Edgeslist\n1 2 3\n*Vector v\n*Vertices 3\n1\n2\n3\n")
    texts["lists"] = [
        "% bip unweighted\n% 2 2 1\n1 1\n2 1\n",
        "3 4\n1 2\n2 1\n2 3\n3 1\n",
        "0 1 0\n1 0 1\n0 1 0\n",
        "a b {'weight': 2}\nb c {'weight': 3}\n",
    ]
    files = {name: [text.encode() for text in forms] for name, forms in texts.items()}
    tables = (write(random.Random(0)) for write in WRITERS)
    files["layouts"] = [as_text(table._replace(rows=table.rows[:9])).encode() for table in tables]
    plain = files["csv"][0]
    return files | {"archives": [gzip.compress(plain), zipped(plain), tarred(plain), xlsx(names)]}


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        at, size = rng.randrange(len(data) + 1), rng.choice([0, 1, 1, 2, 5, 20, 10**6])
        elsewhere = data[rng.randrange(len(data) + 1) :][:30]
        data = data[:at] + rng.choice([b"", elsewhere, *rng.choices(PIECES, k=4)]) + data[at + size :]
    return data


def assert_loads_or_is_refused(data, **options):
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", cn.CircuitWarning)
        try:
            net = load(data, **options)
        except cn.CircuitError as error:
            assert str(error)
        else:
            assert len(set(net.nodes)) == net.n_nodes > 0
            assert ((net.transmission.data >= 0) & (net.transmission.data <= 1)).all()


OPTIONS = [{}] * 6 + [
    {"header": True},
    {"header": False},
    {"weight": False},
    {"columns": (1, 0)},
    {"weight": 2},
    {"project": True},
    *({"layout": layout} for layout in LAYOUTS),
]


@pytest.mark.parametrize("kind", originals())
def test_damaged_files_load_or_are_refused(kind, monkeypatch):
    monkeypatch.setenv("CIRCUIT_NB_MAX_NODES", "10000")
    rng, files = random.Random(kind), originals()[kind]
    for _ in range(150):
        assert_loads_or_is_refused(damaged(rng.choice(files), rng), **rng.choice(OPTIONS))


@pytest.mark.parametrize("format", [None, *FORMATS])
@seeded
@given(data=st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=25).map(b"".join))
def test_any_bytes_load_or_are_refused(format, data):
    assert_loads_or_is_refused(data, format=format)
