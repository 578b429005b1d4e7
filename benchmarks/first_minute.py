"""Press Compare's Run 30 s after a first `circuit-nb lab`, with and without its background compiling.

An empty kernel cache stands for a new install. Run it from a checkout, with chromium on PATH and
wiki-vote in the folder that CIRCUIT_NB_DATA names.
"""

import sys
import tempfile
import time
from pathlib import Path

from common import duration, header, row

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))  # for the browser tests' harness

from tests.ui import harness, screen

SECONDS_TO_PRESS = 30
COMMAND = [sys.executable, "-m", "circuit_nb", "lab"]


def first_compare(browser, folder, command, network):
    """When Run was pressed, counted from the launch, and how long its answer took."""
    launched = time.perf_counter()
    with harness.jupyterlab(folder, command, {"NUMBA_CACHE_DIR": str(folder / "kernels")}) as server:
        page, _ = harness.new_page(browser)
        page.goto(f"{server.url}/?token={server.token}")
        harness.await_kernel(page)
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Shift+Enter")
        bench = page.locator(".cn-workbench")
        screen.settled(bench.locator(".cn-explore"), "2 seeds")
        if network == "wiki-vote":
            data = screen.open_tab(bench, "Data")
            data.get_by_label("Network (nodes)").select_option(label="wiki-vote (7,115)")
            screen.settled(data, "7,115 nodes")
        compare = screen.open_tab(bench, "Compare")
        time.sleep(max(0, launched + SECONDS_TO_PRESS - time.perf_counter()))
        pressed = time.perf_counter()
        screen.press(compare, "Run")
        # Playwright's assertions would look only once a second.
        page.wait_for_function(
            """panel => !panel.matches(".cn-busy") && panel.querySelector(".cn-plot[data-drawn]")""",
            arg=compare.element_handle(),
        )
        waited = time.perf_counter() - pressed
        screen.settled(compare, network)
        screen.expect(compare.locator(".cn-error")).to_be_hidden()
        page.context.close()
    return pressed - launched, waited


header("first Compare", "pressed after", "answered in")
with harness.chromium() as browser:
    for network, how, command in [
        ("les-miserables", "as launched", COMMAND),
        ("wiki-vote", "as launched", COMMAND),
        ("les-miserables", "without background compiling", None),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            row(f"{network}, {how}", *map(duration, first_compare(browser, Path(folder), command, network)))
