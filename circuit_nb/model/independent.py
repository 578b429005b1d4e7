"""Seeds' independent influences, from their columns of P alone.

Influence independent of other seeds is the mix of the seeds' columns that is 1 at its own seed and 0 at
the others. So one block solve serves every seed, where each would otherwise need a system of its own.
"""

import numpy as np

_ROUNDING = 1e-11


def independent_influences(columns: np.ndarray, seeds: np.ndarray, combine: str) -> np.ndarray:
    """`columns[i]` is P[:, seeds[i]]. Row i of the result is blocked by the earlier seeds, or by all."""
    at_seeds, mix = columns[:, seeds], np.eye(len(seeds))
    # Gaussian elimination in the seeds' order; Gauss–Jordan for "symmetric". Γ needs no pivoting.
    for seed in range(len(seeds)):
        mix[seed] /= at_seeds[seed, seed]
        at_seeds[seed] /= at_seeds[seed, seed]
        factors = at_seeds[:, seed].copy()
        factors[0 if combine == "sequential" else seed : seed + 1] = 0
        mix -= np.outer(factors, mix[seed])
        at_seeds -= np.outer(factors, at_seeds[seed])
    influences = mix @ columns
    influences[:, seeds] = at_seeds
    influences[influences < _ROUNDING] = 0
    return np.minimum(influences, 1, out=influences)
