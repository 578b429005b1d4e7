"""`random`: seeds drawn uniformly, as the floor that any method must beat."""

import numpy as np

from ..choice.greedy import Picks
from .contract import ORDERING, Method, Request, top_ranked


def pick(request: Request) -> Picks:
    seeds = top_ranked(request.plan, np.random.default_rng(request.seed).random(request.net.n_nodes)).seeds
    return Picks(seeds, np.zeros(len(seeds)), np.empty(0, np.int64))


METHOD = Method("random", "Random", pick, "none", ORDERING)
