"""Circuit's model spread as a share of a fine run's, on the seeded family of tests/core/shapes.py.

`python benchmarks/shapes.py [nodes ...]` takes other sizes. It fails if any share is under 99%.
"""

import itertools
import sys
from pathlib import Path

from common import header, row

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.core import shapes

SIZES = [100, 1_000, 10_000, 100_000]
# Exact solves can only be afforded on small networks: among equals, Algorithm 1 evaluates every node.
EXACT_UP_TO = 100
ONE_ORDER_FROM = 10_000


def cases(n):
    """The default question and a drawn one in each label order; on large networks the orders take turns."""
    for turn, (shape, direction) in enumerate(itertools.product(shapes.SHAPES, shapes.DIRECTIONS)):
        for seed in range(2 if n >= ONE_ORDER_FROM else 6):
            yield shapes.case(shape, n, direction, shapes.ORDERS[(turn + turn // 3 + seed) % 3], seed)


header("nodes", "cases", "mean share", "least share", "its case", "reported / true spread")
misses = []
for n in list(map(int, sys.argv[1:])) or SIZES:
    results = [(*shapes.shares(case, 1e-8 if n <= EXACT_UP_TO else 1e-3), case.name) for case in cases(n)]
    shares, reported, _ = zip(*results, strict=True)
    least, _, name = min(results)
    mean, extremes = sum(shares) / len(shares), f"{min(reported):.3f} to {max(reported):.3f}"
    row(f"{n:,}", len(results), f"{mean:.2%}", f"{least:.2%}", name, extremes)
    misses += [f"{share:.2%}: {name}" for share, _, name in results if share < 0.99]
sys.exit("\n".join(misses) or 0)
