import os
import subprocess
import sys
import time
from contextlib import suppress

import nbformat
import psutil
import pytest
from nbformat.sign import NotebookNotary

import circuit_nb as cn
from circuit_nb import cli
from circuit_nb.hosting import launch, warmup


@pytest.fixture(autouse=True)
def own_signatures(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))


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


def test_our_notebooks_are_signed_and_one_that_was_changed_is_not(tmp_path):
    changed = tmp_path / launch.FOLDER / "campaign.ipynb"
    changed.parent.mkdir()
    nbformat.write(nbformat.v4.new_notebook(), changed)
    launch.lab_arguments([f"--notebook-dir={tmp_path}"])
    copies, notary = list(tmp_path.rglob("*.ipynb")), NotebookNotary()
    unsigned = [path for path in copies if not notary.check_signature(nbformat.read(path, as_version=4))]
    assert len(copies) > 5 and unsigned == [changed]


def test_lab_starts_where_nothing_can_be_signed(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "file" / "data"))
    launch.lab_arguments([f"--notebook-dir={tmp_path}"])
    assert "could not be signed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("given", "seconds"), [([], 600), (["--MappingKernelManager.cull_idle_timeout=0"], 0)]
)
def test_the_app_ends_idle_kernels_unless_told_otherwise(monkeypatch, given, seconds):
    from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
    from voila.app import Voila

    voila = Voila()
    monkeypatch.setenv("JUPYTER_PATH", "")
    monkeypatch.setattr(Voila, "launch_instance", voila.parse_command_line)
    launch.app(given, allow_paths=False)
    kernels = MappingKernelManager(config=voila.config)
    assert (kernels.cull_idle_timeout, kernels.cull_connected) == (seconds, False)


@pytest.mark.parametrize("command", ["lab", "app"])
def test_a_server_compiles_beside_itself_for_as_long_as_it_runs(monkeypatch, command):
    def compilers():
        living = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
        return sum(warmup.__name__ in child.cmdline() for child in living)

    monkeypatch.setattr(launch, command, lambda *_, **__: compilers())
    assert (cli.main([command]), compilers()) == (1, 0)


def test_compiling_ends_with_a_server_that_is_killed(tmp_path):
    server = """
import os
from circuit_nb.hosting.warmup import compiling_in_background
with compiling_in_background() as process:
    print(process.pid, flush=True)
    os._exit(0)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    pid = int(subprocess.check_output([sys.executable, "-c", server], env=environment))
    with suppress(psutil.NoSuchProcess):
        compiler = psutil.Process(pid)
        while compiler.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.05)
    assert not list(tmp_path.rglob("*.nbc"))
