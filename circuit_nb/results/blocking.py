"""The result of `block`."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .base import Z_95, NetworkInfo, Result, label_column, runs_of, some_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Blocking(Result):
    """Nodes to block, in order, and what that prevents in cascades that had no part in choosing them.

    `curve[j]` is the spread with the first j blocked, from none to all. `prevented_stderr[j]` is the standard
    error of `curve[0] - curve[j]`, from differences within the same cascades. `sources` is None for one
    node at random. `seconds` is the time to choose, without compiling and scoring.
    """

    network: NetworkInfo
    method: str
    options: dict[str, Any]
    sources: list[Hashable] | None
    blocked: list[Hashable]
    curve: np.ndarray
    curve_stderr: np.ndarray
    prevented_stderr: np.ndarray
    risk_before: pd.Series
    risk_after: pd.Series
    seconds: float

    @property
    def before(self) -> float:
        """The spread with nobody blocked. It counts the sources."""
        return float(self.curve[0])

    @property
    def after(self) -> float:
        return float(self.curve[-1])

    @property
    def prevented(self) -> float:
        return self.before - self.after

    @property
    def risk(self) -> pd.DataFrame:
        """Each node's chance of being reached, `before` and `after`."""
        chances = {"before": self.risk_before.to_numpy(), "after": self.risk_after.to_numpy()}
        return pd.DataFrame(chances, index=self.risk_before.index)

    def to_frame(self) -> pd.DataFrame:
        """A row for each blocked node: its gain, and the spread and prevention up to it."""
        prevented, margin = self.before - self.curve[1:], Z_95 * self.prevented_stderr[1:]
        frame = pd.DataFrame(
            {
                "k": np.arange(1, len(self.blocked) + 1),
                "node": label_column(self.blocked),
                "gain": self.curve[:-1] - self.curve[1:],
                "spread": self.curve[1:],
                "stderr": self.curve_stderr[1:],
                "prevented": prevented,
                "prevented_low": prevented - margin,
                "prevented_high": prevented + margin,
            }
        )
        if (costs := self.parameters["costs"]) is not None:
            frame["cost"] = [costs.iloc[costs.index.get_loc(node)] for node in self.blocked]
        return frame

    def __repr__(self) -> str:
        blocks = f"k = {len(self.blocked)}: {some_of(self.blocked) or 'nobody'}"
        origin = " from a random source" if self.sources is None else ""
        spread = f"spread{origin} {self.before:,.2f} before, {self.after:,.2f} after"
        runs = runs_of(self.parameters)
        return f"<Blocking by {self.method} on {self.network.name!r}, {blocks}; {spread}, {runs}>"
