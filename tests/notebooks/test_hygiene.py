"""What is stored in the notebooks, and what the nbval set-up makes of it."""

import ast
import copy
import re

import nbformat
import pytest
from nbval.plugin import get_sanitize_patterns

from tests.notebooks.plugin import PLOTLY, SANITIZER, why_it_cannot_run
from tests.notebooks.store import FOLDER, NOTEBOOKS, outputs_of, read, strip

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in read(path).cells if cell.cell_type == kind]


def links(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    return {(path.parent / target).resolve() for target in re.findall(r"\]\(([^):]+)\)", text)}


@each_notebook
def test_it_is_small_and_was_stored_by_the_script(path):
    notebook = read(path)
    nbformat.validate(notebook)
    stripped = copy.deepcopy(notebook)
    strip(stripped)
    assert notebook == stripped
    assert path.stat().st_size < 1_000_000


@each_notebook
def test_it_ran_once_from_top_to_bottom(path):
    counts = [cell.execution_count for cell in cells(path, "code")]
    assert counts == list(range(1, len(counts) + 1))  # nbval compares nothing in a cell that never ran


@each_notebook
def test_its_figures_show_without_javascript(path):
    assert not any(PLOTLY in output.get("data", {}) for output in outputs_of(read(path)))
    for cell in cells(path, "code"):
        if "cn.plots." in cell.source:
            assert any("image/png" in output.get("data", {}) for output in cell.outputs)


@each_notebook
def test_its_outputs_name_no_path(path):
    for output in outputs_of(read(path)):
        text = output.get("text") or output.data.get("text/plain", "")
        assert not re.search(r"(?<![\w/])/\w+/|\b[A-Z]:\\", text)


@each_notebook
def test_it_uses_only_the_public_api(path):
    for node in ast.walk(ast.parse("\n".join(cell.source for cell in cells(path, "code")))):
        assert not (isinstance(node, ast.Attribute) and node.attr.startswith("_"))
        assert not (isinstance(node, ast.ImportFrom) and node.module.startswith("circuit_nb"))


@each_notebook
def test_its_links_lead_to_notebooks(path):
    assert links(path) <= {notebook.resolve() for notebook in NOTEBOOKS}


@pytest.mark.parametrize("path", sorted((FOLDER / "paper").glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_paper_notebook_opens_with_its_findings_and_folds_long_code(path):
    assert read(path).cells[0].source.split("\n\n")[1] == "## Findings"
    for cell in cells(path, "code"):
        assert len(cell.source.splitlines()) <= 12 or cell.metadata["jupyter"]["source_hidden"]


def test_the_start_notebook_opens_the_workbench_and_links_to_all_the_others():
    start = FOLDER / "start.ipynb"
    assert "cn.Workbench()" in cells(start, "code")[0].source
    assert links(start) == {path.resolve() for path in NOTEBOOKS if path != start}


def test_a_notebook_is_skipped_only_for_networks_that_are_missing(monkeypatch, tmp_path):
    monkeypatch.setenv("CIRCUIT_NB_DATA", str(tmp_path))
    monkeypatch.setenv("CIRCUIT_NB_CACHE", str(tmp_path))
    papers = sorted((FOLDER / "paper").glob("*.ipynb"))
    reasons = {path.stem: reason for path in papers if (reason := why_it_cannot_run(read(path)))}
    assert list(reasons) == ["2-comparison", "3-damping", "4-bound"]
    assert all("needs wiki-vote and ca-hepph" in reason for reason in reasons.values())


def sanitized(text):
    for pattern, replacement in get_sanitize_patterns(SANITIZER.read_text()):
        text = re.sub(pattern, replacement, text)
    return text


def test_timings_are_masked_and_results_are_not():
    assert sanitized("0.990  1,578×  0.018") == sanitized("0.990      5×  0.018")
    assert sanitized("0.990  1,578×  0.018") != sanitized("0.991  1,578×  0.018")
