"""The map, the sentences of help, the dark theme and saved figures, in a browser."""

import io
import re

import networkx as nx
import pytest
from PIL import Image
from playwright.sync_api import expect

import circuit_nb as cn
from circuit_nb.panels.parts import glossary
from tests.ui import harness
from tests.ui.screen import open_tab, point_at_node, press, settled, traces

CELL = """import circuit_nb as cn, networkx as nx
bench = cn.Workbench(nx.Graph(nx.barabasi_albert_graph(900, 2, seed=1), name="hubs"), runs=100)
bench"""
COLDEST_AND_HOTTEST = """canvas => {
    const scale = canvas._fullData.find(trace => trace.name === "nodes").marker.colorscale;
    return [scale[0][1], scale.at(-1)[1]].map(hex => parseInt(hex.slice(3, 5), 16));
}"""


def saved(panel, size, kind):
    panel.get_by_role("combobox", name="Size of the saved figure").select_option(size)
    with panel.page.expect_download() as pending:
        press(panel, kind)
    return pending.value.suggested_filename, pending.value.path().read_bytes()


def test_the_map_its_help_its_dark_colours_and_its_files(notebook, page, browser, tmp_path):
    opened, explore = notebook(CELL), page.locator(".cn-explore")
    settled(explore, "2 seeds")
    assert sum(len(each["ids"]) for each in traces(explore, "network")) == 900
    page.mouse.click(*point_at_node(explore, cn.load(nx.barabasi_albert_graph(900, 2, seed=1)), 850))
    settled(explore, "3 seeds")
    assert opened.python("", "bench.seeds[-1]") == 850

    name, svg = saved(explore, "Column", "SVG")
    assert re.fullmatch(r"network-hubs-weighted-cascade-seeds-.*-850-lambda-0\.25-column\.svg", name)
    assert 'width="336"' in svg[:300].decode() and "hubs (weighted cascade)" in svg.decode()
    assert svg.count(b'<path class="point') == 900
    assert Image.open(io.BytesIO(saved(explore, "Slide", "PNG")[1])).size == (1920, 1080)
    (tmp_path / "map.html").write_bytes(saved(explore, "Column", "HTML")[1])
    printed, errors = harness.new_page(browser, offline=True)
    printed.goto((tmp_path / "map.html").as_uri())
    expect(printed.locator(".gtitle")).to_contain_text("λ = 0.25")
    [width] = re.findall(rb"/MediaBox \[0 0 ([\d.]+)", printed.pdf(prefer_css_page_size=True))
    assert float(width) == pytest.approx(3.5 * 72, abs=1) and errors == []
    printed.context.close()

    opened.python("bench.seeds = list(range(40))")
    settled(explore, "40 seeds")
    press(explore, "Show 32 more")
    expect(explore.locator(".cn-picker-seeds .cn-chip")).to_have_count(40)

    cold, hot = explore.locator(".cn-plot-network .cn-canvas").evaluate(COLDEST_AND_HOTTEST)
    assert cold > hot
    opened.use_theme("JupyterLab Dark")
    page.wait_for_function(
        f"canvas => ({COLDEST_AND_HOTTEST})(canvas).reduce((cold, hot) => cold < hot)",
        arg=explore.locator(".cn-plot-network .cn-canvas").element_handle(),
    )
    opened.use_theme("JupyterLab Light")

    compare, tip = open_tab(page.locator(".cn-workbench"), "Compare"), page.get_by_role("tooltip")
    compare.get_by_text("Damping λ").hover()
    expect(tip).to_have_text(glossary.SETTINGS["lam"])
    compare.get_by_label("OPIM-C").focus()
    page.keyboard.press("Tab")
    expect(tip).to_have_text(glossary.METHODS["pmia"])
    expect(compare.get_by_label("PMIA")).to_have_accessible_description(glossary.METHODS["pmia"])
    page.keyboard.press("Escape")
    expect(tip).to_have_count(0)


def test_without_webgl_the_nodes_reached_most_are_drawn(notebook, page):
    page.add_init_script(
        "const real = HTMLCanvasElement.prototype.getContext;"
        "HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {"
        "    return kind.includes('webgl') ? null : real.call(this, kind, ...rest) }"
    )
    notebook(CELL)
    explore = page.locator(".cn-explore")
    expect(explore).to_contain_text("Showing 300 of 900 nodes")
    expect(explore.get_by_text("The map needs WebGL")).to_be_visible()
