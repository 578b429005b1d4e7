"""The Data panel shows how a table was read, and takes corrections."""

import io
import re
from contextlib import suppress

import ipywidgets as ipw
import pytest

import circuit_nb as cn
from circuit_nb.readers.advice import advised
from tests.panels.driving import control, controls, markup, parts, rerun, upload
from tests.readers.support import arcs, attempt
from tests.readers.test_advice import CASES, ties

LOG = "day,asker,adviser,hours\n1,Ida,Max,2\n2,Max,Uma,3\n3,Uma,Max,4\n"
SURVEY = "pupil,friend1,friend2\nIda,Max,Uma\nMax,Ida,\nUma,Max,\n"


@pytest.fixture
def panel():
    return cn.panels.Data()


def give(panel, text):
    upload(control(panel, "Choose or drop a file"), "table.csv", text.encode())
    with suppress(cn.CircuitError):
        panel.wait()


def roles(panel, *names):
    return [controls(panel, name)[-1].value for name in names]


def test_roles_are_marked_and_a_correction_is_followed(panel):
    give(panel, LOG)
    assert roles(panel, "day", "asker", "adviser", "hours") == ["Not used", "Source", "Target", "Not used"]
    assert "Ida influences Max" in markup(panel)
    control(panel, "adviser").value = "Source"
    panel.wait()
    control(panel, "hours").value = "Weight"
    assert arcs(panel.wait()) == {("Max", "Ida"): 2, ("Uma", "Max"): 3, ("Max", "Uma"): 4}
    assert roles(panel, "asker", "adviser", "hours") == ["Target", "Source", "Weight"]
    assert "Max influences Ida" in markup(panel) and "Ida influences Max" not in markup(panel)
    control(panel, "Direction").value = "Undirected"
    panel.wait()
    assert "Max and Ida influence each other" in markup(panel)


def test_a_refused_table_is_shown_and_can_be_given_its_roles(panel):
    give(panel, "id,label,boss\n1,Ida,7\n2,Max,8\n")
    assert "Table of nodes" in panel.error and "<p>Ida</p>" in markup(panel)
    control(panel, "boss").value = "Source"
    assert "Now choose “Target”" in panel.error
    control(panel, "id").value = "Target"
    assert set(arcs(panel.wait())) == {(7, 1), (8, 2)} and not panel.error


def test_nominations_can_lose_a_column_or_become_ties(panel):
    give(panel, SURVEY)
    assert roles(panel, "pupil", "friend1", "friend2") == ["Person", "Named", "Named"]
    control(panel, "friend1").value = "Not used"
    assert set(arcs(panel.wait())) == {("Ida", "Uma")}
    control(panel, "Layout").value = "List of ties"
    assert set(arcs(panel.wait())) == {("Ida", "Max"), ("Max", "Ida"), ("Uma", "Max")}
    give(panel, SURVEY)
    assert (panel.table_layout, control(panel, "Layout").value, panel.result.n_arcs) == (None, "Automatic", 4)


def test_confirming_a_doubt_removes_it(panel):
    give(panel, SURVEY)
    control(panel, "Reverse every arc: off").click()
    assert "those they name" not in "".join(
        p.value for p in parts(panel) if "cn-doubt-text" in p._dom_classes
    )
    assert panel.wait().n_arcs == 4


def test_a_file_from_python_has_its_preview_and_its_code(tmp_path):
    path = tmp_path / "clubs.csv"
    path.write_text(",chess,choir\nIda,1,1\nMax,1,0\nUma,0,1\n")
    panel = cn.panels.Data(path, layout="memberships", project=True)
    assert rerun(panel.wait() and panel.code)["net"].nodes == ("Ida", "Max", "Uma")
    assert "layout='memberships'" in panel.code and isinstance(panel.layout, ipw.Layout)
    assert roles(panel, "column 0", "chess") == ["Person", "Group"] and control(panel, "chess").disabled
    panel.source = "karate-club"
    assert panel.wait().n_nodes == 34 and panel.project is False


def test_cells_cannot_become_markup():
    panel = cn.panels.Data(io.BytesIO(b"from,to\n<img src=x>,b\nb,<img src=x>\n"))
    panel.wait()
    assert "&lt;img src=x&gt; influences b" in markup(panel) and "<img" not in markup(panel)


def test_no_message_has_a_keyword_and_each_button_loads_what_it_says(panel):
    for text, promised in CASES.items():
        ways = advised(attempt(text)[1][0])
        for place, expected in enumerate(promised.values()):
            panel.set(directed=None, reverse=False, weight=True)
            give(panel, text)
            said = [
                p.value for p in parts(panel) if isinstance(p, ipw.HTML) and "cn-code" not in p._dom_classes
            ]
            assert not re.search(
                r"[a-z]=", re.sub(r"<style>.*</style>|<[^>]*>", "", " ".join(said), flags=re.S)
            )
            buttons = next(part for part in parts(panel) if "cn-ways" in part._dom_classes).children
            assert len(buttons) == len(ways), text
            buttons[place].click()
            assert arcs(panel.wait()) == ties(expected), (text, place)
    assert not [part for part in parts(panel) if "=" in getattr(part, "description", "")]
    assert controls(panel, "Tie by shared groups")


def test_the_answer_to_a_doubt_is_for_that_file_alone(panel):
    give(panel, SURVEY)
    control(panel, "Reverse every arc: on").click()
    assert panel.wait().name.endswith("reversed")
    give(panel, SURVEY.replace("Uma", "Eva"))
    assert not panel.reverse and "Eva" in panel.wait().nodes and not panel.wait().name.endswith("reversed")
