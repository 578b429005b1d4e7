import copy
import pickle

import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.network import Ties, build_network
from tests.core.obvious import random_graph


def build(rows, labels="abc", **options):
    sources, targets, weights = map(np.array, zip(*rows, strict=True))
    return build_network(Ties(list(labels), sources, targets, weights), **options)


def test_repeats_add_while_loops_and_zeros_go():
    net = build([(0, 2, 1.0), (0, 2, 2.0), (1, 2, 1.0), (1, 1, 5.0), (2, 0, 0.0)], "abcd", directed=True)
    assert net.transmission.toarray()[:, 2].tolist() == [0.75, 0.25, 0, 0]
    report = net.report
    assert (net.n_arcs, report.repeats_merged, report.loops_dropped) == (2, 1, 1)
    assert (report.zero_weights_dropped, report.isolated_nodes) == (1, 1)


def test_repeated_probabilities_are_independent_chances():
    with pytest.warns(cn.CircuitWarning, match="independent chances"):
        net = build([(0, 1, 0.5), (0, 1, 0.8), (1, 2, 0.1)], directed=True, probabilities="given")
    assert net.transmission.data.tolist() == [pytest.approx(0.9), 0.1]


def test_a_tie_listed_both_ways_counts_once():
    net = build([(0, 1, 0.3), (1, 0, 0.3)], directed=False, probabilities="given")
    assert net.transmission.data.tolist() == [0.3, 0.3]


def test_row_order_changes_not_even_rounding():
    rng = np.random.default_rng(0)
    rows = [(*rng.integers(3, size=2), rng.random()) for _ in range(200)]
    assert build(rows, directed=False)._fingerprint == build(rows[::-1], directed=False)._fingerprint


def test_the_fingerprint_sees_labels_arcs_and_probabilities():
    rows = [(0, 1, 1.0), (2, 1, 1.0)]
    nets = [
        build(rows, directed=True),
        build(rows, "abd", directed=True),
        build(rows, directed=True, reverse=True),
        build(rows, directed=True, probabilities=0.4),
    ]
    assert len({net._fingerprint for net in nets}) == 4


def test_trivalency_is_seeded_and_the_same_both_ways():
    graph = nx.gnp_random_graph(30, 0.3, seed=1)
    first, again, other = (
        cn.load(graph, probabilities="trivalency", rng=rng).transmission for rng in (0, 0, 1)
    )
    assert set(first.data) == {0.1, 0.01, 0.001}
    assert (first != first.T).nnz == (first != again).nnz == 0 < (first != other).nnz


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("probabilities", [None, "trivalency", 0.2])
def test_networkx_round_trip(directed, probabilities):
    net = cn.load(random_graph(1, directed=directed), probabilities=probabilities)
    assert cn.load(net.to_networkx())._fingerprint == net._fingerprint


def test_a_network_cannot_be_changed_and_its_source_is_not():
    graph = random_graph(2)
    before = copy.deepcopy(graph)
    net = cn.load(graph, reverse=True)
    cn.select(net, 3)
    assert nx.utils.graphs_equal(graph, before)
    for each in (net, pickle.loads(pickle.dumps(net, 4))):
        with pytest.raises(ValueError, match="read-only"):
            each.transmission.data[0] = 2
    with pytest.raises(AttributeError):
        net.directed = False


def test_labels_of_any_kind_go_in_and_come_out():
    labels = [(0, 1), "a", 3, 2.5, frozenset({1}), 2**70, (0,)]
    net = cn.load(nx.path_graph(labels))
    assert set(cn.select(net).seeds) == set(labels)
    assert [cn.CircuitModel(net).influence(label).idxmax() for label in labels] == labels
    assert cn.simulate(net, labels, runs=2).mean == len(labels)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(
    ("there", "back"), [(127, 126), (128, 129), (255, 1), (256, 0), (257, 0), (70_000, 3)]
)
def test_a_tie_is_counted_however_often_it_is_listed(directed, there, back):
    rows = [("a", "b")] * there + [("b", "a")] * back + [("c", "b"), ("b", "c"), ("c", "b")]
    net = cn.load(rows, directed=directed)
    strong, weak = (there, 2) if directed else (there + back, 3)
    assert net.transmission.toarray()[:, 1] == pytest.approx(np.array([strong, 0, weak]) / (strong + weak))


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize("arcs_in_block", [1, 7, 10**6])
def test_the_weighted_cascade_in_blocks_is_the_dense_one(directed, weighted, arcs_in_block, monkeypatch):
    monkeypatch.setattr("circuit_nb.network.probabilities._ARCS_IN_BLOCK", arcs_in_block)
    rng = np.random.default_rng(0)
    dense = (rng.random((400, 400)) < 0.01) * (rng.random((400, 400)) if weighted else 1.0)
    dense[5] = dense[:, 5] = 1  # a hub, with more ties than a block or a byte holds
    dense = dense if directed else np.maximum(dense, dense.T)
    isolated = [0, 1, 77, 399]
    dense[isolated] = dense[:, isolated] = dense[np.diag_indices(400)] = 0
    sources, targets = dense.nonzero()
    ties = Ties(np.arange(400), sources, targets, dense[sources, targets] if weighted else None)
    net = build_network(ties, directed=directed)
    expected = dense / np.maximum(dense.sum(axis=0), 1e-300)
    np.testing.assert_allclose(net.transmission.toarray(), expected)
    np.testing.assert_allclose(net._incoming.matrix().toarray(), expected.T)
    np.testing.assert_allclose(net._inflow, expected.sum(axis=0))
