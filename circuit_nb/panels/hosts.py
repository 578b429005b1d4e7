"""What a cell says about the place where its panel runs."""

import os
import sys

from IPython import get_ipython
from IPython.display import display

from ..errors import warn

_USE_PYTHON = "The Python API works here: see cn.select, cn.compare and cn.plots."
# The style sheet hides this beside a panel. After a restart there is neither panel nor style sheet.
_RUN_AGAIN = (
    '<p class="cn-run-again">If no panel appears here, run this cell again: it needs a live kernel.</p>'
)


def warn_of_unfit_host() -> None:
    if "google.colab" in sys.modules:
        warn(
            "The panels are unlikely to work in Google Colab, which shows no widget update from a thread. "
            + _USE_PYTHON
        )
    elif _in_kernel() and sys.modules["ipykernel"].__version__.startswith("7.0."):
        warn(
            "The panels cannot show results under ipykernel 7.0. "
            f"Run `%pip install --upgrade ipykernel`, and restart the kernel. {_USE_PYTHON}"
        )


def leave_note_for_restart() -> None:
    """Add an output that outlives the kernel. Voilà has no cells to run, and a reload starts it anew."""
    if _in_kernel() and not os.environ.get("SERVER_SOFTWARE", "").startswith("voila"):
        display({"text/html": _RUN_AGAIN}, raw=True)


def _in_kernel() -> bool:
    return "ipykernel" in sys.modules and getattr(get_ipython(), "kernel", None) is not None
