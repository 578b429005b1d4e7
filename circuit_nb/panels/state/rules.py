"""The default of each setting, and the check of a new value."""

import copy
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from ... import checks
from ...blocking.choice import METHODS as BLOCKING_METHODS
from ...cascade.simulation import DEFAULT_RUNS
from ...diffusion import as_diffusion, checked_diffusion
from ...errors import InputError, OptionError, did_you_mean
from ...experiments import DEFAULT_BASELINES, DEFAULT_METHODS
from ...methods import METHODS
from ...model.equations import DEFAULT_LAM, checked_lam
from ...network import Network
from ...network.build import check_model
from ...network.groups import checked_groups
from ...network.lookup import flagged, labels_of, numbers_of, seed_indices
from ...question import BLOCKING, COMPARING, SELECTING, names
from ...readers.catalogue import CATALOGUE
from .sources import LOAD_OPTIONS, kept

VIEWS = ("influence", "simulation", "circuit", "cascade")
PLANNING: tuple[str, ...] = names(COMPARING)
# Blocking keeps its settings under this prefix: a seed's cost is not a block's.
BLOCK: str = "block_"
_OPTIONS = {option.name: option for option in SELECTING} | {BLOCK + each.name: each for each in BLOCKING}
PER_NODE = ("lam", "sources", *(name for name, option in _OPTIONS.items() if option.kind != "number"))
# Unticked at first, since on a large network they would keep a newcomer waiting for minutes.
_SLOW = ("celf", "circuit-paper")

DEFAULTS: dict[str, Any] = {
    "lam": DEFAULT_LAM,
    "model": "ic",
    "runs": DEFAULT_RUNS,
    "rng": 0,
    **{name: option.default for name, option in _OPTIONS.items()},
    "goal": "number",
    "sources": None,
    BLOCK + "method": "circuit-refined",
    BLOCK + "capped": False,
    "capped": False,  # whether K limits the seeds that a budget buys
    "method": "circuit-refined",
    "view": "influence",
    "whole": True,
    "webgl": True,  # until a page says that it has none
    "combine": "sequential",
    "cascade": 0,
    "step": None,
    "methods": [name for name in DEFAULT_METHODS if name not in _SLOW],
    "options": {},
    "time_limit": None,
    "networks": [],
    "lams": None,
    "baselines": [name for name in DEFAULT_BASELINES if name not in _SLOW],
    "top": 100,
}


# Where the seeds came from, as the screen says it. A result's seeds have words of their own.
BEST_CONNECTED = "the best connected nodes"
PICKED: str = "the seeds that you picked"


def default_k(net: Network, name: str = "k") -> int:
    """The paper's 50, or on a network where that would be much of it, a handful."""
    most = net.n_nodes if name == "k" else max(1, net.n_nodes // 4)  # sources cannot be blocked
    return 50 if net.n_nodes >= 500 else min(5, most)


def default_seeds(net: Network) -> list[Hashable]:
    """The two best connected nodes: enough to show seeds sharing a network, and found without a kernel."""
    return labels_of(net, np.argsort(-net._outgoing.degree(), kind="stable")[:2])


def refuse_unknown(given: Iterable[str], known: Collection[str], owner: str) -> None:
    for name in given:
        if name not in known:
            hint = did_you_mean(name, known) or f" It has: {', '.join(known)}."
            raise OptionError(f"{owner} has no setting {name!r}.{hint}")


def checked(name: str, value: Any, net: Network) -> Any:
    """`value` in the plain form in which it is kept."""
    word = name.removeprefix(BLOCK)
    if word == "k" and value is None:
        return default_k(net, name)
    if value is None and DEFAULTS.get(name, "") is None:
        return None
    if check := _CHECKS.get(name, _CHECKS.get(word)):
        return check(word, value)
    if name == "model":
        checked_diffusion(net, value)
        return as_diffusion(value)._recorded()
    if name == "sources":
        return labels_of(net, flagged(net, value, name)) or None
    if name == "seeds":
        return labels_of(net, seed_indices(net, value))
    if name in PER_NODE:
        return _per_node(name, value, net)
    if name == "probabilities" and value is not None:
        return check_model(value)
    assert name == "source" or name in LOAD_OPTIONS  # `load` checks these, and the panel shows what it says
    return kept(value)


def _per_node(name: str, value: Any, net: Network) -> Any:
    if name == "lam":
        lam = checked_lam(net, value)
        if isinstance(lam, float):
            return lam
    elif _OPTIONS[name].kind == "numbers":
        numbers_of(net, value, _OPTIONS[name].name, allow_zero=True)
    elif _OPTIONS[name].kind == "groups":
        checked_groups(net, value)
    else:
        nodes = labels_of(net, flagged(net, value, _OPTIONS[name].name))
        return value if isinstance(value, str) else nodes or None
    return dict(value) if isinstance(value, Mapping) else copy.copy(value)


def _several(name: str, value: Any, check: Callable[[str, Any], Any]) -> list[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list. For one, write [{value!r}].")
    return list(dict.fromkeys(check(f"Each of {name}", each) for each in value))


def _options(name: str, value: Any) -> dict[str, dict[str, Any]]:
    if not isinstance(value, Mapping) or not all(isinstance(each, Mapping) for each in value.values()):
        raise InputError(f"{name} must map a method to its options, like {{'celf': {{'runs': 1000}}}}.")
    return {checks.one_of("A method", method, METHODS): dict(each) for method, each in value.items()}


_method = partial(checks.one_of, choices=METHODS)
_from_zero = partial(checks.whole_number, least=0)
_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "k": checks.whole_number,
    "runs": partial(checks.whole_number, least=2),
    "rng": _from_zero,
    "budget": checks.positive_number,
    "target": checks.positive_number,
    "fairness": checks.probability,
    "goal": partial(checks.one_of, choices=("number", "budget", "target")),
    BLOCK + "method": partial(checks.one_of, choices=BLOCKING_METHODS),
    **dict.fromkeys(("capped", "whole", "webgl"), lambda _, value: bool(value)),
    "method": _method,
    "view": partial(checks.one_of, choices=VIEWS),
    "combine": partial(checks.one_of, choices=("sequential", "symmetric")),
    "cascade": _from_zero,
    "step": _from_zero,
    "methods": partial(_several, check=_method),
    "options": _options,
    "time_limit": checks.positive_number,
    "networks": partial(_several, check=partial(checks.one_of, choices=CATALOGUE)),
    "lams": partial(_several, check=checks.positive_number),
    "baselines": partial(_several, check=_method),
    "top": checks.whole_number,
}
