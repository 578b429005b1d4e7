"""Results about one list of seeds."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from .base import Z_95, NetworkInfo, Result, label_column, runs_of, some_of
from .codec import Later, at_hand


def curve_frame(seeds: list[Hashable], spread: np.ndarray, stderr: np.ndarray) -> pd.DataFrame:
    """A row for each prefix of the seeds. `low` and `high` are the ends of the 95% confidence interval."""
    return pd.DataFrame(
        {
            "k": np.arange(1, len(seeds) + 1),
            "seed": label_column(seeds),
            "spread": spread,
            "stderr": stderr,
            "low": spread - Z_95 * stderr,
            "high": spread + Z_95 * stderr,
        }
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Selection(Result):
    """Seeds in the order of choice.

    `gains` are the method's own measure, which `gain_kind` names; `cn.simulate` gives the spread.
    `evaluated` counts the distinct nodes whose gain was computed. `seconds` leaves out compilation.
    With a target, `confirmed` is the spread in the worlds that checked it.
    """

    network: NetworkInfo
    method: str
    options: dict[str, Any]
    seeds: list[Hashable]
    gains: np.ndarray
    gain_kind: str
    seconds: float
    evaluated: int
    confirmed: float | None = None

    def to_frame(self) -> pd.DataFrame:
        """A row for each seed: k, seed, gain, and under a budget its cost."""
        frame = pd.DataFrame(
            {"k": np.arange(1, len(self.seeds) + 1), "seed": label_column(self.seeds), "gain": self.gains}
        )
        if (costs := self.parameters["costs"]) is not None:
            frame["cost"] = [costs.iloc[costs.index.get_loc(seed)] for seed in self.seeds]
        return frame

    def __repr__(self) -> str:
        seeds = f"k = {len(self.seeds)}: {some_of(self.seeds)}"
        return f"<Selection by {self.method} on {self.network.name!r}, {seeds}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Estimate(Result):
    """Simulated spread. `curve[i]` is that of i + 1 seeds; `activation`, each node's probability."""

    network: NetworkInfo
    seeds: list[Hashable]
    curve: np.ndarray
    curve_stderr: np.ndarray
    activation: pd.Series
    _by_step: Later | np.ndarray | None = None
    _by_group: dict[str, Any] | None = None

    @property
    def by_group(self) -> pd.DataFrame:
        """Each group's `size`, how much of it is `reached`, and that as a `share` with its `stderr`."""
        if self._by_group is None:
            raise InputError("This estimate has no groups. Pass groups= to cn.simulate.")
        columns = dict(self._by_group)
        index = pd.Index(label_column(columns.pop("group")), name="group", tupleize_cols=False)
        return pd.DataFrame(columns, index=index)

    @property
    def by_step(self) -> pd.Series:
        """The mean spread by each step, from the same cascades. They are timed when this is first read."""
        if self._by_step is None:
            raise InputError("This estimate was saved without its steps. Simulate its seeds again.")
        return pd.Series(at_hand(self._by_step), name="spread", copy=True).rename_axis("step")

    @property
    def mean(self) -> float:
        return float(self.curve[-1]) if self.seeds else 0.0

    @property
    def stderr(self) -> float:
        return float(self.curve_stderr[-1]) if self.seeds else 0.0

    def to_frame(self) -> pd.DataFrame:
        """A row for each prefix of the seeds, with the 95% confidence interval of its spread."""
        return curve_frame(self.seeds, self.curve, self.curve_stderr)

    def __repr__(self) -> str:
        runs = runs_of(self.parameters)
        spread = f"spread {self.mean:,.2f} ± {self.stderr:,.2f} (standard error)"
        return f"<Estimate on {self.network.name!r}, k = {len(self.seeds)}: {spread}, {runs}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Certificate(Result):
    """With the stated confidence, the seeds reach at least `lower`, and no others over `upper`."""

    network: NetworkInfo
    seeds: list[Hashable]
    lower: float
    upper: float

    @property
    def ratio(self) -> float:
        return self.lower / self.upper

    def to_frame(self) -> pd.DataFrame:
        row = {"k": len(self.seeds), "ratio": self.ratio, "lower": self.lower, "upper": self.upper}
        return pd.DataFrame([row | {"confidence": self.parameters["confidence"]}])

    def __repr__(self) -> str:
        share = f"at least {np.floor(self.ratio * 1000) / 10:g}% of the best spread"
        confidence = f"{100 * self.parameters['confidence']:.10g}% confidence"
        return f"<Certificate on {self.network.name!r}, k = {len(self.seeds)}: {share}, with {confidence}>"
