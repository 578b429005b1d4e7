"""`nbconvert --to html --execute` keeps the figures, and an editor's notebook stays small."""

import os
import subprocess
import sys

import nbformat
import pytest
from jupyter_client.manager import run_kernel

from tests.notebooks.plugin import PLOTLY
from tests.ui.harness import chromium, find_chromium

CELLS = [
    "import circuit_nb as cn; net = cn.load([('</script>', 'b'), ('b', 'c')]); cn.plots.network(net)",
    "cn.plots.degrees(net).update_layout(title='Mine').show()",
]
AS_A_USER = {name: value for name, value in os.environ.items() if name != "PLOTLY_RENDERER"}


@pytest.mark.skipif(not find_chromium(), reason="needs chromium on the PATH")
def test_figures_show_offline_in_a_converted_notebook(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS])
    nbformat.write(notebook, tmp_path / "report.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--to", "html", "--execute", "report.ipynb"]
    subprocess.run(command, cwd=tmp_path, env=AS_A_USER, check=True, timeout=300)
    assert (tmp_path / "report.html").stat().st_size < 3_000_000  # plotly.js once, and compressed
    with chromium() as browser:
        page = browser.new_context(offline=True).new_page()
        page.goto((tmp_path / "report.html").as_uri())
        network, degrees = (page.locator(".js-plotly-plot").nth(at) for at in range(2))
        degrees.get_by_text("Mine").wait_for()
        network.get_by_text("</script>").wait_for()
        assert network.locator(".scatterlayer .trace").last.locator("path.point").count() == 3


def test_a_figure_shown_in_an_editor_brings_no_script():
    messages = []
    with run_kernel(env=AS_A_USER) as kernel:
        kernel.execute_interactive(CELLS[0], allow_stdin=True, output_hook=messages.append, timeout=300)
    [shown] = [message["content"]["data"] for message in messages if message["msg_type"] == "display_data"]
    assert list(shown) == [PLOTLY]
    assert shown[PLOTLY]["config"]["toImageButtonOptions"]["filename"] == "network-weighted-cascade"
