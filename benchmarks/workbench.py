"""Time the workbench in real JupyterLab and Chromium, and print a Markdown table.

Run it from a checkout, with chromium on PATH and wiki-vote and ca-hepph in the folder that
CIRCUIT_NB_DATA names:

    python benchmarks/workbench.py
"""

import argparse
import statistics
import sys
import tempfile
import time
import timeit
from collections import defaultdict
from pathlib import Path

import igraph
import numpy as np
from scipy import sparse

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))  # for the browser tests' harness

import circuit_nb as cn
from circuit_nb.plots.map_layout import lay_out
from tests.ui import harness, screen

# Each clock runs in the page, from the user's action to the frame after the picture is drawn in its colours.
UNTIL_DRAWN = """async action => {
    const heat = () => document.querySelector(".cn-plot-network[data-drawn] .cn-canvas")
        ?._fullData.find(trace => trace.name === "nodes").marker.color.reduce?.((sum, each) => sum + each, 0);
    const frame = () => new Promise(requestAnimationFrame);
    const [before, start] = [heat(), performance.now()];
    if (action === "run") jupyterapp.commands.execute("notebook:run-all-cells");
    else document.querySelector(".cn-explore .cn-lam .noUi-handle")
        .dispatchEvent(new KeyboardEvent("keydown", { key: action, bubbles: true }));
    while (heat() === before || !heat()) await frame();
    await frame();
    return performance.now() - start;
}"""


def opening(server, browser, figures, *, loaded):
    page, _ = harness.new_page(browser)
    received = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    notebook = harness.Notebook(server, page, screen.WORKBENCH)
    if loaded:
        notebook.python("import circuit_nb as cn; cn.load('karate-club')")
    received.clear()
    case = "after a cell that loaded a network" if loaded else "as the first cell of a new kernel"
    figures[f"Picture on screen, {case} (s)"].append(page.evaluate(UNTIL_DRAWN, "run") / 1000)
    screen.settled(page.locator(".cn-explore"), "Model spread")
    figures["Sent by the kernel to open it (MB)"].append(sum(received) / 1e6)
    page.context.close()
    server.stop_kernels()


def using(server, browser, figures, repeats):
    page, _ = harness.new_page(browser)
    notebook = harness.Notebook(
        server, page, "import circuit_nb as cn\nbench = cn.Workbench('wiki-vote')\nbench"
    )
    notebook.run_all()
    explore = page.locator(".cn-explore")
    for name, whole in ("ca-hepph", True), ("wiki-vote", True), ("wiki-vote", False):
        notebook.python(f"bench.network = {name!r}; bench.explore.whole = {whole}")
        picture = f"{name}, {'whole map' if whole else '300 nodes'}"
        for seeds in 2, 10, 50:
            notebook.python(f"bench.seeds = cn.select(bench.network, {seeds}); bench.wait()")
            screen.settled(explore, f"{seeds} seeds")
            for turn in range(3 * repeats):
                lag = page.evaluate(UNTIL_DRAWN, "ArrowLeft" if turn % 2 else "ArrowRight")
                figures[f"Redraw after a change of λ, {picture}, {seeds} seeds (ms)"].append(lag)
                screen.settled(explore, "Model spread")

    compare = screen.open_tab(page.locator(".cn-workbench"), "Compare")
    notebook.python("bench.runs = 10**9")
    for _ in range(repeats):
        screen.press(compare, "Run")
        compare.get_by_text("Simulating").wait_for()
        start = time.perf_counter()
        screen.press(compare, "Cancel")
        page.wait_for_function(
            "document.querySelector('.cn-compare .cn-status').innerText.includes('Cancelled')"
        )
        figures["Cancel answered (ms)"].append(1000 * (time.perf_counter() - start))
    page.context.close()
    server.stop_kernels()


def laying_out(figures, repeats):
    """The map's layout, beside igraph's quickest force-directed one on the same network."""
    arcs = cn.load("ca-hepph").transmission
    peer = igraph.Graph(arcs.shape[0], np.column_stack(sparse.triu(arcs).nonzero()).tolist())
    layouts = {
        "Layout of the map, ca-hepph (s)": lambda: lay_out(arcs),
        "The same by igraph's Fruchterman-Reingold on a grid (s)": peer.layout_fruchterman_reingold,
    }
    for measure, layout in layouts.items():
        figures[measure] = timeit.repeat(layout, number=1, repeat=repeats)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    figures = defaultdict(list)
    laying_out(figures, repeats)
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.jupyterlab(Path(folder)) as server,
        harness.chromium() as browser,
    ):
        opening(server, browser, defaultdict(list), loaded=False)  # untimed: it may compile kernels
        for loaded in [False, True] * repeats:
            opening(server, browser, figures, loaded=loaded)
        using(server, browser, figures, repeats)
    print("| measure | median | worst | samples |\n|---|---:|---:|---:|")
    for measure, samples in figures.items():
        print(f"| {measure} | {statistics.median(samples):.3g} | {max(samples):.3g} | {len(samples)} |")


if __name__ == "__main__":
    main()
