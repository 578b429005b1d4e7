import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import circuit_nb as cn

ROOT = Path(__file__).parents[2]


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    for module, prefix in ((cn, "cn."), (cn.plots, "cn.plots.")):
        for name in module.__all__:
            assert getattr(module, name).__doc__
            assert prefix + name in manual


def test_docstring_examples():
    names = [
        module.name
        for module in pkgutil.walk_packages(cn.__path__, "circuit_nb.")
        if "__main__" not in module.name
    ]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.failed for outcome in outcomes) == 0 < sum(outcome.attempted for outcome in outcomes)


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/planning.md", "docs/results.md"])
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks), names)
    assert names["pick"].seeds


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
