"""A newcomer's first visit, on a laptop's screen. `.ci/binder` runs it on Binder's versions too."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from circuit_nb.hosting import launch
from tests.real_data import reference
from tests.ui import harness
from tests.ui.screen import open_tab, press, settled, trace, traces, type_in


@pytest.fixture
def server(request, tmp_path):
    """`circuit-nb lab`, or Binder's own command in the home folder that CIRCUIT_NB_TEST_BINDER names."""
    home = os.environ.get("CIRCUIT_NB_TEST_BINDER")
    if home is None:
        lab = request.getfixturevalue("lab")
        yield lab
        lab.stop_kernels()
        return
    command = [str(Path(home, "binder", "start")), "jupyter", "lab", "--allow-root", f"--notebook-dir={home}"]
    built = {
        "JUPYTER_DATA_DIR": ".local/share/jupyter",
        "JUPYTERLAB_WORKSPACES_DIR": ".jupyter/lab/workspaces",
    }
    with harness.jupyterlab(tmp_path, command, {name: f"{home}/{at}" for name, at in built.items()}) as lab:
        yield lab


def reload(page):
    page.keyboard.press("ControlOrMeta+s")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    page.reload()
    harness.await_kernel(page)


def test_type_a_name_load_wiki_vote_compare_reload_and_restart(server, visit):
    page, errors = visit
    expected = reference("wiki-vote")["exact_circuit"]["simulated"]["mean"]
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"{server.url}/?token={server.token}")
    harness.await_kernel(page)
    assert page.evaluate("jupyterapp.shell.currentWidget.context.path").endswith(launch.START)
    picture = page.get_by_role("img", name="Five seeds")
    expect(picture).to_be_in_viewport(ratio=0.99)
    expect(picture).not_to_have_js_property("naturalWidth", 0)

    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    bench, explore = page.locator(".cn-workbench"), page.locator(".cn-explore")
    settled(explore, "2 seeds")
    expect(explore.locator(".cn-plot-network .cn-canvas")).to_be_in_viewport(ratio=0.99)
    expect(bench.get_by_role("tablist")).to_be_in_viewport()
    run_again, stopped = page.get_by_text("If no panel appears"), page.get_by_text("The kernel has stopped")
    expect(run_again).to_be_hidden()
    expect(stopped).to_be_hidden()

    type_in(explore, "Seeds", "THÉNARDEIR")
    expect(explore.get_by_role("option", name="Thenardier", exact=True)).to_be_visible()
    explore.get_by_role("option", name="Thenardier", exact=True).click()
    settled(explore, "3 seeds")

    data = open_tab(bench, "Data")
    data.get_by_label("Network (nodes)").select_option(label="wiki-vote (7,115)")
    settled(data, "7,115 nodes")
    compare = open_tab(bench, "Compare")
    press(compare, "Run")
    settled(compare, "wiki-vote, K = 50")
    assert trace(compare, "spread", "Circuit")["y"][-1] == pytest.approx(expected, rel=0.01)
    drawn = traces(compare, "spread")

    reload(page)
    settled(compare, "wiki-vote, K = 50")
    assert traces(compare, "spread") == drawn
    expect(page.get_by_title("Notebook trusted", exact=False)).to_be_attached()

    with_a_kernel = len(errors)
    page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(stopped).to_be_visible()
    reload(page)
    expect(run_again).to_be_visible()
    page.close()
    # A restart cuts off JupyterLab's own requests, and loses the saved widget. It logs that if it has time.
    its_own = ("/static/lab/", "/api/", "Canceled future", "widget model not found")
    errors[with_a_kernel:] = [each for each in errors[with_a_kernel:] if not any(x in each for x in its_own)]
    # JupyterLab shows a Markdown picture's address to the browser before it resolves it.
    errors[:] = [error for error in errors if "attachment:" not in error]
