import itertools
import json

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import pytest
from scipy.spatial.distance import pdist

import circuit_nb as cn
from circuit_nb.plots.network_marks import legible_names
from circuit_nb.plots.style import ON_DARK
from tests.panels.driving import awkward_network, colours


def trace(figure, name):
    return next(each for each in figure.data if each.name == name)


@pytest.fixture(scope="module")
def large():
    return cn.load(nx.barabasi_albert_graph(1500, 6, seed=1))


def test_colours_are_the_worked_example():
    net = cn.load(nx.path_graph(3))
    assert colours(cn.plots.network(net, [0]), net) == pytest.approx({0: 1, 1: 10 / 17, 2: 8 / 17})


def test_hover_gives_each_seeds_independent_share():
    net = cn.load("karate-club")
    dots = trace(cn.plots.network(net, [0, 33]), "nodes")
    hover = dots.hovertext[dots.ids.index("8")]
    model = cn.CircuitModel(net)
    assert f"{model.influence(0, given=[33])[8]:.3f} from 0" in hover
    assert f"{model.influence(33, given=[0])[8]:.3f} from 33" in hover


def test_a_large_network_shows_the_nodes_reached_most_and_says_so(large):
    figure = cn.plots.network(large, [700, 900])
    drawn, influence = colours(figure, large), cn.CircuitModel(large).joint_influence([700, 900])
    assert len(drawn) == 300
    assert min(drawn.values()) >= influence.drop(list(drawn)).max() - 1e-8
    assert "300 of 1,500 nodes" in figure.layout.annotations[0].text


@pytest.mark.parametrize("seeds", [[], [3], [3, 700]])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("whole", [False, True])
def test_the_unchecked_figure_that_explore_sends_is_the_checked_one(large, seeds, directed, whole):
    net = cn.load(nx.path_graph(800, nx.DiGraph)) if directed else large
    panel = cn.panels.Explore(net, seeds=seeds, whole=whole)
    panel.wait()
    sent = json.loads(panel._display.plots["network"].figure)
    panel.close()
    # plotly.js would ignore shorthands such as line_width, which go.Figure spells out.
    assert json.loads(go.Figure(sent).to_json()) == sent
    assert panel.figures["network"] == cn.plots.network(net, seeds, whole=whole)
    assert go.Figure(sent).data[-1].ids == panel.figures["network"].data[-1].ids
    if not whole:
        assert colours(go.Figure(sent), net) == colours(panel.figures["network"], net)


def test_names_give_way_to_nodes_when_there_are_many_seeds():
    crowd = np.mgrid[:30, :30].reshape(2, -1).T.astype(float)

    def named(n_seeds):
        seeds = np.isin(np.arange(900), 155 + 30 * np.arange(n_seeds))
        return sum(map(bool, np.array(legible_names(range(900), crowd, np.zeros(900), seeds).texts)[seeds]))

    assert named(2) == 2
    assert named(20) == 0


def test_nodes_keep_still_when_lam_changes(large):
    one, other = (trace(cn.plots.network(large, [3], lam=lam), "nodes") for lam in (0.1, 0.9))
    assert one.ids == other.ids and np.array_equal(one.x, other.x)
    assert not np.allclose(one.marker.color, other.marker.color)


@pytest.mark.parametrize(
    "graph",
    [nx.empty_graph(1), nx.empty_graph(5), nx.path_graph(2), nx.star_graph(30), nx.complete_graph(60),
     nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(4)), nx.grid_2d_graph(3, 3)],
    ids=str,
)  # fmt: skip
def test_every_node_of_any_shape_gets_a_place_of_its_own(graph):
    net = cn.load(graph)
    for figure in (
        cn.plots.network(net, net.nodes[:1]),
        cn.plots.circuit(cn.CircuitModel(net).circuit(net.nodes[0])),
    ):
        dots = trace(figure, "nodes")
        points = np.column_stack([dots.x, dots.y])
        assert len(points) == net.n_nodes and np.isfinite(points).all()
        assert pdist(points).min(initial=1) > 0.05


def test_a_cascade_stops_at_its_step():
    net = cn.load(nx.path_graph(4, nx.DiGraph), probabilities=1.0)
    figure = cn.plots.network(net, [0], cascade=cn.sample_cascade(net, [0]), step=2)
    assert colours(figure, net) == {0: 0.6, 1: 0.3, 2: 1, 3: 0}
    scale = dict(trace(figure, "nodes").marker.colorscale)
    assert len(set(scale.values())) == 4
    assert not {scale[0.3], scale[1]} & set(ON_DARK)  # or red would mean another thing in the dark


def test_simulated_activation_colours_the_nodes():
    net = cn.load("karate-club")
    activation = cn.simulate(net, [0], runs=200).activation
    assert colours(cn.plots.network(net, [0], activation=activation), net) == activation.to_dict()


def test_a_circuits_arrows_point_down_the_potential():
    net = cn.load(nx.path_graph(3))
    figure = cn.plots.circuit(cn.CircuitModel(net).circuit(2))
    assert colours(figure, net) == pytest.approx({2: 1, 1: 10 / 17, 0: 8 / 17})
    assert {text.split("<br>")[0] for text in trace(figure, "arrows").hovertext} == {"2 → 1", "1 → 0"}
    assert set(trace(figure, "currents").text) == {f"{7 / 17:.2f} A", f"{2 / 17:.2f} A"}


@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.petersen_graph(), nx.complete_graph(7)], ids=str)
def test_a_wiring_diagram_is_square_and_has_every_conductance(graph):
    for weight, (u, v) in enumerate(graph.edges, 1):
        graph.edges[u, v]["weight"] = weight
    circuit = cn.CircuitModel(cn.load(graph)).circuit(1, given=[2])
    figure = cn.plots.circuit(circuit)
    assert list(trace(figure, "conductances").text) == [f"{each:.3g} S" for each in circuit.conductances]
    to_ground = circuit.nodes["ground_conductance"].drop(2)
    assert sorted(trace(figure, "to ground").text) == sorted(f"{each:.3g} S" for each in to_ground)

    lines = [
        np.array([point.split(",") for point in line.split("L")], float)
        for line in figure.layout.shapes[0].path.split("M")[1:]
    ]
    assert all((line[0] == line[-1]).any() for line in lines)
    dots = trace(figure, "nodes")
    node_at = dict(zip(dots.x, circuit.nodes.index[np.array(dots.ids, int)], strict=True))
    ties = [(line[0, 1], line[0, 0], line[-1, 0]) for line in lines[: len(graph.edges)]]
    assert {frozenset((node_at[a], node_at[b])) for _, a, b in ties} == set(map(frozenset, graph.edges))
    for (row, _, end), (next_row, start, _) in itertools.pairwise(sorted(ties)):
        assert row != next_row or end <= start


def test_a_large_circuit_is_cut_and_keeps_its_grounded_nodes(large):
    figure = cn.plots.circuit(cn.CircuitModel(large).circuit(0, given=[1400]), max_nodes=50)
    drawn = colours(figure, large)
    assert (len(drawn), drawn[0], drawn[1400]) == (50, 1, 0)
    assert "50 of 1,500" in figure.layout.annotations[0].text


def test_names_stay_text():
    net = awkward_network()
    for figure in (
        cn.plots.network(net, net.nodes[:3]),
        cn.plots.circuit(cn.CircuitModel(net).circuit("</script>")),
    ):
        words = "".join(
            text for each in figure.data for text in (*(each.text or ()), *(each.hovertext or ()))
        )
        assert "&lt;img" in words and "<img" not in words and "</script" not in words and "$x" not in words


@pytest.mark.parametrize(
    "options, message",
    [({"seeds": [99]}, "Unknown node"), ({"step": 1}, "needs a cascade"), ({"max_nodes": 0}, "max_nodes"),
     ({"cascade": [1]}, "sample_cascade")],
)  # fmt: skip
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(cn.CircuitError, match=message):
        cn.plots.network(cn.load("karate-club"), **options)
