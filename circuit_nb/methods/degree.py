"""`degree`: the nodes of highest out-degree."""

from ..choice.greedy import Picks
from .contract import ORDERING, Method, Request, top_ranked


def pick(request: Request) -> Picks:
    return top_ranked(request.plan, request.net._outgoing.degree())


METHOD = Method("degree", "Degree", pick, "out-degree", ORDERING)
