"""Circuit's cost and quality, beside PyNetIM's IMM at ε = 0.5."""

from common import BEST_KNOWN, K, duration, header, imm, in_products, load, peer_graph, row, spread

import circuit_nb as cn

header("network", "`circuit`", "in products", "share of best", "IMM, ε = 0.5", "its share", "speed-up")
for name, best in BEST_KNOWN.items():
    net = load(name)
    seconds, products = in_products(net, lambda net=net: cn.select(net, K))
    peer_seconds, peer_seeds = imm(net, peer_graph(net), 0.5, repeats=3)
    row(
        name,
        duration(seconds),
        f"{products:.3g}",
        f"{spread(net, cn.select(net, K)) / best:.2%}",
        duration(peer_seconds),
        f"{spread(net, peer_seeds) / best:.1%}",
        f"{peer_seconds / seconds:.1f}×",
    )
