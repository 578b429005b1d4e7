"""The workbench without a mouse."""

import re
from pathlib import Path

from playwright.sync_api import expect

from circuit_nb.panels.workbench import TITLES
from tests.ui.screen import WORKBENCH, settled

# Of a group of radio buttons, Tab stops at the chosen one, and the arrows reach the others.
UNREACHED = """panel => [...panel.querySelectorAll("button, input, select, [role=slider], [role=region]")]
    .filter(each => each.checkVisibility() && !each.disabled && !each.closest(".cn-canvas"))
    .filter(each => !each.reached && (each.type !== "radio" || each.checked))
    .map(each => each.outerHTML)"""
VISIT = """panel => {
    const control = document.activeElement;
    if (!panel.contains(control)) return null;
    const again = Boolean(control.reached);
    control.reached = true;
    const name = control.ariaLabel || control.labels?.[0]?.innerText || control.innerText;
    return { again, name, folded: control.matches(".cn-fold-toggle:not(.mod-active)") };
}"""


def tab_to(page, control, key="Tab"):
    for _ in range(80):
        if control.evaluate("control => control === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {control}.")


def tab_through(page, panel):
    """From the tab bar to beyond the panel's end, opening each fold on the way."""
    page.keyboard.press("Tab")
    while stop := panel.evaluate(VISIT):
        assert stop["name"].strip() and not stop["again"], stop
        if stop["folded"]:
            page.keyboard.press("Space")
            expect(panel.locator(".cn-fold-toggle:focus + .cn-fold-body")).to_be_visible()
        page.keyboard.press("Tab")
    assert panel.evaluate(UNREACHED) == []


def test_every_control_is_reached_and_every_kind_is_worked_by_keys(notebook, page):
    opened = notebook(WORKBENCH.replace("()", "(runs=100, methods=['degree'])"))
    bench, keys = page.locator(".cn-workbench"), page.keyboard
    explore, compare = bench.locator(".cn-explore"), bench.locator(".cn-compare")
    settled(explore, "2 seeds")
    cells = page.locator(".jp-Notebook .jp-Cell").count()
    bench.get_by_role("tab", selected=True).focus()

    search = explore.get_by_label("Seeds", exact=True)
    tab_to(page, search)
    keys.type("Fantien\n")
    expect(explore.locator(".cn-error")).to_contain_text("Did you mean 'Fantine'")
    expect(search).to_have_value("Fantien")
    expect(explore.get_by_role("listbox").get_by_role("option").first).to_have_text("Fantine")
    keys.press("Escape")
    expect(explore.get_by_role("listbox")).to_be_hidden()
    keys.press("ArrowDown")
    keys.press("Enter")
    settled(explore, "3 seeds")
    tab_to(page, explore.get_by_role("button", name="Remove Gavroche"))
    keys.press("Space")
    settled(explore, "2 seeds")
    expect(search).to_be_focused()
    tab_to(page, explore.get_by_role("slider"))
    keys.press("ArrowRight")
    settled(explore, "λ = 0.26")
    tab_to(page, explore.get_by_label("The model's influence"), "Shift+Tab")
    keys.press("ArrowDown")
    settled(explore, "Simulated spread")
    tab_to(page, explore.get_by_label("Diffusion model"))
    keys.press("ArrowDown")
    settled(explore, "linear threshold")

    tab_to(page, bench.get_by_role("tab", selected=True), "Shift+Tab")
    keys.press("End")
    for _ in range(3):
        keys.press("ArrowLeft")
    tab_to(page, compare.get_by_label("PageRank"))
    keys.press("Space")
    tab_to(page, compare.get_by_label("Seeds K"))
    keys.type("3")
    tab_to(page, compare.get_by_role("button", name="Run", exact=True))
    keys.press("Enter")
    expect(compare.locator(".cn-table-results tbody tr")).to_have_count(2)
    settled(compare, "K = 3")
    tab_to(page, compare.get_by_role("button", name="SVG").last)
    page.evaluate("document.body.addEventListener('click', ({target}) => window.saved = target.download)")
    with page.expect_download():
        keys.press("Enter")
    assert page.evaluate("saved").startswith("spread-les-miserables")  # as VS Code hears of it

    opened.python("bench.tune.set(lams=[0.2], baselines=['degree']).run().wait()")
    opened.python("bench.plan.run().wait()")
    tab_to(page, bench.get_by_role("tab", selected=True), "Shift+Tab")
    keys.press("Home")
    for name, title in TITLES.items():
        tab, panel = bench.get_by_role("tab", name=title, exact=True), bench.locator(f".cn-panel.cn-{name}")
        expect(tab).to_be_focused()
        expect(panel.get_by_role("button", name="Show code")).to_be_visible()
        settled(panel, "")
        tab_through(page, panel)
        tab.focus()
        keys.press("ArrowRight")
    assert page.locator(".jp-Notebook .jp-Cell").count() == cells
    assert opened.python("", "bench.seeds") == ["Valjean", "Fantine"]


def test_no_browser_test_enters_text_without_keys():
    for file in Path(__file__).parent.glob("*.py"):
        assert not re.search(r"\.(fill|insert_text)\(", file.read_text("utf-8")), file.name
