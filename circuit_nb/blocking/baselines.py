"""What blocking is compared with."""

import numpy as np

from ..choice.greedy import Plan
from ..diffusion.draws import Stream
from ..errors import InputError
from ..methods import pagerank
from ..methods.contract import Request
from ..runtime.progress import still_working
from .problem import Problem
from .sample import Sample


def by_degree(problem: Problem) -> list[int]:
    return problem.by_rank(problem.net._outgoing.degree())


def by_pagerank(problem: Problem) -> list[int]:
    nodes = np.arange(problem.net.n_nodes)
    everyone = Request(problem.net, Plan(len(nodes), nodes, nodes[:0]), 1.0, problem.diffusion, problem.seed)
    return problem.by_rank(pagerank.pick(everyone).gains)


def at_random(problem: Problem) -> list[int]:
    return problem.by_rank(np.random.default_rng(problem.seed).random(problem.net.n_nodes))


def by_dominators(problem: Problem, *, worlds: int = 2000) -> list[int]:
    """Each round draws new worlds and takes the node of largest mean subtree in their dominator trees."""
    if refused := [dial for dial in ("steps", "threshold") if dial in problem.diffusion._turned]:
        raise InputError(
            f"Method 'dominator' cannot honour {' and '.join(refused)}: a block then prevents more than "
            "the nodes that it dominates. Method 'circuit-refined' honours every dial."
        )
    recorder = problem.recorder(Stream.DOMINATORS)

    def greedy(divisor: np.ndarray) -> tuple[list[int], float]:
        total = 0.0

        def choose(among: np.ndarray, blocked: list[int]) -> int | None:
            nonlocal total
            recorder.closed[:] = False
            recorder.closed[blocked] = True
            gains = np.zeros(problem.net.n_nodes)
            for batch in recorder.batches(range(len(blocked) * worlds, (len(blocked) + 1) * worlds)):
                gains += Sample(batch, problem.worth).gains
                still_working()
            node = int(among[np.argmax(gains[among] / divisor[among])])
            total += gains[node]
            return node if gains[node] > 0 else None

        return problem.extended([], np.arange(problem.net.n_nodes), choose), total

    return max(map(greedy, problem.divisors()), key=lambda each: each[1])[0]
