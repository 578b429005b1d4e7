"""Fitting from a table of nodes, in the browser."""

import networkx as nx
from playwright.sync_api import expect

from tests.ui.screen import WORKBENCH, enter, open_tab, press, settled, trace, upload

MONTHS = {name: 1 + at // 3 for at, name in enumerate(sorted(nx.les_miserables_graph())[:30])}
PEOPLE = "id,joined\n" + "".join(f"{name},01/{month:02}/2024\n" for name, month in MONTHS.items())


def choose(panel, label, key):
    field = panel.get_by_label(label)
    expect(field).to_be_visible()  # the kernel unfolds it, and a key press does not wait for that
    field.press(key)


def test_dates_in_a_table_of_nodes_are_fitted_and_drawn(notebook, page):
    notebook(WORKBENCH)
    data = open_tab(page.locator(".cn-workbench"), "Data")
    press(data, "Table of nodes")
    upload(data, "people.csv", PEOPLE.encode(), into="nodes")
    settled(data, "joined")
    press(data, "Fit to adoption")
    choose(data, "When each node adopted", "End")
    expect(data.locator(".cn-error")).to_contain_text("could be 1 February 2024 or 2 January 2024")
    choose(data, "Order in dates", "d")
    settled(data, "30 of 77 nodes adopted in 10 months")
    enter(data, "Watched until", "December 2024")
    settled(data, "in 12 months")
    assert trace(data, "adoption", "Observed")["y"] == [3] * 10 + [0, 0]
