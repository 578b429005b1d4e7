"""`pagerank`: PageRank on the reversed network, so that rank flows to those who influence."""

import numpy as np

from ..choice.greedy import Picks
from ..network import Arcs
from ..solver import System, solve
from .contract import ORDERING, Method, Request, top_ranked

RESTART = 0.15
_TOLERANCE = 1e-10
_DIGITS = 8  # of a rank over the mean rank: beyond these, equal ranks differ by the order of the sweep


def pick(request: Request) -> Picks:
    """The walk goes from j to i with probability T[i, j] / θ_j, so rank solves Γᵀ y = 1 at damping 0.85.

    A walker with nowhere to go restarts, which only scales y.
    """
    net = request.net
    start, neighbour, probability = net._outgoing
    walk = Arcs.of(start, neighbour, probability / np.where(net._inflow > 0, net._inflow, 1)[neighbour])
    system = System(
        walk, net._incoming, np.full(net.n_nodes, 1 - RESTART)
    )  # an adjoint solve reads only the first
    rank = solve(system, np.ones(net.n_nodes), adjoint=True, tol=_TOLERANCE)
    return top_ranked(request.plan, np.round(rank / rank.mean(), _DIGITS) / net.n_nodes)


METHOD = Method("pagerank", "PageRank", pick, "PageRank", ORDERING)
