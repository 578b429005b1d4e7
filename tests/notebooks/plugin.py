"""How nbval runs the notebooks. pyproject.toml loads this, so notebooks/ holds only what users get."""

import os
from pathlib import Path

import pytest
from nbval.plugin import IPyNbFile

import circuit_nb as cn

SANITIZER = Path(__file__).with_name("sanitize.cfg")
PLOTLY = "application/vnd.plotly.v1+json"


def quiet_offline_kernels():
    """Set the environment that kernels inherit."""
    os.environ |= {
        "CIRCUIT_NB_OFFLINE": "1",
        "CIRCUIT_NB_PROGRESS": "0",
        "PLOTLY_RENDERER": "plotly_mimetype",
    }
    for name in ("CIRCUIT_NB_DATA", "CIRCUIT_NB_CACHE"):
        if os.environ.get(name):  # a kernel starts in its notebook's folder
            os.environ[name] = str(Path(os.environ[name]).expanduser().resolve())


def why_it_cannot_run(notebook):
    """A reason, if a network that the notebook's metadata lists is not at hand."""
    needed = notebook.metadata.get("circuit_nb", {}).get("networks", [])
    missing = [name for name in needed if not cn.datasets().loc[name, "available"]]
    if not missing:
        return None
    return (
        f"needs {' and '.join(missing)}, and tests download nothing: call cn.load on each once, "
        "or name a folder of copies in CIRCUIT_NB_DATA"
    )


def pytest_configure(config):
    quiet_offline_kernels()
    config.option.nbval_sanitize_with = str(SANITIZER)


def pytest_collectstart(collector):
    if isinstance(collector, IPyNbFile):
        # A figure is stored as a picture. A table's HTML varies with pandas, and its text has the numbers.
        collector.skip_compare += (PLOTLY, "text/html")


def pytest_collection_modifyitems(items):
    for file in {item.parent for item in items if isinstance(item.parent, IPyNbFile)}:
        if reason := why_it_cannot_run(file.nb):
            file.add_marker(pytest.mark.skip(reason=reason))
