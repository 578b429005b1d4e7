"""The lessons' folded solutions solve their exercises, and nothing else does."""

import re
import runpy

import pytest

from tests.notebooks.store import FOLDER, NOTEBOOKS, execute, read

CLASSROOM = FOLDER / "classroom"
LESSONS = [path for path in NOTEBOOKS if path.parent == CLASSROOM]
EXERCISES = runpy.run_path(str(CLASSROOM / "exercises.py"))


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_every_solution_passes_its_check(path):
    lesson = read(path)
    exercises = tagged(lesson, "exercise")
    for exercise, solution in zip(exercises, tagged(lesson, "solution"), strict=True):
        assert solution.source.startswith("<details>")
        [code] = re.findall(r"```python\n(.*?)```", solution.source, re.DOTALL)
        exercise.source = exercise.source.replace("answer = ...", code)
    execute(lesson, CLASSROOM)
    assert [exercise.outputs[-1].text for exercise in exercises] == ["Correct.\n"] * 3


@pytest.mark.parametrize("answer", [-1, "Nobody", ["Nobody"], [[]], None])
def test_a_wrong_answer_of_any_kind_gets_the_hint(answer, capsys):
    for exercise, (_, hint) in EXERCISES["_EXERCISES"].items():
        EXERCISES["check"](exercise, answer)
        assert capsys.readouterr().out == f"Not yet. {hint}\n"
