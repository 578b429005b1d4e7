"""`circuit-refined` on real networks: its share of the best spread, and its cost in products T @ x."""

import numpy as np
from common import BEST_KNOWN, K, duration, header, in_products, load, row, spread

import circuit_nb as cn

# Greedy coverage of millions of reverse-reachable sets, with one probability on every arc.
BEST_WITH_EQUAL_TIES = {
    ("wiki-vote", 0.01): 277.3,
    ("wiki-vote", 0.1): 1863.5,
    ("ca-hepph", 0.01): 569.8,
    ("ca-hepph", 0.1): 4148.5,
    ("nethept", 0.1): 976.6,
}
THREE = ["wiki-vote", "ca-hepph", "nethept"]
CASES = [
    *((name, None, "ic") for name in BEST_KNOWN),
    *((name, probability, "ic") for name, probability in BEST_WITH_EQUAL_TIES),
    *((name, "trivalency", "ic") for name in THREE),
    *((name, None, "lt") for name in THREE),
]
MOST_SETS, MOST_MEMBERS = 4_000_000, 80_000_000


def by_a_large_sample(net, model, runs):
    """`opim` with as many sets as fit in about 1 GB. Their mean size is a random node's mean spread."""
    size = np.mean([spread(net, [node], model, runs=20) for node in net.nodes[:: net.n_nodes // 200]])
    sets = min(MOST_SETS, int(MOST_MEMBERS / size))
    return spread(net, cn.select(net, K, method="opim", model=model, sets=sets), model, runs)


header("network", "probabilities", "best", "`circuit-refined`", "time", "in products", "`circuit`")
for name, probabilities, model in CASES:
    net = load(name, probabilities=probabilities)
    runs = 50_000 if (probabilities, model) in ((None, "ic"), (0.01, "ic")) and name != "com-dblp" else 10_000
    known = BEST_WITH_EQUAL_TIES.get((name, probabilities)) if probabilities else BEST_KNOWN[name]
    best = known if known and model == "ic" else by_a_large_sample(net, model, runs)
    picks = []
    seconds, products = in_products(
        net,
        lambda net=net, model=model, picks=picks: picks.append(
            cn.select(net, K, method="circuit-refined", model=model)
        ),
        repeats=1 if model == "lt" else 5,
    )
    refined, plain = (
        spread(net, each, model, runs) / best for each in (picks[0], cn.select(net, K, model=model))
    )
    label = "linear threshold" if model == "lt" else probabilities or "weighted cascade"
    row(name, label, f"{best:,.1f}", f"{refined:.2%}", duration(seconds), f"{products:,.0f}", f"{plain:.1%}")
