"""The symbols of a wiring diagram, as lines through points of the complex plane.

`unit` is the length of a typical tie, and sets their size.
"""

import numpy as np

_ZIGZAG = np.array([-6, -5 + 2j, -3 - 2j, -1 + 2j, 1 - 2j, 3 + 2j, 5 - 2j, 6]) / 60


def resistor(start: complex, end: complex, unit: float) -> np.ndarray:
    along = (end - start) / abs(end - start)
    return np.r_[start, (start + end) / 2 + _ZIGZAG * along * unit, end]


def branch(node: complex, outward: complex, unit: float, *, battery: bool, short: bool) -> list[np.ndarray]:
    """A node's way to ground: a plain wire if `short`, or else a resistor, and then the battery."""

    def spot(distance: float, aside: float = 0) -> complex:
        return node + outward * unit * complex(distance, aside)

    def bar(distance: float, half_width: float) -> np.ndarray:
        return np.array([spot(distance, -half_width), spot(distance, half_width)])

    end = 0.3 if short else 0.5
    lines = [
        np.array([node, spot(end)]) if short else np.r_[node, resistor(spot(0.2), spot(end), 0.8 * unit)]
    ]
    if battery:
        lines += [bar(end, 0.08), bar(end + 0.04, 0.035), np.array([spot(end + 0.04), spot(end + 0.14)])]
        end += 0.14
    return [*lines, bar(end, 0.06), bar(end + 0.025, 0.04), bar(end + 0.05, 0.02)]


def widest_gap(angles: np.ndarray) -> complex:
    """The direction that lies farthest from all of `angles`; downwards if there are none."""
    if not len(angles):
        return -1j
    angles = np.sort(angles)
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    return complex(np.exp(1j * (angles + gaps / 2)[np.argmax(gaps)]))
