"""`select`, and the table of methods."""

import time
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .. import checks
from ..choice.greedy import Plan
from ..diffusion import Diffusion, Model
from ..errors import warn
from ..model import DEFAULT_LAM, Lam
from ..network import Network, Ties, build_network
from ..network.groups import Groups
from ..network.lookup import labels_of
from ..question import SELECTING, asking, names
from ..results import Selection, describe
from ..runtime.progress import task
from . import (
    celf,
    circuit,
    circuit_paper,
    circuit_refined,
    degree,
    degree_discount,
    opim,
    pagerank,
    pmia,
    random,
)
from .contract import Method, Request
from .planning import make_request, parameters_of
from .target import pick_for_target

METHODS: dict[str, Method] = {
    module.METHOD.name: module.METHOD
    for module in (
        circuit,
        circuit_refined,
        circuit_paper,
        celf,
        pmia,
        opim,
        pagerank,
        degree_discount,
        degree,
        random,
    )
}

_SAMPLE_SIZES = ("runs", "sets", "worlds")
_warm: set[str] = set()


def warm_up(method: Method, like: Request, options: dict[str, Any]) -> None:
    """Run the method once on three nodes, so that no timing includes compiling or loading its kernels."""
    options = {name: 1 if name in _SAMPLE_SIZES else value for name, value in options.items()}
    # Of the dials, only a deadline or a threshold has kernels of its own.
    diffusion = like.diffusion
    steps, threshold = diffusion.steps and 2, 1 if diffusion._submodular else 2
    model = Diffusion(diffusion.model, steps=steps, threshold=threshold)
    key = repr((method.name, model, options, like.fairness > 0, like.target is None))
    if key not in _warm:
        path = build_network(Ties(np.arange(3), np.array([0, 1]), np.array([1, 2])), directed=False)
        plan = Plan(2, np.empty(0, np.int64), np.arange(3))
        with task("Preparing kernels"):
            request = Request(path, plan, DEFAULT_LAM, model, 0)
            if like.fairness:
                request = replace(request, groups=Groups([0, 1], np.array([0, 0, 1])), fairness=1.0)
            method.pick(request, **options)
            if like.target is not None:
                pick_for_target(replace(request, target=1.0, values=None), partial(method.pick, **options))
            for also in method.also_runs:
                also(request)
        _warm.add(key)


def run_method(method: Method, request: Request, options: dict[str, Any]) -> Selection:
    """`options` come from `method.checked_options`."""
    method.require_able(request)
    warm_up(method, request, options)
    started = time.perf_counter()
    pick = partial(method.pick, **options)
    picks, confirmed = (pick(request), None) if request.target is None else pick_for_target(request, pick)
    seconds = time.perf_counter() - started
    evaluated = np.zeros(request.net.n_nodes, bool)
    evaluated[picks.evaluated] = True
    return Selection(
        network=describe(request.net),
        parameters=parameters_of(request),
        method=method.name,
        options=options,
        seeds=labels_of(request.net, picks.seeds),
        gains=picks.gains.astype(float),
        gain_kind=method.gain_kind,
        confirmed=confirmed,
        seconds=seconds,
        evaluated=int(np.count_nonzero(evaluated)),
    )


def _default_method(request: Request) -> Method:
    needs_worlds = circuit.METHOD.overlooks(request.diffusion) or request.fairness or request.target
    return circuit_refined.METHOD if needs_worlds else circuit.METHOD


@asking(SELECTING, and_others=True)
def select(
    net: Network,
    k: int | None = None,
    *,
    method: str | None = None,
    lam: Lam = DEFAULT_LAM,
    rng: checks.Rng = 0,
    model: Model = "ic",
    **options: Any,
) -> Selection:
    """Choose `k` seeds: 50 by default, or every node of a smaller network.

    `method`, with its own options: "circuit" (tol), "circuit-refined" (worlds), "circuit-paper" (sweeps),
    "celf" (runs), "pmia" (theta), "opim" (epsilon, sets), "pagerank", "degree-discount" (p), "degree"
    or "random". `lam` is the Circuit methods' damping: one number, or one for each node. `model`, "ic",
    "lt" or a `Diffusion`, is what "circuit-refined", "celf" and "opim" sample. With no `method`, it is
    "circuit", or "circuit-refined" where a dial, fairness or a target needs that.

    `values` (what reaching a node is worth) and `costs` are mappings, Series or names of node
    attributes. With a `budget`, k is only an optional cap. Nodes in `include` come first, and count
    towards k and the budget. Nodes in `exclude` are never seeds, but still pass influence on.

    With `groups`, the seeds make (1 − `fairness`) · the overall share reached + `fairness` · the
    worst-off group's share large; `fairness` is then 1 by default. With a `target`, they are the
    fewest, or with `costs` the cheapest, whose spread reaches it; k and `budget` are optional caps.

    >>> import circuit_nb as cn
    >>> cn.select(cn.load("les-miserables"), k=2).seeds
    ['Valjean', 'Marius']
    """
    asked = {name: options.pop(name) for name in names(SELECTING) if name in options}
    request = make_request(net, k, lam=lam, model=model, rng=rng, **asked)
    chosen = _default_method(request) if method is None else METHODS[checks.one_of("method", method, METHODS)]
    options = chosen.checked_options(options)
    with task(chosen.label):
        selection = run_method(chosen, request, options)
    if overlooked := chosen.overlooks(request.diffusion):
        warn(
            f"Method {chosen.name!r} cannot honour {' and '.join(overlooked)}, and chose as if that were "
            "not set. Method 'circuit-refined' honours every dial."
        )
    return selection
