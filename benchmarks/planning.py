"""What fair seeds and a target cost beside a plain refined selection, and what fairness buys."""

from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
from common import K, duration, header, load, row, timed

import circuit_nb as cn

GROUPS = 10
TARGETS = {"high-school": 60, "ca-hepph": 1000}


def refined(net, k, **asked):
    return cn.select(net, k, method="circuit-refined", **asked)


def reach(net, pick, groups):
    """The spread, and the share of the worst-off group."""
    estimate = cn.simulate(net, pick.seeds, groups=groups, rng=1)
    return f"{estimate.mean:.1f}", f"{estimate.by_group['share'].min():.1%}"


def communities(net):
    """The largest communities as groups, and everyone else as the last."""
    found = nx.community.louvain_communities(nx.Graph(net.to_networkx()), weight=None, seed=0)
    groups = pd.Series(GROUPS - 1, index=net.nodes)
    for group, members in enumerate(sorted(found, key=len, reverse=True)[: GROUPS - 1]):
        groups.loc[list(members)] = group
    return groups


def school():
    header("fairness on high-school, K = 10", "time", "spread", "worst-off class")
    net = load("high-school")
    refined(net, 10, groups="class")
    for fairness in [0, 0.5, 0.75, 1]:
        seconds, pick = timed(partial(refined, net, 10, groups="class", fairness=fairness), 1)
        row(fairness, duration(seconds), *reach(net, pick, "class"))


def ten_groups():
    header("groups on ca-hepph", "seeds", "time", "over plain (target 10×)", "spread", "worst-off group")
    net = load("ca-hepph")
    refined(net, K)
    plain_seconds, plain = timed(partial(refined, net, K), 3)
    at_random = pd.Series(np.random.default_rng(0).integers(GROUPS, size=net.n_nodes), index=net.nodes)
    for name, groups in {"communities": communities(net), "at random": at_random}.items():
        seconds, fair = timed(partial(refined, net, K, groups=groups, fairness=1.0), 1)
        row(name, "plain", duration(plain_seconds), "", *reach(net, plain, groups))
        row(name, "fair", duration(seconds), f"{seconds / plain_seconds:.1f}×", *reach(net, fair, groups))


def targets():
    header("network", "target", "seeds", "confirmed", "time", "over choosing as many")
    for name, target in TARGETS.items():
        net = load(name)
        seconds, pick = timed(partial(cn.select, net, target=target), 1)
        plain_seconds, _ = timed(partial(refined, net, len(pick.seeds)), 3)
        ratio = f"{seconds / plain_seconds:.1f}×"
        row(name, target, len(pick.seeds), f"{pick.confirmed:.1f}", duration(seconds), ratio)


school()
ten_groups()
targets()
