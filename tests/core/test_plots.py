import networkx as nx
import numpy as np
import pytest

import circuit_nb as cn
from circuit_nb.methods import METHODS
from circuit_nb.plots.caption import file_name
from circuit_nb.plots.style import looks
from circuit_nb.plots.sweep import finding
from circuit_nb.plots.text import duration

NAME = "<b>$x$ %{y}</b>"
NET = cn.load(nx.relabel_nodes(nx.les_miserables_graph(), {"Valjean": NAME}))


@pytest.fixture(scope="module")
def comparison():
    methods = {"circuit": "circuit", "degree": "degree", NAME: lambda net, k: net.nodes[:k]}
    return cn.compare({NAME: NET, "karate": cn.load("karate-club")}, 12, methods=methods, runs=500)


def fan(leaves):
    return nx.DiGraph((0, leaf + 1) for leaf in range(leaves))


def named(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def test_each_method_has_a_look_of_its_own():
    styles = looks([*METHODS, "mine", "yours"]).values()
    assert len({look.colour for look in styles}) == len({look.symbol for look in styles}) == len(METHODS) + 2


def test_spread_draws_the_curves_and_their_bands(comparison):
    figure, frame = (
        cn.plots.spread(comparison),
        comparison.to_frame().query("method == 'circuit' and network == 'karate'"),
    )
    line = named(figure, "Circuit")[0]
    band = next(t for t in figure.data if t.fill and t.legendgroup == "Circuit" and t.yaxis == line.yaxis)
    assert (list(line.x), list(line.y)) == (frame["k"].tolist(), frame["spread"].tolist())
    assert list(band.y) == pytest.approx([*frame["high"], *frame["low"][::-1]])
    assert sum(bool(trace.showlegend) for trace in figure.data) == 3


def test_time_is_on_a_log_axis_in_the_methods_colour(comparison):
    runtime, tradeoff = cn.plots.runtime(comparison), cn.plots.tradeoff(comparison)
    seconds = comparison.summary().query("method == 'degree'")["seconds"].tolist()
    assert runtime.layout.xaxis.type == tradeoff.layout.xaxis.type == "log"
    for figure in (runtime, tradeoff):
        assert [trace.x[0] for trace in named(figure, "Degree")] == seconds
    timings = comparison.timings()
    assert [trace.text[0].strip() for trace in named(runtime, "figure")] == list(
        map(duration, timings["seconds"])
    )
    for dot, row in zip(
        named(runtime, "Degree"), timings.query("method == 'degree'").itertuples(), strict=True
    ):
        ends = dot.x[0] - dot.error_x.arrayminus[0], dot.x[0] + dot.error_x.array[0]
        assert ends == pytest.approx((row.seconds_min, row.seconds_max))
    colours = [named(figure, "Degree")[0].marker.color for figure in (runtime, tradeoff)]
    assert colours == [named(cn.plots.spread(comparison), "Degree")[0].line.color] * 2


def test_the_studies_draw_their_numbers():
    sweep = cn.sweep_lambda(NET, 5, lams=[0.1, 2], baselines=["degree"], runs=500)
    figure = cn.plots.lambda_sweep(sweep)
    assert list(named(figure, "Circuit")[0].y) == sweep.to_frame()["effectiveness"].tolist()
    assert (figure.layout.shapes[0].x0, figure.layout.shapes[0].x1, figure.layout.yaxis2.type) == (
        0.1,
        0.4,
        "log",
    )
    check, why = cn.check_bound(NET), cn.explain(NET, [NAME, "Marius"], runs=100)
    assert list(named(cn.plots.bound(check), "Upper bound")[0].y) == check.bound.tolist()
    assert list(named(cn.plots.explanation(why), "Lost without it")[0].x) == why.lost_without.tolist()
    [degrees] = cn.plots.degrees(cn.load(nx.star_graph(4))).data
    assert (degrees.x, degrees.y) == ((1, 4), (5, 1))


def test_axes_have_titles_and_names_stay_text(comparison):
    figures = [plot(comparison) for plot in (cn.plots.spread, cn.plots.runtime, cn.plots.tradeoff)]
    figures += [
        cn.plots.spread(comparison, share=True),
        cn.plots.spread(cn.simulate(NET, [NAME], runs=1)),
        cn.plots.bound(cn.check_bound(NET)),
        cn.plots.explanation(cn.explain(NET, [NAME, "Myriel"], runs=100)),
    ]
    for figure in figures:
        assert all(axis.title.text for axis in [*figure.select_yaxes(), list(figure.select_xaxes())[-1]])
        text = str(figure.update_layout(meta=None).to_plotly_json())  # meta is not drawn
        assert "&lt;b&gt;" in text and "<b>" not in text and "$" not in text


def test_times_have_two_digits():
    times = [0.0000271, 0.00949, 0.21, 0.9996, 17.3, 1234]
    assert list(map(duration, times)) == ["0.027 ms", "9.5 ms", "210 ms", "1 s", "17 s", "1200 s"]


def test_a_caption_has_the_network_and_the_settings():
    net = cn.load("karate-club", probabilities=0.05)
    costs = dict.fromkeys(net.nodes, 1)
    result = cn.compare(net, 3, methods=["circuit"], lam=0.4, runs=1000, rng=7, costs=costs, budget=5)
    words = "karate-club (p = 0.05), K = 3, λ = 0.4, costs, budget 5, "
    words += "independent cascade, 1,000 runs, random seed 7"
    for plot in (cn.plots.spread, cn.plots.runtime, cn.plots.tradeoff):
        [note] = plot(result).select_annotations({"name": "caption"})
        assert note.text.replace("<br>", " ") == plot(result).layout.meta["caption"] == words
    assert file_name(words).startswith(
        "karate-club-p-0.05-k-3-lambda-0.4-costs-budget-5-independent-cascade-1000"
    )
    assert file_name("../Misérables: a\\b*?") == "miserables-a-b"
    assert len(file_name("网络" * 200).encode()) <= 120


def test_shares_are_of_the_best_at_each_k_with_paired_bands(comparison):
    figure = cn.plots.spread(comparison, share=True)
    curves = (
        comparison.to_frame().query("network == 'karate'").pivot(index="k", columns="method", values="spread")
    )
    line = named(figure, "Degree")[1]
    assert list(line.y) == pytest.approx((curves["degree"] / curves.max(axis=1)).tolist())
    band = next(t for t in figure.data if t.fill and t.legendgroup == "Degree" and t.yaxis == line.yaxis)
    gaps = comparison.gaps().query("network == 'karate' and method == 'degree'")
    assert list(band.y) == [*gaps["share_high"], *gaps["share_low"][::-1]]
    labels = [note.text for note in figure.select_annotations({"name": "label", "yref": "y2"})]
    assert len(labels) == 3 and labels[1].endswith(f"Degree {line.y[-1]:.1%}")
    with pytest.raises(cn.CircuitError, match=r"cn\.compare"):
        cn.plots.spread(cn.simulate(NET, [NAME], runs=2), share=True)


def test_labels_of_equal_methods_stand_apart_and_a_hopeless_one_flattens_nobody():
    net = cn.load(fan(60))
    methods = {f"hub {number}": [0] for number in range(5)} | {"leaf": [7]}
    figure = cn.plots.spread(cn.compare(net, 1, methods=methods, runs=50), share=True)
    *hubs, leaf = figure.select_annotations({"name": "label"})
    assert np.diff([note.ay for note in hubs]) == pytest.approx(16)
    assert leaf.text.endswith("leaf 1.6% ↓") and figure.layout.yaxis.range[0] > 0.9


@pytest.mark.parametrize(
    "leaves, words",
    [(9, "makes no difference"), (200, "hardly matters here: the worst value is 0.5% behind"),
     (20, "λ = 0.001 does best, and the worst is 4.5% behind")],
)  # fmt: skip
def test_the_sweep_says_how_much_lam_matters(leaves, words):
    # Heavy damping prefers the star to the chain, which reaches one node more.
    chain = nx.path_graph(leaves + 2, nx.DiGraph) if leaves > 9 else nx.DiGraph()
    net = cn.load(nx.disjoint_union(fan(leaves), chain))
    sweep = cn.sweep_lambda(net, 1, lams=[0.001 if leaves < 100 else 0.00001, 1], baselines=[], runs=50,
                            method="circuit-paper", options={"circuit-paper": {"sweeps": 400}})  # fmt: skip
    assert words in finding(sweep)
    assert np.ptp(cn.plots.lambda_sweep(sweep).layout.yaxis.range) > 0.099


def test_an_estimate_is_drawn_by_step(comparison):
    net = cn.load(nx.path_graph(6, nx.DiGraph), probabilities=1.0)
    figure = cn.plots.spread(cn.simulate(net, [0], model=cn.Diffusion(steps=3), runs=5), by="step")
    assert (figure.data[0].x, figure.data[0].y) == ((0, 1, 2, 3), (1, 2, 3, 4))
    assert "independent cascade, 3 steps" in figure.layout.meta["caption"]
    for by, message in ("step", r"cn\.simulate"), ("steps", "by must be"):
        with pytest.raises(cn.CircuitError, match=message):
            cn.plots.spread(comparison, by=by)
