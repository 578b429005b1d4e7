"""The map of a whole network, and the tree of a cascade."""

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

import circuit_nb as cn
from circuit_nb.plots import network_map
from circuit_nb.plots.style import HEAT, ON_DARK

NET = cn.load(nx.barabasi_albert_graph(1500, 4, seed=1))


def trace(figure, name):
    return next(each for each in figure.data if each.name == name)


def places(figure, net):
    dots = trace(figure, "nodes")
    return {net.nodes[int(id)]: complex(x, y) for id, x, y in zip(dots.ids, dots.x, dots.y, strict=True)}


def test_the_map_has_every_node_in_the_colour_of_its_influence():
    figure = cn.plots.network(NET, [700, 3], lam=0.5, whole=True)
    dots, influence = trace(figure, "nodes"), cn.CircuitModel(NET, lam=0.5).joint_influence([700, 3])
    assert trace(figure, "seeds").ids == ("700", "3")
    assert sorted(map(int, dots.ids)) == sorted(set(range(1500)) - {700, 3})
    wanted = influence[list(map(int, dots.ids))].to_numpy()
    assert dots.customdata == pytest.approx(wanted)
    assert dots.marker.color == pytest.approx(wanted, abs=0.001)


def test_a_map_is_laid_out_once(monkeypatch):
    first = places(cn.plots.network(NET, [3], whole=True), NET)
    monkeypatch.setattr(network_map, "lay_out", None)
    assert places(cn.plots.network(NET, [3], lam=0.9, whole=True), NET) == first


@pytest.mark.parametrize("n", [300, 20_001])
def test_outside_the_maps_sizes_the_usual_picture_is_drawn(n):
    net = cn.load(nx.path_graph(n))
    assert cn.plots.network(net, [0], whole=True) == cn.plots.network(net, [0])


@pytest.mark.parametrize(
    "graph",
    [nx.empty_graph(400), nx.star_graph(2000), nx.complete_graph(320), nx.path_graph(900, nx.DiGraph),
     nx.caveman_graph(100, 5), nx.complete_bipartite_graph(3, 600)],
    ids=str,
)  # fmt: skip
def test_every_node_on_a_map_has_a_place_of_its_own(graph):
    dots = trace(cn.plots.network(cn.load(graph), whole=True), "nodes")
    points = np.column_stack([dots.x, dots.y])
    nearest = KDTree(points).query(points, 2)[0][:, 1]
    assert nearest.min() > 0.05 * np.ptp(points, axis=0).max() / np.sqrt(len(points))


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_map_gathers_communities(shuffled):
    planted, graph = nx.planted_partition_graph(6, 100, 0.1, 0.002, seed=1), nx.Graph()
    graph.add_nodes_from(np.random.default_rng(0).permutation(600).tolist() if shuffled else range(600))
    graph.add_edges_from(planted.edges)
    net = cn.load(graph)
    at = places(cn.plots.network(net, whole=True), net)
    points = np.array([(at[node].real, at[node].imag) for node in range(600)])
    nearest = KDTree(points).query(points, 2)[1][:, 1]
    assert np.mean(nearest // 100 == np.arange(600) // 100) > 0.9


@pytest.mark.parametrize("seeds", [[0], [0, 1, 2, 900]])
def test_a_cascade_grows_outwards_by_step_and_keeps_still(seeds):
    net = cn.load(nx.barabasi_albert_graph(1500, 4, seed=1), probabilities=0.15)
    cascade = cn.sample_cascade(net, seeds)
    steps = cascade.set_index("node")["step"]
    final = places(cn.plots.network(net, cascade=cascade), net)
    assert len(final) == len(cascade) > 300
    radii = steps.index.map(lambda node: round(abs(final[node]), 6)).to_series(index=steps.to_numpy())
    assert radii.is_monotonic_increasing and radii.nunique() == steps.nunique()
    for step in (0, 1, 3):
        figure, so_far = cn.plots.network(net, cascade=cascade, step=step), steps.index[steps <= step]
        assert places(figure, net) == {node: final[node] for node in so_far}
        assert list(trace(figure, "reached").y) == [(steps <= each).sum() for each in range(step + 1)]


def test_a_huge_cascade_is_sampled_by_whole_branches_and_counted_in_full():
    net = cn.load(nx.balanced_tree(3, 7), probabilities=1.0)
    cascade = cn.sample_cascade(net, [0])
    figure = cn.plots.network(net, cascade=cascade, max_nodes=200)
    drawn = cascade[cascade["node"].isin(places(figure, net))]
    assert len(drawn) == 200 and set(drawn["step"]) == set(range(8))
    assert set(drawn["activated_by"].dropna()) <= set(drawn["node"])
    assert trace(figure, "reached").y[-1] == 3280
    assert "200 of the 3,280" in figure.layout.annotations[0].text.replace("<br>", " ")


def test_a_cascade_that_never_leaves_its_seed_is_drawn():
    net = cn.load(nx.empty_graph(400))
    assert places(cn.plots.network(net, cascade=cn.sample_cascade(net, [5]), step=4), net) == {5: 0}


def test_more_influence_stands_out_more_in_both_themes():
    def brightness(colour):
        return np.dot(list(bytes.fromhex(colour[1:])), (0.2126, 0.7152, 0.0722))

    assert (np.diff([brightness(colour) for colour in HEAT.values()]) < 0).all()
    assert (np.diff([brightness(ON_DARK[colour]) for colour in HEAT.values()]) > 0).all()
