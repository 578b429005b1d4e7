"""`check_bound`."""

import numpy as np

from .. import checks
from ..choice.greedy import Plan
from ..methods import circuit
from ..methods.contract import top_ranked
from ..methods.planning import make_request
from ..model import DEFAULT_LAM, CircuitModel, Lam
from ..network import Network
from ..network.lookup import labels_of
from ..results import BoundCheck, describe, record_of
from ..runtime.progress import task

_GAIN_TOLERANCE = 0.002


def check_bound(net: Network, k: int | None = None, *, top: int = 100, lam: Lam = DEFAULT_LAM) -> BoundCheck:
    """Degree, importance and its upper bound for the `top` nodes of highest out-degree.

    The result also tells how tight the bound is, and the share of all nodes that it spares Algorithm 1
    from evaluating in a search for `k` seeds.
    """
    request = make_request(net, k, lam=lam, model="ic", rng=0)
    top = min(checks.whole_number("top", top), net.n_nodes)
    nodes, degree, _ = top_ranked(
        Plan(top, request.plan.include, request.plan.candidates), net._outgoing.degree()
    )
    with task("Checking the bound"):
        model = CircuitModel(net, lam=lam)
        bound = model.upper_bound().to_numpy()
        importance = model.importance(nodes=labels_of(net, nodes)).to_numpy()
        picks = circuit.pick_on(model._system, request, _GAIN_TOLERANCE)
    # Algorithm 1 evaluates a node once its bound passes a round's best gain, and the last is the least.
    evaluated = bound > picks.gains[-1] * (1 + 1e-9)
    evaluated[picks.seeds] = True
    return BoundCheck(
        parameters={"k": request.plan.k, "top": top, "lam": record_of(net, request.lam)},
        network=describe(net),
        nodes=labels_of(net, nodes),
        degree=degree,
        importance=importance,
        bound=bound[nodes],
        spared=1 - float(np.mean(evaluated)),
    )
