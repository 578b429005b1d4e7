"""From each format version to the next, on the file's plain JSON values.

A new field whose default is true of older results needs nothing here: it is left out, and takes it.
"""

from collections.abc import Callable
from typing import Any

from .codec import TAG

# Version 1 kept a method's label alone, but each of these options belonged to one method.
_OWNER_OF_OPTION = {
    "tol": "circuit",
    "worlds": "circuit-refined",
    "sweeps": "circuit-paper",
    "runs": "celf",
    "theta": "pmia",
    "epsilon": "opim",
    "p": "degree-discount",
}


def _from_version_1(result: dict[str, Any]) -> None:
    if result[TAG] not in ("Comparison", "LambdaSweep"):
        return
    parameters = result["parameters"]
    labels = parameters["methods"] if result[TAG] == "Comparison" else [None, *parameters["baselines"]]
    algorithms = {
        label: next((_OWNER_OF_OPTION[name] for name in options if name in _OWNER_OF_OPTION), "")
        for label, options in zip(labels, parameters["options"], strict=True)
    }
    for entry in [*result["entries"], *result.get("baselines", [])]:
        entry["algorithm"] = (
            parameters["method"] if "lam" in entry["options"] else algorithms[entry["method"]]
        )
        timed = not isinstance(entry["seconds"], dict)  # NaN is written as an object
        entry["timings"] = {TAG: "array", "items": [entry["seconds"]] * timed}


_STEPS: list[Callable[[dict[str, Any]], None]] = [_from_version_1]

VERSION = len(_STEPS) + 1


def migrate(result: dict[str, Any], version: int) -> None:
    """Bring the content of a file of `version` up to `VERSION`, in place."""
    for step in _STEPS[version - 1 :]:
        step(result)
