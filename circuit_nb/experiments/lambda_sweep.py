"""`sweep_lambda`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from .. import checks
from ..cascade.made_for import minding_selections
from ..cascade.simulation import DEFAULT_RUNS
from ..diffusion import Model
from ..diffusion.draws import Stream
from ..errors import InputError
from ..methods import METHODS
from ..methods.planning import make_request
from ..model import DEFAULT_LAM, checked_lam
from ..network import Network
from ..results import LambdaSweep, describe
from .contenders import line_up
from .entries import Rules, run_entries
from .pairing import Scored, paired_with_best_lam

DEFAULT_LAMS = tuple(round(0.05 * step, 2) for step in range(1, 21))
DEFAULT_BASELINES: tuple[str, ...] = ("degree", "degree-discount", "pagerank", "pmia", "celf")


def _checked_lams(net: Network, lams: Iterable[float] | None) -> list[float]:
    if lams is None:
        return list(DEFAULT_LAMS)
    if isinstance(lams, str) or not isinstance(lams, Iterable) or not (listed := list(lams)):
        raise InputError(f"lams must be a list of one or more numbers, not {lams!r}.")
    return sorted({float(checked_lam(net, checks.positive_number("Each of lams", lam))) for lam in listed})


@minding_selections("baselines")
def sweep_lambda(
    net: Network,
    k: int | None = None,
    *,
    lams: Iterable[float] | None = None,
    method: str = "circuit",
    baselines: Any = None,
    model: Model = "ic",
    runs: int = DEFAULT_RUNS,
    rng: checks.Rng = 0,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    executor: Any = None,
) -> LambdaSweep:
    """Run a Circuit `method` at each λ, from 0.05 to 1 by default, and simulate the spread of its seeds.

    `baselines` takes what `compare`'s `methods` does. By default it is the paper's, less any that would
    take over a minute. Effectiveness is relative to CELF if that ran, else to the best baseline, else
    to the best λ. `gaps()` gives each λ's paired gap to the best. The other arguments are those of
    `compare`.
    """
    request = make_request(net, k, lam=DEFAULT_LAM, model=model, rng=rng)
    rules = Rules.checked(runs, None, Stream.SWEEP)
    lams = _checked_lams(net, lams)
    checks.one_of("method", method, [name for name, each in METHODS.items() if each.uses_lam])
    own, others = None, options
    if isinstance(options, Mapping) and method in options:
        own, others = (
            {method: options[method]},
            {name: each for name, each in options.items() if name != method},
        )
    [swept], rivals = line_up([method], (), own), line_up(baselines, DEFAULT_BASELINES, others)
    parameters = {
        "k": request.plan.k,
        "lams": lams,
        "method": method,
        "baselines": [rival.label for rival in rivals],
        "options": [contender.options for contender in (swept, *rivals)],
        "model": request.diffusion._recorded(),
        "runs": rules.runs,
        "rng": request.seed,
    }

    def assemble(scored: list[Scored]) -> LambdaSweep:
        return LambdaSweep(
            parameters=parameters,
            network=describe(net),
            entries=paired_with_best_lam([each for each in scored if "lam" in each.entry.options]),
            baselines=[entry for entry, _ in scored if "lam" not in entry.options],
            paired=True,
        )

    contenders = [*(replace(swept, lam=lam) for lam in lams), *rivals]
    return run_entries(
        "Sweeping λ", [(request, net.name, each) for each in contenders], rules, executor, assemble
    )
