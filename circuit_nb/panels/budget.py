"""What seeds cost, and how the panels say it."""

from collections.abc import Hashable, Sequence

from ..network.lookup import numbers_of, seed_indices
from .state.settings import Values
from .wording import count


def spent(seeds: Sequence[Hashable], settings: Values) -> float:
    net = settings["network"]
    return float(numbers_of(net, settings["costs"], "costs", allow_zero=True)[seed_indices(net, seeds)].sum())


def spending(seeds: Sequence[Hashable], settings: Values) -> str:
    """A sentence on what `seeds` take of the budget; empty without one."""
    budget = settings["budget"]
    if budget is None or settings["costs"] is None:
        return ""
    cost = spent(seeds, settings)
    capped = len(seeds) == settings["most_seeds"] and cost < budget
    limit = f" K = {len(seeds)} allows no more." if capped else ""
    return f"Spent {cost:,.10g} of the budget of {budget:,.10g} on {count(len(seeds), 'seed')}.{limit}"
