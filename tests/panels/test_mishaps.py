"""A screen that fails, and hosts on which the panels cannot work."""

import sys
import threading
import types

import ipywidgets as ipw
import pytest

import circuit_nb as cn
from circuit_nb.panels.parts.display import Display
from tests.panels.driving import PATIENCE, markup, until


def fail_off_the_main_thread(monkeypatch, owner, name):
    real = getattr(owner, name)

    def failing(*arguments, **options):
        if threading.current_thread() is not threading.main_thread():
            raise LookupError("no parent header")
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, failing)


@pytest.fixture
def panel():
    return cn.panels.Compare("karate-club", methods=["degree"], runs=50)


def test_a_result_that_cannot_be_drawn_is_kept_and_explained(panel, monkeypatch):
    fail_off_the_main_thread(monkeypatch, Display, "show")
    with pytest.raises(LookupError):
        panel.run().wait(timeout=PATIENCE)
    assert "no parent header" in markup(panel) and "<progress" not in markup(panel)
    assert len(panel.result.entries[0].seeds) == 5


def test_the_worker_outlives_a_kernel_that_refuses_all_its_updates(panel, monkeypatch):
    with monkeypatch.context() as patch:
        fail_off_the_main_thread(patch, ipw.Widget, "_send")
        with pytest.raises(LookupError):
            panel.run().wait(timeout=PATIENCE)
        assert not panel.busy and "no parent header" in panel.error
    assert len(panel.set(k=2).run().wait(timeout=PATIENCE).to_frame()) == 2
    assert panel.error == ""


def test_the_worker_outlives_an_observer_that_exits(panel):
    panel.observe(lambda change: change.new or sys.exit(), "busy")
    for k in 2, 3:
        panel.set(k=k).run()
        until(panel, "result", lambda k=k: panel.result is not None and len(panel.result.to_frame()) == k)
        panel.wait(timeout=PATIENCE)
    assert (panel.busy, panel.error) == (False, "")


def test_in_colab_the_cell_points_to_the_python_api_once(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", types.ModuleType("google.colab"))
    with pytest.warns(cn.CircuitWarning, match=r"Colab.*cn\.select") as caught:
        cn.Workbench(tab="compare")
    assert sum("Colab" in str(each.message) for each in caught) == 1
