"""How seeds fare if the assumptions behind them are wrong."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .base import NetworkInfo, some_of
from .studies import Tabular, short

HOLDS_FROM = 0.9


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StressTest(Tabular):
    """For each case, the seeds' `spread`, that of the `best` seeds for it, and their `share` of that.

    `assumed` is their spread under the original assumptions. For fair seeds the rivals are fair too, and
    `share` is of what fairness makes large, not of the spread.
    """

    network: NetworkInfo
    seeds: list[Hashable]
    assumed: float
    cases: list[str]
    spread: np.ndarray
    best: np.ndarray
    share: np.ndarray
    best_seeds: list[list[Hashable]]

    @property
    def holds(self) -> bool:
        """Whether the seeds do at least 90% as well as the best in every case."""
        return bool((self.share >= HOLDS_FROM).all())

    @property
    def always_chosen(self) -> list[Hashable]:
        """Those of the seeds that are among the best in every case, but for any that had to be."""
        chosen = set(self.seeds).intersection(*self.best_seeds) - set(self.parameters["include"])
        return [seed for seed in self.seeds if seed in chosen]

    @property
    def verdict(self) -> str:
        worst = int(self.share.argmin())
        share, case = f"{np.floor(1000 * self.share[worst] + 1e-9) / 10:g}%", self.cases[worst]
        as_well = f"{share} as well as the best plan for that case."
        if self.holds:
            holding = f"The plan holds: in every case it does at least {as_well}"
        else:
            holding = f"The plan does not hold: with {case}, it does only {as_well}"
        spreads = [float(f"{each:.3g}") for each in (*self.spread, self.assumed)]
        reach = f"What it reaches ranges from {min(spreads):,.12g} to {max(spreads):,.12g}."
        always = self.always_chosen
        if not always:
            return f"{holding} {reach} No seed is chosen in every case."
        free = len(self.seeds) - len(self.parameters["include"])
        count = f"{len(always):,} of the {free:,} that it was free to choose"
        return f"{holding} {reach} Chosen in every case ({count}): {some_of(always, 10)}."

    def to_frame(self) -> pd.DataFrame:
        """A row for each case."""
        return pd.DataFrame(
            {"case": self.cases, "spread": self.spread, "best": self.best, "share": self.share}
        )

    def _display(self) -> tuple[str, pd.DataFrame, list[str]]:
        headline = f"Stress test on {self.network.name!r}: spread {short(self.assumed)} as assumed"
        fair = "The rivals are fair too, and the share counts the worst-off group as fairness does."
        return headline, self.to_frame(), [self.verdict, *[fair] * bool(self.parameters["fairness"])]
