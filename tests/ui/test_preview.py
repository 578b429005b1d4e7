"""Correcting how a table was read, in the browser."""

from playwright.sync_api import expect

from tests.ui.screen import WORKBENCH, open_tab, press, settled, upload

SURVEY = b"pupil,age,friend1,friend2\nIda,11,Max,Uma\nMax,12,Ida,\nUma,11,Max,\nKai,12,Uma,Ida\n"


def test_a_survey_is_shown_corrected_and_drawn(notebook, page):
    notebook(WORKBENCH)
    bench = page.locator(".cn-workbench")
    data = open_tab(bench, "Data")
    data.get_by_label("Upload", exact=True).check()
    upload(data, "survey.csv", SURVEY)
    settled(data, "4 nodes and 6 arcs")
    expect(data.locator(".cn-column.cn-used:visible")).to_have_count(3)
    expect(data.locator(".cn-sentences")).to_contain_text("Ida influences Uma")
    expect(data.locator(".cn-results")).not_to_contain_text("=", use_inner_text=True)

    press(data, "Reverse every arc: on")
    expect(data.locator(".cn-sentences")).to_contain_text("Uma influences Ida")
    expect(data.locator(".cn-doubt")).to_have_count(0)

    role = data.get_by_label("friend2", exact=True)
    role.focus()
    page.keyboard.press("End")
    settled(data, "4 nodes and 4 arcs")
    expect(role).to_be_focused()

    upload(data, "unclear.csv", b"Ann,Bo\nCy,Di\n")
    expect(data.locator(".cn-error")).to_contain_text("may be a header or a tie")
    expect(data.locator(".cn-column:visible").first).to_contain_text("Cy")
    press(data, "First row: A tie")
    settled(data, "4 nodes and 2 arcs")

    settled(open_tab(bench, "Explore"), "of 4 nodes")
