"""What every method is given, and how it describes itself."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..choice.greedy import Picks, Plan
from ..diffusion import Diffusion
from ..errors import InputError, OptionError
from ..network import Network
from ..network.groups import Groups
from ..question import LIMITS, SELECTING, VALUES, hint_for, names

ORDERING = frozenset({"include", "exclude"})
PLANNING = frozenset(names((VALUES, *LIMITS)))


@dataclass(frozen=True)
class Request:
    """A selection to make, in indices, with every argument already checked."""

    net: Network
    plan: Plan
    lam: float | np.ndarray
    diffusion: Diffusion
    seed: int
    values: np.ndarray | None = None
    groups: Groups | None = None
    fairness: float = 0.0
    target: float | None = None

    def worth(self) -> np.ndarray:
        """A new array of what reaching each node is worth."""
        return np.ones(self.net.n_nodes) if self.values is None else self.values.copy()

    def planning_options(self) -> list[str]:
        """The names of those in use."""
        plan = self.plan
        in_use = {
            "values": self.values is not None,
            "costs": plan.costs is not None,
            "budget": plan.budget < math.inf,
            "include": len(plan.include) > 0,
            "exclude": len(plan.include) + len(plan.candidates) < self.net.n_nodes,
            "groups": self.fairness > 0,
            "fairness": self.fairness > 0,
        }
        return [name for name, used in in_use.items() if used]


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    pick: Callable[..., Picks]  # takes a Request, and the method's own options as keywords with defaults
    gain_kind: str
    honours: frozenset[str]
    checks: Mapping[str, Callable[[str, Any], Any]] = field(default_factory=dict)  # one for each option
    uses_lam: bool = False
    sees: frozenset[str] = frozenset()  # the diffusion's dials that bear on its choice
    needs_submodular: bool = False
    # Takes what `pick` takes, and guesses its seconds from counts of work: a clock would not repeat.
    forecast: Callable[..., float] | None = None
    # Calls that reach the kernels which `pick` needs only for some networks or options.
    also_runs: tuple[Callable[[Request], object], ...] = ()

    @cached_property
    def defaults(self) -> dict[str, Any]:
        parameters = inspect.signature(self.pick).parameters.values()
        return {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}

    def checked_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option of the method, with defaults filled in."""
        for name in given:
            if name not in self.checks:
                own = (
                    f"Its own options: {', '.join(self.checks)}."
                    if self.checks
                    else "It has none of its own."
                )
                hint = hint_for(
                    name,
                    [*self.checks, *names(SELECTING), "k", "lam", "method", "model", "rng"],
                )
                raise OptionError(f"Method {self.name!r} has no option {name!r}.{hint} {own}")
        return self.defaults | {name: self.checks[name](name, value) for name, value in given.items()}

    def overlooks(self, diffusion: Diffusion) -> list[str]:
        return [dial for dial in diffusion._turned if dial not in self.sees]

    def require_able(self, request: Request) -> None:
        if self.needs_submodular:
            request.diffusion._require_submodular(f"Method {self.name!r}")
        refused = [name for name in request.planning_options() if name not in self.honours]
        if refused:
            raise InputError(
                f"Method {self.name!r} cannot honour {' and '.join(refused)}. "
                + (
                    "Method 'circuit-refined' can."
                    if "fairness" in refused
                    else "The Circuit methods, 'celf' and 'opim' can."
                )
            )
        if isinstance(request.lam, np.ndarray) and not self.uses_lam:
            raise InputError(
                f"Method {self.name!r} cannot honour a lam for each node. The Circuit methods can."
            )


def top_ranked(plan: Plan, scores: np.ndarray) -> Picks:
    """The included nodes, then the candidates of highest score. Ties go to the lower index."""
    places, nodes = plan.k - len(plan.include), plan.candidates
    if 0 < places < len(nodes):
        nodes = nodes[scores[nodes] >= np.partition(scores[nodes], -places)[-places]]
    seeds = np.concatenate([plan.include, nodes[np.argsort(-scores[nodes], kind="stable")[:places]]])
    return Picks(seeds, scores[seeds].astype(float), np.arange(len(scores)))
