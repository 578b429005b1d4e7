"""SIR beside NDlib, and refined seeds under a deadline beside those without one."""

from functools import partial

import networkx as nx
import numpy as np
from common import K, duration, header, load, row, spread, timed
from ndlib.models.epidemics import SIRModel
from ndlib.models.ModelConfig import Configuration

import circuit_nb as cn

# NDlib has one chance for all arcs. These are a small outbreak and a large one.
BETAS, GAMMA = [0.002, 0.02], 0.5
RUNS, PEER_RUNS = 1_000, 10
DEADLINES = [2, 3, 5, 10]


def peer_epidemic(graph, seeds, beta, run):
    """The seconds and the size of one epidemic, without the time to set it up."""
    peer, settings = SIRModel(graph, seed=run), Configuration()
    settings.add_model_parameter("beta", beta)
    settings.add_model_parameter("gamma", GAMMA)
    settings.add_model_initial_configuration("Infected", seeds)
    peer.set_initial_status(settings)

    def until_it_ends():
        while (counts := peer.iteration(node_status=False)["node_count"])[1]:
            pass
        return counts[2]

    return timed(until_it_ends, 1)


def with_error(mean, stderr):
    return f"{mean:.0f} ± {stderr:.0f}"


def sir():
    header("β on ca-hepph", "`simulate`, a run", "NDlib, a run", "speed-up (target 100×)", "size", "NDlib's")
    how = cn.Diffusion(recovery=GAMMA)
    plain = load("ca-hepph")
    seeds, graph = cn.select(plain, K).seeds, nx.Graph(plain.to_networkx())
    for beta in BETAS:
        net = load("ca-hepph", probabilities=beta)
        cn.simulate(net, seeds, model=how, runs=64)
        seconds, estimate = timed(partial(cn.simulate, net, seeds, model=how, runs=RUNS), 3)
        times, sizes = np.transpose([peer_epidemic(graph, seeds, beta, run) for run in range(PEER_RUNS)])
        row(
            beta,
            duration(seconds / RUNS),
            duration(times.mean()),
            f"{times.mean() / (seconds / RUNS):.0f}×",
            with_error(estimate.mean, estimate.stderr),
            with_error(sizes.mean(), sizes.std(ddof=1) / PEER_RUNS**0.5),
        )


def deadlines():
    header("network", "steps", "time", "over no deadline (target 2×)", "spread", "of the seeds for none")
    for name in ["wiki-vote", "ca-hepph"]:
        net = load(name)
        refined = partial(cn.select, net, K, method="circuit-refined")
        refined()
        refined(model=cn.Diffusion(steps=DEADLINES[0]))
        plain_seconds, plain = timed(refined, 3)
        row(name, "no deadline", duration(plain_seconds), "", "", "")
        for steps in DEADLINES:
            how = cn.Diffusion(steps=steps)
            seconds, pick = timed(partial(refined, model=how), 3)
            spreads = [f"{spread(net, each.seeds, how, runs=10_000):.0f}" for each in (pick, plain)]
            row(name, steps, duration(seconds), f"{seconds / plain_seconds:.1f}×", *spreads)


sir()
deadlines()
