"""The workbench in real JupyterLab. Starting a page and a kernel is slow, so each test is a whole visit."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import circuit_nb as cn
from circuit_nb.panels.state.rules import DEFAULTS
from tests.panels.driving import AWKWARD_NAMES, FOR_EVER
from tests.real_data import real_network, reference
from tests.ui import harness
from tests.ui.screen import (
    WORKBENCH,
    colours,
    download,
    enter,
    open_tab,
    point_at,
    point_at_node,
    press,
    settled,
    tick_only,
    trace,
    traces,
    upload,
)

MISERABLES = "les-miserables"


def influence(net, seeds, lam=0.25):
    return pytest.approx(cn.CircuitModel(net, lam=lam).joint_influence(seeds).to_dict())


def test_wiki_vote_from_load_to_the_spread_of_fifty_seeds(notebook, page):
    net = real_network("wiki-vote")
    notebook(WORKBENCH)
    bench = page.locator(".cn-workbench")
    data = open_tab(bench, "Data")
    data.get_by_label("Network (nodes)").select_option(label="wiki-vote (7,115)")
    settled(data, "7,115 nodes and 103,689 arcs")

    explore = open_tab(bench, "Explore")
    settled(explore, "of 7,115 nodes")
    expect(explore).to_contain_text("All 7,115 nodes")

    compare = open_tab(bench, "Compare")
    compare.get_by_role("slider").press("ArrowLeft")
    expect(compare.locator(".cn-lam .widget-readout")).to_have_text("0.24")
    tick_only(compare, "Circuit")
    enter(compare, "Runs", 2000)
    press(compare, "Run")
    settled(compare, "K = 50, λ = 0.24")
    curve = trace(compare, "spread", "Circuit")["y"]
    [expected] = cn.compare(net, 50, methods=["circuit"], lam=0.24, runs=2000).entries
    assert curve == pytest.approx(expected.curve.tolist())
    assert curve[-1] == pytest.approx(reference("wiki-vote")["exact_circuit"]["simulated"]["mean"], rel=0.02)


def test_exploring_by_mouse_and_keyboard(notebook, page):
    net, opened = cn.load(MISERABLES), notebook(WORKBENCH)
    explore = page.locator(".cn-explore")
    settled(explore, "2 seeds")
    seeds = ["Valjean", "Gavroche"]
    assert colours(explore, net) == influence(net, seeds)

    x, y = point_at_node(explore, net, "Myriel")
    share = cn.CircuitModel(net).influence("Valjean", given=["Gavroche"])["Myriel"]
    expect(explore.locator(".hovertext")).to_contain_text(f"{share:.3f} from Valjean")
    page.mouse.click(x, y)
    settled(explore, "3 seeds")
    enter(explore, "Seeds", "fantine")
    settled(explore, "4 seeds")
    explore.get_by_role("button", name="Remove Gavroche").press("Enter")
    settled(explore, "3 seeds")
    seeds = ["Valjean", "Myriel", "Fantine"]
    assert opened.python("", "bench.seeds") == seeds

    slider = explore.get_by_role("slider").first
    slider.press("ArrowUp")
    settled(explore, "λ = 0.26")
    assert colours(explore, net) == influence(net, seeds, 0.26)
    cells = page.locator(".jp-Notebook .jp-Cell").count()
    slider.press("a")  # the notebook's shortcut for a new cell

    explore.get_by_label("Simulated activation").check()
    settled(explore, "Simulated spread")
    assert page.locator(".jp-Notebook .jp-Cell").count() == cells
    assert colours(explore, net) == pytest.approx(cn.simulate(net, seeds).activation.to_dict())

    explore.get_by_label("Potentials and currents").check()
    settled(explore, "“Fantine”, is held at 1 V")
    potentials = cn.CircuitModel(net, lam=0.26).influence("Fantine", given=seeds[:2])
    assert colours(explore, net) == pytest.approx(potentials.to_dict())

    cascade = cn.sample_cascade(net, seeds)
    explore.get_by_label("One cascade").check()
    settled(explore, f"{len(cascade)} nodes active")
    opened.python("steps = []; bench.explore.observe(lambda change: steps.append(change.new), 'step')")
    press(explore, "Play")
    last = cascade["step"].max()
    expect(explore.get_by_role("button", name="Pause")).to_be_visible()
    expect(explore.get_by_role("button", name="Play")).to_be_visible()
    settled(explore, f"Step {last} of {last}")
    assert opened.python("", "steps") == list(range(last + 1))
    assert {node for node, heat in colours(explore, net).items() if heat} == set(cascade["node"])

    page.get_by_role("tab", name="Explore", exact=True).press("ArrowLeft")
    settled(page.locator(".cn-data"), "77 nodes and 254 undirected ties")


def test_the_experiments_and_their_downloads(notebook, page, browser, tmp_path):
    net = cn.load(MISERABLES)
    notebook(WORKBENCH.replace("()", "(runs=500)"))
    bench = page.locator(".cn-workbench")

    compare = open_tab(bench, "Compare")
    tick_only(compare, "Circuit", "Degree")
    press(compare, "Run")
    expect(compare.locator(".cn-table-results tbody tr")).to_have_count(2)
    settled(compare, "K = 5")
    expected = cn.compare(net, 5, methods=["circuit", "degree"], runs=500).to_frame().groupby("method")
    for label in "Circuit", "Degree":
        spreads = expected.get_group(label.lower())["spread"].tolist()
        assert trace(compare, "spread", label)["y"] == pytest.approx(spreads)

    seeds = pd.read_csv(io.BytesIO(download(compare.locator(".cn-table-seeds"), "CSV")))
    assert seeds["Circuit"].tolist() == cn.select(net, 5).seeds
    (tmp_path / "result.json").write_bytes(download(compare, "Result as JSON"))
    assert len(cn.read_result(tmp_path / "result.json").to_frame()) == 10
    assert b">Degree<" in download(compare.locator(".cn-plot-spread"), "SVG")
    assert download(compare.locator(".cn-plot-share"), "PNG").startswith(b"\x89PNG")
    press(compare, "Show code")
    expect(compare.locator(".cn-code")).to_contain_text("cn.compare(net, k=5")

    runtime = open_tab(bench, "Runtime")
    settled(runtime, "2 methods timed")
    drawn = sorted(y for each in traces(runtime, "tradeoff") for y in each["y"])
    assert drawn == pytest.approx(sorted(expected["spread"].last()))

    press(open_tab(bench, "Compare"), "Why these?")
    explain = bench.locator(".cn-explain")
    settled(explain, "Of 5 seeds")
    alone = cn.explain(net, cn.select(net, 5), runs=500).to_frame()["alone"].tolist()
    assert any(pytest.approx(alone) in (each["x"], each["y"]) for each in traces(explain, "explanation"))

    tune = open_tab(bench, "Tune λ")
    enter(tune, "Values of λ to try", "0.1, 0.4, 0.8")
    press(tune, "Run")
    expect(tune.locator(".cn-table-results tbody tr")).to_have_count(3)
    settled(tune, "λ")
    sweep = cn.sweep_lambda(
        net, 5, lams=[0.1, 0.4, 0.8], runs=500, baselines=DEFAULTS["baselines"]
    ).to_frame()
    line = next(e for e in traces(tune, "sweep") if e["y"] == pytest.approx(sweep["effectiveness"].tolist()))
    page.mouse.click(*point_at(tune, "sweep", line["name"], 1))
    expect(tune).to_contain_text("Now λ = 0.4")

    expect(open_tab(bench, "Compare")).to_contain_text("Out of date, after a change of λ")
    bound = open_tab(bench, "Bound")
    settled(bound, "λ = 0.4")
    importance = cn.check_bound(net, top=77, lam=0.4, k=5).to_frame()["importance"].tolist()
    assert any(each["y"] == pytest.approx(importance) for each in traces(bound, "bound"))


def test_uploads_large_bad_and_awkward_and_cancel(notebook, page, browser, tmp_path):
    opened = notebook(WORKBENCH)
    bench = page.locator(".cn-workbench")
    data = open_tab(bench, "Data")
    data.get_by_label("Upload", exact=True).check()

    ring = "".join(f"member-{i:07}\tmember-{(i + 1) % 400_000:07}\n" for i in range(400_000)).encode()
    assert len(ring) > 10 * 2**20
    upload(data, "ring.txt", ring)
    settled(data, "400,000 nodes and 400,000 arcs")
    expect(data.locator(".cn-doubt")).to_contain_text("“Direction: Undirected” may be meant")

    upload(data, "error.csv", b"<!DOCTYPE html><html><body>404 Not Found</body></html>")
    expect(data.get_by_role("alert").first).to_contain_text(re.compile("HTML|web page"))

    ties = pd.DataFrame({"source": AWKWARD_NAMES, "target": [*AWKWARD_NAMES[1:], AWKWARD_NAMES[0]]})
    upload(data, "<i>ring.csv", ties.to_csv(index=False).encode())
    settled(data, "<i>ring")
    expect(data.locator(".cn-error")).to_be_hidden()
    explore = open_tab(bench, "Explore")
    settled(explore, "of 6 nodes")
    point_at_node(explore, cn.load(ties, directed=True), AWKWARD_NAMES[0])
    expect(explore.locator(".hovertext")).to_contain_text(AWKWARD_NAMES[0])
    expect(bench.locator("img")).to_have_count(0)

    (tmp_path / "network.html").write_bytes(download(explore, "HTML"))
    saved, errors = harness.new_page(browser, offline=True)
    saved.goto((tmp_path / "network.html").as_uri())
    expect(saved.locator(".scatterlayer")).to_contain_text("</script>")
    assert errors == []
    saved.context.close()

    opened.python("bench.network = 'karate-club'; bench.compare.options = {'celf': {'runs': 3_000_000}}")
    compare = open_tab(bench, "Compare")
    tick_only(compare, "Degree", "CELF")
    press(compare, "Run")
    expect(compare.locator(".cn-table-results tbody tr")).to_have_count(1)
    press(compare, "Cancel")
    expect(compare).to_contain_text("Cancelled. This is what had finished.")
    settled(compare, "Degree")
    assert len(trace(compare, "spread", "Degree")["y"]) == 5

    enter(compare, "Runs", FOR_EVER)
    press(compare, "Run")
    expect(compare.get_by_role("progressbar")).to_be_visible()
    press(compare, "Cancel")
    expect(compare).to_contain_text("Cancelled. Out of date")


def test_two_workbenches_a_reload_a_dark_theme_and_a_narrow_window(notebook, page):
    opened = notebook(WORKBENCH, "other = cn.Workbench('karate-club', lam=0.5)\nother")
    first, second = (page.locator(".cn-explore").nth(position) for position in (0, 1))
    settled(second, "λ = 0.5")
    opened.python("bench.set(lam=0.1, seeds=['Javert'])")
    settled(first, "λ = 0.1")

    opened.command("docmanager:save")
    page.reload()
    harness.await_kernel(page)
    settled(first, "1 seed, λ = 0.1")
    settled(second, "λ = 0.5")
    net, karate = cn.load(MISERABLES), cn.load("karate-club")
    assert colours(first, net) == influence(net, ["Javert"], 0.1)
    assert colours(second, karate) == influence(karate, [33, 0], 0.5)
    enter(first, "Seeds", "Cosette")
    settled(first, "2 seeds")

    name = first.locator(".textpoint text").first
    expect(name).to_have_css("fill", "rgb(0, 0, 0)")
    opened.use_theme("JupyterLab Dark")
    expect(name).to_have_css("fill", "rgb(255, 255, 255)")
    opened.use_theme("JupyterLab Light")
    expect(name).to_have_css("fill", "rgb(0, 0, 0)")
    # JupyterLab hides itself while it changes theme, and may be back before the next frame.
    first.evaluate(
        """panel => {
            panel.style.display = "none";
            panel.style.setProperty("--jp-ui-font-color1", "rgb(1, 2, 3)");
            panel.getBoundingClientRect();
            panel.style.display = "";
        }"""
    )
    expect(name).to_have_css("fill", "rgb(1, 2, 3)")

    page.set_viewport_size({"width": 800, "height": 900})
    bench = page.locator(".cn-workbench").first
    for title in bench.get_by_role("tab").all_inner_texts():
        panel = open_tab(bench, title).element_handle()
        page.wait_for_function("panel => panel.scrollWidth <= panel.clientWidth", arg=panel)
    assert len({tab.bounding_box()["y"] for tab in bench.get_by_role("tab").all()}) == 1
    assert bench.locator(".cn-tab-heading").all_inner_texts() == ["Use", "Study"]


def test_plotly_is_sent_with_the_first_panel_and_starts_only_the_traces_in_use(notebook, page):
    opened = notebook(
        "import ipywidgets\n"
        "made = []\n"
        "ipywidgets.Widget.on_widget_constructed(lambda widget: made.append(type(widget).__name__))\n"
        "import circuit_nb.panels\n"
        "on_import = list(made)",
        WORKBENCH,
    )
    bench = page.locator(".cn-workbench")
    settled(bench.locator(".cn-explore"), "2 seeds")
    assert opened.python("", "[on_import, made.count('PlotlyScript')]") == [[], 1]

    started = """async types => {
        const { plotlyFor } = await globalThis[Symbol.for("circuit_nb.plotly")];
        return Object.keys(plotlyFor(types.map(type => ({ type }))).PlotSchema.get().traces);
    }"""
    assert page.evaluate(started, []) == ["scatter"]
    explain = open_tab(bench, "Why these seeds")
    settled(explain, "Of 2 seeds")
    assert "bar" in {each["type"] for each in traces(explain, "explanation")}
    assert "heatmap" in page.evaluate(started, ["heatmap"])


def test_widgets_that_start_late_recover(notebook, visit):
    page, errors = visit
    page.add_init_script(
        "const timeout = AbortSignal.timeout.bind(AbortSignal);"
        "AbortSignal.timeout = ms => timeout(ms === 2000 ? 0 : ms)"
    )
    notebook(WORKBENCH)
    explore = page.locator(".cn-explore")
    settled(explore, "2 seeds")
    enter(explore, "Seeds", "Myriel")
    settled(explore, "3 seeds")
    expect(explore.locator(".cn-chip")).to_have_count(3)
    net = cn.load(MISERABLES)
    assert colours(explore, net) == influence(net, ["Valjean", "Gavroche", "Myriel"])
    assert download(explore.locator(".cn-table-nodes"), "CSV").count(b"\n") == 78
    assert set(errors) == {"[anywidget] Failed to initialize model."}
    page.close()
    errors.clear()
