"""What fairness costs: the best seeds at each of its levels, and what they reach."""

from typing import Any

import pandas as pd

from .. import checks
from ..cascade import simulate
from ..errors import InputError
from ..methods import select
from ..network import Network
from ..results.base import label_column
from ..runtime.progress import task

LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)


def fairness_costs(net: Network, k: int | None, *, runs: int, rng: int, **asked: Any) -> pd.DataFrame:
    """A row for each level: the spread, it as a share of all, the worst-off group, and that one's share."""
    if asked.get("groups") is None:
        raise InputError("fairness needs groups: a group for each node, or the attribute that holds it.")
    scoring: dict[str, Any] = {name: asked.get(name) for name in ("model", "values", "groups")}
    runs, rows, groups = checks.whole_number("runs", runs), [], []
    with task("What fairness costs", len(LEVELS)) as progress:
        for level in LEVELS:
            pick = select(net, k, method="circuit-refined", fairness=level, rng=rng, **asked)
            estimate = simulate(net, pick.seeds, runs=runs, rng=rng, **scoring)
            reach = estimate.by_group
            rows.append((level, estimate.mean, estimate.mean / reach["size"].sum(), reach["share"].min()))
            groups.append(reach["share"].idxmin())
            progress.advance()
    frame = pd.DataFrame(rows, columns=["fairness", "spread", "overall", "least"])
    return frame.assign(group=label_column(groups))
