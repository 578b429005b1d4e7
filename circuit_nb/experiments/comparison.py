"""`compare`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .. import checks
from ..cascade.made_for import minding_selections
from ..cascade.simulation import DEFAULT_RUNS
from ..diffusion import Model
from ..diffusion.draws import Stream
from ..errors import InputError
from ..methods.planning import make_request, parameters_of
from ..model import DEFAULT_LAM, Lam
from ..network import Network, require_network
from ..question import COMPARING, asking
from ..results import Comparison, describe
from .contenders import distinct, line_up
from .entries import Rules, run_entries
from .pairing import Scored, paired_by_network

# CELF comes last, so that the quick results are there to look at while it runs.
DEFAULT_METHODS: tuple[str, ...] = (
    "circuit",
    "circuit-refined",
    "circuit-paper",
    "opim",
    "pmia",
    "pagerank",
    "degree-discount",
    "degree",
    "celf",
)


def _by_name(nets: Any) -> dict[str, Network]:
    if isinstance(nets, Mapping):
        pairs = list(nets.items())
    else:
        pairs = [
            (require_network(net).name, net) for net in (nets if isinstance(nets, list | tuple) else [nets])
        ]
    if not pairs:
        raise InputError("There is no network to compare on.")
    named: dict[str, Network] = {}
    for name, net in pairs:
        named[distinct(str(name), named)] = require_network(net)
    return named


@minding_selections("methods")
@asking(COMPARING)
def compare(
    net: Network | Iterable[Network] | Mapping[str, Network],
    k: int | None = None,
    *,
    methods: Any = None,
    lam: Lam = DEFAULT_LAM,
    model: Model = "ic",
    runs: int = DEFAULT_RUNS,
    rng: checks.Rng = 0,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    time_limit: float | None = None,
    executor: Any = None,
    **asked: Any,
) -> Comparison:
    """Choose `k` seeds by each method, on one network or a list or dict of them, and simulate their spread.

    `methods` lists names, functions `f(net, k)` that return seeds, selections and plain lists of seeds;
    a dict gives them labels. By default it is the paper's methods, "circuit-refined" and "opim", less
    any that would take over a minute. `options` holds the methods' own, as in
    `{"celf": {"runs": 1000}, "pmia": {"theta": "best"}}`, where "best" tries the paper's seven values.

    All seeds are scored in the same `runs` worlds, which neither a method nor `simulate` sees, so
    `summary()` and `gaps()` give each method's paired gap to the best. A built-in method that takes
    under 0.1 s is timed five times: see `timings()`. A method that fails or passes `time_limit`
    seconds is reported, and the others' results stand. `executor` is a `concurrent.futures` executor
    or a Dask client. The other arguments are those of `select`, but for `target`.
    """
    nets, seed = _by_name(net), checks.random_seed(rng)
    rules = Rules.checked(runs, time_limit, Stream.COMPARISON)
    contenders = line_up(methods, DEFAULT_METHODS, options)
    if not contenders:
        raise InputError("methods is empty. Leave it out to run the default ones.")
    # Every network reads the options, and an iterator could be read only once.
    planning: dict[str, Any] = {
        name: list(value) if isinstance(value, Iterator) else value for name, value in asked.items()
    }
    requests = {
        name: make_request(each, k, lam=lam, model=model, rng=seed, **planning) for name, each in nets.items()
    }
    parameters = {
        "methods": [contender.label for contender in contenders],
        "options": [contender.options for contender in contenders],
        "model": next(iter(requests.values())).diffusion._recorded(),
        "runs": rules.runs,
        "rng": seed,
        "time_limit": rules.time_limit,
        "selections": [parameters_of(request) for request in requests.values()],
    }

    def assemble(scored: list[Scored]) -> Comparison:
        networks = [describe(each, name) for name, each in nets.items()]
        return Comparison(
            parameters=parameters, networks=networks, entries=paired_by_network(scored), paired=True
        )

    trials = [(request, name, contender) for name, request in requests.items() for contender in contenders]
    return run_entries("Comparing", trials, rules, executor, assemble)
