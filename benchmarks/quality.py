"""Circuit and its refinement beside `opim` with a large sample, away from the weighted cascade."""

from common import K, duration, header, load, row, spread

import circuit_nb as cn

SETTINGS = [
    ("uniform 0.01", 0.01, "ic"),
    ("uniform 0.1", 0.1, "ic"),
    ("trivalency", "trivalency", "ic"),
    ("linear threshold", None, "lt"),
]
MOST_SETS, MOST_MEMBERS = 4_000_000, 80_000_000


def large_sample(net, model):
    """As many sets as fit in about 1 GB. Their mean size is a random node's mean spread."""
    size = sum(spread(net, [node], model, runs=20) for node in net.nodes[:: net.n_nodes // 200]) / 200
    return min(MOST_SETS, int(MOST_MEMBERS / size))


header(
    "network", "probabilities", "`opim`, large sample", "`circuit-refined`", "`circuit`", "`opim`, default"
)
for name in ["wiki-vote", "ca-hepph", "nethept"]:
    for label, probabilities, model in SETTINGS:
        net = load(name, probabilities=probabilities)
        picks = [
            cn.select(net, K, method="opim", model=model, sets=large_sample(net, model)),
            *(
                cn.select(net, K, method=method, model=model)
                for method in ("circuit-refined", "circuit", "opim")
            ),
        ]
        best, *others = (spread(net, pick, model, runs=10_000) for pick in picks)
        cells = (
            f"{each / best:.1%}, {duration(pick.seconds)}"
            for each, pick in zip(others, picks[1:], strict=True)
        )
        row(name, label, f"{best:,.0f} nodes, {duration(picks[0].seconds)}", *cells)
