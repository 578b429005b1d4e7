"""What a comparison comes to, in words and as a table."""

import numpy as np
import pandas as pd

from ..methods import METHODS
from ..plots.text import percent
from ..results import Comparison, Entry
from . import budget, wording
from .state.settings import Values

_GAPS = ["gap", "gap_low", "gap_high"]


def leader(result: Comparison, network: str) -> Entry | None:
    """The entry with the highest spread on that network; of equals, the first."""
    finished = [entry for entry in result.entries if entry.network == network and entry.seeds]
    return max(finished, key=lambda entry: entry.spread, default=None)


def headline(result: Comparison, settings: Values) -> tuple[str, ...]:
    """Who leads, what that cost, and how far behind the next is. A lead within the noise is shared."""
    best = leader(result, result.networks[0].name)
    if best is None:
        return ("No method finished" if result.summary()["spread"].isna().all() else "No seeds were chosen",)
    done = result.summary().dropna(subset="spread").sort_values("spread", ascending=False, kind="stable")
    labels = done["method"].map(lambda name: METHODS[name].label)
    ahead, behind = labels[done["near_best"]].tolist(), done[~done["near_best"]]
    reach = wording.spread(best.spread, best.stderr, settings)
    first, remarks = f"{METHODS[best.method].label} reaches {reach}", []
    if len(ahead) > 1:
        first = f"{len(ahead)} methods share the lead, and reach {reach}"
        remarks.append(f"These runs cannot tell {wording.listed(ahead)} apart.")
    if len(behind):
        gap, low, high = (percent(part / best.spread) for part in behind[_GAPS].iloc[0])
        remarks.append(f"Next is {labels[behind.index[0]]}, {gap} behind (95% interval {low} to {high}).")
    return first, budget.spending(best.seeds, settings), " ".join(remarks)


def table(result: Comparison, settings: Values, *, timings: bool = False) -> pd.DataFrame:
    """The summary with methods under their names on screen, and without columns that say nothing.

    It has either the gaps to the best or the range of the `timings`.
    """
    rows = result.summary().drop(columns=["near_best", *_GAPS * timings])
    rows["method"] = rows["method"].map(lambda name: METHODS[name].label)
    if timings:
        at = rows.columns.get_loc("seconds") + 1
        rows.insert(at, "seconds_min", [entry.seconds_min for entry in result.entries])
        rows.insert(at + 1, "seconds_max", [entry.seconds_max for entry in result.entries])
        rows.insert(at + 2, "repeats", [len(entry.timings) for entry in result.entries])
    if settings["budget"] is not None and not settings.get("networks"):
        bought = [entry.seeds for entry in result.entries]
        rows.insert(2, "seeds", [len(seeds) or np.nan for seeds in bought])
        rows.insert(3, "spent", [budget.spent(seeds, settings) if seeds else np.nan for seeds in bought])
    idle = [name for name in ("network",) if rows[name].nunique() == 1]
    if rows["spread"].notna().all():
        idle += ["status", *([] if rows["note"].astype(bool).any() else ["note"])]
    return rows.drop(columns=idle)
