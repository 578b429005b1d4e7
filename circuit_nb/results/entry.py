"""One method's part of a comparison or a sweep."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

DONE, FAILED, TIMED_OUT, REFUSED, LEFT_OUT = "done", "failed", "timed out", "refused", "left out"


def _no_numbers() -> np.ndarray:
    return np.empty(0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """One method on one network. Unless its `status` is "done" it has no seeds, and `note` says why.

    `method` is the label, and `algorithm` the name of the built-in method behind it, if there is one.
    `seconds` is the median of `timings`. The errors of the gap to the best, and of the share of it,
    are paired; `gaps()` on the result turns them into intervals.
    """

    network: str
    method: str
    algorithm: str = ""
    status: str = DONE
    note: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    seeds: list[Hashable] = field(default_factory=list, repr=False)
    gains: np.ndarray = field(default_factory=_no_numbers, repr=False)
    curve: np.ndarray = field(default_factory=_no_numbers, repr=False)
    curve_stderr: np.ndarray = field(default_factory=_no_numbers, repr=False)
    curve_gap_stderr: np.ndarray = field(default_factory=_no_numbers, repr=False)
    curve_share_stderr: np.ndarray = field(default_factory=_no_numbers, repr=False)
    gap_stderr: float = field(default=math.nan, repr=False)
    share_stderr: float = field(default=math.nan, repr=False)
    seconds: float = math.nan
    timings: np.ndarray = field(default_factory=_no_numbers, repr=False)
    evaluated: int | None = None

    @property
    def spread(self) -> float:
        return float(self.curve[-1]) if self.seeds else 0.0 if self.status == DONE else math.nan

    @property
    def stderr(self) -> float:
        return float(self.curve_stderr[-1]) if self.seeds else math.nan

    @property
    def seconds_min(self) -> float:
        return float(min(self.timings, default=math.nan))

    @property
    def seconds_max(self) -> float:
        return float(max(self.timings, default=math.nan))

    @property
    def repeats(self) -> int:
        return len(self.timings)
