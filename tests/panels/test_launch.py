import os

import pytest

import circuit_nb as cn
from circuit_nb import launch


def test_copying_adds_what_is_missing_and_overwrites_nothing(tmp_path):
    source, target = tmp_path / "ours", tmp_path / "theirs"
    for name in "start.ipynb", "paper/one.ipynb", ".ipynb_checkpoints/old.ipynb":
        (source / name).parent.mkdir(exist_ok=True)
        (source / name).write_text("ours")
    target.mkdir()
    (target / "start.ipynb").write_text("my work")
    launch.copy_notebooks(source, target)
    copied = {file.relative_to(target).as_posix(): file.read_text() for file in target.rglob("*.ipynb")}
    assert copied == {"start.ipynb": "my work", "paper/one.ipynb": "ours"}


def test_lab_serves_the_working_folder_and_passes_arguments_on(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = launch.lab_arguments(["--port", "9999"])
    assert arguments[:3] == ["--port", "9999", f"--ServerApp.root_dir={tmp_path.resolve()}"]
    assert (tmp_path / launch.FOLDER).is_dir()


@pytest.mark.parametrize("user, count", [(0, 1), (1000, 0)])
def test_only_root_is_given_allow_root(tmp_path, monkeypatch, user, count):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert launch.lab_arguments([f"--notebook-dir={tmp_path}"]).count("--allow-root") == count


def test_the_users_own_folder_and_first_page_win(tmp_path):
    arguments = launch.lab_arguments(["--notebook-dir", str(tmp_path), "--LabApp.default_url=/lab"])
    assert (tmp_path / launch.FOLDER).is_dir()
    assert not any("root_dir" in each or launch.START in each for each in arguments)


def test_a_folder_that_cannot_take_the_notebooks_is_named(tmp_path):
    (tmp_path / launch.FOLDER).write_text("a file is in the way")
    with pytest.raises(cn.CircuitError, match="--notebook-dir"):
        launch.lab_arguments([f"--notebook-dir={tmp_path}"])
